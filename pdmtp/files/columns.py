"""A column of text cells, held by Arrow, so that no cell becomes a Python object."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pdmtp.kernels.arrays import BoolArray, IntArray
from pdmtp.table.numbers import MISSING_MARKS

Cells: TypeAlias = Any  # an array or a chunked array of TEXT, without nulls

TEXT = pa.string()
MAX_COLUMNS = 65_536

_MISSING = pa.array(sorted(MISSING_MARKS), TEXT)


def cells_of(texts: Iterable[str]) -> Cells:
    return pa.array(texts, TEXT)


def text(value: str | None) -> Any:
    """One cell, as Arrow's functions take it beside a column."""
    return pa.scalar(value, TEXT)


def chunks_of(cells: Cells) -> list[Cells]:
    """The parts in which a column is held. Work on them stays in the processor's cache."""
    return [chunk for chunk in getattr(cells, "chunks", [cells]) if len(chunk)]


def cells_at(cells: Cells, rows: IntArray) -> Cells:
    """The cells at these ascending positions. Arrow's own `take` would copy the whole column."""
    if len(cells) == rows.size:
        return cells
    chunks = chunks_of(cells)
    firsts = np.cumsum([0, *map(len, chunks)])
    within = np.split(rows, rows.searchsorted(firsts[1:-1]))
    places = zip(chunks, within, firsts, strict=False)
    return stacked([chunk.take(some - first) for chunk, some, first in places])


def cells_where(cells: Cells, chosen: BoolArray) -> Cells:
    """The cells that are chosen. The `filter` of pyarrow 14's arrays takes no mask of numpy's."""
    return pc.filter(cells, pa.array(chosen))


def stacked(parts: Sequence[Cells]) -> Cells:
    """Put parts one below the other, without a copy."""
    chunks = [chunk for part in parts for chunk in chunks_of(part)]
    return pa.chunked_array(chunks, TEXT)


def in_one_piece(cells: Cells) -> Cells:
    if not isinstance(cells, pa.ChunkedArray):
        return cells
    if cells.num_chunks == 1:
        return cells.chunk(0)
    return pa.concat_arrays(cells.chunks) if cells.num_chunks else cells_of([])


def layout_of(cells: Cells) -> tuple[NDArray[np.uint8], NDArray[np.int32]]:
    """The cells' bytes in one run, and the place in it of each cell's start and of the end."""
    cells = in_one_piece(cells)
    if not len(cells):
        return np.empty(0, np.uint8), np.zeros(1, np.int32)
    _, offsets, data = cells.buffers()
    starts = np.frombuffer(offsets, np.int32, len(cells) + 1, 4 * cells.offset)
    codes = np.frombuffer(data or b"", np.uint8)[starts[0] : starts[-1]]
    return codes, starts - starts[0] if starts[0] else starts


def all_bytes(cells: Cells) -> bytes:
    """The cells' bytes, with nothing between them, for a quick search of the whole column."""
    return b"".join(layout_of(chunk)[0].data for chunk in chunks_of(cells))


def flags(found: Any) -> BoolArray:
    """Arrow's booleans as numpy's."""
    return np.asarray(found, dtype=bool)


def is_filled(cells: Cells) -> BoolArray:
    """Flag the cells that are not empty."""
    return np.asarray(pc.binary_length(cells)) > 0


def is_missing(cells: Cells) -> BoolArray:
    """Flag the cells that would be missing among numbers."""
    return flags(pc.is_in(cells, _MISSING))


def matching(cells: Cells, pattern: str) -> BoolArray:
    """Flag the cells in which a regular expression is found."""
    return flags(pc.match_substring_regex(cells, pattern))
