"""The mixture's test of every intersection (Dmitrienko and Tamhane 2011).

`p` has a line for each group and a column for each hypothesis, in the order of the families.
Intersection ``s`` holds the hypotheses ``i`` whose bit ``1 << i`` is set in ``s``.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.graphs.kernels.closure import close, ranked
from pdmtp.procedures.graphs.kernels.flow import Requirements, reaching_shares


class _Weights(NamedTuple):
    """A family's part in each intersection. A p-value's weight is ``own * a + fixed``."""

    tested: IntArray  # the number of its members that are tested
    own: FloatArray
    fixed: FloatArray


@dataclass(frozen=True, eq=False)
class Mixture:
    """Families of these sizes, each with its component and truncation.

    A family hands on the part `passes` of its rejected hypotheses' equal shares: to the next
    family, or along the edges of `flow`.
    """

    sizes: IntArray
    components: Sequence[str]
    truncation: FloatArray
    passes: FloatArray
    requirements: Requirements = ()
    modified: bool = False
    exhaustive: bool = False
    flow: FloatArray | None = None

    def adjust(self, p: FloatArray) -> FloatArray:
        """Return the adjusted p-values."""
        return close(self.p_values, p, self.requirements)

    def p_values(self, p: FloatArray) -> FloatArray:
        """Return the p-value of each intersection."""
        tested = np.arange(1 << p.shape[1]) & self._testable
        smallest = np.ones((len(p), tested.size))
        for members, component, (h, own, fixed) in zip(
            self._members, self.components, self._weights, strict=True
        ):
            values = p[:, members]
            if component == "all":
                values = np.broadcast_to(values.max(axis=1, keepdims=True), values.shape)
            rank = np.zeros(smallest.shape, dtype=h.dtype)
            for place, value in zip(*ranked(values), strict=True):
                present = tested & (1 << members[place, np.newaxis]) > 0
                rank += present
                # Without weight the ratio is infinite or NaN, which fmin passes over.
                with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
                    ratio = value / (own * _fraction(component, rank, h) + fixed)
                np.fmin(smallest, ratio, out=smallest, where=present)
        return smallest

    @cached_property
    def _members(self) -> list[IntArray]:
        return np.split(np.arange(self.sizes.sum()), np.cumsum(self.sizes)[:-1])

    @cached_property
    def _testable(self) -> IntArray:
        """For each intersection, the bits of the testable hypotheses, inside it or not."""
        outside = ~np.arange(1 << int(self.sizes.sum()))
        testable = np.full(outside.size, -1)
        for node, one_of in self.requirements:
            unmet = outside & testable & sum(1 << other for other in one_of) == 0
            testable[unmet] &= ~(1 << node)
        return testable

    @cached_property
    def _weights(self) -> list[_Weights]:
        inside = np.arange(self._testable.size)
        h = [_count(inside & self._testable, members) for members in self._members]
        n, passed = [], np.empty((len(h), inside.size))
        for j, members in enumerate(self._members):
            size = _count(self._testable, members) if self.modified else self.sizes[j]
            k = h[j] if self.modified else _count(inside, members)
            n.append(np.maximum(size, 1))
            passed[j] = np.where(k == 0, 1.0, self.passes[j] * (size - k) / n[j])
        if self.flow is None:
            shares = np.ones_like(passed)
            np.cumprod(passed[:-1], axis=0, out=shares[1:])
        else:
            shares = reaching_shares(self.flow, passed.T).T
        del passed
        weights, is_last = [], np.full(inside.size, self.exhaustive)
        for j in reversed(range(len(h))):
            g = np.where(is_last, 1.0, self.truncation[j])
            weights.append(_Weights(h[j], shares[j] * g, shares[j] * (1 - g) / n[j]))
            is_last &= (h[j] == 0) | (shares[j] == 0)
        return weights[::-1]


def _count(bits: IntArray, members: IntArray) -> IntArray:
    """Count the members whose bits are set."""
    return np.asarray(sum((bits >> member & 1).astype(np.int8) for member in members))


def _fraction(component: str, rank: IntArray, count: IntArray) -> FloatArray | float:
    """The part of the level that the whole component gives to this rank among `count`."""
    if component == "hommel":
        return rank / count
    if component == "hochberg":
        return 1 / (count - rank + 1)
    return 1.0 if component == "all" else 1 / count
