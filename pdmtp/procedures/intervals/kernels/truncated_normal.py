"""Intervals for the mean of a normal estimate that was selected by its own size.

X is N(theta, 1), seen only when |X| >= c. The shortest acceptance region of theta holds the
visible values nearest to it, so theta is accepted at the observed x when

    P(|X - theta| >= |x - theta|, |X| >= c) >= miss * P(|X| >= c).

The interval is the convex hull of the accepted values (Weinstein, Fithian and Benjamini 2013,
section 2). Take x >= c. Each end lies at the distance d from x that turns the inequality into an
equality, and the left side has three forms, by where the mirror image 2 theta - x falls: above the
hidden stretch (-c, c), inside it, or below it. Each form crosses its bound once in the range given
to it here. The work is in logarithms, as P(|X| >= c) underflows for a large cutoff.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.batches import batches

# A form maps (d, x, miss) to log(left side / right side), positive where theta is accepted, and
# to its derivative in d.
_Form = Callable[[FloatArray, FloatArray, FloatArray], tuple[FloatArray, FloatArray]]

MAX_CUTOFF = 1000  # log P(|X| >= c) is about -c^2 / 2, and its rounding error grows with it

_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)
_NEWTON_TOLERANCE = 1e-8  # the error left after such a step is about its square
_BRACKET_TOLERANCE = 1e-13
_MAX_STEPS = 100  # bisection alone would need 60
_CELLS_A_ROW = 8  # sizes the batches so that the working arrays stay in the cache
_PILOT_STRIDE = 32
_FAR = 80.0  # this far beyond the cutoff, the selection is invisible in double precision


def conditional_margins(
    z: FloatArray, cutoff: float, miss: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Return how far each interval reaches below and above its `z`, in standard errors.

    `z` and `miss` (one minus the coverage) are 1-D arrays of one length, and |z| >= `cutoff`.
    """
    size = np.clip(np.abs(z), cutoff, 2 * cutoff + _FAR)
    order = np.argsort(size)
    inward, outward = np.empty_like(size), np.empty_like(size)
    inward[order], outward[order] = _margins(size[order], cutoff, miss[order])
    return np.where(z < 0, outward, inward), np.where(z < 0, inward, outward)


