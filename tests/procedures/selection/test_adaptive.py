"""Adaptive Bonferroni and Holm, against their definitions and by simulation."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import ndtr
from scipy.stats import binom

import pdmtp
from pdmtp.procedures.selection.kernels.adaptive import cost_of_capping


@cache
def by_summation(j, lam):
    b = np.arange(j)
    return j * np.sum(binom.pmf(b, j - 1, 1 - lam) / np.minimum((b + 1) / (1 - lam), j))


def error_rate(method, true, false, runs, k=1, **options):
    p = np.random.default_rng(5).random((runs, true + false))
    p[:, true:] = 0
    df = pd.DataFrame({"p": p.ravel(), "run": np.arange(p.size) // (true + false)})
    rejected = df.mtp.adjust(method, by="run", k=k, **options)["reject"].to_numpy()
    return np.mean(rejected.reshape(p.shape)[:, :true].sum(axis=1) >= k)


@pytest.mark.parametrize("lam", [0.02, 0.25, 0.5, 0.7, 0.9])
def test_closed_form_of_the_constant_is_its_expectation(lam):
    assert_allclose(cost_of_capping(80, lam), [by_summation(j, lam) for j in range(1, 81)], 1e-12)


def test_constants_for_the_default_lam():
    running = np.maximum.accumulate(cost_of_capping(1000, 0.5))
    assert_allclose(running, [1, 1, 1.125, 1.125] + [1.15625] * 996, rtol=1e-13)


@pytest.mark.parametrize("lam", [0.001, 0.05, 0.3, 0.5, 0.77, 0.99, 0.999])
def test_large_tables_use_the_largest_constant(lam):
    m = 50_000
    df = pd.DataFrame({"p": np.full(m, 1e-9)})
    expected = 1e-9 / (1 - lam) * cost_of_capping(m, lam).max()
    assert_allclose(df.mtp.adaptive_holm(lam=lam)["p_adj"], expected, rtol=1e-12)


@given(
    st.lists(st.sampled_from([0, 0.5, 1]) | st.floats(1e-9, 0.05), min_size=3, max_size=12),
    st.integers(1, 3),
    st.sampled_from([0.25, 0.5, 0.7]),
)
def test_both_follow_their_definitions(p, k, lam):
    df, m = pd.DataFrame({"p": sorted(p)}), len(p)
    n0 = (sum(value > lam for value in p) + 1) / (1 - lam)
    levels = []
    for i, value in enumerate(df["p"], start=1):
        j = min(m, m - i + k)
        levels.append(value * max(by_summation(n + 1, lam) for n in range(j)) * min(n0, j) / k)
    holm, bonferroni = np.maximum.accumulate(levels), df["p"] * n0 / k
    assert_allclose(df.mtp.adaptive_holm(k=k, lam=lam)["p_adj"], np.minimum(holm, 1))
    assert_allclose(df.mtp.adaptive_bonferroni(k=k, lam=lam)["p_adj"], np.minimum(bonferroni, 1))


def test_printed_adaptive_holm_exceeds_alpha_and_the_default_does_not():
    runs = 100_000  # a standard error of 0.0007
    with pytest.warns(pdmtp.NoGuaranteeWarning):
        printed = error_rate("adaptive_holm", 5, 5, runs, published=True)
    assert printed == pytest.approx(0.056, abs=0.002)
    assert 0.045 < error_rate("adaptive_holm", 5, 5, runs) < 0.05


@pytest.mark.parametrize("method", ["adaptive_bonferroni", "adaptive_holm"])
@pytest.mark.parametrize(("true", "false", "k"), [(2, 8, 1), (10, 0, 1), (3, 7, 2)])
def test_error_rate_is_held(method, true, false, k):
    assert 0 < error_rate(method, true, false, 20_000, k) < 0.05 + 3 * 0.0015


@pytest.mark.parametrize("method", ["adaptive_bonferroni", "adaptive_holm"])
def test_correlated_tests_exceed_alpha(method):
    rng = np.random.default_rng(0)
    z = (rng.standard_normal((5000, 100)) + rng.standard_normal((5000, 1))) / np.sqrt(2)
    df = pd.DataFrame({"p": ndtr(z).ravel(), "run": np.arange(z.size) // 100})
    rejected = df.mtp.adjust(method, by="run")["reject"].to_numpy().reshape(z.shape)
    assert rejected.any(axis=1).mean() > 0.07


@pytest.mark.parametrize("method", ["adaptive_bonferroni", "adaptive_holm"])
@pytest.mark.parametrize("lam", [0, 1, "smooth"])
def test_bad_lam_is_refused(method, lam):
    with pytest.raises(pdmtp.InputError, match="lam="):
        pd.DataFrame({"p": [0.1]}).mtp.adjust(method, lam=lam)


@pytest.mark.parametrize(("method", "p_adj"), [("adaptive_bonferroni", 2), ("adaptive_holm", 1)])
def test_the_formula_holds_for_a_k_above_the_number_of_rows(method, p_adj):
    result = pd.DataFrame({"p": [0.03]}).mtp.adjust(method, k=3)
    assert_allclose(result["p_adj"], 0.01 * p_adj)


@pytest.mark.parametrize("method", ["adaptive_bonferroni", "adaptive_holm"])
def test_the_summary_tells_the_share_of_true_nulls(method):
    df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.02, 0.03, 0.2, 0.7]})
    assert df.mtp.adjust(method).mtp.summary()["pi0"].item() == (1 + 1) / 0.5 / 8
