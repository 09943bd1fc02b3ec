"""Read a sheet of an Excel workbook into cells, and write a frame as one."""

import datetime
import io
import math
import numbers
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.files.columns import Cells
from pdmtp.files.layout import SAMPLE_ROWS, Row, find_header

_MAX_ROWS, _MAX_COLUMNS, _MAX_TEXT = 1_048_576, 16_384, 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def read_sheet(
    content: bytes, *, sheet: str | None, header_line: int | None, decimal: str | None
) -> tuple[list[str], list[Cells], str | None]:
    """Give the column names, the cells as text that loses nothing, and their decimal mark.

    The mark is left open if every number with decimals was typed as text.
    """
    sheets = _load_sheets(content, sheet)
    spell = np.frompyfunc(lambda value: _spell(value, decimal or "."), 1, 1)
    grids: dict[str, Cells] = {
        name: np.asarray(spell(frame.to_numpy(dtype=object))) for name, frame in sheets.items()
    }
    name = _only_table(grids, header_line)
    grid = grids[name]
    if decimal is None and float in set(map(type, sheets[name].to_numpy(dtype=object).flat)):
        decimal = "."
    header = find_header(_sample(grid, header_line), header_line)
    body = grid[header.line :]
    return header.cells, list(body[(body != "").any(axis=1)].T), decimal


def _load_sheets(content: bytes, sheet: str | None) -> dict[str, pd.DataFrame]:
    """Load the sheet of that name, or every sheet that is not hidden."""
    require_extra("openpyxl", "excel")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it passes over
            with pd.ExcelFile(io.BytesIO(content), engine="openpyxl") as book:
                states = {page.title: page.sheet_state for page in book.book.worksheets}
                wanted = [
                    name
                    for name, state in states.items()
                    if (state == "visible" if sheet is None else name == sheet)
                ]
                sheets = {
                    name: pd.read_excel(book, name, header=None, dtype=object, na_filter=False)
                    for name in wanted
                }
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"the workbook is damaged ({error}). Save it again.") from error
    if not sheets:
        raise InputError(f"sheet={sheet!r} is not in the workbook, which has {list(states)}.")
    return sheets


def _only_table(grids: dict[str, Cells], header_line: int | None) -> str:
    """Pick the one sheet with numbers in it, passing over notes and empty sheets."""
    samples = {name: _sample(grid, header_line) for name, grid in grids.items()}
    filled = [name for name, rows in samples.items() if any(row.reach for row in rows)]
    tables = [name for name in filled if any(row.numbers for row in samples[name])] or filled
    if len(tables) > 1:
        raise InputError(f"the workbook has several tables, {tables}. Choose one with sheet=.")
    return tables[0] if tables else next(iter(grids))


def _sample(grid: Cells, header_line: int | None) -> list[Row]:
    first = header_line or 1
    rows = grid[first - 1 : first - 1 + SAMPLE_ROWS].tolist()
    return [Row(line, cells) for line, cells in enumerate(rows, first)]


def _spell(value: object, decimal: str) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(float(value)).replace(".", decimal)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value).strip()


def write_sheet(frame: pd.DataFrame, path: Path) -> None:
    """Write a frame, without its index, as a workbook in which no text is a formula."""
    openpyxl = require_extra("openpyxl", "excel")
    if len(frame) >= _MAX_ROWS or frame.shape[1] > _MAX_COLUMNS:
        raise InputError(
            f"An Excel sheet holds {_MAX_ROWS - 1:,} rows and {_MAX_COLUMNS:,} columns, and the "
            f"table has {len(frame):,} and {frame.shape[1]:,}. Write .csv or .parquet instead."
        )
    columns = [
        _storable(str(name), values.astype(object).where(values.notna(), None).tolist())
        for name, values in frame.items()
    ]
    book = openpyxl.Workbook(write_only=True)
    page = book.create_sheet("pdmtp")
    page.freeze_panes = "A2"

    def to_cell(value: object) -> Any:
        if not isinstance(value, str | float):
            return value
        # openpyxl takes "=A1" for a formula, and rounds a float to 16 digits where 17 are needed.
        cell = openpyxl.cell.WriteOnlyCell(page, str(value))
        cell.data_type = "s" if isinstance(value, str) else "n"
        if isinstance(value, str) and value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # so that it stays text when someone edits the cell
        return cell

    for row in zip(*columns, strict=True):
        page.append([to_cell(value) for value in row])
    book.save(path)


def _storable(name: str, values: Sequence[object]) -> list[object]:
    """Give a column, below its name, as values that a sheet can hold."""
    stored = [name, *map(_storable_value, values)]
    for line, value in enumerate(stored, 1):
        if isinstance(value, str) and (len(value) > _MAX_TEXT or _NOT_IN_XML.search(value)):
            raise InputError(
                f"Column {name!r} would have {value[:30]!r} in row {line} of the sheet, but an "
                f"Excel cell holds no control characters and at most {_MAX_TEXT:,} characters. "
                "Write .csv or .parquet instead."
            )
    return stored


def _storable_value(value: object) -> object:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Integral):
        return value if abs(int(value)) < 10**15 else str(value)  # Excel keeps 15 digits
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, datetime.date) and getattr(value, "tzinfo", None) is None:
        return value
    return str(value)
