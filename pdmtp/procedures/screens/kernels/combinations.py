"""One p-value from those of each group, where the family methods have no such combination.

No group is empty.
"""

from __future__ import annotations

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking

_SCALE = 2.0**-500  # exact, and keeps the cotangent of the smallest p-values finite


def cauchy(p: FloatArray, groups: Groups, weights: FloatArray) -> FloatArray:
    """Liu and Xie (2020), with weights that average 1 or are all 0. A p of 1 outweighs one of 0."""
    with np.errstate(divide="ignore"):
        scores = np.copysign(_SCALE / np.tan(np.pi * np.minimum(p, 1 - p)), 0.5 - p)
    used = weights > 0
    silent = (groups.tally(used & (p == 1)) > 0) | (groups.tally(used) == 0)
    mean = groups.sum(np.where(used & (p < 1), scores, 0.0) * weights) / groups.sizes
    return np.where(silent, 1.0, np.arctan2(_SCALE, mean) / np.pi)


def log_covariance(corr: FloatArray | float) -> FloatArray:
    """Kost and McDermott's (2002) cubic for the covariance of two values of -2 log p."""
    return np.asarray(corr * (3.263 + corr * (0.710 + corr * 0.027)))


def brown(p: FloatArray, groups: Groups, covariances: FloatArray) -> FloatArray:
    """Fisher's statistic as a scaled chi-square. `covariances` sums each group's ordered pairs."""
    scale = 1 + covariances / (4 * groups.sizes)
    with np.errstate(divide="ignore"):
        half_statistic = groups.sum(-np.log(p))
    return np.asarray(special.gammaincc(groups.sizes / scale, half_statistic / scale))


def cai_sarkar(p: FloatArray, groups: Groups, share: float) -> FloatArray:
    """The least level at which some p-value is below its constant (Yang 2009, section 2.2.3)."""
    ranking = Ranking.of(p, groups)
    j, m = ranking.ranks, ranking.groups.spread(groups.sizes.astype(np.float64))
    later = (j - 1) * (1 - share) / (m * np.maximum(m - 1, 1))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        levels = ranking.values / (j * (share / m + later / ranking.values))
    levels = np.where((m == 1) | (ranking.values == 0), ranking.values, levels)
    return ranking.groups.min(levels)
