"""Procedures that select rows by a second statistic, or estimate the number of true nulls."""
