"""A table as it was read: a frame, and what is needed to write its cells back unchanged."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.files.cells import Column, as_text, convert
from pdmtp.files.columns import Cells, all_bytes, cells_at, cells_where, is_filled, is_missing
from pdmtp.files.numbers import all_numbers, detect_decimal, spread_rows

_TOTAL = re.compile(r"(grand )?totals?:?|sum:?", re.IGNORECASE)


@dataclass(frozen=True)
class Grid:
    """The columns of a file that has names above text cells.

    `decimal` is their decimal mark, if the format settles it. `texts` has the places of columns
    that the format marks as text, and `stored` gives a column's values as a sheet holds them.
    """

    names: Sequence[str]
    columns: Sequence[Cells]
    sep: str = ""
    decimal: str | None = None
    texts: Collection[int] = ()
    stored: Callable[[int], list[Any]] | None = None


@dataclass(frozen=True)
class Table:
    """A frame, and its file's own cells. Places count the frame's columns; the index is -1."""

    frame: pd.DataFrame
    cells: Mapping[int, Cells] = field(default_factory=dict)  # with a point for a decimal comma
    codes: Mapping[int, Cells] = field(default_factory=dict)  # as typed, where they may be codes
    in_doubt: Collection[int] = ()  # the codes whose points would pass for decimal points
    stored: Callable[[int], list[Any]] | None = None  # a column of a workbook
    arrow: Any = None  # a Parquet file's own table

    @cached_property
    def spelled(self) -> pd.DataFrame:
        """The table with its cells as they were typed, but a point for a decimal comma."""
        if not self.cells:
            return self.frame
        texts = {place: pd.arrays.ArrowExtensionArray(cells) for place, cells in self.cells.items()}
        labels = texts.pop(-1, None)
        spelled = pd.DataFrame(texts, copy=False).set_axis(self.frame.columns, axis=1)
        return spelled if labels is None else spelled.set_axis(pd.Index(labels))


def build_table(grid: Grid, decimal: str | None, text: Collection[str]) -> Table:
    """Type each column, but for empty ones without a name. A first one without is the index."""
    used = [p for p, name in enumerate(grid.names) if name or is_filled(grid.columns[p]).any()]
    names, columns = [grid.names[p] for p in used], [grid.columns[p] for p in used]
    check_text_option(names, text)
    mark = decimal or grid.decimal or _find_decimal(names, columns, grid.sep, text)
    if columns and len(columns[0]) > 1:
        warn_of_totals(columns[0][-1].as_py())

    first = int(has_index(names))
    typed = [type_column(*column, mark, text) for column in zip(names, columns, strict=True)]
    codes = {
        place: columns[place + first]
        for place, column in enumerate(typed, -first)
        if (column.may_be_codes and not decimal)
        or (used[place + first] in grid.texts and column.values.dtype.kind in "bif")
    }
    stored = grid.stored
    return Table(
        assemble(names, [column.values for column in typed]),
        {place: column.spelled for place, column in enumerate(typed, -first)},
        codes,
        [place for place in codes if mark == "," and typed[place + first].may_be_codes],
        None if stored is None else lambda place: stored(used[place + first]),
    )


def type_column(name: str, cells: Cells, decimal: str, text: Collection[str]) -> Column:
    return as_text(cells) if name in text else convert(cells, decimal)


def check_text_option(names: Sequence[str], text: Collection[str]) -> None:
    if unknown := [name for name in text if name not in names]:
        raise InputError(f"text= names {unknown}, but the columns are {list(names)}.")


def has_index(names: Sequence[str]) -> bool:
    return len(names) > 1 and not names[0]


def assemble(names: Sequence[str], columns: Sequence["pd.Series[Any]"]) -> pd.DataFrame:
    first = int(has_index(names))
    frame = pd.DataFrame(dict(enumerate(columns[first:])), copy=False)
    frame.columns = pd.Index(names[first:])
    if first:
        frame.index = pd.Index(columns[0])
    return frame


def warn_of_totals(last_label: str) -> None:
    """Warn of a last row that may sum up the others. It is kept, as it may be a total score."""
    if _TOTAL.fullmatch(last_label):
        warn(
            f"The last row is labelled {last_label!r}, and is read as data. If it sums up the "
            "other rows, delete it, or it will count as a test."
        )


def sampled_decimal(
    names: Sequence[str], samples: Sequence[Cells], sep: str, text: Collection[str]
) -> str | None:
    """The decimal mark that the rows of `spread_rows` show, if they show any."""
    numeric = _numeric_places(names, samples, text)
    if not any(_has_mark(samples[place]) for place in numeric):
        return None
    return detect_decimal([(names[place], samples[place].to_pylist()) for place in numeric], sep)


def _find_decimal(
    names: Sequence[str], columns: Sequence[Cells], sep: str, text: Collection[str]
) -> str:
    """Sample the columns that may hold numbers; take them whole if that shows no mark."""
    rows = spread_rows(len(columns[0]) if columns else 0)
    samples = [cells_at(cells, rows) for cells in columns]
    if mark := sampled_decimal(names, samples, sep, text):
        return mark
    marked = [p for p in _numeric_places(names, samples, text) if _has_mark(columns[p])]
    return detect_decimal([(names[p], columns[p].unique().to_pylist()) for p in marked], sep)


def _numeric_places(
    names: Sequence[str], samples: Sequence[Cells], text: Collection[str]
) -> list[int]:
    return [
        place
        for place, cells in enumerate(sample.to_pylist() for sample in samples)
        if names[place] not in text and (all_numbers(cells, ".") or all_numbers(cells, ","))
    ]


def _has_mark(cells: Cells) -> bool:
    raw = all_bytes(cells_where(cells, ~is_missing(cells)))
    return b"." in raw or b"," in raw
