"""The law of one test statistic under its null hypothesis."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray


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
        tail = p / self.sides
        if self.dof is None:
            return np.asarray(-special.ndtri(tail))
        # stdtrit gives +inf at both ends, so the sign is set here.
        size = np.abs(special.stdtrit(self.dof, np.minimum(tail, 1 - tail)))
        return np.where(tail > 0.5, -size, size)
