"""The rules for known correlations, each a `CorrelatedRule` (Yang 2009, chapters 3, 4; Dunnett)."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.joint.bivariate import both_exceed
from pdmtp.kernels.joint.multinormal import any_exceeds_scaled, any_of_equal_exceeds
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.procedures.correlation.kernels.pair_bounds import at_least_k, heaviest_tree
from pdmtp.procedures.correlation.kernels.stepping import Matrix

_MAX_SUBSETS = 1000  # choices of k - 1 rejected hypotheses that are tried one by one
_NUDGE = 1e-6  # the step in log p over which a slope is taken


@dataclass(frozen=True)
class SenetaChen:
    """Critical values min((alpha + gamma) / n, alpha / (n - 1)), with gamma taken at alpha / n."""

    law: NullLaw

    def common(self, p: FloatArray, left: FloatArray, m: FloatArray, rho: float) -> FloatArray:
        def gamma(level: FloatArray, rows: IntArray) -> FloatArray:
            return (left[rows] - 1) * both_exceed(level, np.array(rho), self.law)

        return self._smallest_alpha(p, left, gamma)

    def general(self, p: FloatArray, order: IntArray, step: int, matrix: Matrix) -> FloatArray:
        def gamma(level: FloatArray, rows: IntArray) -> FloatArray:
            both = matrix.both(level, order[rows, step:], self.law)
            return np.asarray(both.sum(axis=2).max(axis=1))

        return self._smallest_alpha(p, np.full_like(p, order.shape[1] - step), gamma)

    @staticmethod
    def _smallest_alpha(
        p: FloatArray, n: FloatArray, gamma: Callable[[FloatArray, IntArray], FloatArray]
    ) -> FloatArray:
        """Solve alpha + gamma(alpha / n) = n p for alpha / p, which lies in [n - 1, n]."""
        from scipy.optimize.elementwise import find_root

        def excess(factor: FloatArray, rows: IntArray) -> FloatArray:
            return factor - n[rows] + gamma(factor / n[rows] * p[rows], rows) / p[rows]

        factor = np.maximum(n - 1, 1)
        rows = np.flatnonzero((n > 1) & (p > 0) & (factor * p < 1))
        if rows.size:
            rows = rows[excess(factor[rows], rows) < 0]
        if rows.size:
            bracket = (n[rows] - 1, n[rows])
            factor[rows] = find_root(excess, bracket, args=(rows,), tolerances={"xrtol": 1e-14}).x
        return factor * p


@dataclass(frozen=True)
class PairwiseHolm:
    """Bonferroni's sum less the pairs on a tree ("hunter"), a star ("kounias") or on average."""

    law: NullLaw
    bound: str

    def common(self, p: FloatArray, left: FloatArray, m: FloatArray, rho: float) -> FloatArray:
        return p + (left - 1) * (p - both_exceed(p, np.array(rho), self.law))

    def general(self, p: FloatArray, order: IntArray, step: int, matrix: Matrix) -> FloatArray:
        members = order[:, step:]
        n = members.shape[1]
        if self.bound == "hunter":
            # A pair's chance rises with its correlation, so the tree is found without integrals.
            corr = matrix.among(members)
            edges = heaviest_tree(corr if self.law.sides == 1 else np.abs(corr))
            overlap = both_exceed(p[:, None], edges, self.law).sum(axis=1)
        else:
            stars = matrix.both(p, members, self.law).sum(axis=2)
            overlap = stars.max(axis=1) if self.bound == "kounias" else stars.mean(axis=1)
        return np.asarray(np.maximum(n * p - overlap, p))


