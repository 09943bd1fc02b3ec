"""The sets of pairs that can all be equal at once (Shaffer 1986).

If a equals b and b equals c, then a equals c. So the true nulls among all pairs of some means are
the pairs within the blocks of a partition of the means. Such a set of pairs is admissible.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from pdmtp.kernels.arrays import BoolArray, IntArray, concatenated_ranges

MAX_MEANS = 10
"""The most means whose partitions are listed: there are 115,975 of them."""


def pair_places(first: IntArray, second: IntArray) -> IntArray:
    """Number pairs of means, in either order, as 0-1, 0-2, 1-2, 0-3, 1-3, 2-3, ..."""
    low, high = np.minimum(first, second), np.maximum(first, second)
    return np.asarray(high * (high - 1) // 2 + low)


def pair_members(means: int) -> tuple[IntArray, IntArray]:
    """The lower and the higher mean of the pair at each place."""
    high, low = np.tril_indices(means, -1)
    return low.astype(np.int64), high.astype(np.int64)


@cache
def _partitions(means: int) -> NDArray[np.int8]:
    """The block of each mean, in a line for each partition; blocks are numbered as they appear."""
    blocks = np.zeros((1, 1), dtype=np.int8)
    for _ in range(means - 1):
        choices = blocks.max(axis=1).astype(np.int64) + 2
        joined = concatenated_ranges(np.zeros_like(choices), choices).astype(np.int8)
        blocks = np.column_stack([np.repeat(blocks, choices, axis=0), joined])
    return blocks


@cache
def admissible_sets(means: int) -> BoolArray:
    """A line for each admissible set, the empty one too, and a column for each pair's place."""
    blocks, (low, high) = _partitions(means), pair_members(means)
    sets = np.asfortranarray(blocks[:, low] == blocks[:, high])
    sets.flags.writeable = False
    return sets


def dynamic_sets(means: int, held: IntArray, false: IntArray, *, maximal: bool = True) -> BoolArray:
    """The admissible sets that hold some pair of `held` and none of `false`, both given as places.

    At a step of a step-down procedure, `held` is the step's pair with those tied to it, and `false`
    the pairs with smaller p-values. `maximal` drops each set that lies within another of them.
    """
    sets = admissible_sets(means)
    kept = np.flatnonzero(sets[:, held].any(axis=1) & ~sets[:, false].any(axis=1))
    if maximal:  # no two blocks can be joined: a false pair lies between each two
        blocks, (low, high) = _partitions(means)[kept].astype(np.int64), pair_members(means)
        between = pair_places(blocks[:, low[false]], blocks[:, high[false]])
        count = blocks.max(axis=1) + 1
        every = (1 << count * (count - 1) // 2) - 1
        kept = kept[np.bitwise_or.reduce(1 << between, axis=1) == every]
    return sets[kept]
