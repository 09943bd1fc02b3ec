"""Simulating the trials that a graph will test."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from pdmtp.kernels.arrays import BoolArray, FloatArray, at_most
from pdmtp.kernels.batches import batches
from pdmtp.kernels.joint.normal_noise import with_matrix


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
    noise = with_matrix(corr)
    rejected = np.empty((draws, len(mean)), dtype=bool)
    for run in batches(draws, len(mean), cells=1 << 20):
        statistics = mean + noise.draw(rng, run.stop - run.start)
        rejected[run] = at_most(adjust(special.ndtr(-statistics)), alpha)
    return rejected


def mean_and_error(outcomes: NDArray[Any]) -> tuple[float, float]:
    """Return the mean over the draws, and its Monte Carlo standard error."""
    return float(outcomes.mean()), float(outcomes.std(ddof=1) / np.sqrt(len(outcomes)))
