"""R_min after the two-stage step-up procedure (Zhang 2019, Procedure 2.1 and Remark 2.1)."""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import ROUNDING, FloatArray, IntArray, at_most
from pdmtp.kernels.false_discovery import bh, bky_factor
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking, stepwise


def bky_rejections_at_stake(p: FloatArray, groups: Groups, alpha: float) -> IntArray:
    """Give R - R_min for each row: the rejections that are lost if it only just stays rejected.

    A row that the first stage rejects can move to where only the second does. The first then
    rejects what it would without the row, and the second runs at a lower level. If that is
    nothing, the row cannot leave the first stage and stay rejected.
    """
    ranking = Ranking.of(p, groups)
    ordered, ranks, level = ranking.groups, ranking.ranks, alpha / (1 + alpha)
    m = ordered.spread(groups.sizes)
    adjusted = stepwise(ranking.values, ordered, bh())
    first_stage = ordered.spread(ordered.tally(at_most(adjusted, level)))

    # Without the row, the larger p-values move down one rank and the smaller ones keep theirs.
    cuts = np.asarray(ranks * level, dtype=np.float64)
    moved = np.where(at_most(ranking.values * m, cuts - level), ranks - 1, 0)
    moved = ordered.spread(ordered.max(moved.astype(np.float64))).astype(np.int64)
    kept = ranking.accumulate(np.maximum, np.where(at_most(ranking.values * m, cuts), ranks, 0))
    without = np.where(moved >= ranks, moved, np.where(ranks > 1, np.roll(kept, 1), 0))
    least = np.where((ranks <= first_stage) & (without > 0), without, first_stage)

    def second_stage(found: IntArray) -> IntArray:
        """The end of each row's group's rejections. Complex numbers sort in lexical order."""
        top = alpha * (1 + ROUNDING) / bky_factor(found, m, alpha)
        return np.searchsorted(ordered.codes + 1j * adjusted, ordered.codes + 1j * top, "right")

    return ranking.unsort(second_stage(first_stage) - second_stage(least))
