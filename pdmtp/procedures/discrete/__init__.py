"""Exact tests on counts, and the procedures that use their supports."""
