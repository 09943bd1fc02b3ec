"""The page for any result: what was found, how, and the rows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.procedures.families.summaries import family_labels, summarise_families
from pdmtp.procedures.summaries import summarise_call
from pdmtp.reporting import cells, notices, wording
from pdmtp.reporting.markup import Html, table, tag
from pdmtp.table.columns import Label, column
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.pvalues import is_minus_log10
from pdmtp.table.record import Call, Record, recorded_label

MAX_COLUMNS = 20
MAX_CELL_LENGTH = 200
_UPRIGHT_COLUMNS = 10  # a wider table is printed in landscape


def heading(record: Record) -> str:
    """The page's default title."""
    first, *others = record["calls"]
    return "Comparison of methods" if others else wording.title(first)


def body(df: pd.DataFrame, record: Record, max_rows: int) -> list[Html]:
    """The page below its title."""
    calls = record["calls"]
    first = calls[0]
    findings = [tag("p", _finding(df, call, len(calls) > 1)) for call in calls]
    parts = [*notices.ignored_discreteness(df, record), tag("div", *findings, class_="findings")]
    if len(calls) > 1:
        advice = (
            "A guarantee holds for a method chosen in advance, not for the one that rejects most."
        )
        parts.append(tag("p", advice))
    for call in calls:
        parts.append(tag("h2", call["label"] if len(calls) > 1 else "Method and guarantee"))
        parts.append(wording.describe(call, wording.GENERAL, notices.raw_p_values(record, call)))
    if first["arguments"].get("by"):
        parts.append(_groups(df, calls, max_rows))
    if len(calls) == 1 and family_labels(df, first):
        parts.append(_families(summarise_families(df, first), max_rows))
    return [*parts, _rows(df, record, max_rows)]


def _finding(df: pd.DataFrame, call: Call, named: bool) -> str:
    names = call["columns"]
    name = f"{call['label']}: " if named else ""
    if "ci_low" in names:
        given, away = int(df[names["ci_low"]].notna().sum()), int(_marked(df, [call]).sum())
        return (
            f"Intervals for {given:,} of {cells.counted(len(df), 'row')}, of which {away:,} "
            f"{'excludes' if away == 1 else 'exclude'} zero."
        )
    missing = int(df[names["p_adj" if "p_adj" in names else "p"]].isna().sum())
    rest = f" No p-value for {cells.counted(missing, 'more row')}." if missing > 0 else ""
    if "p_adj" not in names:
        return f"{cells.counted(len(df) - missing, 'test')}, not adjusted.{rest}"
    tests = cells.counted(len(df) - missing, "hypothesis", "hypotheses")
    if m := call["arguments"].get("m"):
        rest += (
            f" The adjustment counts {m:,} tests{' in each group' * bool(call['arguments']['by'])}."
        )
    rejected = int(_marked(df, [call]).sum())
    return (
        f"{name}{rejected:,} of {tests} rejected at alpha = {call['arguments']['alpha']:g}.{rest}"
    )


def _marked(df: pd.DataFrame, calls: Sequence[Call]) -> BoolArray:
    """The rows that some call rejects, or whose interval excludes zero."""
    marked = np.zeros(len(df), dtype=bool)
    for call in calls:
        names = call["columns"]
        if "reject" in names:
            marked |= df[names["reject"]].to_numpy(bool, na_value=False)
        elif "ci_low" in names:
            marked |= (_floats(df[names["ci_low"]]) > 0) | (_floats(df[names["ci_high"]]) < 0)
    return marked


def _floats(values: pd.Series[Any]) -> FloatArray:
    return parse_numbers(values, bounds=True).values


def _groups(df: pd.DataFrame, calls: Sequence[Call], max_rows: int) -> Html:
    shown = (["method"] if len(calls) > 1 else []) + ["tests", "missing", "rejected"]
    groups = pd.concat([summarise_call(df, call) for call in calls])[shown]
    order = [-_floats(groups["rejected"])]
    if "ci_low" in calls[0]["columns"]:
        groups = groups.rename(columns={"tests": "estimates", "rejected": "exclude zero"})
    return _section("Groups", groups, max_rows, order, "those with the most findings")


def _families(families: pd.DataFrame, max_rows: int) -> Html:
    marked = families.get("selected", families["rejected"] > 0).to_numpy(bool)
    order = [~marked, _floats(families.get("family_p", families["min_p"]))]
    first = "the selected ones" if "selected" in families else "those with a rejection"
    key = f"Of the families, {first} are bold and marked {cells.FLAG}."
    which = f"{first} first, by p-value"
    return _section("Families", families, max_rows, order, which, marked, key=key)


