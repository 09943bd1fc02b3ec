"""The support column: reading and validating it, and making it."""

from __future__ import annotations

import json
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import ROUNDING, BoolArray, FloatArray, IntArray
from pdmtp.procedures.discrete.kernels.supports import (
    CONTINUOUS,
    Supports,
    blocks,
    offsets_of,
    sort_keys,
    widen,
)
from pdmtp.procedures.discrete.support_text import read_in_bulk, support_texts
from pdmtp.table.columns import Label, labels_of, shown
from pdmtp.table.hypotheses import Hypotheses
from pdmtp.table.validation import Content, Rule, require

MAX_POINTS = 50_000_000
"""The limit on the points of all distinct supports together."""
MAX_POINTS_EACH = 5_000_000

_MIN_IN_BULK, _BULK_POINTS = 5_000, 2**17
_SEQUENCES = (list, tuple, np.ndarray, pd.Series, pd.Index)
_ABSENT = {"", ".", "NA", "nan", "NaN", "None", "<NA>", "null"}
_REMAKE = "Run the exact test again, or give each row its attainable p-values, as [0.1, 0.4, 1.0]."


@dataclass(frozen=True, eq=False)
class _Parsed:
    """A support column as it was written. Rows that could not be read have no support."""

    supports: Supports
    cut_short: BoolArray
    unreadable: BoolArray

    def rows_without(self, faulty_points: BoolArray) -> BoolArray:
        """The rows whose support has none of these points."""
        offsets = self.supports.offsets
        sound = np.ones(offsets.size, dtype=bool)  # the extra one is for CONTINUOUS
        sound[np.searchsorted(offsets, np.flatnonzero(faulty_points), side="right") - 1] = False
        return sound[self.supports.codes]

    def is_last(self) -> BoolArray:
        """Mark the last point of each support."""
        last = np.zeros(self.supports.points.size, dtype=bool)
        last[self.supports.offsets[1:] - 1] = True
        return last


def require_within_limits(cells: pd.Series[Any], sizes: IntArray, codes: IntArray) -> None:
    """Refuse supports that are too large, before they are computed or parsed.

    `sizes` bounds the points of each distinct support, and `codes` is each row's, or -1.
    """
    remedy = (
        "Large counts gain little from a discrete procedure: give such rows no support, as an "
        "exact test does with support=False."
    )
    require(
        cells,
        np.append(sizes, 0)[codes] <= MAX_POINTS_EACH,
        f"give supports within the limit of {MAX_POINTS_EACH:,} points each",
        remedy,
    )
    if sizes.sum() > MAX_POINTS:
        raise InputError(
            f"Column {shown(cells.name)} gives supports of up to {sizes.sum():,} points in all, "
            f"and the limit is {MAX_POINTS:,}. Treat the table one family at a time. {remedy}"
        )


def distinct_cells(cells: pd.Series[Any]) -> tuple[IntArray, list[Any]]:
    """Number the cells' distinct values; a missing cell gets -1."""
    try:
        codes, values = cells.array.factorize()
    except (TypeError, NotImplementedError):  # lists and arrays cannot be hashed
        objects = cells.to_numpy(object)
        codes = pd.factorize(np.fromiter(map(id, objects), np.int64, objects.size))[0]
        return codes, list(objects[np.unique(codes, return_index=True)[1]])
    return codes, list(np.asarray(values, dtype=object))


def _length(cell: object) -> int:
    if isinstance(cell, str):
        return cell.count(",") + 1
    return len(cell) if isinstance(cell, list | tuple) else getattr(cell, "size", 0)


def _points(cell: Any) -> bytes | None:
    """The floats of one cell, packed: none for a cell without a support, None if unreadable."""
    try:
        if isinstance(cell, str):
            values = [] if cell.strip() in _ABSENT else json.loads(cell)
            plain = isinstance(values, list) and "t" not in cell and "f" not in cell  # no booleans
            return array("d", values).tobytes() if plain else None
        if not isinstance(cell, _SEQUENCES):
            return b"" if pd.isna(cell) is True else None
        values = cell if isinstance(cell, list | tuple) else cell.tolist()
        return None if bool in map(type, values) else array("d", values).tobytes()
    except (ValueError, TypeError, OverflowError, RecursionError):
        return None


def _all_points(cells: list[Any], sizes: IntArray) -> Iterator[bytes | None]:
    """`_points` of each cell; faster where many are as the exact tests wrote them."""
    for block in blocks(sizes, _BULK_POINTS):
        many = sizes[block].sum() >= _MIN_IN_BULK
        read = read_in_bulk(cells[block], sizes[block]) if many else None
        yield from read or map(_points, cells[block])


