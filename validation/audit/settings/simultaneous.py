"""Simultaneous confidence limits: the chance that even one misses."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from pdmtp import Graph, scenarios
from pdmtp.procedures.intervals.kernels import simultaneous as kernels
from validation.audit.checks import Invalid, Setting, attaining, calls

METHOD = "simultaneous_ci"
CERTAIN = 12.0
ALL_CERTAIN = "independent, 4 certain effects"
GRAPH = Graph([0.5, 0.5, 0, 0], [[0, 0.5, 0.5, 0], [0.5, 0, 0, 0.5], [0, 1, 0, 0], [1, 0, 0, 0]])


def _weighted(scenario: scenarios.Scenario) -> scenarios.Scenario:
    return scenario.assign(w=lambda table: np.resize([4, 3, 2, 1], len(table)))


def _stepwise() -> list:
    return [
        *calls(METHOD, method=("holm", "fallback"), weight="w"),
        *calls(METHOD, method="fixed_sequence"),
        *calls(METHOD, method="graphical", graph=GRAPH),
    ]


def at_level(alpha: float) -> Iterator[Setting]:
    # Levels that sum to alpha miss with a chance of at least 1 - exp(-alpha), if independent.
    share = float(-np.expm1(-alpha) / alpha)
    sides = ("greater", "less", "two-sided")
    bonferroni = calls(METHOD, method="bonferroni", weight="w", alternative=sides)
    yield Setting(
        ALL_CERTAIN,
        _weighted(scenarios.normal([CERTAIN] * 4)),
        attaining(bonferroni + _stepwise(), share),
    )
    yield Setting(
        "independent, 3 certain effects and 1 at the margin",
        _weighted(scenarios.normal([CERTAIN] * 3 + [-0.5])),
        attaining(calls(METHOD, method=("holm", "fallback"), weight="w", null=-0.5))
        + attaining(calls(METHOD, method="graphical", graph=GRAPH, null=-0.5)),
    )
    for means in ([3, 2, 0, -1], [3, 3, 2.5, 0.01]):
        yield Setting(
            f"t on 10 degrees, correlation -0.3, means {means}",
            _weighted(scenarios.t(means, 10, corr=-0.3)),
            _stepwise(),
        )
    joint = {"method": "max_t", "corr": 0.5}
    yield Setting(
        "pooled t on 10 degrees, correlation 0.5, means -1 to 3",
        scenarios.t([-1, 0, 1, 3], 10, corr=0.5, pooled=True),
        attaining(calls(METHOD, **joint, step="single", alternative=sides))
        + calls(METHOD, **joint),
    )
    loadings = np.array([0.9, 0.7, 0.5, -0.3])
    corr = np.where(np.eye(4, dtype=bool), 1.0, np.outer(loadings, loadings))
    for name, means in (("4", [CERTAIN] * 4), ("2", [CERTAIN, 0, CERTAIN, 0])):
        yield Setting(
            f"a matrix of one factor, {name} certain effects of 4",
            scenarios.normal(means, corr=corr),
            attaining(calls(METHOD, method="max_t", corr=corr)),
            replicates=40_000,
        )


def others() -> Iterator[Setting]:
    yield Setting(
        "t on 10 degrees, each with its own variance, correlation 0.5",
        scenarios.t([0] * 4, 10, corr=0.5),
        calls(METHOD, method="max_t", corr=0.5, step="single", alternative="two-sided"),
        outside=True,
    )


def _each_at_alpha(original: Callable[..., np.ndarray], *arguments: object) -> np.ndarray:
    return np.ones_like(original(*arguments))


def invalid() -> Iterator[Invalid]:
    yield Invalid(
        "each limit is at the full alpha",
        METHOD,
        ALL_CERTAIN,
        kernels,
        "shares_among",
        _each_at_alpha,
    )
