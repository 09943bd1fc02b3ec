"""The law of one test statistic under its null hypothesis."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray

Alternative = Literal["two-sided", "greater", "less"]


@dataclass(frozen=True)
class NullLaw:
    """A one- or two-sided test of a normal statistic, or of a t statistic if `dof` is given.

    Several t statistics share one estimate of the variance: they are multivariate t.
    """

    sides: int = 1
    dof: float | None = None

    @property
    def smallest_p(self) -> float:
        """The p-value below which quantiles are not to be trusted, or would overflow a square."""
        return 1e-290 if self.dof is None else float(10.0 ** -min(150.0, 30.0 * self.dof))

    def tail(self, bound: FloatArray) -> FloatArray:
        """Return P(statistic > bound), whatever the number of sides."""
        tail = special.ndtr(-bound) if self.dof is None else special.stdtr(self.dof, -bound)
        return np.asarray(tail, dtype=np.float64)

    def bound(self, p: FloatArray) -> FloatArray:
        """Return the statistic whose p-value is `p`: the upper quantile of ``p / sides``."""
        return upper_quantile(p / self.sides, self.dof)


def upper_quantile(tail: FloatArray, dof: FloatArray | float | None) -> FloatArray:
    """Return the normal or t quantile that has `tail` above it; a vector `dof` goes by entry."""
    if dof is None:
        return np.asarray(-special.ndtri(tail))
    nearer = np.minimum(tail, 1 - tail)
    if isinstance(dof, np.ndarray):  # t quantiles are slow, and few of the pairs differ as a rule
        pairs, pair_of_entry = np.unique(nearer + 1j * np.minimum(dof, 1e300), return_inverse=True)
        size = special.stdtrit(pairs.imag, pairs.real)[pair_of_entry]
    else:
        size = np.asarray(special.stdtrit(dof, nearer))
    # Far in the tail stdtrit can give an infinity of the wrong sign.
    return np.asarray(np.copysign(size, 0.5 - tail))
