"""Turn a grid of text cells into a frame, with numbers as numbers and identifiers as typed."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import InputError, warn
from pdmtp.files.columns import Cells, is_filled, is_missing, joined, strings
from pdmtp.files.numbers import all_numbers, detect_decimal, plain_spelling

_TRUE = frozenset({"True", "TRUE", "true"})
_BOOLEAN = _TRUE | {"False", "FALSE", "false"}
_TOTAL = re.compile(r"(grand )?totals?:?|sum:?", re.IGNORECASE)
_DECIMAL_SAMPLE = 2000  # cells of each column, spread over its length

# These search a whole column at once: its cells, each between two line ends.
_LEADING_ZERO = re.compile(r"\n[-+]?0\d")
_PLAIN_CHARACTERS = b"0123456789+-.eE\n"
_NOT_ZERO = re.compile(r"[-+.0]*[1-9]")


@dataclass(frozen=True)
class Table:
    """A table read from a file. `spell` makes `spelled`, if the file had text cells."""

    frame: pd.DataFrame
    spell: Callable[[], pd.DataFrame] | None = None

    @cached_property
    def spelled(self) -> pd.DataFrame:
        """The table with its cells as they were typed, but a point for a decimal comma."""
        return self.spell() if self.spell else self.frame


def build_table(
    names: Sequence[str],
    columns: Sequence[Cells],
    *,
    decimal: str | None,
    sep: str,
    text: Collection[str],
) -> Table:
    """Type each column. A first column without a name becomes the index."""
    if unknown := [name for name in text if name not in names]:
        raise InputError(f"text= names {unknown}, but the columns are {list(names)}.")
    if decimal is None:
        untyped = [cells for name, cells in zip(names, columns, strict=True) if name not in text]
        decimal = detect_decimal(_telling_cells(untyped), sep)
    _warn_of_totals(columns)

    typed, spelled = [], []
    for name, cells in zip(names, columns, strict=True):
        values, spelling = (_as_text(cells), cells) if name in text else _convert(cells, decimal)
        typed.append(values)
        spelled.append(spelling)
    return Table(
        _assemble(names, typed),
        lambda: _assemble(names, [pd.Series(strings(cells), dtype=object) for cells in spelled]),
    )


def _warn_of_totals(columns: Sequence[Cells]) -> None:
    """Warn of a last row that may sum up the others. It is kept, as it may be a total score."""
    if columns and columns[0].size > 1 and _TOTAL.fullmatch(label := joined(columns[0][-1:])):
        warn(
            f"The last row is labelled {label!r}, and is read as data. If it sums up the "
            "other rows, delete it, or it will count as a test."
        )


def _telling_cells(columns: Sequence[Cells]) -> list[list[str]]:
    """Sample the columns that may hold numbers; take them whole if that shows no mark."""
    samples = [strings(cells[:: 1 + cells.size // _DECIMAL_SAMPLE]) for cells in columns]
    numeric = [
        place
        for place, sample in enumerate(samples)
        if all_numbers(sample, ".") or all_numbers(sample, ",")
    ]
    if any(_has_mark(samples[place]) for place in numeric):
        return [samples[place].tolist() for place in numeric]
    return [strings(columns[place]).tolist() for place in numeric if _has_mark(columns[place])]


def _has_mark(cells: Cells) -> bool:
    lines = joined(cells[~is_missing(cells)])
    return "." in lines or "," in lines


def _assemble(names: Sequence[str], columns: Sequence["pd.Series[Any]"]) -> pd.DataFrame:
    first = int(len(names) > 1 and not names[0])
    frame = pd.DataFrame(dict(enumerate(columns[first:])), copy=False)
    frame.columns = pd.Index(names[first:])
    if first:
        frame.index = pd.Index(columns[0])
    return frame


def _convert(cells: Cells, decimal: str) -> tuple["pd.Series[Any]", Cells]:
    """Give a column's values, and its cells as they are to be written back."""
    present = ~is_missing(cells)
    if not present.any():
        empty = not is_filled(cells).any()
        return pd.Series(np.full(cells.size, np.nan)) if empty else _as_text(cells), cells
    filled = cells if present.all() else cells[present]
    first = strings(filled[:20])
    if first[0] in _BOOLEAN and _BOOLEAN.issuperset(words := strings(filled)):
        return _with_gaps(np.isin(words, list(_TRUE)), present), cells
    if not all_numbers(first, decimal):
        return _as_text(cells), cells

    lines = joined(filled)
    if decimal == "," or lines.encode().translate(None, _PLAIN_CHARACTERS):
        if not all_numbers(strings(filled), decimal):
            return _as_text(cells), cells
        lines = plain_spelling(lines, decimal)
        filled = np.array(lines.split("\n"), dtype=object)
        if decimal == ",":
            cells = strings(cells).copy()
            cells[present] = filled
    numbers = _parse_numbers(filled, f"\n{lines}\n")
    return _as_text(cells) if numbers is None else _with_gaps(numbers, present), cells


def _parse_numbers(cells: Cells, lines: str) -> NDArray[Any] | None:
    """Parse plainly spelled numbers, or give None if that would lose what was typed."""
    if _LEADING_ZERO.search(lines):
        return None  # 007
    has_point, has_exponent = "." in lines, "e" in lines or "E" in lines
    if has_exponent and not has_point and not re.search(r"[eE][-+]", lines):
        return None  # 1E5, a well of a plate: programs write a sign or a point in such a number
    try:
        if not (has_point or has_exponent or "n" in lines or "N" in lines):
            return cells.astype(np.int64)
        with np.errstate(over="ignore", under="ignore"):
            numbers = cells.astype(np.float64)
    except (ValueError, OverflowError):
        return None  # "<0.001", or a whole number past 64 bits

    size = np.abs(numbers)
    if any(map(_NOT_ZERO.match, set(strings(cells[(size == 0) | np.isinf(size)])))):
        return None  # 1e-400
    if any(cell.lstrip("+-").isdigit() for cell in set(strings(cells[size >= 2**53]))):
        return None
    if size.min() >= 1 and not has_exponent:
        with_point = {cell for cell in set(strings(cells)) if "." in cell}
        if len(set(map(float, with_point))) < len(with_point):
            return None  # sections 1.1 and 1.10
    return numbers


def _with_gaps(values: NDArray[Any], present: NDArray[np.bool_]) -> "pd.Series[Any]":
    """Put values in the rows that are present. Integers and booleans turn nullable if need be."""
    if present.all():
        return pd.Series(values, copy=False)
    dtype = {"i": "Int64", "b": "boolean", "f": "float64"}[values.dtype.kind]
    filled = pd.Series(values, index=np.flatnonzero(present), dtype=dtype)
    return filled.reindex(pd.RangeIndex(present.size))


def _as_text(cells: Cells) -> "pd.Series[Any]":
    return pd.Series(np.where(is_filled(cells), strings(cells), np.array(np.nan, dtype=object)))
