"""Read a sheet of an Excel workbook into cells, and write a frame as one."""

import datetime
import io
import math
import numbers
import re
import warnings
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.extras import require_extra
from pdmtp.files.columns import Cells
from pdmtp.files.layout import SAMPLE_ROWS, Row, find_header
from pdmtp.files.numbers import is_number

Merge = tuple[int, int, int]  # the place of the column, and the first and last row, from 1

_MAX_ROWS, _MAX_COLUMNS, _MAX_TEXT = 1_048_576, 16_384, 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def read_sheet(
    content: bytes, *, sheet: str | None, header_line: int | None, decimal: str | None
) -> tuple[list[str], list[Cells], str | None]:
    """Give the column names, the cells as text that loses nothing, and their decimal mark.

    The mark is left open if every number with decimals was typed as text.
    """
    sheets, merges = _load_sheets(content, sheet)
    spell = np.frompyfunc(lambda value: _spell(value, decimal or "."), 1, 1)
    grids: dict[str, Cells] = {
        name: np.asarray(spell(frame.to_numpy(dtype=object))) for name, frame in sheets.items()
    }
    name = _only_table(grids, header_line)
    grid = grids[name]
    if decimal is None and float in set(map(type, sheets[name].to_numpy(dtype=object).flat)):
        decimal = "."
    header = find_header(_sample(grid, header_line), header_line)
    used = (grid[header.line :] != "").any(axis=1)
    _repeat_merged_labels(grid, merges[name], header)
    return header.cells, list(grid[header.line :][used].T), decimal


def _repeat_merged_labels(grid: Cells, merges: Sequence[Merge], header: Row) -> None:
    """Give a merged label to each of its rows, or they would lose their group.

    A merged p-value is one test, so a column with decimals stays as it is.
    """
    spans: dict[int, list[slice]] = {}
    for place, first, last in merges:
        if header.line < first <= len(grid) and place < grid.shape[1] and grid[first - 1, place]:
            spans.setdefault(place, []).append(slice(first - 1, last))
    for place, merged in spans.items():
        if any(is_number(c) and not c.lstrip("-").isdigit() for c in grid[header.line :, place]):
            warn(
                f"Column {header.cells[place]!r} has numbers in merged cells. Each is read in its "
                "first row only: if they label groups, unmerge the cells and fill them in."
            )
            continue
        for rows in merged:
            grid[rows, place] = grid[rows.start, place]


def _load_sheets(
    content: bytes, sheet: str | None
) -> tuple[dict[str, pd.DataFrame], dict[str, list[Merge]]]:
    """Load the sheet of that name, or all that are not hidden, with the cells merged downwards."""
    require_extra("openpyxl", "excel")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it passes over
            merged = _has_merged_cells(content)  # openpyxl's quick mode does not see them
            options = {"read_only": not merged}
            with pd.ExcelFile(io.BytesIO(content), "openpyxl", engine_kwargs=options) as book:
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
                merges = {name: _merges(book.book[name]) if merged else [] for name in wanted}
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"the workbook is damaged ({error}). Save it again.") from error
    if not sheets:
        raise InputError(f"sheet={sheet!r} is not in the workbook, which has {list(states)}.")
    return sheets, merges


def _has_merged_cells(content: bytes) -> bool:
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
    return any(b"mergeCell " in archive.read(part) for part in parts)


def _merges(page: Any) -> list[Merge]:
    ranges = page.merged_cells.ranges
    return [(r.min_col - 1, r.min_row, r.max_row) for r in ranges if r.max_row > r.min_row]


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
