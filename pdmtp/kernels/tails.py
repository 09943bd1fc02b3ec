"""From a normal or t statistic to its p-value."""

from __future__ import annotations

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.joint.null_law import Alternative


def p_values(t: FloatArray, dof: FloatArray | None, alternative: Alternative) -> FloatArray:
    """The p-values of t statistics, or of normal ones without `dof`."""
    below = -np.abs(t) if alternative == "two-sided" else -t if alternative == "greater" else t
    tail = special.ndtr(below) if dof is None else special.stdtr(dof, below)
    return np.asarray(2 * tail if alternative == "two-sided" else tail)
