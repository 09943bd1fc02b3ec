"""Fixed sequences, fallback and gatekeeping, against their definitions and against graphs."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pdmtp
from tests.procedures.gatekeeping.oracles import (
    closed_test,
    multistage,
    smallest_alphas,
    weighted_blocks,
)

COMPONENTS = ["bonferroni", "holm", "hochberg", "hommel"]
p_values = st.sampled_from([0.0, 0.01, 0.025, 1.0]) | st.floats(1e-5, 0.08) | st.floats(1e-5, 1)
family_lists = st.lists(st.lists(p_values, min_size=1, max_size=4), min_size=1, max_size=4)
weighted_rows = st.lists(st.tuples(p_values, st.integers(0, 3)), min_size=1, max_size=8)


def table(families):
    rows = [(tier, p) for tier, family in enumerate(families) for p in family]
    return pd.DataFrame(rows, columns=["tier", "p"])


def adjusted(families, **options):
    return table(families).mtp.gatekeeping(family="tier", **options)["p_adj"].to_numpy()


def random_trials(count, seed):
    """Trials of different shapes, whose p-values are small enough to open many gates."""
    rng = np.random.default_rng(seed)
    return [
        [rng.random(rng.integers(1, 5)) ** 3 * 0.3 for _ in range(rng.integers(1, 5))]
        for _ in range(count)
    ]


@given(weighted_rows)
def test_fallback_is_its_definition(rows):
    df = pd.DataFrame(rows, columns=["p", "w"])
    rejects = weighted_blocks(df[["p"]].to_numpy(), df["w"] / max(df["w"].sum(), 1))
    assert_allclose(
        df.mtp.fallback(weight="w")["p_adj"], smallest_alphas(rejects, len(df)), atol=1e-10
    )


def test_fallback_is_the_graphical_test_of_a_chain():
    rng = np.random.default_rng(1)
    df = pd.DataFrame({"p": rng.random(60) ** 6, "w": rng.integers(0, 4, 60)})
    chain = pdmtp.Graph((df["w"] / df["w"].sum()).to_numpy(), np.eye(60, k=1))
    expected = df.mtp.graphical(graph=chain)["p_adj"]
    assert_allclose(df.mtp.fallback(weight="w")["p_adj"], expected, rtol=1e-10)


@given(st.lists(p_values, min_size=1, max_size=8))
def test_fixed_sequence_is_fallback_and_gatekeeping_with_one_row_in_each_family(p):
    df = pd.DataFrame({"p": p, "w": np.eye(len(p))[0], "tier": range(len(p))})
    expected = np.maximum.accumulate(p)
    assert_allclose(df.mtp.fixed_sequence()["p_adj"], expected)
    assert_allclose(df.mtp.fallback(weight="w")["p_adj"], expected)
    assert_allclose(df.mtp.gatekeeping(family="tier")["p_adj"], expected)


@pytest.mark.parametrize("rows", [3, 300])
def test_fallback_keeps_small_weights_and_p_values_accurate(rows):
    df = pd.DataFrame({"p": [1.0, 1e-300, 3e-300], "w": [1e200, 1e185, 1e185]})
    p_adj = df.reindex(range(rows), fill_value=0).mtp.fallback(weight="w")["p_adj"]
    assert_allclose(p_adj[:3], [1, 1e-285, 1.5e-285], rtol=1e-12)


@given(st.lists(weighted_rows, min_size=1, max_size=4))
def test_fallback_gives_the_same_beside_a_long_group(trials):
    rows = [(trial, *row) for trial, rows in enumerate(trials) for row in rows]
    df = pd.DataFrame([*rows, *[(-1, 0.0, 1)] * 200], columns=["trial", "p", "w"])
    beside = df.mtp.fallback(weight="w", by="trial")["p_adj"][: len(rows)]
    assert_allclose(beside, df[: len(rows)].mtp.fallback(weight="w", by="trial")["p_adj"], 1e-12)


def test_fallback_along_an_unbroken_run_of_many_rows():
    # Each row is rejected at a smaller alpha than the one above, and so by its own weight.
    df = pd.DataFrame({"p": np.linspace(1e-6, 1e-9, 100_000), "w": 1})
    assert_allclose(df.mtp.fallback(weight="w")["p_adj"], df["p"] * len(df))


@pytest.mark.parametrize("rows", [9, 11, 150, 151])
def test_a_p_value_of_one_stays_one_when_the_weights_round_above_one(rows):
    df = pd.DataFrame({"p": [0.0] * (rows - 1) + [1.0], "w": 1})
    assert df.mtp.fallback(weight="w")["p_adj"].iloc[-1] == 1


@pytest.mark.parametrize("retest", [False, True])
@pytest.mark.parametrize("component", COMPONENTS)
def test_parallel_gatekeeping_is_its_definition_in_every_group(component, retest):
    trials, truncations = random_trials(25, seed=2), [0.6, 0.0, 0.9, 0.3]
    df = pd.concat([table(trial).assign(trial=i) for i, trial in enumerate(trials)])
    expected = np.concatenate(
        [
            smallest_alphas(
                multistage(trial, component, truncations[: len(trial)], retest),
                sum(map(len, trial)),
            )
            for trial in trials
        ]
    )
    rows = np.random.default_rng(0).permutation(len(df))
    result = df.iloc[rows].mtp.gatekeeping(
        family="tier", by="trial", component=component, truncation=truncations, retest=retest
    )
    assert_allclose(result["p_adj"], expected[rows], atol=1e-10)


@given(family_lists, st.sampled_from(COMPONENTS), st.sampled_from([0, 0.5, 1]), st.booleans())
def test_parallel_gatekeeping_with_ties_zeros_and_ones(families, component, truncation, retest):
    truncations = [truncation] * (len(families) - 1) + [1]
    rejects = multistage(list(map(np.array, families)), component, truncations, retest)
    found = adjusted(families, component=component, truncation=truncation, retest=retest)
    assert_allclose(found, smallest_alphas(rejects, found.size), atol=1e-10)


@given(family_lists, st.sampled_from(COMPONENTS))
def test_serial_gatekeeping_waits_for_every_earlier_row(families, component):
    expected = []
    for family in families:
        within = np.minimum(closed_test(np.array(family), component, 1), 1)
        expected += np.maximum(within, max(expected, default=0)).tolist()
    assert_allclose(adjusted(families, kind="serial", component=component), expected)


@given(family_lists, st.sampled_from(COMPONENTS), st.booleans(), st.integers(0, 15))
def test_lowering_a_p_value_never_loses_a_rejection(families, component, retest, row):
    df = table(families)
    options = {"family": "tier", "component": component, "retest": retest}
    before = df.mtp.gatekeeping(**options)["p_adj"]
    df.loc[row % len(df), "p"] /= 3
    assert (df.mtp.gatekeeping(**options)["p_adj"] <= before * (1 + 1e-12)).all()


@given(family_lists, st.sampled_from(COMPONENTS), st.booleans())
def test_nothing_is_rejected_behind_a_shut_gate(families, component, retest):
    result = table(families).mtp.gatekeeping(family="tier", component=component, retest=retest)
    assert result.groupby("tier")["p_adj"].min().is_monotonic_increasing


def test_retesting_a_middle_family_holds_the_error_rate():
    # Two true nulls, one in each of the first two families. Retesting the second family at the
    # full alpha would reject on the union of p <= 0.025 and p <= 0.05, an area of 0.074.
    grid = (np.arange(200) + 0.5) / 200
    first, second = (values.ravel() for values in np.meshgrid(grid, grid))
    p = np.column_stack([0 * first, first, 0 * first, second, 0 * first])
    df = pd.DataFrame({"p": p.ravel(), "tier": np.tile([1, 1, 2, 2, 3], len(p))})
    df["trial"] = df.index // 5
    result = df.mtp.gatekeeping(family="tier", by="trial", component="bonferroni", retest=True)
    errors = result["reject"].to_numpy().reshape(-1, 5)[:, [1, 3]].any(axis=1)
    assert errors.mean() == pytest.approx(1 - 0.975**2)


def test_a_missing_p_value_shuts_its_gate():
    families = [[0.001, np.nan], [0.001]]
    assert_allclose(adjusted(families, kind="serial"), [0.002, np.nan, 1])
    assert_allclose(adjusted(families), [0.002, np.nan, 0.004])


def test_listed_truncations_stay_with_their_families_where_one_has_no_rows():
    df = pd.DataFrame({"tier": ["b", "b", "c"], "p": [0.01, 0.5, 0.01]})
    for truncation in ([0.9, 0.2, 1], [0.2, 1]):
        result = df.mtp.gatekeeping(family="tier", order=["a", "b", "c"], truncation=truncation)
        assert_allclose(result["p_adj"], [0.02, 0.5 / 0.6, 0.025])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"family": "name"}, "text has none. Pass order="),
        ({"family": "name", "order": ["primary"]}, "row 2 has 'exploratory'"),
        ({"family": "gap"}, "label in every row, but row 1"),
        ({"truncation": [0.5]}, "1 values for 2 families"),
        ({"truncation": [0.5, 1.5]}, "truncation= must be a number"),
        ({"truncation": {0: 0.5, 1: 1}}, "list of numbers in testing order"),
        ({"truncation": pd.Series({1: 1, 0: 0.5, 5: 0})}, "list of numbers in testing order"),
        ({"truncation": "0.5"}, "truncation= must be a number"),
        ({"kind": "tree"}, "kind= must be one of"),
        ({"component": "bh"}, "component= must be one of"),
    ],
)
def test_bad_strategies_are_refused(options, message):
    df = table([[0.01, 0.02], [0.03]])
    df = df.assign(name=["primary", "primary", "exploratory"], gap=[1, None, 2])
    with pytest.raises(pdmtp.InputError, match=message):
        df.mtp.gatekeeping(**{"family": "tier"} | options)


def test_too_many_stages_are_refused_where_levels_pass_in_parallel():
    df = pd.DataFrame({"p": 1e-9, "tier": np.arange(100_000) // 2})
    with pytest.raises(pdmtp.InputError, match="100,000 rows in 50,000 families"):
        df.mtp.gatekeeping(family="tier")
    with pytest.raises(pdmtp.InputError, match="100,000 rows in 50,000 blocks"):
        df.mtp.blockwise_gatekeeping(block="tier")
    assert df.mtp.gatekeeping(family="tier", kind="serial")["reject"].all()


def test_hommel_has_a_limit_only_when_truncated():
    large = np.full(10_001, 1e-6)
    with pytest.raises(pdmtp.InputError, match="up to 10,000 rows"):
        adjusted([large, [0.01]], component="hommel")
    assert_allclose(adjusted([[0.01], large], component="hommel"), 0.01)
