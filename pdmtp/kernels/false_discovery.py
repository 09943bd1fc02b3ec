"""Step rules for false discoveries, and estimates of the share of true nulls."""

from __future__ import annotations

from functools import cache

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray, floor_of_product, harmonic
from pdmtp.kernels.familywise import chance_of_at_least, cut_for_at_least, in_play
from pdmtp.kernels.plans import StepPlan
from pdmtp.kernels.stepwise import StepRule

SMOOTHING_GRID = np.arange(1, 20) / 20
"""The values of lambda over which Storey and Tibshirani (2003) smooth."""


def bh(arbitrary: bool = False) -> StepRule:
    """Benjamini and Hochberg (1995); under `arbitrary` dependence, Benjamini-Yekutieli (2001)."""
    return StepRule.scaling("up", lambda i, m: (m * harmonic(m) if arbitrary else m) / i)


def benjamini_liu() -> StepRule:
    """Benjamini and Liu (1999)."""

    def level(p: FloatArray, i: FloatArray, m: FloatArray) -> FloatArray:
        left = in_play(i, m)
        return left / m * chance_of_at_least(1, left, p)

    def critical(alpha: float, i: FloatArray, m: FloatArray) -> FloatArray:
        left = in_play(i, m)
        return cut_for_at_least(1, left, np.minimum(alpha * m / left, 1.0))

    return StepRule("down", level, critical)


def fdp(gamma: float, arbitrary: bool = False) -> StepRule:
    """Lehmann and Romano (2005), section 3."""

    def factor(i: FloatArray, m: FloatArray) -> FloatArray:
        allowed = floor_of_product(gamma, i) + 1
        penalty = harmonic(floor_of_product(gamma, m) + 1) if arbitrary else 1.0
        return penalty * (m + allowed - i) / allowed

    return StepRule.scaling("down", factor)


def bky(alpha: float) -> StepPlan:
    """Benjamini, Krieger and Yekutieli (2006), Definition 6."""
    return StepPlan(
        bh(),
        first_stage=alpha / (1 + alpha),
        factor=lambda rejected, m: bky_factor(rejected[0], m, alpha),
    )


def bky_factor(first_stage: IntArray, m: IntArray, alpha: float) -> FloatArray:
    """What the second stage multiplies BH's values by, given the first stage's rejections.

    Where the first stage rejects all, one null is counted, which keeps the values graded.
    """
    return np.asarray((1 + alpha) * np.maximum(m - first_stage, 1) / np.maximum(m, 1))


def adaptive_bh(lam: float) -> StepPlan:
    """Storey, Taylor and Siegmund (2004). The factor is their share of true nulls, not capped."""
    return StepPlan(
        bh(),
        largest=lam,
        marks=lambda p: [p > lam],
        factor=lambda above, m: (above[0] + 1) / ((1 - lam) * np.maximum(m, 1)),
    )


def lambda_grid(lam: float | None) -> FloatArray:
    """The cuts at which `null_share` needs counts: `lam`, or the smoothing grid for None."""
    return SMOOTHING_GRID if lam is None else np.array([lam])


def null_share(at_least: IntArray, m: IntArray, lam: float | None) -> FloatArray:
    """Storey's estimate for each group, not capped; it may be zero or, smoothed, below.

    `at_least` counts the p-values at or above each cut of `lambda_grid`, a line for each cut.
    """
    shares = at_least / (np.maximum(m, 1) * (1 - lambda_grid(lam)[:, None]))
    return np.asarray(_smoother() @ shares if lam is None else shares[0])


@cache
def _smoother() -> FloatArray:
    """Weights for the last fitted value of a cubic smoothing spline with 3 degrees of freedom.

    On equally spaced knots the spline is (I + penalty K)^-1 y (Green and Silverman 1994, ch. 2).
    """
    from scipy.optimize import brentq

    size = SMOOTHING_GRID.size
    second_differences = np.diff(np.eye(size), 2, axis=0)
    overlap = (4 * np.eye(size - 2) + np.eye(size - 2, k=1) + np.eye(size - 2, k=-1)) / 6
    roughness = second_differences.T @ np.linalg.solve(overlap, second_differences)

    def hat(penalty: float) -> FloatArray:
        return np.asarray(np.linalg.inv(np.eye(size) + penalty * roughness), dtype=np.float64)

    return np.asarray(hat(brentq(lambda penalty: np.trace(hat(penalty)) - 3, 1.0, 1e6))[-1])
