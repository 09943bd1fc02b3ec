"""`support=False`, which takes another road to the same p-values."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

pytestmark = pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])


def near(rng, mean, spread, low, high):
    z = rng.standard_normal(mean.size) * rng.choice([0.02, 1, 4, 25], mean.size)
    return np.clip(np.round(mean + z * np.maximum(spread, 1)), low, high)


def assert_same(df, method, alternative, **arguments):
    bare = df.mtp.adjust(method, support=False, alternative=alternative, **arguments)
    assert list(bare) == [*df, "p"]
    listed = df.mtp.adjust(method, alternative=alternative, **arguments)
    assert_allclose(bare["p"], listed["p"], rtol=2e-11, atol=1e-305)


def test_fishers_test(alternative):
    rng = np.random.default_rng(0)
    n1, n2 = np.round(10 ** rng.uniform(0.5, 5.3, (2, 300)))
    n2[::3] = n1[::3]  # which ties outcomes
    events = np.round((n1 + n2) * rng.choice([0, 0.001, 0.05, 0.5, 0.97, 1], 300))
    law = stats.hypergeom(n1 + n2, events, n1)
    spread = np.sqrt(events * (1 - events / (n1 + n2)) * n1 * n2) / (n1 + n2)
    x1 = near(rng, events * n1 / (n1 + n2), spread, *law.support())
    df = pd.DataFrame({"x1": x1, "n1": n1, "x2": events - x1, "n2": n2})
    df.loc[0, "x2"] = None
    assert_same(df, "fisher_exact", alternative, **{name: name for name in df})


def test_the_binomial_and_poisson_tests(alternative):
    rng = np.random.default_rng(1)
    n = np.round(10 ** rng.uniform(0, 5, 300))
    prob = rng.choice([0, 1e-200, 1e-4, 0.03, 0.5, 0.8, 1 - 1e-9, 1], 300)
    x = near(rng, n * prob, np.sqrt(n * prob * (1 - prob)), 0, n)
    df = pd.DataFrame({"x": x, "n": n, "prob": prob, "rest": n - x})
    assert_same(df, "binomial_exact", alternative, x="x", n="n", prob="prob")
    assert_same(df.head(40), "poisson_exact", alternative, x1="x", x2="rest", t1=2, t2=3)


def test_counts_whose_supports_would_pass_the_limit(alternative):
    x = 5e11 + np.array([-9e6, -1e6, 1, 3e5, 1.2e7])
    df = pd.DataFrame({"x": x})
    p = df.mtp.binomial_exact(x="x", n=10**12, alternative=alternative, support=False)["p"]
    # At this size the normal law with a continuity correction is exact to about 1e-8.
    less, greater = stats.norm.cdf((x + 0.5 - 5e11) / 5e5), stats.norm.sf((x - 0.5 - 5e11) / 5e5)
    expected = {"less": less, "greater": greater, "two-sided": 2 * np.minimum(less, greater)}
    tied = 1e-3 * (alternative == "two-sided") * (x == 5e11 + 1)  # with outcomes near the mode
    assert (np.abs(p / expected[alternative] - 1) < 1e-6 + tied).all()
