"""Confirming the rows of the families that passed a screen (Van den Berge et al. 2017)."""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking


def confirm(
    p: FloatArray,
    families: Groups,
    family_p: FloatArray,
    selected: BoolArray,
    known_false: IntArray,
    penalty: FloatArray,
    *,
    holm: bool,
) -> FloatArray:
    """Adjust within the selected families, times their `penalty`. Other rows get 1.

    A false screening hypothesis implies `known_false` false nulls in its family, which Holm's
    procedure then need not allow for (Shaffer 1986).
    """
    rows = np.flatnonzero(families.spread(selected))
    ranking = Ranking.of(p[rows], families.subset(rows))
    each = ranking.groups.spread
    n = each(families.sizes)
    may_be_true = n - each(known_false)
    levels = ranking.values * (np.minimum(n - ranking.ranks + 1, may_be_true) if holm else 1)
    levels = np.where(may_be_true > 0, levels, each(family_p))
    p_adj = np.ones(p.size)
    p_adj[rows] = ranking.adjusted(levels * each(penalty), "down")
    return p_adj
