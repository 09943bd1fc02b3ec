"""Exact p-values without the other outcomes' p-values, at a cost that no count can raise.

A tail is summed term by term where it falls within some hundred outcomes. A longer one is smooth,
and its sum is an integral with a correction at its start (Euler-Maclaurin).
"""

import numpy as np
from scipy.special import roots_legendre

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.discrete.kernels.exact import SMALLEST_P, Null, exact_test
from pdmtp.procedures.discrete.kernels.supports import BLOCK, TOLERANCE

_MAX_ENUMERATED = 64  # so few outcomes are listed, and give the very digits that a support has
_TERMS = 32  # of a series, at a time
_NODES = 48
_FALL = 45.0  # of the log probability, over the range of the integral
_MIN_SPREAD, _MAX_SLOPE = 30.0, 0.08  # within these, the correction is exact to 1e-13
# The sum from x on, less the integral from x - 1/2 on, in the probabilities of x - 3 to x + 2.
_CORRECTION = (
    np.array([0, 0, -1, 1, 0, 0]) / 24
    - np.array([0, -1, 3, -3, 1, 0]) * 17 / 5760
    + np.array([-1, 5, -10, 10, -5, 1]) * 367 / 967680
)


def p_values(null: Null, x: FloatArray, alternative: Alternative) -> FloatArray:
    """The p-value of each count in `x`, under the distribution in the same place of `null`."""
    least, _, greatest = null.landmarks()
    few, many = map(np.flatnonzero, (is_few := greatest - least < _MAX_ENUMERATED, ~is_few))
    p = np.empty(x.size)
    p[few] = exact_test(null.take(few), np.arange(few.size), x[few], alternative)[0]
    for block in batches(many.size, _TERMS, 4 * BLOCK):
        rows = many[block]
        p[rows] = _from_tails(null.take(rows), x[rows], alternative)
    return np.where(p < SMALLEST_P, 0.0, np.minimum(p, 1.0))


def _from_tails(null: Null, x: FloatArray, alternative: Alternative) -> FloatArray:
    mirror, total = null.mirrored()
    if alternative == "less":
        null, mirror, x = mirror, null, total - x
    mode = null.landmarks()[1]
    if alternative != "two-sided":
        above = x > mode
        upper = _tail(null, np.where(above, x, np.inf))
        return np.where(above, upper, 1 - _tail(mirror, np.where(above, np.inf, total - x + 1)))
    cut = null.log_probability(x) + np.log1p(TOLERANCE)
    upper = _tail(null, _first_at_most(null, mode, cut))
    lower = _tail(mirror, _first_at_most(mirror, total - mode, cut))
    return np.where(null.log_probability(mode) <= cut, 1.0, upper + lower)


def _first_at_most(null: Null, mode: FloatArray, cut: FloatArray) -> FloatArray:
    """The first outcome above `mode` with a log probability of at most `cut`, or one too many."""
    likelier, found = mode, null.landmarks()[2] + 1
    while np.any(found - likelier > 1):
        middle = np.floor((likelier + found) / 2)
        rare = (null.log_probability(middle) <= cut) & (middle > likelier)
        likelier, found = np.where(rare, likelier, middle), np.where(rare, middle, found)
    return found


def _tail(null: Null, x: FloatArray) -> FloatArray:
    """P(X >= x), for counts above the mode."""
    rows = np.flatnonzero(x <= null.landmarks()[2])
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):  # at and past the ends
        slopes = -np.log(null.ratio(x[rows, None] + [0, 1], rows))
        slope, spread = slopes[:, 0], 1 / np.sqrt(slopes[:, 1] - slopes[:, 0])
    smooth = (slope < _MAX_SLOPE) & (spread > _MIN_SPREAD)
    long, short = rows[smooth], rows[~smooth]
    tail = np.zeros(x.size)
    tail[short] = _series(null.take(short), x[short])
    tail[long] = _integral(null.take(long), x[long], slope[smooth], spread[smooth])
    return tail


def _series(null: Null, x: FloatArray) -> FloatArray:
    greatest = null.landmarks()[2]
    total, term = np.ones(x.size), np.ones(x.size)
    rows, steps = np.arange(x.size), np.arange(_TERMS)
    while rows.size:
        outcomes = x[rows, None] + steps
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            ratios = np.where(outcomes < greatest[rows, None], null.ratio(outcomes, rows), 0.0)
        terms = term[rows, None] * np.cumprod(ratios, axis=1)
        total[rows] += terms.sum(axis=1)
        term[rows] = terms[:, -1]
        rows, steps = rows[terms[:, -1] > 1e-18], steps + _TERMS
    return np.asarray(np.exp(null.log_probability(x) + np.log(total)))


def _integral(null: Null, x: FloatArray, slope: FloatArray, spread: FloatArray) -> FloatArray:
    """`slope` and `spread` describe the log probability at `x` as a parabola."""
    nodes, weights = roots_legendre(_NODES)
    z = slope * spread
    length = spread * (np.sqrt(z**2 + 2 * _FALL) - z)
    first = null.log_probability(x)
    inside = np.exp(null.log_probability(x - 0.5 + length * (nodes[:, None] + 1) / 2) - first)
    around = np.exp(null.log_probability(x + np.arange(-3.0, 3.0)[:, None]) - first)
    return np.asarray(np.exp(first + np.log(weights @ inside * length / 2 + _CORRECTION @ around)))
