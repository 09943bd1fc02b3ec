"""Write a table, whole or not at all, in the format that the file's name says."""

import os
from pathlib import Path

import pandas as pd

from pdmtp.atomic import written_whole
from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.files.excel import write_sheet
from pdmtp.files.parquet import write_parquet

_SEPARATORS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}
_COMPRESSED = {".gz", ".bz2", ".xz", ".zip"}


def output_format(path: str | os.PathLike[str]) -> str:
    """Give the suffix that decides the format, or refuse a file that cannot be written."""
    name = Path(Path(path).name.lower())
    if name.suffix == ".xlsx":
        require_extra("openpyxl", "excel")
    if name.suffix in {".xlsx", ".parquet"}:
        return name.suffix
    suffix = Path(name.stem).suffix if name.suffix in _COMPRESSED else name.suffix
    if suffix not in _SEPARATORS:
        raise InputError(
            f"The name {os.fspath(path)!r} does not say which format to write. End it in .csv, "
            ".tsv or .txt (and then .gz, .bz2, .xz or .zip, to compress it), .xlsx or .parquet."
        )
    return suffix


def names_another_format(path: str | os.PathLike[str]) -> bool:
    """Say whether the name promises a table that is not Parquet."""
    return Path(path).suffix.lower() in {*_SEPARATORS, *_COMPRESSED, ".xlsx"}


def write_table(
    frame: pd.DataFrame, path: str | os.PathLike[str], spelled: pd.DataFrame | None = None
) -> None:
    """Write `frame`; or, to a text file, the same table with its cells as `spelled`."""
    suffix = output_format(path)
    with written_whole(path) as scratch:
        if suffix == ".parquet":
            write_parquet(frame, scratch)
        elif suffix == ".xlsx":
            write_sheet(_with_row_labels(frame), scratch)
        else:
            # The scratch file has the name of a link's target, which may end otherwise.
            named = scratch.with_name(Path(path).name)
            _with_row_labels(frame if spelled is None else spelled).to_csv(
                named, sep=_SEPARATORS[suffix], index=False, lineterminator="\n"
            )
            named.replace(scratch)


def csv_text(frame: pd.DataFrame) -> str:
    """Give the table as CSV."""
    return _with_row_labels(frame).to_csv(index=False, lineterminator="\n")


def has_row_labels(frame: pd.DataFrame) -> bool:
    """Say whether the index holds more than the rows' positions."""
    return not isinstance(frame.index, pd.RangeIndex) or frame.index.name is not None


def _with_row_labels(frame: pd.DataFrame) -> pd.DataFrame:
    """Move the row labels, if there are any, into the first columns."""
    if not has_row_labels(frame):
        return frame
    names = ["" if name is None else name for name in frame.index.names]
    return frame.reset_index(names=names, allow_duplicates=True)
