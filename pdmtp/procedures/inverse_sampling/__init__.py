"""Inverse samples and their logit model."""
