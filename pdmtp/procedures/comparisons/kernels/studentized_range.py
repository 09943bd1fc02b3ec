"""The studentized range, as an adjustment of the two-sided p-value of one pair of means.

Let H(w) be exp(w^2 / 4) times the chance that the range of normal means exceeds w. With
r = 1 + t^2 / dof, the chance that the studentized range exceeds sqrt(2) t is

    r^(-dof / 2) E[H(sqrt(2 / r) t S)],

where S is a chi variable over sqrt(dof). H is smooth and is tabulated once for each number of
means, and the law of S does not depend on t. So one rule of integration serves every row, and
small probabilities keep their relative accuracy, which is about 1e-8.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.joint.null_law import upper_quantile

_SETTLED = 20.0  # a wider range is exceeded by only one pair at a time
_WIDEST = 80.0  # its chance is below the smallest float
_DEPTH = 27.0  # the density of S is followed until it has fallen by exp(-_DEPTH)
_NORMAL = 1e12  # degrees of freedom that are as good as infinite
_DEGREE = 64  # of the polynomial through the cuts, where there are more degrees of freedom


def range_p(p: FloatArray, means: IntArray, dof: FloatArray) -> FloatArray:
    """Tukey's adjusted p-values, row by row; `dof` is at least 1, and may be infinite."""
    p_adj = p.copy()
    for count in np.unique(means[means > 2]):
        rows = np.flatnonzero(means == count)
        p_adj[rows] = np.minimum(p[rows] * _ratio(p[rows], int(count), dof[rows]), 1)
    return p_adj


def range_cut(alpha: float, means: IntArray, dof: FloatArray) -> FloatArray:
    """The p-value that `range_p` adjusts to alpha, row by row."""
    cuts = np.full(means.size, alpha)
    for count in np.unique(means[means > 2]):
        rows = np.flatnonzero(means == count)
        distinct, which = np.unique(dof[rows], return_inverse=True)
        cuts[rows] = np.exp(_log_cuts(alpha, int(count), np.minimum(distinct, _NORMAL)))[which]
    return cuts


def _log_cuts(alpha: float, means: int, dof: FloatArray) -> FloatArray:
    """Solve for sorted degrees of freedom; many, such as Welch's, are interpolated."""
    from scipy.optimize.elementwise import find_root

    def excess(log_p: FloatArray, dof: FloatArray) -> FloatArray:
        return np.asarray(log_p + np.log(_ratio(np.exp(log_p), means, dof) / alpha))

    def solved(dof: FloatArray) -> FloatArray:
        ends = np.log(2 * alpha / (means * (means - 1))) - 1e-9, np.log(alpha) + 1e-12
        return np.asarray(find_root(excess, ends, args=(dof,), tolerances={"xatol": 1e-11}).x)

    if dof.size <= _DEGREE:
        return solved(dof)
    curve = np.polynomial.Chebyshev.interpolate(lambda x: solved(x**-2.0), _DEGREE, (0, 1))
    return np.asarray(curve(dof**-0.5))


def _ratio(p: FloatArray, means: int, dof: FloatArray) -> FloatArray:
    """The adjusted p-value over the raw one."""
    pairs, dof = means * (means - 1) / 2, np.minimum(dof, _NORMAL)
    p = np.maximum(p, 10.0 ** -np.minimum(150, 30 * dof))  # the ratio has settled by then
    t = np.abs(upper_quantile(p / 2, dof))
    log_r = np.log1p(t**2 / dof)
    width = np.sqrt(2) * t * np.exp(-log_r / 2)
    log_h, mean = _log_h(means), np.empty(p.size)
    octaves = np.floor(np.log2(dof))
    for octave in np.unique(octaves):
        rows = np.flatnonzero(octaves == octave)
        log_s = _log_scales(2.0**octave, np.log(pairs))
        for part in batches(rows.size, log_s.size):
            own = rows[part]
            density = np.exp(dof[own, None] * (log_s - np.expm1(2 * log_s) / 2))
            h = np.exp(log_h(np.minimum(width[own, None] * np.exp(log_s), _WIDEST)))
            mean[own] = (density * h).sum(axis=1) / density.sum(axis=1)
    return np.asarray(np.clip(mean * np.exp(-dof * log_r / 2 - np.log(p)), 1, pairs))


def _log_scales(dof: float, log_pairs: float) -> FloatArray:
    """Nodes of the trapezoid rule in log S, for degrees of freedom from `dof` to twice that."""
    depth = _DEPTH + log_pairs
    spacing = 1 / np.sqrt(7 * dof + 30 + 10 * log_pairs**2)
    reach = int((depth / dof + np.sqrt(2 * depth / dof)) / spacing) + 1
    nodes = spacing * np.arange(-reach, reach + 1)
    return np.asarray(nodes[dof * (np.expm1(2 * nodes) / 2 - nodes) < depth])


@lru_cache(maxsize=64)
def _log_h(means: int) -> Callable[[FloatArray], FloatArray]:
    """Tabulate log H, by the trapezoid rule over the largest mean."""
    from scipy.interpolate import CubicSpline

    near = np.concatenate([np.arange(0, 1000) / 100, np.arange(100, 10 * _SETTLED) / 10])
    far = np.arange(5 * _SETTLED, 5 * _WIDEST + 1) / 5
    largest, spacing = np.linspace(-8, 18, 261, retstep=True)
    log_below = special.log_ndtr(largest)
    density = means * np.exp((means - 1) * log_below - largest**2 / 2) / np.sqrt(2 * np.pi)
    beyond = np.minimum(np.exp(special.log_ndtr(largest - near[:, None]) - log_below), 1)
    with np.errstate(divide="ignore"):
        tail = -np.expm1((means - 1) * np.log1p(-beyond)) @ density * spacing
    by_pairs = means * (means - 1) / 2 * special.erfcx(far / 2)
    values = np.concatenate([np.log(tail) + near**2 / 4, np.log(by_pairs)])
    spline: Callable[[FloatArray], FloatArray] = CubicSpline(np.concatenate([near, far]), values)
    return spline
