"""Simulating the trials that a graph will test."""

from collections.abc import Callable

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import BoolArray, FloatArray, at_most
from pdmtp.kernels.batches import batches


def simulate_rejections(
    adjust: Callable[[FloatArray], FloatArray],
    marginal_power: FloatArray,
    corr: FloatArray,
    alpha: float,
    draws: int,
    rng: np.random.Generator,
) -> BoolArray:
    """Return the rejections in `draws` trials with one-sided normal statistics.

    Each statistic's mean gives it its marginal power when it is tested alone at `alpha`.
    """
    mean = special.ndtri(marginal_power) - special.ndtri(alpha)
    # The symmetric root exists for a singular matrix too, and is the same on every platform.
    values, vectors = np.linalg.eigh(corr)
    root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
    rejected = np.empty((draws, len(mean)), dtype=bool)
    for run in batches(draws, len(mean), cells=1 << 20):
        statistics = mean + rng.standard_normal(rejected[run].shape) @ root
        rejected[run] = at_most(adjust(special.ndtr(-statistics)), alpha)
    return rejected


def mean_and_error(outcomes: FloatArray | BoolArray) -> tuple[float, float]:
    """Return the mean over the draws, and its Monte Carlo standard error."""
    return float(outcomes.mean()), float(outcomes.std(ddof=1) / np.sqrt(len(outcomes)))
