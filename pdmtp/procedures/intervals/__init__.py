"""Confidence intervals that allow for multiplicity."""
