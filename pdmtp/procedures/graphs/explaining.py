"""Running a recorded closed test again, for the p-values of its intersections."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import InputError, held_warnings
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.graphs.closure import MAX_CLOSED, build_closed_test, restored_tests
from pdmtp.procedures.graphs.kernels.flow import Requirements
from pdmtp.procedures.graphs.marks import present_keys, recorded_rows
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.graphs.recorded import required_graphs
from pdmtp.table.columns import Label, column
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses
from pdmtp.table.record import Call, recorded_label

MAX_LISTED = 2**21  # intersections, over all groups


class Closed(NamedTuple):
    """The closed tests of groups with one design. Each matrix has a line for each group."""

    rows: IntArray  # of the table, one for each hypothesis
    names: NDArray[Any]
    p: FloatArray  # of each intersection, numbered as in `flow.intersection_weights`
    requirements: Requirements


def check_listed(sizes: IntArray) -> None:
    """Refuse groups with too many intersections, before any is computed."""
    if sizes.max(initial=0) > MAX_CLOSED:
        raise InputError(
            f"intersections() lists those of up to {MAX_CLOSED} hypotheses, not {sizes.max():,}. "
            "Their number doubles with each."
        )
    if (1 << sizes).sum() > MAX_LISTED:
        raise InputError(
            f"intersections() lists up to {MAX_LISTED:,}, and these {sizes.size:,} groups have "
            f"{((1 << sizes) - 1).sum():,}. Pass it the rows of fewer groups."
        )


def reread_hypotheses(df: pd.DataFrame, call: Call, *, missing_as_one: bool) -> Hypotheses:
    """Read the p-values and the groups of a recorded call."""
    label = recorded_label(df, call["arguments"]["p"])
    with held_warnings():
        return read_hypotheses(df, label, present_keys(df, call), missing_as_one=missing_as_one)


def row_names(df: pd.DataFrame, by: list[Label], label: Label | None) -> NDArray[Any]:
    """The cells of a column, or else the index without the levels that group the rows."""
    if label is not None:
        return column(df, label, "label").to_numpy(object)
    grouping: Any = [name for name in df.index.names if name in by]
    index = df.index.droplevel(grouping) if len(grouping) < df.index.nlevels else df.index
    return index.to_flat_index().to_numpy(object)


def node_names(
    df: pd.DataFrame, graph: GraphParts, rows: IntArray, label: Label | None
) -> NDArray[Any]:
    """The graph's names, or those in a column, in the shape of `rows`."""
    if label is not None:
        return row_names(df, [], label)[rows]
    return np.broadcast_to(np.array(graph.names, dtype=object), rows.shape)


def graphical_closed(df: pd.DataFrame, call: Call, label: Label | None) -> Iterator[Closed]:
    """The intersections of a call of `graphical`, even if a shortcut spared it them."""
    if call["arguments"]["published"] and call["proof"] == "broken":
        raise InputError(
            "The printed algorithm is no closed test. Run graphical() without published=True."
        )
    graphs, shares = zip(*required_graphs(call), strict=True)
    rows = recorded_rows(df, graphs[0], call)
    check_listed(np.full(*rows.shape))
    tests, corr = restored_tests(call["details"], len(graphs[0].names))
    test = build_closed_test(graphs, np.array(shares), tests, corr)
    local = test.p_values(reread_hypotheses(df, call, missing_as_one=True).p[rows])
    yield Closed(rows, node_names(df, graphs[0], rows, label), local, test.requirements)
