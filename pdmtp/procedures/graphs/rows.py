"""Matching the rows of a table to the hypotheses of a graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.graphs.parts import GraphParts, Name
from pdmtp.table.columns import Label, column, listing
from pdmtp.table.groups import describe_group, read_groups


def match_rows(
    df: pd.DataFrame, graph: GraphParts, hypothesis: Label | None, by: list[Label], groups: Groups
) -> IntArray:
    """Give the rows' positions, with a line for each group and a column for each hypothesis."""
    m = len(graph.names)
    if not len(df):
        return np.empty((0, m), dtype=np.int64)
    if hypothesis is None and not graph.named:
        return _in_row_order(df, graph, by, groups)
    cells = hypothesis_cells(df, hypothesis, by)
    nodes = read_nodes(cells, graph.names)
    if (nodes < 0).any():
        where = "The index" if hypothesis is None else f"Column {hypothesis!r}"
        raise InputError(
            f"{where} holds {listing(cells[nodes < 0].astype(object).drop_duplicates(), 5)}, but "
            f"the graph's hypotheses are {listing(graph.names)}. Name the column that holds these "
            "with hypothesis=, and drop the rows that are not in the graph."
        )
    misfits = groups.sizes != m
    if not misfits.any():
        rows = np.full((groups.count, m), -1)
        rows[groups.codes, nodes] = np.arange(len(df))
        misfits = (rows < 0).any(axis=1)
        if not misfits.any():
            return rows
    members = np.flatnonzero(groups.codes == misfits.argmax())
    counts = np.bincount(nodes[members], minlength=m)
    faults = [
        f"{verb} {listing(graph.names[i] for i in np.flatnonzero(wrong))}"
        for verb, wrong in (("repeats", counts > 1), ("lacks", counts == 0))
        if wrong.any()
    ]
    raise InputError(
        f"A graph needs every hypothesis once, but {describe_group(df, by, int(members[0]))} "
        f"{' and '.join(faults)}. {_remedy(counts.max() > 1, counts.min() == 0)}"
    )


def match_co_primary(
    df: pd.DataFrame,
    graph: GraphParts,
    hypothesis: Label | None,
    by: list[Label],
    groups: Groups,
    p: FloatArray,
) -> tuple[IntArray, IntArray]:
    """Let the row with the largest p-value stand for all that share its hypothesis.

    Give these rows as `match_rows` does, and for every row the one that stands for it.
    """
    if hypothesis is None and not graph.named:
        raise InputError(
            "co_primary=True joins the rows that share a name, and this graph has none. Give it "
            "names=, and name their column with hypothesis=."
        )
    cells = hypothesis_cells(df, hypothesis, by)
    nodes = read_groups(cells.to_frame("hypothesis"), "hypothesis", within=groups)
    largest = np.flatnonzero(p == nodes.spread(nodes.max(p)))
    chosen = largest[nodes.subset(largest).first_rows] if len(df) else largest
    rows = match_rows(df.iloc[chosen], graph, hypothesis, by, groups.subset(chosen))
    return chosen[rows], chosen[nodes.codes]


def _remedy(too_many: bool, too_few: bool) -> str:
    repeated = (
        "For interim analyses of one trial, use group_sequential(): testing each of them by "
        "itself exceeds alpha. by= is for separate trials only, and co_primary=True in "
        "graphical() for endpoints that must all succeed."
    )
    absent = "Give a hypothesis that was not tested a missing p-value."
    return " ".join(text for text, holds in ((repeated, too_many), (absent, too_few)) if holds)


def _in_row_order(df: pd.DataFrame, graph: GraphParts, by: list[Label], groups: Groups) -> IntArray:
    m = len(graph.names)
    misfits = np.flatnonzero(groups.sizes != m)
    if misfits.size:
        where = describe_group(df, by, int(groups.first_rows[misfits[0]]))
        size = groups.sizes[misfits[0]]
        raise InputError(
            f"The graph has {m} hypotheses, but {where} has {size:,} rows. "
            + _remedy(size > m, size < m)
        )
    ((_, rows),) = groups.stacks()
    labels = tuple(df.index[rows[0]])
    if set(labels) == set(graph.names) and labels != graph.names:
        warn(
            f"The graph has no names, so it is matched in row order: its {listing(graph.names)} "
            f"are the rows {listing(labels)}. To match by the index, give the graph names=."
        )
    return rows


def hypothesis_cells(df: pd.DataFrame, hypothesis: Label | None, by: list[Label]) -> pd.Series[Any]:
    """The column `hypothesis`, or else the index without the levels that group the rows."""
    if hypothesis is not None:
        return column(df, hypothesis, "hypothesis")
    return pd.Series(naming_level(df, by), name="index")


def naming_level(df: pd.DataFrame, taken: list[Label]) -> pd.Index[Any]:
    """The one level of the index that is left for the hypotheses' names."""
    levels = [level for level, name in enumerate(df.index.names) if name not in taken]
    if len(levels) != 1:
        raise InputError(
            "Say with hypothesis= which column or index level holds the hypotheses' names."
        )
    return df.index.get_level_values(levels[0])


def read_nodes(cells: pd.Series[Any], names: Sequence[Name]) -> IntArray:
    """Each cell's position among the names, or -1."""
    groups = read_groups(cells.to_frame(str(cells.name)), str(cells.name), "hypothesis")
    place = {name: node for node, name in enumerate(names)}
    known = [place.get(label, -1) for label in cells.iloc[groups.first_rows]]
    return np.array(known, dtype=np.int64)[groups.codes]
