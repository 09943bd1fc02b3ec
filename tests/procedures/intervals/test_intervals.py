"""The levels, the guarantees and the input checks of fcr_ci and fcp_ci."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats

import pdmtp
from pdmtp.catalogue.registry import METHODS
from tests.examples import all_examples

LIMITS = ["ci_low", "ci_high", "ci_level"]
GIVEN_SELECTION = {"conditional": True, "independent_selection": True}
# Numbered as in Zhang (2019), chapter 5.
PROCEDURES = {
    1: (pdmtp.fcp_ci, {}),
    2: (pdmtp.fcp_ci, {"dependence": "arbitrary"}),
    3: (pdmtp.fcp_ci, {"dependence": "independent", **GIVEN_SELECTION}),
    4: (pdmtp.fcp_ci, GIVEN_SELECTION),
    5: (pdmtp.fcr_ci, {}),
    6: (pdmtp.fcr_ci, {"dependence": "arbitrary"}),
}
both = pytest.mark.parametrize("method", [pdmtp.fcr_ci, pdmtp.fcp_ci])


def run(number, df, **more):
    method, arguments = PROCEDURES[number]
    return method(df, estimate="z", selected="picked", **arguments | more)


def first_of(selected, m):
    return pd.DataFrame({"z": 0.0, "picked": np.arange(m) < selected})


def genes():
    z = np.array([4.2, 0.4, -3.2, 1.0, 2.9, -0.1])
    return pd.DataFrame(
        {"z": z, "se": 1.0, "p": 2 * stats.norm.sf(abs(z)), "picked": abs(z) > 2},
        index=list("abcdef"),
    )


def replicates(z, **columns):
    flat = {name: values.ravel() for name, values in {"z": z, **columns}.items()}
    return pd.DataFrame(flat).assign(run=np.repeat(np.arange(len(z)), z.shape[1]))


def share_missed(result, truth):
    missed = (result["ci_low"] > truth) | (result["ci_high"] < truth)
    counts = result["ci_level"].notna().groupby(result["run"]).sum()
    return missed.groupby(result["run"]).sum() / counts.clip(lower=1)


@pytest.mark.parametrize(
    ("alpha", "gamma", "widths"),
    [
        (0.05, 0.1, [6.579, 3.431, 5.151, 7.604, 5.613, 6.538]),
        (0.01, 0.05, [7.776, 4.173, 6.180, 8.627, 6.956, 7.400]),
        (0.025, 0.2, [6.579, 2.693, 5.613, 7.650, 5.613, 6.921]),  # the first is printed as 6.569
    ],
)
def test_widths_of_zhang_table_5_1(alpha, gamma, widths):
    for number, width in zip([1, 3, 5, 2, 4, 6], widths, strict=True):
        more = {"gamma": gamma} if number < 5 else {}
        row = run(number, first_of(1208, 6033), alpha=alpha, **more).iloc[0]
        assert round(row["ci_high"] - row["ci_low"], 3) == width


def test_gamma_times_r_is_not_floored_by_rounding():
    assert int(0.29 * 100) == 28
    level = run(1, first_of(100, 200), gamma=0.29)["ci_level"][0]
    assert level == pytest.approx(1 - 0.05 * 30 / 200, abs=1e-15)


@given(st.integers(1, 3000), st.integers(0, 99), st.floats(1e-6, 0.5))
def test_procedure_3_1_solves_its_binomial_equation_and_beats_3_2(selected, percent, alpha):
    exact, markov = (
        1 - run(number, first_of(selected, selected), alpha=alpha, gamma=percent / 100).iloc[0, -1]
        for number in (3, 4)
    )
    tail = stats.binom.sf(percent * selected // 100, selected, exact)
    assert tail == pytest.approx(alpha, rel=1e-6)
    assert exact >= markov - 1e-15


@pytest.mark.parametrize("number", PROCEDURES)
@pytest.mark.parametrize("dof", [None, 3.5, "dof"])
def test_one_and_two_sided_intervals_have_their_stated_coverage(number, dof):
    df = genes().assign(se=[0.5, 1, 2, 1, 3, 1], dof=[4, 9, np.inf, 9, 40, 9])
    kept = df[df["picked"]]
    law = stats.norm() if dof is None else stats.t(kept["dof"] if dof == "dof" else dof)
    for alternative, endless in [("two-sided", []), ("greater", [1]), ("less", [0])]:
        result = run(number, df, se="se", dof=dof, alternative=alternative)[df["picked"]]
        ends = [(result[end] - kept["z"]) / kept["se"] for end in LIMITS[:2]]
        assert_allclose(law.cdf(ends[1]) - law.cdf(ends[0]), result["ci_level"], rtol=1e-9)
        assert [side for side in (0, 1) if np.isinf(ends[side]).all()] == endless


@given(st.lists(st.floats(-6, 6), min_size=1, max_size=30))
def test_fcr_intervals_of_bh_rejections_exclude_zero(z):
    df = pd.DataFrame({"z": z, "p": 2 * stats.norm.sf(np.abs(z))})
    result = df.mtp.bh().mtp.fcr_ci(estimate="z", selected="reject")
    assert ((result["ci_low"] > 0) | (result["ci_high"] < 0)).equals(result["reject"])


def test_a_t_interval_keeps_its_ends_in_order_at_an_extreme_level():
    row = run(5, genes(), dof=3, alpha=1e-250).iloc[0]
    assert row["ci_low"] < -1e80 < 1e80 < row["ci_high"]


def test_rates_hold_where_ordinary_intervals_fail():
    rng = np.random.default_rng(1)
    df = replicates(rng.normal(0.5, 1, (4000, 40)))
    ordinary = df.assign(ci_low=df["z"] - 1.96, ci_high=df["z"] + 1.96, ci_level=0.95)
    assert share_missed(ordinary[df["z"].abs() >= 1.96], 0.5).mean() > 0.3
    selection = {"estimate": "z", "cutoff": 1.96, "by": "run"}
    assert 0.035 < share_missed(df.mtp.fcr_ci(**selection), 0.5).mean() < 0.055
    assert 0.035 < (share_missed(df.mtp.fcp_ci(**selection), 0.5) > 0.1).mean() < 0.06


def test_with_unequal_groups_select_on_the_overall_mean_not_on_the_sum_of_means():
    rng = np.random.default_rng(2)
    small, large = rng.normal(0, [[5**-0.5], [45**-0.5]], (2, 100_000))
    coverage = {}
    for name, size in [("sum", small + large), ("overall", 5 * small + 45 * large)]:
        df = pd.DataFrame({"z": small - large, "picked": size > np.quantile(size, 0.8)})
        result = run(5, df, se=np.sqrt(1 / 5 + 1 / 45), alternative="greater", **GIVEN_SELECTION)
        coverage[name] = (result["ci_low"].dropna() <= 0).mean()
    assert coverage["overall"] == pytest.approx(0.95, abs=0.005)
    assert coverage["sum"] < 0.85


@pytest.mark.parametrize("number", PROCEDURES)
def test_nothing_selected_gives_missing_intervals(number):
    result = run(number, genes().assign(picked=False), dof=5)
    assert result[LIMITS].isna().all(axis=None)
    assert (result[LIMITS].dtypes == "float64").all()


@both
def test_a_missing_estimate_counts_neither_in_m_nor_in_r(method):
    df = genes()
    df.loc[["a", "b"], ["z", "se"]] = [[np.nan, 0], [np.nan, np.nan]]
    arguments = {"estimate": "z", "se": "se", "selected": "picked"}
    result = method(df, **arguments)
    assert result.loc[["a", "b"], LIMITS].isna().all(axis=None)
    assert_frame_equal(result.iloc[2:], method(df.iloc[2:], **arguments))


@pytest.mark.parametrize("number", PROCEDURES)
def test_m_stands_for_the_rows_that_are_not_shown(number):
    df = genes()
    assert_frame_equal(run(number, df[df["picked"]], m=6), run(number, df)[df["picked"]])


def test_r_min_is_a_number_or_a_column():
    df = genes().assign(r=[1, np.nan, 2, 0, 3, 9])
    assert_allclose(run(5, df, r_min=2)["ci_level"].dropna(), 1 - 0.05 * 2 / 6)
    assert_allclose(run(5, df, r_min="r")["ci_level"].dropna(), 1 - 0.05 * np.array([1, 2, 3]) / 6)


@pytest.mark.parametrize("dtype", ["boolean", "bool[pyarrow]", object, "category"])
def test_any_boolean_dtype_selects_and_a_missing_flag_does_not(dtype):
    flags = pd.Series([True, None, True, False, True, False], index=list("abcdef"), dtype=dtype)
    assert_frame_equal(run(5, genes().assign(picked=flags))[LIMITS], run(5, genes())[LIMITS])


def test_an_estimate_on_the_cutoff_is_selected_despite_rounding():
    assert 0.3 / 0.1 < 3
    result = pd.DataFrame({"z": [0.3, -0.3, 0.2999]}).mtp.fcr_ci(estimate="z", se=0.1, cutoff=3)
    assert result["ci_low"].notna().tolist() == [True, True, False]


@both
def test_a_selection_rule_that_is_not_simple_needs_r_min(method):
    name = "qvalue"
    tested = genes().mtp.adjust(name, prefix="a_").mtp.holm()
    compared = genes().mtp.compare([name, "bh"])
    for df, label in [(tested, "a_reject"), (compared, f"reject_{name}")]:
        with pytest.raises(pdmtp.InputError, match=rf"'{label}' comes from {name}\(\).*r_min="):
            method(df, estimate="z", selected=label)
        assert method(df, estimate="z", selected=label, r_min=1)["ci_low"].count() == 3
    assert method(tested, estimate="z", selected="reject")["ci_low"].count() == 3


def test_an_adaptive_rule_is_not_simple_when_a_rejection_can_exceed_lam():
    df = pd.DataFrame({"p": [0.015, 0.02], "z": [2.4, 2.3]})
    before, after = (
        df.assign(p=[first, 0.02]).mtp.adaptive_bonferroni(lam=0.01) for first in (0.015, 0.005)
    )
    assert (before["reject"].tolist(), after["reject"].tolist()) == ([True, False], [True, True])
    with pytest.raises(pdmtp.InputError, match="r_min="):
        after.mtp.fcr_ci(estimate="z", selected="reject")
    usual = df.mtp.adaptive_bonferroni().mtp.fcr_ci(estimate="z", selected="reject")
    assert usual["ci_low"].count() == 2


def test_the_families_that_p_filter_selects_need_r_min_too():
    tested = genes().assign(family=list("aabbcc")).mtp.p_filter(family="family")
    with pytest.raises(pdmtp.InputError, match=r"'selected' comes from p_filter\(\).*r_min="):
        tested.mtp.fcr_ci(estimate="z", selected="selected")


def claims_a_simple_rule(example):
    method = METHODS[example.method]
    continuous = "support" not in example.columns
    simple = method.kind.comparable and method.is_simple({**example.arguments, "alpha": 0.15})
    return simple and continuous


@pytest.mark.parametrize(
    "example", list(filter(claims_a_simple_rule, all_examples())), ids=lambda each: each.method
)
def test_a_rule_that_is_taken_to_be_simple_is_so(example):
    rng, runs, m = np.random.default_rng(4), 200, len(example.frame())
    df = example.frame().iloc[np.tile(np.arange(m), runs)].assign(run=np.arange(runs * m) // m)
    p, other = rng.random((2, runs, m)) ** 2 * rng.choice([0.05, 0.15, 0.4, 1], (runs, 1))
    moved = np.arange(m) == rng.integers(m, size=(runs, 1))
    before, after = (
        example(df.assign(p=values.ravel()), by="run", alpha=0.15)["reject"].to_numpy()
        for values in (p, np.where(moved, other, p))
    )
    stays = (before & after)[moved.ravel()]
    assert stays.any()
    assert not (before * 1 - after).reshape(runs, m).sum(axis=1)[stays].any()


@pytest.mark.filterwarnings("ignore::pdmtp.PdmtpWarning")  # no p-value above lambda
@pytest.mark.parametrize("name", ["bky", "qvalue"])
def test_the_advised_r_min_is_below_the_brute_force_one(name):
    rng = np.random.default_rng(3)
    alpha, m, grid, not_simple = 0.3, 8, np.linspace(0, 1, 101), 0
    for p in rng.random((25, m)) ** 3:
        df = pd.DataFrame({"p": p})
        rejected = df.mtp.adjust(name, alpha=alpha)["reject"].to_numpy()
        varied = np.tile(p, (m, grid.size, 1))
        varied[np.arange(m), :, np.arange(m)] = grid
        runs = replicates(varied.reshape(-1, m)).mtp.adjust(name, p="z", alpha=alpha, by="run")
        reject = runs["reject"].to_numpy().reshape(varied.shape)
        for row in np.flatnonzero(rejected):
            r_min = reject[row][reject[row, :, row]].sum(axis=1).min()
            assert df.mtp.bh(alpha=alpha / (1 + alpha))["reject"].sum() <= r_min
            not_simple += r_min < rejected.sum()
    assert not_simple


@both
def test_a_table_known_to_be_partial_needs_m(method):
    arguments = {"estimate": "z", "selected": "reject"}
    filtered, top = genes().mtp.bh().query("reject"), genes().mtp.bh(m=50)
    for df, message in [(filtered, "ran on 6 rows, and 3 are left"), (top, "was given m=50")]:
        with pytest.warns(pdmtp.NoGuaranteeWarning, match=f"{message}.*Pass m="):
            method(df, **arguments)
    whole = method(genes().mtp.bh(), **arguments)
    assert_frame_equal(method(filtered, m=6, **arguments), whole.query("reject"))


@both
@pytest.mark.parametrize(
    ("label", "bad"),
    [
        ("se", 0),
        ("se", -1.0),
        ("se", np.inf),
        ("se", None),
        ("dof", 0),
        ("dof", None),
        ("z", np.inf),
        ("z", "big"),
        ("picked", 1),
        ("picked", "True"),
    ],
)
def test_bad_cells_are_named(method, label, bad):
    df = genes().assign(dof=9).astype({label: object})
    df.loc["c", label] = bad
    with pytest.raises(pdmtp.InputError, match=f"Column '{label}' must .*, but row 'c' has"):
        method(df, estimate="z", se="se", dof="dof", selected="picked")


@both
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"selected": None}, "either selected=.*not neither"),
        ({"cutoff": 2}, "either selected=.*not both"),
        ({"selected": "p"}, "'p' must be boolean"),
        ({"selected": None, "cutoff": -1}, "cutoff= must be"),
        ({"selected": None, "cutoff": "2"}, "cutoff= must be"),
        ({"se": 0}, "se= must .*positive"),
        ({"se": np.nan}, "se= must"),
        ({"se": True}, "se= must"),
        ({"se": None}, "se=None is not a column"),
        ({"dof": -2}, "dof= must"),
        ({"m": 5}, "m=5 is less than the 6 estimates"),
        ({"r_min": 0}, "r_min= must"),
        ({"r_min": 1.5}, "r_min= must"),
        ({"r_min": 4}, "r_min= is 4, but only 3 rows"),
        ({"alternative": "up"}, "alternative= must"),
        ({"conditional": True}, "independent_selection=True"),
        ({"r_min": 1, **GIVEN_SELECTION}, "r_min= has no use"),
        ({"selected": None, "cutoff": 2, **GIVEN_SELECTION}, "cannot hold with cutoff="),
        ({"selected": None, "cutoff": 2, "conditional": True, "dof": 9}, "Leave dof= out"),
        ({"selected": None, "cutoff": 2, "conditional": True, "alternative": "less"}, "two-sided"),
        ({"selected": None, "cutoff": 1001, "conditional": True}, "at most 1,000"),
    ],
)
def test_bad_arguments_are_refused(method, arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        method(genes(), estimate="z", **{"selected": "picked"} | arguments)
