"""`Graph`: its forms, its refusals, removal, intersections and stored formats."""

import json
import pickle
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from pdmtp import Graph, InputError
from tests.procedures.graphs import oracles as oracle

STORED = (Path(__file__).parent / "graph-v1.json").read_text()
SWAP = [[0, 1], [1, 0]]
quick = settings(max_examples=40)


def test_every_form_gives_the_same_graph():
    matrix = [[0, 0.25, 0.75], [1, 0, 0], [0, 0, 0]]
    names = ["a", "b", "c"]
    frame = pd.DataFrame(matrix, index=names, columns=names)
    shuffled = frame.loc[["c", "a", "b"], ["b", "c", "a"]]
    forms = [
        Graph([0.6, 0.4, 0], frame),
        Graph([0.6, 0.4, 0], frame.reset_index(drop=True)),
        Graph(pd.Series([0.6, 0.4, 0], index=names), shuffled),
        Graph({"b": 0.4, "a": 0.6}, shuffled, names=names),
        Graph({"a": 0.6, "b": 0.4, "c": 0}, {("a", "b"): 0.25, ("a", "c"): 0.75, ("b", "a"): 1}),
        Graph([0.6, 0.4, 0], {"b": {"a": 1}, "a": {"c": 0.75, "b": 0.25}}, np.array(names)),
    ]
    assert set(forms) == {Graph([0.6, 0.4, 0], matrix, names)}
    assert forms[0].transitions.equals(frame.astype(float))
    assert forms[0] != Graph([0.6, 0.4, 0], matrix, names, requires={"c": [["a"]]})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"weights": [0.6, 0.400001]}, "sum to 1.000001 over 'a', 'b'"),
        ({"weights": [0.6, -1e-20]}, "'b' has -1e-20"),
        ({"weights": [np.nan, 0.5]}, "'a' has nan"),
        ({"weights": [np.inf, 0.5]}, "sum to inf"),
        ({"weights": [1]}, "one number for each of the 2"),
        ({"weights": ["half", 0]}, "numbers only"),
        ({"weights": {"a": 0.5, "z": 0.5}}, "Unknown hypothesis in weights: 'z'"),
        ({"transitions": [[0, 1.01], [1, 0]]}, "from 'a' sum to 1.01"),
        ({"transitions": [[0, 1], [-1, 0]]}, "from 'b' .* 'a' has -1"),
        ({"transitions": [[0, 1], [0.5, 0.5]]}, "loop at 'b'"),
        ({"transitions": [[0, 1], [1]]}, "regular shape"),
        ({"transitions": [[0, 1]]}, "2 by 2"),
        ({"transitions": {("a", "z"): 1}}, "Unknown hypothesis in transitions: 'z'"),
        ({"transitions": {"a": "b"}}, "not understood"),
        ({"transitions": {("a", "b"): 1, "a": {"b": 0.5}}}, r"Repeated .* \('a', 'b'\)"),
        ({"transitions": pd.DataFrame(SWAP, ["a", "a"], ["a", "b"])}, "Repeated in the rows"),
        ({"names": ["a", "a"]}, "Repeated in names: 'a'"),
        ({"names": ["a", None]}, "text or integers, not None"),
        ({"names": "ab"}, "must be a list"),
        ({"names": {"a", "b"}}, "must be a list"),
        ({"requires": {"z": [["a"]]}}, "Unknown hypothesis in requires: 'z'"),
        ({"requires": {"b": [["z"]]}}, "requirements of 'b': 'z'"),
        ({"requires": {"b": ["a"]}}, "must be a list of one or more names"),
        ({"requires": {"b": [[]]}}, "must be a list of one or more names"),
        ({"requires": {"b": [["b"]]}}, "circular: 'b' requires 'b'"),
        ({"requires": {"a": [["b"]], "b": [["a"]]}}, "circular: 'a' requires 'b' requires 'a'"),
    ],
)
def test_a_bad_graph_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        Graph(**{"weights": [0.5, 0.5], "transitions": SWAP, "names": ["a", "b"], **changes})


