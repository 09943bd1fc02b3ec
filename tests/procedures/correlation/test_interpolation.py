"""Many `by=` groups are interpolated, which must not blur the corner of a one-sided union."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from scipy import integrate, stats


def test_three_statistics_that_sum_to_zero():
    def exact(p):
        """They are projections of a point in the plane, which must leave a triangle."""
        bound = max(stats.norm.isf(p), 0)
        outside = integrate.quad(lambda a: np.exp(-((bound / np.cos(a)) ** 2) / 2), 0, np.pi / 3)
        return 3 / np.pi * outside[0]

    p = np.linspace(0.001, 0.7, 300)
    df = pd.DataFrame({"p": np.c_[p, np.ones((300, 2))].ravel(), "run": np.arange(900) // 3})
    found = df.mtp.max_t(corr=-0.5, sides=1, by="run")["p_adj"][::3]
    assert_allclose(found, list(map(exact, p)), atol=1e-4, rtol=0)
