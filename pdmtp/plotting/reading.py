"""What a plot reads from a table: the last call, one of its groups, decisions and row labels."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_numeric_dtype, is_scalar

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.plotting.canvas import MUTED, STYLES, Style, literal, styles
from pdmtp.procedures.intervals.estimates import read_flags
from pdmtp.table.columns import Label, column, labels_of, listing, shown
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.pvalues import find_p, is_minus_log10, read_p
from pdmtp.table.record import Call, peek_record, read_record, recorded_label, row_change

_ROW_NAMES = ("term", "hypothesis", "endpoint", "symbol", "gene", "names", "name", "snp", "id")


class Mark(NamedTuple):
    """Rows that share a decision."""

    label: str
    rows: BoolArray
    style: Style


@dataclass(frozen=True, eq=False)
class Source:
    """The rows to plot, and the last call if the table still has its record and its columns."""

    df: pd.DataFrame
    calls: list[Call]
    by: list[Label]  # the call's groups, unless one has been picked
    group: str  # the one picked, for the title
    row_change: str | None

    def argument(self, name: str) -> Any:
        """An argument of the last call, or None."""
        return self.calls[0]["arguments"].get(name) if self.calls else None

    def label(self, name: str) -> Label | None:
        """The column that an argument of the last call named, if it is still there."""
        label = recorded_label(self.df, self.argument(name))
        return label if label in labels_of(self.df) else None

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
        return f"{words} in each {literal(', '.join(map(str, self.by)))}" if self.by else words

    def adjustments(self) -> list[Call]:
        return [call for call in self.calls if "reject" in call["columns"]]

    def result(self, call: Call, role: str) -> FloatArray:
        return parse_numbers(column(self.df, call["columns"][role], role)).values

    def flags(self, label: Label) -> BoolArray:
        return read_flags(column(self.df, label, "reject"))

    def marks(self, reject: Label | None) -> tuple[list[Mark], list[Call]]:
        """Divide the rows by decision, those not rejected last, and give the calls that decided.

        A table without decisions has one unnamed mark.
        """
        calls = self.adjustments()
        if reject is not None:
            calls = [call for call in calls if call["columns"]["reject"] == reject]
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
        df = self.df
        if label is None:
            folded = {str(name).lower().strip("#"): name for name in reversed(labels_of(df))}
            label = next((folded[name] for name in _ROW_NAMES if name in folded), None)
        if label is None and is_numeric_dtype(df.index) and df.index.name is None and df.size:
            first = df.iloc[:, 0]
            if not is_numeric_dtype(first) and df.columns[0] not in self.by:
                return first
        if label is None:
            return pd.Series(df.index.to_flat_index())
        return column(df, label, "label")


def read_source(df: pd.DataFrame, group: object, needed_by: str | None = None) -> Source:
    """Read the record, which only the plot `needed_by` insists on, and pick a `by=` group."""
    record = peek_record(df) if needed_by is None else read_record(df, f"plot.{needed_by}")
    calls = [
        call
        for call in (record["calls"] if record else [])
        if all(name in df.columns for name in call["columns"].values())
    ]
    change = row_change(df, record) if record else None
    by = [recorded_label(df, key) for key in calls[0]["arguments"]["by"]] if calls else []
    if group is None:
        return Source(df, calls, by, "", change)
    if not by:
        raise InputError(
            "group= picks one of the by= groups of the last call, and this table has none. "
            "Filter the rows instead."
        )
    groups = read_groups(df, by)
    keys = group_keys(df, by, groups).to_flat_index()
    wanted = pd.Index([tuple(group) if isinstance(group, list) else group], tupleize_cols=False)
    found = int(keys.astype(object).get_indexer(wanted.astype(object))[0])
    if found < 0:
        raise InputError(f"group={shown(group)} is not among the groups: {listing(keys)}.")
    return Source(df.iloc[groups.codes == found], calls, [], key_text(keys[found], by), change)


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
    arguments = call["arguments"]
    rate = call["error_rate"].replace("k-FWER", f"{arguments.get('k', 'k')}-FWER")
    return rate.replace("gamma", f"{arguments['gamma']:g}") if "gamma" in arguments else rate


def left_out(count: int, lacking: str) -> str:
    """The note on rows that cannot be drawn."""
    return f"{count:,} row{'s' if count > 1 else ''} without {lacking} left out" if count else ""
