"""Rows in order of a covariate: their bins, and their deal into folds."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking

_BINS = np.array([6, 25, 100])
_BINS_FROM = np.array([100, 1000])  # the rows from which a group has the next number of bins
_MIXER = np.uint32(0x9E3779B1)


@dataclass(frozen=True, eq=False)
class Lineup:
    """Rows ranked by a covariate within their groups. Its arrays are in that order."""

    ranking: Ranking

    @cached_property
    def _new_value(self) -> BoolArray:
        return _starts_run(self.ranking)

    def bins(self, *, ordered: bool) -> tuple[IntArray, IntArray]:
        """Each row's bin, and the bins of each group; equal values share one.

        Numbers are binned by their middle rank. Each label has a bin, and empty ones are added
        so that groups come in few widths.
        """
        groups, firsts = self.ranking.groups, np.flatnonzero(self._new_value)
        values, lengths = groups.subset(firsts), np.diff(firsts, append=groups.codes.size)
        if ordered:
            widths = _BINS[np.searchsorted(_BINS_FROM, groups.sizes, side="right")]
            bins = 2 * (firsts - values.spread(groups.starts)) + lengths
            bins *= values.spread(widths)
            bins //= values.spread(2 * groups.sizes)
        else:
            widths = 2 ** np.ceil(np.log2(np.maximum(values.sizes, 1))).astype(np.int64)
            bins = np.arange(firsts.size) - values.spread(values.starts)
        return (bins if firsts.size == groups.codes.size else np.repeat(bins, lengths)), widths

    def with_ties_broken(self, p: FloatArray, names: Callable[[IntArray], FloatArray]) -> Lineup:
        """Order rows of equal covariate by what they hold, and not by their place in the table.

        A scrambled p-value decides first, so that a row's place says nothing of how small p is.
        Rows that are still alike are ordered by ``names(rows)``.
        """
        order = self.ranking.order.copy()
        places, new = np.arange(order.size), self._new_value
        for key in (lambda rows: _scrambled(p[rows]), lambda rows: p[rows], names):
            tied = ~(new & np.append(new[1:], True))
            places, new = places[tied], new[tied]
            if not places.size:
                break
            rows, runs = order[places], np.cumsum(new) - 1
            ranking = Ranking.of(key(rows), Groups(runs, int(runs[-1]) + 1))
            order[places], new = rows[ranking.order], _starts_run(ranking)
        lineup = Lineup(Ranking(order, self.ranking.values, self.ranking.groups))
        vars(lineup)["_new_value"] = self._new_value
        return lineup

    def deal(self, folds: int, seed: int) -> IntArray:
        """Deal each group's rows at random into folds of even size, numbered from 0.

        Every assignment to the places is equally likely, so the deal is independent of whatever
        put the rows in order. It depends on a group's size, and on no other group.
        """
        groups = self.ranking.groups
        dealt = np.empty(groups.codes.size, np.int64)
        for _, places in groups.runs():
            cards = np.tile(np.arange(folds, dtype=np.int16), -(-places.shape[1] // folds))
            dealt[places] = np.random.default_rng(seed).permutation(cards[: places.shape[1]])
        return dealt


def _starts_run(ranking: Ranking) -> BoolArray:
    new = np.ones(ranking.values.size, dtype=bool)
    np.not_equal(ranking.values[1:], ranking.values[:-1], out=new[1:])
    new[ranking.groups.starts[ranking.groups.sizes > 0]] = True
    return new


def _scrambled(p: FloatArray) -> FloatArray:
    """Hash the leading digits of p, which a round trip through a text file leaves as they are."""
    with np.errstate(under="ignore"):
        bits = p.astype(np.float32).view(np.uint32) * _MIXER
    bits ^= bits >> np.uint32(15)
    return np.asarray(bits * _MIXER, dtype=np.float64)
