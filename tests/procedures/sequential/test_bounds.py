"""The bounds and their inverse, against plain integration and published constants."""

import math
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate
from scipy.special import ndtr, ndtri

import pdmtp
from pdmtp import Graph, InputError
from pdmtp.procedures.sequential.kernels.sharing import smooth_values
from tests.procedures.sequential.studies import DESIGN, LOOKS, analysed, single

FORMULAS = {
    "obrien_fleming": lambda a, s: math.erfc(-NormalDist().inv_cdf(a / 2) / math.sqrt(2 * s)),
    "pocock": lambda a, s: a * math.log(1 + (math.e - 1) * s),
    "hsd(-4)": lambda a, s: a * math.expm1(4 * s) / math.expm1(4),
    "hsd(0)": lambda a, s: a * s,
    "hsd( +1.5 )": lambda a, s: a * math.expm1(-1.5 * s) / math.expm1(-1.5),
    "power(3)": lambda a, s: a * s**3,
}


def first_crossing(information, z):
    """P(Z1 < z1, Z2 < z2, Z3 >= z3): given Z2, the other two are independent."""
    back, on = np.sqrt(np.divide(information[:2], information[1:]))

    def density(y):
        before = ndtr((z[0] - back * y) / math.sqrt(1 - back**2))
        after = ndtr((on * y - z[2]) / math.sqrt(1 - on**2))
        return before * after * math.exp(-y * y / 2) / math.sqrt(2 * math.pi)

    cuts = z[1] - np.array([4, 2, 1, 0.3, 0.1, 0.03])
    return integrate.quad(density, -9, z[1], points=cuts, epsabs=0, epsrel=1e-11, limit=200)[0]


@pytest.mark.parametrize("alpha", [0.6, 0.025, 1e-30])
@pytest.mark.parametrize(
    ("information", "spending"),
    [
        ([1, 2, 3], "obrien_fleming"),
        ([1, 30, 1000], "pocock"),
        ([1000, 1004, 2000], "hsd(-4)"),
        ([5000, 10000, 10001], "hsd( +1.5 )"),
    ],
)
def test_the_last_bound_is_first_crossed_with_its_share(information, spending, alpha):
    z = -ndtri(single(information, spending=spending, alpha=alpha)["bound"].to_numpy())
    share = alpha - FORMULAS[spending](alpha, information[1] / information[2])
    assert_allclose(first_crossing(information, z), share, rtol=1e-8)


def test_the_familiar_constants_of_five_analyses():
    z = -ndtri(single([1, 2, 3, 4, 5])["bound"])
    assert_allclose(z, [4.8769, 3.3570, 2.6803, 2.2898, 2.0310], atol=1e-4)


@pytest.mark.parametrize("name", FORMULAS)
def test_a_name_is_its_formula(name):
    p = [0.2, 0.01, 1e-9]
    pd.testing.assert_frame_equal(
        single([2, 5, 9], p, spending=name),
        single([2, 5, 9], p, spending=FORMULAS[name]),
        rtol=1e-9,
        atol=0,
    )


@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    st.lists(st.floats(1.05, 2.5), min_size=2, max_size=4),
    st.sampled_from(list(FORMULAS)),
    st.floats(1e-6, 0.9),
)
def test_a_p_value_on_its_bound_has_the_level_as_its_repeated_p(rises, spending, alpha):
    information, design = np.cumprod(rises).tolist(), {"spending": spending, "alpha": alpha}
    bound = single(information, **design)["bound"]
    assert_allclose(single(information, bound, **design)["p_repeated"], alpha, rtol=1e-10)


@pytest.mark.parametrize("look", range(3))
def test_the_bound_itself_rejects_and_a_little_more_does_not(look):
    bound = single([1, 2, 3])["bound"].where(np.arange(3) == look, 1.0)
    assert single([1, 2, 3], bound)["rejected_at"].tolist() == [look] * 3
    assert not single([1, 2, 3], np.minimum(bound * (1 + 1e-9), 1))["reject"].any()


def test_later_rows_never_change_an_earlier_bound():
    whole = single([100, 180, 181, 400], 0.01)
    cut = single([100, 180], 0.01, planned=400)
    assert_allclose(cut[["bound", "p_repeated"]], whole[["bound", "p_repeated"]][:2], rtol=1e-12)
    assert cut["bound"].iloc[-1] < 0.001


