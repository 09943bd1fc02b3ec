"""`graphical` against brute force, Yu's (2018) examples, and the faults of the printed versions."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats
from statsmodels.stats.multitest import multipletests

import pdmtp
from pdmtp import Graph, InputError, NoGuaranteeWarning
from tests.procedures.graphs import oracles as oracle

ALPHA = 0.05
quick = settings(max_examples=30)

YU_EDGES = {
    1: {3: 0.5, 4: 0.5},
    2: {3: 0.5, 5: 0.5},
    3: {6: 1},
    4: {6: 0.5, 7: 0.5},
    5: {6: 0.5, 8: 0.5},
    6: {4: 0.25, 5: 0.25, 7: 0.25, 8: 0.25},
}
YU_2_1 = Graph(
    {1: 0.5, 2: 0.5}, {**YU_EDGES, 7: {6: 0.5, 8: 0.5}, 8: {6: 0.5, 7: 0.5}}, range(1, 9)
)
YU_3_1 = Graph(
    {1: 0.25, 2: 0.25, 7: 0.25, 8: 0.25},
    {**YU_EDGES, 7: {2: 1}, 8: {1: 1}},
    range(1, 9),
    {4: [[1]], 5: [[2]], 6: [[3]], 7: [[4]], 8: [[5]]},
)
YU_3_2 = Graph(
    {1: 1 / 4, 2: 1 / 4, 3: 0, 4: 0, 5: 1 / 6, 6: 1 / 3},
    {
        1: {3: 0.75, 5: 0.25},
        2: {4: 0.75, 5: 0.25},
        3: {6: 1},
        4: {6: 1},
        5: {1: 1 / 3, 2: 1 / 3, 6: 1 / 3},
        6: {3: 0.5, 4: 0.5},
    },
    requires={5: [[1, 2]], 6: [[3, 4]]},
)


def run(graph, p, **options):
    """Test one family, or each row of a matrix as a group."""
    p = np.atleast_2d(np.array(p, dtype=float))
    names = (graph if isinstance(graph, Graph) else graph[0]).names
    trial = np.repeat(np.arange(len(p)), len(names))
    frame = pd.DataFrame({"p": p.ravel(), "trial": trial, "name": list(names) * len(p)})
    return pdmtp.graphical(frame, graph=graph, hypothesis="name", by="trial", **options)


def run_printed(graph, p):
    with pytest.warns(NoGuaranteeWarning):
        return run(graph, p, published=True)


def steps_of(result):
    return result["step"].fillna(0).tolist()


@quick
@given(oracle.exact_graphs(5) | oracle.exact_graphs(5, tiny=True), oracle.p_values(5))
def test_the_shortcut_equals_the_closed_test(exact, p):
    result = run(Graph(*exact), p)
    assert_allclose(result["p_adj"], oracle.closed_test(p, [exact]), rtol=2e-12)
    step, level = oracle.batch_rounds(p, *exact, ALPHA)
    assert steps_of(result) == step
    assert_allclose(result["level"], level, rtol=1e-12)
    assert_array_equal(result["reject"], result["step"].notna())


@quick
@given(oracle.exact_graphs(4), oracle.exact_graphs(4), oracle.p_values(4))
def test_entangled_graphs_equal_their_closed_test(first, second, p):
    other = Graph(*second)
    reordered = Graph(other.weights[::-1], other.transitions)
    for name, test in (("bonferroni", oracle.bonferroni), ("simes", oracle.simes)):
        result = run([Graph(*first), reordered], p, shares=[0.3, 0.6], test=name)
        expected = oracle.closed_test(p, [first, second], [0.3, 0.6], tests=[(test, range(4))])
        assert_allclose(result["p_adj"], expected, rtol=2e-12)


@quick
@given(oracle.exact_graphs(5), oracle.requirements(5), oracle.p_values(5))
def test_restricted_tests_by_group_equal_brute_force(exact, requires, p):
    graph = Graph(*exact, names=range(5), requires=requires)
    result = run(graph, p, test=["simes", "bonferroni"], groups=[[3, 0, 2], [1, 4]])
    tests = [(oracle.simes, [0, 2, 3]), (oracle.bonferroni, [1, 4])]
    expected = oracle.closed_test(p, [exact], requires=requires, tests=tests)
    assert_allclose(result["p_adj"], expected, rtol=2e-12)
    assert result[["step", "level"]].isna().all(axis=None)


@pytest.mark.parametrize("test", ["bonferroni", "simes"])
@quick
@given(oracle.exact_graphs(5), st.just({}) | oracle.requirements(5), st.permutations(range(5)))
def test_order_monotonicity_and_requirements(test, exact, requires, order):
    graph = Graph(*exact, names=range(5), requires=requires)
    rng = np.random.default_rng(order)
    p = rng.choice([0, 0.005, 0.01, 0.02, 0.04, 0.5], (40, 5))
    result = run(graph, p, test=test)
    p_adj = result["p_adj"].to_numpy().reshape(p.shape)

    permuted = run(Graph(graph.weights, graph.transitions, order, requires), p[:, order], test=test)
    permuted = permuted.sort_values(["trial", "name"], ignore_index=True)
    pd.testing.assert_frame_equal(permuted, result, rtol=1e-11, atol=0)

    lowered = run(graph, p * rng.choice([1, 1, 0.3], p.shape), test=test)
    assert (lowered["p_adj"] <= p_adj.ravel() * (1 + 1e-11)).all()
    assert (lowered["reject"] >= result["reject"]).all()

    for reject in result["reject"].to_numpy().reshape(p.shape):
        rejected = set(np.flatnonzero(reject))
        assert all(oracle.is_met(node, requires, rejected) for node in rejected)


@pytest.mark.parametrize(
    ("test", "peer"), [("bonferroni", "holm"), ("simes", "hommel"), ("hochberg", "simes-hochberg")]
)
@pytest.mark.doubtful
def test_holms_graph_gives_the_classical_procedures(test, peer):
    p = np.random.default_rng(1).uniform(0, 0.08, (4, 7)).round(2)
    expected = np.concatenate([multipletests(row, method=peer)[1] for row in p])
    assert_allclose(run(Graph.holm(7), p, test=test)["p_adj"], expected, rtol=1e-11)


def test_the_parametric_test_against_quadrature():
    rho, weights, p = 0.6, np.array([0.7, 0.2]), [0.021, 0.03]
    first, second = stats.norm.isf(0.021 / 0.7 * weights)
    neither, _ = integrate.quad(
        lambda z: stats.norm.pdf(z) * stats.norm.cdf((second - rho * z) / np.sqrt(1 - rho**2)),
        -10,
        first,
        epsabs=1e-13,
    )
    result = run(Graph.holm(2, weights), p, test="parametric", corr=rho)
    assert_allclose(result["p_adj"], [(1 - neither) / 0.9, 0.03 / 0.9], rtol=1e-7)


def test_independent_parametric_tests_on_holms_graph_are_holm_sidak():
    p = np.random.default_rng(2).uniform(0, 0.1, (3, 4))
    p[0, :2] = 0, 1
    ranked = np.sort(p, axis=1)
    expected = np.maximum.accumulate(1 - (1 - ranked) ** np.arange(4, 0, -1), axis=1)
    p_adj = run(Graph.holm(4), ranked, test="parametric", corr=0)["p_adj"]
    assert_allclose(p_adj, expected.ravel(), rtol=1e-7)


@pytest.mark.filterwarnings("ignore::pdmtp.NoGuaranteeWarning")
@pytest.mark.parametrize(
    ("graph", "options"), [(YU_2_1, {}), (YU_3_1, {}), (YU_3_1, {"published": True})]
)
def test_groups_tested_together_equal_groups_tested_alone(graph, options):
    p = np.random.default_rng(3).uniform(0, 0.04, (25, 8))
    alone = pd.concat([run(graph, row, **options) for row in p], ignore_index=True)
    columns = ["p_adj", "reject", "step", "level"]
    pd.testing.assert_frame_equal(run(graph, p, **options)[columns], alone[columns], rtol=1e-12)


def test_example_2_1_step_by_step():
    result = run(YU_2_1, [0.001, 0.002, 0.018, 0.011, 0.009, 0.03, 0.015, 0.021])
    steps = YU_2_1.steps(result.iloc[::-1])
    assert steps.rejected == ((1, 2), (3, 4, 5), (6,), (7, 8), ())
    assert [len(graph) for graph in steps] == [8, 6, 3, 2, 0]
    assert steps[0] == YU_2_1
    assert_allclose(steps[2].weights, [3 / 4, 1 / 8, 1 / 8])
    assert_allclose(steps[2].transitions, (1 - np.eye(3)) / 2)
    assert_allclose(result["level"] / ALPHA, [0.5, 0.5, 0.5, 0.25, 0.25, 0.75, 0.5, 0.5])


@pytest.mark.parametrize(
    ("graph", "p", "p_adj", "printed_steps", "printed_weights"),
    [
        (
            YU_3_1,
            [0.001, 0.002, 0.018, 0.011, 0.009, 0.016, 0.015, 0.012],
            [0.004, 0.008, 0.036, 0.036, 0.036, 0.0384, 0.0384, 0.0384],
            [1, 1, 2, 2, 2, 3, 3, 3],
            [1 / 2, 1 / 2, 1 / 2, 1 / 4, 1 / 4, 3 / 8, 5 / 16, 5 / 16],
        ),
        (
            YU_3_2,
            [0.001, 0.006, 0.015, 0.01, 0.001, 0.028],
            [0.004, 0.018, 0.0386207, 0.0363636, 0.00436364, 0.0386207],
            [1, 1, 2, 2, 2, 3],
            [11 / 36, 11 / 36, 17 / 48, 17 / 48, 7 / 24, 33 / 40],
        ),
    ],
)
def test_the_examples_of_chapter_3(graph, p, p_adj, printed_steps, printed_weights):
    assert_allclose(run(graph, p)["p_adj"], p_adj, rtol=2e-6)
    printed = run_printed(graph, p)
    assert steps_of(printed) == printed_steps
    assert_allclose(printed["level"] / ALPHA, printed_weights)


def test_printed_algorithm_1_loses_power():
    graph, p = Graph.holm(3), [0.01, 0.01, 0.04]
    printed = run_printed(graph, p)
    assert steps_of(printed) == [1, 1, 0]
    assert_allclose(printed["p_adj"], [0.03, 0.03, 0.06])
    assert_allclose(graph.steps(printed)[1].weights, [2 / 3])
    assert steps_of(run(graph, p)) == [1, 1, 2]


def test_printed_algorithm_1_exceeds_alpha():
    third = 1 / 3
    graph = Graph(
        [0.25, 0.25, 0.25, 0, 0.25],
        [
            [0, third, third, 0, third],
            [1, 0, 0, 0, 0],
            [0, 0, 0, 1, 0],
            [1, 0, 0, 0, 0],
            [third, third, 0, third, 0],
        ],
    )
    # H4 and H5 are true, with p-values u and 1 - u; the false nulls' p-values depend on u.
    u = (np.arange(2400) + 0.5) / 2400
    false = np.where(u[:, np.newaxis] <= ALPHA / 2, [0.02, 0.001, 0.015], [0.001, 0.015, 0.001])
    p = np.column_stack([false, u, 1 - u])
    assert error_rate(run_printed(graph, p), ["H4", "H5"]) == pytest.approx(7 / 6 * ALPHA)
    assert error_rate(run(graph, p), ["H4", "H5"]) <= ALPHA


def error_rate(result, true_nulls, chances=None):
    wrong = result[result["name"].isin(true_nulls)].groupby("trial")["reject"].any()
    return np.average(wrong, weights=chances)


@pytest.mark.parametrize(
    ("graph", "true_nulls", "printed_rate"),
    [
        (YU_3_1, [2, 7], 0.056),
        (
            Graph([0.01, 0.01, 0.98], [[0, 0, 1], [0, 0, 1], [0, 1, 0]], [1, 2, 3], {3: [[1]]}),
            [2, 3],
            0.097,
        ),
    ],
)
@pytest.mark.doubtful
def test_printed_algorithm_3_exceeds_alpha(graph, true_nulls, printed_rate):
    # Two independent true nulls, integrated over cells; the false nulls are certain.
    edges = np.append(np.linspace(0, ALPHA, 101), 1)
    middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    p = np.zeros((len(middles) ** 2, len(graph)))
    p[:, np.subtract(true_nulls, 1)] = np.dstack(np.meshgrid(middles, middles)).reshape(-1, 2)
    chances = np.outer(widths, widths).ravel()
    printed = error_rate(run_printed(graph, p), true_nulls, chances)
    assert printed == pytest.approx(printed_rate, abs=1e-3)
    assert error_rate(run(graph, p), true_nulls, chances) <= ALPHA


def test_an_or_requirement_is_not_broken_by_the_closure():
    edges = {(1, 4): 1, (2, 3): 1, (3, 2): 1, (4, 3): 1}
    graph = Graph({4: 1}, edges, [1, 2, 3, 4], {3: [[1, 2]], 4: [[1, 2]]})
    weights = graph.intersection_weights()
    p = [0.001, 0.001, 0.5, 0.001]
    local = (p / weights).min(axis=1)
    closure_alone = [local[weights[node].notna()].max() <= ALPHA for node in graph.names]
    assert closure_alone == [False, False, False, True]
    assert not run(graph, p)["reject"].any()


@pytest.mark.doubtful
def test_a_missing_p_value_keeps_its_weight_and_shuts_its_gate():
    result = run(Graph.fallback(3, [0.5, 0, 0.5]), [np.nan, 0, 0.02])
    assert_allclose(result["p_adj"], [np.nan, 1, 0.04])
    assert_allclose(result["level"], [0.025, 0, 0.025])
    assert steps_of(result) == [0, 0, 1]


def test_rows_match_by_index_column_level_or_order():
    named = Graph.fixed_sequence(["a", "b"])
    frame = pd.DataFrame({"p": [0.01, 0.04], "name": ["b", "a"], "trial": 1})
    for result in (
        frame.mtp.graphical(graph=named, hypothesis="name"),
        frame.astype({"name": "category"}).mtp.graphical(graph=named, hypothesis="name"),
        frame.set_index("name").mtp.graphical(graph=named),
        frame.set_index(["trial", "name"]).mtp.graphical(graph=named, hypothesis="name"),
        frame.set_index(["trial", "name"]).mtp.graphical(graph=named, by="trial"),
    ):
        assert result["p_adj"].tolist() == [0.04, 0.04]
        assert named.steps(result).rejected == (("a",), ("b",), ())
    assert frame.mtp.graphical(graph=Graph.fixed_sequence(2))["p_adj"].tolist() == [0.01, 0.04]


def test_an_unnamed_graph_warns_when_the_index_suggests_another_order():
    frame = pd.DataFrame({"p": [0.01, 0.04]}, index=["H2", "H1"])
    with pytest.warns(pdmtp.PdmtpWarning, match="row order"):
        result = frame.mtp.graphical(graph=Graph.fixed_sequence(2))
    assert result["p_adj"].tolist() == [0.01, 0.04]


HOLM = Graph.holm(["a", "b", "c"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"graph": "holm"}, "must be a pdmtp.Graph"),
        ({"graph": []}, "must be a pdmtp.Graph"),
        ({"hypothesis": None}, "hypothesis="),
        ({"hypothesis": "typo"}, "'x'"),
        ({"hypothesis": "twice"}, "'a'"),
        ({"graph": Graph.holm(["a", "b", "c", "d"])}, "'d'"),
        ({"graph": Graph.holm(2), "hypothesis": None}, "3 rows"),
        ({"by": "twice"}, "every hypothesis"),
        ({"test": "holm"}, "test= must be one of"),
        ({"test": ["simes", "simes"]}, "2 tests for 1 group"),
        ({"groups": [["a", "b"]]}, "Missing from groups: 'c'"),
        ({"groups": [["a", "b"], ["b", "c"]]}, "Repeated in groups: 'b'"),
        ({"groups": ["a", "b", "c"]}, "must be a list"),
        ({"test": "parametric"}, "needs corr="),
        ({"test": "parametric", "corr": -0.9}, "positive semi-definite"),
        ({"corr": 0.5}, "corr is used only"),
        ({"test": "hochberg", "graph": Graph.fallback(HOLM.names)}, "equal weights"),
        ({"test": "simes", "published": True}, "published=True"),
        ({"graph": [HOLM, HOLM]}, "needs shares="),
        ({"graph": [HOLM, HOLM], "shares": [0.6, 0.6]}, "sum to 1.2"),
        ({"graph": [HOLM, HOLM], "shares": [1]}, "shares"),
        ({"graph": [HOLM, Graph.holm(3)], "shares": [0.5, 0.5]}, "Unknown hypothesis"),
        (
            {"graph": [HOLM, Graph([1, 0, 0], {}, HOLM.names, {"b": [["a"]]})]}
            | {"shares": [0.5, 0.5]},
            "same requirements",
        ),
    ],
)
def test_bad_calls_are_refused(options, message):
    frame = pd.DataFrame(
        {"p": [0.01, 0.02, 0.03], "name": [*"abc"], "typo": [*"abx"], "twice": [*"aab"]}
    )
    with pytest.raises(InputError, match=message):
        frame.mtp.graphical(**{"graph": HOLM, "hypothesis": "name", **options})


@pytest.mark.parametrize(
    "options", [{"test": "simes"}, {"test": "hochberg"}, {"test": "parametric", "corr": 0.3}]
)
def test_closed_tests_at_the_extremes(options):
    assert run(HOLM, np.empty((0, 3)), **options).empty
    result = run(HOLM, [[0, 1, np.nan], [1e-200, 1, 1]], **options)
    assert_allclose(result["p_adj"], [0, 1, np.nan, 3e-200, 1, 1], rtol=1e-7)
    assert run(Graph.holm(2, [0, 0]), [0, 0], **options)["p_adj"].tolist() == [1, 1]


def test_the_record_states_the_assumptions_of_the_tests_used():
    options = {"groups": [["a", "b"], ["c"]], "corr": 0.5}
    summary = run(HOLM, [0.01] * 3, test=("parametric", "simes"), **options).mtp.summary()
    assert "PRDS" in summary["assumption"].item()
    assert "one-sided normal" in summary["assumption"].item()


def test_too_many_integrals_are_refused():
    with pytest.raises(InputError, match="8178 integrals"):
        run(Graph.holm(13), [0.01] * 13, test="parametric", corr=0.5)


def test_each_graph_of_an_entangled_one_has_its_own_steps():
    sequence = Graph.fixed_sequence(["c", "a", "b"])
    result = run([HOLM, sequence], [0.005, 0.5, 0.04], shares=[0.5, 0.5])
    assert HOLM.steps(result)[1].weights.to_dict() == {"b": 0.5, "c": 0.5}
    assert sequence.steps(result)[1].weights.to_dict() == {"c": 1, "b": 0}
    assert_allclose(result["level"] / ALPHA, [1 / 6, 1 / 4, 3 / 4])


def test_steps_refuse_a_result_that_they_would_misreport():
    p = [0.01, 0.02, 0.3]
    named = pd.DataFrame({"p": p}, index=HOLM.names)
    for graph, result, message in (
        (HOLM, run(HOLM, p, test="simes"), "closed test"),
        (HOLM, run(HOLM, [p, p]), "one group"),
        (Graph.holm(501), run(HOLM, p), "limited to 500"),
        (HOLM, run(HOLM, p).iloc[:2], "'c'"),
        (HOLM, run(HOLM, p).drop(columns="step"), "step"),
        (HOLM, run(HOLM, p).drop(columns=["step", "level"]).mtp.holm(), "graphical"),
        (HOLM, named.mtp.compare(["graphical", "holm"], graph=HOLM), "graphical"),
        (HOLM, run(HOLM, [p, p]).drop(columns="trial"), "repeats"),
        (Graph.fallback(HOLM.names), run(HOLM, p), "another graph"),
    ):
        with pytest.raises(InputError, match=message):
            graph.steps(result)


def test_steps_of_a_group_that_was_picked_from_the_index():
    index = pd.MultiIndex.from_product([["x", "y"], HOLM.names], names=["trial", "endpoint"])
    df = pd.DataFrame({"p": [0.5, 0.5, 0.5, 0.02, 0.01, 0.3]}, index=index)
    result = df.mtp.graphical(graph=HOLM, by="trial")
    assert HOLM.steps(result.loc["y"]).rejected == (("b",), ("a",), ())


@pytest.mark.doubtful
def test_more_groups_than_one_batch_holds():
    p = np.random.default_rng(4).uniform(0, 0.3, (1200, 60)) ** 2
    result = run(Graph.holm(60), p)
    assert_allclose(
        result["p_adj"], result.mtp.holm(by="trial", prefix="h_")["h_p_adj"], rtol=1e-11
    )
    assert_array_equal(result["reject"], result["step"].notna())
