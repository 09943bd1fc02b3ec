"""Admissible sets of pairs, against a search through all sets of pairs."""

from itertools import combinations, permutations, product

import numpy as np
import pytest

from pdmtp.kernels.admissible import admissible_sets, dynamic_sets, pair_members, pair_places


def transitive_sets(means):
    pairs = [frozenset(pair) for pair in zip(*pair_members(means), strict=True)]
    for flags in product([False, True], repeat=len(pairs)):
        equal = {pair for pair, flag in zip(pairs, flags, strict=True) if flag}
        triples = permutations(range(means), 3)
        if all({a, c} in equal for a, b, c in triples if {a, b} in equal and {b, c} in equal):
            yield frozenset(np.flatnonzero(flags))


def as_sets(lines):
    return {frozenset(np.flatnonzero(line)) for line in lines}


def test_places_number_the_pairs_in_either_order():
    low, high = pair_members(7)
    assert set(zip(low, high, strict=True)) == set(combinations(range(7), 2))
    assert pair_places(low, high).tolist() == pair_places(high, low).tolist() == list(range(21))


def test_there_are_as_many_sets_as_partitions():
    bell = [2, 5, 15, 52, 203, 877, 4140, 21147, 115975]
    assert [len(admissible_sets(means)) for means in range(2, 11)] == bell


@pytest.mark.parametrize("means", [2, 3, 4, 5])
def test_sets_are_the_transitive_ones(means):
    every = set(transitive_sets(means))
    assert as_sets(admissible_sets(means)) == every
    order = np.random.default_rng(means).permutation(means * (means - 1) // 2)
    for step, tied in product(range(order.size), (1, 2)):
        held, false = order[step : step + tied], order[:step]
        open_sets = {s for s in every if s & set(held) and not s & set(false)}
        assert as_sets(dynamic_sets(means, held, false, maximal=False)) == open_sets
        largest = {s for s in open_sets if not any(s < other for other in open_sets)}
        assert as_sets(dynamic_sets(means, held, false)) == largest
