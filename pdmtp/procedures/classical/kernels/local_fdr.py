"""The local false discovery rate, from a kernel density of the normal scores of the p-values."""

from __future__ import annotations

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking

_CLIP = 1e-8
_STEPS = 32  # grid points in a bandwidth, which gives the density to about four digits
_REACH = 6  # bandwidths beyond which the kernel is taken as 0


def local_fdr(p: FloatArray, groups: Groups, null_shares: FloatArray) -> FloatArray:
    """Give min(1, pi0 phi(z) / f(z)), made to rise with p within each group."""
    if not p.size:
        return p.copy()
    ranking = Ranking.of(p, groups)
    z, each = special.ndtri(np.clip(ranking.values, _CLIP, 1 - _CLIP)), ranking.groups.spread
    width = _bandwidths(z, ranking.groups)
    density = _kernel_sums(z / each(width), ranking) / each(groups.sizes * width)
    return ranking.adjusted(each(null_shares) * np.exp(-(z**2) / 2) / density, "down")


def _bandwidths(z: FloatArray, runs: Groups) -> FloatArray:
    """Silverman's rule times 1.5, for sorted values; tied quartiles leave only the deviation."""
    m = np.maximum(runs.sizes, 1)
    deviations = z - runs.spread(runs.sum(z) / m)
    sd = np.sqrt(runs.sum(deviations**2) / np.maximum(m - 1, 1))

    def quantile(share: float) -> FloatArray:
        below, part = np.divmod((m - 1) * share, 1)
        first = runs.starts + below.astype(np.int64)
        low, high = z.take(first, mode="clip"), z.take(first + (part > 0), mode="clip")
        return np.asarray(low + part * (high - low))

    between = quantile(0.75) - quantile(0.25)
    spread = np.where(between > 0, np.minimum(sd, between / 1.34), sd)
    return np.asarray(1.35 * np.where(quantile(1) > quantile(0), spread, 1.0) * m**-0.2)


def _kernel_sums(scores: FloatArray, ranking: Ranking) -> FloatArray:
    """Sum exp(-d^2 / 2) over the distances d from each sorted score to all those of its group.

    The groups are laid end to end on one grid, with wide gaps closed up, and convolved at once.
    """
    runs, reach = ranking.groups, _REACH * _STEPS
    gaps = np.minimum(np.diff(scores, prepend=0) * _STEPS, reach + 2)
    gaps[runs.starts[runs.sizes > 0]] = 0
    places = ranking.accumulate(np.add, gaps)
    lengths = np.maximum(runs.max(places), 0).astype(np.int64) + reach + 2
    cells = places.astype(np.int64)
    parts = places - cells
    cells += runs.spread(np.cumsum(lengths) - lengths)
    size = int(lengths.sum())
    grid = np.bincount(cells, 1 - parts, size) + np.bincount(cells + 1, parts, size)
    sums = np.convolve(grid, np.exp(-((np.arange(-reach, reach + 1) / _STEPS) ** 2) / 2))[reach:]
    return np.asarray(sums[cells] * (1 - parts) + sums[cells + 1] * parts)
