"""The step-down permutation test of the k-FWER (Korn et al. 2004; Yang 2009, section 2.4.1)."""

from __future__ import annotations

from itertools import combinations
from math import comb

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray

MAX_SETS = 1000  # choices of k - 1 earlier rows that a step tries one by one


class KthLargest:
    """Counts, at each step, the permutations in which the k-th largest score reaches the step's.

    The scores are those of the step's row, the weaker ones, and a set of k - 1 stronger ones; the
    set with the largest count decides. Where the sets are too many, all stronger rows stand in for
    them. Rows come strongest first, so that step i (from 0) has i earlier rows.
    """

    def __init__(self, to_reach: FloatArray, k: int) -> None:
        self.to_reach, self.k = to_reach, k
        self.tried = k  # the steps before this one try every set
        while self.tried < to_reach.size and comb(self.tried, k - 1) <= MAX_SETS:
            self.tried += 1
        # In order of their last row, so that each step's sets come first.
        sets = sorted(combinations(range(self.tried - 1), k - 1), key=max)
        self.sets = np.array(sets, dtype=np.intp)
        self.for_all = np.zeros(to_reach.size, np.int64)
        self.for_some = np.zeros((self.tried, len(sets)), np.int64)

    def add(self, scores: FloatArray, largest: FloatArray) -> None:
        """Count a line for each permutation; `largest` has the maximum from each row onwards."""
        k, tried, to_reach = self.k, self.tried, self.to_reach
        head, tail = scores[:, :tried], scores[:, tried:]
        if tail.shape[1] > k:
            tail = np.partition(tail, -k, axis=1)[:, -k:]
        kept = np.hstack([head, tail])
        kth = np.partition(kept, -k, axis=1)[:, [-k]]
        self.for_all[tried:] += (np.minimum(kth, largest[:, tried:]) >= to_reach[tried:]).sum(
            axis=0
        )

        reaching, ranked = np.zeros(head.shape, np.int64), kept
        for _ in range(k):  # the largest from each row onwards, then the second largest, ...
            ranked = np.maximum.accumulate(ranked[:, ::-1], axis=1)[:, ::-1]
            reaching += ranked[:, :tried] >= to_reach[:tried]
            ranked = np.minimum(kept, np.hstack([ranked[:, 1:], np.full_like(kth, -np.inf)]))
        self.for_all[:tried] += (reaching == k).sum(axis=0)
        depends = (reaching > 0) & (reaching < k) & (kth >= to_reach[:tried])
        for step in k - 1 + np.flatnonzero(depends[:, k - 1 :].any(axis=0)):
            lines, sets = depends[:, step], self.sets[: comb(step, k - 1)]
            earlier = (head[lines, :step] >= to_reach[step])[:, sets].sum(axis=2)
            self.for_some[step, : len(sets)] += (earlier + reaching[lines, step, None] >= k).sum(0)

    def counts(self) -> IntArray:
        """Each step's count; the first k - 1 steps have that of step k."""
        counts = self.for_all.copy()
        counts[: self.tried] += self.for_some.max(axis=1)
        counts[: self.k - 1] = counts[self.k - 1]
        return counts
