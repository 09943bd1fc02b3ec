"""Intervals for the largest estimates."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp

HUNDRED = pd.DataFrame({"z": np.linspace(-6, 3, 100)})


def margins(result):
    kept = result[result["selected"]]
    return np.c_[kept["z"] - kept["ci_low"], kept["ci_high"] - kept["z"]]


@pytest.mark.parametrize("top", [5, 0.05])
def test_the_constants_for_five_of_a_hundred(top):
    result = HUNDRED.mtp.top_ci(estimate="z", top=top)
    assert result["selected"].tolist() == result["ci_low"].notna().tolist() == [0] * 95 + [1] * 5
    assert_allclose(margins(result), [[3.4808, 2.5758]] * 5, atol=5e-5)
    for shown in (10, 3):
        part = HUNDRED.tail(shown).mtp.top_ci(estimate="z", top=top, m=100)
        assert_allclose(margins(part), margins(result)[:shown])


def test_rows_are_ranked_by_their_statistic_and_ties_count():
    df = pd.DataFrame({"z": [9, 2, 4, None, 1], "se": [9, 1, 2, None, 1]})
    result = df.mtp.top_ci(estimate="z", se="se", top=1)
    assert result["selected"].tolist() == [False, True, True, False, False]
    assert_allclose(margins(result), np.outer([1, 2], stats.norm.isf([0.05 / 8, 0.05 / 4])))
    assert not df.mtp.top_ci(estimate="z", top=0)["selected"].any()


def test_all_rows_get_bonferronis_t_intervals():
    result = HUNDRED.mtp.top_ci(estimate="z", top=500, dof=7)
    assert_allclose(margins(result), stats.t.isf(0.05 / 200, 7))


def test_separate_variance_estimates_break_the_guarantee_and_warn():
    rng = np.random.default_rng(0)
    df = pd.DataFrame({"z": rng.normal(20, 1, 20_000), "se": np.sqrt(rng.chisquare(4, 20_000) / 4)})
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="one pooled variance"):
        result = df.assign(run=df.index // 50).mtp.top_ci(
            estimate="z", se="se", dof=4, top=1, by="run"
        )
    assert (result["ci_high"] < 20).sum() / 400 > 0.12


def test_a_table_that_was_cut_is_noticed():
    tested = HUNDRED.assign(p=2 * stats.norm.sf(HUNDRED["z"].abs())).mtp.bh()
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="Pass m="):
        tested.tail(10).mtp.top_ci(estimate="z", top=2)
    with pytest.raises(pdmtp.InputError, match="only rejected rows"):
        pdmtp.rejected(tested[["z", "p"]], "bh").mtp.top_ci(estimate="z", top=2)
