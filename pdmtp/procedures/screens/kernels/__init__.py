"""The mathematics of large screens."""
