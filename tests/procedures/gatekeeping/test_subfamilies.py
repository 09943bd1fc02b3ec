"""The subfamilywise procedure, for a table and one subfamily at a time."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import binom

import pdmtp
from tests.procedures.gatekeeping.oracles import smallest_alphas

p_values = st.sampled_from([0.0, 0.005, 0.01, 1.0, np.nan]) | st.floats(1e-6, 0.02)
sequences = st.lists(st.lists(p_values, min_size=1, max_size=4), min_size=1, max_size=5)
variants = st.sampled_from(["improved", "2016"])


def adjusted(subfamilies, **options):
    rows = [(f"s{-step}", p) for step, subfamily in enumerate(subfamilies) for p in subfamily]
    return pd.DataFrame(rows, columns=["step", "p"]).mtp.subfamilywise(family="step", **options)


@given(sequences, variants)
def test_table_follows_the_definition(subfamilies, variant):
    def rejects(level):
        rejected = []
        for subfamily in subfamilies:
            p, m = np.nan_to_num(subfamily, nan=1), len(subfamily)
            passed = m * p.min() <= level
            rejected += [passed and row == p.argmin() for row in range(m)]
            level = level - (m - (variant == "improved")) * p.min() if passed else -1
        return rejected

    result = adjusted(subfamilies, variant=variant)
    assert_allclose(result["p_adj"].fillna(1), smallest_alphas(rejects, len(result)), atol=1e-10)


@given(sequences, variants)
def test_tester_agrees_with_the_table(subfamilies, variant):
    tester, start = pdmtp.SubfamilyTester(variant=variant), 0
    result = adjusted(subfamilies, variant=variant)
    for subfamily in subfamilies:
        decision = tester.test(subfamily)
        row = result.iloc[start + (decision.best or 0)]
        assert bool(decision) is decision.reject is bool(row["reject"]) is not tester.stopped
        assert_allclose(decision.p_adj, row["p_adj"], rtol=1e-12)
        start += len(subfamily)


def test_subfamilies_come_in_order_of_appearance_within_each_group():
    df = pd.DataFrame({"run": [1, 2, 2, 1], "step": list("abab"), "p": [0.01, 0.2, 0.01, 0.2]})
    assert_allclose(df.mtp.subfamilywise(family="step", by="run")["p_adj"], [0.01, 0.2, 0.2, 0.2])


def test_coin_example_exceeds_alpha_when_true_and_false_nulls_are_dependent():
    # One count of heads in 17 tosses gives both p-values of the first subfamily. The true null
    # of the second is uniform, so it is rejected with a probability of the level that is left.
    error_rate = 0.0
    for heads in range(18):
        tester = pdmtp.SubfamilyTester(0.05)
        decision = tester.test(
            {"false": binom.sf(heads - 1, 17, 0.1), "true": binom.cdf(heads, 17, 0.5)}
        )
        wrong = decision.reject and decision.best == "true"
        error_rate += binom.pmf(heads, 17, 0.5) * (1 if wrong else tester.level)
    assert error_rate == pytest.approx(0.0717, abs=5e-5)


def test_error_rate_is_held_under_independence():
    runs, rng = 40_000, np.random.default_rng(0)
    p = rng.random((runs, 9))
    false = np.array([1, 0, 0, 1, 0, 0, 0, 0, 0], dtype=bool)
    p[:, false] = 0.008
    df = pd.DataFrame({"p": p.ravel(), "step": np.tile(np.arange(9) // 3, runs)})
    result = df.assign(run=df.index // 9).mtp.subfamilywise(family="step", by="run")
    errors = result["reject"].to_numpy().reshape(runs, 9)[:, ~false].any(axis=1)
    assert errors.mean() == pytest.approx(1 - 0.992**4 * 0.994**3, abs=0.004)  # 0.0489


def test_tester_names_the_best_hypothesis_as_it_was_given():
    def best(p):
        return pdmtp.SubfamilyTester().test(p).best

    assert best(np.array([0.3, 0.001, 0.001])) == 1
    assert best(p for p in (0.3, 0.001)) == 1
    assert best(pd.Series([0.3, 0.001], index=[7, 3])) == 3
    assert best({("a", "b"): 0.001, ("a",): 0.3}) == ("a", "b")


def test_tester_rejects_at_exactly_its_level_and_then_has_none_left():
    tester = pdmtp.SubfamilyTester(0.3, variant="2016")
    assert tester.test([0.1, 0.5, 0.5]) == pdmtp.SubfamilyDecision(0, 0.3, True)
    assert (tester.level, tester.stopped) == (0, False)


def test_empty_or_refused_subfamilies_cost_nothing():
    tester = pdmtp.SubfamilyTester()
    assert not tester.test([])
    assert not tester.test({})
    for bad in ([0.01, 1.2], [True], 0.01, "0.01", {0.01}, np.zeros((2, 2)), [[0.01, 0.02]]):
        with pytest.raises(pdmtp.InputError, match=r"p[-_]values"):
            tester.test(bad)
    assert (tester.level, tester.stopped) == (0.05, False)


def test_bad_arguments_are_refused():
    with pytest.raises(pdmtp.InputError, match="alpha="):
        pdmtp.SubfamilyTester(5)
    with pytest.raises(pdmtp.InputError, match="variant="):
        pdmtp.SubfamilyTester(variant="2017")
    with pytest.raises(pdmtp.InputError, match="label in every row, but row 1"):
        pd.DataFrame({"step": ["a", None], "p": 0.01}).mtp.subfamilywise(family="step")


def test_categories_do_not_change_the_order_of_appearance():
    pa = pytest.importorskip("pyarrow")
    labels = pd.Categorical(["z", "z", "a"], categories=["a", "unused", "z"])
    for steps in (labels, pd.arrays.ArrowExtensionArray(pa.array(labels))):
        df = pd.DataFrame({"p": [0.01, 0.02, 0.3], "step": steps})
        assert_allclose(df.mtp.subfamilywise(family="step")["p_adj"], [0.02, 1, 0.31])
