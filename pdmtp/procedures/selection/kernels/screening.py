"""Yu's (2018, chapter 4) procedures, which select or cut the rows by a second statistic."""

from __future__ import annotations

from typing import Literal, TypeAlias

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most, floor_of_product
from pdmtp.kernels.familywise import over_weights
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking
from pdmtp.procedures.gatekeeping.kernels.ordered import Component, parallel, regular
from pdmtp.procedures.gatekeeping.kernels.stages import Stages, pass_down
from pdmtp.procedures.selection.kernels.adaptive import true_nulls

SecondStage: TypeAlias = Literal[Component, "adaptive_bonferroni"]


def among_top(scores: FloatArray, groups: Groups, top: int | float) -> BoolArray:
    """Choose a count or a fraction of each group's largest scores, and all that tie with them."""
    if isinstance(top, int):
        return rows_above(scores, groups) < top
    return rows_above(scores, groups) < groups.spread(floor_of_product(top, groups.sizes))


def cut_into_blocks(scores: FloatArray, groups: Groups, count: int) -> Stages:
    """Cut each group, largest scores first, by equations 4.28 and 4.29.

    Tied rows all join the earliest of their blocks, and a block that is left empty is dropped.
    """
    block_sizes = groups.spread(np.maximum(groups.sizes // count, 1))
    return Stages.of(np.minimum(rows_above(scores, groups) // block_sizes, count - 1), groups)


def rows_above(scores: FloatArray, groups: Groups) -> IntArray:
    """Count, for each row, the rows of its group that have a larger score."""
    ranking = Ranking.of(-scores, groups)
    above = ranking.ranks - 1
    tied = ranking.values[1:] == ranking.values[:-1]
    if tied.any():
        above[1:][tied] = 0
        ranking.accumulate(np.maximum, above)
    return ranking.unsort(above)


def two_stage_bonferroni(
    p: FloatArray, groups: Groups, selected: BoolArray, lam: float | None, *, published: bool
) -> FloatArray:
    """Definition 2; without `lam`, plain Bonferroni on the selected rows."""
    chosen, kept = p[selected], groups.subset(selected)
    tests = kept.sizes if lam is None else true_nulls(chosen, kept, lam, plus_one=not published)
    p_adj = np.ones(p.size)
    p_adj[selected] = np.minimum(chosen * kept.spread(tests.astype(np.float64)), 1.0)
    return p_adj


def selective_gatekeeping(
    p: FloatArray, groups: Groups, selected: BoolArray, then: SecondStage, lam: float
) -> FloatArray:
    """Definition 3: Bonferroni on the selected rows, as a parallel gate for the others."""
    stages = _selected_first(selected, groups)
    first = stages.numbers == 1
    if then == "adaptive_bonferroni":
        tests = np.where(first, stages.rows.sizes, true_nulls(p, stages.rows, lam))
        within = np.minimum(p * stages.rows.spread(tests), 1.0)
        p_adj = pass_down(within, stages, first.astype(np.float64), np.ones(first.size))
    else:
        p_adj = parallel(p, stages, then, (~first).astype(np.float64))
    return _if_any_selected(p_adj, groups, selected)


def weighted_selective(
    p: FloatArray,
    groups: Groups,
    selection_p: FloatArray,
    level: float,
    lam: float,
    *,
    published: bool,
) -> tuple[FloatArray, BoolArray]:
    """Definition 4, with the cuts of Remark 11. Gives the selection too."""
    selected = selection_p < level
    stages = _selected_first(selected, groups)
    midpoints = np.where(stages.rows.tally(selected) > 0, level / 2, (1 + level) / 2)
    shares = _shares_of_alpha(selection_p, midpoints, stages)
    p_adj = _adaptive_in_blocks(p, stages.rows, shares, lam, plus_one=not published)
    return _if_any_selected(p_adj, groups, selected), selected


def _selected_first(selected: BoolArray, groups: Groups) -> Stages:
    return Stages.of((~selected).astype(np.int64), groups)


def _if_any_selected(p_adj: FloatArray, groups: Groups, selected: BoolArray) -> FloatArray:
    return np.where(groups.spread(groups.tally(selected) > 0), p_adj, 1.0)


def blockwise_bonferroni(p: FloatArray, blocks: Stages, lam: float) -> FloatArray:
    """Definition 5: the blocks have equal shares of alpha."""
    shares = 1 / blocks.groups.spread(blocks.groups.sizes)
    return _adaptive_in_blocks(p, blocks.rows, shares, lam)


def blockwise_gatekeeping(p: FloatArray, blocks: Stages) -> FloatArray:
    """Definition 6, with the weights of equation 4.34. A lone block has all of alpha."""
    only_inherits = blocks.last & (blocks.numbers > 1)
    weights = np.where(only_inherits, 0.0, 1 / blocks.running(np.add, blocks.rows.sizes))
    within = regular(p, blocks.rows, "bonferroni")
    return pass_down(within, blocks, _summing_to_one(weights, blocks), np.ones(weights.size))


def blockwise_weighted(
    p: FloatArray, blocks: Stages, selection_p: FloatArray, lam: float
) -> FloatArray:
    """Definition 7, with each block cut at the midpoint of its range of selection p-values."""
    midpoints = (blocks.rows.min(selection_p) + blocks.rows.max(selection_p)) / 2
    shares = _shares_of_alpha(selection_p, midpoints, blocks)
    return _adaptive_in_blocks(p, blocks.rows, shares, lam)


def _shares_of_alpha(selection_p: FloatArray, midpoints: FloatArray, blocks: Stages) -> FloatArray:
    """Share alpha in proportion to the estimated share of false nulls; equally if all are 0."""
    above = blocks.rows.tally(~at_most(selection_p, blocks.rows.spread(midpoints)))
    false_nulls = np.maximum(1 - 2 * above / blocks.rows.sizes, 0.0)
    some = blocks.groups.spread(blocks.groups.tally(false_nulls > 0) > 0)
    return _summing_to_one(np.where(some, false_nulls, 1.0), blocks)


def _summing_to_one(weights: FloatArray, blocks: Stages) -> FloatArray:
    return weights / blocks.groups.spread(blocks.groups.sum(weights))


def _adaptive_in_blocks(
    p: FloatArray, blocks: Groups, shares: FloatArray, lam: float, *, plus_one: bool = True
) -> FloatArray:
    """Run adaptive Bonferroni in each block, at its share of alpha."""
    scaled = p * blocks.spread(true_nulls(p, blocks, lam, plus_one=plus_one))
    return np.minimum(over_weights(scaled, blocks.spread(shares)), 1.0)
