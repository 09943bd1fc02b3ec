"""Find the table in an Excel workbook."""

import datetime
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from pdmtp.errors import InputError, warn
from pdmtp.files.columns import cells_of
from pdmtp.files.layout import Row, find_header, first_rows
from pdmtp.files.numbers import is_number
from pdmtp.files.tables import Grid
from pdmtp.files.workbook import ErrorValue, Formatted, Sheet, address, load_sheets
from pdmtp.table.numbers import MISSING_MARKS

_FAR = 100  # empty rows or columns between a table and a stray cell
_MAX_EMPTY_CELLS = 10**7  # of a table that is nearly all empty


def read_sheet(
    content: bytes, *, sheet: str | None, header_line: int | None, decimal: str | None
) -> Grid:
    """Give the sheet's cells as text that loses nothing.

    The decimal mark is left open if every number with decimals was typed as text.
    """
    sheets = load_sheets(content, sheet)
    strays = {name: _remove_strays(page) for name, page in sheets.items()}
    samples = {name: first_rows(_rows(page, header_line or 1)) for name, page in sheets.items()}
    name = _only_table(samples)
    page, header = sheets[name], find_header(samples[name], header_line)
    _warn_of_cells(page, strays[name], header.line)

    numbers = sorted(page.cells)
    lines = _lines(page, header.line + 1)
    filled = sum(map(len, page.cells.values()))
    if len(lines) * len(numbers) > _MAX_EMPTY_CELLS + 20 * filled:
        raise InputError(
            f"the {filled:,} cells of sheet {name!r} are scattered over {len(lines):,} rows and "
            f"{len(numbers):,} columns. Copy the table to a sheet of its own."
        )
    columns, texts, has_decimals = [], [], False
    for place, (number, label) in enumerate(zip(numbers, header.cells, strict=True)):
        _repeat_merged_labels(page, number, label, lines)
        values = [_plain(page.cells[number].get(line)) for line in lines]
        columns.append(cells_of([_spell(value, decimal or ".") for value in values]))
        kinds = {type(value) for value in values if value is not None}
        if kinds == {str}:
            texts.append(place)
        if float in kinds and not has_decimals:
            has_decimals = any(type(value) is float and not value.is_integer() for value in values)
    return Grid(
        header.cells,
        columns,
        decimal="." if has_decimals else None,
        texts=texts,
        stored=lambda place: list(map(page.cells[numbers[place]].get, lines)),
    )


def _lines(page: Sheet, first: int) -> list[int]:
    """The rows that show something, from this one on."""
    shown = {
        line
        for cells in page.cells.values()
        for line, value in cells.items()
        if line >= first and not (isinstance(value, str) and not _spell(value, "."))
    }
    return sorted(shown)


def _rows(page: Sheet, first: int) -> Iterator[Row]:
    """Yield the rows from this one on, and one empty row for each gap."""
    columns = [page.cells[number] for number in sorted(page.cells)]
    for line in _lines(page, first):
        if line > first:
            yield Row(first, [])
        yield Row(line, [_spell(_plain(cells.get(line)), ".") for cells in columns])
        first = line + 1


def _only_table(samples: dict[str, list[Row]]) -> str:
    """Pick the one sheet with numbers in it, passing over notes and empty sheets."""
    filled = [name for name, rows in samples.items() if rows]
    tables = [name for name in filled if any(row.numbers for row in samples[name])] or filled
    if len(tables) > 1:
        raise InputError(f"the workbook has several tables, {tables}. Choose one with sheet=.")
    return tables[0] if tables else next(iter(samples))


def _remove_strays(page: Sheet) -> list[tuple[int, int]]:
    """Remove the cells that are alone in their row and column, and far from all others."""
    alone = [(next(iter(cells)), number) for number, cells in page.cells.items() if len(cells) == 1]
    if not alone:
        return []
    in_row = Counter(line for cells in page.cells.values() for line in cells)
    last_row = max((line for line, count in in_row.items() if count > 1), default=0)
    last_column = max((n for n, cells in page.cells.items() if len(cells) > 1), default=0)
    strays = [
        (line, number)
        for line, number in alone
        if last_column and in_row[line] == 1
        if number > last_column + _FAR or (last_row and line > last_row + _FAR)
    ]
    for _, number in strays:
        del page.cells[number]
    return strays


def _warn_of_cells(page: Sheet, strays: Sequence[tuple[int, int]], header_line: int) -> None:
    if strays:
        warn(f"Some cells ({_listed(strays)}) lie far from the table, and are left out.")
    if uncalculated := [cell for cell in page.uncalculated if cell[0] >= header_line]:
        warn(
            f"Some formulas ({_listed(uncalculated)}) were never calculated, so they have no saved "
            "value and are read as missing. Open the workbook in Excel, and save it again."
        )


def _listed(cells: Sequence[tuple[int, int]]) -> str:
    rest = f" and {len(cells) - 5:,} more" if len(cells) > 5 else ""
    return ", ".join(address(*cell) for cell in sorted(cells)[:5]) + rest


def _repeat_merged_labels(page: Sheet, number: int, name: str, lines: Sequence[int]) -> None:
    """Give a merged label to each of its rows, or they would lose their group.

    A merged p-value is one test, so a column with decimals stays as it is.
    """
    cells = page.cells[number]
    merged = [
        (first, last)
        for column, first, last in page.merges
        if column == number and first in cells and lines and first >= lines[0]
    ]
    if not merged:
        return
    spelled = {_spell(_plain(cells.get(line)), ".") for line in lines} - MISSING_MARKS
    if any(is_number(cell) and not cell.lstrip("-").isdigit() for cell in spelled):
        warn(
            f"Column {name!r} has numbers in merged cells. Each is read in its first row only: "
            "if they label groups, unmerge the cells and fill them in."
        )
        return
    for first, last in merged:
        rows = lines[bisect_left(lines, first) : bisect_right(lines, last)]
        cells.update(dict.fromkeys(rows, cells[first]))


def _plain(value: Any) -> Any:
    return value.value if type(value) is Formatted else value


def _spell(value: object, decimal: str) -> str:
    if isinstance(value, float):
        is_whole = value.is_integer() and abs(value) < 2**63
        return str(int(value)) if is_whole else repr(value).replace(".", decimal)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None or isinstance(value, ErrorValue) else str(value).strip()
