"""Checking the parameters of a scenario."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.joint import normal_noise
from pdmtp.table import arguments as check
from pdmtp.table.correlation import (
    Corr,
    check_common_correlation,
    common_correlation,
    correlation_block,
    correlation_matrix,
)


class Dependence(NamedTuple):
    """How to draw the statistics, and their `corr`, which is built only if a method needs it."""

    noise: normal_noise.Noise
    corr: Callable[[], Corr]


def read_values(
    name: str, given: ArrayLike, low: float = -np.inf, high: float = np.inf, whole: bool = False
) -> FloatArray:
    """One finite number or a flat list of them, within bounds."""
    try:
        values = np.array(given, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.ndim != 1 or not values.size:
        raise InputError(f"{name}= must be a flat list of numbers, one for each hypothesis.")
    valid = np.isfinite(values) & (values >= low) & (values <= high)
    if whole:
        valid &= values == np.floor(values)
    if not valid.all():
        upper = f" and at most {high:g}" if high < np.inf else ""
        bounds = f" of at least {low:g}{upper}" if low > -np.inf else ""
        raise InputError(
            f"{name}= must hold {'whole' if whole else 'finite'} numbers{bounds}, "
            f"not {values[~valid][0]:g}."
        )
    return values


def of_one_length(**named: FloatArray) -> list[FloatArray]:
    """Repeat single values to the length that the others share."""
    if len({values.size for values in named.values()} - {1}) > 1:
        lengths = ", ".join(f"{name}= has {values.size:,}" for name, values in named.items())
        raise InputError(f"Give one value, or one for each hypothesis: {lengths}.")
    return list(np.broadcast_arrays(*named.values()))


def read_dependence(
    size: int, corr: Corr, structure: str, block_size: int | Sequence[int] | None
) -> Dependence:
    """Read the three arguments that say how `size` statistics are correlated."""
    equal = check.choice("structure", structure, ("equal", "autoregressive")) == "equal"
    rho = common_correlation(corr)
    if rho is None:
        if not equal or block_size is not None:
            raise InputError("structure= and block_size= need a number as corr=, not a matrix.")
        labels = corr.index if isinstance(corr, pd.DataFrame) and len(corr) == size else range(size)
        matrix = correlation_block(correlation_matrix(corr, labels), labels)
        return Dependence(normal_noise.with_matrix(matrix), lambda: matrix)
    sizes = _block_sizes(size, block_size)
    if rho == 0:
        return Dependence(normal_noise.Noise(size), lambda: 0.0)
    if equal:
        check_common_correlation(rho, int(sizes.max()))

    def as_argument() -> Corr:
        if equal and sizes.size == 1:
            return rho
        block, place = np.repeat(np.arange(sizes.size), sizes), np.arange(size)
        apart = np.abs(place[:, None] - place)
        return np.where(block[:, None] == block, rho ** (apart > 0 if equal else apart), 0.0)

    noise = normal_noise.equally_correlated if equal else normal_noise.autoregressive
    return Dependence(noise(rho, sizes), as_argument)


def _block_sizes(size: int, block_size: int | Sequence[int] | None) -> IntArray:
    if block_size is None:
        return np.array([size])
    if not np.iterable(block_size):
        return np.bincount(np.arange(size) // check.count("block_size", block_size))
    sizes = read_values("block_size", block_size, 1, whole=True).astype(np.int64)
    if sizes.sum() != size:
        raise InputError(
            f"block_size= adds up to {sizes.sum():,}, but there are {size:,} hypotheses."
        )
    return sizes
