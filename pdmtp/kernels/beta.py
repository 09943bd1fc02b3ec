"""Quantiles of the beta distribution, checked against its distribution function."""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import FloatArray

_TOLERANCE = 1e-8  # relative, in the probability; sound answers are within it up to 1e12 trials


def beta_quantile(a: FloatArray, b: FloatArray, q: FloatArray | float) -> FloatArray:
    """The x at which ``betainc(a, b, x)`` is q.

    scipy 1.17's ``betaincinv`` can be off by a factor of 2, at a = 1000 and b above 7e7.
    """
    from scipy.special import betainc, betaincinv

    x = np.array(betaincinv(a, b, q), dtype=np.float64)
    wrong = ~(np.abs(betainc(a, b, x) - q) <= _TOLERANCE * q) & (a > 0) & (b > 0) & (q > 0)
    if wrong.any():
        x[wrong] = _by_bisection(*(values[wrong] for values in np.broadcast_arrays(a, b, q)))
    return x


def _by_bisection(a: FloatArray, b: FloatArray, q: FloatArray) -> FloatArray:
    """The largest float whose probability is at most q. Positive floats sort as their bits do."""
    from scipy.special import betainc

    low = np.zeros(q.size, dtype=np.int64)
    high = np.ones(q.size).view(np.int64) + 1
    while (high - low > 1).any():
        middle = low + (high - low) // 2
        below = betainc(a, b, middle.view(np.float64)) <= q
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return low.view(np.float64)
