"""Combined p-values against scipy and their definitions."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp

METHODS = ["simes", "bonferroni", "fisher", "stouffer", "cauchy", "brown", "cai_sarkar"]
P_VALUES = st.lists(st.floats(1e-6, 0.999), min_size=2, max_size=8)


def combined(p, method, **arguments):
    return pd.DataFrame({"p": p}).mtp.combine(method=method, **arguments)["p"].item()


def needs(method):
    return {"corr": 0.3} if method == "brown" else {}


@given(P_VALUES)
def test_against_scipy(p):
    for method in ("fisher", "stouffer"):
        assert_allclose(combined(p, method), stats.combine_pvalues(p, method).pvalue, rtol=1e-9)
    assert_allclose(combined(p, "cauchy"), stats.cauchy.sf(stats.cauchy.isf(p).mean()), rtol=1e-7)
    assert_allclose(combined(p, "brown", corr=0), combined(p, "fisher"), rtol=1e-12)
    assert_allclose(combined(p, "cai_sarkar", share=1), combined(p, "simes"), rtol=1e-12)


@given(P_VALUES, st.sampled_from([0, 0.2, 0.5]))
def test_cai_sarkar_is_the_level_at_which_a_p_value_meets_the_printed_constant(p, share):
    alpha, n = combined(p, "cai_sarkar", share=share), len(p)
    i, first = np.arange(1, n + 1), share * alpha / n
    root = np.sqrt(first**2 / 4 + (n - i) * (alpha - n * first) / (n * (n - 1) * (n - i + 1)))
    constants = (n - i + 1) * (first / 2 + root)
    assert_allclose((constants / np.sort(p)[::-1]).max(), 1, rtol=1e-9)


def test_brown_with_a_number_a_matrix_and_a_missing_row():
    p = [0.01, 0.04, 0.2]
    assert_allclose(combined(p, "brown", corr=0.5), 0.022079, atol=5e-7)
    corr = np.array([[1, 0.5, 0.1], [0.5, 1, -0.2], [0.1, -0.2, 1]])
    variance = 12 + 2 * sum(3.263 * r + 0.71 * r**2 + 0.027 * r**3 for r in (0.5, 0.1, -0.2))
    whole = stats.chi2.sf(-2 * np.log(p).sum() * 12 / variance, 72 / variance)
    df = pd.DataFrame({"p": [*p, 0.01, 0.04, None], "g": list("aaabbb")}, index=list("xyzxyz"))
    labelled = pd.DataFrame(corr, list("xyz"), list("xyz")).iloc[::-1, ::-1]
    for matrix in (corr, labelled):
        result = df.mtp.combine(method="brown", corr=matrix, by="g")
        assert_allclose(result["p"], [whole, combined(p[:2], "brown", corr=0.5)], rtol=1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_single_missing_tiny_and_no_p_values(method):
    df = pd.DataFrame({"g": [3, 1, None, 2, 2, 4], "p": [0.3, None, 1e-300, 0, 0.5, 1]})
    result = df.mtp.combine(method=method, by="g", **needs(method))
    assert result["tests"].tolist() == [1, 0, 1, 2, 1]
    assert_allclose(result["p"].iloc[[0, 1, 2, 4]], [0.3, np.nan, 1e-300, 1], rtol=1e-9)
    assert result["p"].iloc[3] < 1e-100
    assert df.iloc[:0].mtp.combine(method=method, by="g", **needs(method)).empty
    assert df.iloc[:0].mtp.combine(method=method, **needs(method)).empty
    assert df.iloc[1:2].mtp.combine(method=method, **needs(method))["tests"].tolist() == [0]


def test_cauchy_warns_of_a_one_that_has_weight():
    df = pd.DataFrame({"p": [1e-9, 1], "w": [2, 0], "none": 0})
    with pytest.warns(pdmtp.PdmtpWarning, match="exactly 1"):
        assert df.mtp.combine(method="cauchy")["p"].item() == 1
    assert_allclose(df.mtp.combine(method="cauchy", weight="w")["p"], 1e-9)
    assert df.mtp.combine(method="cauchy", weight="none")["p"].item() == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"weight": "p"}, "weight= is for method='cauchy'"),
        ({"corr": 0.5, "method": "fisher"}, "corr= is for method='brown'"),
        ({"share": 0.2}, "share= is for"),
        ({"method": "brown"}, "needs corr="),
        ({"method": "brown", "corr": -0.9}, "cannot be below"),
        ({"method": "tippett"}, "method= must be one of"),
    ],
)
def test_arguments_of_another_method_are_refused(arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pd.DataFrame({"p": [0.1, 0.2, 0.3]}).mtp.combine(**arguments)
