"""The difference of two binomial proportions, with Miettinen and Nurminen's (1985) interval."""

from __future__ import annotations

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray

_MAX_MULTIPLIER = 1e18  # beyond it, a limit equals the estimate to double precision
_BISECTIONS = 60


def risk_difference(
    x1: FloatArray, n1: FloatArray, x2: FloatArray, n2: FloatArray, level: float = 0.95
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return x1 / n1 - x2 / n2 and its two-sided score limits. Needs 0 <= x <= n and n >= 1."""
    total = n1 + n2
    critical = special.chdtri(1, 1 - level) * total / (total - 1)
    estimate = x1 / n1 - x2 / n2
    low = estimate - _margin(x1, n1, n2 - x2, n2, critical)
    high = estimate + _margin(n1 - x1, n1, x2, n2, critical)
    return estimate, np.maximum(low, -1.0), np.minimum(high, 1.0)


def risk_difference_where_known(counts: FloatArray) -> FloatArray:
    """`risk_difference` of the lines x1, n1, x2, n2; NaN with a missing count or an empty arm."""
    known = np.isfinite(counts).all(axis=0) & (counts[1] > 0) & (counts[3] > 0)
    lines = np.full((3, known.size), np.nan)
    lines[:, known] = risk_difference(*counts[:, known])
    return lines


def _margin(
    x1: FloatArray, n1: FloatArray, x2: FloatArray, n2: FloatArray, critical: FloatArray
) -> FloatArray:
    """How far x1 / n1 + x2 / n2 can fall before the score statistic reaches `critical`.

    The constrained estimates are followed along their Lagrange multiplier. The statistic is
    then the multiplier times the fall, and rises with it. The usual route, a cubic in the
    difference, loses half its digits when an arm has no event.
    """
    low, high = critical / 2, np.full_like(critical, _MAX_MULTIPLIER)  # a fall is at most 2
    for _ in range(_BISECTIONS):
        multiplier = np.sqrt(low * high)
        fall = _fall(x1, n1, multiplier) + _fall(x2, n2, multiplier)
        too_far = multiplier * fall > critical
        low, high = np.where(too_far, low, multiplier), np.where(too_far, multiplier, high)
    return critical / high


def _fall(x: FloatArray, n: FloatArray, multiplier: FloatArray) -> FloatArray:
    """Return x / n less the rate r in [0, 1] that solves x - n r = multiplier r (1 - r)."""
    root = np.sqrt((multiplier - n) ** 2 + 4 * multiplier * (n - x))
    return x / n - 2 * x / (multiplier + n + root)
