"""t tests and the permutation max-T, from features-by-samples frames."""

from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats

import pdmtp
from pdmtp.procedures.correlation.kernels import permutation

GROUPS = np.array([*"abababba"])
SECOND = GROUPS == "b"


def measurements(rows=5, missing=False, seed=0):
    values = np.random.default_rng(seed).standard_normal((rows, 8))
    values += np.linspace(0, 3, rows)[:, None] * SECOND
    if missing:
        values[[0, 1, 1], [2, 0, 5]] = np.nan
    return pd.DataFrame(values, columns=[f"s{i}" for i in range(8)])


def plain_t(row, design):
    """|t| for a design of booleans (two groups) or of signs (one)."""
    row, design = row[~np.isnan(row)], design[~np.isnan(row)]
    if design.dtype != bool:
        return abs((row * design).mean()) / (row * design).std(ddof=1) * np.sqrt(row.size)
    a, b = row[design], row[~design]
    pooled = (a.size * a.var() + b.size * b.var()) / (row.size - 2)
    return abs(a.mean() - b.mean()) / np.sqrt(pooled * (1 / a.size + 1 / b.size))


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_t_tests_agree_with_scipy_with_missing_values(alternative):
    data = measurements(missing=True)
    options = {"axis": 1, "nan_policy": "omit", "alternative": alternative}
    for groups, peer in [
        (None, stats.ttest_1samp(data, 0, **options)),
        (GROUPS, stats.ttest_ind(data.loc[:, SECOND], data.loc[:, ~SECOND], **options)),
    ]:
        result = pdmtp.t_tests(data, groups, alternative=alternative)
        assert list(result) == ["estimate", "se", "t", "dof", "p", "selection"]
        assert_allclose(result[["t", "dof", "p"]].T, [peer.statistic, peer.df, peer.pvalue])
        expected = (data**2).sum(axis=1) if groups is None else data.var(axis=1)
        assert_allclose(result["selection"], expected)


def test_t_tests_rebuild_the_shipped_gene_table():
    genes, samples = map(pdmtp.datasets.load, ["khan_expression", "khan_samples"])
    result = pdmtp.t_tests(genes, samples["tumour"])
    expected = pdmtp.datasets.load("khan")[["logFC", "p", "variance"]]
    assert_allclose(result[["estimate", "p", "selection"]], expected, rtol=1e-5)


@pytest.mark.parametrize("groups", [None, [0] * 5 + [1] * 3])
def test_selecting_on_the_selection_statistic_keeps_p_uniform_and_on_the_estimate_does_not(groups):
    rng = np.random.default_rng(1)
    data = pd.DataFrame(2 * rng.standard_normal((20_000, 8))).mask(rng.random((20_000, 8)) < 0.05)
    result = pdmtp.t_tests(data, groups, variance=4).dropna()
    assert stats.kstest(result["selection_p"], "uniform").pvalue > 0.01
    assert stats.kstest(result.nlargest(3000, "selection")["p"], "uniform").pvalue > 0.01
    by_change = result.loc[result["estimate"].abs().nlargest(3000).index]
    assert (by_change["p"] < 0.05).mean() > 0.2


def test_rows_that_cannot_be_tested_have_no_p_value():
    nan = np.nan
    rows = [[0.1] * 6, [0.1] * 3 + [0.7] * 3, [nan] * 6, [1, 2, 3] + [nan] * 3, [1, nan, nan] * 2]
    data, groups = pd.DataFrame([*rows, [1, nan, nan, 2, 3, 5]]), [0, 0, 0, 1, 1, 1]
    assert pdmtp.t_tests(data, groups)["p"].notna().tolist() == [False] * 5 + [True]
    # Groups that are perfectly apart have no t distribution, but do have a permutation test.
    permuted = pdmtp.westfall_young(data, groups)
    assert permuted["p_adj"].notna().tolist() == [False, True, False, False, False, True]
    assert permuted["p"][1] == 2 / 20
    assert pdmtp.t_tests(data[:0], groups).empty
    assert pdmtp.westfall_young(data[:0], groups).empty


