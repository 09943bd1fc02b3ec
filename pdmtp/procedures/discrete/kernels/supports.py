"""The attainable p-values of discrete tests, and the null distributions that they define.

A test's null distribution function is F(x), the largest attainable p-value not above x.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray

Number = TypeVar("Number", float, FloatArray)

TOLERANCE = 1e-7
"""Probabilities that differ by no more than this, relatively, are equal."""

CONTINUOUS = -1
"""The code of a row without a support, whose null distribution is uniform."""

BLOCK = 2**16
"""Work on this many points at a time: it bounds the memory, and stays in the cache."""


@dataclass(frozen=True, eq=False)
class Supports:
    """A support for each row of a table, with each distinct one stored once.

    Support ``s`` is ``points[offsets[s]:offsets[s + 1]]``: ascending, and ending in 1.
    Row ``i`` has support ``codes[i]``, or none if that is ``CONTINUOUS``.
    """

    points: FloatArray
    offsets: IntArray
    codes: IntArray

    def take(self, rows: IntArray | BoolArray) -> "Supports":
        """The supports of some rows, chosen by position or by a mask."""
        return Supports(self.points, self.offsets, self.codes[rows])

    def floor(self, x: FloatArray | float, codes: IntArray | None = None) -> FloatArray:
        """Each row's largest attainable p-value not above `x`, or 0 if there is none.

        A point that exceeds `x` by rounding alone counts. A continuous row gives `x` itself
        (at most 1), and NaN stays NaN. `codes` replaces the rows' own; it broadcasts with `x`.
        """
        codes, x = np.broadcast_arrays(self.codes if codes is None else codes, x)
        result: FloatArray = np.clip(x, 0.0, 1.0)
        discrete = (codes != CONTINUOUS) & ~np.isnan(x)
        codes = codes[discrete]
        stop = self.search(x[discrete], codes)
        result[discrete] = np.where(stop > self.offsets[codes], self.points[stop - 1], 0.0)
        return result

    def search(self, x: FloatArray, codes: IntArray) -> IntArray:
        """The position in `points` just past the points of supports `codes` not above `x`."""
        return np.searchsorted(self._keys, sort_keys(codes, widen(x)), side="right")

    def smallest(self, codes: IntArray | None = None) -> FloatArray:
        """Each row's smallest attainable p-value; 0 for a continuous row."""
        return self._smallest[self.codes if codes is None else codes]

    def owners(self) -> IntArray:
        """The support that each of `points` belongs to."""
        return np.repeat(np.arange(self.offsets.size - 1), np.diff(self.offsets))

    def attains(self, p: FloatArray) -> BoolArray:
        """Whether each row's support holds its p-value, up to rounding."""
        return (widen(self.floor(p)) >= p) & (self.smallest() <= widen(p))

    @cached_property
    def grid(self) -> FloatArray:
        """The points of all supports, with 0 and 1, in ascending order."""
        return np.unique(np.append(self.points, [0.0, 1.0]))

    @cached_property
    def _smallest(self) -> FloatArray:
        return np.append(self.points[self.offsets[:-1]], 0.0)  # CONTINUOUS indexes the last

    @cached_property
    def _keys(self) -> NDArray[np.complex128]:
        return sort_keys(self.owners(), self.points)


def widen(x: Number) -> Number:
    """The largest value that counts as equal to `x`."""
    return x * (1 + TOLERANCE)


def sort_keys(segment: IntArray, value: FloatArray) -> NDArray[np.complex128]:
    """Keys that order by segment and then by value, so that one search serves many segments.

    NumPy orders complex numbers by their real part first, and no digit of `value` is lost.
    """
    keys = np.empty(np.broadcast_shapes(segment.shape, value.shape), dtype=np.complex128)
    keys.real, keys.imag = segment, value
    return keys


def count_at_most(ascending: FloatArray, x: FloatArray) -> IntArray:
    """For each entry of `x`, the number of entries not above it in that row of `ascending`."""
    row = np.arange(len(ascending))[:, None]
    found = np.searchsorted(sort_keys(row, ascending).ravel(), sort_keys(row, x), side="right")
    return np.asarray(found - row * ascending.shape[1])


def offsets_of(sizes: IntArray) -> IntArray:
    """Where each of several segments starts when they are laid end to end, and the total."""
    return np.concatenate([np.zeros(1, dtype=np.intp), np.cumsum(sizes, dtype=np.intp)])


def blocks(sizes: IntArray, budget: int = BLOCK) -> Iterator[slice]:
    """Cut segments into runs whose sizes add up to about `budget`; none is split."""
    starts = np.flatnonzero(np.diff(offsets_of(sizes)[:-1] // budget, prepend=-1))
    return (slice(start, stop) for start, stop in pairwise([*starts.tolist(), sizes.size]))
