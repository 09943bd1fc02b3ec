"""The one stepwise mechanism: sort, scale, running maximum or minimum, cap, unsort."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups, Scalar
from pdmtp.kernels.sorting import in_chunks, running_extreme, sort_in_groups

Direction: TypeAlias = Literal["down", "up"]

# A step-down method first looks only at the p-values below _NEAR / m.
_NEAR = 128.0


@dataclass(frozen=True, eq=False)
class Ranking:
    """Rows in order of group, then of value, then of row. Its methods work in that order."""

    order: IntArray
    values: FloatArray
    groups: Groups

    @classmethod
    def of(cls, values: FloatArray, groups: Groups) -> Ranking:
        """Rank floats of any sign, without NaN, within their groups."""
        order, in_order = sort_in_groups(values, groups.codes, groups.count)
        return cls(order, in_order, Groups.of_sizes(groups.sizes))

    @classmethod
    def in_row_order(cls, groups: Groups) -> Ranking:
        """Rank the rows of each group as they stand."""
        return cls.of(np.zeros(groups.codes.size), groups)

    @cached_property
    def ranks(self) -> IntArray:
        """The step of each place within its group, from 1."""
        return np.arange(1, self.order.size + 1) - self.groups.spread(self.groups.starts)

    def accumulate(
        self, ufunc: np.ufunc, values: NDArray[Scalar], *, backwards: bool = False
    ) -> NDArray[Scalar]:
        """Run ``np.add``, ``np.maximum``, ... along each group, overwriting `values`."""
        flip = slice(None, None, -1 if backwards else 1)
        sizes = self.groups.sizes
        if sizes.size == 1 and ufunc in (np.minimum, np.maximum):
            running_extreme(ufunc, values[flip])
        elif values.size and sizes.min() == sizes.max():
            lines = values.reshape(sizes.size, -1)[:, flip]
            ufunc.accumulate(lines, axis=1, out=lines)
        else:
            for _, places in self.groups.runs():
                values[places[:, flip]] = ufunc.accumulate(values[places[:, flip]], axis=1)
        return values

    def unsort(self, values: NDArray[Scalar]) -> NDArray[Scalar]:
        """Put values back in row order."""
        in_row_order = np.empty(values.size, values.dtype)

        def scatter(chunk: slice) -> None:
            in_row_order[self.order[chunk]] = values[chunk]

        in_chunks(scatter, values.size)
        return in_row_order

    def adjusted(self, levels: FloatArray, direction: Direction, cap: float = 1.0) -> FloatArray:
        """Turn the alpha at which each step passes into adjusted p-values, in row order.

        Going down, a failed step blocks the later ones; going up, a passed step carries the
        earlier ones. `levels` is overwritten.
        """
        if direction == "down":
            self.accumulate(np.maximum, levels)
        else:
            self.accumulate(np.minimum, levels, backwards=True)
        return self.unsort(np.minimum(levels, cap, out=levels))


@dataclass(frozen=True)
class StepRule:
    """A procedure that compares the i-th smallest of m p-values with a constant.

    ``level(p, i, m)`` is the smallest alpha at which step i passes, and rises with p;
    ``critical(alpha, i, m)`` is its inverse. Their arrays broadcast against each other.
    """

    direction: Direction | Literal["single"]
    level: Callable[[FloatArray, FloatArray, FloatArray], FloatArray]
    critical: Callable[[float, FloatArray, FloatArray], FloatArray]

    @classmethod
    def scaling(
        cls,
        direction: Direction | Literal["single"],
        factor: Callable[[FloatArray, FloatArray], FloatArray],
    ) -> StepRule:
        """The rule that multiplies step i of m by ``factor(i, m)``."""
        return cls(
            direction, lambda p, i, m: p * factor(i, m), lambda alpha, i, m: alpha / factor(i, m)
        )

    def critical_values(self, m: int, alpha: float) -> FloatArray:
        """The constants for the smallest p-value, the second smallest, and so on."""
        return self.critical(alpha, np.arange(1.0, m + 1), np.full(m, float(m)))


def stepwise(
    p: FloatArray, groups: Groups, rule: StepRule, m: IntArray | None = None, cap: float = 1.0
) -> FloatArray:
    """Adjust p-values (or weighted ones, above 1 too; no NaN) within their groups.

    `m` gives the number of tests in each group, where some were left out of the table.
    """
    tests = np.maximum(groups.sizes if m is None else m, 1).astype(np.float64)
    if rule.direction == "single":
        each = tests if groups.count == 1 else groups.spread(tests)
        return np.minimum(rule.level(p, np.ones(1), each), cap)
    if rule.direction == "down" and cap == 1 and p.size > _NEAR * groups.count:
        rows = _rows_below_one(p, groups, rule, tests)
        if rows is not None:
            p_adj = np.empty(p.size)
            in_chunks(lambda chunk: p_adj[chunk].fill(1.0), p.size)
            p_adj[rows] = _step(p[rows], groups.subset(rows), rule, "down", tests, cap)
            return p_adj
    return _step(p, groups, rule, rule.direction, tests, cap)


def _rows_below_one(
    p: FloatArray, groups: Groups, rule: StepRule, tests: FloatArray
) -> IntArray | None:
    """Find rows beyond which a step-down's adjusted values are all 1, if that can be shown.

    The step after the p-values below a cut has a p-value of at least the cut. If even that
    needs an alpha of 1, so does every later step.
    """
    cut = np.minimum(_NEAR / tests, 1.0)
    rows = np.flatnonzero(p < groups.spread(cut))
    below = groups.subset(rows).sizes
    blocked = rule.level(cut, np.minimum(below + 1.0, tests), tests) >= 1
    return rows if np.all(blocked | (below == groups.sizes)) else None


def _step(
    p: FloatArray,
    groups: Groups,
    rule: StepRule,
    direction: Direction,
    tests: FloatArray,
    cap: float,
) -> FloatArray:
    ranking = Ranking.of(p, groups)
    levels, starts = ranking.values, groups.starts.astype(np.float64)

    def scale(chunk: slice) -> None:
        codes = ranking.groups.codes[chunk if groups.count > 1 else slice(1)]
        steps = np.arange(chunk.start + 1.0, chunk.stop + 1.0) - starts[codes]
        levels[chunk] = rule.level(levels[chunk], steps, tests[codes])

    in_chunks(scale, p.size)
    return ranking.adjusted(levels, direction, cap)
