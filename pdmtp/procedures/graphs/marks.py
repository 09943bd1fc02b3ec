"""Knowing a result's rows again after they were sorted, filtered, or joined with other results.

The record keeps a short hash of each row's raw and adjusted p-values, its *mark*. For a graph
without names, which is matched in row order, the marks stand in the order of its hypotheses.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, held_warnings
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.graphs.recorded import recorded_graphs
from pdmtp.procedures.graphs.rows import match_co_primary, match_rows
from pdmtp.table.changes import edited_results
from pdmtp.table.columns import Label, column, labels_of
from pdmtp.table.fingerprints import with_plain_nan
from pdmtp.table.groups import read_groups
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import KEY, Call, Observed, recorded_keys, recorded_label

MAX_MARKED = 1000  # rows


def mark_rows(result: pd.DataFrame, inputs: Sequence[str], rows: IntArray | None) -> pd.DataFrame:
    """Add marks to the record of a call that is being made, and return its result.

    `inputs` are the arguments that name columns of p-values. `rows` is what `match_rows` gave, if
    it went by row order.
    """
    (call,) = result.attrs[KEY]["calls"]
    if result.empty or (rows is None and len(result) > MAX_MARKED):
        return result
    marks = _marks(result, call, inputs)
    if marks is not None:
        listed = marks if rows is None else marks[rows].ravel()
        kept = {
            "inputs": list(inputs),
            "each": listed.tolist() if len(result) <= MAX_MARKED else [],
            "sums": [] if rows is None else _sums(marks[rows]),
        }
        call["fingerprints"] = Observed(call["fingerprints"], marks=kept)
    return result


def holds_other_results(df: pd.DataFrame, call: Call) -> bool:
    """Tell whether some rows can be seen not to be the call's own, as after ``pd.concat``."""
    if len(df) > call["rows"] or call["columns"].get("p_adj") in edited_results(df, call):
        return True
    kept = call["fingerprints"].get("marks", {})
    marks = _marks(df, call, kept["inputs"]) if kept.get("each") else None
    return marks is not None and not np.isin(marks, kept["each"]).all()


def present_keys(df: pd.DataFrame, call: Call) -> list[Label]:
    """The call's `by=` columns. Picking a group, as ``result.loc["a"]`` does, may drop its key."""
    return [key for key in recorded_keys(df, call) if key in labels_of(df)]


def recorded_rows(df: pd.DataFrame, graph: GraphParts, call: Call) -> IntArray:
    """Match a result's rows to the graph as its call did, in whatever order they now stand."""
    by, arguments = present_keys(df, call), call["arguments"]
    groups, hypothesis = read_groups(df, by), recorded_label(df, arguments["hypothesis"])
    for tested, _ in recorded_graphs(call):
        if set(tested.names) == set(graph.names):
            graph = replace(graph, named=tested.named)
    if arguments.get("co_primary"):
        p = _p_values(df, recorded_label(df, arguments["p"]))
        largest = np.zeros(len(df)) if p is None else np.fmin(p, 1.0)
        return match_co_primary(df, graph, hypothesis, by, groups, largest)[0]
    kept = call["fingerprints"].get("marks", {})
    marks = _marks(df, call, kept["inputs"]) if kept.get("sums") else None
    if marks is None or graph.named:
        return match_rows(df, graph, hypothesis, by, groups)
    with held_warnings():  # of the index's order, which the marks see to
        rows = match_rows(df, graph, hypothesis, by, groups)
    if kept["each"] and not len(kept["each"]) % rows.shape[1]:
        rows = _as_marked(rows, marks, np.reshape(kept["each"], (-1, rows.shape[1])))
    (same_rows, same_order) = np.equal(_sums(marks[rows]), kept["sums"])
    if same_rows and not same_order:
        raise InputError(
            "The graph has no names, so it was matched in row order, and the rows have been "
            "sorted since. Put them back in order, or give the graph names= and run it again."
        )
    return rows


def _as_marked(rows: IntArray, marks: IntArray, lines: IntArray) -> IntArray:
    """Put each line of rows in the order of the recorded line that has the same marks."""
    as_they_were = {tuple(line) for line in lines.tolist()}
    by_content = {tuple(sorted(line)): line for line in lines.tolist()}
    restored = rows.copy()
    for own, now in zip(restored, marks[rows].tolist(), strict=True):
        if tuple(now) not in as_they_were and (then := by_content.get(tuple(sorted(now)))):
            own[np.argsort(then, kind="stable")] = own[np.argsort(now, kind="stable")]
    return restored


def _sums(lines: IntArray) -> list[int]:
    """Sum up the marks, and which hypothesis each belongs to."""
    totals = lines.sum(axis=0).tolist()
    return [sum(totals) % 2**32, sum(node * total for node, total in enumerate(totals)) % 2**32]


def _marks(df: pd.DataFrame, call: Call, inputs: Sequence[str]) -> IntArray | None:
    """Each row's mark; None if a column is gone or no longer holds p-values."""
    labels = [recorded_label(df, call["arguments"][name]) for name in inputs]
    hashed = np.zeros(len(df), dtype=np.uint64)
    for label in (call["columns"].get("p_adj"), *labels):
        if (values := _p_values(df, label)) is None:
            return None
        hashed = pd.util.hash_array(hashed ^ with_plain_nan(values).view(np.uint64))
    return np.asarray(hashed >> np.uint64(32), dtype=np.int64)


def _p_values(df: pd.DataFrame, label: Label) -> FloatArray | None:
    try:
        with held_warnings():
            return read_p(column(df, label, "p"))[0]
    except InputError:
        return None
