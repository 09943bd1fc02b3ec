"""`Graph.power` against exact probabilities and graphicalMCP."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from pdmtp import Graph, InputError


def assert_within_error(rows, exact):
    assert (np.abs(rows["estimate"] - exact) <= 4 * rows["se"]).all(), rows


def test_a_fixed_sequence_of_independent_tests_multiplies_the_powers():
    rules = {"first only": lambda r: r["a"] & ~r["b"], "gain": lambda r: r @ [2.0, 1.0]}
    power = Graph.fixed_sequence(["a", "b"]).power({"b": 0.8, "a": 0.9}, success=rules)
    assert power.index.get_level_values("name").tolist() == [
        *("a", "b", "at_least_one", "all", "expected_rejections", "first only", "gain")
    ]
    assert_within_error(power, [0.9, 0.72, 0.9, 0.72, 1.62, 0.18, 2.52])
    assert power.loc[("hypothesis", "a"), "se"] == pytest.approx(np.sqrt(0.09 / 1e5), rel=0.02)


@pytest.mark.parametrize(
    ("graph", "marginal", "corr", "alpha", "expected"),
    [  # graphicalMCP 0.2.8, graph_calculate_power with 1e5 draws
        (
            Graph(
                [0.6, 0.4, 0, 0, 0, 0],
                [
                    [0, 0.5, 0.25, 0, 0.25, 0],
                    [0.5, 0, 0, 0.25, 0, 0.25],
                    [0, 0, 0, 0, 1, 0],
                    [0.2, 0, 0, 0, 0, 0.8],
                    [0, 0.2, 0.8, 0, 0, 0],
                    [0, 0, 0, 1, 0, 0],
                ],
            ),
            [0.9, 0.85, 0.8, 0.7, 0.75, 0.6],
            np.kron(0.4 + 0.6 * np.eye(3), [[1, 0.5], [0.5, 1]]),
            0.025,
            [0.87521, 0.80961, 0.62901, 0.51143, 0.5862, 0.43892, 0.92253, 0.31214, 3.85038],
        ),
        (
            Graph.successive([1, 2], [3, 4]),
            [0.88, 0.8, 0.7, 0.65],
            np.kron([[1, 0.3], [0.3, 1]], [[1, 0.5], [0.5, 1]]),
            0.025,
            [0.8351, 0.75208, 0.56397, 0.49193, 0.89535, 0.40594, 2.64308],
        ),
        (
            Graph.fallback(3, [0.5, 0.3, 0.2]),
            [0.8, 0.6, 0.9],
            0,
            0.05,
            [0.70141, 0.50983, 0.80625, 0.95141, 0.35305, 2.01749],
        ),
    ],
)
def test_power_agrees_with_graphicalmcp(graph, marginal, corr, alpha, expected):
    power = graph.power(marginal, corr=corr, alpha=alpha)
    assert_within_error(power.assign(se=power["se"] * np.sqrt(2)), expected)  # both are simulated


@pytest.mark.parametrize(
    ("options", "exact"),
    [
        ({"test": "simes"}, 0.2),
        ({"test": "parametric", "corr": 0.7}, 0.2),
        ({"test": "parametric", "corr": 1}, 0.2),
        ({"test": "parametric", "corr": 1, "test_corr": -1}, 0.12),
        ({"corr": 1}, 0.12),
        ({}, 1 - 0.88 * 0.92),
    ],
)
def test_the_error_rate_under_the_global_null(options, exact):
    power = Graph.holm(2, [0.6, 0.4]).power(0.2, alpha=0.2, **options)
    assert_within_error(power.loc[[("overall", "at_least_one")]], exact)


def test_power_counts_what_graphical_rejects():
    shape = Graph.successive([0, 1], [2, 3], gamma=0.5)
    graph = Graph(shape.weights, shape.transitions, requires={2: [[0]], 3: [[1]]})
    options = {"test": ["parametric", "simes"], "groups": [[0, 1], [2, 3]]}
    power = graph.power(0.7, test_corr=0.8, draws=2000, seed=5, **options)
    z = np.random.default_rng(5).standard_normal(8000) + stats.norm.ppf(0.7) + stats.norm.isf(0.05)
    trials = pd.DataFrame(
        {"p": stats.norm.sf(z), "trial": np.arange(8000) // 4}, [*range(4)] * 2000
    )
    result = trials.mtp.graphical(graph=graph, corr=0.8, by="trial", **options)
    assert_allclose(power.loc["hypothesis", "estimate"], result.groupby(level=0)["reject"].mean())


def test_power_is_repeatable_and_follows_the_seed():
    graph = Graph.holm(["all", "subgroup"])
    assert graph.power(0.8, draws=999).equals(graph.power(0.8, draws=999))
    assert not graph.power(0.8, draws=999).equals(graph.power(0.8, draws=999, seed=1))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"marginal_power": [0.8, 80]}, "not for 'H2'"),
        ({"marginal_power": {"H1": 0.8}}, "Missing from marginal_power: 'H2'"),
        ({"marginal_power": [0.8] * 3}, "one number for each"),
        ({"corr": [[1, None], [None, 1]]}, "missing entry"),
        ({"test_corr": 0.5}, "test_corr is used only"),
        ({"alpha": 5}, "alpha"),
        ({"draws": 1}, "draws"),
        ({"draws": 10**12}, "at most 50,000,000"),
        ({"seed": -1}, "seed"),
        ({"success": "H1"}, "must be a function"),
        ({"success": lambda r: r.any()}, "for each of the 100 rows"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        Graph.holm(2).power(**{"marginal_power": 0.8, "draws": 100, **options})


@pytest.mark.parametrize(
    ("m", "test", "message"),
    [
        (200, "bonferroni", "draws= must be at most 12,500,"),
        (20, "simes", "draws= must be at most 9,536,"),
        (40, "simes", "limit for a closed test"),
    ],
)
def test_a_simulation_of_hours_is_refused(m, test, message):
    with pytest.raises(InputError, match=message):
        Graph.holm(m).power(0.8, test=test)
