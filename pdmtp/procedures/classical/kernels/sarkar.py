"""Sarkar's (2008) generalised Hochberg procedure for the k-FWER (Yang 2009, section 2.4.3)."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.stepwise import StepRule

_QUANTILES = np.arange(-38.6, 8.4, 0.04)  # those of all floats between 0 and 1
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_REACH = 10.0  # of the common factor, from the integrand's peak


def sarkar(k: int, rho: float = 0.0, sides: int = 1) -> StepRule:
    """Step up through C(m - max(i, k) + k, k) G(p), for normal statistics of one correlation.

    G(u) is the chance that k null p-values are all at most u. An m below k acts as k.
    """

    def log_ways(i: FloatArray, m: FloatArray) -> FloatArray:
        n = np.maximum(m, k) - np.maximum(i, k) + k
        ways = special.binom(n, k)  # more accurate than the beta function, until it overflows
        by_beta = -np.log1p(n) - special.betaln(n - k + 1, k + 1)
        return np.asarray(np.where(ways < np.inf, np.log(ways), by_beta))

    power = {0.0: k, 1.0: 1}.get(rho)  # G(u) is then a power of u

    def level(p: FloatArray, i: FloatArray, m: FloatArray) -> FloatArray:
        with np.errstate(divide="ignore"):
            log_p = np.log(p)
        if power:
            log_all = power * log_p
        else:
            quantile = np.clip(special.ndtri(p), _QUANTILES[0], _QUANTILES[-1])
            log_all = np.where((p > 0) & (p < 1), _log_all_below(k, rho, sides)(quantile), log_p)
        return np.asarray(np.exp(np.minimum(log_ways(i, m) + log_all, 1)))

    def critical(alpha: float, i: FloatArray, m: FloatArray) -> FloatArray:
        from scipy.optimize.elementwise import find_root

        wanted = np.log(alpha) - log_ways(i, m)
        if power:
            return np.asarray(np.exp(wanted / power))
        log_all = _log_all_below(k, rho, sides)
        ends = _QUANTILES[[0, -1]]
        wanted = np.clip(wanted, *log_all(ends))

        def excess(quantile: FloatArray, wanted: FloatArray) -> FloatArray:
            return log_all(quantile) - wanted

        found = find_root(excess, (ends[0], ends[1]), args=(wanted,))
        return np.asarray(special.ndtr(found.x))

    return StepRule("up", level, critical)


@lru_cache(maxsize=32)
def _log_all_below(k: int, rho: float, sides: int) -> Callable[[FloatArray], FloatArray]:
    """Give log G as a function of the normal quantile of u, interpolated in a fixed table.

    Given the common factor the statistics are independent. The integrand over that factor has one
    peak, and may have a steep side; the panels widen geometrically from both.
    """
    from scipy.interpolate import make_interp_spline

    loading, own = np.sqrt(rho), np.sqrt(1 - rho)
    bound = -special.ndtri_exp(special.log_ndtr(_QUANTILES) - np.log(sides))[:, None, None]

    def log_integrand(factor: FloatArray) -> FloatArray:
        one = special.log_ndtr((loading * factor - bound) / own)
        if sides == 2:
            one = np.logaddexp(one, special.log_ndtr((-loading * factor - bound) / own))
        return np.asarray(k * one - factor**2 / 2)

    low = np.zeros_like(bound)
    high = np.minimum(np.abs(bound) / loading, 50.0 * np.sqrt(k)) + 2 * _REACH * np.sqrt(k)
    for _ in range(50):
        left, right = low + 0.45 * (high - low), low + 0.55 * (high - low)
        rising = log_integrand(left) < log_integrand(right)
        low, high = np.where(rising, left, low), np.where(rising, high, right)

    narrowest = 1 / np.sqrt(1 + k * rho / (1 - rho))
    steps = np.geomspace(narrowest, _REACH, int(np.log(_REACH / narrowest) / np.log(1.6)) + 2)
    offsets = np.concatenate([-steps, [0.0], steps])[:, None]
    start = np.maximum(low - _REACH, 0) if sides == 2 else low - _REACH  # two-sided ones are even
    edges = np.concatenate([low + offsets, bound / loading + offsets], axis=1)
    edges = np.sort(np.clip(edges, start, low + _REACH), axis=1)
    half = np.diff(edges, axis=1) / 2
    peak = log_integrand(low)
    heights = np.exp(log_integrand(edges[:, :-1] + half * (1 + _NODES)) - peak)
    area = sides * (heights * half * _WEIGHTS).sum(axis=(1, 2)) / np.sqrt(2 * np.pi)
    spline = make_interp_spline(_QUANTILES, peak.ravel() + np.log(area), k=5)
    return lambda quantile: np.asarray(np.minimum(spline(quantile), 0))
