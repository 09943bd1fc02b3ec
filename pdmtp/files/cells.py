"""Turn a grid of text cells into a frame, with numbers as numbers and identifiers as typed."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import InputError, warn
from pdmtp.files.numbers import MISSING, all_numbers, detect_decimal, plain_spelling

Cells = NDArray[np.object_]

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
    """A table read from a file.

    `spelled` has the same columns as `frame`, for writing text back: where the file had text
    cells it holds them as they were typed, but for a decimal comma, which becomes a point.
    """

    frame: pd.DataFrame
    spelled: pd.DataFrame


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
        samples = [
            _spread_sample(cells)
            for name, cells in zip(names, columns, strict=True)
            if name not in text
        ]
        decimal = detect_decimal(samples, sep)
    _warn_of_totals(columns)

    typed, spelled = [], []
    for name, cells in zip(names, columns, strict=True):
        values, spelling = (_as_text(cells), cells) if name in text else _convert(cells, decimal)
        typed.append(values)
        spelled.append(pd.Series(spelling, dtype=object, copy=False))
    return Table(_assemble(names, typed), _assemble(names, spelled))


def _warn_of_totals(columns: Sequence[Cells]) -> None:
    """Warn of a last row that may sum up the others. It is kept, as it may be a total score."""
    if columns and columns[0].size > 1 and _TOTAL.fullmatch(columns[0][-1]):
        warn(
            f"The last row is labelled {columns[0][-1]!r}, and is read as data. If it sums up the "
            "other rows, delete it, or it will count as a test."
        )


def _spread_sample(cells: Cells) -> list[str]:
    sample: list[str] = cells[:: 1 + cells.size // _DECIMAL_SAMPLE].tolist()
    return sample


def _assemble(names: Sequence[str], columns: Sequence["pd.Series[Any]"]) -> pd.DataFrame:
    first = int(len(names) > 1 and not names[0])
    frame = pd.DataFrame(dict(enumerate(columns[first:])), copy=False)
    frame.columns = pd.Index(names[first:])
    if first:
        frame.index = pd.Index(columns[0])
    return frame


def _convert(cells: Cells, decimal: str) -> tuple["pd.Series[Any]", Cells]:
    """Give a column's values, and its cells as they are to be written back."""
    present = ~pd.Series(cells, dtype=object, copy=False).isin(MISSING).to_numpy()
    if not present.any():
        empty = not cells.any()
        return pd.Series(np.full(cells.size, np.nan)) if empty else _as_text(cells), cells
    filled = cells[present]
    if filled[0] in _BOOLEAN and _BOOLEAN.issuperset(filled):
        return _with_gaps(np.isin(filled, list(_TRUE)), present), cells
    if not all_numbers(filled[:20], decimal):
        return _as_text(cells), cells

    lines = "\n".join(filled.tolist())
    if decimal == "," or lines.encode().translate(None, _PLAIN_CHARACTERS):
        if not all_numbers(filled, decimal):
            return _as_text(cells), cells
        lines = plain_spelling(lines, decimal)
        filled = np.array(lines.split("\n"), dtype=object)
        if decimal == ",":
            cells = cells.copy()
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
        numbers = cells.astype(np.float64)
    except (ValueError, OverflowError):
        return None  # "<0.001", or a whole number past 64 bits

    size = np.abs(numbers)
    if any(map(_NOT_ZERO.match, set(cells[(size == 0) | np.isinf(size)]))):
        return None  # 1e-400
    if any(cell.lstrip("+-").isdigit() for cell in set(cells[size >= 2**53])):
        return None
    if size.min() >= 1 and not has_exponent:
        with_point = {cell for cell in set(cells) if "." in cell}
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
    return pd.Series(np.where(cells == "", np.array(np.nan, dtype=object), cells))
