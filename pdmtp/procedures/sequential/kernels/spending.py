"""Spending functions (Lan and DeMets 1983): the error spent at a level by a spending time."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pdmtp.kernels.arrays import FloatArray

Spend: TypeAlias = Callable[[FloatArray, FloatArray], FloatArray]
"""Takes levels and spending times of one shape."""


def obrien_fleming(level: FloatArray, time: FloatArray) -> FloatArray:
    """Spend as O'Brien and Fleming's (1979) bounds roughly do: almost nothing at first."""
    from scipy.special import ndtr, ndtri

    return np.asarray(2 * ndtr(ndtri(level / 2) / np.sqrt(time)))


def pocock(level: FloatArray, time: FloatArray) -> FloatArray:
    """Spend as Pocock's (1977) constant bounds roughly do."""
    return np.asarray(level * np.log1p((np.e - 1) * time))


def hwang_shih_de_cani(gamma: float, level: FloatArray, time: FloatArray) -> FloatArray:
    """Hwang, Shih and De Cani's (1990) family, in a form that no `gamma` overflows."""
    from scipy.special import exprel

    share = time * exprel(-abs(gamma) * time) / exprel(-abs(gamma))
    return np.asarray(level * share * np.exp(min(gamma, 0) * (1 - time)))


def power(rho: float, level: FloatArray, time: FloatArray) -> FloatArray:
    """Spend in proportion to a power of the time."""
    return np.asarray(level * time**rho)
