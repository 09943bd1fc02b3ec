"""Confidence limits that hold together, and agree with the decisions of a test."""