def test_a_default_index_counts_as_labels_where_it_holds_the_names():
    graph = Graph(pd.Series([0.8, 0.2]), pd.DataFrame([[0, 1], [0, 0]]), names=[1, 0])
    assert graph == Graph({1: 0.2, 0: 0.8}, {(0, 1): 1})


def test_a_sum_above_one_by_rounding_gives_no_extra_level():
    graph = Graph([0.5 + 1e-10, 0.5], [[0, 1 + 1e-10], [1, 0]])
    assert graph.intersection_weights().sum(axis=1).max() <= 1 + 1e-15


def test_a_graph_cannot_be_changed():
    weights, matrix = np.array([0.5, 0.5]), np.array(SWAP, dtype=float)
    graph = Graph(weights, matrix, requires={"H2": [["H1"]]})
    before = graph.to_json()
    weights[0] = matrix[0, 1] = 0
    shown_weights, shown_matrix = graph.weights, graph.transitions
    shown_weights.iloc[0] = shown_matrix.iloc[0, 1] = 0
    graph.requires["H2"].clear()
    graph.intersection_weights()
    with pytest.raises(AttributeError):
        graph.weights = shown_weights
    assert graph.to_json() == before
    assert pickle.loads(pickle.dumps(graph)) == graph


@pytest.mark.parametrize(
    ("graph", "weights", "transitions"),
    [
        (Graph.bonferroni(2), [0.5, 0.5], [[0, 0], [0, 0]]),
        (Graph.holm(1), [1], [[0]]),
        (
            Graph.holm(3, [0.5, 0.3, 0.2]),
            [0.5, 0.3, 0.2],
            [[0, 0.6, 0.4], [5 / 7, 0, 2 / 7], [5 / 8, 3 / 8, 0]],
        ),
        (Graph.fixed_sequence(["a", "b"]), [1, 0], [[0, 1], [0, 0]]),
        (Graph.fallback(["a", "b"], {"b": 0.1, "a": 0.7}), [0.7, 0.1], [[0, 1], [0, 0]]),
        (
            Graph.successive([1, 2], [3, 4], gamma=0.25),
            [0.5, 0.5, 0, 0],
            [[0, 0.25, 0.75, 0], [0.25, 0, 0, 0.75], [0, 1, 0, 0], [1, 0, 0, 0]],
        ),
        (
            Graph.parallel_gatekeeping([1, 2], [3, 4], [0.9, 0.1]),
            [0.9, 0.1, 0, 0],
            [[0, 0, 0.5, 0.5], [0, 0, 0.5, 0.5], [0, 0, 0, 1], [0, 0, 1, 0]],
        ),
    ],
)
def test_usual_strategies(graph, weights, transitions):
    assert_allclose(graph.weights, weights, rtol=1e-15)
    assert_allclose(graph.transitions, transitions, rtol=1e-15)


