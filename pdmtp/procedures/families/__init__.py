"""Selecting families of hypotheses, and testing within them."""
