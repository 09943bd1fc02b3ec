"""Bonferroni's and Holm's procedures with an estimate of the number of true nulls."""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.familywise import in_play
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking

# Yang's constant peaks while the binomial's variance is small, and tends to 1 after that.
_VARIANCE_PAST_PEAK = 25


def true_nulls(p: FloatArray, groups: Groups, lam: float, *, plus_one: bool = True) -> FloatArray:
    """Estimate each group's number of true nulls (Storey, Taylor and Siegmund 2004), uncapped."""
    return np.asarray((groups.tally(p > lam) + plus_one) / (1 - lam))


def adaptive_bonferroni(p: FloatArray, groups: Groups, k: int, lam: float) -> FloatArray:
    """Yang (2009), section 5.1, in a single step."""
    factors = true_nulls(p, groups, lam) / k
    return np.minimum(p * groups.spread(factors), 1.0)


def adaptive_holm(
    p: FloatArray, groups: Groups, k: int, lam: float, *, published: bool = False
) -> FloatArray:
    """Yang (2009), section 5.1, corrected unless `published`."""
    ranking = Ranking.of(p, groups)
    m = ranking.groups.spread(groups.sizes.astype(np.float64))
    guarded = in_play(ranking.ranks.astype(np.float64), m, 1 if published else k)
    factors = np.minimum(ranking.groups.spread(true_nulls(p, groups, lam)), guarded)
    if not published:
        needed = min(groups.sizes.max(initial=1), np.ceil(_VARIANCE_PAST_PEAK / (lam * (1 - lam))))
        corrections = np.maximum.accumulate(cost_of_capping(int(needed), lam))
        factors *= corrections.take(guarded.astype(np.int64) - 1, mode="clip")
    return ranking.adjusted(ranking.values * factors / k, "down")


def cost_of_capping(most: int, lam: float) -> FloatArray:
    """Give c_j = j E[1 / min((B + 1) / q, j)] for j = 1, ..., `most`.

    B is binomial(j - 1, q), and q = 1 - lam. Splitting the sum at t = floor(j q), with
    P(B = b) / (b + 1) = P(binomial(j, q) = b + 1) / (j q), leaves 1 + lam P(B = t) - lam^j.
    """
    from scipy.special import gammaln

    j = np.arange(1.0, most + 1)
    t = np.minimum(np.floor(j * (1 - lam)), j - 1)
    log_ways = gammaln(j) - gammaln(t + 1) - gammaln(j - t)
    return np.asarray(1 + np.exp(log_ways + t * np.log1p(-lam) + (j - t) * np.log(lam)) - lam**j)
