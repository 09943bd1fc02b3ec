"""Weights for the bins of a covariate, from counts of p-values. They bear on power alone.

The counts have the shape (problems, bins, 3). Their cells are the p-values at or below `tau`,
those up to `upper_cut(tau)`, and those above. Each problem is solved by itself.

The counts are smoothed across the bins, as little as cross-validation asks for. The p-values of
a bin are then taken to have the distribution function t + e (t / tau)^a below tau, where e is the
bin's excess of small p-values and the shape a is common to all bins. The thresholds that find the
most for a given sum are in proportion to e^(1 / (1 - a)).
"""

from __future__ import annotations

from functools import cache

import numpy as np

from pdmtp.kernels.arrays import FloatArray

_PRIOR_ROWS = 10  # each bin is shrunk towards this many uniform p-values
_SLACK = 2.0  # log likelihood that a flatter smoother may lose and still be chosen
_SHAPES = np.linspace(0.6, 0.1, 51)  # from weak effects to strong ones
_LEAST_NULL_SHARE = 0.6
_LABEL_POOLING = np.array([1, 0.3, 0.1, 0.03, 0.01, 0.003, 0])  # the flattest first
_FALSE_PER_TRUE = 0.2  # the generous ratio of discoveries at which thresholds are held to tau


def upper_cut(tau: float) -> float:
    """The p-value above which false nulls are taken to be rare."""
    return (1 + tau) / 2


def raw_weights(counts: FloatArray, tau: float, *, ordered: bool, capped: bool) -> FloatArray:
    """Give each bin a positive weight, of any scale.

    Neighbouring bins are alike if they are `ordered`. `capped` says that no p-value above `tau`
    can be rejected, so that a threshold above it would be wasted.
    """
    rows, high = counts.sum(axis=-1), upper_cut(tau)
    shares, support = _smoothed(counts, np.array([tau, high - tau, 1 - high]), ordered)
    excess = shares[..., 0] - tau
    shape = _shape(rows, excess, 1 - high - shares[..., 2], tau)
    # A smooth positive part, which leaves a bin about half a standard error where it has none.
    excess = (excess + np.sqrt(excess**2 + tau / support)) / 2
    null_share = np.clip(shares[..., 2] / (1 - high), _LEAST_NULL_SHARE, 1)
    weights = (excess / null_share) ** (1 / (1 - shape))
    weights /= weights.max(axis=-1, keepdims=True)
    if capped:
        # With thresholds of tau s w, false discoveries grow as s, and true ones as s^a.
        false = tau * (rows * weights).sum(axis=-1, keepdims=True)
        true = (rows * excess * weights**shape).sum(axis=-1, keepdims=True)
        ratio = np.divide(false, true, out=np.ones_like(true), where=true > 0)
        weights = np.minimum(weights, (ratio / _FALSE_PER_TRUE) ** (1 / (1 - shape)))
    return np.asarray(np.maximum(weights, np.finfo(np.float32).tiny))


def _smoothed(counts: FloatArray, null: FloatArray, ordered: bool) -> tuple[FloatArray, FloatArray]:
    """Each bin's shares of the cells, and the effective number of rows that they rest on."""
    rows = counts.sum(axis=-1, keepdims=True)
    sums = _pooled(counts, ordered) + _PRIOR_ROWS * null
    totals = sums.sum(axis=-1, keepdims=True)
    left_out = np.maximum(sums - 1, np.finfo(np.float64).tiny) / (totals - 1)
    scores = np.einsum("pbc,kpbc->kp", counts, np.log(left_out))
    chosen = (scores >= scores.max(axis=0) - _SLACK).argmax(axis=0), np.arange(len(counts))
    support = totals[chosen] ** 2 / (_pooled(rows, ordered, 2)[chosen] + _PRIOR_ROWS)
    return sums[chosen] / totals[chosen], support[..., 0]


def _pooled(counts: FloatArray, ordered: bool, power: int = 1) -> FloatArray:
    """Add to each bin some of the others' counts, by each smoother along a new first axis."""
    if ordered:
        return np.asarray(_bells(counts.shape[1], power)[:, None] @ counts)
    others = counts.sum(axis=1, keepdims=True) - counts
    return np.asarray(counts + _LABEL_POOLING[:, None, None, None] ** power * others)


@cache
def _bells(bins: int, power: int) -> FloatArray:
    """A flat kernel, then Gaussian ones whose widths halve from a third of the bins down to one."""
    widths = np.append(np.inf, 2.0 ** np.arange((bins // 3).bit_length())[::-1])
    distances = np.subtract.outer(np.arange(bins), np.arange(bins)) / widths[:, None, None]
    return np.asarray(np.exp(-power * np.minimum(distances**2, 200) / 2))  # no slow subnormals


def _shape(rows: FloatArray, low: FloatArray, high: FloatArray, tau: float) -> FloatArray:
    """The a of a beta-uniform mixture that has these excesses below tau and below the upper cut."""
    signal = rows * np.maximum(low, 0)
    below, up_to = (signal * low).sum(axis=-1), (signal * high).sum(axis=-1)
    ratios = (tau**_SHAPES - tau) / (upper_cut(tau) ** _SHAPES - upper_cut(tau))
    observed = np.divide(below, up_to, out=np.full_like(below, np.inf), where=up_to > 0)
    return np.asarray(np.interp(observed, ratios, _SHAPES))[:, None]
