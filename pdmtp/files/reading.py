"""Read a table from a file of any supported format."""

import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

import pandas as pd

from pdmtp.errors import InputError
from pdmtp.files import delimited
from pdmtp.files.compression import ZIP_SIGNATURE, unpack
from pdmtp.files.encoding import as_utf8
from pdmtp.files.excel import read_sheet
from pdmtp.files.formats import is_parquet, may_be_delimited, typed_reader
from pdmtp.files.json_tables import is_json, read_json
from pdmtp.files.parquet import read_parquet
from pdmtp.files.tables import Grid, Table, build_table

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

_START_BYTES = 4096  # which tell the format
_SEPARATOR_NAMES = {"tab": "\t", r"\t": "\t", "space": " ", r"\s+": " "}


def read_table(
    path: Source,
    *,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header_line: int | None = None,
    sheet: str | None = None,
    text: str | Sequence[str] = (),
) -> pd.DataFrame:
    """Read a table from text, Excel, Parquet, JSON, SAS, SPSS or Stata, compressed or not.

    The format, encoding, separator, decimal mark and header are detected from the content.
    Identifiers stay as typed (``007``, ``1E5``, a gene called ``NA``), and numbers keep every
    digit. The options are for the rare file that is ambiguous: the error names the one to give.

    Parameters
    ----------
    path : path or open file
        A local file, or an object with a ``read`` method.
    sep : str, optional
        The separator of a text file: one character, "tab", or "space" for runs of blanks.
    decimal : {".", ","}, optional
        The decimal mark.
    encoding : str, optional
        The encoding of a text, SAS or SPSS file, such as "cp1251".
    header_line : int, optional
        The line, or the row of the sheet, that holds the column names, counted from 1.
    sheet : str, optional
        The name of the sheet to read from a workbook.
    text : str or list of str, optional
        Columns to keep as text although they look like numbers, such as the code 250.00.

    Returns
    -------
    DataFrame
        The table. A first column without a name, as R and pandas write it, is the index.

    Raises
    ------
    InputError
        If the file is missing, damaged or ambiguous.

    Examples
    --------
    >>> import io, pdmtp
    >>> saved = io.StringIO("Trial 12\\n\\nsubject;p\\n007;0,012\\n008;0,5\\n")
    >>> pdmtp.read_table(saved)
      subject      p
    0     007  0.012
    1     008  0.500
    """
    options = Options.of(sep, decimal, encoding, header_line, sheet, text)
    return load_table(path, options).frame


@dataclass(frozen=True)
class Options:
    """The options of `read_table`, checked."""

    sep: str | None
    decimal: str | None
    encoding: str | None
    header_line: int | None
    sheet: str | None
    text: Sequence[str]

    @staticmethod
    def of(
        sep: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        header_line: int | None = None,
        sheet: str | None = None,
        text: str | Sequence[str] = (),
    ) -> "Options":
        sep = _SEPARATOR_NAMES.get(sep, sep) if isinstance(sep, str) else sep
        _check_options(sep, decimal, header_line)
        texts = [text] if isinstance(text, str) else text or ()
        return Options(sep, decimal, encoding, header_line, sheet, texts)


def load_table(path: Source, options: Options) -> Table:
    """Read as `read_table` does, and keep the file's own cells too."""
    with naming_the_file(path):
        if isinstance(path, io.TextIOBase):
            options = replace(options, encoding="utf-8")
        with ExitStack() as stack, suppress(UnicodeDecodeError):
            if stream := open_long_text(path, options, stack):
                return build_table(_read_text(stream, options), options.decimal, options.text)
        return parse_table(read_content(path), options)


def open_long_text(source: Source, options: Options, stack: ExitStack) -> IO[bytes] | None:
    """Open a long file that starts as UTF-8 text, and so need not be held in memory."""
    if not isinstance(source, str | os.PathLike) or options.encoding is not None:
        return None
    path = Path(source).expanduser()
    with suppress(OSError):  # `read_content` explains
        if path.is_file() and path.stat().st_size > delimited.BLOCK_BYTES:
            stream = stack.enter_context(path.open("rb"))
            start = stream.read(_START_BYTES)
            if may_be_delimited(start) and not re.search(rb"\x00|^\xff\xfe|^\xfe\xff", start):
                return stream
    return None


def _read_text(stream: IO[bytes], options: Options) -> Grid:
    return Grid(*delimited.read_delimited(stream, sep=options.sep, header_line=options.header_line))


def parse_table(content: bytes, options: Options) -> Table:
    """Read a file's unpacked bytes."""
    if read := typed_reader(content):
        return Table(read(content, options.encoding))
    if is_parquet(content):
        return read_parquet(content)
    if content.startswith(ZIP_SIGNATURE):
        grid = read_sheet(
            content, sheet=options.sheet, header_line=options.header_line, decimal=options.decimal
        )
    else:
        content = as_utf8(content, options.encoding)
        if is_json(content) and options.sep is None and options.header_line is None:
            grid = read_json(content)
        else:
            grid = _read_text(io.BytesIO(content), options)
    del content
    return build_table(grid, options.decimal, options.text)


def _check_options(sep: object, decimal: object, header_line: object) -> None:
    if sep is not None and not (
        isinstance(sep, str) and len(sep) == 1 and sep.isascii() and sep not in '"\r\n\x00'
    ):
        raise InputError(f"sep= must be one ASCII character, 'tab' or 'space', not {sep!r}.")
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal= must be '.' or ',', not {decimal!r}.")
    if header_line is not None and (type(header_line) is not int or header_line < 1):
        raise InputError(f"header_line= counts lines from 1, so it cannot be {header_line!r}.")


@contextmanager
def naming_the_file(path: Source) -> Iterator[None]:
    """Put the file's name in front of an error about its content."""
    try:
        yield
    except InputError as error:
        name = path if isinstance(path, str | os.PathLike) else getattr(path, "name", "the input")
        name = "standard input" if name == "<stdin>" else name
        raise InputError(f"Cannot read {name}: {error}") from error.__cause__


def read_content(path: Source) -> bytes:
    """Give a file's bytes, unpacked. Text that is already decoded comes as UTF-8."""
    try:
        if isinstance(path, str | os.PathLike):
            return unpack(Path(path).expanduser().read_bytes())
        if not hasattr(path, "read"):
            raise InputError(f"expected a path or an open file, not {type(path).__name__}.")
        content = path.read()
    except OSError as error:
        raise InputError(f"{(error.strerror or str(error)).lower()}.") from error
    return content.encode() if isinstance(content, str) else unpack(content)
