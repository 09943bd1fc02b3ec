"""Intervals for the mean of a normal estimate that is seen only above a cutoff (Zhang 2019, 3.1).

Given X >= c, the chance that X exceeds its observed value t is Phi(theta - t) / Phi(theta - c),
which rises with theta. The limits are where it equals miss / 2 and 1 - miss / 2.
"""

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtri_exp

from pdmtp.kernels.arrays import FloatArray, at_most

_FAR = 80.0  # this far beyond the cutoff, the selection is invisible in double precision


def upper_tail_margins(
    z: FloatArray, cutoff: float, miss: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Return how far each interval reaches below and above its `z`, in standard errors.

    Both limits fall without bound as `z` nears the cutoff. A `z` on it, which only rounding can
    bring about, gets the whole line.
    """
    below, above = np.full((2, z.size), np.inf)
    rows = ~at_most(z, cutoff)
    excess = np.clip(z[rows] - cutoff, 1e-100, _FAR)
    below[rows] = excess + _depth(excess, np.log(miss[rows] / 2))
    above[rows] = -excess - _depth(excess, np.log1p(-miss[rows] / 2))
    return below, above


def _depth(excess: FloatArray, log_chance: FloatArray) -> FloatArray:
    """Find c - theta at which X passes c + `excess` with this conditional chance."""
    from scipy.optimize.elementwise import find_root

    def error(depth: FloatArray, excess: FloatArray, log_chance: FloatArray) -> FloatArray:
        deep = np.maximum(depth, 0)  # there the two logarithms are large, and would cancel
        mills = erfcx((deep + excess) / np.sqrt(2)) / erfcx(deep / np.sqrt(2))
        found = np.where(
            depth > 0,
            np.log(mills) - excess * (deep + excess / 2),
            log_ndtr(-depth - excess) - log_ndtr(-depth),
        )
        return np.asarray(found / log_chance - 1)

    # The condition only raises the chance, and the normal hazard exceeds its argument.
    low = -ndtri_exp(log_chance) - excess - 1
    high = -2 * log_chance / excess + 1
    return np.asarray(find_root(error, (low, high), args=(excess, log_chance)).x)
