"""The simulator, against a plain loop over replicates and against exact probabilities."""

import io
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import pdmtp
from pdmtp import InputError, progress, scenarios, simulate

MIXED = scenarios.normal([3, 2, 1, 0, 0, 0], corr=0.3)
FAMILIES = scenarios.families([[3, 2, 0], [0, 0], [1.5, 0, 0, 0]])


def ragged(rng):
    """Tables of any size, empty ones too, with missing p-values and a random truth."""
    size = rng.integers(6)
    null = rng.random(size) < 0.6
    p = np.where(rng.random(size) < 0.1, np.nan, rng.random(size) ** np.where(null, 1, 6))
    return pd.DataFrame({"p": p, "null": null, "family": rng.choice(["a", "b"], size)})


def assert_matches(result, values):
    """Compare with a list of each replicate's value, for each measure or (measure, family)."""
    keys = [m if pd.isna(f) else (m, f) for m, f in zip(result.measure, result.family, strict=True)]
    found = result.set_axis(pd.Index(keys, tupleize_cols=False))
    for key, each in values.items():
        row = found.loc[[key]].iloc[0]
        expected = [np.mean(each), stats.sem(np.array(each, float)), len(each)]
        assert [row.estimate, row.se, row.replicates] == pytest.approx(expected), key


def assert_near(result, measure, exact):
    (row,) = result[result.measure == measure].itertuples()
    assert abs(row.estimate - exact) < 4 * row.se, measure


def test_rejection_measures_match_a_loop():
    rng = np.random.default_rng(3)
    tables = [ragged(rng).mtp.bh(alpha=0.6) for _ in range(150)]
    wrong = np.array([(t.reject & t.null).sum() for t in tables])
    made = np.array([t.reject.sum() for t in tables])
    found = [t.reject[~t.null] for t in tables if not t.null.all()]
    expected = {
        "FWER": wrong > 0,
        "k-FWER": wrong > 1,
        "FDR": wrong / np.maximum(made, 1),
        "P(FDP > gamma)": 2 * wrong > made,
        "per-comparison error rate": wrong / [max(len(t), 1) for t in tables],
        "average power": [hits.mean() for hits in found],
        "minimal power": [hits.any() for hits in found],
        "complete power": [hits.all() for hits in found],
        "rejections": made,
    }
    result = simulate("bh", ragged, replicates=150, seed=3, alpha=0.6, k=2, gamma=0.5)
    assert result.measure.tolist() == list(expected)
    assert_matches(result, expected)


def test_family_measures_match_a_loop():
    arguments = {"alpha": 0.4, "k": 2, "alpha_select": 0.5}
    tested = FAMILIES.draw(80).mtp.conditional_fdr(family="family", by="replicate", **arguments)
    names = ["average FDR over selected families", "FDR of selection"]
    names += ["FWER of selection", "k-FWER of selection"]
    expected = {key: [] for key in [*names, *(("conditional FDR", i) for i in (1, 2, 3))]}
    for _, table in tested.groupby("replicate"):
        shares, wrong = [], 0
        for label, rows in table[table.selected].groupby("family"):
            shares.append((rows.reject & rows.null).sum() / max(rows.reject.sum(), 1))
            expected["conditional FDR", label].append(shares[-1])
            wrong += rows.null.all()
        count = max(len(shares), 1)
        values = [sum(shares) / count, wrong / count, wrong > 0, wrong > 1]
        for name, value in zip(names, values, strict=True):
            expected[name].append(value)
    assert_matches(simulate({"conditional_fdr": arguments}, FAMILIES, replicates=80), expected)


