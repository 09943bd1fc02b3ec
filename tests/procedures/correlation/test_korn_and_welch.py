"""Korn's permutation test against enumeration, and Welch's test against scipy's."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp
from pdmtp.procedures.correlation.kernels import korn, permutation

GROUPS = np.arange(9) >= 4
RNG = np.random.default_rng(5)
DATA = pd.DataFrame(
    RNG.normal(size=(8, 9)) + RNG.normal(size=9) + np.arange(8)[:, None] * GROUPS / 2
)


def enumerated(k):
    def t(second):
        return abs(stats.ttest_ind(DATA.values[:, second], DATA.values[:, ~second], axis=1)[0])

    order = np.argsort(-t(GROUPS))
    every = np.array([t(np.isin(range(9), one)) for one in combinations(range(9), 5)])[:, order]
    shares = [
        max(
            np.mean(
                np.sort(every[:, [*earlier, *range(i, 8)]])[:, -k] >= t(GROUPS)[order[i]] - 1e-9
            )
            for earlier in combinations(range(i), k - 1)
        )
        for i in range(k - 1, 8)
    ]
    return np.maximum.accumulate([shares[0]] * (k - 1) + shares)[np.argsort(order)]


@pytest.mark.parametrize("k", [2, 3, 5, 8, 20])
def test_korn_agrees_with_enumeration(k, monkeypatch):
    monkeypatch.setattr(permutation, "_CELLS", 200)
    result = pdmtp.westfall_young(DATA, GROUPS, k=k)
    assert_allclose(result["p_adj"], enumerated(min(k, 8)))
    assert result.mtp.summary()["error_rate"].item() == "k-FWER"


def test_too_many_sets_give_a_safe_bound_that_still_improves_on_k_of_one(monkeypatch):
    exact = pdmtp.westfall_young(DATA, GROUPS, k=3)["p_adj"]
    monkeypatch.setattr(korn, "MAX_SETS", 1)
    bound = pdmtp.westfall_young(DATA, GROUPS, k=3)["p_adj"]
    assert (exact <= bound).all()
    assert (exact < bound).any()
    assert (bound <= pdmtp.westfall_young(DATA, GROUPS)["p_adj"]).all()


def test_drawn_permutations_count_the_observed_one():
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(3, 30)) + 50)
    assert_allclose(pdmtp.westfall_young(data, k=2, permutations=99)["p_adj"], 0.01)


def test_westfall_young_is_listed_and_runs_by_name():
    facts = pdmtp.methods().set_index("method").loc["westfall_young"]
    assert (facts["error_rate"], facts["variants"]) == ("FWER", "With k > 1: k-FWER.")
    by_name = DATA.mtp.adjust("westfall_young", groups=GROUPS)
    assert by_name.equals(DATA.mtp.westfall_young(GROUPS))
    with pytest.raises(pdmtp.InputError, match="starts from the measurements"):
        pd.DataFrame({"p": [0.1]}).mtp.compare(["holm", "westfall_young"])


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_welch_agrees_with_scipy(alternative):
    data = (DATA * np.where(GROUPS, 5, 1)).mask(np.eye(8, 9, dtype=bool))
    result = pdmtp.t_tests(data, GROUPS, equal_var=False, alternative=alternative)
    expected = stats.ttest_ind(
        data.values[:, GROUPS],
        data.values[:, ~GROUPS],
        axis=1,
        equal_var=False,
        nan_policy="omit",
        alternative=alternative,
    )
    assert list(result) == ["estimate", "se", "t", "dof", "p"]
    assert_allclose(result[["t", "dof", "p"]].T, [expected.statistic, expected.df, expected.pvalue])


def test_welch_needs_two_values_in_each_group_and_variation_in_one():
    data = pd.DataFrame([[1, None, 2, 4], [1, 1, 2, 2], [1, 1, 2, 4], [None] * 4], dtype=float)
    result = pdmtp.t_tests(data, list("aabb"), equal_var=False)
    assert_allclose(result["p"], [np.nan, np.nan, 2 * stats.t.sf(2, 1), np.nan])
    for arguments in ({}, {"groups": list("aabb"), "variance": 1.0}):
        with pytest.raises(pdmtp.InputError, match="needs groups= and takes no variance="):
            pdmtp.t_tests(data, equal_var=False, **arguments)
