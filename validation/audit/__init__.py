"""Simulate every method where its guarantee is hardest to keep. See docs/audit.md."""
