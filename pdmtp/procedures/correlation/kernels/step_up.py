"""Dunnett and Tamhane's (1992) step-up test, and the step-up-down test of order r.

a_j is the critical value of the j-th largest p-value. Up to r it is max-T's for j rows. Beyond,
it gives j null p-values the chance 1 - alpha that the i-th largest exceeds a_max(i, r) for every i
(Tamhane, Liu and Dunnett 1998; Yang 2009, equation 2.6). Each a_j rests on all earlier ones at the
same alpha, so they are tabulated over alpha, and a p-value's level is read off by interpolation.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from math import factorial

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.familywise import chance_of_at_least
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.multinormal import any_of_equal_exceeds
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.kernels.joint.one_factor import scale_rule
from pdmtp.kernels.stepwise import Ranking

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_REACH = 7.5  # standard deviations
_TOP = 4.4  # the normal quantile of the largest alpha in the table; levels above it count as 1
_SPACING = 0.08  # of the table, in the inverse hyperbolic sine of a third of that quantile
_NEGLIGIBLE = 1e-100
_ALIKE = 1 - 1e-12  # statistics this closely correlated are one


def step_up_down(p: FloatArray, groups: Groups, order: int, rho: float, law: NullLaw) -> FloatArray:
    """Give the smallest alpha that rejects each row. Order 1 steps up."""
    ranking = Ranking.of(p, groups)
    m = ranking.groups.spread(groups.sizes)
    left, start = m + 1 - ranking.ranks, np.minimum(order, m)
    levels, joint = ranking.values.copy(), left <= order
    levels[joint] = any_of_equal_exceeds(levels[joint], left[joint].astype(np.float64), rho, law)
    most = int(groups.sizes.max(initial=0))
    if most > order and rho < _ALIKE:
        quantiles, log_shares = _table(most, order, rho, law)
        for j in range(order + 1, most + 1):
            levels[left == j] = _level(levels[left == j], quantiles, log_shares[:, j - 1])
    carried = ranking.accumulate(np.minimum, np.where(left >= start, levels, 1.0), backwards=True)
    blocked = ranking.accumulate(np.maximum, np.where(left <= start, levels, 0.0))
    return ranking.unsort(np.where(left >= start, carried, blocked))


def step_up_constants(m: int, alpha: float, order: int, rho: float, law: NullLaw) -> FloatArray:
    """Give a_j for j = m down to order + 1."""
    if rho >= _ALIKE:
        return np.full(m - order, alpha)
    held = max(alpha, law.smallest_p**0.9)  # the ratios to alpha have all but settled by then
    return np.asarray(
        alpha * np.exp(_log_shares(np.array([held]), m, order, rho, law)[0, order:][::-1])
    )


def _level(p: FloatArray, quantiles: FloatArray, log_shares: FloatArray) -> FloatArray:
    """Solve a_j(alpha) = p for alpha, given log(a_j / alpha) at these quantiles of alpha."""
    from scipy.interpolate import make_interp_spline
    from scipy.optimize.elementwise import find_root

    log_share = make_interp_spline(quantiles, log_shares, k=7)

    def excess(quantile: FloatArray, log_p: FloatArray) -> FloatArray:
        return np.asarray(special.log_ndtr(quantile) + log_share(quantile) - log_p)

    log_constants = special.log_ndtr(quantiles) + log_shares
    with np.errstate(divide="ignore"):
        log_p = np.log(p)
    level = np.where(log_p <= log_constants[0], p * np.exp(-log_shares[0]), 1.0)
    inside = (log_p > log_constants[0]) & (log_p < log_constants.max())
    if inside.any():
        above = np.searchsorted(np.maximum.accumulate(log_constants), log_p[inside])
        found = find_root(
            excess,
            (quantiles[above - 1], quantiles[above]),
            args=(log_p[inside],),
            tolerances={"xatol": 1e-13, "fatol": 1e-13},
        )
        level[inside] = special.ndtr(found.x)
    return level


@lru_cache(maxsize=16)
def _table(m: int, order: int, rho: float, law: NullLaw) -> tuple[FloatArray, FloatArray]:
    """Give normal quantiles of alpha, closer where it is large, and `_log_shares` there."""
    ends = np.arcsinh(np.array([special.ndtri(law.smallest_p**0.9), _TOP]) / 3)
    quantiles = 3 * np.sinh(np.linspace(ends[0], ends[1], int(np.ptp(ends) / _SPACING) + 2))
    alphas = special.ndtr(quantiles)
    parts = [_log_shares(alphas[part], m, order, rho, law) for part in batches(alphas.size, 1, 8)]
    return quantiles, np.concatenate(parts)


def _log_shares(alphas: FloatArray, m: int, order: int, rho: float, law: NullLaw) -> FloatArray:
    """Give log(a_j / alpha) for j = 1, ..., m, in a line for each alpha; a_order up to `order`.

    Given the common factor and the scale, the p-values are independent, with the chance F_i of
    passing a_i. If A_i is the chance that no step of i passes, that of some step of n is the sum
    over i < n of C(n, i) A_i F_(i+1)^(n-i), and only its last term holds a_n. One minus that sum
    would lose every digit of a small A_n, so A_n comes from `_widen`.
    """
    weights, passes = _conditional_law(alphas, m, rho, law)
    log_shares, ones = np.zeros((alphas.size, m)), np.ones(alphas.size)
    if order > 1:
        log_shares += _solve(passes, order, weights, ones, 0 * ones, np.log(order) + 1)[:, None]
    chances, terms, above = np.zeros((3, m + 1, *weights.shape))
    chances[0] = above[0] = 1
    for n in range(1, m + 1):
        earlier = terms[1:n]
        earlier *= chances[1:n]
        earlier *= (n / (n - np.arange(n - 1)))[:, None, None]
        last = factorial(n) * 1.0 * above[n - 1]  # n A_(n-1)
        if n > order:
            # That the a_j fall is not proved in general. One that would rise stays at the one
            # before, which errs on the safe side.
            unspent = 1 - (weights * earlier.sum(axis=0)).sum(axis=1)
            log_shares[:, n - 1] = _solve(passes, 1, weights * last, unspent, log_shares[:, n - 2])
        chances[n] = passes(log_shares[:, n - 1], np.arange(alphas.size))
        terms[n] = last * chances[n]
        _widen(above[n - 1 :].reshape(m + 2 - n, -1), (chances[n - 1] - chances[n]).ravel())
    return log_shares


def _widen(above: FloatArray, gap: FloatArray) -> None:
    """Move on to the next critical value, which a further share `gap` of p-values exceeds.

    At step n, line l of `above` is the chance, over l!, that l p-values all exceed a_n and that
    no step so far passes. It is given from line n - 1 on, and all the terms are positive.
    """
    for part in batches(gap.size, len(above), 2**15):
        before, power = above[:, part].copy(), np.ones(1)
        after = before.copy()
        for added in range(1, len(above)):
            power = power * gap[part] / added
            power[power < _NEGLIGIBLE] = 0
            if not power.any():
                break
            after[added:] += before[:-added] * power
        above[:, part] = after


def _solve(
    passes: Callable[[FloatArray, IntArray], FloatArray],
    count: int,
    weights: FloatArray,
    wanted: FloatArray,
    high: FloatArray,
    depth: float = 5.0,
) -> FloatArray:
    """Find the log share at which the chance that any of `count` passes integrates to `wanted`.

    It is sought up to `depth` below `high`; a solution outside gives the nearer end.
    """
    from scipy.optimize.elementwise import find_root

    def excess(log_share: FloatArray, lines: IntArray) -> FloatArray:
        chance = passes(log_share, lines)
        if count > 1:
            chance = chance_of_at_least(1, np.array(float(count)), chance)
        integral = np.maximum((weights[lines] * chance).sum(axis=1), _NEGLIGIBLE)
        return np.asarray(np.log(integral / np.maximum(wanted[lines], _NEGLIGIBLE)))

    low, lines = high - depth, np.arange(high.size)
    found = find_root(
        excess, (low, high), args=(lines,), tolerances={"xatol": 1e-12, "fatol": 1e-12}
    )
    return np.where(found.success, found.x, np.where(found.f_bracket[1] < 0, high, low))


def _conditional_law(
    alphas: FloatArray, m: int, rho: float, law: NullLaw
) -> tuple[FloatArray, Callable[[FloatArray, IntArray], FloatArray]]:
    """Lay nodes over the factors and scales at which a p-value may pass each alpha.

    Gives their weights, over alpha, and ``passes(log_share, lines)``: the chance at each node of
    those lines that a p-value is at most this share of their alpha.
    """
    loading, own = np.sqrt(rho), np.sqrt(1 - rho)
    lowest = law.bound(alphas)[:, None]
    if law.dof is None:
        scales, weights = np.ones_like(lowest), np.ones_like(lowest)
    else:
        scales, weights = scale_rule(lowest, law.dof, float(np.log(m)))
    factor = np.zeros((*scales.shape, 1))
    weights = weights[:, :, None]
    if rho > 0:
        bounds = np.minimum(scales * lowest, 40)[:, :, None]
        far = np.sqrt(np.maximum(bounds, 0) ** 2 + _REACH**2)
        start = np.maximum(loading * bounds - _REACH * own, -_REACH if law.sides == 1 else 0)
        stop = np.minimum(loading * far + _REACH * own, far)
        knee = np.clip((bounds + 1.5 * _REACH * own) / loading, start, stop)  # all pass beyond it
        edges = np.concatenate(
            [np.linspace(start, knee, 10, endpoint=False), np.linspace(knee, stop, 4)]
        )
        edges = np.moveaxis(edges, 0, 2)
        half = np.diff(edges, axis=2) / 2
        factor = (edges[:, :, :-1] + half * (1 + _NODES)).reshape(*scales.shape, -1)
        weights = weights * (half * _WEIGHTS).reshape(factor.shape) * np.exp(-(factor**2) / 2)
    centre = (loading / own * factor).reshape(alphas.size, -1)
    slope = np.broadcast_to(scales[:, :, None] / own, factor.shape).reshape(centre.shape)

    def passes(log_share: FloatArray, lines: IntArray) -> FloatArray:
        bound = slope[lines] * law.bound(alphas[lines] * np.exp(log_share))[:, None]
        chance = special.ndtr(centre[lines] - bound)
        if law.sides == 2:
            chance = np.minimum(chance + special.ndtr(-centre[lines] - bound), 1)
        return np.asarray(chance)

    weights = weights.reshape(centre.shape)
    single = weights * passes(np.zeros(alphas.size), np.arange(alphas.size))
    return weights / single.sum(axis=1, keepdims=True), passes
