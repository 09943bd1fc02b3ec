"""Simulate every method in settings that strain its guarantee. See docs/audit.md."""
