"""Shaffer's (1986) step-down procedures: Holm's, with only the true nulls that are possible."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from pdmtp.kernels.admissible import admissible_sets
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking


@lru_cache(maxsize=64)
def possible_counts(means: int) -> IntArray:
    """The numbers of pairs that can be equal at once, ascending."""
    # The fewest means that make each count, from blocks of j means with j (j - 1) / 2 pairs each.
    fewest = np.full(means * (means - 1) // 2 + 1, means + 1, dtype=np.int16)
    fewest[0] = 0
    for block in range(2, means + 1):
        used, pairs = block, block * (block - 1) // 2
        while used <= means:  # one, two, four, ... blocks of this size
            np.minimum(fewest[pairs:], fewest[:-pairs] + np.int16(used), out=fewest[pairs:])
            used, pairs = 2 * used, 2 * pairs
    return np.flatnonzero(fewest <= means)


def static(p: FloatArray, groups: Groups, means: IntArray) -> FloatArray:
    """Multiply each step by the most nulls that can be true if as many before it are false."""
    ranking = Ranking.of(p, groups)
    own, factors = ranking.groups.spread(means), np.empty(p.size)
    for count in np.unique(means):
        rows, possible = own == count, possible_counts(int(count))
        left = possible[-1] + 1 - ranking.ranks[rows]
        factors[rows] = possible[np.searchsorted(possible, left, side="right") - 1]
    return ranking.adjusted(ranking.values * factors, "down")


def dynamic(p: FloatArray, groups: Groups, means: IntArray, places: IntArray) -> FloatArray:
    """Multiply each step by the size of the largest admissible set whose smallest p is its own."""
    ranking = Ranking.of(p, groups)
    codes, steps = ranking.groups.codes, ranking.ranks - 1
    # Tied rows all stand at the first of their steps, whose value the running maximum hands on.
    tied = (steps > 0) & (ranking.values == np.roll(ranking.values, 1))
    first_tied = steps[np.maximum.accumulate(np.where(tied, 0, np.arange(p.size)))]
    factors = np.empty(p.size)
    for count in np.unique(means[groups.sizes > 0]):
        rows = np.flatnonzero(means[codes] == count)
        families, lines = np.unique(codes[rows], return_inverse=True)
        pairs = count * (count - 1) // 2
        table = np.full((families.size, pairs), pairs, dtype=np.int8)  # absent pairs come last
        table[lines, places[ranking.order[rows]]] = first_tied[rows]
        factors[rows] = _largest_sets(table, int(count))[lines, steps[rows]]
    return ranking.adjusted(ranking.values * factors, "down")


def _largest_sets(steps: IntArray, means: int) -> IntArray:
    """For each line of the pairs' steps, the size of the largest set that starts at each step."""
    sets = admissible_sets(means)
    sizes, pairs = sets.sum(axis=1), sets.shape[1]
    outside = np.where(sets.T, np.int8(0), np.int8(pairs))
    largest = np.zeros((len(steps), pairs + 1), dtype=np.int64)
    for part in batches(len(steps), len(sets), 2**20):
        starts = np.full((part.stop - part.start, len(sets)), pairs, dtype=np.int8)
        for place in range(pairs):
            np.minimum(starts, np.maximum(steps[part, place, None], outside[place]), out=starts)
        cells = starts + (pairs + 1) * np.arange(part.start, part.stop)[:, None]
        np.maximum.at(largest.ravel(), cells.ravel(), np.tile(sizes, len(starts)))
    return largest
