"""The chance that any of several correlated normal or t statistics exceeds its own bound.

Bounds are given as levels: statistic i exceeds its bound when its p-value is at most level i.
Results are repeatable, and lie between the largest level and the sum of the levels. They are
accurate to about 1e-8 (relative) where the correlations have one factor, which includes every
pair, and to about 1e-4 otherwise. Matrices must be positive semi-definite, and may be singular.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.kernels.joint.one_factor import find_loadings, one_factor_ratio
from pdmtp.kernels.joint.quasi_random import sampled_union


class _Grid(NamedTuple):
    """The normal quantiles on which long batches are interpolated."""

    spacing: float  # at first
    tolerance: float  # a step is halved again if its middle was predicted worse than this


_FINE, _COARSE = _Grid(0.04, 1e-8), _Grid(0.6, 1e-4)
_MIN_INTERPOLATED = 100
_MAX_HALVINGS = 14


def any_exceeds(levels: FloatArray, corr: FloatArray, law: NullLaw) -> FloatArray:
    """Return P(any p-value <= its level) over the last axis of `levels`, of shape (..., m).

    Levels are clipped to [0, 1], and one of 0 leaves its statistic out.
    """
    flat = np.clip(levels, 0, 1).reshape(-1, len(corr))
    distinct, inverse = np.unique(flat, axis=0, return_inverse=True)
    used = distinct > 0
    union = distinct.max(axis=1, initial=0)
    open_rows = (used.sum(axis=1) > 1) & (union < 1)
    for members in np.unique(used[open_rows], axis=0):
        rows = open_rows & (used == members).all(axis=1)
        union[rows] *= _ratio(distinct[np.ix_(rows, members)], corr[np.ix_(members, members)], law)
    return np.asarray(np.minimum(union, 1)[inverse]).reshape(levels.shape[:-1])


def any_exceeds_scaled(
    scale: FloatArray, weights: FloatArray, corr: FloatArray, law: NullLaw
) -> FloatArray:
    """Return P(any p-value i <= scale * weights[i]) for each entry of the vector `scale`.

    The cost stops growing with the length of `scale`, as a long one is interpolated.
    """
    used = weights > 0
    if not used.any():
        return np.zeros_like(scale)
    block, shares = corr[np.ix_(used, used)], weights[used] / weights.max()
    return _along(
        lambda top: any_exceeds(top[:, None] * shares, block, law),
        np.minimum(scale * weights.max(), 1),
        shares.sum(),
        _COARSE if find_loadings(block) is None else _FINE,
    )


def any_of_equal_exceeds(
    level: FloatArray, count: FloatArray, rho: float, law: NullLaw
) -> FloatArray:
    """Return P(any of `count` p-values <= `level`), entry by entry, at one correlation >= 0."""

    def integral(p: FloatArray, copies: FloatArray) -> FloatArray:
        copies = np.broadcast_to(copies, p.shape)
        bounds = law.bound(np.clip(p, law.smallest_p, 1 - 1e-16))
        ratio = one_factor_ratio(bounds[:, None], np.sqrt([rho]), copies[:, None], law)
        return np.asarray(np.minimum(p * np.clip(ratio, 1, copies), 1))

    union = level.copy()
    counts, repeats = np.unique(count, return_counts=True)
    frequent = counts[(repeats >= _MIN_INTERPOLATED) & (counts > 1)]
    for copies in frequent:
        rows = count == copies
        union[rows] = _along(partial(integral, copies=copies), level[rows], copies, _FINE)
    rows = ~np.isin(count, frequent) & (count > 1)
    if rows.any():
        union[rows] = integral(level[rows], count[rows])
    return union


def _ratio(levels: FloatArray, corr: FloatArray, law: NullLaw) -> FloatArray:
    """Return the union over the largest level, for rows of levels inside (0, 1)."""
    top = levels.max(axis=1)
    shares = levels / top[:, None]
    top = np.maximum(top, law.smallest_p)  # the ratio has all but settled by then
    levels = np.maximum(shares * top[:, None], law.smallest_p * 1e-10)
    loadings = find_loadings(corr)
    if loadings is None:
        ratio = np.array([sampled_union(row, corr, law) for row in levels]) / top
    else:
        alike, copies = np.unique(
            np.vstack([loadings.round(14), levels]), axis=1, return_counts=True
        )
        ratio = one_factor_ratio(
            law.bound(alike[1:]), alike[0], np.tile(copies, (len(levels), 1)).astype(float), law
        )
    return np.asarray(np.clip(ratio, 1, shares.sum(axis=1)))


def _along(
    union: Callable[[FloatArray], FloatArray], top: FloatArray, most: float, grid: _Grid
) -> FloatArray:
    """Evaluate `union`, which lies between `top` and ``most * top``, through a grid if cheaper."""
    quantile = special.ndtri(top)
    inner = (quantile > -12) & (quantile < 5)
    if np.unique(top[inner]).size < _MIN_INTERPOLATED:
        return union(top)
    first, last = quantile[inner].min() // grid.spacing, quantile[inner].max() // grid.spacing
    if 2 * (last - first + 4) >= inner.sum():
        return union(top)
    log_ratio = _log_ratio(union, grid.spacing * np.arange(first - 2, last + 4), grid)
    result = np.empty_like(top)
    result[inner] = top[inner] * np.clip(np.exp(log_ratio(quantile[inner])), 1, most)
    if not inner.all():
        result[~inner] = union(top[~inner])
    return np.minimum(result, 1)


def _log_ratio(
    union: Callable[[FloatArray], FloatArray], nodes: FloatArray, grid: _Grid
) -> Callable[[FloatArray], FloatArray]:
    """Interpolate log(union / level) between all but the two outer nodes at each end.

    Steps are halved where needed: with negative correlations, a one-sided union can reach 1
    at a corner.
    """
    from scipy.interpolate import make_interp_spline

    def exact(quantiles: FloatArray) -> FloatArray:
        return np.asarray(np.log(union(special.ndtr(quantiles)) / special.ndtr(quantiles)))

    values, half = exact(nodes), grid.spacing / 2
    spline: Callable[[FloatArray], FloatArray] = make_interp_spline(nodes, values, k=5)
    middles = nodes[2:-3] + half
    for _ in range(_MAX_HALVINGS):
        found = exact(middles)
        error = special.ndtr(middles) * np.abs(np.exp(found) - np.exp(spline(middles)))
        nodes, values = np.append(nodes, middles), np.append(values, found)
        spline = make_interp_spline(np.sort(nodes), values[np.argsort(nodes)], k=5)
        poor, half = middles[error > grid.tolerance], half / 2
        if not poor.size:
            break
        middles = np.append(poor - half, poor + half)
    return spline
