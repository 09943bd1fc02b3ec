"""Stepping down through pairs of means, of which only some sets can all be equal.

Each step takes its rule's largest value over Shaffer's dynamic sets (Yang 2009, Remark 3.4). Pairs
that are not tested cannot be rejected, and so drop out of every set.
"""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.admissible import admissible_sets, dynamic_sets
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.familywise import chance_of_at_least
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking
from pdmtp.procedures.correlation.kernels.rules import MaxT, PairwiseHolm
from pdmtp.procedures.correlation.kernels.stepping import CorrelatedRule, Matrix


def step_down_in_pairs(
    rule: CorrelatedRule,
    p: FloatArray,
    groups: Groups,
    corr: float | Matrix,
    places: IntArray,
    pairs: IntArray,
    means: IntArray,
) -> FloatArray:
    """Adjust like `step_down`. `pairs` places each row among the pairs of its group's `means`."""
    ranking = Ranking.of(p, groups)
    levels = np.zeros(p.size)
    for ids, runs in ranking.groups.runs():
        for count in map(int, np.unique(means[ids])):
            alike = runs[means[ids] == count]
            for part in batches(len(alike), len(admissible_sets(count)), 2**21):
                rows = ranking.order[alike[part]]
                order = places[rows] if isinstance(corr, Matrix) else rows
                levels[alike[part]] = _walk(rule, p[rows], order, pairs[rows], count, corr)
    return ranking.adjusted(levels, "down")


def _walk(
    rule: CorrelatedRule,
    p: FloatArray,
    order: IntArray,
    pairs: IntArray,
    means: int,
    corr: float | Matrix,
) -> FloatArray:
    """Give the running maximum of the steps of families of one size, a line for each."""
    levels, reached = np.zeros_like(p), np.zeros(len(p))
    for step in range(p.shape[1]):
        going = np.flatnonzero((p[:, step] > (p[:, step - 1] if step else 0)) & (reached < 1))
        if going.size:
            tied = p[going] == p[going, step, None]
            owner, members = _sets(means, pairs[going], tied, step, isinstance(rule, MaxT))
            owner = going[owner]
            _raise_to_largest(reached, owner, rule, p[owner, step], order[owner], members, corr)
        levels[:, step] = reached
    return levels


def _sets(
    means: int, pairs: IntArray, tied: BoolArray, step: int, maximal: bool
) -> tuple[IntArray, BoolArray]:
    """List the families' dynamic sets: the family of each, and its members in step order."""
    bits = 1 << pairs
    patterns = (bits * tied).sum(axis=1) + 1j * bits[:, :step].sum(axis=1)
    _, first, which = np.unique(patterns, return_index=True, return_inverse=True)
    sharing = np.split(np.argsort(which, kind="stable"), np.cumsum(np.bincount(which))[:-1])
    owners, members = [], []
    for one, families in zip(first, sharing, strict=True):
        sets = dynamic_sets(means, pairs[one, tied[one]], pairs[one, :step], maximal=maximal)
        owners.append(np.tile(families, len(sets)))
        members.append(sets[:, pairs[families]].reshape(-1, pairs.shape[1]))
    return np.concatenate(owners), np.concatenate(members)


def _raise_to_largest(
    reached: FloatArray,
    owner: IntArray,
    rule: CorrelatedRule,
    p: FloatArray,
    order: IntArray,
    members: BoolArray,
    corr: float | Matrix,
) -> None:
    """Raise each family's level to the largest value of the sets that it is the `owner` of."""
    sizes = members.sum(axis=1)

    def values(rule: CorrelatedRule, sets: IntArray) -> FloatArray:
        if not isinstance(corr, Matrix):
            left = sizes[sets].astype(np.float64)
            return rule.common(p[sets], left, left, corr)
        found = p[sets]
        for size in np.unique(sizes[sets][sizes[sets] > 1]):
            alike = np.flatnonzero(sizes[sets] == size)
            for part in batches(alike.size, size**2, 2**22):
                chosen = sets[alike[part]]
                rows = order[chosen][members[chosen]].reshape(-1, size)
                found[alike[part]] = rule.general(p[chosen], rows, 0, corr)
        return found

    every = np.arange(p.size)
    if not isinstance(rule, MaxT):
        np.maximum.at(reached, owner, values(rule, every))
        return
    # The integrals are slow, and Hunter's and Sidak's bounds show that most cannot matter.
    hunter = values(PairwiseHolm(rule.law, "hunter"), every)
    bound = np.minimum(hunter, chance_of_at_least(1, sizes.astype(np.float64), p))
    largest = Groups(owner, reached.size).max(bound)[owner]
    for turn in (bound == largest, bound < largest):
        sets = np.flatnonzero(turn & (bound > reached[owner]))
        if sets.size:
            np.maximum.at(reached, owner[sets], np.minimum(values(rule, sets), bound[sets]))
