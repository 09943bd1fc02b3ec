"""Sums of the null distribution functions of a family, at each of its p-values.

Every discrete procedure needs sums over tests j of some function of F_j(p_(i)), for each step i.
Forming all pairs would cost m squared. But F_j is constant between its support points, so it is
held as pieces, each a value and a range of steps, and a sum is a running total of the pieces
that open and close. Tests that share a support share their pieces.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray, concatenated_ranges
from pdmtp.kernels.batches import batches
from pdmtp.procedures.discrete.kernels.supports import (
    BLOCK,
    CONTINUOUS,
    Supports,
    blocks,
    count_at_most,
    offsets_of,
    sort_keys,
    widen,
)


class Pieces(NamedTuple):
    """The tests of `kind` have F = `value` in the slots from `start` up to `stop`."""

    kind: IntArray
    start: IntArray
    stop: IntArray
    value: FloatArray


Term = Callable[[FloatArray, IntArray], FloatArray]
"""What a test adds to a sum, given its F and its kind. It rises with F, and is 0 at 0."""


class SortedFamilies:
    """Families of m tests each: `p` and `codes` have a row per family, in ascending order of p.

    A *kind* is the tests of one family that have one support. A *slot* numbers a step of a
    family; each family has m + 1, so that pieces close before the next family begins.

    With `weights`, `p` holds the p-values over their weights, a kind has one weight too, and the
    sums are of F_j(w_j p).
    """

    def __init__(
        self, p: FloatArray, codes: IntArray, supports: Supports, weights: FloatArray | None = None
    ) -> None:
        self.p, self.codes, self.supports = p, codes, supports
        self.m = p.shape[1]
        self.step = np.arange(1, self.m + 1)
        span = supports.offsets.size  # the number of supports, and one for CONTINUOUS
        keys = np.arange(len(p))[:, None] * span + codes - CONTINUOUS
        if weights is not None:
            keys = sort_keys(keys, weights)
        kinds, kind, self.kind_size = np.unique(keys, return_inverse=True, return_counts=True)
        self.kind_weight = np.ones(kinds.size) if weights is None else kinds.imag
        kinds = kinds.real.astype(np.int64)
        self.kind = kind.reshape(p.shape)
        self.kind_family, self.kind_code = kinds // span, kinds % span + CONTINUOUS

    def smallest(self) -> FloatArray:
        """Each test's smallest attainable p-value."""
        return self.supports.smallest(self.codes)

    def attaining(self) -> IntArray:
        """At each step, the number of tests that can attain a p-value as small as its own."""
        return count_at_most(np.sort(self.smallest(), axis=1), widen(self.p))

    def total(self, term: Term = lambda value, kind: value) -> FloatArray:
        """At each step i, the sum of ``term(F_j(p_(i)))`` over all tests j."""
        changes = self._no_changes()
        for kind, start, stop, value in self._pieces():
            changes += self._changes(start, stop, self.kind_size[kind] * term(value, kind))
        return self._running(changes)

    def remaining(self, term: Term = lambda value, kind: value) -> FloatArray:
        """At each step i, the sum of ``term(F_j(p_(i)))`` over the tests from step i on."""
        slots = self._slots()
        span = slots.size + len(slots)
        members = np.sort(self.kind * span + slots, axis=None)
        ends = offsets_of(self.kind_size)[1:]
        changes = self._no_changes()
        for kind, start, stop, value in self._pieces():
            value = term(value, kind)
            left = ends[kind] - np.searchsorted(members, kind * span + start)
            # A piece stops where its kind's next one starts, or else past the last step.
            left_at_stop = np.roll(left, -1) * (np.diff(kind, append=-1) == 0)
            changes += np.bincount(start, left * value, minlength=span)
            changes -= np.bincount(stop, left_at_stop * value, minlength=span)
        # After its own step a test leaves, and takes its share of the open piece with it.
        own = self.supports.floor(self.p * self.kind_weight[self.kind], self.codes)
        changes[slots + 1] -= term(own, self.kind)
        return self._running(changes)

    def largest(self, term: Term) -> FloatArray:
        """At each step i, the sum of the m - i + 1 largest of ``term(F_j(p_(i)))``.

        The least term in that sum, the cut, never falls from one step to the next. So a piece
        is above the cut for one range of steps, and the cuts of all steps are found in one
        bisection, on the ranks of the terms within their family.
        """
        kind, start, stop, value = map(np.concatenate, zip(*self._pieces(), strict=True))
        terms, family = term(value, kind), self.kind_family[kind]
        order = np.argsort(sort_keys(family, terms), kind="stable")
        start, stop, terms = start[order], stop[order], terms[order]
        size = self.kind_size[kind[order]].astype(np.float64)
        bounds = offsets_of(np.bincount(family, minlength=len(self.p)))[:, None]
        wanted = self.step[::-1]

        def from_rank(rank: IntArray, weight: FloatArray) -> FloatArray:
            """At each step, the weight of the open pieces from position `rank` on."""
            passed = np.minimum(np.hstack([rank, bounds[1:]]), bounds[1:])
            expiry = np.cumsum(np.bincount(passed.ravel(), minlength=terms.size))[: terms.size]
            return self._running(self._changes(start, np.clip(expiry, start, stop), weight))

        # `above` is the first position from which fewer than the wanted tests are open.
        above = np.repeat(bounds[:-1], self.m, axis=1)
        for bit in reversed(range(int(np.diff(bounds, axis=0).max()).bit_length())):
            enough = from_rank(above + 2**bit - 1, size) >= wanted
            above += enough * 2**bit
        cut = np.where(above > bounds[:-1], np.append(0.0, terms)[above], 0.0)
        return from_rank(above, size * terms) + (wanted - from_rank(above, size)) * cut

    def _pieces(self) -> Iterator[Pieces]:
        """The pieces of every kind, in blocks: one for each point, or for each step if fewer."""
        code, weight, supports = self.kind_code, self.kind_weight, self.supports
        first = supports.offsets[code]
        past = supports.search(self.p[self.kind_family, -1] * weight, code)
        sizes = past - first
        by_point = (code != CONTINUOUS) & (sizes < self.m)
        budget = max(BLOCK, self.p.size)

        kinds = np.flatnonzero(by_point)
        # One family needs no complex keys, which are searched at half the speed.
        keys = sort_keys if len(self.p) > 1 else lambda family, value: value
        steps = keys(np.arange(len(self.p))[:, None], widen(self.p)).ravel()
        for block in blocks(sizes[kinds], budget):
            chosen = kinds[block]
            kind = np.repeat(chosen, sizes[chosen])
            point = concatenated_ranges(first[chosen], sizes[chosen])
            family, value = self.kind_family[kind], supports.points[point]
            start = np.searchsorted(steps, keys(family, value / weight[kind])) + family
            end = family * (self.m + 1) + self.m
            stop = np.where(point + 1 == past[kind], end, np.roll(start, -1))
            seen = start < stop
            yield Pieces(kind[seen], start[seen], stop[seen], value[seen])

        kinds = np.flatnonzero(~by_point)
        slots = self._slots()
        for block in batches(kinds.size, self.m, budget):
            kind = kinds[block]
            family = self.kind_family[kind]
            value = supports.floor(self.p[family] * weight[kind, None], code[kind, None])
            start = slots[family].ravel()
            yield Pieces(np.repeat(kind, self.m), start, start + 1, value.ravel())

    def _slots(self) -> IntArray:
        return np.arange(len(self.p) * (self.m + 1)).reshape(-1, self.m + 1)[:, :-1]

    def _no_changes(self) -> FloatArray:
        return np.zeros(len(self.p) * (self.m + 1))

    def _changes(self, start: IntArray, stop: IntArray, weight: FloatArray) -> FloatArray:
        """What pieces add to a running total, slot by slot."""
        slots = len(self.p) * (self.m + 1)
        opened, closed = (np.bincount(edge, weight, minlength=slots) for edge in (start, stop))
        return np.subtract(opened, closed, dtype=np.float64)

    def _running(self, changes: FloatArray) -> FloatArray:
        """Totals from the smallest p-value up, so that the tiny ones keep their accuracy."""
        return np.cumsum(changes.reshape(-1, self.m + 1)[:, :-1], axis=1)
