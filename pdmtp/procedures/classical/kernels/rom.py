"""Rom's (1990) step-up constants, which spend all of alpha under independence."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.familywise import in_play
from pdmtp.kernels.stepwise import StepRule

_TERMS = 80  # of the recursion's sum, whose r-th term is about (-log(1 - alpha))**r / r!
_NODES = 5
_CLOSEST_NODE = 128


def rom(alpha: float) -> StepRule:
    """The step-up rule at this alpha; its levels are alpha times p over the constant."""
    return StepRule.scaling("up", lambda i, m: alpha / rom_constants(in_play(i, m), alpha))


def rom_constants(n: FloatArray, alpha: float) -> FloatArray:
    """The constant c(n) for the n-th largest p-value.

    The recursion is serial, so it stops once its term alpha**n has died away. From there on
    n c(n) is smooth in 1 / n with the limit -log(1 - alpha), and a polynomial through the limit
    and five computed values gives it to the last digits.
    """
    nodes = max(_CLOSEST_NODE, math.ceil(-40 / math.log(alpha))) * 2 ** np.arange(_NODES)
    needed = 1 << int(n.max(initial=1)).bit_length()
    exact = _recursion(alpha, min(needed, int(nodes[-1])))
    constants: FloatArray = exact[np.minimum(n, exact.size).astype(np.int64) - 1]
    far = n > exact.size
    if far.any():
        limit = -math.log1p(-alpha)
        slopes = (nodes * exact[nodes - 1] - limit) * nodes
        curve = np.polynomial.Polynomial.fit(1 / nodes, slopes, _NODES - 1)
        constants[far] = (limit + curve(1 / n[far]) / n[far]) / n[far]
    return constants


@lru_cache(maxsize=32)
def _recursion(alpha: float, count: int) -> FloatArray:
    """n c(n) = sum of alpha**j for 0 < j < n, less sum of C(n, r) c(n - r + 1)**r for 1 < r < n."""
    constants = np.full(count, alpha)
    for n in range(2, count + 1):
        r = np.arange(2, min(n, _TERMS))
        choose_over_power = np.cumprod((n - r + 1) / (r * n))  # C(n, r) / n**r
        spent = choose_over_power @ (n * constants[n - r]) ** r
        constants[n - 1] = (
            -alpha * math.expm1((n - 1) * math.log(alpha)) / (1 - alpha) - spent
        ) / n
    constants.flags.writeable = False
    return constants
