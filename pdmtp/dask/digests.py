"""Finding what a stepwise method rejects from a short digest of each partition.

A digest keeps the smallest values exactly, and counts the others into bins, at their lower edges.
As no value is raised, the method rejects of the digests all that it rejects of the table, and
perhaps more. That bounds the largest value that can be rejected. And if all that it rejects lies
below every bin, the ranks are the true ones, and so are the adjusted values.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.plans import StepPlan
from pdmtp.kernels.stepwise import Ranking

_FRACTION_BITS = 52
_ALWAYS_EXACT = 500  # values of a partition, if it may keep so many
_MARGIN = 1.5  # over alpha, for the values that a partition keeps in case they are rejected


class Cells(NamedTuple):
    """Values, or lower edges of bins, with the group and the number of rows of each."""

    codes: IntArray
    values: FloatArray
    counts: IntArray

    @classmethod
    def exact(cls, values: FloatArray, groups: Groups) -> Cells:
        """The distinct values of each group."""
        if groups.count == 1:
            distinct, counts = np.unique(values, return_counts=True)
            return cls(Groups.single(distinct.size).codes, distinct, counts)
        ranking = Ranking.of(values, groups)
        codes, ordered = ranking.groups.codes, ranking.values
        is_new = np.ones(values.size, dtype=bool)
        is_new[1:] = (ordered[1:] != ordered[:-1]) | (codes[1:] != codes[:-1])
        starts = np.flatnonzero(is_new)
        return cls(codes[starts], ordered[starts], np.diff(starts, append=values.size))

    @classmethod
    def joined(cls, pieces: Sequence[Cells]) -> Cells:
        return cls._make(map(np.concatenate, zip(*pieces, strict=True)))

    def take(self, chosen: BoolArray) -> Cells:
        return Cells._make(column[chosen] for column in self)


@dataclass(frozen=True)
class Bins:
    """The floats that share their exponent and the first `bits` bits of their fraction."""

    bits: int

    def digest(
        self, values: FloatArray, groups: Groups, alpha: float, room: int
    ) -> tuple[Cells, Cells]:
        """Keep up to `room` small values exactly, and give the bins of the others."""
        binned = self._counted(values, groups)
        pooled = np.bincount(self._numbers(binned.values), binned.counts)
        reached, edges = np.cumsum(pooled), self._edges(np.arange(pooled.size))
        # What Benjamini and Hochberg's rule would reject in this partition alone is a good guess.
        likely = (edges <= _MARGIN * alpha * reached / max(values.size, 1)) | (
            reached <= _ALWAYS_EXACT
        )
        wanted = min(np.flatnonzero(likely).max(initial=-1) + 1, np.count_nonzero(reached <= room))
        cut = edges[wanted] if wanted < edges.size else np.inf
        rows = np.flatnonzero(values < cut)
        return Cells.exact(values[rows], groups.subset(rows)), binned.take(binned.values >= cut)

    def upper_edges(self, values: FloatArray) -> FloatArray:
        """A number that no finite value in the bin of each of these exceeds."""
        return self._edges(self._numbers(values) + 1)

    def _numbers(self, values: FloatArray) -> IntArray:
        numbers = values.view(np.int64) >> (_FRACTION_BITS - self.bits)
        np.maximum(numbers, 0, out=numbers)  # for -0.0
        return numbers

    def _edges(self, numbers: IntArray) -> FloatArray:
        return (numbers << (_FRACTION_BITS - self.bits)).view(np.float64)

    def _counted(self, values: FloatArray, groups: Groups) -> Cells:
        width = 1 << (11 + self.bits)
        places = self._numbers(values)
        if groups.count > 1:
            places += groups.codes * width
        if groups.count * width <= max(values.size, width):
            counts = np.bincount(places)
            used = np.flatnonzero(counts)
            counts = counts[used]
        else:
            used, counts = np.unique(places, return_counts=True)
        return Cells(used // width, self._edges(used % width), counts)


@dataclass(frozen=True, eq=False)
class Rejections:
    """The cells that are rejected, in order of group and of value, with their adjusted values."""

    cells: Cells
    p_adj: FloatArray
    groups: Groups

    @classmethod
    def among(
        cls, cells: Cells, plan: StepPlan, alpha: float, m: IntArray, factor: FloatArray
    ) -> Rejections:
        """Run the plan on cells that hold the smallest values of groups of `m` tests."""
        if plan.largest < np.inf:
            cells = cells.take(cells.values <= plan.largest)
        ranking = Ranking.of(cells.values, Groups(cells.codes, m.size))
        groups, counts, rule = ranking.groups, cells.counts[ranking.order], plan.rule
        steps = np.ones(1)
        if rule.direction != "single":
            steps = ranking.accumulate(np.add, counts.astype(np.float64))
        if rule.direction == "down":  # a tie is decided by its first step down, or its last up
            steps -= counts - 1
        tests = np.maximum(m, 1.0)
        p_adj = rule.level(ranking.values, steps, tests if m.size == 1 else groups.spread(tests))
        if rule.direction != "single":
            up = rule.direction == "up"
            ranking.accumulate(np.minimum if up else np.maximum, p_adj, backwards=up)
        if plan.factor is not None and plan.first_stage is not None:
            first = groups.sum(at_most(p_adj, plan.first_stage) * (counts * 1.0)).astype(np.int64)
            factor = plan.factor(first[None], m)
        p_adj *= factor if m.size == 1 else groups.spread(factor)
        passing = at_most(p_adj, alpha)
        found = Cells(groups.codes, ranking.values, counts).take(passing)
        return cls(found, p_adj[passing], Groups(found.codes, m.size))

    @property
    def counts(self) -> IntArray:
        """The rejected rows of each group."""
        return self.groups.sum(self.cells.counts.astype(np.float64)).astype(np.int64)

    @property
    def largest(self) -> FloatArray:
        """The largest rejected value of each group, or -1."""
        largest = np.full(self.groups.count, -1.0)
        some = self.groups.sizes > 0
        largest[some] = self.cells.values[np.cumsum(self.groups.sizes)[some] - 1]
        return largest

    def is_exact(self, binned: Cells) -> bool:
        """Tell whether all that is rejected lies below these bins."""
        return bool(np.all(binned.values > self.largest[binned.codes]))

    def bounds(self, bins: Bins) -> FloatArray:
        """For each group, a number that no value which the table rejects exceeds."""
        largest = self.largest
        return np.where(largest < 0, largest, bins.upper_edges(largest))
