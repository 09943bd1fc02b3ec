"""The classical procedures against closed tests, exact arithmetic and statsmodels."""

from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import combinations
from math import comb, factorial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import make_smoothing_spline
from scipy.optimize import brentq
from statsmodels.stats.multitest import multipletests

import pdmtp

p_value = st.floats(0, 1) | st.sampled_from([0.0, 0.01, 0.02, 0.03, 0.05, 1.0, 5e-324, 1e-300])
few = st.lists(p_value, min_size=1, max_size=7).map(np.array)


def adjusted(p, method, **arguments):
    return pd.DataFrame({"p": p}).mtp.adjust(method, **arguments)["p_adj"].to_numpy()


def closed(p, local_test):
    result = np.zeros(p.size)
    for size in range(1, p.size + 1):
        for members in map(list, combinations(range(p.size), size)):
            result[members] = np.maximum(result[members], min(1, local_test(members)))
    return result


def simes(p):
    return (np.sort(p) * p.size / np.arange(1, p.size + 1)).min()


@given(few)
def test_stepwise_methods_are_their_closed_tests(p):
    local_tests = {
        "holm": lambda rows: len(rows) * p[rows].min(),
        "hochberg": lambda rows: (np.sort(p[rows]) * np.arange(len(rows), 0, -1)).min(),
        "hommel": lambda rows: simes(p[rows]),
        "holm_sidak": lambda rows: float(1 - (1 - Fraction(p[rows].min())) ** len(rows)),
    }
    for method, local_test in local_tests.items():
        assert_allclose(adjusted(p, method), closed(p, local_test), rtol=1e-11, atol=5e-323)


@given(few, st.data())
def test_weighted_holm_is_the_closed_weighted_bonferroni_test(p, data):
    weight = st.sampled_from([0, 1e-12, 0.5, 1, 3, 1e9])
    w = np.array(data.draw(st.lists(weight, min_size=p.size, max_size=p.size)), dtype=float)

    def local_test(rows):
        return min((p[row] * (w[rows].sum() / w[row]) for row in rows if w[row]), default=1)

    for scale in (1, 1e299):
        result = pd.DataFrame({"p": p, "w": w * scale}).mtp.holm(weight="w")
        assert_allclose(result["p_adj"], closed(p, local_test), rtol=1e-11, atol=1e-300)