def _margins(x: FloatArray, cutoff: float, miss: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Find the margins towards zero and away from it, for ascending `x`."""
    ordinary = -ndtri(miss / 2)
    inward, outward = ordinary.copy(), ordinary.copy()
    if x.size > _PILOT_STRIDE**2:  # a pilot's margins are near enough to halve the Newton steps
        pilot = slice(None, None, _PILOT_STRIDE)
        solved = _margins(x[pilot], cutoff, miss[pilot])
        for start, margin in zip((inward, outward), solved, strict=True):
            start += np.interp(x, x[pilot], margin - ordinary[pilot])
    form = partial(_mirror_above, cutoff=cutoff, direction=1)
    for rows in batches(x.size, _CELLS_A_ROW):
        inward[rows] = _inward_margin(x[rows], cutoff, miss[rows], inward[rows])
        near, far = np.zeros_like(x[rows]), ordinary[rows]
        outward[rows] = _solve(form, x[rows], miss[rows], near, far, outward[rows])
    return inward, outward


def _inward_margin(x: FloatArray, cutoff: float, miss: FloatArray, start: FloatArray) -> FloatArray:
    """Find the distance to the smallest accepted theta.

    The accepted values can have a hole while the mirror image is hidden. The farthest range is
    therefore tried first, which gives the hull.
    """
    enters, leaves = (x - cutoff) / 2, (x + cutoff) / 2  # the mirror image is at c, and at -c
    farthest = -ndtri_exp(np.log(miss) + log_ndtr(-cutoff))  # as P(|X| >= c) >= 2 Phi(-c)
    above = partial(_mirror_above, cutoff=cutoff, direction=-1)
    hidden = partial(_mirror_hidden, cutoff=cutoff)
    below = partial(_mirror_below, cutoff=cutoff)

    is_below = below(leaves, x, miss)[0] >= 0
    is_above = ~is_below & (above(enters, x, miss)[0] < 0)
    ranges = (
        (below, is_below, leaves, farthest),
        (hidden, ~is_below & ~is_above, enters, leaves),
        (above, is_above, np.zeros_like(x), enters),
    )
    margin = np.empty_like(x)
    for form, chosen, near, far in ranges:
        rows = np.flatnonzero(chosen)
        margin[rows] = _solve(form, x[rows], miss[rows], near[rows], far[rows], start[rows])
    return margin


def _mirror_above(
    d: FloatArray, x: FloatArray, miss: FloatArray, *, cutoff: float, direction: int
) -> tuple[FloatArray, FloatArray]:
    """Compare 2 Phi(-d) with miss + (1 - miss) P(|X| < c), at theta = x + direction * d >= c."""
    theta = x + direction * d
    upper, lower = cutoff - theta, -cutoff - theta
    bound = miss + (1 - miss) * (ndtr(upper) - ndtr(lower))
    bound_slope = direction * (1 - miss) * (_density(lower) - _density(upper))
    log_tail = log_ndtr(-d)
    return log_tail - np.log(bound / 2), -_density(d, log_tail) - bound_slope / bound


def _mirror_hidden(
    d: FloatArray, x: FloatArray, miss: FloatArray, *, cutoff: float
) -> tuple[FloatArray, FloatArray]:
    """Compare Phi(-d) + (1 - miss) P(X <= -c) with miss P(X >= c), at theta = x - d."""
    upper, lower = x - d - cutoff, d - x - cutoff
    log_tails = np.logaddexp(log_ndtr(-d), np.log1p(-miss) + log_ndtr(lower))
    log_upper = log_ndtr(upper)
    tails_slope = (1 - miss) * _density(lower, log_tails) - _density(d, log_tails)
    return log_tails - log_upper - np.log(miss), tails_slope + _density(upper, log_upper)


def _mirror_below(
    d: FloatArray, x: FloatArray, miss: FloatArray, *, cutoff: float
) -> tuple[FloatArray, FloatArray]:
    """Compare 2 Phi(-d) with miss P(|X| >= c), at theta = x - d."""
    upper, lower = x - d - cutoff, d - x - cutoff
    log_tail = log_ndtr(-d)
    log_seen = np.logaddexp(log_ndtr(upper), log_ndtr(lower))
    seen_slope = _density(lower, log_seen) - _density(upper, log_seen)
    return log_tail - log_seen - np.log(miss / 2), -_density(d, log_tail) - seen_slope


def _density(at: FloatArray, log_divisor: FloatArray | float = 0.0) -> FloatArray:
    """Return the standard normal density, divided by exp(`log_divisor`)."""
    return np.asarray(np.exp(-0.5 * at * at - _LOG_ROOT_TWO_PI - log_divisor))


def _solve(
    form: _Form,
    x: FloatArray,
    miss: FloatArray,
    near: FloatArray,
    far: FloatArray,
    start: FloatArray,
) -> FloatArray:
    """Find the zero of `form` between `near` (accepted) and `far` (refused), for every row.

    Newton's method, with a bisection in place of any step that would leave the bracket, which
    scipy's vectorised root finders do not offer.
    """
    root = np.empty_like(x)
    rows = np.arange(x.size)
    d = np.clip(start, near, far)
    for _ in range(_MAX_STEPS):
        if not rows.size:
            break
        value, slope = form(d, x, miss)
        near, far = np.where(value >= 0, d, near), np.where(value >= 0, far, d)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            step = np.where(slope < 0, -value / slope, np.inf)
        converged = np.abs(step) < _NEWTON_TOLERANCE
        d = d + step
        d = np.where(converged | ((near < d) & (d < far)), d, (near + far) / 2)
        root[rows] = d
        left = np.flatnonzero(~converged & (far - near > _BRACKET_TOLERANCE * far))
        rows = rows[left]
        d, x, miss, near, far = (array[left] for array in (d, x, miss, near, far))
    return root
