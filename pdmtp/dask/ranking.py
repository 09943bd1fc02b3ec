"""Stepping through values that are spread over many partitions.

Each partition sends its distinct values, with their counts, to the partitions that own their
ranges, and says how many of its values lie below. An owner then knows the ranks in its range, and
takes the steps there. Its answer includes the range's extreme, which is all that the running
minimum or maximum carries into other ranges. As a tie travels once from each partition, ranges
stay small however tied the values are.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.dask.partitions import exchange, gather, opened, require_unchanged
from pdmtp.dask.running import DaskFrame
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Direction, Ranking, StepRule

Reader: TypeAlias = Callable[[pd.DataFrame], tuple[FloatArray, FloatArray | None]]
"""Gives a partition's values, and their weights if steps go by weight and not by count."""

Probe: TypeAlias = Callable[[FloatArray], BoolArray]
"""Tells which adjusted values are rejected."""
Cuts: TypeAlias = Callable[[int], FloatArray]
"""Gives the start of each range but the first, for a table of so many partitions."""

_SAMPLE = 64


class Sketch(NamedTuple):
    """How many values a partition has, how many are distinct, and a sample of those."""

    size: int
    distinct: int
    sample: FloatArray

    @classmethod
    def of(cls, values: FloatArray, seed: int) -> Sketch:
        """Sample evenly from a random start, lest like partitions all give the same points."""
        distinct = np.unique(values)
        points = min(_SAMPLE, (distinct.size + 7) // 8)
        shares = (np.arange(points) + np.random.default_rng(seed).random()) / max(points, 1)
        return cls(values.size, distinct.size, distinct[(shares * distinct.size).astype(np.int64)])


def range_starts(sketches: Sequence[Sketch], count: int) -> FloatArray:
    """Where each of `count` ranges but the first begins, so that they get about equal loads."""
    sampled = [sketch for sketch in sketches if sketch.size]
    if not sampled:
        return np.zeros(count - 1)
    points = np.concatenate([sketch.sample for sketch in sampled])
    sizes = np.array([sketch.sample.size for sketch in sampled])
    loads = np.repeat([sketch.distinct for sketch in sampled] / sizes, sizes)
    order = np.argsort(points)
    reached = np.cumsum(loads[order])
    chosen = np.searchsorted(reached, reached[-1] * np.arange(1, count) / count)
    return np.asarray(points[order[chosen]])


class Span(NamedTuple):
    """Rising values with the count or the weight of each, and the total of that on either side."""

    values: FloatArray
    mass: NDArray[Any]
    below: float
    above: float


class Passed(NamedTuple):
    """How many values are rejected at some level, and the largest of them."""

    rejected: int = 0
    largest: float = -np.inf


def at_level(alpha: float, factor: float = 1.0) -> Probe:
    """The probe that rejects at alpha, once the adjusted values are multiplied by `factor`."""
    return lambda adjusted: at_most(adjusted * factor, alpha)


class _Question(NamedTuple):
    span: Span
    size: int  # of the whole partition, as is the checksum
    checksum: int


class _Answer(NamedTuple):
    adjusted: FloatArray  # as if there were no other ranges
    extreme: float
    passed: Passed
    checksum: int


def levels_by_rule(rule: StepRule, m: int, span: Span) -> FloatArray:
    """The level of each value's step. A tie is decided by its last step up, or its first down."""
    steps = span.below + np.cumsum(span.mass, dtype=np.float64)
    if rule.direction == "down":
        steps -= span.mass - 1
    return rule.level(span.values, steps, np.array([float(m)]))


def levels_by_weight(span: Span) -> FloatArray:
    """The levels of weighted Holm, whose values are p over the weight."""
    remaining = span.above + np.cumsum(span.mass[::-1])[::-1]
    return np.asarray(span.values * np.where(remaining > 0, remaining, 1.0))


@dataclass(frozen=True, eq=False)
class Steps:
    """A stepwise procedure on the `size` values that `read` finds in all partitions together.

    Only values up to `largest` take a step, and are sent. It also reports what `probe` rejects.
    """

    read: Reader
    levels: Callable[[Span], FloatArray]
    direction: Direction
    size: int
    probe: Probe | None = None
    largest: float = np.inf

    def answers(self, cuts: Cuts, table: DaskFrame) -> DaskFrame:
        """For each partition of the table, the parcels that `adjusted` needs."""
        return exchange(self._ranges(cuts, table), self._answer, table.npartitions)

    def passed(self, cuts: Cuts, table: DaskFrame) -> Passed:
        """Find now what `probe` rejects, without a value for each row."""
        return self._over_ranges(gather(self._ranges(cuts, table), self._passed, label="Ranking"))

    def adjusted(self, values: FloatArray, parcels: pd.DataFrame) -> tuple[FloatArray, Passed]:
        """The adjusted values of one partition, and what passes at `probe` in the whole table."""
        answers: list[_Answer] = list(opened(parcels).values())
        ranking, starts, stepping = self._ties(values)
        require_unchanged(answers[0].checksum == zlib.crc32(ranking.values.data))
        ufunc, flip = (np.maximum, 1) if self.direction == "down" else (np.minimum, -1)
        extremes = [answer.extreme for answer in answers][::flip]
        carried = ufunc.accumulate([self._neutral, *extremes[:-1]])[::flip]  # from earlier steps
        distinct = np.concatenate(
            [ufunc(one.adjusted, carry) for one, carry in zip(answers, carried, strict=True)]
        )
        adjusted = ranking.unsort(np.repeat(distinct, np.diff(starts, append=ranking.order.size)))
        if stepping is not None:
            adjusted, of_steps = np.full(values.size, np.inf), adjusted
            adjusted[stepping] = of_steps
        return adjusted, self._over_ranges(answers)

    def _over_ranges(self, answers: Sequence[_Answer]) -> Passed:
        """Going down, nothing passes after the first range in which a step fails."""
        if self.direction == "down" and self.probe is not None:
            failed = np.flatnonzero(~self.probe(np.array([one.extreme for one in answers])))
            answers = answers[: failed[0] + 1] if failed.size else answers
        return max(answer.passed for answer in answers)

    @property
    def _neutral(self) -> float:
        return 0.0 if self.direction == "down" else np.inf

    def _ranges(self, cuts: Cuts, table: DaskFrame) -> DaskFrame:
        starts = cuts(table.npartitions)
        return exchange(table, partial(self._ask, starts), starts.size + 1)

    def _ask(self, range_starts: FloatArray, part: pd.DataFrame, _: int) -> dict[int, _Question]:
        values, weights = self.read(part)
        ranking, starts, stepping = self._ties(values)
        mass: NDArray[Any]
        if weights is None:
            mass = np.diff(starts, append=ranking.order.size)
            mass = mass.astype(np.min_scalar_type(mass.max(initial=0)))
        else:
            weights = weights if stepping is None else weights[stepping]
            mass = np.add.reduceat(weights[ranking.order], starts)
        distinct = ranking.values[starts]
        cuts = np.searchsorted(distinct, range_starts)
        masses = np.split(mass, cuts)
        totals = np.array([piece.sum(dtype=np.float64) for piece in masses])
        below = np.append(0.0, np.cumsum(totals[:-1]))
        above = np.append(np.cumsum(totals[:0:-1])[::-1], 0.0)
        spans = map(Span, np.split(distinct, cuts), masses, below, above)
        checksum = zlib.crc32(ranking.values.data)
        return {owner: _Question(span, values.size, checksum) for owner, span in enumerate(spans)}

    def _answer(self, parcels: pd.DataFrame, _: int) -> dict[int, _Answer]:
        questions: list[_Question] = list(opened(parcels).values())
        require_unchanged(sum(question.size for question in questions) == self.size)
        spans = [question.span for question in questions]
        values = np.concatenate([span.values for span in spans])
        mass = np.concatenate([span.mass for span in spans])
        below, above = sum(span.below for span in spans), sum(span.above for span in spans)
        ranking = Ranking.of(values, Groups.single(values.size))
        levels = self.levels(Span(ranking.values, mass[ranking.order], below, above))
        adjusted = ranking.adjusted(levels, self.direction, np.inf)

        ufunc = np.maximum if self.direction == "down" else np.minimum
        extreme = float(ufunc.reduce(adjusted, initial=self._neutral))
        passed = Passed()
        if self.probe is not None and (passing := self.probe(adjusted)).any():
            passed = Passed(int(below) + int(mass[passing].sum()), values[passing].max())
        pieces = np.split(adjusted, np.cumsum([span.values.size for span in spans[:-1]], dtype=int))
        return {
            sender: _Answer(piece, extreme, passed, question.checksum)
            for sender, (piece, question) in enumerate(zip(pieces, questions, strict=True))
        }

    def _passed(self, parcels: pd.DataFrame, number: int) -> _Answer:
        return self._answer(parcels, number)[0]._replace(adjusted=np.empty(0))

    def _ties(self, values: FloatArray) -> tuple[Ranking, IntArray, IntArray | None]:
        """Rank the values that step; give where each run of equal ones starts, and their rows."""
        stepping = None if self.largest == np.inf else np.flatnonzero(values <= self.largest)
        values = values if stepping is None else values[stepping]
        ranking = Ranking.of(values, Groups.single(values.size))
        is_new = np.ones(values.size, dtype=bool)
        np.not_equal(ranking.values[1:], ranking.values[:-1], out=is_new[1:])
        return ranking, np.flatnonzero(is_new), stepping