SHAPES = {
    "null": lambda u: u,
    "signals": lambda u: u**6,
    "all small": lambda u: u * 1e-5,
    "a few tiny": lambda u: np.where(u < 0.02, u**9, u),
    "tied": lambda u: (u**3).round(3),
    "convex, then flat": lambda u: np.minimum(np.linspace(0, 1, u.size) ** 4, 0.01),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("groups", [1, 3, 150])
@pytest.mark.parametrize(
    "method", ["bonferroni", "sidak", "holm", "holm-sidak", "sh", "hommel", "fdr_bh", "fdr_by"]
)
@pytest.mark.doubtful
def test_large_and_grouped_tables_agree_with_statsmodels(method, groups, shape):
    rng = np.random.default_rng(3)
    df = pd.DataFrame({"p": SHAPES[shape](rng.random(2500)), "g": rng.integers(groups, size=2500)})
    with pytest.MonkeyPatch.context() as patch, np.errstate(divide="ignore"):
        patch.setattr("gc.collect", lambda: 0)  # which statsmodels calls in every Holm
        expected = df.groupby("g")["p"].transform(lambda p: multipletests(p, method=method)[1])
    assert_allclose(df.mtp.adjust(method, by="g")["p_adj"], expected, rtol=1e-11)


@given(st.lists(few, min_size=2, max_size=6))
def test_grouped_hommel_is_hommel_of_each_group(parts):
    keys = np.repeat(np.arange(len(parts)), [part.size for part in parts])
    df = pd.DataFrame({"p": np.concatenate(parts), "g": keys})
    for m in (None, 9):
        padded = [np.append(part, np.ones((m or part.size) - part.size)) for part in parts]
        expected = [adjusted(p, "hommel")[: len(q)] for p, q in zip(padded, parts, strict=True)]
        assert_allclose(df.mtp.hommel(by="g", m=m)["p_adj"], np.concatenate(expected), rtol=1e-12)


@given(few)
def test_more_powerful_methods_reject_more(p):
    chains = [["bonferroni", "holm", "hochberg", "hommel", "bh"], ["bonferroni", "sidak", "hs"]]
    for chain in chains:
        values = np.array([adjusted(p, method) for method in chain])
        assert np.all(values[1:] <= values[:-1] * (1 + 1e-11) + 5e-323)
    assert np.all((adjusted(p, "rom") <= 0.05) >= (adjusted(p, "hochberg") <= 0.05))
    assert_allclose(adjusted(p, "fdp", gamma=0), adjusted(p, "holm"))


def test_a_huge_m_costs_no_memory_and_tiny_values_keep_their_digits():
    for method in ["bonferroni", "sidak", "holm", "holm_sidak", "hochberg", "hommel", "bh"]:
        assert_allclose(adjusted([1e-200, 0.5], method, m=10**12), [1e-188, 1], rtol=1e-11)


def test_k_above_the_size_of_a_group_acts_as_that_size():
    for method in ["bonferroni", "holm", "sidak", "holm_sidak"]:
        assert_array_equal(adjusted([0.2, 0.6], method, k=5), adjusted([0.2, 0.6], method, k=2))


def test_gamma_times_a_step_is_floored_as_in_exact_arithmetic():
    constant = pdmtp.critical_values("fdp", 200, gamma=0.29)[99]
    assert constant == pytest.approx(0.05 * 30 / (200 + 30 - 100))


@pytest.mark.parametrize("m", [2, 3, 6, 12])
def test_roms_constants_spend_exactly_alpha(m):
    # Steck's recursion for the chance that every order statistic exceeds its constant.
    room = [1 - Fraction(constant) for constant in pdmtp.critical_values("rom", m)[::-1]]
    volume = [Fraction(1)]
    for n in range(1, m + 1):
        terms = (volume[j] * (-room[j]) ** (n - j) / factorial(n - j) for j in range(n))
        volume.append(-sum(terms))
    assert float(1 - factorial(m) * volume[m]) == pytest.approx(0.05, rel=1e-12)


@pytest.mark.parametrize("alpha", ["0.05", "0.6"])
def test_roms_constants_for_many_tests_equal_the_recursion_in_50_digits(alpha):
    with localcontext() as context:
        context.prec = 50
        level, exact = Decimal(alpha), [None, Decimal(alpha)]
        for n in range(2, 5001):
            spent = sum(comb(n, r) * exact[n - r + 1] ** r for r in range(2, min(n, 26)))
            exact.append(((level - level**n) / (1 - level) - spent) / n)
    constants = pdmtp.critical_values("rom", 5000, float(alpha))[::-1]
    assert_allclose(constants, np.array(exact[1:], dtype=float), rtol=1e-12)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        *((name, {}) for name in ["hochberg", "rom", "bh", "BY", "benjamini_liu", "fdp", "none"]),
        *((name, {"k": k}) for name in ["bonferroni", "holm", "sidak", "hs"] for k in (1, 3)),
        ("fdp", {"gamma": 0.3, "dependence": "arbitrary"}),
    ],
)
def test_critical_values_are_the_edge_of_rejection(method, options):
    constants = pdmtp.critical_values(method, 8, 0.1, **options)
    assert_allclose(adjusted(constants, method, alpha=0.1, **options), 0.1, rtol=1e-11)
    assert np.all(adjusted(constants * (1 + 1e-8), method, alpha=0.1, **options) > 0.1)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.doubtful
def test_bky_agrees_with_statsmodels(shape):
    p = SHAPES[shape](np.random.default_rng(4).random(400))
    assert_array_equal(adjusted(p, "bky") <= 0.05, multipletests(p, method="fdr_tsbky")[0])


def test_smoothed_share_of_nulls_is_scipys_spline_with_three_degrees_of_freedom():
    p, grid = np.random.default_rng(5).random(3000) ** 2, np.arange(1, 20) / 20

    def fitted(values, penalty):
        return make_smoothing_spline(grid, values, lam=penalty)(grid)

    def excess(penalty):
        return np.trace([fitted(unit, penalty) for unit in np.eye(19)]) - 3

    shares = (p >= grid[:, None]).mean(axis=1) / (1 - grid)
    share = fitted(shares, brentq(excess, 1e-3, 1))[-1]
    assert_allclose(adjusted(p, "qvalue", lam="smooth"), share * adjusted(p, "bh"), rtol=1e-8)


@pytest.mark.parametrize("lam", [0.5, "smooth"])
def test_qvalue_without_large_p_values_is_bh_with_a_warning(lam):
    with pytest.warns(pdmtp.PdmtpWarning, match="taken as 1"):
        assert_allclose(adjusted([0.01, 0.2], "qvalue", lam=lam), [0.02, 0.2])


def test_unadjusted_tests_each_p_value_at_alpha():
    result = pdmtp.unadjusted([0.05, 0.051, 0.001])
    assert result["p_adj"].tolist() == [0.05, 0.051, 0.001]
    assert result["reject"].tolist() == [True, False, True]
