"""Score limits (Miettinen and Nurminen 1985) for stratified risks, and for rates."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray, IntArray, concatenated_ranges
from pdmtp.kernels.groups import Groups

_CRITICAL = float(special.chdtri(1, 0.05))
_MIN_MARGIN = 1e-13


def stratified_risk_difference(counts: FloatArray, sets: Groups) -> FloatArray:
    """The Mantel-Haenszel mean of x1 / n1 - x2 / n2 and its 95% limits, a line for each.

    `counts` has the lines x1, n1, x2 and n2 of the strata, in order of set. A set in which no
    stratum has both arms gets NaN.
    """
    usable = (counts[1] > 0) & (counts[3] > 0)
    known = sets.tally(usable) > 0
    x1, n1, x2, n2 = counts[:, usable]
    sets = Groups.of_sizes(sets.tally(usable)[known])
    weight = n1 * n2 / (n1 + n2)
    weight = weight / sets.spread(sets.sum(weight))
    factor = weight**2 * (n1 + n2) / (n1 + n2 - 1)
    estimate = sets.sum(weight * (x1 / n1 - x2 / n2))

    def variance(difference: FloatArray, which: IntArray) -> FloatArray:
        own = Groups.of_sizes(sets.sizes[which])
        rows = concatenated_ranges(sets.starts[which], own.sizes)
        shift = own.spread(np.clip(difference, -1, 1))
        first = _constrained_risk(x1[rows], n1[rows], x2[rows], n2[rows], shift)
        second = first - shift
        each = first * (1 - first) / n1[rows] + second * (1 - second) / n2[rows]
        return own.sum(factor[rows] * each)

    low, high = (_limit(estimate, variance, side, 1 - side * estimate) for side in (-1, 1))
    lines = np.full((3, known.size), np.nan)
    lines[:, known] = np.clip([estimate, low, high], -1, 1)
    return lines


def rate_difference(x1: FloatArray, t1: FloatArray, x2: FloatArray, t2: FloatArray) -> FloatArray:
    """The difference x1 / t1 - x2 / t2 of two Poisson rates and its 95% limits, a line for each."""
    total = t1 + t2
    t1, t2 = t1 / total, t2 / total
    estimate = x1 / t1 - x2 / t2

    def variance(difference: FloatArray, which: IntArray) -> FloatArray:
        b = difference - x1[which] - x2[which]
        second = (np.sqrt(np.maximum(b**2 + 4 * x2[which] * difference, 0)) - b) / 2
        return np.maximum(second + difference, 0) / t1[which] + second / t2[which]

    farthest = 10 * (_CRITICAL + x1 + x2) / np.minimum(t1, t2)
    low, high = (_limit(estimate, variance, side, farthest) for side in (-1, 1))
    return np.array([estimate, low, high]) / total


def _limit(
    estimate: FloatArray,
    variance: Callable[[FloatArray, IntArray], FloatArray],
    side: int,
    farthest: FloatArray,
) -> FloatArray:
    """The difference on one side of the estimate at which the score statistic is critical.

    In the logarithm of the margin the equation is nearly linear, and has no root at the estimate
    when the variance there is 0.
    """
    from scipy.optimize.elementwise import find_root

    def excess(log_margin: FloatArray, which: IntArray) -> FloatArray:
        found = variance(estimate[which] + side * np.exp(log_margin), which)
        return log_margin - np.log(_CRITICAL * np.maximum(found, _MIN_MARGIN**2)) / 2

    margin = farthest.copy()
    if (rows := np.flatnonzero(farthest > 10 * _MIN_MARGIN)).size:
        bracket = np.log(_MIN_MARGIN), np.log(farthest[rows])
        margin[rows] = np.exp(
            find_root(excess, bracket, args=(rows,), tolerances={"xatol": 1e-12}).x
        )
    return estimate + side * margin


def _constrained_risk(
    x1: FloatArray, n1: FloatArray, x2: FloatArray, n2: FloatArray, difference: FloatArray
) -> FloatArray:
    """The likeliest risk of arm 1, if it exceeds arm 2's by `difference`: a root of a cubic."""
    total = n1 + n2
    b = -(total + x1 + x2 + difference * (n2 + 2 * n1)) / total
    c = (n1 * difference**2 + difference * (2 * x1 + total) + x1 + x2) / total
    d = -x1 * difference * (1 + difference) / total
    u = np.sqrt(np.maximum(b * b / 9 - c / 3, 1e-30))
    angle = np.arccos(np.clip((b * b * b / 27 - b * c / 6 + d / 2) / (u * u * u), -1, 1))
    root = 2 * u * np.cos((np.pi + angle) / 3) - b / 3
    return np.asarray(np.clip(root, np.maximum(difference, 0), np.minimum(1 + difference, 1)))
