"""Normal and t probabilities of one statistic, of two, and of many."""
