"""`Graph.power` against exact probabilities and graphicalMCP."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from pdmtp import Graph, InputError

STORED = Path(__file__).parents[2] / "reference" / "power" / "graph-power.json"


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


@pytest.mark.parametrize("case", json.loads(STORED.read_text(encoding="utf-8"))["results"])
def test_power_agrees_with_graphicalmcp(case):
    options = {name: case[name] for name in ("corr", "alpha", "test")}
    power = Graph(**case["graph"]).power(case["marginal_power"], **options)
    expected = [*case["local_power"], *(case[name] for name in power.loc["overall"].index)]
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
