"""Cross-weighting (Ignatiadis and Huber 2021): all that the guarantee rests on.

`groups` are the tables that `by=` makes, and `folds` the folds of all of them, each within one.
"""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.false_discovery import bh
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import stepwise
from pdmtp.procedures.screens.kernels.learner import raw_weights, upper_cut

_CELLS = 3


def cross_weights(
    p: FloatArray,
    bins: IntArray,
    widths: IntArray,
    groups: Groups,
    folds: Groups,
    tau: float,
    *,
    ordered: bool,
    capped: bool,
) -> FloatArray:
    """Weights that are learnt from the group's other folds, and average 1 in each fold.

    `widths` is the number of bins in each group. The learner sees of a p-value at or below `tau`
    only that it is so.
    """
    parents = groups.parents(folds)
    sizes = parents.spread(widths)
    starts = np.cumsum(sizes) - sizes
    slots = starts[folds.codes] + bins  # a slot for each bin of each fold
    cells = slots * _CELLS
    cells += p > tau
    cells += p > upper_cut(tau)
    counts = np.bincount(cells, minlength=int(sizes.sum()) * _CELLS).reshape(-1, _CELLS)
    weights = np.empty(len(counts))
    for width in np.unique(sizes):
        alike = np.flatnonzero((sizes == width) & (folds.sizes > 0))
        places = starts[alike, None] + np.arange(width)
        own = counts[places]
        others = _of_other_folds(own, parents.codes[alike])
        for batch in batches(alike.size, int(width), 2**12):
            raw = raw_weights(others[batch].astype(np.float64), tau, ordered=ordered, capped=capped)
            weights[places[batch]] = _averaging_one(raw, own[batch].sum(axis=-1))
    return weights[slots]


def _of_other_folds(counts: IntArray, parents: IntArray) -> IntArray:
    known, codes = np.unique(parents, return_inverse=True)
    totals = np.zeros((known.size, *counts.shape[1:]), np.int64)
    np.add.at(totals, codes, counts)
    return np.asarray(totals[codes] - counts)


def _averaging_one(raw: FloatArray, rows: IntArray) -> FloatArray:
    raw = raw / np.where(rows > 0, raw, 0).max(axis=1, keepdims=True)
    return np.asarray(raw * (rows.sum(axis=1) / (raw * rows).sum(axis=1))[:, None])


def over_null_shares(weights: FloatArray, p: FloatArray, folds: Groups, lam: float) -> FloatArray:
    """Divide each fold's weights by its weighted share of true nulls, not capped."""
    counted = folds.max(weights) + folds.sum(weights * (p > lam))
    return np.asarray(weights * folds.spread(folds.sizes * (1 - lam) / counted))


def censored_bh(p: FloatArray, weights: FloatArray, groups: Groups, tau: float) -> FloatArray:
    """Weighted BH, which counts all rows and can reject only those at or below `tau`."""
    rows = np.flatnonzero(p <= tau)
    p_adj = np.ones(p.size)
    p_adj[rows] = stepwise(p[rows] / weights[rows], groups.subset(rows), bh(), groups.sizes)
    return p_adj