def _is_cut_short(cell: object) -> bool:
    if not isinstance(cell, str):
        return False
    return "..." in cell or "\u2026" in cell or cell.count("[") > cell.count("]")


def _parse(cells: pd.Series[Any]) -> _Parsed:
    which, distinct = distinct_cells(cells)
    lengths = np.fromiter(map(_length, distinct), np.int64)
    require_within_limits(cells, lengths, which)
    numbered: dict[bytes, int] = {}
    codes = np.full(len(distinct) + 1, CONTINUOUS)  # the extra one is for missing cells
    cut_short, unreadable = np.zeros((2, codes.size), dtype=bool)
    for index, packed in enumerate(_all_points(distinct, lengths)):
        if packed is None:
            unreadable[index], cut_short[index] = True, _is_cut_short(distinct[index])
        elif packed:
            codes[index] = numbered.setdefault(packed, len(numbered))
    points = np.frombuffer(b"".join(numbered), dtype=np.float64)
    sizes = np.fromiter(map(len, numbered), np.int64, len(numbered)) // points.itemsize
    supports = Supports(points, offsets_of(sizes), codes[which])
    return _Parsed(supports, cut_short[which], unreadable[which])


def _in_range(parsed: _Parsed) -> BoolArray:
    points = parsed.supports.points
    return parsed.rows_without(~((points >= -ROUNDING) & (points <= widen(1.0))))


def _ascending(parsed: _Parsed) -> BoolArray:
    points = np.clip(parsed.supports.points, 0.0, 1.0)
    return parsed.rows_without((points > widen(np.roll(points, -1))) & ~parsed.is_last())


def _ends_in_one(parsed: _Parsed) -> BoolArray:
    return parsed.rows_without(parsed.is_last() & (parsed.supports.points < 1 / widen(1.0)))


SUPPORT: Content[_Parsed] = Content(
    _parse,
    (
        Rule(
            "hold supports that are not cut short",
            lambda parsed: ~parsed.cut_short,
            "A spreadsheet or a printout has dropped points. Run the exact test again, and keep "
            "the table as CSV or Parquet.",
        ),
        Rule("hold lists of numbers, or JSON arrays", lambda parsed: ~parsed.unreadable, _REMAKE),
        Rule("hold supports between 0 and 1", _in_range, _REMAKE),
        Rule("hold supports in ascending order", _ascending, "Sort each support."),
        Rule(
            "hold supports that end in 1",
            _ends_in_one,
            "Every test can attain p = 1, so points are missing. " + _REMAKE,
        ),
    ),
)


def read_supports(tests: Hypotheses, label: Label) -> Supports:
    """The validated supports of the tested rows, each of which holds its row's p-value."""
    try:
        cells = tests.cells(label, "support")
    except InputError as error:
        raise InputError(
            f"{error} An exact test, such as fisher_exact(), adds the attainable p-values."
        ) from None
    parsed = SUPPORT.read(cells)
    supports = Supports(_clipped_points(parsed), parsed.supports.offsets, parsed.supports.codes)
    require(
        tests.cells(tests.p_label, "p"),
        supports.attains(tests.p),
        f"hold p-values that are in their row's support, column {shown(label)}",
        "Use unrounded p-values from the test that made the supports, or leave a row's support "
        "empty to treat it as continuous.",
    )
    return supports


def _clipped_points(parsed: _Parsed) -> FloatArray:
    """The points, mended where rounding has put them outside [0, 1], off 1 or out of order."""
    points = np.clip(parsed.supports.points, 0.0, 1.0) + 0.0  # the sum turns -0.0 into 0.0
    points[parsed.is_last()] = 1.0
    if np.any((np.diff(points) < 0) & ~parsed.is_last()[:-1]):
        return np.sort(sort_keys(parsed.supports.owners(), points)).imag.copy()
    return points


def support_column(supports: Supports) -> pd.Categorical[str]:
    """A categorical of JSON text, missing in the rows without a support."""
    return text_column(support_texts(supports), supports.codes)


def text_column(texts: list[str], which: IntArray) -> pd.Categorical[str]:
    """A categorical of the texts at the places `which`, missing at -1."""
    codes, distinct = pd.factorize(np.array(texts, dtype=object))
    categories = pd.Index(distinct, dtype=object)  # as Arrow strings, pandas would hold them twice
    return pd.Categorical.from_codes(np.append(codes, -1)[which], categories)


def find_support(df: pd.DataFrame, support: Label | None, p: Label) -> Label | None:
    """Resolve "auto": the support that an exact test put beside `p`, under the same prefix."""
    if not (isinstance(support, str) and support == "auto"):
        return support
    beside = [f"{p[:-1]}support"] if isinstance(p, str) and p.endswith("p") else []
    return next((label for label in [*beside, "support"] if label in labels_of(df)), None)
