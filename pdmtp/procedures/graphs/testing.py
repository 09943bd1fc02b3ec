"""`graphical`: testing a table by a graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import ANY_DEPENDENCE, Guarantee, Variant, published_with
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.graphs.closure import (
    NameGroups,
    Tests,
    closed_test,
    read_test_names,
    read_tests,
    stored_tests,
)
from pdmtp.procedures.graphs.exhibits import graph_exhibits
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.kernels import sequential
from pdmtp.procedures.graphs.levels import warn_of_levels
from pdmtp.procedures.graphs.marks import mark_rows
from pdmtp.procedures.graphs.parts import GraphParts, as_list, check_shares, each_once
from pdmtp.procedures.graphs.recorded import graph_details
from pdmtp.procedures.graphs.rows import match_co_primary, match_rows
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, listing
from pdmtp.table.correlation import Corr
from pdmtp.table.hypotheses import read_hypotheses
from pdmtp.table.results import Values

_SIMES = "independent or positively dependent (PRDS) p-values in each Simes or Hochberg group"
_NORMAL = "one-sided normal statistics with the correlations corr in each parametric group"


def _uses(arguments: Mapping[str, Any], *names: str) -> bool:
    return bool(np.isin(arguments["test"], names).any())


def _passes_on(arguments: Mapping[str, Any]) -> bool:
    """Tell whether the graph, as far as it is known, has edges or requirements."""
    graph = arguments.get("graph")
    return not isinstance(graph, Graph) or bool(graph._parts.transitions.any() or graph.requires)


@procedure(
    "Graphical test",
    Guarantee(FWER, ANY_DEPENDENCE),
    Variant(
        'test="simes" or "hochberg"', lambda a: _uses(a, "simes", "hochberg"), assumption=_SIMES
    ),
    Variant('test="parametric"', lambda a: _uses(a, "parametric"), assumption=_NORMAL),
    Variant(
        "both kinds of test",
        lambda a: _uses(a, "parametric") and _uses(a, "simes", "hochberg"),
        assumption=f"{_SIMES}, and {_NORMAL}",
    ),
    Variant("a printed algorithm", lambda a: a["published"], alpha_dependent=True),
    topic="graphs",
    source="Bretz et al. (2009, 2011); Yu (2018)",
    needs="p-values and a Graph",
    fixed_strategy=True,
    exhibits=graph_exhibits,
    gained=("co_primary",),
    printed=published_with("a graph with edges or requirements", _passes_on),
    checks={"test": lambda _, test: read_test_names(test)},
)
def graphical(
    df: pd.DataFrame,
    *,
    graph: Graph | Sequence[Graph],
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    hypothesis: Label | None = None,
    test: Tests = "bonferroni",
    groups: NameGroups | None = None,
    corr: Corr | None = None,
    shares: Sequence[float] | None = None,
    co_primary: bool = False,
    published: bool = False,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test hypotheses by a graph, which passes the level of each rejected one on to others.

    Each round rejects all that are significant at their local levels, and then updates the
    graph. Logical restrictions, and tests other than Bonferroni's, are decided by the closed
    test, for at most 20 hypotheses. A missing p-value acts as 1.

    {guarantee}

    Parameters
    ----------
    {df}
    graph : Graph or list of Graph
        The strategy. A list, with `shares`, is an entangled graph.
    {common}
    hypothesis : label, optional
        The column of the hypotheses' names. By default the index, or, for an unnamed graph, the
        order of the rows.
    test : {"bonferroni", "simes", "hochberg", "parametric"} or a list, default "bonferroni"
        The weighted test within each group; Bonferroni's inequality combines the groups.
        Hochberg's needs equal weights within its group in every intersection.
    groups : list of lists of names, optional
        Each hypothesis in exactly one group. By default all form one group.
    corr : number, matrix or DataFrame, optional
        For parametric tests: the statistics' correlations, in the graph's order or labelled.
        Entries outside the parametric groups may be missing.
    shares : list of float, optional
        The share of alpha for each graph of a list; they sum to at most 1.
    co_primary : bool, default False
        Let the rows that share a hypothesis form one node, which has their largest p-value:
        endpoints that must all succeed. Such a node cannot be in a parametric group.
    published : bool, default False
        Run Yu's Algorithm 1, or with restrictions Algorithm 3, as printed.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj``, ``reject``, ``step`` (the round that rejected the row,
        from 1) and ``level`` (its local level then, or at the end). The last two are missing
        where the closed test decides.

    See Also
    --------
    Graph.steps : The graph as it stood at each step.
    intersections : Why the closed test decided as it did.

    Examples
    --------
    >>> graph = Graph.successive(["high", "low"], ["high 2nd", "low 2nd"])
    >>> df = pd.DataFrame({"p": [0.005, 0.02, 0.01, 0.3]}, index=graph.names)
    >>> df.mtp.graphical(graph=graph, alpha=0.025)
                  p  step   level  p_adj  reject
    high      0.005     1  0.0125   0.01    True
    low       0.020     3  0.0250   0.02    True
    high 2nd  0.010     2  0.0125   0.02    True
    low 2nd   0.300  <NA>  0.0250   0.30   False
    """
    graphs, parts = _read_components(graph, shares)
    first = graphs[0]
    local_tests = read_tests(test, groups, first.names)
    kinds = {name for name, _ in local_tests}
    if corr is not None and "parametric" not in kinds:
        raise InputError('corr is used only by test="parametric". Pass that, or leave corr out.')
    if published and (kinds != {"bonferroni"} or shares is not None):
        raise InputError('published=True is for a single graph with test="bonferroni".')
    tests = read_hypotheses(df, p, by, missing_as_one=True)
    if co_primary:
        rows, standing_for = match_co_primary(
            df, first, hypothesis, tests.by, tests.groups, tests.p
        )
        _refuse_parametric_nodes(first, local_tests, np.bincount(standing_for)[rows])
    else:
        rows = match_rows(df, first, hypothesis, tests.by, tests.groups)
    families = tests.p[rows]
    warn_of_levels(graphs, parts, alpha)

    step, level, p_adj = np.zeros(len(df), np.int64), np.full(len(df), np.nan), np.empty(len(df))
    rounds, details = None, graph_details(graphs, parts)
    if published:
        p_adj[rows], rounds = sequential.published(families, first.flow, first.requirements, alpha)
    elif closed := closed_test(graphs, parts, local_tests, corr):
        p_adj[rows] = closed.adjust(families)
        details |= stored_tests(closed, [name for name, _ in local_tests])
    else:
        flows = np.stack([component.flow for component in graphs])
        p_adj[rows] = sequential.shortcut(families, flows, parts)
        rounds = sequential.rounds(families, flows, parts, alpha)
    if rounds is not None:
        step[rows], level[rows] = rounds.step, alpha * rounds.weight
    if co_primary:
        step, level, p_adj = step[standing_for], level[standing_for], p_adj[standing_for]
    columns: dict[str, Values] = {"step": pd.arrays.IntegerArray(step, step == 0), "level": level}
    result = tests.result(p_adj, alpha, prefix, overwrite, columns, details=details)
    return mark_rows(result, ["p"], rows if hypothesis is None and not first.named else None)


