"""Test statistics with a known or resampled joint distribution."""
