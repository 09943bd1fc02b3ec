"""`contrasts`, against statsmodels' own tests of a fitted model."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import pdmtp
from tests.procedures.comparisons.test_means import DATA

B = pd.Series({"a": 1.0, "b": 2.5, "c": -0.5})
V = pd.DataFrame([[1, 0.2, 0], [0.2, 2, -0.3], [0, -0.3, 0.5]], B.index, B.index)
L = pd.DataFrame([[-1, 1, 0], [0.5, 0.5, -1]], ["b - a", "mean - c"], B.index)


def test_a_fitted_model_gives_its_own_tests_and_dunnetts():
    sm = pytest.importorskip("statsmodels.api")
    design = sm.add_constant(pd.get_dummies(DATA["arm"], drop_first=True, dtype=float))
    fit = sm.OLS(DATA["y"], design).fit()
    table, _ = pdmtp.contrasts(fit.params, fit.cov_params(), dof=fit.df_resid)
    assert_allclose(table[["se", "t", "p"]].T, [fit.bse, fit.tvalues, fit.pvalues])
    matrix = [[0, 1, -1, 0], [0, 0.5, 0.5, -1]]
    table, _ = pdmtp.contrasts(fit.params, fit.cov_params(), matrix, fit.df_resid)
    assert_allclose(table["p"], fit.t_test(np.array(matrix)).pvalue)
    table, corr = pdmtp.contrasts(fit.params.drop("const"), fit.cov_params(), dof=fit.df_resid)
    result = table.mtp.max_t(corr=corr, sides=2, dof=fit.df_resid, step="single")
    dunnett = pdmtp.pairwise(DATA, "y", "arm", control="a").mtp.dunnett()
    assert_allclose(result["p_adj"], dunnett["p_adj"], rtol=1e-7)


@pytest.mark.parametrize(
    ("estimates", "covariance", "matrix"),
    [
        (B[::-1], V.iloc[[1, 0, 2], [2, 0, 1]], L[["b", "c", "a"]]),
        (B.to_dict(), V.to_numpy(), {"b - a": {"b": 1, "a": -1}, "mean - c": [0.5, 0.5, -1]}),
        (B.to_numpy(), V, L.astype("Float64")),
        (pd.concat([B, pd.Series({"aliased": np.nan})]), V, L),
    ],
)
def test_labels_are_matched_in_any_order(estimates, covariance, matrix):
    table, corr = pdmtp.contrasts(estimates, covariance, matrix)
    assert list(table.columns) == ["estimate", "se", "t", "p"]
    assert_allclose(table[["estimate", "se"]], [[1.5, 2.6**0.5], [2.25, 1.65**0.5]])
    rho = 0.8 / np.sqrt(2.6 * 1.65)
    assert_frame_equal(corr, pd.DataFrame([[1, rho], [rho, 1]], L.index, L.index))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((B, V, {"x": {"z": 1}}), "matrix has the labels 'z', which estimates lacks"),
        ((B, V.iloc[:2, :2]), "estimates has the labels 'c', which covariance lacks"),
        ((B, np.eye(2)), r"3 coefficients need \(3, 3\)"),
        ((B, V, [[1, -1]]), "a column for each of the 3 coefficients"),
        ((B, V, [[0, 0, 0]]), "no variance in the contrasts 0"),
        ((B, V, L.replace(0, np.nan)), "missing or infinite weight in 'b - a'"),
        ((B, np.triu(V)), "not symmetric"),
        ((B, 2 - np.eye(3)), "not positive semi-definite"),
        ((B.where(B > 0), V), "no finite value for 'c'"),
        ((B.set_axis(list("aab")), V), "the label 'a' twice"),
        ((B, V.sum), r"fit.cov_params\(\)"),
        ((B, V, None, 0), "dof= must hold positive"),
    ],
)
def test_refusals_name_the_remedy(arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pdmtp.contrasts(*arguments)
