"""Hypotheses in families (Zhu 2017, chapter 3).

A two-stage procedure has three steps: `combine` within families, select among them, and test
within the selected ones. Only the second looks across families, and it needs one number from each.
`families` groups the rows, and none of them is empty; `groups` are the tables that `by=` makes.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most
from pdmtp.kernels.false_discovery import bh
from pdmtp.kernels.familywise import bonferroni, sidak
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import stepwise
from pdmtp.procedures.discrete.kernels.supports import CONTINUOUS, TOLERANCE, Supports

Combination: TypeAlias = Literal["simes", "minp", "fisher", "stouffer"]
CutRule: TypeAlias = Literal["sidak", "bonferroni"]

_ABOVE_ZERO, _BELOW_ONE = np.nextafter(0.0, 1.0), np.nextafter(1.0, 0.0)


def combine(p: FloatArray, families: Groups, how: Combination) -> FloatArray:
    """Each family's p-value. That of "minp", n times the smallest, is not capped at 1."""
    n = families.sizes
    if how == "minp":
        return n * families.min(p)
    if how == "simes":
        return families.min(stepwise(p, families, bh()))
    if how == "fisher":
        return np.asarray(special.gammaincc(n, families.sum(_minus_log(p))))
    return np.asarray(special.ndtr(-families.sum(_normal_score(p)) / np.sqrt(n)))


def combine_discrete(p: FloatArray, families: Groups, supports: Supports) -> FloatArray:
    """The sum of each family's null chances of a p-value as small as its smallest, capped at 1."""
    smallest = families.min(np.minimum(p, supports.floor(p)))
    return np.clip(families.sum(supports.floor(families.spread(smallest))), smallest, 1.0)


def selection_cut(rule: CutRule, k: int, m: IntArray, level: float) -> FloatArray:
    """The cut on the p-values of m >= k families that holds the k-FWER (Procedure 3.1)."""
    counts, places = np.unique(np.maximum(m, 1).astype(np.float64), return_inverse=True)
    step = sidak(k) if rule == "sidak" else bonferroni(k)
    return step.critical(level, np.ones(1), counts)[places]


def threshold_cut(threshold: float, n: IntArray, how: Combination) -> FloatArray:
    """The cut on the p-values of families of n rows that a fixed threshold amounts to."""
    return np.asarray(threshold * n if how == "minp" else np.full(n.size, threshold))


def select_by_bh(family_p: FloatArray, groups: Groups, level: float) -> BoolArray:
    """Select families by Benjamini and Hochberg's procedure. `groups` groups the families."""
    return at_most(stepwise(family_p, groups, bh()), level)


def bh_cut(family_p: FloatArray, groups: Groups, level: float) -> FloatArray:
    """For each family, the cut |S| level / m at which `select_by_bh` comes to rest.

    Given the other families, a selected one would be selected, with the same |S|, at just the
    values up to this cut. So it may be treated as fixed, if the families are independent.
    """
    selected = groups.tally(select_by_bh(family_p, groups, level))
    return groups.spread(level * selected / np.maximum(groups.sizes, 1))


def selection_penalty(selected: BoolArray, groups: Groups) -> FloatArray:
    """For each family, Benjamini and Bogomolov's m / |S|. `groups` groups the families."""
    return groups.spread(groups.sizes / np.maximum(groups.tally(selected), 1))


def conditional_p(
    p: FloatArray,
    families: Groups,
    selected: BoolArray,
    how: Combination,
    cut: FloatArray,
    supports: Supports | None = None,
) -> FloatArray:
    """Each row's p-value given the family's other rows and its selection; NaN if not selected.

    Given those, p is known to lie below a bound, and is divided by the chance of that under its
    null: the bound itself if p is uniform, else the largest attainable value not above it.
    """
    rows = np.flatnonzero(families.spread(selected))
    chosen = p[rows]
    inner = Groups((np.cumsum(selected) - 1)[families.codes[rows]], int(selected.sum()))
    chance = _BOUNDS[how](chosen, inner, cut[selected])
    if supports is not None:
        supports = supports.take(rows)
        # Rounding is forgiven in a support, but must not admit p = 1 where the bound rules it out.
        ruled_out = (chance < _BELOW_ONE) & (supports.codes != CONTINUOUS)
        chance = supports.floor(np.where(ruled_out, np.minimum(chance, 1 - 2 * TOLERANCE), chance))
    p_cond = np.full(p.size, np.nan)
    p_cond[rows] = chosen / np.maximum(np.maximum(chance, chosen), _ABOVE_ZERO)
    return p_cond


