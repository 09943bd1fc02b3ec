"""Student's t statistic for each row of a features-by-samples matrix, in which NaN is missing."""

from typing import NamedTuple

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.kernels.tails import p_values


class TStatistics(NamedTuple):
    """One entry for each row. `se` is 0 where the values do not vary within the groups."""

    estimate: FloatArray
    se: FloatArray
    dof: FloatArray
    null_squares: (
        FloatArray  # the sum of squares about the null model, on dof + 1 degrees; if pooled
    )

    @property
    def t(self) -> FloatArray:
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.estimate / self.se

    def p(self, alternative: Alternative) -> FloatArray:
        """Return the p-values; without a standard error there is no test."""
        return p_values(np.where(self.se > 0, self.t, np.nan), self.dof, alternative)

    def selection_p(self, variance: FloatArray) -> FloatArray:
        """Return the upper tail of the null sum of squares, given the variance of a value."""
        return np.asarray(special.chdtrc(self.dof + 1, self.null_squares / variance))


def t_statistics(values: FloatArray, second: BoolArray | None) -> TStatistics:
    """Compare the columns in `second` with the others, pooling variances, or all with zero."""
    if second is None:
        count, estimate, squares = moments(values)
        dof, effective = count - 1, count
    else:
        count1, mean1, squares1 = moments(values[:, ~second])
        count2, mean2, squares2 = moments(values[:, second])
        estimate, squares = mean2 - mean1, squares1 + squares2
        dof, effective = count1 + count2 - 2, 1 / (1 / count1 + 1 / count2)
    dof = np.where(dof >= 1, dof, np.nan)
    se = np.sqrt(squares / dof / effective)
    return TStatistics(estimate, se, dof, squares + effective * estimate**2)


def welch_statistics(values: FloatArray, second: BoolArray) -> TStatistics:
    """Compare the columns in `second` with the others, each group with its own variance."""
    count, mean, squares = np.array(
        [moments(values[:, part]) for part in (~second, second)]
    ).swapaxes(0, 1)
    with np.errstate(invalid="ignore", divide="ignore"):  # a single value, or no variation
        variances = squares / (count - 1) / count
        total = variances.sum(axis=0)
        dof = 1 / ((variances / total) ** 2 / (count - 1)).sum(axis=0)
    return TStatistics(mean[1] - mean[0], np.sqrt(total), dof, np.full(dof.size, np.nan))


def moments(values: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return each row's count, mean and sum of squares about it; all NaN for an empty row."""
    present = ~np.isnan(values)
    count = np.where(present.any(axis=1), present.sum(axis=1), np.nan)
    # Measured from one of the row's own values, a constant row has exactly no variance.
    origin = np.fmax.reduce(values, axis=1, initial=np.nan)
    shifted = np.where(present, values - origin[:, None], 0)
    mean = shifted.sum(axis=1) / count
    squares = (np.where(present, shifted - mean[:, None], 0) ** 2).sum(axis=1)
    # Values that differ in their last bits alone are constant too.
    dust = count * (4 * np.finfo(float).eps * origin) ** 2
    return count, origin + mean, np.where(squares <= dust, 0, squares)
