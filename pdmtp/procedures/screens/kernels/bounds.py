"""Lower bounds on true discoveries by closed Simes tests (Goeman et al. 2019)."""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import ROUNDING, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.hommel import largest_unrejected, simes_multiplier
from pdmtp.kernels.stepwise import Ranking


def first_steps(
    p: FloatArray, groups: Groups, m: IntArray, alpha: float, arbitrary: bool
) -> FloatArray:
    """For each row, the least u >= 1 with h p <= u alpha, for the h of its group."""
    h = simes_multiplier(largest_unrejected(p, groups, m, alpha, arbitrary), arbitrary)
    return np.maximum(np.ceil(p * groups.spread(h) / (alpha * (1 + ROUNDING))), 1.0)


def discoveries(steps: FloatArray, sets: Groups) -> IntArray:
    """For each set, the largest 1 - u + #{its rows whose step is at most u}, and at least 0."""
    rows = np.flatnonzero(steps <= sets.spread(sets.sizes))
    ranking = Ranking.of(steps[rows], sets.subset(rows))
    return np.maximum(ranking.groups.max(1 - ranking.values + ranking.ranks), 0).astype(np.int64)
