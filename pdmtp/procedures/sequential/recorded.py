"""What a call of `group_sequential` keeps in its record, and its rows as read back from that."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.kinds.base import flags, floats
from pdmtp.errors import InputError, held_warnings
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.graphs.recorded import graph_details
from pdmtp.procedures.sequential.layout import Layout, analysis_text, arrange
from pdmtp.procedures.sequential.schedule import read_schedule, read_time
from pdmtp.table.columns import Label, column
from pdmtp.table.fingerprints import Values, paired
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import KEY, Call, Observed, recorded_keys, recorded_label


def details_of(
    layout: Layout,
    graph: GraphParts | None,
    order: Sequence[Label] | None,
    spending: object,
    look_back: object,
) -> dict[str, Any]:
    """The details of a call, which do not depend on the rows. A user's function is None."""
    details: dict[str, Any] = {
        "spending": _stored(spending, lambda one: str(one) if isinstance(one, str) else None),
        "look_back": _stored(look_back, bool),
        "by_position": layout.by_position,
    }
    if graph is not None:
        details |= {"names": list(graph.names), **graph_details([graph], np.ones(1))}
    if order is not None:  # which the arguments hold only if it is short
        details["order"] = list(map(analysis_text, order))
    return details


def _stored(value: object, plain: Callable[[Any], object]) -> object:
    if isinstance(value, Mapping | pd.Series):
        return {str(name): plain(one) for name, one in value.items()}
    return plain(value)


def note_positions(result: pd.DataFrame, layout: Layout, p_repeated: Values) -> None:
    """Where only their order tells the hypotheses apart, let the record notice a move of rows."""
    if layout.by_position:
        (call,) = result.attrs[KEY]["calls"]
        call["fingerprints"] = Observed(call["fingerprints"], places=_positions(layout, p_repeated))


def _positions(layout: Layout, p_repeated: Values) -> str:
    """A fingerprint of which results stand in which hypothesis's place."""
    places = (layout.hypothesis + 1) * np.pi  # no trailing zeros in their bits
    return paired(places, p_repeated, ~np.asarray(pd.isna(p_repeated)))


@dataclass(frozen=True, eq=False)
class Outcome:
    """A result, which may have been sorted or filtered since. Rows are -1 where there is none."""

    df: pd.DataFrame
    call: Call

    @cached_property
    def layout(self) -> Layout:
        df, details = self.df, self.call["details"]
        analysis, order = self._label("analysis"), None
        if "order" in details:
            labels = column(df, analysis, "analysis").drop_duplicates()
            known = {analysis_text(label): label for label in labels}
            order = [known[text] for text in dict.fromkeys(details["order"]) if text in known]
        names, by = details.get("names"), recorded_keys(df, self.call)
        by_position, places = details["by_position"], self.call["fingerprints"].get("places")
        try:
            layout = arrange(df, names, self._label("hypothesis"), by_position, analysis, order, by)
        except InputError as error:
            if by_position:
                raise _moved() from error
            raise InputError(
                "The hypotheses and analyses of this result can no longer be told apart. Keep the "
                f"columns and the index that group_sequential() read, or run it again. {error}"
            ) from error
        if places and _positions(layout, self.values("p_repeated")) != places:
            raise _moved()
        return layout

    def values(self, role: str) -> FloatArray:
        """One of the result's numeric columns."""
        return floats(self.df, self.call, role)

    @cached_property
    def p(self) -> FloatArray:
        """The raw p-values; all missing if their column is gone."""
        try:
            with held_warnings():
                return read_p(column(self.df, self._label("p"), "p"))[0]
        except InputError:
            return np.full(len(self.df), np.nan)

    @cached_property
    def time(self) -> FloatArray:
        """The spending times; all missing if their columns are gone."""
        names = ("information", "planned", "spending_time", "final")
        try:
            return read_time(self.df, *map(self._label, names))
        except InputError:
            return np.full(len(self.df), np.nan)

    @cached_property
    def tested(self) -> BoolArray:
        """The rows that have a p-value."""
        return ~np.isnan(self.values("p_adj"))

    @cached_property
    def first(self) -> IntArray:
        """The first row of each hypothesis of each trial, as are the next three."""
        return self.layout.earliest(np.ones(len(self.df), dtype=bool))

    @cached_property
    def verdict(self) -> IntArray:
        """The last row with a p-value."""
        return self.layout.latest(self.tested)

    @cached_property
    def fell(self) -> IntArray:
        """The row within whose span the hypothesis was rejected."""
        return self.layout.earliest(flags(self.df, self.call, "reject"))

    @cached_property
    def crossed(self) -> IntArray:
        """The latest row up to `fell` whose p-value meets its bound at the level of rejection."""
        layout = self.layout
        fell = self.fell[layout.series.codes]
        meets = at_most(self.values("p_repeated"), self.values("level")[fell])
        return layout.latest(meets & (fell >= 0) & (layout.look <= layout.look[fell]))

    def setting(self, name: str) -> list[Any]:
        """The call's "spending" or "look_back", for each of the layout's names."""
        value = self.call["details"].get(name)
        names = self.layout.names
        return [value.get(str(one)) if isinstance(value, dict) else value for one in names]

    @cached_property
    def bound_at_rejection(self) -> FloatArray:
        """For the rows up to `fell`, the bound at the level of rejection, where that can be known.

        A row from before the level rose holds the bound of its own time, so it is computed again.
        """
        layout, level = self.layout, self.values("level")
        fell = self.fell[layout.series.codes]
        wanted = (fell >= 0) & (layout.look <= layout.look[fell])
        bound = np.where(wanted & (level == level[fell]), self.values("bound"), np.nan)
        back = (self.crossed != self.fell)[layout.series.codes]
        rows = np.flatnonzero(wanted & back & np.isnan(bound))
        if rows.size and len(self.df) == self.call["rows"] and not np.isnan(self.time).any():
            spending = self.setting("spending")
            rows = rows[np.array([one is not None for one in spending])[layout.hypothesis[rows]]]
            named = {n: one or "pocock" for n, one in zip(layout.names, spending, strict=True)}
            try:
                schedule = read_schedule(layout, self._label("information"), self.time, named)
            except InputError:
                return bound
            bound[rows] = schedule.bounds(rows, level[fell[rows]]).bound
        return bound

    def _label(self, argument: str) -> Any:
        return recorded_label(self.df, self.call["arguments"].get(argument))


def _moved() -> InputError:
    return InputError(
        "The graph had no names, so the hypotheses were told apart by the order of the rows, and "
        "rows have been moved, dropped or edited since. Use the result as it was returned, or "
        "give the graph names=, pass hypothesis=, and run group_sequential() again."
    )
