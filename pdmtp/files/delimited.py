"""Read CSV, TSV and space-aligned text block by block, each the quick way if it can be."""

import codecs
import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import IO

from pdmtp.errors import InputError, warn
from pdmtp.files.blocks import Block, split_quickly
from pdmtp.files.columns import Cells, cells_at, cells_of, stacked
from pdmtp.files.dialect import check_row_labels, find_dialect
from pdmtp.files.layout import SAMPLE_ROWS, Row
from pdmtp.files.numbers import spread_rows
from pdmtp.files.rows import SPACES, OpenQuoteError, split_rows
from pdmtp.progress import Progress

BLOCK_BYTES = 2**21

_PLAIN_LINE = re.compile(rb"^[^#\n]", re.MULTILINE)
_LINES_NAMED = 5


class TextFile:
    """A seekable stream of UTF-8, whose dialect is known and whose rows can be read once.

    Text that is not UTF-8 raises a `UnicodeDecodeError`.
    """

    def __init__(self, stream: IO[bytes], sep: str | None, header_line: int | None) -> None:
        self.size = stream.seek(0, io.SEEK_END)
        stream.seek(0)
        self.stream = stream
        self._chunks = self._read_chunks()
        head = self._read_head(header_line or 1)
        self.dialect = find_dialect(head.decode(), sep, header_line)
        self._line = self.dialect.first_line
        self._rest_of_head = head.split(b"\n", self._line - 1)[-1]
        self._short: list[int] = []
        self._remarks: list[int] = []
        self._skipped: list[int] = []
        self._joined: list[Row] = []

    def blocks(self, places: Sequence[int]) -> Iterator[tuple[Block, int | None]]:
        """Yield each block, with these columns at least.

        Beside it is the place in the stream at which its bare lines stand unchanged, if they do.
        """
        with Progress(self.size, "bytes", label="Reading") as bar:
            for data, start in chain([(self._rest_of_head, None)], self._chunks):
                _refuse_nul(data, self._line)
                if data:
                    block = split_quickly(data, self.dialect, places) or self._split_carefully(data)
                    self._line += block.lines
                    yield block, start if block.bare is data else None
                bar.update(self.stream.tell())
        self._warn()

    def _read_chunks(self) -> Iterator[tuple[bytes, int | None]]:
        """Yield runs of whole lines that end in a line feed, with the place of an unchanged one."""
        start = 0
        while read := self.stream.read(BLOCK_BYTES) + self.stream.readline():
            data = read if start else read.removeprefix(codecs.BOM_UTF8)
            if not data.isascii():
                data.decode()
            if b"\r" in data:
                data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if not data.endswith(b"\n"):
                data = data.removesuffix(b"\x1a") + b"\n"
            yield data, start if data is read else None
            start += len(read)

    def _read_head(self, header_line: int) -> bytes:
        """Read enough lines to detect the dialect from."""
        parts, left = [], header_line + SAMPLE_ROWS
        for data, _ in self._chunks:
            parts.append(data)
            left -= len(list(islice(_PLAIN_LINE.finditer(data), min(left, len(data)))))
            if not left:
                break
        head = b"".join(parts)
        _refuse_nul(head, 1)
        return head

    def _split_carefully(self, data: bytes) -> Block:
        """Split row by row, reading on while a quoted cell is open."""
        sep, width, goes_on = self.dialect.sep, len(self.dialect.names), True
        while True:
            rows: list[Row] = []
            try:
                rows.extend(split_rows(data.decode(), sep, self._line, goes_on=goes_on))
                break
            except OpenQuoteError:
                more = [chunk for chunk, _ in islice(self._chunks, len(data) // BLOCK_BYTES + 1)]
                data, goes_on = b"".join([data, *more]), bool(more)
                _refuse_nul(data, self._line)
            except InputError:
                for row in rows:  # a fault on an earlier line is named first
                    self._is_kept(row)
                raise
        kept = [(row.cells + [""] * width)[:width] for row in rows if self._is_kept(row)]
        columns = zip(*kept, strict=True) if kept else [()] * width
        return Block(len(kept), data.count(b"\n"), dict(enumerate(map(cells_of, columns))))

    def _is_kept(self, row: Row) -> bool:
        """Refuse a row whose cells cannot be matched to columns, and note a doubtful one."""
        sep, width, count = self.dialect.sep, len(self.dialect.names), len(row.cells)
        if not any(row.cells):
            return False
        if row.joined and _are_whole_rows(row.joined, sep, width):
            self._joined.append(row)
        if count == width or row.reach <= width < count:
            if row.is_remark and not row.cells[0].startswith("# of "):
                self._remarks.append(row.line)
            return True
        # A label such as "#2" with a number beside it is no comment.
        is_labelled = not row.is_remark and row.cells[0][1:2].isalnum() and bool(row.numbers)
        if row.is_comment and not (is_labelled and count < width and sep != SPACES):
            if is_labelled:
                self._skipped.append(row.line)
            return False
        if count > width or sep == SPACES:
            raise _misfit(row, sep, width)
        self._short.append(row.line)
        return True

    def _warn(self) -> None:
        if self._short:
            warn(
                f"Some lines ({_listed(self._short)}) have fewer cells than the header's "
                f"{len(self.dialect.names)}. Their last columns are taken as missing: check that "
                "the file is whole, and has no notes below the table."
            )
        if self._remarks:
            warn(
                f"Some lines ({_listed(self._remarks)}) start with '#' as a comment does, but have "
                "the cells of a whole row, and are read as data. If they are comments, delete "
                "them, or they will count as tests."
            )
        if self._skipped:
            warn(
                f"Some lines ({_listed(self._skipped)}) start with '#' and do not fit the header, "
                "so they are skipped as comments. If they are rows, correct their cells."
            )
        for row in self._joined[:1]:
            last = row.line + row.joined.count("\n") - 1
            warn(
                f"Quotation marks join lines {row.line} to {last} into one row, though each has "
                "the cells of a whole row. If they are rows, remove the marks."
            )


def read_delimited(
    stream: IO[bytes], *, sep: str | None, header_line: int | None
) -> tuple[list[str], list[Cells], str]:
    """Give the column names, the columns' trimmed cells, and the separator of UTF-8 text."""
    file = TextFile(stream, sep, header_line)
    dialect = file.dialect
    places = range(len(dialect.names))
    parts = [block.cells for block, _ in file.blocks(places)]
    columns = [stacked([cells[place] for cells in parts]) for place in places]
    if dialect.has_labels:
        rows = spread_rows(len(columns[0]))
        check_row_labels(dialect, columns[0], [cells_at(cells, rows) for cells in columns])
    return dialect.names, columns, dialect.sep


def _refuse_nul(data: bytes, line: int) -> None:
    if b"\x00" in data:
        line += data.count(b"\n", 0, data.index(b"\x00"))
        raise InputError(
            f"line {line} holds a NUL character, so the file is damaged or is not text. "
            "If it is UTF-16, say so with encoding='utf-16-le'."
        )


def _misfit(row: Row, sep: str, width: int) -> InputError:
    remedy = (
        "In space-aligned text, write NA in an empty cell and quote a cell with a space."
        if sep == SPACES
        else f"Quote a cell that holds {sep!r}."
    )
    return InputError(
        f"line {row.line} has {len(row.cells)} cells, but the header has {width}: "
        f"{row.cells[:8]}. {remedy} If the separator or the header was mistaken, give "
        "sep= or header_line=."
    )


def _are_whole_rows(text: str, sep: str, width: int) -> bool:
    """Say whether lines that quotes join are each as wide as the table, as with ditto marks."""
    lines = list(filter(None, text.split("\n")))
    widths = {len(line.split(None if sep == SPACES else sep)) for line in lines}
    return width > 1 and len(lines) > 1 and widths == {width}


def _listed(lines: Sequence[int]) -> str:
    return ", ".join(map(str, lines[:_LINES_NAMED])) + (
        ", ..." if len(lines) > _LINES_NAMED else ""
    )
