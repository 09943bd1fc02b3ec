"""Turn columns into lines of CSV or TSV, a block at a time and without a loop over cells."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pdmtp.files.columns import (
    TEXT,
    Cells,
    all_bytes,
    cells_of,
    in_one_piece,
    layout_of,
    matching,
    text,
)
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.progress import Progress

Piece: TypeAlias = bytes | memoryview

_BLOCK_ROWS = 2**16
_BLOCK_BYTES = 2**25


class Rendered:
    """A column as it is written. Each distinct value is spelled once."""

    def __init__(self, values: "pd.Series[Any]", sep: str) -> None:
        self._sep = sep
        self._codes, self._cells = _spelled(values)
        if self._codes is not None:
            self._cells = quoted(self._cells, sep)
        self.longest = pc.max(pc.binary_length(self._cells)).as_py() or 0

    def part(self, start: int, stop: int) -> Cells:
        if self._codes is None:
            return quoted(in_one_piece(self._cells[start:stop].cast(TEXT)).fill_null(""), self._sep)
        return self._cells.take(self._codes[start:stop])


def frame_text(frame: pd.DataFrame, sep: str) -> Iterator[Piece]:
    """Yield a frame, without its index, as UTF-8."""
    yield header_text(list(map(str, frame.columns)), sep)
    columns = [Rendered(values, sep) for _, values in frame.items()]
    step = rows_at_once(columns)
    with Progress(len(frame), "rows", label="Writing") as bar:
        for start in range(0, len(frame), step):
            yield joined([column.part(start, start + step) for column in columns], sep)
            bar.update(start + step)


def rows_at_once(columns: Sequence[Rendered]) -> int:
    return min(_BLOCK_ROWS, 1 + _BLOCK_BYTES // (1 + sum(column.longest for column in columns)))


def header_text(names: Sequence[str], sep: str) -> bytes:
    return str(sep.join(quoted(cells_of(names), sep).to_pylist()) + "\n").encode()


def joined(columns: Sequence[Cells], sep: str) -> Piece:
    """Give lines of cells that are already quoted where they need it."""
    last = pc.binary_join_element_wise(columns[-1], text(""), text("\n"))
    return as_piece(pc.binary_join_element_wise(*columns[:-1], last, text(sep)))


def as_piece(cells: Cells) -> Piece:
    return layout_of(cells)[0].data


def quoted(cells: Cells, sep: str) -> Cells:
    """Quote the cells that could not be read back otherwise.

    Tab-separated text is often read without regard to quotes, so there 5" stays as it is, and so
    does a cell that only starts with a quoted word.
    """
    raw = all_bytes(cells)
    if not any(mark.encode() in raw for mark in (sep, '"', "\n", "\r")):
        return cells
    needed = matching(cells, '[,"\r\n]' if sep == "," else "[\t\r\n]")
    if sep != "," and b'"' in raw:
        needed = needed | (matching(cells, '^"') & ~matching(cells, r'^"[^"\\]*" *[^" ][^\\]*$'))
    doubled = pc.replace_substring(cells, '"', '""')
    enclosed = pc.binary_join_element_wise(text('"'), doubled, text('"'), text(""))
    return pc.if_else(needed, enclosed, cells)


def spell_value(value: object) -> str:
    """Write one value in full; a list or a record as JSON."""
    if isinstance(value, np.ndarray | list | tuple | dict):
        return json.dumps(value, default=_for_json, ensure_ascii=False)
    return str(value)


def _for_json(value: object) -> object:
    is_numpy = isinstance(value, np.ndarray | np.generic) and value.dtype.kind not in "mM"
    if isinstance(value, np.ndarray | np.generic) and is_numpy:
        return value.tolist()
    return list(value) if isinstance(value, np.ndarray) else str(value)


def _spelled(values: "pd.Series[Any]") -> tuple[IntArray | None, Cells]:
    """Give the distinct cells and each row's place among them; or None, and every row's cell."""
    dtype = values.dtype
    if isinstance(dtype, pd.StringDtype) or getattr(dtype, "pyarrow_dtype", None) == TEXT:
        cells = pa.array(values.array)
        return None, cells.cast(TEXT) if pa.types.is_null(cells.type) else cells
    if dtype == np.dtype(bool):
        return values.to_numpy().view(np.uint8), cells_of(["False", "True"])
    if dtype.kind in "iu":
        return None, pa.array(values.array).cast(TEXT)
    if dtype == np.float64:
        places, bits = pd.factorize(values.to_numpy().view(np.int64), size_hint=_BLOCK_ROWS)
        return places, _spell_floats(bits.view(np.float64))
    if isinstance(dtype, pd.CategoricalDtype):
        codes, distinct = values.cat.codes.to_numpy(), pd.Series(dtype.categories)
        cells = cells_of([*_spell_each(distinct), ""])
        return np.where(codes < 0, len(distinct), codes.astype(np.int64)), cells
    return None, cells_of(_spell_each(values))


def _spell_each(values: "pd.Series[Any]") -> list[str]:
    if isinstance(values.dtype, pd.ArrowDtype):
        each = pa.array(values.array).to_pylist()
    else:
        each = (values if values.dtype == object else values.astype(str)).tolist()
    pairs = zip(each, values.isna().tolist(), strict=True)
    return ["" if missing else spell_value(value) for value, missing in pairs]


def _spell_floats(values: FloatArray) -> Cells:
    """Spell floats as Python does: Arrow has the same digits, but other rules for the exponent."""
    cells = pa.array(values).cast(TEXT)
    size = np.abs(values)
    with np.errstate(invalid="ignore"):
        same = ((size >= 1e-4) & (size < 1e9) & (values != np.floor(values))) | (
            (size > 0) & (size < 1e-9)
        )
    others = ["" if value != value else repr(value) for value in values[~same].tolist()]
    return pc.replace_with_mask(cells, pa.array(~same), cells_of(others))
