"""Why a closed test decided."""

import io
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from pdmtp import Graph, InputError, PdmtpWarning

NAMES = ["a1", "b1", "a2", "b2"]
CYCLE = Graph(
    [0.55, 0.45, 0, 0], {("a1", "a2"): 1, ("a2", "b1"): 1, ("b1", "b2"): 1, ("b2", "a1"): 1}, NAMES
)
TRIAL = pd.DataFrame(
    {
        "name": NAMES,
        "p": [0.0142, 0.02, 0.001, 0.3],
        "later": [0.01, None, 0.04, None],
        "tier": pd.Categorical([10, 10, 5, 5], [10, 5], ordered=True),
        "dose": list("abab"),
        "w": [3, 1, 0, 2],
    }
)
PARAMETRIC = {
    "graph": CYCLE,
    "test": ["parametric", "bonferroni"],
    "groups": [["b1", "a1"], ["a2", "b2"]],
    "corr": 0.5,
    "hypothesis": "name",
}
CALLS = [
    ("graphical", PARAMETRIC),
    ("graphical", {"graph": CYCLE, "hypothesis": "name"}),
    ("graphical", {"graph": Graph.fallback(4), "test": "simes"}),
    ("graphical", {"graph": [Graph.holm(4), Graph.fixed_sequence(4)], "shares": [0.3, 0.7]}),
    ("combination_test", {"graph": Graph.holm(4), "first": "p", "second": "later"}),
    ("gatekeeping", {"family": "tier"}),
    ("gatekeeping", {"family": "tier", "component": ["hochberg", "hommel"]}),
    ("gatekeeping", {"family": "tier", "component": ["all", "holm"]}),
    ("gatekeeping", {"family": "tier", "component": ["bonferroni", "holm"], "kind": "serial"}),
    ("gatekeeping", {"family": "tier", "component": "hommel", "kind": "serial"}),
    ("gatekeeping", {"family": "dose", "graph": Graph.holm(["b", "a"], [0.7, 0.3])}),
    ("gatekeeping", {"family": "tier", "sequence": "dose", "mixture": "modified"}),
    ("gatekeeping", {"family": "tier", "hypothesis": "name", "requires": {"b2": [{"b1"}]}}),
    ("holm", {}),
    ("holm", {"weight": "w"}),
    ("holm", {"p": "later"}),
    ("hochberg", {}),
    ("hommel", {}),
]


def as_sets(table):
    return dict(zip(map(frozenset, table["hypotheses"]), table["p"], strict=True))


def test_the_worked_example():
    result = TRIAL.mtp.graphical(**PARAMETRIC, alpha=0.025)
    table = result.mtp.intersections(hypothesis="a1")
    assert list(table) == ["hypotheses", "p", "reject"]
    assert table.iloc[0].tolist() == [("a1", "b2"), pytest.approx(0.025818, abs=5e-7), False]
    assert len(table) == 8
    members = [tuple(row.dropna().index) for _, row in CYCLE.intersection_weights().iterrows()]
    assert result.mtp.intersections()["hypotheses"].tolist() == members


@pytest.mark.parametrize(("method", "options"), CALLS)
def test_p_adj_is_the_largest_of_the_intersections_after_sorting_and_parquet(method, options):
    result = TRIAL.mtp.adjust(method, **options)
    stored = result.sort_values("p").reset_index(drop=True).to_parquet()
    table = pd.read_parquet(io.BytesIO(stored)).mtp.intersections(label="name")
    assert as_sets(table) == pytest.approx(as_sets(result.mtp.intersections(label="name")))
    assert table["reject"].equals(table["p"] <= 0.05)
    for name, p_adj in result.dropna(subset="p_adj")[["name", "p_adj"]].to_numpy():
        assert max(p for names, p in as_sets(table).items() if name in names) == pytest.approx(
            p_adj
        )


