"""The levels of intervals after selection (Zhang 2019, chapters 1 to 3).

A `miss` is one minus the coverage of an interval. Every array has a value for each selected row:
`selected` is the number of rows selected in its group (or R_min), out of `m`.
"""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import FloatArray, floor_of_product, harmonic
from pdmtp.kernels.beta import beta_quantile


def fcr_miss(selected: FloatArray, m: FloatArray, alpha: float, arbitrary: bool) -> FloatArray:
    """Definition 1.5, and with `arbitrary` Theorem 1.2 (Benjamini and Yekutieli 2005)."""
    miss = alpha * selected / m
    return miss / harmonic(m) if arbitrary else miss


def fcp_miss(
    selected: FloatArray, m: FloatArray, alpha: float, gamma: float, arbitrary: bool
) -> FloatArray:
    """Procedure 2.1, and with `arbitrary` Procedure 2.2."""
    miss = alpha * _too_many(selected, gamma) / m
    return miss / harmonic(floor_of_product(gamma, m - 1) + 2) if arbitrary else miss


def conditional_fcp_miss(
    selected: FloatArray, alpha: float, gamma: float, independent: bool
) -> FloatArray:
    """Procedure 3.1 if `independent`, and else Procedure 3.2."""
    if not independent:
        return alpha * _too_many(selected, gamma) / selected
    sizes, size_of_row = np.unique(selected, return_inverse=True)
    too_many = _too_many(sizes, gamma)
    # Equation 3.1 sets a binomial tail, which is an incomplete beta function, to alpha.
    return beta_quantile(too_many, sizes - too_many + 1, alpha)[size_of_row]


def _too_many(selected: FloatArray, gamma: float) -> FloatArray:
    """The least number of misses that is over `gamma` of the selected intervals."""
    return np.minimum(floor_of_product(gamma, selected) + 1, selected)
