"""Step rules that control the familywise error rate or the k-FWER."""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.beta import beta_quantile
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking, StepRule


def in_play(i: FloatArray, m: FloatArray, k: int = 1) -> FloatArray:
    """Count the hypotheses that step i guards: those not yet rejected, and k - 1 others."""
    return m + 1 - i if k == 1 else np.minimum(m, m + k - i)


def bonferroni(k: int = 1) -> StepRule:
    """Lehmann and Romano (2005), Theorem 2.1. A k above m acts as m."""
    return StepRule.scaling("single", lambda i, m: m / np.minimum(k, m))


def holm(k: int = 1) -> StepRule:
    """Lehmann and Romano (2005), Theorem 2.2; Holm (1979) for k = 1."""
    return StepRule.scaling("down", lambda i, m: in_play(i, m, k) / np.minimum(k, m))


def hochberg() -> StepRule:
    """Hochberg (1988): Holm's constants, going up."""
    return StepRule.scaling("up", in_play)


def sidak(k: int = 1) -> StepRule:
    """Guo and Romano (2007); Sidak (1967) for k = 1."""
    return StepRule(
        "single",
        lambda p, i, m: chance_of_at_least(k, m, p),
        lambda alpha, i, m: cut_for_at_least(k, m, alpha),
    )


def holm_sidak(k: int = 1) -> StepRule:
    """Guo and Romano (2007), the step-down form."""
    return StepRule(
        "down",
        lambda p, i, m: chance_of_at_least(k, in_play(i, m, k), p),
        lambda alpha, i, m: cut_for_at_least(k, in_play(i, m, k), alpha),
    )


def chance_of_at_least(k: int, n: FloatArray, p: FloatArray) -> FloatArray:
    """The probability that at least k of n independent uniforms are at most p."""
    if k == 1:
        with np.errstate(divide="ignore"):
            return -np.expm1(n * np.log1p(-p))
    from scipy.special import betainc

    needed = np.minimum(k, n)
    return np.asarray(betainc(needed, n - needed + 1, p))


def cut_for_at_least(k: int, n: FloatArray, alpha: FloatArray | float) -> FloatArray:
    """The p at which `chance_of_at_least` is alpha."""
    if k == 1:
        with np.errstate(divide="ignore"):
            return np.asarray(-np.expm1(np.log1p(-alpha) / n))
    needed = np.minimum(k, n)
    return beta_quantile(needed, n - needed + 1, alpha)


def weighted_holm(p: FloatArray, weights: FloatArray, groups: Groups) -> FloatArray:
    """Holm (1979), section 2: order by p / w, and share alpha among the weights that remain."""
    weights = normalised(weights, groups)
    ranking = Ranking.of(over_weights(p, weights), groups)
    remaining = ranking.accumulate(np.add, weights[ranking.order], backwards=True)
    levels = ranking.values * np.where(remaining > 0, remaining, 1.0)
    return ranking.adjusted(levels, "down")


def normalised(weights: FloatArray, groups: Groups) -> FloatArray:
    """Scale weights to a mean of 1 in each group. Weights that are all zero stay so."""
    largest = groups.max(weights)
    relative = weights / groups.spread(np.where(largest > 0, largest, 1.0))  # cannot overflow
    scale: FloatArray = groups.sizes / np.maximum(groups.sum(relative), 1.0)
    return np.asarray(relative * groups.spread(scale))


def over_weights(p: FloatArray, weights: FloatArray) -> FloatArray:
    """Divide p by its weight. A weight of zero gives infinity, even at p = 0."""
    with np.errstate(over="ignore"):
        return np.asarray(np.divide(p, weights, out=np.full(p.shape, np.inf), where=weights > 0))
