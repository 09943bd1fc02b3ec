"""The graphs that a call tested, as its record keeps them, and the call that tested a graph."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs.parts import GraphParts, read_graph
from pdmtp.table.record import Call, turns_of

MAX_RECORDED = 1000  # hypotheses and edges together, over all the graphs of a call
MAX_RECORDED_LENGTH = 50_000  # characters of JSON, which long names or requirements can reach


def graph_details(graphs: Sequence[GraphParts], shares: FloatArray) -> dict[str, Any]:
    """The details of a call for its record. In place of graphs that are too large, None."""
    count = sum(len(graph.names) + np.count_nonzero(graph.transitions) for graph in graphs)
    if count > MAX_RECORDED:
        return {"graphs": None}
    stored = [_stored(graph, share) for graph, share in zip(graphs, shares.tolist(), strict=True)]
    return {"graphs": stored if len(json.dumps(stored)) <= MAX_RECORDED_LENGTH else None}


def _stored(graph: GraphParts, share: float) -> dict[str, Any]:
    ends = np.nonzero(graph.transitions)
    return {
        "share": share,
        "names": list(graph.names),
        "named": graph.named,
        "weights": graph.weights.tolist(),
        "sources": ends[0].tolist(),
        "targets": ends[1].tolist(),
        "transitions": graph.transitions[ends].tolist(),
        "requires": [[name, lists] for name, lists in graph.requires().items()],
    }


def recorded_graphs(call: Call) -> list[tuple[GraphParts, float]]:
    """Each graph of the call with its share of alpha; none if the record does not hold them."""
    return [(_restored(each), each["share"]) for each in call["details"].get("graphs") or []]


def _restored(stored: dict[str, Any]) -> GraphParts:
    matrix = np.zeros((len(stored["names"]),) * 2)
    matrix[stored["sources"], stored["targets"]] = stored["transitions"]
    graph = read_graph(stored["weights"], matrix, stored["names"], dict(stored["requires"]))
    return replace(graph, named=stored["named"])


def required_graphs(call: Call) -> list[tuple[GraphParts, float]]:
    """The recorded graphs, for `intersections`, which cannot do without them."""
    if graphs := recorded_graphs(call):
        return graphs
    raise InputError(
        "intersections() needs the graph, which the record of this result does not hold: an "
        f"earlier release made it, or it is too large. Run {call['method']}() again, on a graph "
        "of at most 20 hypotheses."
    )


def call_that_tested(graph: GraphParts, result: object, reader: str) -> Call:
    """The latest call of `graphical` on this graph, or else on an unknown one, or else on any."""
    if isinstance(result, pd.DataFrame):
        calls = [call for turn in turns_of(result) for call in turn if _has_steps(result, call)]
        if calls:
            return max(calls[::-1], key=lambda call: (_tested(call, graph), not _holds_graph(call)))
    raise InputError(
        f"{reader}() needs the table that graphical() returned, with its columns step and level "
        "and its record in attrs. A merge or a CSV file loses that record, and compare() keeps no "
        "steps: run graphical() again. graph.plot() draws a graph without a result."
    )


def warn_of_other_graph(graph: GraphParts, call: Call) -> None:
    """Warn if the record shows that the call did not test this graph."""
    if _holds_graph(call) and not _tested(call, graph):
        warn(
            "This result comes from another graph, so what is shown is not the test that was run. "
            "Use the graph that graphical() was given."
        )


def share_of(graph: GraphParts, call: Call) -> float:
    """The share of alpha that the call gave to this graph, which is 1 unless it is entangled."""
    return sum([share for other, share in recorded_graphs(call) if _alike(graph, other)] or [1.0])


def _has_steps(df: pd.DataFrame, call: Call) -> bool:
    present = {role for role, name in call["columns"].items() if name in df.columns}
    return call["method"] == "graphical" and present >= {"step", "level"}


def _holds_graph(call: Call) -> bool:
    return bool(call["details"].get("graphs"))


def _tested(call: Call, graph: GraphParts) -> bool:
    return any(_alike(graph, other) for other, _ in recorded_graphs(call))


def _alike(graph: GraphParts, other: GraphParts) -> bool:
    """Tell whether two graphs differ at most by rounding and in the order of their hypotheses."""
    if set(graph.names) != set(other.names):
        return False
    order = [other.names.index(name) for name in graph.names]
    return (
        np.allclose(graph.weights, other.weights[order], rtol=1e-8, atol=0)
        and np.allclose(graph.transitions, other.transitions[order][:, order], rtol=1e-8, atol=0)
        and _restrictions(graph) == _restrictions(other)
    )


def _restrictions(graph: GraphParts) -> set[object]:
    return {(name, frozenset(each)) for name, lists in graph.requires().items() for each in lists}
