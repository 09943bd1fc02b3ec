"""Simultaneous limits, against the inversion of the closed test that defines them."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import pdmtp
from pdmtp import Graph, InputError

TRIAL = pd.DataFrame(
    {"diff": [3.0, 0.5, -1.2], "se": [1.0, 0.6, 0.8], "margin": [0, -1, -2.0], "w": [2, 1, 1]},
    index=["a", "b", "c"],
)
RESTRICTED = Graph([1, 0], np.eye(2, k=1), list("ab"), {"b": [["a"]]})


def limits(df=TRIAL, **arguments):
    return df.mtp.simultaneous_ci(**{"estimate": "diff", "se": "se", "alpha": 0.025} | arguments)


def weights_among(members, weights, transitions):
    """Bretz et al. (2009), Algorithm 1, as printed."""
    w, g = np.array(weights, dtype=float), np.array(transitions, dtype=float)
    for j in set(range(len(w))) - set(members):
        w = w + w[j] * g[j]
        loop = (1 - g[:, j] * g[j])[:, None]
        g = np.divide(g + np.outer(g[:, j], g[j]), loop, out=np.zeros_like(g), where=loop > 1e-12)
        np.fill_diagonal(g, 0)
        w[j], g[j], g[:, j] = 0, 0, 0
    return w


def by_partitioning(df, weights, transitions, alpha):
    """The lowest value of each effect in the confidence set.

    Each orthant of the parameter space is tested by its own intersection's weights.
    """
    estimate, se, null = (df[name].to_numpy() for name in ("diff", "se", "margin"))
    lowest = np.full(len(df), np.inf)
    for flags in itertools.product([False, True], repeat=len(df)):
        true = np.array(flags)
        w = weights_among(np.flatnonzero(true), weights, transitions) if true.any() else weights
        bound = estimate - se * stats.t.isf(alpha * np.asarray(w), 20)
        bound = np.where(np.asarray(w) > 0, bound, -np.inf)
        if (bound < null)[true].all():
            lowest = np.minimum(lowest, np.where(true, bound, np.maximum(bound, null)))
    return lowest


def random_trial(rng, m):
    se = rng.uniform(0.5, 2, m)
    margin = rng.choice([0, -0.5], m)
    diff = margin + se * rng.normal(3, 1.3, m)
    return pd.DataFrame({"diff": diff, "se": se, "margin": margin, "w": rng.integers(1, 4, m)})


def strategy(method, df, rng):
    m, w = len(df), (df["w"] / df["w"].sum()).to_numpy()
    if method == "graphical":
        g = rng.random((m, m)) * (rng.random((m, m)) < 0.7) * (1 - np.eye(m))
        g /= np.maximum(g.sum(axis=1, keepdims=True), 0.3)
        w = w * (rng.random(m) < 0.8)
        return {"graph": Graph(w, g)}, w, g
    if method == "fixed_sequence":
        return {}, np.eye(m)[0], np.eye(m, k=1)
    holm = w * (1 - np.eye(m)) / (1 - w)[:, None]
    return {"weight": "w"}, w, holm if method == "holm" else np.eye(m, k=1)


@pytest.mark.parametrize("method", ["holm", "fixed_sequence", "fallback", "graphical"])
def test_limits_are_those_of_the_partitioned_closed_test(method):
    rng, outcomes = np.random.default_rng(1), set()
    for _ in range(40):
        df = random_trial(rng, rng.integers(2, 5))
        own, weights, transitions = strategy(method, df, rng)
        result = limits(df, method=method, null="margin", dof=20, **own)
        assert_allclose(result["ci_low"], by_partitioning(df, weights, transitions, 0.025), 1e-7)
        p = stats.t.sf((df["diff"] - df["margin"]) / df["se"], 20)
        tested = df.assign(p=p).mtp.adjust(method, alpha=0.025, **own)
        assert_allclose(result["p_adj"], tested["p_adj"], rtol=1e-10)
        mirrored = df.assign(diff=-df["diff"], margin=-df["margin"])
        upper = limits(mirrored, method=method, null="margin", dof=20, alternative="less", **own)
        assert_array_equal(upper[["ci_high", "ci_low"]], -result[["ci_low", "ci_high"]])
        outcomes.add((result["reject"].any(), result["reject"].all()))
    assert outcomes >= {(True, False), (True, True)}


def test_holm_with_all_rejected():
    result = pd.DataFrame({"x": [3, 2.8, 2.6]}).mtp.simultaneous_ci(estimate="x", alpha=0.025)
    assert_allclose(result["ci_low"], [0.6060202, 0.4060202, 0.2060202], atol=1e-7)
    assert np.isposinf(result["ci_high"]).all()


@pytest.mark.parametrize("corr", [0.0, np.eye(3)])
def test_max_t_of_independent_estimates_is_sidak(corr):
    def lower(n, sides=1):
        return TRIAL["diff"] - TRIAL["se"] * stats.norm.isf((1 - 0.975 ** (1 / n)) / sides)

    both = limits(method="max_t", corr=corr, step="single", alternative="two-sided")
    assert_allclose(both["ci_low"], lower(3, 2), rtol=1e-7)
    assert_allclose(limits(method="max_t", corr=corr)["ci_low"], [0, *lower(2)[1:]], rtol=1e-7)
    every = limits(method="max_t", corr=corr, null=-3)
    assert_allclose(every["ci_low"], np.maximum(lower(3), -3), rtol=1e-7)


def test_max_t_takes_each_group_with_its_own_degrees_of_freedom():
    corr = [[1, 0.2, 0.3], [0.2, 1, 0.4], [0.3, 0.4, 1]]
    parts = [TRIAL.assign(df=8), TRIAL.assign(df=np.inf, diff=[None, 4, 1])]
    options = {"method": "max_t", "corr": corr, "dof": "df"}
    together = limits(pd.concat(parts), by="df", **options)
    assert_allclose(together["ci_low"], pd.concat(limits(p, **options) for p in parts)["ci_low"])
    with pytest.raises(InputError, match="share one estimate of the variance"):
        limits(TRIAL.assign(df=[8, 8, 9]), **options)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.lists(st.floats(-5, 5), min_size=1, max_size=4),
    st.sampled_from(["greater", "less", "two-sided"]),
    st.sampled_from([{"method": "bonferroni"}, {"method": "max_t", "corr": 0.4, "step": "single"}]),
    st.sampled_from([1 - 1e-9, 1, 1 + 1e-9]),
)
def test_limits_agree_with_decisions_even_at_the_edge(z, alternative, options, nudge):
    df = pd.DataFrame({"diff": z, "se": 1.0})
    options = options | {"alternative": alternative, "null": 0.3}
    alpha = float(np.clip(limits(df, **options)["p_adj"][0] * nudge, 1e-9, 0.9))
    result = limits(df, alpha=alpha, **options)
    assert_array_equal((result["ci_low"] >= 0.3) | (result["ci_high"] <= 0.3), result["reject"])


def test_a_missing_estimate_is_left_out_or_ends_the_sequence():
    df = TRIAL.assign(diff=[3, None, 4], se=[1, None, 1])
    assert_allclose(limits(df)["ci_low"].iloc[[0, 2]], limits(df.dropna())["ci_low"])
    in_order = limits(df, method="fixed_sequence")
    assert_array_equal(in_order["ci_low"], [0, np.nan, -np.inf])
    assert_array_equal(in_order["p_adj"].isna(), [False, True, False])
    assert in_order["reject"].tolist() == [True, False, False]


def test_a_row_of_weight_zero_has_no_limits():
    result = limits(TRIAL.assign(w=[1, 0, 1]), method="bonferroni", weight="w", dof=9)
    assert result.loc["b", ["ci_low", "ci_high", "p_adj"]].tolist() == [-np.inf, np.inf, 1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"alternative": "two-sided"}, "one-sided limits only.*bonferroni"),
        ({"alternative": "two-sided", "method": "max_t", "corr": 0.5}, "step='single'"),
        ({"method": "hommel"}, "closed tests"),
        ({"method": "fallback"}, "needs weight="),
        ({"method": "max_t"}, "needs corr="),
        ({"corr": 0.5}, "corr= is not used by method='holm'.*'max_t'"),
        ({"step": "single"}, "step= is not used"),
        ({"method": "graphical", "graph": [Graph.holm(list("abc"))]}, "one pdmtp.Graph"),
        (
            {
                "method": "graphical",
                "graph": RESTRICTED,
            },
            "requires=",
        ),
        ({"se": "margin"}, "'margin' must hold positive"),
        ({"null": np.inf}, "null= must be finite"),
        ({"null": "gap"}, "'gap' must have a value.*row 'b'"),
    ],
)
def test_refusals_name_the_remedy(arguments, message):
    with pytest.raises(InputError, match=message):
        limits(TRIAL.assign(gap=[0, None, 0]), **arguments)


def test_a_column_that_a_default_passes_over_is_told():
    with pytest.warns(pdmtp.PdmtpWarning, match="standard error of 1. Pass se='se'"):
        TRIAL.mtp.simultaneous_ci(estimate="diff")
    with pytest.warns(pdmtp.PdmtpWarning, match="normal estimates. Pass dof='dof'"):
        limits(TRIAL.assign(dof=12))


def test_the_simulator_measures_coverage_and_the_stated_null():
    scenario = pdmtp.scenarios.normal([-1.0, 9.0])
    methods = {"simultaneous_ci": {}, "simultaneous_ci, single": {"method": "bonferroni"}}
    found = pdmtp.simulate(methods, scenario, null=-1.0, replicates=20_000)
    rates = found.pivot(index="method", columns="measure", values="estimate")
    assert_allclose(rates[["joint non-coverage", "FWER"]], [[0.05] * 2, [0.05, 0.025]], atol=0.006)


def test_the_report_draws_the_limits_and_notices_a_new_margin(tmp_path):
    df = TRIAL.rename(index={"a": "<b>"})
    result = limits(df, null="margin", method="graphical", graph=Graph.holm(list(df.index)))
    page = result.mtp.report(tmp_path / "page.html").read_text("utf-8")
    assert "2 of 3 hypotheses rejected at alpha = 0.025, with 97.5% simultaneous lower" in page
    assert page.count("<circle") == 3
    assert "<title>Graph of hypotheses</title>" in page
    assert "<b>" not in page
    with pytest.warns(pdmtp.PdmtpWarning, match="'margin' have been edited"):
        result.assign(margin=0.0).mtp.summary()


def test_the_forest_plot_keeps_the_order_and_draws_the_margin():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    ax = limits(TRIAL.iloc[::-1], null=-1.5).mtp.plot.forest(ax=figure.subplots())
    assert [label.get_text() for label in ax.get_yticklabels()] == ["c", "b", "a"]
    (margin,) = (line for line in ax.lines if line.get_label() == "null value, -1.5")
    assert margin.get_xdata()[0] == -1.5
    assert ax.get_xlabel() == "diff\n97.5% simultaneous lower limits"
