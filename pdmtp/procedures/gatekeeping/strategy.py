"""Reading the families of `gatekeeping`: their order, components, truncations and graph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.gatekeeping.kernels.family_graph import leads_back
from pdmtp.procedures.gatekeeping.kernels.ordered import Components, FamilyComponent
from pdmtp.procedures.gatekeeping.kernels.stages import Stages
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.parts import GraphParts, read_graph
from pdmtp.procedures.graphs.rows import read_nodes
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label, column, listing
from pdmtp.table.groups import describe_group, read_order
from pdmtp.table.ordering import stated_places

MAX_GRAPH_FAMILIES = 50
MAX_GRAPH_ROWS_TIMES_FAMILIES = 100_000


@dataclass(frozen=True, eq=False)
class Strategy:
    """The stages of all groups, and how each is tested."""

    stages: Stages
    places: IntArray  # of each stage's family, among the table's families
    order: list[Any]  # the table's families, in testing order
    components: Components
    truncation: FloatArray
    passes: FloatArray  # the part of a rejected row's equal share that its family hands on
    graph: GraphParts | None  # in testing order


def check_truncation(name: str, value: object) -> float | list[float]:
    """One truncation, or a list of them."""
    if (listed := _as_list(name, value, "a number, or a list of numbers")) is not None:
        return [check.fraction(name, each, zero=True, one=True) for each in listed]
    return check.fraction(name, value, zero=True, one=True)


def check_component(name: str, value: object) -> str | list[str]:
    """One component, or a list of them."""
    options: tuple[str, ...] = get_args(FamilyComponent)
    if (listed := _as_list(name, value, "a name, or a list of names")) is not None:
        return [check.choice(name, each, options) for each in listed]
    return check.choice(name, value, options)


def _as_list(name: str, value: object, forms: str) -> list[object] | None:
    labelled = isinstance(value, pd.Series) and not isinstance(value.index, pd.RangeIndex)
    if labelled or isinstance(value, Mapping | Set):
        raise InputError(f"{name}= must be {forms} in testing order.")
    return list(value) if isinstance(value, Iterable) and pd.api.types.is_list_like(value) else None


def uses(arguments: Mapping[str, Any], *components: str) -> bool:
    """Tell whether a call of `gatekeeping` has one of these components."""
    return bool(set(np.ravel(arguments["component"])).intersection(components))


def read_strategy(
    df: pd.DataFrame, by: list[Label], groups: Groups, arguments: Mapping[str, Any]
) -> Strategy:
    """Read the arguments family, order, kind, component, truncation and graph."""
    cells = column(df, arguments["family"], "family")
    order, graph = arguments["order"], _checked_graph(arguments["graph"])
    if graph is not None and graph.named:
        _refuse_other_families(cells, graph)
        if order is None and stated_places(cells.dropna()) is None:
            order = graph.names
    row_places = read_order(df, arguments["family"], "family", order)
    stages = Stages.of(row_places, groups)
    first_rows = stages.rows.first_rows
    present, firsts, places = np.unique(
        row_places[first_rows], return_index=True, return_inverse=True
    )
    labels = cells.iloc[first_rows[firsts]]

    def of_stages(name: str, one: str) -> NDArray[Any]:
        """Look each stage up in a list for `order`, or for the table's families."""
        values = np.array(arguments[name])
        if order is not None and len(order) == values.size:
            return np.asarray(values[present[places]])
        if present.size not in (0, values.size):
            raise InputError(
                f"{name}= lists {values.size} values for {present.size} families. "
                f"Give one for each family, the last included, or a single {one}."
            )
        return np.asarray(values[places])

    components = arguments["component"]
    if not isinstance(components, str):
        components = of_stages("component", "name")
    spared = stages.last
    if graph is not None and len(df):
        graph = _in_testing_order(graph, labels)
        _check_graph_fits(df, by, groups, stages, places, graph, components)
        spared = graph.transitions.sum(axis=1)[places] == 0
    if arguments["kind"] == "serial":
        truncation = np.ones(places.size)
    elif isinstance(arguments["truncation"], Sequence):
        truncation = of_stages("truncation", "number").astype(np.float64)
    else:
        truncation = np.where(spared, 1.0, arguments["truncation"])
    truncation = np.where(components == "all", 1.0, truncation * (components != "bonferroni"))
    passes = np.zeros(places.size) if arguments["kind"] == "serial" else 1 - truncation
    return Strategy(stages, places, labels.tolist(), components, truncation, passes, graph)


