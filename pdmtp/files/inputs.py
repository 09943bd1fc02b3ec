"""A command's input, which is scanned if it is long text, and else read whole."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from typing import IO

import pandas as pd

from pdmtp.files import delimited
from pdmtp.files.encoding import as_utf8
from pdmtp.files.formats import may_be_delimited
from pdmtp.files.json_tables import is_json
from pdmtp.files.reading import (
    Options,
    load_table,
    naming_the_file,
    open_long_text,
    parse_table,
    read_content,
)
from pdmtp.files.scanning import Scan
from pdmtp.files.tables import Table


class Input:
    """A file's name, or a stream that can be read only once."""

    def __init__(self, source: str | IO[bytes] | IO[str], options: Options) -> None:
        self._source = source
        decoded = isinstance(source, io.TextIOBase)
        self._options = replace(options, encoding="utf-8") if decoded else options
        self._held: list[bytes] = []

    def table(self) -> Table:
        if not self._held:
            return load_table(self._source, self._options)
        with naming_the_file(self._source):
            return parse_table(self._held.pop(), self._options)

    @contextmanager
    def scanned(
        self, choose: Callable[[Sequence[str]], set[str]]
    ) -> Iterator[tuple[Scan, pd.DataFrame] | None]:
        """Read the columns that `choose` picks by name, or give None if `table` must be used."""
        options, found = self._options, None
        with ExitStack() as stack:
            with naming_the_file(self._source), suppress(UnicodeDecodeError):
                if stream := open_long_text(self._source, options, stack) or self._in_memory():
                    file = delimited.TextFile(stream, options.sep, options.header_line)
                    scan = Scan(file, options.decimal, options.text)
                    frame = scan.read(choose(scan.names))
                    found = None if frame is None else (scan, frame)
            yield found

    def _in_memory(self) -> IO[bytes] | None:
        self._held.append(content := read_content(self._source))
        if len(content) <= delimited.BLOCK_BYTES or not may_be_delimited(content):
            return None
        content = as_utf8(content, self._options.encoding)
        return None if is_json(content) else io.BytesIO(content)
