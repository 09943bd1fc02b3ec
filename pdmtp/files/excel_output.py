"""Write columns as an Excel workbook, in which no text is a formula."""

import datetime
import math
import numbers
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.extras import require_extra
from pdmtp.files.rendering import spell_value
from pdmtp.files.workbook import ESCAPE, ErrorValue, Formatted
from pdmtp.progress import Progress

_MAX_ROWS, _MAX_COLUMNS, _MAX_TEXT = 1_048_576, 16_384, 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SUPPORT = re.compile(r"\[[-+.,\deE ]+\]")


def check_sheet_size(rows: int, columns: int) -> None:
    if rows >= _MAX_ROWS or columns > _MAX_COLUMNS:
        raise InputError(
            f"An Excel sheet holds {_MAX_ROWS - 1:,} rows and {_MAX_COLUMNS:,} columns, and the "
            f"table has {rows:,} and {columns:,}. Write .csv or .parquet instead."
        )


def write_sheet(frame: pd.DataFrame, path: Path) -> None:
    """Write a frame without its index. A cell may be `Formatted`, or an `ErrorValue`."""
    openpyxl = require_extra("openpyxl", "excel")
    check_sheet_size(*frame.shape)
    stored = (
        _storable(str(name), values.astype(object).where(values.notna(), None).tolist())
        for name, values in frame.items()
    )
    columns = list(filter(None, stored))
    book = openpyxl.Workbook(write_only=True)
    page = book.create_sheet("pdmtp")
    page.freeze_panes = "A2"

    def new_cell(value: object) -> Any:
        return openpyxl.cell.WriteOnlyCell(page, value)

    try:
        with Progress(len(frame) + 1, "rows", label="Writing") as bar:
            for row in zip(*columns, strict=True):
                page.append([_to_cell(value, new_cell) for value in row])
                bar.advance()
        with path.open("wb") as file:
            book.save(file)
    except BaseException as error:
        _abandon(page)
        if type(error).__name__ == "SerialisationError":  # lxml's word for a failed write
            raise OSError(f"the sheet could not be stored ({error})") from error
        raise


def _abandon(page: Any) -> None:
    """Close what openpyxl has left open, or it would fail again as Python exits."""
    writer = page._writer
    for generator in filter(None, (page._rows, getattr(writer, "xf", None))):
        with suppress(Exception):
            generator.close()
    with suppress(Exception):
        writer.cleanup()


def _to_cell(value: object, new_cell: Callable[[object], Any]) -> Any:
    if isinstance(value, Formatted):
        is_float = isinstance(value.value, float)
        cell = _to_cell(value.value, new_cell) if is_float else new_cell(value.value)
        cell.number_format = value.format
        return cell
    if not isinstance(value, str | float):
        return value
    # openpyxl takes "=A1" for a formula, and rounds a float to 16 digits where 17 are needed.
    if isinstance(value, float):
        cell = new_cell(repr(value))
        cell.data_type = "n"
        return cell
    cell = new_cell(ESCAPE.sub(r"_x005F\g<0>", value) if "_x" in value else str(value))
    cell.data_type = "e" if isinstance(value, ErrorValue) else "s"
    if value.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # so that it stays text when someone edits the cell
    return cell


def _storable(name: str, values: Sequence[object]) -> list[object]:
    """Give a column, below its name, as values that a sheet can hold; or none, to leave it out."""
    stored = [name, *map(_storable_value, values)]
    for line, value in enumerate(stored, 1):
        if not isinstance(value, str):
            continue
        if len(value) > _MAX_TEXT and "support" in name and _SUPPORT.fullmatch(value):
            warn(
                f"Column {name!r} is left out of the workbook, as an Excel cell holds at most "
                f"{_MAX_TEXT:,} characters. The discrete methods need it: for them, write .csv or "
                ".parquet."
            )
            return []
        if len(value) > _MAX_TEXT or _NOT_IN_XML.search(value):
            raise InputError(
                f"Column {name!r} would have {value[:30]!r} in row {line} of the sheet, but an "
                f"Excel cell holds no control characters and at most {_MAX_TEXT:,} characters. "
                "Write .csv or .parquet instead."
            )
    return stored


def _storable_value(value: object) -> object:
    if value is None or isinstance(value, bool | str | Formatted):
        return value
    if isinstance(value, numbers.Integral):
        return value if abs(int(value)) < 10**15 else str(value)  # Excel keeps 15 digits
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, Decimal) and value.is_finite() and len(value.as_tuple().digits) <= 15:
        return float(value)
    is_time = isinstance(value, datetime.date | datetime.time)
    return value if is_time and getattr(value, "tzinfo", None) is None else spell_value(value)
