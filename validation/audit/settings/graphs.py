"""Graphs: plain, entangled and restricted, with each kind of local test."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pdmtp import Graph, scenarios
from pdmtp.procedures.graphs import closure
from validation.audit import laws
from validation.audit.checks import ALPHA, Invalid, Setting, attaining, calls
from validation.audit.laws import disjoint, effects, independent, p_values

THIRD = 1 / 3
FIVE = Graph(
    [0.25, 0.25, 0.25, 0, 0.25],
    [
        [0, THIRD, THIRD, 0, THIRD],
        [1, 0, 0, 0, 0],
        [0, 0, 0, 1, 0],
        [1, 0, 0, 0, 0],
        [THIRD, THIRD, 0, THIRD, 0],
    ],
)
EPSILON = Graph(
    [0.7, 0.3, 0, 0, 0],
    [
        [0, 0, 0.5, 0.5, 0],
        [0, 0, 0, 0.5, 0.5],
        [1e-12, 0, 0, 1 - 1e-12, 0],
        [0, 0, 0.5, 0, 0.5],
        [0, 1e-12, 1 - 1e-12, 0, 0],
    ],
)
RESTRICTED = Graph(
    FIVE.weights.tolist(),
    np.array(FIVE.transitions),
    requires={"H3": [["H1", "H2"]], "H4": [["H3"]], "H5": [["H1"], ["H2", "H3"]]},
)
THREE = Graph([0.01, 0.01, 0.98], [[0, 0, 1], [0, 0, 1], [0, 1, 0]], requires={"H3": [["H1"]]})
YU_EXAMPLE_3_1 = Graph(
    [0.25, 0.25, 0, 0, 0, 0, 0.25, 0.25],
    [
        [0, 0, 0.5, 0.5, 0, 0, 0, 0],
        [0, 0, 0.5, 0, 0.5, 0, 0, 0],
        [0, 0, 0, 0, 0, 1, 0, 0],
        [0, 0, 0, 0, 0, 0.5, 0.5, 0],
        [0, 0, 0, 0, 0, 0.5, 0, 0.5],
        [0, 0, 0, 0.25, 0.25, 0, 0.25, 0.25],
        [0, 1, 0, 0, 0, 0, 0, 0],
        [1, 0, 0, 0, 0, 0, 0, 0],
    ],
    requires={f"H{i + 3}": [[f"H{i}"]] for i in range(1, 6)},
)
GROUPS = [["H1", "H2", "H3"], ["H4", "H5"]]
REORDERED = "Holm's graph, a group out of order, correlation 0.95 of H1 and H2, TFT"
STRATEGIES = {
    "a dense graph": {"graph": FIVE},
    "epsilon edges": {"graph": EPSILON},
    "restrictions": {"graph": RESTRICTED},
    "entangled graphs": {"graph": [FIVE, EPSILON], "shares": [0.6, 0.4]},
}


def at_level(alpha: float) -> Iterator[Setting]:
    for name, strategy in STRATEGIES.items():
        (call,) = calls("graphical", **strategy)
        tried = [call] if name == "restrictions" else attaining([call])
        yield Setting(f"{name}, disjoint, TTTTT", p_values("TTTTT", disjoint), tried)
        for truth in ("FFFTT", "FTFTF"):
            yield Setting(f"{name}, adversary, {truth}", laws.adversary(truth, call, alpha), [call])
        for truth, corr in (("TTTTT", 0), ("FTFTT", 0.8)):
            yield Setting(
                f"{name}, correlation {corr}, {truth}",
                scenarios.normal(effects(truth), corr=corr, sides=1),
                calls("graphical", **strategy, test="simes")
                + calls("graphical", **strategy, test="parametric", corr=corr),
            )
    for truth in ("TTTTT", "FFTTT"):
        yield Setting(
            f"Holm's graph, independent, {truth}",
            p_values(truth, independent),
            calls("graphical", graph=Graph.holm(5), test="hochberg")
            + calls("graphical", graph=Graph.holm(5), test="hochberg", groups=GROUPS),
        )
        # The groups are opposed to each other, and the first is negatively correlated within.
        corr = np.array(
            [
                [1, -0.3, 0.5, -0.4, -0.4],
                [-0.3, 1, 0.2, -0.3, -0.3],
                [0.5, 0.2, 1, -0.6, -0.6],
                [-0.4, -0.3, -0.6, 1, 0.4],
                [-0.4, -0.3, -0.6, 0.4, 1],
            ]
        )
        yield Setting(
            f"a dense graph, two opposed groups, {truth}",
            scenarios.normal(effects(truth), corr=corr, sides=1),
            calls("graphical", graph=FIVE, test=["parametric", "simes"], groups=GROUPS, corr=corr),
        )
    corr = np.eye(3)
    corr[0, 1] = corr[1, 0] = 0.95
    reordered = {"graph": Graph.holm(3), "groups": [["H3", "H1", "H2"]]}
    scenario = scenarios.normal(effects("TFT"), corr=corr, sides=1)
    parametric = calls("graphical", **reordered, test="parametric", corr=corr)
    yield Setting(REORDERED, scenario, attaining(parametric))
    simes = calls("graphical", **reordered, test="simes")
    yield Setting(f"{REORDERED}, by Simes' test", scenario, attaining(simes))


def _against_algorithm_1(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
    """The false nulls fall in whichever order gives the small true null the higher level."""
    table = laws.drawn("FFFTT", disjoint, rng, replicates)
    p = table["p"]
    p[:, :3] = np.where(p[:, 4:] < p[:, 3:4], [0.001, 0.015, 0.001], [0.02, 0.001, 0.015])
    return table


def others() -> Iterator[Setting]:
    for name, graph, scenario in (
        ("a dense graph, dependent, FFFTT", FIVE, scenarios.from_arrays(_against_algorithm_1)),
        (
            "Yu's Example 3.1, independent, FTFFFFTF",
            YU_EXAMPLE_3_1,
            p_values("FTFFFFTF", independent),
        ),
        ("a restricted graph, independent, FTT", THREE, p_values("FTT", independent)),
    ):
        yield Setting(name, scenario, calls("graphical", graph=graph, published=(False, True)))
    (printed,) = calls("graphical", graph=FIVE, published=True)
    yield Setting(
        "a dense graph, adversary, FFFTT", laws.adversary("FFFTT", printed, ALPHA), [printed]
    )
    rng = np.random.default_rng(0)
    edges = rng.random((30, 30)) ** 8 * (1 - np.eye(30))
    graph = Graph(rng.dirichlet(np.ones(30)), edges / edges.sum(axis=1, keepdims=True))
    yield Setting(
        "a random graph, disjoint, 20 of 30 true",
        p_values("FTT" * 10, disjoint),
        calls("graphical", graph=graph),
    )
    yield Setting(
        "Holm's graph, staircase, TTTTT",
        p_values("TTTTT", laws.staircase(ALPHA)),
        calls("graphical", graph=Graph.holm(5), test="simes"),
        outside=True,
    )


def invalid() -> Iterator[Invalid]:
    yield Invalid(
        "taking `corr` in the graph's order for a group in another",
        "graphical",
        REORDERED,
        closure,
        "_correlations",
        lambda block, corr, names, members: block(corr, names, np.sort(members)),
    )