def _rows(df: pd.DataFrame, record: Record, max_rows: int) -> Html:
    calls = record["calls"]
    names, arguments = calls[0]["columns"], calls[0]["arguments"]
    marked = _marked(df, calls)
    order: list[FloatArray | BoolArray]
    if "p_adj" in names:
        label = recorded_label(df, arguments["p"])
        raw = _floats(column(df, label, "p")) * (-1 if is_minus_log10(label) else 1)
        order = [~marked, _floats(df[names["p_adj"]]), raw]
        which = "rejections first, by adjusted p-value"
        rejected = "Rows that any method rejects" if len(calls) > 1 else "Rejected rows"
        key = f"{rejected} are bold and marked {cells.FLAG}."
    elif "ci_low" in names:
        order = [~marked, np.isnan(_floats(df[names["ci_low"]]))]
        which = "intervals that exclude zero first, then the other intervals"
        key = f"Rows whose interval excludes zero are bold and marked {cells.FLAG}."
    else:
        order, which, key = [_floats(df[names["p"]])], "those with the smallest p-values", ""
    levels = {c["columns"]["p_adj"]: c["arguments"]["alpha"] for c in calls if "p_adj" in names}
    kept = _kept_columns(df, record)
    if left_out := [cells.text(label) for label in df.columns[~kept]]:
        listed = ", ".join(left_out[:MAX_COLUMNS]) + (
            ", \u2026" if len(left_out) > MAX_COLUMNS else ""
        )
        key += f" {cells.counted(len(left_out), 'column')} not shown: {listed}."
    return _section("Rows", df.loc[:, kept], max_rows, order, which, marked, levels, key.strip())


def _kept_columns(df: pd.DataFrame, record: Record) -> BoolArray:
    """The results and what they were computed from, then the first others; never a support."""
    needed: list[Label] = []
    for call in record["calls"]:
        arguments = call["arguments"]
        read = [arguments.get(name) for name in ("p", "estimate", "se")] + arguments.get("by", [])
        needed += [*call["columns"].values(), *family_labels(df, call)]
        needed += [recorded_label(df, label) for label in read if isinstance(label, str | list)]
    supports = ["support", *(name for name in record["added"] if name.endswith("support"))]
    readable = np.array([label not in supports for label in df.columns], dtype=bool)
    essential = readable & [label in needed for label in df.columns]
    room = MAX_COLUMNS - essential.sum()
    return np.asarray(essential | (readable & (np.cumsum(readable & ~essential) <= room)))


def _section(
    title: str,
    frame: pd.DataFrame,
    max_rows: int,
    order: Sequence[FloatArray | BoolArray],
    which: str,
    marked: BoolArray | None = None,
    levels: Mapping[str, float] | None = None,
    key: str = "",
) -> Html:
    """A table as it stands or, if it is too long, its first rows by the keys in `order`."""
    rows, cap = np.arange(len(frame)), []
    if len(frame) > max_rows:
        rows = np.lexsort(order[::-1])[:max_rows]
        words = f"Only {max_rows:,} of the {len(frame):,} {title.lower()} are shown: {which}."
        cap = [tag("p", tag("strong", words), class_="lead-in")]
    marks = np.zeros(rows.size, dtype=bool) if marked is None else marked[rows]
    return tag(
        "section",
        tag("h2", title),
        *cap,
        *([tag("p", key, class_="note lead-in")] if key else []),
        _table(frame.iloc[rows], marks, levels or {}),
        class_="wide" if frame.shape[1] > _UPRIGHT_COLUMNS else None,
    )


def _table(frame: pd.DataFrame, marked: BoolArray, levels: Mapping[str, float]) -> Html:
    index = ", ".join(cells.text(name) for name in frame.index.names if name is not None)
    head = [tag("th", scope="col", aria_label="mark"), tag("th", index or "row", scope="col")]
    columns = [
        [tag("td", cells.FLAG * bool(mark), class_="mark") for mark in marked],
        [tag("th", _cell(label), scope="row") for label in frame.index],
    ]
    for label, values in frame.items():
        kind = "number" if pd.api.types.is_any_real_numeric_dtype(values) else None
        level = levels.get(str(label))
        head.append(tag("th", cells.text(label), scope="col", class_=kind))
        columns.append([tag("td", _cell(value, level), class_=kind) for value in values])
    rows = [
        tag("tr", *row, class_="marked flagged" if mark else None)
        for mark, *row in zip(marked, *columns, strict=True)
    ]
    return table(head, [rows], "plain")


def _cell(value: object, level: float | None = None) -> str:
    if isinstance(value, float | np.floating) and not float(value).is_integer():
        large = 1e4 <= abs(float(value)) < 1e15
        return f"{value:.0f}" if large else cells.rounded(float(value), "g", level)
    words = cells.text(value)
    return words if len(words) <= MAX_CELL_LENGTH else f"{words[:MAX_CELL_LENGTH]}\u2026"
