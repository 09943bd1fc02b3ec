"""What a plot reads from a table: a call, one of its groups, decisions and row labels."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_scalar

from pdmtp.catalogue.calls import decides, tests_before
from pdmtp.catalogue.error_rates import error_rate_named
from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.plotting.canvas import MUTED, STYLES, Style, literal, styles
from pdmtp.procedures.intervals.estimates import read_flags
from pdmtp.table.changes import changes, latest_calls, require_calls, row_change
from pdmtp.table.columns import Label, column, labels_of, listing, shown
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.pvalues import find_p, is_minus_log10, read_p
from pdmtp.table.record import Call, calls_of, is_present, recorded_keys, recorded_label, turns_of
from pdmtp.table.row_names import row_names
from pdmtp.table.sizes import tests_made


class Mark(NamedTuple):
    """Rows that share a decision."""

    label: str
    rows: BoolArray
    style: Style


@dataclass(frozen=True, eq=False)
class Source:
    """The rows to plot, and the call to describe if the table still has its record."""

    df: pd.DataFrame
    calls: list[Call]
    by: list[Label]  # the call's groups, unless one has been picked
    group: str  # the one picked, for the title
    row_change: str
    since: str  # what has changed since the call, for the title
    picked: BoolArray | None = None  # the rows of the whole table that are in the group

    def argument(self, name: str) -> Any:
        """An argument of the call, or None."""
        return self.calls[0]["arguments"].get(name) if self.calls else None

    def tests_made(self) -> IntArray | None:
        """For each of the groups `by`, the tests that the call counted, if not just these rows."""
        if not self.calls:
            return None
        groups = read_groups(self.df, self.by)
        made = tests_made(self.df, self.calls[0], groups)
        return None if made is None else np.full(groups.count, made)

    def label(self, name: str) -> Label | None:
        """The column that an argument of the call, or of a later one, named, if it is there."""
        given = [call["arguments"].get(name) for call in (*self.calls, *calls_of(self.df)[-1:])]
        labels = (recorded_label(self.df, value) for value in given if value is not None)
        return next((label for label in labels if label in labels_of(self.df)), None)

    def p_label(self, p: Label | None) -> Label:
        return find_p(self.df, self.label("p") if p is None else p)

    def p(self, p: Label | None) -> FloatArray:
        return read_p(column(self.df, self.p_label(p), "p"))[0]

    def scores(self, p: Label | None) -> FloatArray:
        """Minus log10 of the p-values; a column that holds just that keeps its range."""
        label, values = self.p_label(p), self.p(p)
        if is_minus_log10(label):
            return np.maximum(parse_numbers(column(self.df, label, "p")).values, 0.0)
        with np.errstate(divide="ignore"):
            return 0.0 - np.log10(values)

    def title(self, *parts: str) -> str:
        return ": ".join(filter(None, [self.group, *parts]))

    def guarantee(self, calls: list[Call]) -> str:
        """Say what was run, such as "bh, FDR 0.05"."""
        if not calls:
            return ""
        levels = list(dict.fromkeys(f"{call['arguments']['alpha']:g}" for call in calls))
        if len(calls) > 1:
            words = f"{len(calls)} methods, alpha {' and '.join(levels)}"
        else:
            (call,) = calls
            rate = "alpha" if call["proof"] in ("none", "broken") else error_rate(call)
            words = f"{literal(call['label'])}, {rate} {levels[0]}"
        if self.by:
            words += f" in each {literal(', '.join(map(str, self.by)))}"
        return f"{words} ({self.since})" if self.since else words

    def adjustments(self) -> list[Call]:
        return [call for call in self.calls if decides(call)]

    def result(self, call: Call, role: str) -> FloatArray:
        return parse_numbers(column(self.df, call["columns"][role], role)).values

    def flags(self, label: Label) -> BoolArray:
        return read_flags(column(self.df, label, "reject"))

    def marks(self, reject: Label | None) -> tuple[list[Mark], list[Call]]:
        """Divide the rows by decision, those not rejected last, and give the calls that decided.

        A table without decisions has one unnamed mark.
        """
        calls = self.adjustments() or tests_before(self.df, self.calls)
        if reject is not None:
            decided = filter(decides, calls_of(self.df))
            calls = [call for call in decided if call["columns"]["reject"] == reject]
        elif not calls and is_bool_dtype(self.df.dtypes.get("reject", object)):
            reject = "reject"
        if len(calls) > 1:
            return self._agreements(calls), calls
        if not calls and reject is None:
            return [Mark("", np.ones(len(self.df), bool), STYLES[0])], []
        rejected = self.flags(calls[0]["columns"]["reject"] if calls else reject)
        yes = "rejected" if calls or reject == "reject" else literal(reject)
        marks = [Mark(yes, rejected, STYLES[0]), Mark(f"not {yes}", ~rejected, MUTED)]
        return marks, calls

    def _agreements(self, calls: list[Call]) -> list[Mark]:
        """A mark for each set of the compared methods that rejects some row."""
        remedy = f"Pick one method, as with reject={calls[0]['columns']['reject']!r}."
        styles(len(calls), "methods", remedy)
        sets = sum(self.flags(call["columns"]["reject"]) << i for i, call in enumerate(calls))
        found = np.flatnonzero(np.bincount(np.asarray(sets))).tolist()
        found = sorted(filter(None, found), key=lambda bits: -bits.bit_count())
        marks = []
        for bits, style in zip(found, styles(len(found), "sets of methods", remedy), strict=True):
            names = [literal(call["label"]) for i, call in enumerate(calls) if bits >> i & 1]
            only = " only" if len(names) < len(calls) else ""
            marks.append(Mark(", ".join(names) + only, np.equal(sets, bits), style))
        return [*marks, Mark("not rejected", np.equal(sets, 0), MUTED)]

    def row_names(self, label: Label | None) -> pd.Series[Any]:
        """The column `label`, or else what names the rows best: a known column, or the index."""
        if label is None:
            return row_names(self.df, self.by, self.calls[0] if self.calls else None)
        return column(self.df, label, "label")


def read_source(
    df: pd.DataFrame,
    group: object,
    needed_by: str | None = None,
    wanted: Callable[[Call], bool] = decides,
) -> Source:
    """Find the latest `wanted` call, or else the last, and pick one of its `by=` groups.

    Only the plot `needed_by` insists on a record. Edits since the call are warned of.
    """
    if needed_by is None:
        last = [call for turn in turns_of(df)[-1:] for call in turn if is_present(df, call)]
        calls = latest_calls(df, wanted) or last
    else:
        calls = require_calls(df, f"plot.{needed_by}", wanted)
    change = row_change(df, calls[0]) if calls else ""
    edits = [edit for edit in changes(df, calls) if edit.text != change]
    for text in [*([change] if change and needed_by else []), *(edit.text for edit in edits)]:
        warn(text)
    since = "edited since" if edits else ""
    if change:
        since = ", ".join(filter(None, [f"run on {calls[0]['rows']:,} rows", since]))
    by = recorded_keys(df, calls[0]) if calls else []
    if group is None:
        return Source(df, calls, by, "", change, since)
    if not by:
        raise InputError(
            "group= picks one of the by= groups of the last call, and this table has none. "
            "Filter the rows instead."
        )
    groups = read_groups(df, by)
    keys = group_keys(df, by, groups).to_flat_index()
    asked = pd.Index([tuple(group) if isinstance(group, list) else group], tupleize_cols=False)
    found = int(keys.astype(object).get_indexer(asked.astype(object))[0])
    if found < 0:
        raise InputError(f"group={shown(group)} is not among the groups: {listing(keys)}.")
    picked = groups.codes == found
    return Source(df.iloc[picked], calls, [], key_text(keys[found], by), change, since, picked)


def find_column(df: pd.DataFrame, argument: str, what: str, *names: re.Pattern[str]) -> Label:
    """The one column whose name, in lower case and without punctuation, fits a pattern.

    A later pattern counts only where no column fits an earlier one.
    """
    labels = labels_of(df)
    folded = [(label, re.sub(r"[\W_]", "", str(label).lower())) for label in labels]
    fits = ([label for label, text in folded if pattern.fullmatch(text)] for pattern in names)
    found: list[Label] = next(filter(None, fits), [])
    if len(found) == 1:
        return found[0]
    raise InputError(
        f"{'Several columns look' if found else 'No column looks'} like {what}. Name one "
        f"with {argument}=, from: {listing(found or labels, 30) or 'no columns'}."
    )


def key_text(key: object, by: list[Label] | None = None) -> str:
    """Name a group. With `by`, a number gets its column's name: "cluster 2"."""
    parts = key if isinstance(key, tuple) and (by is None or len(by) > 1) else (key,)
    words = ["(missing)" if is_scalar(part) and pd.isna(part) else str(part) for part in parts]
    if by is not None:
        words = [
            word if word[:1].isalpha() else f"{name} {word}"
            for name, word in zip(by, words, strict=True)
        ]
    return literal(", ".join(words), 48 if by is None else 72)


def error_rate(call: Call) -> str:
    """The call's error rate with its own k or gamma: "2-FWER", "P(FDP > 0.1)"."""
    return error_rate_named(call["error_rate"]).named_for(call["arguments"])


def left_out(count: int, lacking: str) -> str:
    """The note on rows that cannot be drawn."""
    return f"{count:,} row{'s' if count > 1 else ''} without {lacking} left out" if count else ""
