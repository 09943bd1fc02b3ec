"""Adjusted p-values for discrete tests (Zhu 2017, chapters 1 and 2; Doehler et al. 2018).

Each method takes families in ascending order of p and gives the alpha at which each step passes.
"""

from collections.abc import Callable, Iterator

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray, at_most, harmonic
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Direction, Ranking
from pdmtp.procedures.discrete.kernels.null_sums import SortedFamilies, Term
from pdmtp.procedures.discrete.kernels.supports import (
    BLOCK,
    CONTINUOUS,
    Supports,
    blocks,
    count_at_most,
)

Adjustment = Callable[[SortedFamilies], FloatArray]

_MIN_WEIGHT = 1e-290  # of the largest; a smaller one is 0, as p / w would overflow


def adjust(
    method: Adjustment, direction: Direction, p: FloatArray, groups: Groups, supports: Supports
) -> FloatArray:
    """Adjust each group by `method`. No p-value is missing, and each is in its support."""
    # Rounding in a p-value must not cost a rejection.
    ranking = Ranking.of(np.minimum(p, supports.floor(p)), groups)
    codes = supports.codes[ranking.order]
    levels = np.empty(p.size)
    for places in _stacks(ranking, codes, supports):
        levels[places] = method(SortedFamilies(ranking.values[places], codes[places], supports))
    return ranking.adjusted(levels, direction)


def weighted_holm(
    p: FloatArray, weights: FloatArray, groups: Groups, supports: Supports
) -> FloatArray:
    """Step down in order of q = p / w, summing F_j(w_j q) over the remaining tests."""
    largest = groups.spread(groups.max(weights))
    rows = np.flatnonzero(weights > largest * _MIN_WEIGHT)
    own = np.minimum(p, supports.floor(p))[rows]
    weights = weights[rows] / largest[rows]
    ranking = Ranking.of(own / weights, groups.subset(rows))
    q, weights, codes = ranking.values, weights[ranking.order], supports.codes[rows][ranking.order]
    # The continuous tests add up in closed form, and would each be a kind of its own.
    discrete = np.where(codes == CONTINUOUS, 0.0, weights)
    levels = q * ranking.accumulate(np.add, weights - discrete, backwards=True)
    for places in _stacks(ranking, codes, supports):
        families = SortedFamilies(q[places], codes[places], supports, discrete[places])
        levels[places] += families.remaining()
    holms = q * ranking.accumulate(np.add, weights, backwards=True)
    p_adj = np.ones(p.size)
    p_adj[rows] = ranking.adjusted(np.clip(levels, own[ranking.order], holms), "down")
    return p_adj


def _stacks(ranking: Ranking, codes: IntArray, supports: Supports) -> Iterator[IntArray]:
    """The places of families of one size, a line for each, in blocks of bounded cost."""
    lengths = np.append(np.diff(supports.offsets), codes.size)[codes]
    for _, stack in ranking.groups.runs():
        pieces = np.minimum(lengths[stack], stack.shape[1]).sum(axis=1)
        yield from (stack[block] for block in blocks(pieces, 2 * BLOCK))


def tarone(families: SortedFamilies) -> FloatArray:
    """Zhu's Proposition 1.1: only the tests that can attain so small a p-value count."""
    return families.attaining() * families.p


def tarone_holm(families: SortedFamilies) -> FloatArray:
    """Zhu's Proposition 1.3. Every earlier test is among those that can attain the p-value."""
    return np.asarray((families.attaining() - (families.step - 1)) * families.p)


def bonferroni(families: SortedFamilies) -> FloatArray:
    """Zhu's equation 2.3.7. Tarone's bound can be the lower one through rounding alone."""
    return np.clip(families.total(), families.p, tarone(families))


def sidak(families: SortedFamilies) -> FloatArray:
    """One minus the product of 1 - F_j(p)."""
    return np.clip(-np.expm1(-families.total(_hazard)), families.p, tarone(families))


def holm_sidak(families: SortedFamilies) -> FloatArray:
    """The same over the remaining tests."""
    return np.clip(-np.expm1(-families.remaining(_hazard)), families.p, tarone_holm(families))


def _hazard(value: FloatArray, kind: IntArray) -> FloatArray:
    return -np.log1p(-np.minimum(value, 1 - 2.0**-53))


def holm(families: SortedFamilies) -> FloatArray:
    """Zhu's equation 2.4.2. Stepping up through the same levels is Procedure 2.4."""
    return np.clip(families.remaining(), families.p, tarone_holm(families))


