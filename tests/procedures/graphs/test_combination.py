"""Arms dropped at an interim, co-primary nodes, and trees."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import norm

from pdmtp import Graph, InputError
from tests.procedures.graphs import oracles

STAGES = {"first": "one", "second": "two"}
DOSES = pd.DataFrame({"one": [0.02, 0.1, 0.3], "two": [0.03, None, None]})
CLAIMS = pd.DataFrame({"p": [0.001, 0.03, 0.02, 0.04]}, index=["high", "low", "high", "low"])
HOLM = Graph.holm(["high", "low"])


def test_the_worked_example():
    result = DOSES.mtp.combination_test(graph=Graph.holm(3), **STAGES)
    assert_allclose(result["p_adj"], [0.007564, 1, 1], atol=5e-7)
    assert result.mtp.summary()[["tests", "rejected"]].to_numpy().tolist() == [[3, 1]]


@settings(max_examples=60)
@given(st.data(), st.integers(1, 4), st.sampled_from([0.2, 0.5, 0.9]))
def test_the_combination_is_the_closed_test_of_its_definition(data, m, share):
    weights, transitions = data.draw(oracles.exact_graphs(m))
    one, two = data.draw(oracles.p_values(m)), data.draw(oracles.p_values(m))
    continued = data.draw(st.sets(st.integers(0, m - 1)))
    expected = {}
    for inside in oracles.subsets(m):
        a, b = (
            oracles.bonferroni(p, oracles.weights_within(members, weights, transitions, {}))
            for p, members in ((one, inside), (two, inside & continued))
        )
        z = (
            share**0.5 * norm.isf(a) + (1 - share) ** 0.5 * norm.isf(b)
            if max(a, b) < 1
            else -np.inf
        )
        expected[tuple(sorted(inside))] = norm.sf(z)
    df = pd.DataFrame({"one": one, "two": [two[i] if i in continued else None for i in range(m)]})
    graph = Graph(weights, transitions, range(m))
    result = df.iloc[::-1].mtp.combination_test(graph=graph, share=share, **STAGES)
    p_adj = [max(p for inside, p in expected.items() if i in inside) for i in range(m)]
    assert_allclose(result["p_adj"].sort_index(), p_adj, 1e-9)
    table = result.mtp.intersections()
    assert_allclose(table["p"], [expected[inside] for inside in table["hypotheses"]], 1e-9)


def test_a_missing_first_stage_acts_as_one():
    df = pd.DataFrame({"one": [0.01, None], "two": [0.01, 0.2]})
    result, filled = (
        d.mtp.combination_test(graph=Graph.holm(2), **STAGES) for d in (df, df.fillna(1))
    )
    assert_allclose(result["p_adj"], [filled["p_adj"][0], np.nan])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"share": 1}, "share="),
        ({"second": "one"}, "both name 'one'"),
        ({"second": "three"}, "second='three'"),
        ({"second": "z"}, "Column 'z'"),
        ({"graph": Graph.holm(21)}, "1 to 20"),
        ({"graph": Graph.holm(2)}, "has 3 rows"),
        ({"graph": Graph([1, 0, 0], {}, requires={"H2": [["H1"]]})}, "requirements"),
    ],
)
def test_bad_combinations_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        DOSES.assign(z=2.0).mtp.combination_test(**{"graph": Graph.holm(3)} | STAGES | options)


def test_co_primary_rows_form_one_node_with_their_largest_p_value():
    result = CLAIMS.mtp.graphical(graph=HOLM, co_primary=True)
    assert result["p_adj"].tolist() == [0.04] * 4
    assert result["step"].tolist() == [1, 2, 1, 2]
    assert result["level"].tolist() == [0.025, 0.05, 0.025, 0.05]
    assert HOLM.steps(result).rejected == (("high",), ("low",), ())
    assert result.mtp.intersections()["p"].tolist() == [0.04, 0.02, 0.04]


def test_a_missing_co_primary_endpoint_fails_its_node():
    result = CLAIMS.assign(p=[None, 0.01, 0.001, 0.02]).mtp.graphical(graph=HOLM, co_primary=True)
    assert_allclose(result["p_adj"], [np.nan, 0.04, 1, 0.04])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"graph": HOLM}, "co_primary=True"),
        ({"graph": Graph.holm(2), "co_primary": True}, "names="),
        ({"graph": Graph.holm(["high", "low", "mid"]), "co_primary": True}, "lacks 'mid'"),
        ({"graph": HOLM, "co_primary": True, "test": "parametric", "corr": 0.5}, "'high', 'low'"),
    ],
)
def test_bad_co_primary_nodes_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        CLAIMS.mtp.graphical(**options)


@pytest.mark.parametrize("seed", range(10))
def test_a_tree_is_meinshausens_procedure(seed):
    """A node's p-value is scaled by its share of the leaves, and raised to its parent's."""
    rng = np.random.default_rng(seed)
    parents = {int(child): int(rng.integers(child)) for child in rng.permutation(range(1, 9))}

    def leaves(node):
        return sum(leaves(child) for child in parents if parents[child] == node) or 1

    p, expected = rng.random(9) ** 3 / 5, []
    for node in range(9):
        above = expected[parents[node]] if node else 0
        expected.append(min(1, max(above, p[node] * leaves(0) / leaves(node))))
    graph = Graph.tree(parents)
    assert_allclose(pd.DataFrame({"p": p}).mtp.graphical(graph=graph)["p_adj"], expected)
    assert Graph.tree(pd.Series(parents | {0: None}, dtype=object)) == graph


@pytest.mark.parametrize(
    ("parents", "message"),
    [
        ({}, "dict from each child"),
        ({"b": "a", "d": "c"}, "'a', 'c' have no parent"),
        ({"b": "a", "c": "d", "d": "c"}, "'d', 'c' run in a circle"),
        ({"a": "a"}, "circle"),
        ({"a": ["b", "c"]}, "text or integers"),
    ],
)
def test_bad_trees_are_refused(parents, message):
    with pytest.raises(InputError, match=message):
        Graph.tree(parents)
