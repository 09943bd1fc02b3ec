"""The mathematics of comparisons: arrays in, arrays out."""
