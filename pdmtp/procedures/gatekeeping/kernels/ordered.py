"""Fixed sequences, fallback, gatekeeping and subfamilies, for all groups at once."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.kernels.familywise import hochberg, holm, normalised
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.hommel import hommel
from pdmtp.kernels.stepwise import Ranking, stepwise
from pdmtp.procedures.gatekeeping.kernels.stages import Stages, pass_down

Component: TypeAlias = Literal["bonferroni", "holm", "hochberg", "hommel"]
FamilyComponent: TypeAlias = Literal["bonferroni", "holm", "hochberg", "hommel", "all", "fallback"]
Components: TypeAlias = str | NDArray[np.str_]
"""One component for all families, or an array with one for each."""
SubfamilyVariant: TypeAlias = Literal["improved", "2016"]

MAX_QUADRATIC_FAMILY = 10_000  # rows, for truncated Hommel and fallback; time grows with the square
_MAX_STAGED_FALLBACK = 100  # rows in a group


def fixed_sequence(p: FloatArray, groups: Groups) -> FloatArray:
    """Test each row at alpha, in row order, up to the first failure."""
    ranking = Ranking.in_row_order(groups)
    return ranking.adjusted(p[ranking.order], "down")


def fallback(p: FloatArray, weights: FloatArray, groups: Groups) -> FloatArray:
    """Wiens (2003): each row is a stage, and a rejected row hands on its whole level."""
    ranking = Ranking.in_row_order(groups)
    shares = normalised(weights, groups) / groups.spread(groups.sizes)
    p, shares = p[ranking.order], shares[ranking.order]
    if groups.sizes.max(initial=0) > _MAX_STAGED_FALLBACK:
        return ranking.unsort(_long_fallback(p, shares, ranking.ranks == 1))
    stages = Stages(Groups(np.arange(p.size), p.size), ranking.groups)
    return ranking.unsort(pass_down(p, stages, shares, np.ones(p.size)))


def _long_fallback(p: FloatArray, shares: FloatArray, starts_group: BoolArray) -> FloatArray:
    """Walk down the rows once, where `pass_down` would take time in the square of their number.

    The stack holds the shares that earlier rows free, each with the alpha from which it does so,
    the smallest on top. A row takes them until it has enough, and then frees them with its own.
    """
    p_adj = []
    stack: list[tuple[float, float]] = []
    rows = zip(map(float, p.data), map(float, shares.data), starts_group.data, strict=True)
    for value, share, starts in rows:
        if starts:
            stack.clear()
        alpha, held = 0.0, share
        while stack and value >= held * stack[-1][0]:
            alpha, freed = stack.pop()
            held += freed
        alpha = max(alpha, value / held) if value < min(held, 1.0) else 1.0
        stack.append((alpha, held))
        p_adj.append(alpha)
    return np.array(p_adj)


def serial(p: FloatArray, stages: Stages, component: Components) -> FloatArray:
    """Test a family at alpha once all rows of the families before it are rejected."""
    within = regular(p, stages.rows, component)
    cleared = stages.running(np.maximum, stages.rows.max(within))
    gates = np.where(stages.numbers == 1, 0.0, np.roll(cleared, 1))
    return np.asarray(np.maximum(within, stages.rows.spread(gates)))


def parallel(
    p: FloatArray,
    stages: Stages,
    component: Components,
    truncation: FloatArray,
    *,
    retest: bool = False,
) -> FloatArray:
    """Dmitrienko, Tamhane and Wiens (2008), with a truncation for each stage."""
    truncation = truncation * (component != "bonferroni")
    component = np.where(component == "bonferroni", "holm", component)
    within = truncated(p, stages.rows, component, truncation)
    weights = (stages.numbers == 1).astype(np.float64)
    passes, parts = 1 - truncation, None
    if (component == "fallback").any():
        frees = truncation * (component == "fallback")
        parts = passed_parts(Ranking.of(within, stages.rows), stages.rows, passes, frees)
    forward = pass_down(within, stages, weights, passes, parts=parts)
    if not retest:
        return forward
    # A family is retested at the level that reached it. The full alpha would be too much for any
    # but the first, since the families before it may still be using a part of that.
    untruncated = regular(p, stages.rows, component)
    again = pass_down(within, stages, weights, passes, untruncated, parts=parts)
    again = np.where(stages.rows.spread(stages.last), forward, np.minimum(again, forward))
    # Retesting waits for every later row. Those may be rejected in their own retest, which in turn
    # waits only for rows that are later still.
    cleared = stages.running(np.maximum, stages.rows.max(again), backwards=True)
    gates = np.where(stages.last, 1.0, np.roll(cleared, -1))
    return np.asarray(np.minimum(forward, np.maximum(again, stages.rows.spread(gates))))


def regular(p: FloatArray, families: Groups, component: Components) -> FloatArray:
    """Adjust each family by its component as it is."""
    return _by_component(_regular, p, families, component)


def truncated(
    p: FloatArray, families: Groups, component: Components, truncation: FloatArray
) -> FloatArray:
    """Adjust each family by a blend of Bonferroni (truncation 0) and its component (1)."""
    return _by_component(partial(_truncated, truncation=truncation), p, families, component)


def _by_component(
    adjust: Callable[[FloatArray, Groups, str], FloatArray],
    p: FloatArray,
    families: Groups,
    component: Components,
) -> FloatArray:
    if not np.ndim(component):
        return adjust(p, families, str(component))
    p_adj = np.empty(p.size)
    for name in np.unique(component):
        rows = families.spread(np.asarray(component == name))
        p_adj[rows] = adjust(p[rows], families.subset(rows), str(name))
    return p_adj


def _regular(p: FloatArray, families: Groups, component: str) -> FloatArray:
    if component == "hommel":
        return hommel(p, families)
    if component == "bonferroni":
        return np.minimum(p * families.spread(families.sizes), 1.0)
    if component == "all":
        return np.array(families.spread(families.max(p)))
    if component == "fallback":
        return _truncated_fallback(p, families, np.ones(families.count))
    return stepwise(p, families, holm() if component == "holm" else hochberg())


def _truncated(
    p: FloatArray, families: Groups, component: str, truncation: FloatArray
) -> FloatArray:
    if component == "fallback":
        return _truncated_fallback(p, families, truncation)
    p_adj = _regular(p, families, "bonferroni")
    whole = families.spread(truncation == 1)
    p_adj[whole] = _regular(p[whole], families.subset(whole), component)
    blended = families.spread((truncation > 0) & (truncation < 1))
    ranking = Ranking.of(p[blended], families.subset(blended))
    if component == "hommel":
        levels = np.empty(ranking.values.size)
        for ids, places in ranking.groups.runs():
            levels[places] = _truncated_hommel(ranking.values[places], truncation[ids, None])
    else:
        levels = truncated_steps(ranking, truncation)
    p_adj[blended] = ranking.adjusted(levels, "up" if component == "hochberg" else "down")
    return p_adj


def truncated_steps(ranking: Ranking, truncation: FloatArray) -> FloatArray:
    """The level at which each ranked p-value passes its step of truncated Holm or Hochberg."""
    n, g = ranking.groups.spread(ranking.groups.sizes), ranking.groups.spread(truncation)
    return np.asarray(ranking.values / (g / (n - ranking.ranks + 1) + (1 - g) / n))


def _truncated_fallback(p: FloatArray, families: Groups, truncation: FloatArray) -> FloatArray:
    """Test each row at 1 / n, plus g / n for each row of the rejected run just above it."""
    p_adj = np.empty(p.size)
    for ids, rows in families.stacks():
        n = rows.shape[1]
        run_from = np.zeros(rows.shape)  # the level that rejects all from this row to the present
        for i in range(n):
            shares = (1 + truncation[ids, None] * np.arange(i, -1, -1)) / n
            runs = run_from[:, : i + 1]
            p_adj[rows[:, i]] = np.maximum(p[rows[:, i, None]] / shares, runs).min(axis=1)
            np.maximum(runs, p_adj[rows[:, i, None]], out=runs)
    return np.minimum(p_adj, 1.0)


def passed_parts(
    ranking: Ranking,
    families: Groups,
    passes: FloatArray,
    frees: FloatArray,
) -> FloatArray:
    """The part of its level that a family hands on once each ranked row is rejected.

    It is the part `passes` of the equal share of each rejected row, and in a fallback family the
    part `frees` of that of each row below the last one left.
    """
    spread, rejected = ranking.groups.spread, ranking.ranks
    n = spread(families.sizes)
    in_row_order = Ranking.in_row_order(families)
    places = in_row_order.unsort(in_row_order.ranks.astype(np.float64))[ranking.order]
    last_left = np.roll(ranking.accumulate(np.maximum, places, backwards=True), -1)
    freed = spread(passes) * rejected + spread(frees) * (n - last_left)
    return np.where(rejected == n, 1.0, freed / n)


def _truncated_hommel(p: FloatArray, truncation: FloatArray) -> FloatArray:
    """Close the truncated Simes test on each line of sorted p-values.

    Of the sets of k that hold a row, the hardest to reject adds the largest other p-values.
    """
    n = p.shape[1]
    p_adj = np.zeros(p.shape)
    for k in range(1, n + 1):
        fractions = truncation * np.arange(1, k + 1) / k + (1 - truncation) / n
        of_largest = (p[:, n - k :] / fractions).min(axis=1, keepdims=True)
        np.maximum(p_adj, np.minimum(p / fractions[:, :1], of_largest), out=p_adj)
    return p_adj


def subfamilywise(p: FloatArray, stages: Stages, variant: SubfamilyVariant) -> FloatArray:
    """Test the smallest p-value of each stage, with what the stages before have left of alpha."""
    families = stages.rows
    smallest = families.min(p)
    candidates = np.flatnonzero(p == families.spread(smallest))
    best = candidates[families.subset(candidates).first_rows]
    charges = (families.sizes - spared(variant)) * smallest
    spent = np.where(stages.numbers == 1, 0.0, np.roll(stages.running(np.add, charges), 1))
    p_adj = np.ones(p.size)
    p_adj[best] = np.minimum(stages.running(np.maximum, spent + families.sizes * smallest), 1.0)
    return p_adj


def spared(variant: SubfamilyVariant) -> int:
    """How many of a subfamily's hypotheses are not charged for, after a rejection."""
    return 1 if variant == "improved" else 0
