"""Write a table, whole or not at all, in the format that the file's name says."""

import bz2
import gzip
import lzma
import os
import zipfile
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pandas as pd

from pdmtp.atomic import written_whole
from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.files.excel_output import write_sheet
from pdmtp.files.parquet import write_parquet
from pdmtp.files.rendering import Piece, frame_text

SEPARATORS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}
_COMPRESSED = {".gz", ".bz2", ".xz", ".zip"}


def output_format(path: str | os.PathLike[str]) -> str:
    """Give the suffix that decides the format, or refuse a file that cannot be written."""
    name = Path(Path(path).name.lower())
    if name.suffix == ".xlsx":
        require_extra("openpyxl", "excel")
    if name.suffix in {".xlsx", ".parquet"}:
        return name.suffix
    suffix = Path(name.stem).suffix if name.suffix in _COMPRESSED else name.suffix
    if suffix not in SEPARATORS:
        raise InputError(
            f"The name {os.fspath(path)!r} does not say which format to write. End it in .csv, "
            ".tsv or .txt (and then .gz, .bz2, .xz or .zip, to compress it), .xlsx or .parquet."
        )
    return suffix


def names_another_format(path: str | os.PathLike[str]) -> bool:
    """Say whether the name promises a table that is not Parquet."""
    return Path(path).suffix.lower() in {*SEPARATORS, *_COMPRESSED, ".xlsx"}


def write_table(frame: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Write a frame with its row labels."""
    suffix = output_format(path)
    if suffix in SEPARATORS:
        write_text(frame_text(with_row_labels(frame), SEPARATORS[suffix]), path)
        return
    with written_whole(path) as scratch:
        if suffix == ".parquet":
            write_parquet(frame, scratch)
        else:
            write_sheet(with_row_labels(frame), scratch)


def write_text(pieces: Iterable[Piece], path: str | os.PathLike[str]) -> None:
    """Write text as it comes, compressed if the name says so."""
    suffix, stem = Path(path).suffix.lower(), Path(path).stem
    with written_whole(path) as scratch, ExitStack() as stack:
        file: Any = stack.enter_context(scratch.open("wb"))
        if suffix == ".gz":
            file = stack.enter_context(gzip.GzipFile(stem, "wb", 6, file))
        elif suffix == ".bz2":
            file = stack.enter_context(bz2.BZ2File(file, "wb"))
        elif suffix == ".xz":
            file = stack.enter_context(lzma.LZMAFile(file, "wb"))
        elif suffix == ".zip":
            archive = stack.enter_context(zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED))
            file = stack.enter_context(archive.open(stem, "w", force_zip64=True))
        for piece in pieces:
            file.write(piece)


def has_row_labels(frame: pd.DataFrame) -> bool:
    """Say whether the index holds more than the rows' positions."""
    return not isinstance(frame.index, pd.RangeIndex) or frame.index.name is not None


def with_row_labels(frame: pd.DataFrame) -> pd.DataFrame:
    """Move the row labels, if there are any, into the first columns."""
    if not has_row_labels(frame):
        return frame
    names = ["" if name is None else name for name in frame.index.names]
    return frame.reset_index(names=names, allow_duplicates=True)
