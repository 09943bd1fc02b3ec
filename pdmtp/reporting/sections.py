"""An exhibit as a section of the page."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.kernels.arrays import BoolArray
from pdmtp.reporting import cells
from pdmtp.reporting.markup import Html, table, tag

MAX_CELL_LENGTH = 200
_UPRIGHT_COLUMNS = 10  # a wider table is printed in landscape


def section(exhibit: Exhibit, max_rows: int) -> Html:
    """The drawing, and the table as it stands or, if it is too long, its first rows."""
    frame, parts = exhibit.table, [tag("h2", exhibit.title)]
    rows = np.arange(0 if frame is None else len(frame))
    if rows.size > max_rows:
        words = (
            f"Only {max_rows:,} of the {rows.size:,} {exhibit.title.lower()} are shown: "
            f"{exhibit.first}."
        )
        parts.append(tag("p", tag("strong", words), class_="lead-in"))
        rows = np.lexsort([rows, *exhibit.order[::-1]])[:max_rows]
    key = f"{exhibit.marked_are} are bold and marked {cells.FLAG}." if exhibit.marked_are else ""
    if note := f"{key} {exhibit.note}".strip():
        parts.append(tag("p", note, class_="note lead-in"))
    if exhibit.svg:
        parts.append(tag("figure", Html(exhibit.svg)))
    if frame is None:
        return tag("section", *parts)
    marks = np.zeros(rows.size, dtype=bool) if exhibit.marked is None else exhibit.marked[rows]
    parts.append(_table(frame.iloc[rows], marks, exhibit.levels))
    return tag("section", *parts, class_="wide" if frame.shape[1] > _UPRIGHT_COLUMNS else None)


def _table(frame: pd.DataFrame, marked: BoolArray, levels: Mapping[str, float]) -> Html:
    index = ", ".join(cells.text(name) for name in frame.index.names if name is not None)
    head = [tag("th", scope="col", aria_label="mark"), tag("th", index or "row", scope="col")]
    columns = [
        [tag("td", cells.FLAG if mark else "", class_="mark") for mark in marked],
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
