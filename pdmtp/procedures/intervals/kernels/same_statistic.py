"""Whether p-values are those of given z or t statistics, up to rounding."""

from __future__ import annotations

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray

_UNKNOWN_DOF = np.concatenate([np.arange(1, 12, 0.25), np.geomspace(12, 2000, 40)])
_MIN_ROWS_TO_FIT_DOF = 4
_MIN_ROWS_TO_ALLOW_ROUNDING = 3
_SHARE = 0.9


def follows_from(p: FloatArray, statistic: FloatArray, dof: FloatArray | None) -> bool:
    """Compare on the normal scale, on which an independent replication is off by about 1.4.

    The test may be one- or two-sided, and its degrees of freedom unknown. With few rows, for which
    a chance agreement is likelier, the match must be closer.
    """
    known = np.isfinite(statistic)
    p, statistic = p[known], statistic[known]
    if not p.size:
        return False
    tolerance = 0.03 if p.size >= _MIN_ROWS_TO_ALLOW_ROUNDING else 1e-3
    scores = [statistic[None]]
    if dof is not None:
        scores.append(_as_normal(statistic, dof[known][None]))
    if p.size >= _MIN_ROWS_TO_FIT_DOF:
        scores.append(_as_normal(statistic, _UNKNOWN_DOF[:, None]))
    z, one_sided = np.concatenate(scores), special.ndtri(p)
    for ours, theirs in ((np.abs(z), -special.ndtri(p / 2)), (z, one_sided), (-z, one_sided)):
        close = np.abs(ours - theirs) <= tolerance * np.maximum(np.abs(theirs) / 2, 1)
        if (close.mean(axis=1) >= _SHARE).any():
            return True
    return False


def _as_normal(t: FloatArray, dof: FloatArray) -> FloatArray:
    return np.asarray(np.copysign(special.ndtri(special.stdtr(dof, -np.abs(t))), t))
