"""The closed test of a graph, with a local test for each group (Bretz et al. 2011).

`p` has one row per family and one column per hypothesis, in the graph's order, without NaN.
Intersections are numbered as in `graph_flow.intersection_weights`, and run along the last axis.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.joint.multinormal import any_exceeds, any_exceeds_scaled
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.procedures.graphs.kernels.flow import Requirements

_CACHED_CELLS = 1 << 16
_INTEGRATED_CELLS = 1 << 23
_ONE_SIDED_NORMAL = NullLaw(sides=1, dof=None)


@dataclass(frozen=True, eq=False)
class Bonferroni:
    """The weighted Bonferroni test of one group, in every intersection.

    `members` are the group's columns of `p`, and `weights` has a row for each of them. Every test
    returns infinity or NaN for an intersection in which the group has no weight.
    """

    members: IntArray
    weights: FloatArray

    def p_values(self, p: FloatArray) -> FloatArray:
        smallest = np.full((len(p), self.weights.shape[1]), np.inf)
        for member, weight in zip(self.members, self.weights, strict=True):
            np.fmin(smallest, p[:, member, np.newaxis] / weight, out=smallest)
        return smallest


class Simes(Bonferroni):
    """The weighted Simes test: each p-value also has the weight of all the smaller ones."""

    def p_values(self, p: FloatArray) -> FloatArray:
        smallest = np.full((len(p), self.weights.shape[1]), np.inf)
        reached = np.zeros_like(smallest)
        # A hypothesis outside the intersection adds no weight, so its ratio is never the smallest.
        for place, value in zip(*ranked(p[:, self.members]), strict=True):
            reached += self.weights[place]
            np.fmin(smallest, value / reached, out=smallest)
        return smallest


class Hochberg(Bonferroni):
    """Hochberg's test, for a group whose members have equal weights in every intersection."""

    def p_values(self, p: FloatArray) -> FloatArray:
        smallest = np.full((len(p), self.weights.shape[1]), np.inf)
        present = self.weights > 0
        remaining = np.tile(present.sum(axis=0), (len(p), 1))
        for place, value in zip(*ranked(p[:, self.members]), strict=True):
            np.minimum(smallest, value * remaining, out=smallest, where=present[place])
            remaining -= present[place]
        return np.asarray(smallest / self.weights.sum(axis=0))


@dataclass(frozen=True, eq=False)
class Parametric(Bonferroni):
    """The weighted test of one-sided normal statistics with correlation `corr`."""

    corr: FloatArray

    @cached_property
    def alike(self) -> list[IntArray]:
        """Sort the intersections that need an integral into sets with the same weights."""
        shared = np.flatnonzero(np.count_nonzero(self.weights, axis=0) > 1)
        if not shared.size:
            return []
        with np.errstate(divide="ignore"):
            keys = np.log(self.weights[:, shared]).round(11)
        order = np.lexsort(keys)
        starts = np.flatnonzero((keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0)) + 1
        return np.split(shared[order], starts)

    def p_values(self, p: FloatArray) -> FloatArray:
        smallest = super().p_values(p)
        for same in self.alike:
            weights = self.weights[:, same[0]]
            union = any_exceeds_scaled(smallest[:, same[0]], weights, self.corr, _ONE_SIDED_NORMAL)
            smallest[:, same] = union[:, np.newaxis] / weights.sum()
        return smallest

    def at_level(self, alpha: float) -> Bonferroni:
        """Return the Bonferroni test, with raised weights, that decides alike at `alpha`."""
        raised = self.weights.copy()
        for same in self.alike:
            raised[:, same] *= self._gain(alpha * self.weights[:, same[0]])
        return Bonferroni(self.members, raised)

    def _gain(self, levels: FloatArray) -> float:
        """Find the factor on `levels` at which the chance of any rejection is their sum."""
        from scipy.optimize import brentq

        def excess(gain: float) -> float:
            return float(any_exceeds(gain * levels, self.corr, _ONE_SIDED_NORMAL) - levels.sum())

        most = float(levels.sum() / levels.max())
        if excess(1.0) >= 0:
            return 1.0
        return most if excess(most) <= 0 else float(brentq(excess, 1.0, most, rtol=1e-6))


@dataclass(frozen=True)
class ClosedTest:
    """Rejects a hypothesis when some group's test rejects each intersection that holds it."""

    tests: Sequence[Bonferroni]
    requirements: Requirements

    def adjust(self, p: FloatArray) -> FloatArray:
        """Return the adjusted p-values."""
        # Integrals are shared by the families of a run; the other tests are faster in cache.
        integrates = any(isinstance(test, Parametric) for test in self.tests)
        cells = _INTEGRATED_CELLS if integrates else _CACHED_CELLS
        return close(self.p_values, p, self.requirements, cells)

    def p_values(self, p: FloatArray) -> FloatArray:
        """Return the p-value of each intersection."""
        local = np.ones((len(p), 1 << p.shape[1]))
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            for test in self.tests:
                np.fmin(local, test.p_values(p), out=local)
        return local

    def at_level(self, alpha: float) -> "ClosedTest":
        """Return a test that needs no integrals, and rejects the same hypotheses at `alpha`."""
        tests = [t.at_level(alpha) if isinstance(t, Parametric) else t for t in self.tests]
        return replace(self, tests=tests)


def close(
    local: Callable[[FloatArray], FloatArray],
    p: FloatArray,
    requirements: Requirements,
    cells: int = _CACHED_CELLS,
) -> FloatArray:
    """Adjust by the closure of `local`, which gives the p-values of all intersections."""
    p_adj = np.empty(p.shape[:2])
    for run in batches(len(p), 1 << p.shape[1], cells):
        p_adj[run] = _largest_containing(local(p[run]))
    return _raised(p_adj, requirements)


def adjusted(local: FloatArray, requirements: Requirements) -> FloatArray:
    """Return the adjusted p-values, given those of all intersections."""
    return _raised(_largest_containing(local), requirements)


def _raised(p_adj: FloatArray, requirements: Requirements) -> FloatArray:
    for node, one_of in requirements:
        p_adj[:, node] = np.maximum(p_adj[:, node], p_adj[:, one_of].min(axis=1))
    return p_adj


def unequal_weights(test: Bonferroni, testable: IntArray) -> BoolArray:
    """Mark the intersections in which the group's testable members differ in weight."""
    largest = test.weights.max(axis=0)
    unequal = np.zeros(len(testable), dtype=bool)
    for member, weight in zip(test.members, test.weights, strict=True):
        unequal |= (testable & (1 << int(member)) > 0) & (weight < largest * (1 - 1e-9))
    return unequal


def ranked(p: FloatArray) -> tuple[IntArray, FloatArray]:
    """Return, rank by rank, each family's column of that rank and its p-value."""
    order = np.argsort(p, axis=1)
    return order.T, np.take_along_axis(p, order, axis=1).T[..., np.newaxis]


def _largest_containing(local: FloatArray) -> FloatArray:
    """Return, for each hypothesis, the largest p-value of the intersections that hold it."""
    largest = []
    local = np.ascontiguousarray(local.T)
    while len(local) > 1:
        without, within = np.split(local, 2)  # the last hypothesis is the highest bit
        largest.append(within.max(axis=0))
        local = np.maximum(without, within)
    return np.column_stack(largest[::-1])
