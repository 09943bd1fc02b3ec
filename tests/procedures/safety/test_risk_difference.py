import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, special, stats

from pdmtp.procedures.safety.kernels.risk_difference import risk_difference

CRITICAL = stats.chi2.isf(0.05, 1)


def interval(*counts):
    return [value.item() for value in risk_difference(*np.array(counts, float)[:, None])]


def score_statistic(x1, n1, x2, n2, difference):
    """Miettinen and Nurminen's chi-square, from a numerical fit under the constraint."""

    def deviance(rate):
        rates = np.clip([rate + difference, 1 - rate - difference, rate, 1 - rate], 0, 1)
        return -special.xlogy([x1, n1 - x1, x2, n2 - x2], rates).sum()

    bounds = max(0, -difference), min(1, 1 - difference)
    fit = optimize.minimize_scalar(deviance, bounds=bounds, options={"xatol": 1e-13})
    rate2 = min([fit.x, *bounds], key=deviance)
    rate1 = rate2 + difference
    variance = (rate1 * (1 - rate1) / n1 + rate2 * (1 - rate2) / n2) * (n1 + n2) / (n1 + n2 - 1)
    return (x1 / n1 - x2 / n2 - difference) ** 2 / variance


# The examples of Newcombe (1998), Statistics in Medicine 17, Table II.
@pytest.mark.parametrize(
    ("counts", "low", "high"),
    [
        ((56, 70, 48, 80), 0.0528, 0.3382),
        ((9, 10, 3, 10), 0.1700, 0.8406),
        ((6, 7, 2, 7), 0.0342, 0.8534),
        ((5, 56, 0, 29), -0.0326, 0.1933),
        ((0, 10, 0, 20), -0.1658, 0.2844),
        ((0, 10, 0, 10), -0.2879, 0.2879),
        ((10, 10, 0, 20), 0.7156, 1.0),
        ((10, 10, 0, 10), 0.6636, 1.0),
    ],
)
def test_published_intervals(counts, low, high):
    assert interval(*counts)[1:] == pytest.approx([low, high], abs=5e-5)


@st.composite
def arm(draw):
    n = draw(st.integers(1, 300))
    return draw(st.integers(0, n)), n


@settings(max_examples=60, derandomize=True, deadline=None)
@given(arm(), arm())
def test_limits_are_where_the_score_test_turns(first, second):
    estimate, low, high = interval(*first, *second)
    assert -1 <= low <= estimate <= high <= 1
    for limit, end in ((low, -1), (high, 1)):
        if estimate == end:
            assert limit == end
        else:
            assert score_statistic(*first, *second, limit) == pytest.approx(CRITICAL, rel=1e-5)
    assert interval(*second, *first) == pytest.approx([-estimate, -high, -low], abs=1e-14)


@pytest.mark.parametrize("n", [10, 10**4, 10**8])
def test_no_events_keeps_its_digits_in_large_arms(n):
    critical = CRITICAL * 2 * n / (2 * n - 1)
    limit = critical / (n + critical)  # Wilson's limit: the other arm's fitted rate stays 0
    assert interval(0, n, 0, n) == pytest.approx([0, -limit, limit], rel=1e-7, abs=0)
