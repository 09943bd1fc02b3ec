"""The graph of a test on the page of a report: its picture, its weights and its edges."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.procedures.graphs import drawing
from pdmtp.procedures.graphs.marks import holds_other_results
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.graphs.recorded import MAX_RECORDED, MAX_RECORDED_LENGTH, recorded_graphs
from pdmtp.procedures.graphs.svg import to_svg
from pdmtp.procedures.graphs.text import EPSILON, requirement_text, share_text
from pdmtp.table.record import Call

_DIGITS = 6
_OTHER_RESULTS = (
    "The graph is not shown. The table's record knows the graph of one call, and some rows were "
    "edited since or come from another call, as after pd.concat. Write a page for each result as "
    "it was returned."
)


def graph_exhibits(df: pd.DataFrame, call: Call, *, of_families: bool = False) -> Iterator[Exhibit]:
    """Show each graph of the call as it stood before the test."""
    graphs = recorded_graphs(call)
    compared = "" if call["label"] == call["method"] else f" ({call['label']})"
    entangled = len(graphs) > 1
    node = "family" if of_families else "hypothesis"
    if graphs and holds_other_results(df, call):
        yield Exhibit(f"Graph{compared}", note=_OTHER_RESULTS)
        return
    if not graphs:
        yield Exhibit(f"Graph{compared}", note=_why_absent(call))
    for number, (graph, share) in enumerate(graphs, 1):
        whose = f" of graph {number}{compared}" if entangled else compared
        yield Exhibit(
            f"Graph {number} of {len(graphs)}{compared}" if entangled else f"Graph{compared}",
            svg=to_svg(drawing.draw(graph, graph)) if drawing.drawable(graph) else "",
            note=" ".join(_notes(graph, share, entangled, node)),
        )
        weights = _weights(graph, share * call["arguments"]["alpha"])
        yield Exhibit(f"Weights{whose}", weights.rename_axis(node))
        if graph.transitions.any():
            note = "A rejected hypothesis passes these shares of its level along its edges."
            if of_families:
                note = "A family passes on these shares of the level that it does not use."
            yield Exhibit(f"Edges{whose}", _edges(graph), note=note)


def _why_absent(call: Call) -> str:
    if "graphs" not in call["details"]:
        return (
            "The graph is not shown, as the release of pdmtp that made this result did not record "
            "it. Run graphical() again to have it on the page."
        )
    return (
        f"The graph is too large to show: a result records at most {MAX_RECORDED:,} hypotheses and "
        f"edges together, in {MAX_RECORDED_LENGTH:,} characters. Keep graph.to_json() with "
        "this page."
    )


def _notes(graph: GraphParts, share: float, entangled: bool, node: str) -> Iterator[str]:
    yield f"The graph before any rejection. A {node}'s weight is its share of alpha."
    if not graph.named:
        matched = "families in testing order" if node == "family" else "rows as they were given"
        yield f"The graph has no names: H1, H2 and so on are the {matched}."
    if share != 1:
        yield f"This graph has the share {share_text(share, _DIGITS)} of alpha to divide."
    if entangled:
        yield "The graphs are entangled: a hypothesis's level is the sum of its levels in them."
    if not graph.transitions.any():
        yield "There are no edges, so no level is passed on."
    if graph.requirements:
        yield "A hypothesis can be rejected only together with those that it requires."
    if not drawing.drawable(graph):
        yield (
            f"There is no picture, as one holds at most {drawing.MAX_NODES} hypotheses and "
            f"{drawing.MAX_EDGES} edges."
        )
    elif ((graph.transitions > 0) & (graph.transitions <= EPSILON)).any():
        yield f"Edges of {EPSILON:g} or less are dashed."


def _weights(graph: GraphParts, alpha: float) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "weight": [share_text(weight, _DIGITS) for weight in graph.weights],
            "initial level": [f"{alpha * weight:.{_DIGITS}g}" for weight in graph.weights],
        },
        index=pd.Index(graph.names, dtype=object),
    )
    if requires := graph.requires():
        table["requires"] = [requirement_text(requires.get(name, [])) for name in graph.names]
    return table


def _edges(graph: GraphParts) -> pd.DataFrame:
    sources, targets = np.nonzero(graph.transitions)
    names = pd.Index(graph.names, name="from", dtype=object)
    shares = [share_text(share, _DIGITS) for share in graph.transitions[sources, targets]]
    return pd.DataFrame({"to": names[targets], "share": shares}, index=names[sources])