def test_interval_measures_match_a_loop():
    arguments = {"cutoff": 2.5, "alpha": 0.5, "gamma": 0.5}
    drawn = MIXED.draw(80).mtp.fcp_ci(estimate="estimate", by="replicate", **arguments)
    tables = [table.dropna() for _, table in drawn.groupby("replicate")]
    missed = np.array([(~t.effect.between(t.ci_low, t.ci_high)).sum() for t in tables])
    made = np.array([len(t) for t in tables])
    assert 0 in made
    expected = {
        "FCR": missed / np.maximum(made, 1),
        "P(FCP > gamma)": 2 * missed > made,
        "interval width": [(t.ci_high - t.ci_low).mean() for t in tables if len(t)],
        "intervals": made,
    }
    assert_matches(simulate("fcp_ci", MIXED, replicates=80, **arguments), expected)
    one_sided = simulate("fcr_ci", MIXED, replicates=80, cutoff=2, alternative="greater")
    assert one_sided.measure.tolist() == ["FCR", "P(FCP > gamma)", "intervals"]


def test_a_proportion_equal_to_gamma_does_not_exceed_it():
    def scenario(rng):
        return pd.DataFrame({"p": 0.0, "null": np.arange(100) < 29})

    result = simulate("bh", scenario, replicates=2, gamma=0.29).set_index("measure")
    assert result.estimate["P(FDP > gamma)"] == 0
    assert (result.se == 0).all()


def test_exact_error_rates_and_power():
    result = simulate("bonferroni", scenarios.normal([2.5] * 3 + [0] * 7, sides=1), k=2)
    power = stats.norm.sf(stats.norm.isf(0.01) - 2.5)
    assert_near(result, "FWER", 1 - 0.99**7)
    assert_near(result, "k-FWER", stats.binom.sf(1, 7, 0.01))
    assert_near(result, "average power", power)
    assert_near(result, "minimal power", 1 - (1 - power) ** 3)
    assert_near(result, "complete power", power**3)
    assert_near(simulate("bh", scenarios.normal([2] * 4 + [0] * 6)), "FDR", 0.6 * 0.05)


def test_a_methods_own_k_is_the_one_measured():
    methods = {"two": {"method": "sidak", "k": 2}, "three": {"method": "sidak", "k": 3}, "bh": {}}
    result = simulate(methods, scenarios.normal([0] * 8))
    assert_near(result[result.method == "two"], "k-FWER", 0.05)
    assert_near(result[result.method == "three"], "k-FWER", 0.05)
    assert not {"k-FWER", "average power"} & set(result.measure[result.method == "bh"])


def test_by_divides_each_replicate():
    scenario = scenarios.normal([0] * 6).assign(arm=list("aabbcc"))
    assert_near(simulate("sidak", scenario, by="arm"), "FWER", 1 - 0.95**3)


def test_the_scenario_supplies_what_it_knows():
    scenario = scenarios.t([0] * 4, dof=5, pooled=True, corr=0.8, sides=1)
    assert_near(simulate("max_t", scenario, step="single"), "FWER", 0.05)
    assert_near(simulate("fcr_ci", scenario, cutoff=1e-9), "FCR", 0.05)
    told = simulate("max_t", scenario, step="single", corr=0).set_index("measure")
    assert told.estimate["FWER"] < 0.04


@settings(max_examples=6)
@given(batch_rows=st.integers(1, 70_000), seed=st.integers(0, 2**64))
def test_batches_change_nothing(batch_rows, seed):
    for methods, scenario, replicates in [
        (["bh", "benjamini_bogomolov"], FAMILIES, 6000),
        ({"fcr_ci": {"cutoff": 2}}, MIXED, 6000),
        (["bh", "benjamini_bogomolov"], ragged, 12),
    ]:
        whole, parts = (
            simulate(methods, scenario, replicates=replicates, seed=seed, batch_rows=rows)
            for rows in (10**9, batch_rows)
        )
        pd.testing.assert_frame_equal(whole, parts, check_exact=True)


def test_batches_are_bounded():
    sizes = []
    scenario = MIXED.pipe(lambda table: sizes.append(len(table)) or table)
    simulate("holm", scenario, replicates=30_000, batch_rows=20_000)
    assert sum(sizes) == 180_000
    assert max(sizes) <= 20_000 + 2**14


