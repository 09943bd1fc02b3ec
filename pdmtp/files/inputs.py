"""A command's input, which is scanned if it is long text, and else read whole."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO

import pandas as pd

from pdmtp.files import delimited
from pdmtp.files.compression import is_packed
from pdmtp.files.encoding import as_utf8
from pdmtp.files.formats import is_parquet, typed_reader
from pdmtp.files.json_tables import is_json
from pdmtp.files.reading import Options, naming_the_file, parse_table, read_content
from pdmtp.files.scanning import Scan
from pdmtp.files.tables import Table

_START_BYTES = 4096


class Input:
    """A file's name, or a stream that can be read only once."""

    def __init__(self, source: str | IO[bytes] | IO[str], options: Options) -> None:
        self._source = source
        decoded = isinstance(source, io.TextIOBase)
        self._options = replace(options, encoding="utf-8") if decoded else options
        self._held: list[bytes] = []

    def table(self) -> Table:
        with naming_the_file(self._source):
            return parse_table(
                self._held.pop() if self._held else read_content(self._source), self._options
            )

    @contextmanager
    def scanned(
        self, choose: Callable[[Sequence[str]], set[str]]
    ) -> Iterator[tuple[Scan, pd.DataFrame] | None]:
        """Read the columns that `choose` picks by name, or give None if `table` must be used."""
        options, found = self._options, None
        with ExitStack() as stack:
            with naming_the_file(self._source), suppress(UnicodeDecodeError):
                if stream := self._on_disk(stack) or self._in_memory():
                    file = delimited.TextFile(stream, options.sep, options.header_line)
                    scan = Scan(file, options.decimal, options.text)
                    frame = scan.read(choose(scan.names))
                    found = None if frame is None else (scan, frame)
            yield found

    def _on_disk(self, stack: ExitStack) -> IO[bytes] | None:
        """Open a long file that starts as UTF-8 text, and so need not be held."""
        if not isinstance(self._source, str) or self._options.encoding is not None:
            return None
        path = Path(self._source).expanduser()
        with suppress(OSError):  # `read_content` explains
            if path.is_file() and path.stat().st_size > delimited.BLOCK_BYTES:
                stream = stack.enter_context(path.open("rb"))
                start = stream.read(_START_BYTES)
                if _may_be_delimited(start) and not re.search(rb"\x00|^\xff\xfe|^\xfe\xff", start):
                    return stream
        return None

    def _in_memory(self) -> IO[bytes] | None:
        self._held.append(content := read_content(self._source))
        if len(content) <= delimited.BLOCK_BYTES or not _may_be_delimited(content):
            return None
        content = as_utf8(content, self._options.encoding)
        return None if is_json(content) else io.BytesIO(content)


def _may_be_delimited(start: bytes) -> bool:
    return not (is_packed(start) or is_parquet(start) or typed_reader(start) or is_json(start))