@pytest.mark.doubtful
def test_the_ends_and_an_analysis_that_spends_nothing():
    assert single([1, 2, 3], 0.0)["p_repeated"].tolist() == [0, 0, 0]
    assert single([1, 2, 3], 1.0)["p_repeated"].tolist() == [1, 1, 1]
    assert single([1, 2, 3], 5e-324)["p_repeated"].between(5e-324, 1e-100).all()
    df = pd.DataFrame({"n": [1, 2, 3], "s": [0.5, 0.5, 1], "p": [0.5, 0, 0.5]})
    result = df.mtp.group_sequential(analysis="n", information="n", spending_time="s")
    assert result.loc[1, ["bound", "p_repeated", "reject"]].tolist() == [0, 1, False]
    without = df.drop(1).mtp.group_sequential(analysis="n", information="n", spending_time="s")
    assert_allclose(result["bound"][2], without["bound"][2], rtol=1e-11)


def test_of_the_levels_that_share_a_bound_the_smallest_is_given():
    result = single([1, 2], [0.001, 0.5], spending=lambda a, s: a if s == 1 else min(a / 2, 0.001))
    assert_allclose(result["p_repeated"][0], 0.002, rtol=1e-9)


def test_many_trials_of_one_design_get_what_each_gets_alone():
    p = ndtr(np.random.default_rng(0).uniform(-3, 1, (400, 3)))
    keys = pd.MultiIndex.from_product([range(400), [1, 2, 3]], names=["trial", "n"])
    df, design = pd.DataFrame({"p": p.ravel()}, index=keys), {"analysis": "n", "information": "n"}
    together, few = (
        part.mtp.group_sequential(**design, planned=3, by="trial") for part in (df, df[:60])
    )
    pd.testing.assert_frame_equal(together[:60], few, rtol=1e-11, atol=0)


def test_interpolation_saves_work_and_is_not_fooled_by_a_kink():
    x, asked = np.linspace(0, 3, 6000), []

    def function(curve, x):
        asked.append(x.size)
        return np.abs(x - 1.3) + np.sin(x * curve)

    curve = np.arange(x.size) % 2 + 1
    values = smooth_values(function, curve, x)
    assert sum(asked) < x.size / 5
    assert_allclose(values, function(curve, x), rtol=0, atol=1e-12)


def test_the_protocol_lists_each_level_that_can_be_reached():
    table = pdmtp.sequential_bounds(LOOKS.drop(columns="p")[::-1], **DESIGN)
    assert list(table) == [
        "hypothesis",
        "level",
        "analysis",
        "spending_time",
        "spent",
        "z",
        "bound",
    ]
    assert table["analysis"].tolist() == [1, 2] * (len(table) // 2)
    levels = table[table["analysis"] == 2].groupby("hypothesis", sort=False)["level"].agg(list)
    assert levels.index.tolist() == ["H1", "H2", "H3", "H4"]
    assert_allclose(levels["H1"], [0.0125, 0.01875, 0.025])
    assert_allclose(levels["H4"], [0.00625, 0.0125, 0.025])
    spent = list(map(FORMULAS["obrien_fleming"], table["level"], table["spending_time"]))
    assert_allclose(table["spent"], spent, rtol=1e-12)
    assert_allclose(ndtr(-table["z"]), table["bound"], rtol=1e-12)
    for row in analysed().query("level > 0").itertuples():
        same = (table["hypothesis"] == row.name) & (table["analysis"] == row.look)
        (bound,) = table["bound"][same & np.isclose(table["level"], row.level)]
        assert_allclose(bound, row.bound, rtol=1e-12)


def test_the_protocol_by_trial_and_without_a_hypothesis_that_no_weight_reaches():
    plans = pd.concat([LOOKS.assign(plan="b"), LOOKS.assign(plan="a", events=LOOKS["events"] + 50)])
    design = DESIGN | {"graph": Graph.bonferroni(["H1", "H2", "H3", "H4"], [0.5, 0.5, 0, 0])}
    table = pdmtp.sequential_bounds(plans, **design, by="plan")
    assert_array_equal(
        table["plan"] + table["hypothesis"], np.repeat(["bH1", "bH2", "aH1", "aH2"], 2)
    )
    assert_allclose(table["bound"][4:], pdmtp.sequential_bounds(plans[8:], **design)["bound"])
    assert list(pdmtp.sequential_bounds(plans[:0], **design, by="plan")) == list(table)
    with pytest.raises(InputError, match="has its own 'z'"):
        pdmtp.sequential_bounds(plans.assign(z=plans["plan"]), **design, by="z")


@pytest.mark.parametrize(("m", "words"), [(21, "at most 20"), (16, "limit is 200,000")])
def test_too_many_levels_are_refused(m, words):
    weights = np.random.default_rng(0).dirichlet(np.ones(m))
    plan, graph = pd.DataFrame({"n": np.ones(m)}), Graph.holm(m, weights)
    with pytest.raises(InputError, match=words):
        pdmtp.sequential_bounds(plan, graph=graph, analysis="n", information="n", planned=1)
