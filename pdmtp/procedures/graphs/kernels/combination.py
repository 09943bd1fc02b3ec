"""The closed combination test of two stages (Bauer and Kieser 1999).

P-values have a line for each trial and a column for each hypothesis. A hypothesis that was dropped
has NaN in `second`. Intersections are numbered as in `flow.intersection_weights`.
"""

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs.kernels.closure import Bonferroni


def combined(test: Bonferroni, first: FloatArray, second: FloatArray, share: float) -> FloatArray:
    """Return each intersection's p-value, by the weighted inverse normal method."""
    from scipy.special import ndtr, ndtri

    continued = ~np.isnan(second) @ (1 << np.arange(second.shape[1]))
    members = np.arange(1 << second.shape[1]) & continued[:, np.newaxis]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        a = np.fmin(test.p_values(first), 1.0)
        b = np.take_along_axis(np.fmin(test.p_values(second), 1.0), members, axis=1)
        both = ndtr(np.sqrt(share) * ndtri(a) + np.sqrt(1 - share) * ndtri(b))
    return np.where((a == 1) | (b == 1), 1.0, both)
