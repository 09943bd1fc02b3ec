"""Families in testing order, and the level that passes from each to the next."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking

_TABLE_PER_ROW = 4  # up to this many possible stages for each row, counting beats sorting


@dataclass(frozen=True, eq=False)
class Stages:
    """Families of rows, none empty, numbered by group and then in testing order.

    `rows` gives the stage of each row, and `groups` the group of each stage.
    """

    rows: Groups
    groups: Groups

    @classmethod
    def of(cls, keys: IntArray, groups: Groups) -> Stages:
        """Make a stage of each key (0 or more) that occurs in a group, in rising order."""
        span = int(keys.max(initial=0)) + 1
        pairs = keys if groups.count == 1 else groups.codes * span + keys
        if groups.count * span <= _TABLE_PER_ROW * keys.size:
            occurs = np.bincount(pairs) > 0
            used, codes = np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[pairs]
        else:
            used, codes = np.unique(pairs, return_inverse=True)
        return cls(Groups(codes, used.size), Groups(used // span, groups.count))

    @cached_property
    def _in_order(self) -> Ranking:
        return Ranking.in_row_order(self.groups)

    @property
    def numbers(self) -> IntArray:
        """The place of each stage in its group, from 1."""
        return self._in_order.ranks

    @property
    def last(self) -> BoolArray:
        """Which stages end their group."""
        return np.asarray(self.numbers == self.groups.spread(self.groups.sizes))

    def running(
        self, ufunc: np.ufunc, values: FloatArray | IntArray, *, backwards: bool = False
    ) -> FloatArray:
        """Accumulate a value for each stage along the stages of each group."""
        return self._in_order.accumulate(ufunc, values.astype(np.float64), backwards=backwards)


def pass_down(
    within: FloatArray,
    stages: Stages,
    weights: FloatArray,
    passes: FloatArray,
    retested: FloatArray | None = None,
    *,
    parts: FloatArray | None = None,
) -> FloatArray:
    """Find the smallest alpha that rejects each row, when each stage inherits from the last.

    A row is rejected once its stage's level reaches `within`. That level is the stage's own weight
    times alpha, plus an inheritance: the whole level of the stage before if all of its n rows are
    rejected, and the part ``passes * r / n`` of it if r are.

    With `retested` (at most `within`), find where the same levels reach those values instead.
    `parts` replaces `passes`: it lists, stage by stage, the part for each r from 1 to n.
    """
    wanted = within if retested is None else retested
    p_adj = np.ones(within.size)
    highest = np.minimum(stages.running(np.add, weights), 1.0)  # the sum can round above 1
    hopeful = np.flatnonzero(wanted < stages.rows.spread(highest))
    if not hopeful.size:
        return p_adj
    # Nothing passes a stage without a hopeful row. So the stages fall into separate runs, and
    # the loop goes once along the longest run, serving the same depth of every run together.
    live = stages.rows.subset(hopeful).sizes > 0
    hands_on = live & ~stages.last & np.append(live[1:], False)
    heads = live & ~np.append(False, hands_on[:-1])
    places = np.arange(live.size)
    depths = (places - np.maximum.accumulate(places * heads))[stages.rows.codes[hopeful]]
    by_depth = hopeful[np.argsort(depths, kind="stable")]

    first = np.flatnonzero(heads)
    levels = _Levels(first, np.zeros(first.size), weights[first])
    for rows in np.split(by_depth, np.cumsum(np.bincount(depths))[:-1]):
        own = stages.rows.codes[rows]
        p_adj[rows] = alphas = levels.reaching(own, wanted[rows])
        if retested is not None:
            alphas = levels.reaching(own, within[rows])
        opens = hands_on[own] & (alphas < 1)
        levels = levels.only(hands_on).inherited(
            _pairs(own[opens], alphas[opens]), stages.rows, weights, passes, parts
        )
    return p_adj


@dataclass(frozen=True, eq=False)
class _Levels:
    """The levels of some stages, as rising functions of alpha.

    From ``alphas[i]`` on, ``stage[i]`` has the level ``shares[i] * alpha``. The steps are in order
    of stage and then of alpha, and each stage has one at alpha = 0.
    """

    stage: IntArray
    alphas: FloatArray
    shares: FloatArray

    def only(self, chosen: BoolArray) -> _Levels:
        keep = chosen[self.stage]
        return _Levels(self.stage[keep], self.alphas[keep], self.shares[keep])

    def reaching(self, stage: IntArray, values: FloatArray) -> FloatArray:
        """The smallest alpha, or 1, at which each stage's level is positive and at least this."""
        levels = _pairs(self.stage, self.alphas * self.shares)
        step = np.searchsorted(levels, _pairs(stage, values), side="right") - 1
        ends = np.append(np.where(np.diff(self.stage) == 0, self.alphas[1:], 1.0), 1.0)[step]
        shares = self.shares[step]
        # The level gets there either during this step, or by the jump at its end.
        return np.asarray(np.divide(values, shares, out=ends, where=values < shares * ends))

    def inherited(
        self,
        rejections: NDArray[np.complex128],
        families: Groups,
        weights: FloatArray,
        passes: FloatArray,
        parts: FloatArray | None,
    ) -> _Levels:
        """The levels of the next stages, given the stage and the alpha of each rejection."""
        rejections, steps = np.sort(rejections, kind="stable"), _pairs(self.stage, self.alphas)
        jumps = np.sort(np.append(steps, rejections), kind="stable")  # merges the two sorted runs
        jumps = jumps[np.diff(jumps, prepend=-1) != 0]
        stage = jumps.real.astype(np.int64)
        rejected = np.searchsorted(rejections, jumps, side="right")
        rejected -= np.searchsorted(rejections.real, jumps.real)
        if parts is None:
            sizes = families.sizes[stage]
            part = np.where(rejected == sizes, 1.0, passes[stage] * rejected / sizes)
        else:
            part = np.where(rejected == 0, 0.0, parts[families.starts[stage] + rejected - 1])
        passed = part * self.shares[np.searchsorted(steps, jumps, side="right") - 1]
        keep = (passed > 0) | (jumps.imag == 0)
        following = stage[keep] + 1
        return _Levels(following, jumps.imag[keep], weights[following] + passed[keep])


def _pairs(stage: IntArray, values: FloatArray) -> NDArray[np.complex128]:
    """Pair stages with finite values. numpy sorts and searches such pairs in lexical order."""
    return np.asarray(stage + 1j * values)
