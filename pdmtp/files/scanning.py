"""A long text file in two passes: read the columns needed, then append the results to its lines."""

import io
import os
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import IO, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pdmtp.errors import InputError
from pdmtp.files.blocks import Block, split_lines
from pdmtp.files.columns import TEXT, Cells, cells_where, in_one_piece, is_filled, stacked, text
from pdmtp.files.delimited import TextFile
from pdmtp.files.dialect import check_row_labels
from pdmtp.files.numbers import spread_rows
from pdmtp.files.rendering import (
    Piece,
    Rendered,
    as_piece,
    header_text,
    quoted,
    rows_at_once,
)
from pdmtp.files.tables import (
    assemble,
    check_text_option,
    has_index,
    sampled_decimal,
    type_column,
    warn_of_totals,
)
from pdmtp.files.unread import Unread
from pdmtp.kernels.arrays import BoolArray, IntArray
from pdmtp.progress import Progress


@dataclass(frozen=True)
class _Part:
    """A block, whose bare lines are left in the file if they stand there from `start`."""

    first_row: int
    block: Block
    start: int | None


class Scan:
    """A text file of which `read` parses some columns. The others are `Unread` in its frame."""

    def __init__(self, file: TextFile, decimal: str | None, texts: Collection[str]) -> None:
        self._file, self._decimal, self._texts = file, decimal, texts
        self._names, self._sep = file.dialect.names, file.dialect.sep
        self._stamp = _stamp(file.stream)
        self._parts: list[_Part] = []
        self._rows = 0

    @property
    def names(self) -> list[str]:
        """The names of the frame's columns."""
        return self._names[has_index(self._names) :]

    def read(self, wanted: Collection[str]) -> pd.DataFrame | None:
        """Give the table, or None if only its whole columns can tell how to write them back."""
        names = self._names
        if not all(self.names) or self._sep == ";" or self._decimal == ",":
            return None
        check_text_option(names, self._texts)
        places = [place for place, name in enumerate(names) if name in wanted or not name]
        columns = self._first_pass(places or [0])
        if self._rows < 2 or (has_index(names) and not is_filled(columns[0]).any()):
            return None
        sample = self._cells_at(spread_rows(self._rows))
        if self._file.dialect.has_labels:
            check_row_labels(self._file.dialect, columns[0], sample)
        if (self._decimal or sampled_decimal(names, sample, self._sep, self._texts)) != ".":
            return None
        warn_of_totals(self._cells_at(np.array([self._rows - 1]))[0][0].as_py())
        values = [
            self._typed(name, columns.pop(place)) if place in columns else self._unread()
            for place, name in enumerate(names)
        ]
        pa.default_memory_pool().release_unused()
        return assemble(names, values)

    def sample(self, rows: IntArray) -> pd.DataFrame:
        """Give all columns at these ascending positions, typed by these rows alone."""
        columns = zip(self._names, self._cells_at(rows), strict=True)
        return assemble(self._names, [self._typed(name, cells) for name, cells in columns])

    def with_columns(
        self, added: pd.DataFrame, sep: str, kept: BoolArray | None
    ) -> Iterator[Piece]:
        """Yield the file's rows, or those `kept`, as text with the `added` cells at their ends."""
        yield header_text([*self._names, *map(str, added.columns)], sep)
        columns = [Rendered(values, sep) for _, values in added.items()]
        step, done = rows_at_once(columns), 0
        with Progress(self._rows, "rows", label="Writing") as bar:
            for part in self._parts:
                first, last = part.first_row, part.first_row + part.block.rows
                if kept is None or kept[first:last].any():
                    lines = self._lines(part, sep)
                    lines = lines if kept is None else cells_where(lines, kept[first:last])
                    for start in range(0, len(lines), step):
                        some = lines[start : start + step]
                        new = [column.part(done, done + len(some)) for column in columns]
                        yield from _appended(some, new, sep)
                        done += len(some)
                bar.update(last)
        self._check_unchanged()

    def _first_pass(self, places: Sequence[int]) -> dict[int, Cells]:
        found: dict[int, list[Cells]] = {place: [] for place in places}
        for block, start in self._file.blocks(places):
            for place in places:
                found[place].append(block.cells[place])
            if block.ends is not None:
                bare = block.bare if start is None else None
                block = replace(block, cells={}, bare=bare, ends=block.ends.astype(np.int32))
            if block.rows:
                self._parts.append(_Part(self._rows, block, start))
            self._rows += block.rows
        return {place: stacked(parts) for place, parts in found.items()}

    def _typed(self, name: str, cells: Cells) -> "pd.Series[Any]":
        return type_column(name, cells, ".", self._texts).values

    def _unread(self) -> "pd.Series[Any]":
        return pd.Series(Unread(self._rows), copy=False)

    def _bare(self, part: _Part, start: int, stop: int) -> bytes:
        if part.start is None:
            return (part.block.bare or b"")[start:stop]
        self._file.stream.seek(part.start + start)
        data = self._file.stream.read(stop - start)
        if len(data) != stop - start or not data.endswith(b"\n"):
            raise _changed()
        return data

    def _split(self, data: bytes) -> list[Cells]:
        places = range(len(self._names))
        self._check_unchanged()
        # Arrow skips an empty line, and would take a first character U+FEFF for a byte-order mark.
        return list(split_lines(b"\n" + data, self._sep, len(places), places).values())

    def _cells_at(self, rows: IntArray) -> list[Cells]:
        """Give every column's cells at these ascending positions."""
        firsts = [part.first_row for part in self._parts]
        found, lines = [], []
        for part, some in zip(
            self._parts, np.split(rows, rows.searchsorted(firsts[1:])), strict=True
        ):
            within, ends = some - part.first_row, part.block.ends
            if ends is not None:
                starts = np.where(within > 0, ends[within - 1] + 1, 0).tolist()
                spans = zip(starts, (ends[within] + 1).tolist(), strict=True)
                lines += [self._bare(part, start, stop) for start, stop in spans]
                continue
            if lines:
                found.append(self._split(b"".join(lines)))
                lines = []
            found.append([cells.take(within) for cells in part.block.cells.values()])
        if lines:
            found.append(self._split(b"".join(lines)))
        return [stacked([cells[place] for cells in found]) for place in range(len(self._names))]

    def _lines(self, part: _Part, sep: str) -> Cells:
        """Give a block's rows as they are written, each *after* a line end."""
        ends = part.block.ends
        if ends is None:
            return _after_line_ends(list(part.block.cells.values()), sep)
        data = self._bare(part, 0, int(ends[-1]) + 1)
        if sep != self._sep:
            if sep.encode() in data:
                return _after_line_ends(self._split(data), sep)
            codes = np.frombuffer(data, np.uint8)
            change = np.uint8(ord(sep) ^ ord(self._sep))
            data = (codes ^ (codes == ord(self._sep)).view(np.uint8) * change).tobytes()
        starts = np.zeros(ends.size + 1, np.int32)
        starts[1:] = ends + 1
        buffers = [None, pa.py_buffer(starts), pa.py_buffer(b"\n" + data)]
        return pa.Array.from_buffers(TEXT, ends.size, buffers)

    def _check_unchanged(self) -> None:
        if _stamp(self._file.stream) != self._stamp:
            raise _changed()


def _after_line_ends(columns: Sequence[Cells], sep: str) -> Cells:
    cells = [quoted(in_one_piece(column), sep) for column in columns]
    cells[0] = pc.binary_join_element_wise(text(""), cells[0], text("\n"))
    return pc.binary_join_element_wise(*cells, text(sep))


def _appended(lines: Cells, new: Sequence[Cells], sep: str) -> Iterator[Piece]:
    yield as_piece(pc.binary_join_element_wise(lines, *new, text(sep)))[1:]
    yield b"\n"


def _stamp(stream: IO[bytes]) -> tuple[int, int] | None:
    if isinstance(stream, io.BytesIO):
        return None
    status = os.fstat(stream.fileno())
    return status.st_size, status.st_mtime_ns


def _changed() -> InputError:
    return InputError("The input changed while it was read. Wait until it is whole, and run again.")
