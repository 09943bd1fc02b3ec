"""Hypotheses, or families of them, tested in a fixed order."""
