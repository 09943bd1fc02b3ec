"""Array types, and the one rule for comparing a value with a level."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

FloatArray: TypeAlias = NDArray[np.float64]
IntArray: TypeAlias = NDArray[np.int64]
BoolArray: TypeAlias = NDArray[np.bool_]

ROUNDING = 1e-12
"""Relative distance within which a value counts as equal to a level."""


def at_most(values: FloatArray | float, level: FloatArray | float) -> BoolArray:
    """Test ``values <= level``, forgiving rounding: 0.035 * 10 / 7 is at most 0.05."""
    return np.asarray(values <= level * (1 + ROUNDING))


def floor_of_product(fraction: float, counts: FloatArray | IntArray) -> FloatArray:
    """Round ``fraction * counts`` down, forgiving rounding: 0.29 of 100 is 29."""
    return np.asarray(np.floor(fraction * (1 + ROUNDING) * counts), dtype=np.float64)


def harmonic(counts: FloatArray | IntArray) -> FloatArray:
    """Sum 1 + 1/2 + ... + 1/n for each n."""
    from scipy.special import digamma

    return np.asarray(digamma(counts + 1.0) + np.euler_gamma)


def concatenated_ranges(starts: IntArray, sizes: IntArray) -> IntArray:
    """Join ``arange(start, start + size)`` for all pairs."""
    offsets = np.cumsum(sizes) - sizes
    return np.asarray(np.arange(sizes.sum()) + np.repeat(starts - offsets, sizes))
