"""Read a table from a file of any supported format."""

import io
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import pandas as pd

from pdmtp.errors import InputError
from pdmtp.files.cells import Table, build_table
from pdmtp.files.columns import is_filled
from pdmtp.files.compression import ZIP_SIGNATURE, unpack
from pdmtp.files.delimited import read_delimited
from pdmtp.files.encoding import decode
from pdmtp.files.excel import read_sheet
from pdmtp.files.parquet import read_parquet
from pdmtp.files.sas import read_transport

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

_SEPARATOR_NAMES = {"tab": "\t", r"\t": "\t", "space": " ", r"\s+": " "}
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook. Save it as .xlsx or .csv",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it with zstd -d",
    b"HEADER RECORD*******LIBV8": "a SAS transport file of version 8. Export it as version 5",
    b"**COMPRESSED**": "a SAS CPORT file. Export it with the XPORT engine",
    bytes(12) + b"\xc2\xea\x81\x60": "a SAS data set. Export it as .xpt or .csv",
    b"%PDF-": "a PDF document. Save the table as .csv",
}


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
    """Read a table from text, Excel, Parquet or SAS transport, compressed or not.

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
        The encoding of a text or SAS file, such as "cp1251".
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
    return load_table(
        path,
        sep=sep,
        decimal=decimal,
        encoding=encoding,
        header_line=header_line,
        sheet=sheet,
        text=text,
    ).frame


def load_table(
    path: Source,
    *,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header_line: int | None = None,
    sheet: str | None = None,
    text: str | Sequence[str] = (),
) -> Table:
    """Read as `read_table` does, and keep the cells' spelling too."""
    sep = _SEPARATOR_NAMES.get(sep, sep) if isinstance(sep, str) else sep
    _check_options(sep, decimal, header_line)
    if isinstance(path, io.TextIOBase):
        encoding = "utf-8"
    with naming_the_file(path):
        content = read_content(path)
        if table := _read_typed(content, encoding):
            return table
        if content.startswith(ZIP_SIGNATURE):
            sep = ""
            names, columns, decimal = read_sheet(
                content, sheet=sheet, header_line=header_line, decimal=decimal
            )
        else:
            names, columns, sep = read_delimited(
                decode(content, encoding), sep=sep, header_line=header_line
            )
        used = [
            place for place, name in enumerate(names) if name or is_filled(columns[place]).any()
        ]
        return build_table(
            [names[place] for place in used],
            [columns[place] for place in used],
            decimal=decimal,
            sep=sep,
            text=[text] if isinstance(text, str) else text or (),
        )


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


def _read_typed(content: bytes, encoding: str | None) -> Table | None:
    """Read a format that stores its columns' types, or give None for any other that we read."""
    for signature, advice in _UNSUPPORTED.items():
        if content.startswith(signature):
            raise InputError(f"it is {advice}.")
    if content.startswith(b"PAR1") and (b"\x15" in content[4:8] or content.endswith(b"PAR1")):
        frame = read_parquet(content)
    elif content.startswith(b"HEADER RECORD*******LIBRARY"):
        frame = read_transport(content, encoding)
    else:
        return None
    return Table(frame)