@pytest.mark.parametrize("function", [pdmtp.t_tests, pdmtp.westfall_young])
def test_groups_may_be_given_in_any_form(function):
    data = measurements()
    expected, labels = function(data, GROUPS), pd.Series(GROUPS, data.columns)
    for groups in (list(GROUPS), SECOND, labels.iloc[::-1], labels.to_dict()):
        assert_frame_equal(function(data, groups), expected)
    levelled = data.set_axis(
        pd.MultiIndex.from_arrays([data.columns, GROUPS], names=[0, "arm"]), axis=1
    )
    assert_frame_equal(function(levelled, "arm"), expected)
    assert_frame_equal(function(data.assign(note="x"), [*GROUPS, None]), expected)
    assert_frame_equal(function(data.astype("Float64"), GROUPS), expected)
    reversed_order = pd.Categorical(GROUPS, ["b", "unused", "a"])
    assert_allclose(function(data, reversed_order)["estimate"], -expected["estimate"])


@pytest.mark.parametrize("function", [pdmtp.t_tests, pdmtp.westfall_young])
@pytest.mark.parametrize(
    ("data", "groups", "message"),
    [
        (measurements(), [*"abcabcab"], "two labels, but holds 3"),
        (measurements().T, GROUPS, "8 labels for the 5 columns"),
        (measurements(), pd.Series(GROUPS), "no entry for 's0'"),
        (measurements(), [[0], [1]] * 4, "plain label"),
        (measurements(), "arm", "label for each column"),
        (measurements().assign(s3="BRCA1"), GROUPS, "Column 's3'.*index"),
        (measurements().assign(s3=-np.inf), GROUPS, "Column 's3'.*finite"),
        (measurements().iloc[:, :2], [0, 1], "at least 3 samples"),
        (measurements().to_numpy(), GROUPS, "DataFrame"),
    ],
)
def test_bad_samples_are_refused(function, data, groups, message):
    with pytest.raises(pdmtp.InputError, match=message):
        function(data, groups)


def test_a_variance_for_each_row_is_matched_by_label():
    data, variance = measurements(), pd.Series([1.0, 2, 3, 4, 5])
    expected = stats.chi2.sf((data**2).sum(axis=1) / variance, 8)
    assert_allclose(pdmtp.t_tests(data, variance=variance.iloc[::-1])["selection_p"], expected)
    for bad in (0, np.inf, "1", True, [1, [2]], variance.iloc[[0, 0, 1, 2, 3, 4]]):
        with pytest.raises(pdmtp.InputError, match="variance="):
            pdmtp.t_tests(data, variance=bad)
    for bad in (variance.drop(3), variance.replace(4, 0)):
        with pytest.raises(pdmtp.InputError, match=r"'variance' must .* row 3 has"):
            pdmtp.t_tests(data, variance=bad)


def test_a_constant_feature_does_not_stand_in_the_way_of_intervals():
    data = measurements()
    data.iloc[0] = 0
    tests = pdmtp.t_tests(data, GROUPS).mtp.bh()
    result = tests.mtp.fcr_ci(estimate="estimate", se="se", dof="dof", selected="reject")
    assert result["reject"].any()
    assert result["ci_low"].notna().equals(result["reject"])


@pytest.mark.parametrize("missing", [False, True])
@pytest.mark.parametrize("groups", [GROUPS, None])
def test_few_permutations_give_the_exact_closed_test(groups, missing):
    data = measurements(missing=missing).round(1)  # rounded, so that statistics tie
    if groups is None:
        own, designs = np.ones(8), np.array(list(product([1.0, -1.0], repeat=8)))
    else:
        own, designs = SECOND, [np.isin(range(8), part) for part in combinations(range(8), 4)]
    t = np.array([[plain_t(row, design) for row in data.to_numpy()] for design in designs])
    observed = np.array([plain_t(row, own) for row in data.to_numpy()]) - 1e-9
    closed = np.zeros(5)
    for size in range(1, 6):
        for members in map(list, combinations(range(5), size)):
            local = (t[:, members].max(axis=1) >= observed[members].max()).mean()
            closed[members] = np.maximum(closed[members], local)
    result = pdmtp.westfall_young(data, groups, permutations=len(designs))
    assert_allclose(result["p"], (t >= observed).mean(axis=0))
    assert_allclose(result["p_adj"], closed)
    assert result.attrs["mtp"]["calls"][0]["arguments"]["exact"]


