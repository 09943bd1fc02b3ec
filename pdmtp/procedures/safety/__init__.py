"""Adverse events in clinical trials."""