def roth(families: SortedFamilies, alpha: float) -> FloatArray:
    """Zhu's Procedure 1.5, whose step j = 1, 2, ... compares a p-value with alpha / j.

    R_j is the tests that can attain alpha / j, and K the first j with at most j of them.
    Once either stage passes step j, every p-value of at most alpha / j is rejected.
    """
    p, j = families.p, families.step
    depth = _depth(families.smallest(), alpha, families.m)  # a test is in R_j for j <= depth
    beyond = np.pad(np.sort(depth, axis=1)[:, -2::-1], [(0, 0), (0, 1)])  # the (j + 1)-th deepest
    k = 1 + np.argmax(beyond < j, axis=1)[:, None]

    def descending(least_depth: IntArray | int) -> FloatArray:
        return np.sort(np.where(depth >= least_depth, p, 0.0), axis=1)[:, ::-1]

    outside = np.zeros((len(p), families.m + 1))  # the largest p-value of R_j - R_K
    np.maximum.at(outside, (np.arange(len(p))[:, None], depth), np.where(depth < k, p, 0.0))
    outside = np.maximum.accumulate(outside[:, :0:-1], axis=1)[:, ::-1]
    second = np.where(j <= k, np.maximum(descending(k), outside), np.inf)
    compared = np.minimum.accumulate(np.minimum(descending(1), second), axis=1)

    # A row is rejected through an earlier step that passes, or at the first that has reached it.
    earlier = families.m - count_at_most(compared[:, ::-1], p)
    passing = np.minimum.accumulate(j * compared, axis=1)
    passing = np.pad(passing, [(0, 0), (1, 0)], constant_values=np.inf)
    return np.asarray(np.minimum(np.take_along_axis(passing, earlier, axis=1), (earlier + 1) * p))


def yekutieli(families: SortedFamilies) -> FloatArray:
    """Doehler (2018): step k compares the sum of F_j(p) with alpha k / (1 + ... + 1 / m)."""
    return harmonic(np.array(families.m)) * bonferroni(families) / families.step


def bh_down(families: SortedFamilies, adaptive: bool) -> FloatArray:
    """HSD and AHSD: step k compares the sum of the odds of F_j(p) with alpha k."""
    add = families.largest if adaptive else families.total
    return add(_odds(families.m)) / families.step


def bh_up(families: SortedFamilies, alpha: float, adaptive: bool) -> FloatArray:
    """HSU and AHSU: step k compares the sum of F_j(p) / (1 - F_j(tau)) with alpha k.

    No p-value above tau is rejected, where tau is the last critical value.
    """
    scale = 1 / (1 - _at_last_critical_value(families, alpha))
    add = families.largest if adaptive else families.total
    own_step = add(lambda value, kind: value * scale[kind]) / families.step
    last_step = families.total(_odds(families.m)) / families.m
    return np.asarray(np.maximum(own_step, last_step))


def _at_last_critical_value(families: SortedFamilies, alpha: float) -> FloatArray:
    """F(tau) for each kind: tau is the largest p-value with mean odds of F_j(tau) <= alpha."""
    family, code, grid = families.kind_family, families.kind_code, families.supports.grid
    odds, allowed = _odds(families.m), alpha * families.m

    def total(cdf: FloatArray) -> FloatArray:
        return np.asarray(np.bincount(family, families.kind_size * odds(cdf, code)), np.float64)

    below = np.zeros(len(families.p), dtype=np.intp)  # the grid starts at 0 and ends at 1
    for bit in reversed(range(grid.size.bit_length())):
        trial = np.minimum(below + 2**bit, grid.size - 1)
        fits = at_most(total(families.supports.floor(grid[trial[family]], code)), allowed)
        below = np.where(fits, trial, below)

    # Continuous tests carry tau on from that point of the grid, at most to the next.
    continuous = code == CONTINUOUS
    cdf = np.where(continuous, 0.0, families.supports.floor(grid[below[family]], code))
    spare = np.maximum(allowed - total(cdf), 0.0)[family] / families.kind_size
    return np.where(continuous, np.minimum(spare / (1 + spare), grid[below[family] + 1]), cdf)


def _odds(m: int) -> Term:
    """F / (1 - F), held at 2 m: one such term already fails every step, at any alpha."""
    return lambda value, kind: value / np.maximum(1 - value, value / (2 * m))


def _depth(smallest: FloatArray, alpha: float, m: int) -> IntArray:
    """The largest j up to m for which `smallest` is at most alpha / j, or else 0."""
    depth = np.floor(alpha / np.maximum(smallest, alpha / (m + 1))).astype(np.intp)
    return np.minimum(depth + at_most((depth + 1) * smallest, alpha), m)