@pytest.mark.parametrize(("method", "options"), CALLS[::2])
def test_groups_are_listed_in_turn_and_may_be_picked(method, options):
    parts = {"z": TRIAL, "a": TRIAL.assign(p=TRIAL["p"] / 2)}
    result = pd.concat(parts, names=["trial", None]).mtp.adjust(method, by="trial", **options)
    table = result.mtp.intersections()
    assert table["trial"].unique().tolist() == ["z", "a"]
    own = parts["a"].mtp.adjust(method, **options).mtp.intersections()
    assert_frame_equal(result.loc["a"].mtp.intersections(), own)
    assert_allclose(table["p"][table["trial"] == "a"], own["p"])


def test_compared_closed_tests_are_all_listed():
    table = TRIAL.mtp.compare(["holm", "bh", "hommel"]).mtp.intersections(hypothesis=1)
    assert table["method"].tolist() == ["holm"] * 8 + ["hommel"] * 8


def test_an_empty_result_has_no_intersections():
    table = TRIAL.iloc[:0].mtp.holm(by="dose").mtp.intersections()
    assert (list(table), len(table)) == (["dose", "hypotheses", "p", "reject"], 0)


def test_a_p_value_raised_by_a_requirement_is_told():
    edges = {("H1", "H4"): 1, ("H2", "H3"): 1, ("H3", "H2"): 1, ("H4", "H3"): 1}
    graph = Graph([0, 0, 0, 1], edges, requires={"H3": [["H1", "H2"]], "H4": [["H1", "H2"]]})
    result = pd.DataFrame({"p": [0.001, 0.001, 0.5, 0.001]}).mtp.graphical(graph=graph)
    with pytest.warns(PdmtpWarning, match="raised"):
        assert result.mtp.intersections(hypothesis="H4")["reject"].all()
    assert not result["reject"][3]


def test_dropped_rows_are_told_even_if_they_change_no_p_adj():
    result = pd.DataFrame({"p": [0.001, 0.3, 0.4]}).mtp.hochberg().iloc[1:]
    with pytest.warns(PdmtpWarning, match="dropped"):
        result.mtp.intersections()


@pytest.mark.parametrize(
    ("result", "options", "message"),
    [
        (lambda: TRIAL, {}, "record"),
        (lambda: TRIAL.mtp.holm().mtp.bh(prefix="b_"), {}, r"from bh\(\)"),
        (lambda: TRIAL.mtp.holm(k=2), {}, "without k="),
        (lambda: TRIAL.mtp.rejected("hochberg"), {}, "only the rejected"),
        (lambda: TRIAL.mtp.holm(m=9), {}, "without m="),
        (lambda: TRIAL.mtp.holm(), {"hypothesis": "a1"}, "label="),
        (lambda: TRIAL.mtp.holm(), {"label": "dose"}, "distinct names"),
        (lambda: TRIAL.mtp.holm().iloc[:3], {}, "rows were dropped"),
        (lambda: TRIAL.mtp.holm().assign(p=0.5), {}, "edited"),
        (lambda: TRIAL.mtp.gatekeeping(family="tier", retest=True), {}, "retest=True"),
        (lambda: TRIAL.mtp.gatekeeping(family="tier", component="hommel"), {}, "Hommel"),
        (lambda: TRIAL.mtp.gatekeeping(family="tier", component="fallback"), {}, "fallback"),
        (lambda: pd.DataFrame({"p": [0.5] * 21}).mtp.holm(), {}, "up to 20"),
        (
            lambda: pd.DataFrame({"p": 0.5, "g": np.arange(60) % 3}).mtp.holm(by="g"),
            {},
            "fewer groups",
        ),
    ],
)
def test_what_cannot_be_explained_is_refused(result, options, message):
    with pytest.raises(InputError, match=message):
        result().mtp.intersections(**options)


@pytest.mark.parametrize("trial", ["same", "other"])
def test_the_rows_of_another_graph_are_not_explained_by_the_first(trial):
    graphs = {"same": Graph.holm(4), "other": Graph.fallback(4)}
    joined = pd.concat(
        TRIAL.assign(trial=key).mtp.graphical(graph=graph, by="trial")
        for key, graph in graphs.items()
    )
    with pytest.raises(InputError, match="another call") if trial == "other" else nullcontext():
        assert len(joined[joined["trial"] == trial].mtp.intersections()) == 15
