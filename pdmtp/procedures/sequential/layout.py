"""Where each row of a long table stands: its trial, its hypothesis and its analysis."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.graphs.rows import naming_level, read_nodes
from pdmtp.table.columns import Label, column, listing, shown
from pdmtp.table.groups import describe_group, read_groups, read_order

_TIMES = ("datetime64", "datetime", "date", "timedelta64", "timedelta", "period")
_ONLY_HYPOTHESIS = "H1"


@dataclass(frozen=True, eq=False)
class Layout:
    """Each array has a value for each row. Nothing says yet that the rows make a sound design."""

    df: pd.DataFrame
    by: list[Label]
    trials: Groups
    labels: pd.Series[Any]  # of the analyses
    analysis: IntArray  # counted from 0 within the trial
    names: Sequence[Any]
    hypothesis: IntArray  # which of `names`
    source: Label | None  # the column or index level of the names, if it has a label
    has_graph: bool
    by_position: bool  # the rows of each analysis match an unnamed graph in their order

    @property
    def index(self) -> pd.Index[Any]:
        """The names as an index."""
        names: pd.Index[Any] = pd.Index(list(self.names), name="hypothesis", tupleize_cols=False)
        return names

    @cached_property
    def series(self) -> Groups:
        """The rows of each hypothesis of each trial."""
        return _numbered(self.trials.codes * len(self.names) + self.hypothesis)

    @cached_property
    def in_order(self) -> IntArray:
        """The rows, sorted by series and then by analysis."""
        return np.lexsort([self.analysis, self.series.codes])

    @cached_property
    def look(self) -> IntArray:
        """How many earlier rows the row's hypothesis has."""
        return _places(self.series, self.in_order)

    @cached_property
    def before(self) -> IntArray:
        """The hypothesis's previous row; for its first, that row itself."""
        before = np.empty_like(self.in_order)
        before[self.in_order] = np.roll(self.in_order, 1)
        return np.where(self.look > 0, before, np.arange(before.size))

    def earliest(self, flags: BoolArray) -> IntArray:
        """The first flagged row of each series, or -1."""
        return self._leading(self.in_order[flags[self.in_order]])

    def latest(self, flags: BoolArray) -> IntArray:
        """The last flagged row of each series, or -1."""
        return self._leading(self.in_order[flags[self.in_order]][::-1])

    def _leading(self, rows: IntArray) -> IntArray:
        return np.append(rows, -1)[self.series.subset(rows).first_rows]

    def row_at(self, trial: IntArray, analysis: IntArray) -> IntArray:
        """Some row of each of these analyses; -1 for one past the last of any trial."""
        rows = np.full((self.trials.count, self.analysis.max(initial=0) + 2), -1)
        rows[self.trials.codes, self.analysis] = np.arange(len(self.df))
        return np.asarray(rows[trial, analysis])

    def name(self, row: int) -> str:
        """The row's hypothesis, for a message."""
        named = self.has_graph or self.source is not None
        who = f"Hypothesis {shown(self.names[self.hypothesis[row]])}" if named else "The hypothesis"
        return who + self.within(row)

    def within(self, row: int) -> str:
        """The row's trial, after a space, if there are several."""
        return f" of {describe_group(self.df, self.by, row)}" if self.by else ""

    def when(self, row: int) -> str:
        """The row's analysis, for a message."""
        label = self.labels.iloc[row]
        return f"analysis {shown(label) if isinstance(label, str) else analysis_text(label)}"


def analysis_text(label: object) -> str:
    """An analysis as a reader would write it: 2 and not 2.0, a date without its midnight."""
    if isinstance(label, datetime.datetime) and label.time() == datetime.time():
        return label.date().isoformat()
    return str(label).removesuffix(".0") if isinstance(label, float | np.floating) else str(label)


def read_layout(
    df: pd.DataFrame,
    graph: GraphParts | None,
    hypothesis: Label | None,
    analysis: Label,
    order: Sequence[Label] | None,
    by: list[Label],
) -> Layout:
    """Match the rows to the graph's hypotheses, as `graphical` does, and order the analyses."""
    if analysis in by:
        raise InputError(
            f"by= includes {shown(analysis)}, the column of the analyses, so each would be tested "
            "as if it were the first, which exceeds alpha. Take it out: by= is for whole trials."
        )
    names = None if graph is None else graph.names
    by_position = graph is not None and not graph.named and hypothesis is None
    return arrange(df, names, hypothesis, by_position, analysis, order, by)