@dataclass(frozen=True)
class TwoMoments:
    """The k-FWER bound, on the hypotheses that remain and any k - 1 of the rejected ones.

    It can fall as p rises. It is valid all the same, as the chance that it bounds does not.
    """

    law: NullLaw
    k: int

    def common(self, p: FloatArray, left: FloatArray, m: FloatArray, rho: float) -> FloatArray:
        n = np.minimum(m, left + self.k - 1)
        return self._bound(p, n * (n - 1) / 2 * both_exceed(p, np.array(rho), self.law), n)

    def general(self, p: FloatArray, order: IntArray, step: int, matrix: Matrix) -> FloatArray:
        both = matrix.both(p, order, self.law)
        extra = min(step, self.k - 1)
        n = float(order.shape[1] - step + extra)
        remaining = both[:, step:, step:].sum(axis=(1, 2))[:, None] / 2
        links, rejected = both[:, :step, step:].sum(axis=2), both[:, :step, :step]
        if comb(step, extra) <= _MAX_SUBSETS:
            subsets = np.array(list(combinations(range(step), extra)), dtype=np.intp)
            chosen = np.zeros((len(subsets), step))
            np.put_along_axis(chosen, subsets, 1, axis=1)
            pairs = remaining + links @ chosen.T
            for family in batches(len(p), chosen.size):
                pairs[family] += (chosen @ rejected[family] * chosen).sum(axis=2) / 2
        else:
            # The bound is concave in the sum over pairs, with its peak at (k - 1) n p / 2: take
            # the point nearest to that in a range which holds the sum of every choice.
            ranked = np.sort(rejected, axis=2)[:, :, 1:]  # without the diagonal
            least = np.sort(links + ranked[:, :, : extra - 1].sum(axis=2) / 2)[:, :extra]
            most = np.sort(links + ranked[:, :, step - extra :].sum(axis=2) / 2)[:, -extra:]
            low, high = (remaining + ends.sum(axis=1, keepdims=True) for ends in (least, most))
            pairs = np.clip((self.k - 1) * n * p[:, None] / 2, low, high)
        return np.asarray(self._bound(p[:, None], pairs, n).max(axis=1))

    def _bound(self, p: FloatArray, pairs: FloatArray, n: FloatArray | float) -> FloatArray:
        k = np.clip(n, 2, self.k)  # as in Holm's procedure, a k above m acts as m
        return np.where(np.equal(n, 1), p, at_least_k(n * p, pairs, np.maximum(n, 2), k))


@dataclass(frozen=True)
class PrintedKBound:
    """Yang's equation 4.5, which is no upper bound, on the n largest p-values.

    It is concave in p, and the printed critical value is where it first reaches alpha. So past
    its peak, the value at the peak holds.
    """

    law: NullLaw
    k: int

    def common(self, p: FloatArray, left: FloatArray, m: FloatArray, rho: float) -> FloatArray:
        def printed(level: FloatArray, n: FloatArray) -> FloatArray:
            return n * level / self.k - (n - 1) * both_exceed(level, np.array(rho), self.law)

        n = np.minimum(m, left + self.k - 1)
        sizes, which = np.unique(n, return_inverse=True)
        peaks = _peak(lambda level: printed(level, sizes), sizes.size)
        return np.maximum(printed(np.minimum(p, peaks[which]), n), 0)

    def general(self, p: FloatArray, order: IntArray, step: int, matrix: Matrix) -> FloatArray:
        def printed(level: FloatArray, members: IntArray) -> FloatArray:
            both = matrix.both(level, members, self.law).sum(axis=(1, 2))
            return np.asarray(members.shape[1] * level / self.k - both / members.shape[1])

        members = order[:, max(0, step - self.k + 1) :]
        value = printed(p, members)
        past = np.flatnonzero(value <= printed(p * np.exp(-_NUDGE), members))
        if past.size:
            sets, which = np.unique(np.sort(members[past]), axis=0, return_inverse=True)
            peaks = _peak(lambda level: printed(level, sets), len(sets))[which.ravel()]
            value[past] = printed(np.minimum(p[past], peaks), members[past])
        return np.maximum(value, 0)


@dataclass(frozen=True)
class MaxT:
    """The exact chance of so small a p-value among those that remain, or among all."""

    law: NullLaw
    step_down: bool

    def common(self, p: FloatArray, left: FloatArray, m: FloatArray, rho: float) -> FloatArray:
        n = left if self.step_down else m
        if rho >= 0:
            return any_of_equal_exceeds(p, n, rho, self.law)
        value = np.empty_like(p)
        for size in np.unique(n).astype(int):
            corr = np.where(np.eye(size, dtype=bool), 1.0, rho)
            value[n == size] = any_exceeds_scaled(p[n == size], np.ones(size), corr, self.law)
        return value

    def general(self, p: FloatArray, order: IntArray, step: int, matrix: Matrix) -> FloatArray:
        members = np.sort(order[:, step if self.step_down else 0 :])
        sets, which = np.unique(members, axis=0, return_inverse=True)
        value = np.empty_like(p)
        for number, corr in enumerate(matrix.among(sets)):
            rows = which.ravel() == number
            value[rows] = any_exceeds_scaled(p[rows], np.ones(len(corr)), corr, self.law)
        return value


def _peak(concave: Callable[[FloatArray], FloatArray], count: int) -> FloatArray:
    """Find where each of `count` concave functions on (0, 1] is largest, by the slope's sign."""
    low, high = np.full(count, -80.0), np.zeros(count)
    for _ in range(30):
        middle = (low + high) / 2
        rising = concave(np.exp(middle)) > concave(np.exp(middle - _NUDGE))
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    return np.exp(high)
