"""The mathematics of this topic: arrays in, arrays out."""
