"""Rows in groups, with arithmetic on all groups at once."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.sorting import sort_in_groups

Scalar = TypeVar("Scalar", bound=np.generic)


@dataclass(frozen=True, eq=False)
class Groups:
    """The group of each row, numbered from 0 to ``count - 1``. A group may be empty."""

    codes: IntArray
    count: int

    @classmethod
    def single(cls, rows: int) -> Groups:
        """All rows in one group, at no cost in memory."""
        return cls(np.broadcast_to(np.int64(0), (rows,)), 1)

    @classmethod
    def of_sizes(cls, sizes: IntArray) -> Groups:
        """Consecutive runs of rows."""
        if sizes.size == 1:
            return cls.single(int(sizes[0]))
        groups = cls(np.repeat(np.arange(sizes.size), sizes), sizes.size)
        vars(groups)["sizes"] = sizes
        return groups

    @cached_property
    def sizes(self) -> IntArray:
        """The number of rows in each group."""
        if self.count == 1:
            return np.array([self.codes.size])
        return np.bincount(self.codes, minlength=self.count)

    @cached_property
    def starts(self) -> IntArray:
        """Where each group begins once the rows are put in order of group."""
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def first_rows(self) -> IntArray:
        """The first row of each group; the number of rows for an empty group."""
        first = np.full(self.count, self.codes.size)
        np.minimum.at(first, self.codes, np.arange(self.codes.size))
        return first

    def spread(self, per_group: NDArray[Scalar]) -> NDArray[Scalar]:
        """Give each row its group's value. The result may be read-only."""
        if self.count == 1:
            return np.broadcast_to(per_group[0], self.codes.shape)
        return per_group[self.codes]

    def subset(self, rows: BoolArray | IntArray) -> Groups:
        """The same groups, of the chosen rows only."""
        if self.count == 1:
            return Groups.single(int(np.count_nonzero(rows)) if rows.dtype == bool else rows.size)
        return Groups(self.codes[rows], self.count)

    def parents(self, inner: Groups) -> Groups:
        """Group the groups of `inner`, none empty and each within one of these, as rows."""
        codes = np.zeros(inner.count, dtype=np.int64)
        codes[inner.codes] = self.codes
        return Groups(codes, self.count)

    def tally(self, flags: BoolArray) -> IntArray:
        """Count the flagged rows of each group."""
        return self.subset(flags).sizes

    def sum(self, values: FloatArray) -> FloatArray:
        """Add up each group."""
        if self.count == 1:
            return np.array([values.sum()], dtype=np.float64)
        return np.bincount(self.codes, weights=values, minlength=self.count).astype(np.float64)

    def min(self, values: FloatArray) -> FloatArray:
        """The smallest value of each group; infinite for an empty one."""
        return self._reduce(np.minimum, values, np.inf)

    def max(self, values: FloatArray) -> FloatArray:
        """The largest value of each group; minus infinity for an empty one."""
        return self._reduce(np.maximum, values, -np.inf)

    def _reduce(self, ufunc: np.ufunc, values: NDArray[Any], initial: float) -> FloatArray:
        values = values.astype(np.float64, copy=False)
        if self.count == 1:
            return np.array([ufunc.reduce(values, initial=initial)])
        result = np.full(self.count, initial)
        ufunc.at(result, self.codes, values)
        return result

    def runs(self) -> Iterator[tuple[IntArray, IntArray]]:
        """Like `stacks`, for values that are already in order of group."""
        by_size = np.argsort(self.sizes, kind="stable")
        for ids in np.split(by_size, np.flatnonzero(np.diff(self.sizes[by_size])) + 1):
            if ids.size and self.sizes[ids[0]]:
                yield ids, self.starts[ids, None] + np.arange(self.sizes[ids[0]])

    def stacks(self) -> Iterator[tuple[IntArray, IntArray]]:
        """Yield, for each size, the groups of that size and a matrix of their rows, in row order.

        ``values[rows]`` then has a line for each group, so a kernel with a leading batch axis
        serves all of them at once. There are at most sqrt(2 n) sizes among n rows.
        """
        order, _ = sort_in_groups(np.zeros(self.codes.size), self.codes, self.count)
        for ids, places in self.runs():
            yield ids, order[places]