def test_the_level_is_exact_even_if_a_row_has_values_in_one_group_only():
    rng = np.random.default_rng(3)
    kept = rng.permuted(np.tile(np.arange(7) < 3, (25, 1)), axis=1)
    data = pd.DataFrame(rng.standard_normal((25, 7))).where(kept)
    labellings = [np.isin(range(7), part) for part in combinations(range(7), 3)]
    smallest = np.sort([pdmtp.westfall_young(data, each)["p_adj"].min() for each in labellings])
    assert np.all(smallest >= np.arange(1, 36) / 35 - 1e-12)


def test_a_large_offset_changes_nothing():
    data = (measurements() * 2).round()
    shifted, plain = (pdmtp.westfall_young(data + offset, GROUPS) for offset in (1e9, 0))
    assert_frame_equal(shifted[["p", "p_adj"]], plain[["p", "p_adj"]])


@pytest.mark.parametrize("groups", [[0, 1] * 7, None])
def test_random_permutations_are_repeatable_and_near_the_exact_values(groups, monkeypatch):
    data = pd.DataFrame(np.random.default_rng(2).normal(size=(6, 14)))
    data.iloc[0, ::2] += 100 + np.arange(7)
    exact = pdmtp.westfall_young(data, groups, permutations=2**14)
    drawn = pdmtp.westfall_young(data, groups, permutations=3000)
    assert_allclose(drawn["p_adj"], exact["p_adj"], atol=0.03)
    assert drawn["p"].min() >= 1 / 3001
    assert not drawn.equals(pdmtp.westfall_young(data, groups, permutations=3000, seed=1))
    monkeypatch.setattr(permutation, "_CELLS", 500)
    assert_frame_equal(pdmtp.westfall_young(data, groups, permutations=3000), drawn)
    assert_frame_equal(pdmtp.westfall_young(data, groups, permutations=2**14), exact)


@pytest.mark.parametrize("groups", [[0, 1] * 20, None])
@pytest.mark.parametrize("permutations", [1, 19, 200])
def test_the_observed_arrangement_counts_among_the_random_ones(groups, permutations):
    """Phipson and Smyth (2010): p = (b + 1) / (B + 1), if b of B draws are as extreme."""
    signal = np.arange(40) % 2 if groups else np.ones(40)
    balanced = np.tile([1.0, 1, -1, -1], 10)  # t = 0, which every arrangement reaches
    data = pd.DataFrame([100 * signal + balanced, balanced])
    result = pdmtp.westfall_young(data, groups, permutations=permutations)
    assert result["p"].tolist() == result["p_adj"].tolist() == [1 / (permutations + 1), 1]


def test_the_result_can_be_summarised_and_adjusted_again():
    result = pdmtp.westfall_young(measurements(), GROUPS, alpha=0.1)
    (row,) = result.mtp.summary().to_dict("records")
    assert (row["method"], row["alpha"], row["tests"]) == ("westfall_young", 0.1, 5)
    assert row["rejected"] == (result["p_adj"] <= 0.1).sum() > 0
    assert list(result.mtp.bh()) == list(result)


@pytest.mark.parametrize(
    "bad", [{"permutations": 0}, {"permutations": 1e8}, {"seed": -1}, {"alpha": 1}]
)
def test_bad_options_are_refused(bad):
    with pytest.raises(pdmtp.InputError, match=f"{next(iter(bad))}="):
        pdmtp.westfall_young(measurements(), GROUPS, **bad)