@pytest.mark.parametrize("secondary", [["c"], ["c", "d", "e"]])
def test_epsilon_returns_the_level_only_after_every_secondary(secondary):
    graph = Graph.parallel_gatekeeping(["a", "b"], secondary, epsilon=1e-12)
    assert graph.remove(["a", *secondary[1:]]).weights["b"] == pytest.approx(0.5, abs=1e-11)
    assert graph.remove(["a", *secondary]).weights["b"] == 1


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Graph.holm(0), "at least one"),
        (lambda: Graph.holm({"a": 0.8, "b": 0.2}), "weights as the second argument"),
        (lambda: Graph.successive({"a": 0.8, "b": 0.2}, ["c", "d"]), "primary must be a list"),
        (lambda: Graph.holm(10**9), "at most 2000"),
        (lambda: Graph.holm(2, [2, 1]), "sum to 3"),
        (lambda: Graph.successive(["a"], ["b", "c"]), "needs one secondary"),
        (lambda: Graph.successive(["a"], ["b"], gamma=2), "gamma"),
        (lambda: Graph.parallel_gatekeeping(["a"], ["a"]), "Repeated"),
        (lambda: Graph.holm(2).remove("H3"), "Unknown hypothesis in remove: 'H3'"),
    ],
)
def test_bad_arguments_of_methods(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize("epsilon", [1e-4, 1e-8, 1e-12])
def test_epsilon_edges_pass_on_exactly_the_whole_level(epsilon):
    rows = [[0, 1 - epsilon, epsilon], [1 - epsilon, 0, epsilon], [0, 0, 0]]
    assert Graph([0.5, 0.5, 0], rows).remove(["H1", "H2"]).weights.tolist() == [1]


@quick
@given(oracle.exact_graphs(5, tiny=True) | oracle.exact_graphs(5), st.permutations(range(5)))
def test_removal_matches_exact_fractions_in_any_order(exact, order):
    start = graph = Graph(*exact, names=range(5))
    for count, node in enumerate(order, 1):
        graph = graph.remove(node)
        weights, rows = (np.array(x, float) for x in oracle.textbook_remove(*exact, order[:count]))
        left = sorted(order[count:])
        for found in (graph, start.remove(order[:count])):
            assert found.names == tuple(left)
            assert_allclose(found.weights, weights[left], rtol=1e-13)
            assert_allclose(found.transitions, rows[np.ix_(left, left)], rtol=1e-13)


def test_removal_drops_the_requirements_that_it_meets():
    graph = Graph.from_json(STORED)
    assert graph.remove("pfs").requires == {4: [["os"], ["qualité"]]}
    assert graph.remove("os").requires == {4: [["qualité"]]}
    assert Graph.from_json(graph.remove(graph.names).to_json()).names == ()


@quick
@given(oracle.exact_graphs(4, tiny=True) | oracle.exact_graphs(4), oracle.requirements(4))
def test_intersection_weights_match_the_definition(exact, requires):
    table = Graph(*exact, names=range(4), requires=requires).intersection_weights()
    memberships = [set(np.flatnonzero(row)) for row in table.notna().to_numpy()]
    assert sorted(map(sorted, memberships)) == sorted(map(sorted, oracle.subsets(4)))
    for members, row in zip(memberships, table.fillna(0).to_numpy(), strict=True):
        expected = oracle.weights_within(members, *exact, requires)
        assert_allclose(row, [expected.get(i, 0) for i in range(4)], rtol=1e-13)


def test_too_many_intersections_are_refused_before_memory_is_taken():
    graph, frame = Graph.holm(21), pd.DataFrame({"p": [0.01] * 21})
    frame.mtp.graphical(graph=graph)  # the shortcut has no such limit, and loads the imports
    tracemalloc.start()
    for call in (
        graph.intersection_weights,
        lambda: frame.mtp.graphical(graph=graph, test="simes"),
        lambda: graph.power(0.8, test="simes"),
    ):
        with pytest.raises(InputError, match="limit for a closed test is 20"):
            call()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2**21  # less than a byte for each intersection


def test_version_1_is_read_and_written_as_stored():
    graph = Graph(
        {"pfs": 2 / 3, "os": 1 / 3, "qualité": 0, 4: 0},
        {
            "pfs": {"os": 1 - 1e-12, "qualité": 1e-12},
            "os": {"pfs": 0.5, 4: 0.25},
            "qualité": {4: 1},
        },
        requires={4: [["qualité"], ["os"]], "qualité": [["os", "pfs"]]},
    )
    assert Graph.from_json(STORED) == graph
    assert Graph.from_json("\ufeff" + STORED) == Graph.from_json(STORED.encode("utf-16")) == graph
    assert graph.to_json() == STORED


def test_an_unnamed_graph_stays_unnamed_in_json():
    assert Graph.from_json(Graph.holm(2).to_json()) == Graph.holm(2) != Graph.holm(["H1", "H2"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph.json", "not valid JSON"),
        (Path("graph.json"), "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
        ("[]", "not a graph"),
        (STORED.replace('"version": 1', '"version": 2'), "version 2 .* upgrade"),
        (STORED.replace('"requires"', '"require"'), "Unknown field 'require'"),
        (STORED.replace('"requires"', '"weights"'), "repeated"),
        (STORED.replace("one_of", "all_of"), "array of objects"),
        (STORED.replace('"hypothesis": 4', '"hypothesis": []'), "Unknown hypothesis"),
        (STORED.replace("0.25", "0.75"), "from 'os' sum to 1.25"),
        (json.dumps({"format": "pdmtp.graph", "version": 1}), 'array "weights"'),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_json_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        Graph.from_json(text)