def _refuse_parametric_nodes(
    graph: GraphParts, tests: Sequence[tuple[str, IntArray]], sizes: IntArray
) -> None:
    """The largest of several p-values is not that of a normal statistic."""
    joined = sizes.max(axis=0, initial=0) > 1
    for name, members in tests:
        if name == "parametric" and joined[members].any():
            raise InputError(
                "A parametric test needs one normal statistic for each hypothesis, but "
                "co_primary=True joins several rows in "
                f"{listing(graph.names[i] for i in members[joined[members]])}. With groups=, put "
                'these in a group with test="bonferroni".'
            )


def _read_components(graph: object, shares: object) -> tuple[list[GraphParts], FloatArray]:
    """Give the graphs of an entangled graph, all in the order of the first, and their shares."""
    given: Sequence[Any] = graph if isinstance(graph, list | tuple) else [graph]
    if not given or not all(isinstance(component, Graph) and len(component) for component in given):
        raise InputError(
            "graph= must be a pdmtp.Graph of one or more hypotheses, such as "
            "Graph.holm(['pfs', 'os']), or a list of them."
        )
    if shares is None and len(given) > 1:
        raise InputError("A list of graphs needs shares=, the share of alpha for each graph.")
    listed = [1] if shares is None else as_list(shares, "shares", "[0.5, 0.5]")
    if len(listed) != len(given):
        raise InputError(
            f"There are {len(listed)} shares for {len(given)} graph(s). Give one each."
        )
    parts = np.array([check.fraction("shares", share, zero=True, one=True) for share in listed])
    check_shares(parts, [f"graph {number + 1}" for number in range(len(parts))], "shares")
    first, *others = (component._parts for component in given)
    graphs = [first, *(_in_order_of(first, other) for other in others)]
    named = any(component.named for component in graphs)
    return [replace(component, named=named) for component in graphs], parts / max(parts.sum(), 1)


def _in_order_of(first: GraphParts, other: GraphParts) -> GraphParts:
    places = each_once(other.names, first.names, "a graph of the list")
    if set(first.requirements) != {
        (places[node], tuple(sorted(places[i] for i in one_of)))
        for node, one_of in other.requirements
    }:
        raise InputError("The graphs of a list must all have the same requirements.")
    order = np.argsort(places)
    with_source = np.append(0, order + 1)
    return replace(
        first,
        named=other.named,
        weights=other.weights[order],
        transitions=other.transitions[np.ix_(order, order)],
        flow=other.flow[np.ix_(with_source, with_source)],
    )
