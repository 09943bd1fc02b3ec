"""Each method of `simultaneous_ci`: its adjusted p-values, and the levels of its limits."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from pdmtp.errors import InputError
from pdmtp.kernels import familywise
from pdmtp.kernels.arrays import FloatArray, at_most
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.procedures.correlation.kernels.rules import MaxT
from pdmtp.procedures.correlation.kernels.stepping import step_down
from pdmtp.procedures.correlation.known import known_correlation
from pdmtp.procedures.gatekeeping.kernels import ordered
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.kernels import sequential
from pdmtp.procedures.graphs.levels import warn_of_levels
from pdmtp.procedures.graphs.recorded import graph_details
from pdmtp.procedures.graphs.rows import match_rows
from pdmtp.procedures.intervals.kernels import simultaneous as kernels
from pdmtp.procedures.stepping import adjust_by_rule
from pdmtp.table.columns import Label
from pdmtp.table.correlation import Corr
from pdmtp.table.hypotheses import Hypotheses


class Outcome(NamedTuple):
    """Values for the tested rows, and what the record is to keep."""

    p_adj: FloatArray
    levels: FloatArray
    details: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class Strategy:
    """``run(tests, alpha, ...)`` is given the arguments that it `takes`, and `needs` some."""

    title: str
    run: Callable[..., Outcome]
    takes: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    fixed: bool = False  # a missing estimate acts as p = 1


def _weights(tests: Hypotheses, weight: Label | None) -> FloatArray:
    return np.ones(tests.p.size) if weight is None else tests.weights(weight)


def _bonferroni(tests: Hypotheses, alpha: float, weight: Label | None) -> Outcome:
    every = np.ones(tests.p.size, dtype=bool)
    shares = kernels.shares_among(_weights(tests, weight), every, tests.groups)
    return Outcome(adjust_by_rule(tests, familywise.bonferroni(), None, weight), alpha * shares)


def _holm(tests: Hypotheses, alpha: float, weight: Label | None) -> Outcome:
    weights = _weights(tests, weight)
    p_adj = familywise.weighted_holm(tests.p, weights, tests.groups)
    holding = kernels.holding_levels(at_most(p_adj, alpha), tests.groups)
    return Outcome(p_adj, alpha * kernels.shares_among(weights, holding, tests.groups))


def _fixed_sequence(tests: Hypotheses, alpha: float) -> Outcome:
    weights = np.zeros(tests.p.size)
    weights[tests.groups.first_rows[tests.groups.sizes > 0]] = 1
    return _in_order(tests, alpha, weights, ordered.fixed_sequence(tests.p, tests.groups))


def _fallback(tests: Hypotheses, alpha: float, weight: Label) -> Outcome:
    weights = tests.weights(weight)
    return _in_order(tests, alpha, weights, ordered.fallback(tests.p, weights, tests.groups))


def _in_order(tests: Hypotheses, alpha: float, weights: FloatArray, p_adj: FloatArray) -> Outcome:
    holding = kernels.holding_levels(at_most(p_adj, alpha), tests.groups)
    return Outcome(p_adj, alpha * kernels.fallback_shares(weights, holding, tests.groups))


def _graphical(tests: Hypotheses, alpha: float, graph: Graph, hypothesis: Label | None) -> Outcome:
    if not isinstance(graph, Graph) or not len(graph):
        raise InputError(
            "graph= must be one pdmtp.Graph of one or more hypotheses, such as "
            "Graph.holm(['pfs', 'os']). A list of graphs has no limits; test it with graphical()."
        )
    parts, whole = graph._parts, np.ones(1)
    if parts.requirements:
        raise InputError(
            "A graph with requires= is decided by a closed test, for which there are no "
            "simultaneous limits. Test it with graphical(), or express the order by edges alone."
        )
    rows = match_rows(tests.df, parts, hypothesis, tests.by, tests.groups)
    warn_of_levels([parts], whole, alpha)
    families, flows = tests.p[rows], parts.flow[np.newaxis]
    p_adj, shares = np.empty(tests.p.size), np.empty(tests.p.size)
    p_adj[rows] = sequential.shortcut(families, flows, whole)
    reject = at_most(p_adj[rows], alpha)
    final = sequential.rounds(np.where(reject, 0.0, np.inf), flows, whole, alpha).weight
    initial = flows[0, 0, 1:]
    shares[rows] = np.where(reject.all(axis=1, keepdims=True), initial, final * ~reject)
    return Outcome(p_adj, alpha * shares, graph_details([parts], whole))


def _max_t(
    tests: Hypotheses,
    alpha: float,
    corr: Corr,
    step: str,
    sides: Literal[1, 2],
    dofs: FloatArray | None,
) -> Outcome:
    p_adj, levels = np.empty(tests.p.size), np.empty(tests.p.size)
    if not len(tests.df):
        return Outcome(p_adj, levels)
    dofs = np.full(tests.p.size, np.inf) if dofs is None else dofs
    require_one_variance(tests, dofs, "Use method='holm' or 'bonferroni'.")
    known, places = known_correlation(MaxT(NullLaw(), True), tests, corr)
    for dof in np.unique(dofs):
        rows = np.flatnonzero(dofs == dof)
        rule, groups = MaxT(law_of(sides, dof), step == "down"), tests.groups.subset(rows)
        own = places[rows] if places.size else places
        p_adj[rows] = step_down(rule, tests.p[rows], groups, known, own)
        levels[rows] = kernels.max_t_levels(rule, alpha, p_adj[rows], groups, known, own)
    return Outcome(p_adj, levels)


def law_of(sides: Literal[1, 2], dof: Any) -> NullLaw:
    """The law of statistics with these degrees of freedom, which may be infinite."""
    return NullLaw(sides, float(dof) if dof < 1e15 else None)


def require_one_variance(tests: Hypotheses, dofs: FloatArray, remedy: str) -> None:
    """Refuse degrees of freedom that a multivariate t distribution cannot have."""
    if (dofs < 1).any():
        raise InputError(f"dof= must be at least 1 for a joint t distribution. {remedy}")
    least, most = tests.groups.min(dofs), tests.groups.max(dofs)
    if (least < most).any():
        group = int(np.argmax(least < most))
        raise InputError(
            f"The statistics must share one estimate of the variance, but dof= runs from "
            f"{least[group]:.4g} to {most[group]:.4g} in {tests.describe(group)}. {remedy}"
        )


STRATEGIES = {
    "bonferroni": Strategy("Bonferroni's correction", _bonferroni, ("weight",)),
    "holm": Strategy("Holm's procedure", _holm, ("weight",)),
    "fixed_sequence": Strategy("a fixed sequence, in row order", _fixed_sequence, fixed=True),
    "fallback": Strategy(
        "the fallback procedure, in row order", _fallback, ("weight",), ("weight",), fixed=True
    ),
    "graphical": Strategy("a graph", _graphical, ("graph", "hypothesis"), ("graph",), fixed=True),
    "max_t": Strategy("max-T", _max_t, ("corr", "step", "sides", "dofs"), ("corr",)),
}


def is_stepwise(arguments: Mapping[str, Any]) -> bool:
    """Tell whether the method passes levels on, so that its limits can stop at the null value."""
    return bool(arguments["method"] != "bonferroni" and arguments["step"] != "single")