def needs_all_families(arguments: Mapping[str, Any]) -> bool:
    """Tell whether a call's arguments are for the families of the whole table, not of a group."""
    listed = arguments["kind"] == "parallel" and np.ndim(arguments["truncation"])
    return bool(listed or np.ndim(arguments["component"])) or arguments["graph"] is not None


def spelled_out(families: pd.Series[Any], arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Arguments that mean for any part of a table what these do for one with these families."""
    table = families.to_frame(arguments["family"])
    strategy = read_strategy(table, [], Groups.single(len(table)), arguments)
    found = {"component": strategy.components, "truncation": strategy.truncation}
    lists = {name: np.ravel(found[name]).tolist() for name in found if np.ndim(arguments[name])}
    return {**arguments, **lists, "order": strategy.order}


def _checked_graph(graph: object) -> GraphParts | None:
    if graph is None:
        return None
    if not isinstance(graph, Graph) or not 0 < len(graph) <= MAX_GRAPH_FAMILIES:
        raise InputError(
            f"graph= must be one pdmtp.Graph, whose nodes are from 1 to {MAX_GRAPH_FAMILIES} "
            "families, such as Graph.fallback(['primary', 'secondary'], [0.8, 0.2])."
        )
    if graph.requires:
        raise InputError(
            "A graph of families can have no requirements. Drop them, or test a graph of the "
            "hypotheses with graphical()."
        )
    return graph._parts


def _refuse_other_families(cells: pd.Series[Any], graph: GraphParts) -> None:
    unknown = (read_nodes(cells, graph.names) < 0) & cells.notna().to_numpy()
    if unknown.any():
        raise InputError(
            f"Column {cells.name!r} holds {listing(cells[unknown].astype(object).unique(), 5)}, "
            f"but the graph's nodes are {listing(graph.names)}. Name them as the families are "
            "named; a graph of single hypotheses is for graphical()."
        )


def _in_testing_order(graph: GraphParts, labels: pd.Series[Any]) -> GraphParts:
    """Give the graph with a node for each of the table's families, in their order."""
    if len(labels) != len(graph.names):
        raise InputError(
            f"The graph has {len(graph.names)} families ({listing(graph.names)}), but the table "
            f"has {len(labels)} ({listing(labels)}). Keep the rows of a family that was not "
            "tested, with missing p-values."
        )
    if graph.named:
        nodes = read_nodes(labels, graph.names)
        names = [graph.names[node] for node in nodes]
    else:
        nodes, names = np.arange(len(labels)), [str(label) for label in labels]
    distinct = names if len(set(names)) == len(names) else None
    return read_graph(graph.weights[nodes], graph.transitions[np.ix_(nodes, nodes)], distinct, None)


def _check_graph_fits(
    df: pd.DataFrame,
    by: list[Label],
    groups: Groups,
    stages: Stages,
    places: IntArray,
    graph: GraphParts,
    components: Components,
) -> None:
    count = len(graph.names)
    if (incomplete := stages.groups.sizes < count).any():
        group = int(incomplete.argmax())
        absent = np.setdiff1d(np.arange(count), places[stages.groups.codes == group])
        raise InputError(
            f"A graph needs every family, but {describe_group(df, by, groups.first_rows[group])} "
            f"lacks {listing(graph.names[node] for node in absent)}. Keep the rows of a family "
            "that was not tested, with missing p-values."
        )
    if groups.sizes.max() * count > MAX_GRAPH_ROWS_TIMES_FAMILIES:
        raise InputError(
            f"A graph of families is limited to {MAX_GRAPH_ROWS_TIMES_FAMILIES:,} for rows times "
            f"families, but a group has {groups.sizes.max():,} rows in {count} families. Without "
            "graph=, gatekeeping takes far more."
        )
    others = sorted(set(np.unique(components).tolist()) - {"holm", "bonferroni"})
    if others and leads_back(graph.flow):
        source, target = (graph.names[node] for node in np.argwhere(np.tril(graph.transitions))[0])
        raise InputError(
            f"The edge from {source!r} leads back to {target!r}, which needs the components "
            f"'holm' or 'bonferroni' in all families, not {listing(others)}. Use these, or drop "
            "the edges that lead back."
        )
