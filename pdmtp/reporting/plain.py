"""The page for any result: what was found, how, and the rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import exhibits_of, kind_of, summary_of, tests_before, title_of
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.wording import GENERAL, counted
from pdmtp.kernels.arrays import BoolArray
from pdmtp.procedures.families.summaries import summarise_families
from pdmtp.reporting import cells, wording
from pdmtp.reporting.markup import Html, tag
from pdmtp.reporting.notices import notices
from pdmtp.reporting.sections import section
from pdmtp.reporting.web import html
from pdmtp.table.columns import Label
from pdmtp.table.record import Call, recorded_keys, recorded_label, turns_of

MAX_COLUMNS = 20
_CHOOSE_IN_ADVANCE = (
    "A guarantee holds for a method chosen in advance, not for the one that rejects most."
)


def heading(calls: Sequence[Call]) -> str:
    """The page's default title."""
    return "Comparison of methods" if len(calls) > 1 else title_of(calls[0])


def body(df: pd.DataFrame, calls: Sequence[Call], max_rows: int) -> list[Html]:
    """The page below its title."""
    tests = tests_before(df, calls)
    described = [*tests, *calls]
    findings = []
    for call in described:
        name = f"{call['label']}: " if len(described) > 1 else ""
        findings.append(tag("p", name + kind_of(call).finding(df, call)))
    parts = [*map(html, notices(df, described, GENERAL)), tag("div", *findings, class_="findings")]
    if max(len(calls), len(tests)) > 1:
        parts.append(tag("p", _CHOOSE_IN_ADVANCE))
    for call in described:
        parts.append(tag("h2", call["label"] if len(described) > 1 else "Method and guarantee"))
        raw = wording.raw_p_values(df, call, GENERAL)
        parts.append(html(wording.describe(df, call, GENERAL, raw)))
    return parts + [section(exhibit, max_rows) for exhibit in _exhibits(df, calls, tests)]


def _exhibits(df: pd.DataFrame, calls: Sequence[Call], tests: Sequence[Call]) -> Iterator[Exhibit]:
    first, kind = calls[0], kind_of(calls[0])
    for call in (*tests, *calls):
        yield from exhibits_of(df, call)
    if first["arguments"].get("by") and kind.keeps_rows:
        yield _groups(df, calls)
    if len(calls) == 1 and kind.decides and recorded_keys(df, first, "family"):
        yield _families(summarise_families(df, first))
    yield _within_width(kind.rows(df, calls), df, [*tests, *calls])


def _groups(df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
    shown = (["method"] if len(calls) > 1 else []) + ["tests", "missing", "rejected"]
    groups = pd.concat([summary_of(df, call) for call in calls])[shown]
    return Exhibit(
        "Groups",
        groups.rename(columns=dict(kind_of(calls[0]).headings)),
        order=[-groups["rejected"].to_numpy(np.float64)],
        first="those with the most findings",
    )


def _families(families: pd.DataFrame) -> Exhibit:
    marked = families.get("selected", families["rejected"] > 0).to_numpy(bool)
    first = "the selected ones" if "selected" in families else "those with a rejection"
    return Exhibit(
        "Families",
        families,
        marked=marked,
        marked_are=f"Of the families, {first}",
        order=[~marked, families.get("family_p", families["min_p"]).to_numpy(np.float64)],
        first=f"{first} first, by p-value",
    )


def _within_width(rows: Exhibit, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
    """Leave out the columns for which a page has no room, and say which."""
    if rows.table is None:
        return rows
    kept = _kept_columns(rows.table.columns, df, calls)
    left_out = [cells.text(label) for label in rows.table.columns[~kept]]
    if not left_out:
        return rows
    listed = ", ".join(left_out[:MAX_COLUMNS] + (["\u2026"] if left_out[MAX_COLUMNS:] else []))
    note = f"{rows.note} {counted(len(left_out), 'column')} not shown: {listed}."
    return replace(rows, table=rows.table.loc[:, kept], note=note.strip())


def _kept_columns(labels: pd.Index[str], df: pd.DataFrame, calls: Sequence[Call]) -> BoolArray:
    """The results and what they were computed from, then the first others; never a support."""
    needed: list[Label] = []
    for call in calls:
        needed += [*call["columns"].values(), *recorded_keys(df, call)]
        needed += recorded_keys(df, call, "family")
        read = [call["arguments"].get(name) for name in ("p", "estimate", "se")]
        needed += [recorded_label(df, label) for label in read if isinstance(label, str | list)]
    added = [name for turn in turns_of(df) for call in turn for name in call["columns"].values()]
    supports = ["support", *(name for name in added if name.endswith("support"))]
    readable = np.array([label not in supports for label in labels], dtype=bool)
    essential = readable & np.array([label in needed for label in labels], dtype=bool)
    room = MAX_COLUMNS - essential.sum()
    return np.asarray(essential | (readable & (np.cumsum(readable & ~essential) <= room)))
