"""Intervals for an estimate that was selected by its own size."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp
from tests.procedures.intervals.test_intervals import replicates, share_missed


def intervals(z, cutoff=1.96, alpha=0.05, se=1.0):
    result = pd.DataFrame({"z": z}).mtp.fcr_ci(
        estimate="z", se=se, cutoff=cutoff, alpha=alpha, conditional=True, dependence="independent"
    )
    return result["ci_low"].to_numpy(), result["ci_high"].to_numpy()


def log_p_value(theta, x, cutoff):
    """log P(|X - theta| >= |x - theta|, given |X| >= cutoff), from the pieces of that set."""
    law = stats.norm(theta)
    left, right = theta - abs(x - theta), theta + abs(x - theta)
    inner = np.maximum(law.cdf(left) - law.cdf(cutoff), 0)
    inner += np.maximum(law.sf(right) - law.sf(-cutoff), 0)
    outer = np.logaddexp(
        law.logcdf(np.minimum(left, -cutoff)), law.logsf(np.maximum(right, cutoff))
    )
    with np.errstate(divide="ignore"):
        beyond = np.logaddexp(outer, np.log(inner))
    return beyond - np.logaddexp(law.logcdf(-cutoff), law.logsf(cutoff))


@pytest.mark.parametrize(("cutoff", "alpha"), [(0.5, 0.2), (1.96, 0.05), (3, 0.01)])
def test_intervals_invert_highest_density_regions_found_on_a_grid(cutoff, alpha):
    step = 0.005
    seen = np.arange(cutoff + step / 2, 16, step)
    seen = np.concatenate([-seen, seen])
    low, high = np.full(seen.size, np.inf), np.full(seen.size, -np.inf)
    for theta in np.arange(-3, 11, step):
        mass = np.exp(-0.5 * (seen - theta) ** 2)
        densest = np.argsort(-mass)
        region = densest[np.cumsum(mass[densest]) <= (1 - alpha) * mass.sum()]
        low[region], high[region] = np.minimum(low[region], theta), theta
    rows = np.searchsorted(seen[seen.size // 2 :], cutoff + np.array([0.01, 0.5, 1, 2, 3, 4]))
    rows += seen.size // 2
    assert_allclose(intervals(seen[rows], cutoff, alpha), (low[rows], high[rows]), atol=3 * step)


@given(
    cutoff=st.sampled_from([0, 1e-9, 0.3, 1.96, 5.45, 40, 1000]),
    beyond=st.floats(0, 8) | st.floats(-16, 2).map(lambda power: 10**power),
    alpha=st.floats(-14, -0.01).map(lambda power: 10**power),
)
def test_the_ends_are_the_outermost_accepted_means(cutoff, beyond, alpha):
    x = cutoff + beyond
    (low, mirrored_low), (high, mirrored_high) = intervals([x, -x], cutoff, alpha)
    assert (mirrored_low, mirrored_high) == (-high, -low)
    assert_allclose(log_p_value(np.array([low, high]), x, cutoff), np.log(alpha), atol=1e-8)
    away = np.geomspace(1e-6, 50, 200)
    assert (log_p_value(np.concatenate([low - away, high + away]), x, cutoff) < np.log(alpha)).all()


def test_the_hull_covers_a_hole_in_the_accepted_means():
    x, cutoff = 3.52, 1.96
    (low,), (high,) = intervals([x], cutoff)
    accepted = log_p_value(np.linspace(low, high, 1000)[1:-1], x, cutoff) >= np.log(0.05)
    assert accepted[[0, -1]].all()
    assert not accepted.all()


@pytest.mark.parametrize("cutoff", [0.5, 1.96, 8, 40])
def test_intervals_are_continuous_at_the_cutoff_and_ordinary_far_beyond_it(cutoff):
    low, high = intervals(cutoff + np.array([0, 1e-15, 1e-12, 1e-9]), cutoff)
    assert low[0] < 0 < cutoff < high[0]
    assert_allclose([low - low[0], high - high[0]], 0, atol=1e-8)
    far = cutoff + np.array([40, 400, 1e9])
    assert_allclose(intervals(far, cutoff), stats.norm.interval(0.95, far), rtol=1e-14)


def test_many_rows_at_many_levels_get_what_few_do():
    rng = np.random.default_rng(6)
    df = pd.DataFrame({"z": rng.normal(0, 3, 20_000), "run": rng.geometric(0.01, 20_000)})
    arguments = {"estimate": "z", "cutoff": 1.96, "conditional": True, "dependence": "independent"}
    together = df.mtp.fcp_ci(by="run", **arguments)
    for run in (1, 30, 200, 400):
        alone = df[df["run"] == run].mtp.fcp_ci(**arguments)
        assert_allclose(together.loc[alone.index], alone, rtol=0, atol=1e-12)


def test_intervals_scale_with_the_standard_error_even_if_z_overflows():
    z = np.array([2.0, -3.5, 6.0])
    assert_allclose(intervals(z * 1e-7, se=1e-7), np.array(intervals(z)) * 1e-7, rtol=1e-12)
    assert intervals([1e300], se=1e-300) == ([1e300], [1e300])


@pytest.mark.parametrize("mean", [0, 1, 2, 4, 2.96, 3.96, 5.96])
def test_coverage_given_selection_is_the_stated_rate(mean):
    rng = np.random.default_rng(4)
    below, above = stats.norm.cdf([-1.96 - mean, mean - 1.96])
    position = rng.uniform(-below, above, 40_000)
    z = mean - np.sign(position) * stats.norm.ppf(abs(position))
    low, high = intervals(z)
    covered, accepted = (low <= mean) & (mean <= high), log_p_value(mean, z, 1.96) >= np.log(0.05)
    assert accepted.mean() == pytest.approx(0.95, abs=0.0035)
    assert covered[accepted].all()
    # A mean near 1 can fall in a hole of the accepted means, which the hull covers too.
    assert (covered & ~accepted).mean() <= (0.008 if mean == 1 else 0)


def test_the_guarantee_needs_independent_estimates():
    rng = np.random.default_rng(5)
    shared, own = rng.standard_normal((20_000, 1)), rng.standard_normal((20_000, 100))
    arguments = {"estimate": "z", "cutoff": 1.96, "conditional": True, "by": "run"}
    correlated = replicates(1 + np.sqrt(0.5) * (shared + own))
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="only for independent"):
        average, proportion = correlated.mtp.fcr_ci(**arguments), correlated.mtp.fcp_ci(**arguments)
    assert share_missed(average, 1).mean() == pytest.approx(0.066, abs=0.004)
    assert (share_missed(proportion, 1) > 0.1).mean() == pytest.approx(0.061, abs=0.004)
    assert proportion.attrs["mtp"]["calls"][0]["proof"] == "broken"

    independent = replicates(2 + own[:5000]).mtp.fcp_ci(dependence="independent", **arguments)
    assert (share_missed(independent, 2) > 0.1).mean() == pytest.approx(0.05, abs=0.008)
    assert independent.attrs["mtp"]["calls"][0]["proof"] == "proved"
