"""Measures of how much more often an event is reported with one drug than with all others."""

from __future__ import annotations

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray

Estimate = tuple[FloatArray, FloatArray, FloatArray]
"""A value with its lower and upper 95% limits."""

_TAIL = 0.025


def reporting_ratios(
    x1: FloatArray, n1: FloatArray, x2: FloatArray, n2: FloatArray
) -> tuple[Estimate, Estimate]:
    """The proportional reporting ratio and the reporting odds ratio, with Wald limits."""
    rest1, rest2 = n1 - x1, n2 - x2
    filled = np.min([x1, rest1, x2, rest2], axis=0) > 0

    def with_limits(ratio: FloatArray, variance: FloatArray) -> Estimate:
        factor = np.exp(-special.ndtri(_TAIL) * np.sqrt(np.where(filled, variance, np.nan)))
        return ratio, ratio / factor, ratio * factor

    with np.errstate(divide="ignore", invalid="ignore"):
        return (
            with_limits(x1 * n2 / (x2 * n1), rest1 / (x1 * n1) + rest2 / (x2 * n2)),
            with_limits(x1 * rest2 / (x2 * rest1), 1 / x1 + 1 / rest1 + 1 / x2 + 1 / rest2),
        )


def information_component(
    x1: FloatArray, n1: FloatArray, x2: FloatArray, n2: FloatArray
) -> Estimate:
    """The shrunken log2 of observed over expected, with its gamma limits (Noren et al. 2013)."""
    with np.errstate(invalid="ignore"):
        rate = n1 * (x1 + x2) / (n1 + n2) + 0.5
    counts, which = np.unique(x1, return_inverse=True)
    low, high = (special.gammaincinv(counts + 0.5, share)[which] for share in (_TAIL, 1 - _TAIL))
    return np.log2((x1 + 0.5) / rate), np.log2(low / rate), np.log2(high / rate)
