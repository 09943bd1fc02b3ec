"""The power of a graph, by simulation."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.procedures.graphs.closure import (
    NameGroups,
    Tests,
    check_closure_size,
    closed_test,
    has_shortcut,
    read_tests,
)
from pdmtp.procedures.graphs.kernels.power import mean_and_error, simulate_rejections
from pdmtp.procedures.graphs.kernels.sequential import shortcut
from pdmtp.procedures.graphs.levels import warn_of_levels
from pdmtp.procedures.graphs.parts import GraphParts, per_hypothesis
from pdmtp.table import arguments as check
from pdmtp.table.columns import listing
from pdmtp.table.correlation import Corr, correlation_block, correlation_matrix

SuccessRule = Callable[[pd.DataFrame], npt.ArrayLike]
Success = SuccessRule | Mapping[str, SuccessRule]

MAX_DECISIONS = 10**8  # draws times hypotheses
MAX_UPDATES = 10**11  # draws times the cube of the hypotheses
MAX_INTERSECTIONS = 10**10  # draws times intersections


def power_table(
    graph: GraphParts,
    marginal_power: Any,
    *,
    corr: Corr,
    alpha: float,
    test: Tests,
    groups: NameGroups | None,
    test_corr: Corr | None,
    success: Success | None,
    draws: int,
    seed: int,
) -> pd.DataFrame:
    """Do the work of `Graph.power`."""
    names = graph.names
    if not names:
        raise InputError("The graph has no hypotheses.")
    alpha = check.fraction("alpha", alpha)
    tests = read_tests(test, groups, names)
    draws = check.count("draws", draws, least=2, most=_most_draws(graph, tests))
    rng = np.random.default_rng(check.seed(seed))
    powers = _read_powers(marginal_power, graph)
    rules = _read_rules(success)
    matrix = correlation_block(correlation_matrix(corr, names), names)
    if test_corr is not None and all(name != "parametric" for name, _ in tests):
        raise InputError('test_corr is used only by test="parametric". Leave it out.')
    closed = closed_test([graph], np.ones(1), tests, matrix if test_corr is None else test_corr)
    adjust = (
        partial(shortcut, flows=graph.flow[np.newaxis], shares=np.ones(1))
        if closed is None
        else closed.at_level(alpha).adjust
    )
    warn_of_levels([graph], np.ones(1), alpha)
    rejected = simulate_rejections(adjust, powers, matrix, alpha, draws, rng)

    count = rejected.sum(axis=1)
    rows = {("hypothesis", name): mean_and_error(rejected[:, i]) for i, name in enumerate(names)}
    rows["overall", "at_least_one"] = mean_and_error(count > 0)
    rows["overall", "all"] = mean_and_error(count == len(names))
    rows["overall", "expected_rejections"] = mean_and_error(count)
    for label, rule in rules.items():
        rows["success", label] = mean_and_error(_apply_rule(label, rule, rejected, graph))
    index = pd.MultiIndex.from_tuples(list(rows), names=["kind", "name"])
    return pd.DataFrame(list(rows.values()), index=index, columns=["estimate", "se"])


def _most_draws(graph: GraphParts, tests: Sequence[tuple[str, IntArray]]) -> int:
    """Bound the memory of the rejections, and the time of finding them."""
    m = len(graph.names)
    if has_shortcut(graph, tests):
        return min(MAX_DECISIONS // m, MAX_UPDATES // m**3)
    check_closure_size(graph)
    return min(MAX_DECISIONS // m, MAX_INTERSECTIONS >> m)


def _read_powers(marginal_power: Any, graph: GraphParts) -> FloatArray:
    if np.isscalar(marginal_power):
        marginal_power = [marginal_power] * len(graph.names)
    powers = per_hypothesis(marginal_power, graph.names, "marginal_power")
    if wrong := [graph.names[i] for i in np.flatnonzero(~((powers >= 0) & (powers <= 1)))]:
        raise InputError(
            f"marginal_power must be from 0 to 1 (0.8, not 80), and is not for {listing(wrong)}."
        )
    return powers


def _read_rules(success: Success | None) -> Mapping[str, SuccessRule]:
    if success is None:
        return {}
    rules = success if isinstance(success, Mapping) else {"success": success}
    if not all(callable(rule) for rule in rules.values()):
        raise InputError(
            'success must be a function, such as lambda r: r["H1"] & r["H2"], or a dict of them.'
        )
    return rules


def _apply_rule(
    label: str, rule: SuccessRule, rejected: BoolArray, graph: GraphParts
) -> FloatArray:
    # Each rule gets a copy, so that none can change what the next one sees.
    outcome = np.asarray(rule(pd.DataFrame(rejected, columns=list(graph.names), copy=True)))
    is_numeric = outcome.dtype.kind in "biuf"
    if outcome.shape != (len(rejected),) or not is_numeric or not np.isfinite(outcome).all():
        raise InputError(
            f"The success rule {label!r} must return a boolean or a finite number for each of the "
            f"{len(rejected)} rows that it is given, but returned shape {outcome.shape} of "
            f'{outcome.dtype}. For example: lambda r: r[["H1", "H2"]].any(axis=1).'
        )
    return outcome.astype(float)
