import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp
from tests.procedures.families import oracles as oracle

COUNTS = {"x1": "x1", "n1": "n1", "x2": "x2", "n2": "n2"}
COMBINATIONS = ["minp", "fisher", "stouffer"]


def table(families):
    rows = [(number, value) for number, p in enumerate(families) for value in p]
    return pd.DataFrame(rows, columns=["family", "p"])


@st.composite
def studies(draw):
    """Two to five families of one to five p-values, many of them small, some tied."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    pool = rng.random(20) ** rng.choice([1, 4, 8], 20)
    sizes = draw(st.lists(st.integers(1, 5), min_size=2, max_size=5))
    return [rng.choice(pool, size).tolist() for size in sizes]


levels = st.sampled_from([0.01, 0.05, 0.2, 0.5])


@pytest.fixture(scope="module")
def mmrv():
    return pdmtp.datasets.load("mmrv").mtp.fisher_exact(**COUNTS)


def selected(result):
    return result.mtp.families().query("selected").index.tolist()


@settings(max_examples=30)
@given(
    studies(),
    st.sampled_from(COMBINATIONS),
    st.sampled_from(["sidak", "bonferroni"]),
    st.integers(1, 2),
    levels,
)
def test_conditional_p_is_p_over_the_largest_p_that_selects(families, combine, select, k, level):
    result = table(families).mtp.conditional_fdr(
        family="family", combine=combine, select=select, k=k, alpha_select=level
    )
    cut = oracle.cut(len(families), select, k, level)
    for p, (_, rows) in zip(families, result.groupby("family"), strict=True):
        family_p = oracle.combined(p, combine)
        assert_allclose(rows["family_p"], family_p, rtol=1e-9)
        assert (rows["selected"] == (family_p <= cut)).all()
        if family_p <= cut:
            p_cond = oracle.conditional_p(p, combine, cut)
            assert_allclose(rows["p_cond"], p_cond, rtol=1e-8)
            assert_allclose(rows["p_adj"], stats.false_discovery_control(p_cond), rtol=1e-8)
        else:
            assert rows["p_cond"].isna().all()
            assert (rows["p_adj"] == 1).all()


@given(
    studies(),
    levels,
    levels,
    st.sampled_from(["simes", *COMBINATIONS]),
    st.sampled_from([("bh", 1), ("sidak", 1), ("sidak", 2), ("bonferroni", 2)]),
)
def test_benjamini_bogomolov_follows_its_definition(families, alpha, level, combine, rule):
    result = table(families).mtp.benjamini_bogomolov(
        family="family", alpha=alpha, alpha_select=level, combine=combine, select=rule[0], k=rule[1]
    )
    expected = oracle.benjamini_bogomolov(families, alpha, level, combine, *rule)
    assert result["reject"].tolist() == expected


@given(studies(), levels, levels, st.sampled_from([2004, 2012]))
def test_double_fdr_follows_its_definition(families, alpha, level, version):
    result = table(families).mtp.double_fdr(
        family="family", alpha=alpha, alpha_select=level, version=version
    )
    assert result["reject"].tolist() == oracle.double_fdr(families, alpha, level, version)


@given(studies(), levels)
def test_group_bh_follows_its_definition(families, alpha):
    result = table(families).mtp.group_bh(family="family", alpha=alpha)
    assert result["reject"].tolist() == oracle.group_bh(families, alpha)


@given(studies(), levels, levels)
def test_p_filter_finds_the_best_pair_on_the_grid(families, alpha, level):
    result = table(families).mtp.p_filter(family="family", alpha=alpha, alpha_select=level)
    assert result["reject"].tolist() == oracle.p_filter(families, alpha, level)
    assert result["selected"].equals(result.groupby("family")["reject"].transform("any"))


def test_mmrv_with_a_fixed_threshold_and_with_k_3(mmrv):
    fixed = mmrv.mtp.conditional_fdr(family="body_system", threshold=0.1, alpha=0.1)
    assert selected(fixed) == [3, 8, 10]
    assert fixed.query("reject")[["term", "p_adj"]].round(4).values.tolist() == [
        ["Irritability", 0.0826]
    ]
    strict = mmrv.mtp.conditional_fdr(family="body_system", k=3, alpha=0.1)
    assert selected(strict) == [8]
    assert not strict["reject"].any()
    assert selected(mmrv.mtp.conditional_fdr(family="body_system", threshold=0.05)) == [3, 8, 10]


@pytest.mark.parametrize("method", ["double_fdr", "benjamini_bogomolov"])
def test_zhu_table_3_2_needs_selection_at_ten_percent(mmrv, method):
    run = getattr(mmrv.mtp, method)
    assert selected(run(family="body_system", alpha=0.1, alpha_select=0.05)) == []
    assert selected(run(family="body_system", alpha=0.1, alpha_select=0.1)) == [8]


def conditional_error(events, n1=148, n2=132, **arguments):
    """P(a rejection | selected) for one family of true nulls, over all tables with its margins."""
    outcomes = np.array(list(itertools.product(*(range(total + 1) for total in events))))
    chance = stats.hypergeom.pmf(outcomes, n1 + n2, events, n1).prod(axis=1)
    df = pd.DataFrame({"x1": outcomes.ravel(), "x2": (events - outcomes).ravel(), "family": 0})
    df = df.assign(n1=n1, n2=n2, outcome=df.index // len(events)).mtp.fisher_exact(**COUNTS)
    found = df.mtp.conditional_fdr(family="family", by="outcome", **arguments).mtp.families()
    return chance[found["rejected"] > 0].sum() / chance[found["selected"]].sum()


def test_discrete_p_values_need_their_support():
    arguments = {"threshold": 0.05, "alpha": 0.1}
    assert conditional_error([7], **arguments, support=None) == pytest.approx(0.31, abs=0.005)
    assert conditional_error([7], **arguments) <= 0.1


@pytest.mark.parametrize("combine", COMBINATIONS)
@pytest.mark.parametrize("events", [[7, 9], [5, 12, 8], [30, 3]])
def test_support_holds_the_conditional_error_in_larger_families(combine, events):
    for threshold, alpha in [(0.05, 0.1), (0.2, 0.3), (0.01, 0.5)]:
        arguments = {"combine": combine, "threshold": threshold, "alpha": alpha}
        assert conditional_error(events, **arguments) <= alpha * (1 + 1e-9)


def test_stouffer_bound_just_below_one_does_not_reach_the_support_point_one():
    # With p = 1 in the second row the family would not be selected, so 0.04 of 0.05 it is.
    df = table([[1e-20, 0.04]]).assign(support=[None, [0.04, 0.05, 1.0]])
    arguments = {"family": "family", "combine": "stouffer", "threshold": 0.05}
    assert selected(df.assign(p=[1e-20, 1.0]).mtp.conditional_fdr(**arguments)) == []
    assert df.mtp.conditional_fdr(**arguments)["p_cond"][1] == pytest.approx(0.8)


def test_a_continuous_row_keeps_its_bound_beside_a_support_column():
    df = table([[1e-20, 0.04]])
    arguments = {"family": "family", "combine": "stouffer", "threshold": 0.05}
    expected = df.mtp.conditional_fdr(**arguments)["p_cond"]
    assert df.assign(support=None).mtp.conditional_fdr(**arguments)["p_cond"].equals(expected)


@pytest.mark.parametrize("combine", COMBINATIONS)
@pytest.mark.doubtful
def test_a_certain_selection_costs_a_discrete_test_nothing(combine):
    p = np.linspace(0.001, 0.04, 200)
    df = table(p[:, None]).assign(support=[[value, 0.5, 1] for value in p])
    result = df.mtp.conditional_fdr(family="family", combine=combine, threshold=1)
    assert_allclose(result["p_cond"], p, rtol=1e-12)


def test_auto_finds_the_support_under_the_tests_prefix(mmrv):
    arguments = {"family": "body_system", "threshold": 0.1}
    prefixed = pdmtp.datasets.load("mmrv").mtp.fisher_exact(**COUNTS, prefix="exact_")
    result = prefixed.mtp.conditional_fdr(p="exact_p", **arguments)
    assert result["p_adj"].equals(mmrv.mtp.conditional_fdr(**arguments)["p_adj"])
    assert result.attrs["mtp"]["calls"][0]["arguments"]["support"] == "exact_support"


def null_families(replicates, size, correlation, seed=0):
    rng = np.random.default_rng(seed)
    shared, own = rng.standard_normal((replicates, 1)), rng.standard_normal((replicates, size))
    p = stats.norm.sf(np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own).ravel()
    return pd.DataFrame({"p": p, "family": np.arange(p.size) // size})


@pytest.mark.parametrize("combine", COMBINATIONS)
def test_conditional_fdr_is_at_most_alpha_under_independence(combine):
    result = null_families(40_000, 4, 0).mtp.conditional_fdr(
        family="family", combine=combine, threshold=0.1, alpha=0.1
    )
    errors = result.mtp.families().query("selected")["rejected"] > 0
    assert errors.mean() == pytest.approx(0.1, abs=3 * errors.sem())


def test_correlation_breaks_conditional_fdr_but_not_benjamini_bogomolov():
    df = null_families(20_000, 20, 0.5)
    df["trial"] = df["family"] // 10
    found = df.mtp.conditional_fdr(family="family", by="trial").mtp.families().query("selected")
    assert (found["rejected"] > 0).mean() > 0.6
    found = df.mtp.benjamini_bogomolov(family="family", by="trial").mtp.families()
    errors = (found.query("selected")["rejected"] > 0).groupby("trial").mean()
    assert errors.sum() / 2000 <= 0.05


@pytest.mark.parametrize(
    ("method", "arguments", "rate"),
    [("group_bh", {}, 0.62), ("double_fdr", {"version": 2004}, 0.23), ("p_filter", {}, 0.05)],
)
def test_error_rates_that_the_manual_gives_for_true_nulls_only(method, arguments, rate):
    df = null_families(40_000, 5, 0).eval("trial = family // 20")
    result = df.mtp.adjust(method, family="family", by="trial", **arguments)
    errors = result.groupby("trial")["reject"].any()
    assert errors.mean() == pytest.approx(rate, abs=3 * errors.sem())


def test_group_bh_does_not_cap_weighted_p_values():
    families = [[0.6, 0.9], [0.7, 0.8, 1.0]]
    assert all(oracle.group_bh(families, 0.05, cap=1))
    assert (table(families).mtp.group_bh(family="family")["p_adj"] == 1).all()


def test_group_bh_grades_a_family_that_its_first_stage_rejects_whole():
    result = table([[0.04], [0.001, 0.02], [0.01, 0.6]]).mtp.group_bh(family="family")
    assert_allclose(result["p_adj"], 1.05 * np.array([0.04, 0.002, 0.02, 0.01, 0.6 * 4 / 5]))
    assert result["reject"].tolist() == [True] * 4 + [False]


def test_double_fdr_does_not_pool_the_selected_families():
    df = table([[0.001, 0.002, 0.003], [0.001, 0.04, 0.9]])
    assert df.mtp.bh()["reject"][4]
    assert not df.mtp.double_fdr(family="family")["reject"][4]


@pytest.mark.parametrize("combine", COMBINATIONS)
@pytest.mark.parametrize("threshold", [1e-300, 0.05, 1])
def test_zeros_ones_and_long_families_give_valid_numbers(combine, threshold):
    df = table([[0, 0, 0.5], [0, 1], [1, 1], [0], [1e-300] * 2000, [0] + [0.9] * 2000])
    result = df.mtp.conditional_fdr(family="family", combine=combine, threshold=threshold)
    assert result[["family_p", "p_adj"]].stack().between(0, 1).all()
    chosen = result.query("selected")
    assert chosen["p_cond"].between(chosen["p"], 1).all()
    assert result["reject"][:3].tolist() == [True, True, False]


def test_a_p_value_on_the_threshold_selects_its_family_and_frees_the_others():
    result = table([[0.1, 0.01, 0.7]]).mtp.conditional_fdr(family="family", threshold=0.1)
    assert result["p_cond"].tolist() == [0.1, 0.01, 0.7]


def test_a_family_without_p_values_does_not_count_and_a_missing_key_is_a_family():
    df = pd.DataFrame({"family": ["a", "b", None, np.nan], "p": [0.02, None, 0.5, 0.9]})
    found = df.mtp.benjamini_bogomolov(family="family").mtp.families()
    expected = {
        "tests": [1, 0, 2],
        "missing": [0, 1, 0],
        "min_p": [0.02, np.nan, 0.5],
        "family_p": [0.02, np.nan, 0.9],
        "selected": [True, False, False],
        "rejected": [1, 0, 0],
    }
    pd.testing.assert_frame_equal(found.reset_index(drop=True), pd.DataFrame(expected))


def test_families_follows_groups_prefix_and_the_last_call():
    df = table([[0.001, 0.5], [0.2, 0.3]]).assign(arm=list("xyxy"), site=1)
    first = df.mtp.conditional_fdr(family=["site", "family"], by="arm", prefix="c_")
    found = first.mtp.families()
    assert found.index.tolist() == [("x", 1, 0), ("y", 1, 0), ("x", 1, 1), ("y", 1, 1)]
    assert found["selected"].tolist() == [True, False, False, False]
    with pytest.warns(pdmtp.PdmtpWarning, match="'c_family_p', 'c_p_cond' are still those of"):
        again = first.mtp.p_filter(family="family", prefix="c_").mtp.families()
    assert list(again) == ["tests", "missing", "min_p", "selected", "rejected"]


def test_families_says_what_happened_to_the_result():
    df = table([[0.001, 0.5], [0.2]])
    result = df.mtp.double_fdr(family="family")
    with pytest.warns(pdmtp.PdmtpWarning, match="2 have been dropped"):
        assert result.query("reject").mtp.families()["tests"].tolist() == [1]
    with pytest.raises(pdmtp.InputError, match="has none"):
        result.merge(df).mtp.families()
    with pytest.raises(pdmtp.InputError, match=r"was holm\(\)"):
        df.mtp.holm().mtp.families()
    with pytest.raises(pdmtp.InputError, match="compared several"):
        df.mtp.compare(["p_filter", "bh"], family="family").mtp.families()


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("conditional_fdr", {"k": 3}, "k=3 is more than .* the table, which is 2"),
        ("conditional_fdr", {"k": 2, "by": "family"}, "the group family=0, which is 1"),
        ("conditional_fdr", {"threshold": 0.1, "k": 2}, "cannot be combined"),
        ("conditional_fdr", {"threshold": 0.1, "alpha_select": 0.1}, "cannot be combined"),
        ("conditional_fdr", {"threshold": 0.1, "select": "bonferroni"}, "cannot be combined"),
        ("conditional_fdr", {"threshold": 0}, "threshold= must be"),
        ("conditional_fdr", {"combine": "simes"}, "combine= must be one of"),
        ("conditional_fdr", {"select": "holm"}, "select= must be one of"),
        ("conditional_fdr", {"support": "points"}, "support='points' is not a column"),
        ("benjamini_bogomolov", {"k": 2}, "BH has no k"),
        ("benjamini_bogomolov", {"k": 3, "select": "sidak"}, "k=3 is more"),
        ("double_fdr", {"version": 2008}, "version= must be one of"),
        ("p_filter", {"alpha_select": 0}, "alpha_select= must be"),
        ("group_bh", {"family": None}, "family= must name"),
        ("group_bh", {"family": "pathway"}, "family='pathway' is not a column"),
    ],
)
def test_bad_arguments_are_refused(method, arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        table([[0.01], [0.2]]).mtp.adjust(method, **{"family": "family"} | arguments)