def test_seeds():
    first, again, other = (
        simulate("bh", MIXED, replicates=200, **s) for s in ({}, {}, {"seed": 1})
    )
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)
    scenario = scenarios.t([1, 0], dof=3)
    pd.testing.assert_frame_equal(scenario.draw(3), scenario.draw(20_000).head(6))


def test_a_function_may_refill_one_frame_and_label_its_rows():
    table = pd.DataFrame({"null": [True]}, index=pd.Index(["a"], name="gene"))

    def scenario(rng):
        table["p"] = rng.random()
        return table

    assert_near(simulate("holm", scenario, replicates=100, alpha=0.5, by="gene"), "FWER", 0.5)


def test_a_warning_comes_once_and_points_at_the_caller():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        simulate("graphical", MIXED, graph=pdmtp.Graph([1, 0, 0, 0, 0, 0], np.eye(6, k=1)),
                 published=True, replicates=6000, batch_rows=1)  # fmt: skip
    assert [(w.category, w.filename) for w in caught] == [(pdmtp.NoGuaranteeWarning, __file__)]


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "wanted", "patience", "shown"),
    [
        (Terminal, None, 0, True),
        (Terminal, None, 1e9, False),
        (Terminal, False, 0, False),
        (io.StringIO, None, 0, False),
        (io.StringIO, True, 1e9, True),
    ],
)
def test_progress_bar(monkeypatch, stream, wanted, patience, shown):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(progress, "PATIENCE", patience)
    simulate("holm", MIXED, replicates=5460, batch_rows=1, progress=wanted)
    text = sys.stderr.getvalue()
    assert bool(text) == shown
    if shown:
        assert f"\r[{'#' * 15}{'.' * 15}] 2,730 of 5,460 replicates" in text
        assert text.endswith("5,460 of 5,460 replicates, 0:00 left\n")


def table_of(**columns):
    return lambda rng: pd.DataFrame(columns)


@pytest.mark.parametrize(
    ("methods", "scenario", "arguments", "message"),
    [
        ("holms", MIXED, {}, "Did you mean"),
        ("fisher_exact", MIXED, {}, "decides nothing"),
        ("holm", MIXED, {"replicate": 5}, "None of these methods takes 'replicate'"),
        ({"holm": {"kk": 2}}, MIXED, {}, "takes no 'kk'"),
        ("holm", MIXED, {"replicates": 0}, "replicates="),
        ("holm", MIXED, {"seed": -1}, "seed="),
        ("holm", MIXED, {"alpha": 5}, "alpha="),
        ("holm", MIXED, {"progress": "yes"}, "progress="),
        ("conditional_fdr", MIXED, {}, "needs family="),
        ("holm", pd.DataFrame({"p": [0.1]}), {}, "not a DataFrame"),
        ("holm", scenarios.normal, {}, "Call the scenario's function"),
        ("holm", lambda rng: [0.1], {}, "must return a DataFrame"),
        ("holm", lambda rng: pd.DataFrame({rng.random(): [1]}), {}, "same columns"),
        ("holm", table_of(p=[0.1]), {}, "needs a column 'null'"),
        ("holm", table_of(p=[0.1], null=[0]), {}, "True or False"),
        ("holm", table_of(p=[0.1], null=[None]), {}, "True or False"),
        ("holm", table_of(p=[0.1], null=[True], replicate=1), {}, "another name"),
        ("fcr_ci", table_of(estimate=[3.0]), {"cutoff": 1}, "needs a column 'effect'"),
        ("holm", MIXED.pipe(lambda table: table[["p"]]), {}, "'replicate' in it"),
    ],
)
def test_bad_input(methods, scenario, arguments, message):
    with pytest.raises(InputError, match=message):
        simulate(methods, scenario, **{"replicates": 3} | arguments)