def bh_within(
    p: FloatArray, families: Groups, selected: BoolArray, penalty: FloatArray | None = None
) -> FloatArray:
    """Adjust by BH within each selected family, times its `penalty`. Other rows get 1."""
    rows = np.flatnonzero(families.spread(selected))
    inner = families.subset(rows)
    p_adj = np.ones(p.size)
    adjusted = stepwise(p[rows], inner, bh())
    p_adj[rows] = adjusted if penalty is None else np.minimum(adjusted * inner.spread(penalty), 1.0)
    return p_adj


def group_bh(
    p: FloatArray, families: Groups, groups: Groups, alpha: float
) -> tuple[BoolArray, FloatArray]:
    """Procedure 3.5, uncapped. Gives the families that have weight, and the adjusted p-values."""
    first_stage = (1 + alpha) * stepwise(p, families, bh())
    found = families.tally(at_most(first_stage, alpha))
    selected = found > 0
    rows = np.flatnonzero(families.spread(selected))
    odds = (families.sizes - found) / np.maximum(found, 1)
    all_found = groups.parents(families).sum(found.astype(np.float64))
    # BH over N rows at a N / R has the critical values a i / R: those of R tests at level a.
    weighted = (1 + alpha) * p[rows] * families.spread(odds)[rows]
    p_adj = np.ones(p.size)
    p_adj[rows] = stepwise(weighted, groups.subset(rows), bh(), all_found.astype(np.int64))
    # A family that the first stage rejects whole has infinite weight: that stage alone decides.
    return selected, np.where(families.spread(found == families.sizes), first_stage, p_adj)


def p_filter(
    p: FloatArray, families: Groups, groups: Groups, alpha: float, alpha_select: float
) -> tuple[BoolArray, FloatArray]:
    """Barber and Ramdas (2017) for rows and families. Gives the selection and adjusted p-values.

    Each layer in turn runs BH on what the other has left, counting the rest as failures. Neither
    ever drops a row of the largest feasible solution, so they come to rest there.
    """
    simes, parents = combine(p, families, "simes"), groups.parents(families)
    rows = np.arange(p.size)
    while True:
        before = rows.size
        rows = rows[at_most(stepwise(p[rows], groups.subset(rows), bh(), groups.sizes), alpha)]
        selected = families.subset(rows).sizes > 0
        family_adj = stepwise(simes[selected], parents.subset(selected), bh(), parents.sizes)
        selected[selected.copy()] = at_most(family_adj, alpha_select)
        rows = rows[selected[families.codes[rows]]]
        if rows.size == before:
            break
    rows = np.flatnonzero(families.spread(selected))
    p_adj = np.ones(p.size)
    p_adj[rows] = stepwise(p[rows], groups.subset(rows), bh(), groups.sizes)
    return selected, p_adj


def _minus_log(p: FloatArray) -> FloatArray:
    with np.errstate(divide="ignore"):
        return -np.log(p)


def _normal_score(p: FloatArray) -> FloatArray:
    return np.asarray(-special.ndtri(np.clip(p, _ABOVE_ZERO, _BELOW_ONE)))


# Section 3.2.4's inflation factors: how large each p-value of a selected family could have been.


def _minp_bound(p: FloatArray, families: Groups, cut: FloatArray) -> FloatArray:
    row_cut = families.spread(cut / families.sizes)
    small = at_most(p, row_cut)
    return np.where(families.spread(families.tally(small)) > small, 1.0, row_cut)


def _fisher_bound(p: FloatArray, families: Groups, cut: FloatArray) -> FloatArray:
    surplus = families.sum(_minus_log(p)) - special.gammainccinv(families.sizes, cut)
    least = families.spread(np.exp(-surplus))  # the product of the p-values over its cut
    bounded = (p > 0) & ~at_most(least, p)
    return np.asarray(np.divide(p, least, out=np.ones(p.size), where=bounded))


def _stouffer_bound(p: FloatArray, families: Groups, cut: FloatArray) -> FloatArray:
    scores = _normal_score(p)
    surplus = families.sum(scores) + np.sqrt(families.sizes) * special.ndtri(cut)
    return np.asarray(special.ndtr(families.spread(surplus) - scores))


_BOUNDS = {"minp": _minp_bound, "fisher": _fisher_bound, "stouffer": _stouffer_bound}