def arrange(
    df: pd.DataFrame,
    names: Sequence[Any] | None,
    hypothesis: Label | None,
    by_position: bool,
    analysis: Label,
    order: Sequence[Label] | None,
    by: list[Label],
) -> Layout:
    """The same, given only the names in the graph. Without any, they are taken as they come."""
    trials, labels = read_groups(df, by), column(df, analysis, "analysis")
    places = _analysis_places(df, analysis, order)
    meetings = _numbered(trials.codes * (places.max(initial=0) + 1) + places)
    number = meetings.codes - trials.parents(meetings).starts[trials.codes]
    has_graph = names is not None
    if by_position:
        nodes = _places(meetings, np.argsort(meetings.codes, kind="stable"))
    elif names is None and hypothesis is None:
        nodes = np.zeros(len(df), dtype=np.int64)
    else:
        cells = _names_in(df, hypothesis, [*by, analysis])
        hypothesis = cells.name if hypothesis is None else hypothesis
        names, nodes = _matched(cells, names, hypothesis)
    names = names or [_ONLY_HYPOTHESIS]
    layout = Layout(
        df, by, trials, labels, number, names, nodes, hypothesis, has_graph, by_position
    )
    if by_position and (misfits := np.flatnonzero(meetings.sizes != len(names))).size:
        row = int(meetings.first_rows[misfits[0]])
        raise InputError(
            f"The graph has no names, so its hypotheses {listing(names)} are the rows of each "
            f"analysis in their order, but {layout.when(row)}{layout.within(row)} has "
            f"{meetings.sizes[misfits[0]]:,}. Give the graph names=, and name the column that "
            "holds them with hypothesis=."
        )
    return layout


def for_each_hypothesis(layout: Layout, value: object, argument: str) -> list[Any]:
    """An argument's value for each of the names: the same for all, or from a dict by name."""
    if not isinstance(value, Mapping | pd.Series):
        return [value] * len(layout.names)
    absent = [node for node, name in enumerate(layout.names) if name not in value]
    if (rows := np.flatnonzero(np.isin(layout.hypothesis, absent))).size:
        first = int(rows[layout.analysis[rows].argmin()])
        raise InputError(
            f"{argument}= is given for {listing(value.keys()) or 'no hypothesis'}, and leaves out "
            f"{listing(layout.names[node] for node in absent)}. {layout.name(first)} needs it from "
            f"{layout.when(first)} on. Add an entry for every hypothesis, or one value for all."
        )
    return [value[name] for name in layout.names if name in value]


def _analysis_places(df: pd.DataFrame, label: Label, order: Sequence[Label] | None) -> IntArray:
    cells = column(df, label, "analysis")
    if order is None and cells.notna().all() and pd.api.types.infer_dtype(cells) in _TIMES:
        return pd.factorize(cells, sort=True)[0].astype(np.int64)
    return read_order(df, label, "analysis", order)


def _names_in(df: pd.DataFrame, hypothesis: Label | None, taken: list[Label]) -> pd.Series[Any]:
    if hypothesis is not None:
        return column(df, hypothesis, "hypothesis")
    cells = pd.Series(naming_level(df, taken))
    if cells.name in df.columns:
        cells.name = None
    return cells


def _matched(
    cells: pd.Series[Any], names: Sequence[Any] | None, source: Label | None
) -> tuple[Sequence[Any], IntArray]:
    """The names, and which of them each cell holds."""
    if names is None:
        groups = read_groups(cells.to_frame(str(source)), str(source), "hypothesis")
        return cells.iloc[groups.first_rows].tolist(), groups.codes
    nodes = read_nodes(cells, names)
    if unknown := cells[nodes < 0].astype(object).drop_duplicates().tolist():
        raise InputError(
            f"{'The index' if source is None else f'Column {source!r}'} holds "
            f"{listing(unknown, 5)}, but the graph's hypotheses are {listing(names)}. Name the "
            "column that holds these with hypothesis=, and drop the rows that are not in the graph."
        )
    return names, nodes


def _numbered(keys: IntArray) -> Groups:
    """Group by integer keys, numbering the groups in the keys' order."""
    distinct, codes = np.unique(keys, return_inverse=True)
    return Groups(codes.astype(np.int64), distinct.size)


def _places(groups: Groups, in_order: IntArray) -> IntArray:
    """Each row's place within its group, given the rows sorted by group."""
    places = np.empty_like(in_order)
    places[in_order] = np.arange(in_order.size)
    return places - groups.starts[groups.codes]
