"""Find the header among the first rows of a file, below any title and comments."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from pdmtp.errors import InputError
from pdmtp.files.numbers import MISSING, is_number

SAMPLE_ROWS = 200  # rows that the layout is detected from, not counting comments


@dataclass(frozen=True)
class Row:
    """A row's trimmed cells, and the line of the file on which it starts, from 1."""

    line: int
    cells: list[str]

    @cached_property
    def reach(self) -> int:
        """The number of cells up to the last that is filled."""
        return max((place for place, cell in enumerate(self.cells, 1) if cell), default=0)

    @cached_property
    def numbers(self) -> frozenset[int]:
        """The places of the cells that are numbers."""
        return frozenset(place for place, cell in enumerate(self.cells) if is_number(cell))

    @property
    def is_comment(self) -> bool:
        return self.reach > 0 and self.cells[0].startswith("#")


class Layout:
    """What the first rows say about a table: its width, its numeric columns and its header.

    The rows that hold numbers show the table's shape. The header is a row above them that has
    words where they have numbers.
    """

    def __init__(self, rows: Sequence[Row]) -> None:
        filled = [row for row in rows if row.reach]
        self.rows = rows
        # A file of nothing but comments may be PLINK's header, without rows.
        plain = [row for row in filled if not row.is_comment] or filled[-1:]
        widths = Counter(len(row.cells) for row in plain)
        data = [row for row in plain if row.numbers] or plain
        self.width = max((len(row.cells) for row in reversed(data)), key=widths.__getitem__)
        data = [row for row in data if len(row.cells) == self.width]
        self.reach = Counter(row.reach for row in reversed(data)).most_common(1)[0][0]
        self.numeric = frozenset().union(*(row.numbers for row in data))
        self._wide = [row for row in filled if self._is_wide(row)]
        self.named = self._rows_of_names()
        self.candidates = self.named or [
            next((row for row in self._wide if not row.is_comment), self._wide[-1])
        ]

    def header(self) -> Row:
        """Give the one row that can be the header."""
        first, *others = self.candidates
        if others:
            raise InputError(
                f"lines {first.line} and {others[0].line} could both be the header "
                f"({first.cells[:6]} and {others[0].cells[:6]}). Say which with "
                f"header_line={first.line} or header_line={others[0].line}."
            )
        if not self.has_header():
            raise InputError(
                f"there is no header: line {first.line} holds numbers ({first.cells[:6]}). Add "
                "a line of column names, or give the line that has them with header_line=."
            )
        return first

    def has_header(self) -> bool:
        """Say whether the table starts with names, and not with data."""
        first = self.candidates[0]
        return bool(self.named) or not self._is_data(first) or self._could_be_names(first)

    def agreement(self) -> int:
        """The rows below the header that have the usual number of cells, less those that do not."""
        return sum(
            1 if len(row.cells) == self.width else -1
            for row in self.rows
            if row.line > self.candidates[-1].line and row.reach and not row.is_comment
        )

    def _is_wide(self, row: Row) -> bool:
        """Say whether a row spans the table, but for one column, which may have no name."""
        if len(row.cells) == self.width - 1:
            return row.reach >= self.reach - 1
        return row.reach >= max(self.reach - 1, min(self.reach, 2))

    def _above_numbers(self, row: Row) -> list[str]:
        """The row's cells in the numeric columns. R's header is one short, and starts late."""
        cells = row.cells
        if len(cells) == self.width - 1 and self.reach == self.width:
            cells = ["", *cells]
        return [cells[place] if place < len(cells) else "" for place in sorted(self.numeric)]

    def _is_names(self, row: Row) -> bool:
        cells = self._above_numbers(row)
        words = [cell not in MISSING and not is_number(cell) for cell in filter(None, cells)]
        return bool(cells) and bool(cells[-1]) and all(words)

    def _is_data(self, row: Row) -> bool:
        return (
            not row.is_comment
            and len(row.cells) == self.width
            and bool(row.numbers)
            and all(cell in MISSING or is_number(cell) for cell in self._above_numbers(row))
        )

    def _could_be_names(self, row: Row) -> bool:
        """Say whether the numbers in a row may be names, as years and doses are."""
        return self.width > 1 and all(row.cells[place].isdigit() for place in row.numbers)

    def _rows_of_names(self) -> list[Row]:
        """The best of the rows of names that stand right above the data; more than one ties."""
        names: list[Row] = []
        last_data_line = 0
        for row in self._wide:
            if self._is_names(row):
                if names and not row.is_comment and self._gap_between(names[-1].line, row.line):
                    names.clear()
                names.append(row)
            elif self._is_data(row):
                if names:
                    break
                last_data_line = row.line
        if not names:
            return []
        # Data above the names is never skipped, but for "key, value" lines that a gap sets apart.
        if last_data_line and (
            self.width != 2 or not self._gap_between(last_data_line, names[0].line)
        ):
            return []
        best = max(map(self._merit, names))
        tied = [row for row in names if self._merit(row) == best]
        return tied[-1:] if tied[0].is_comment else tied

    def _merit(self, row: Row) -> tuple[bool, int]:
        return not row.is_comment, -abs(sum(map(bool, row.cells)) - self.reach)

    def _gap_between(self, first_line: int, last_line: int) -> bool:
        return any(first_line < row.line < last_line and not row.reach for row in self.rows)


def find_header(rows: Sequence[Row], header_line: int | None) -> Row:
    """Give the header among `rows`, which start at `header_line` if that is known."""
    if header_line is None:
        if not any(row.reach for row in rows):
            raise InputError("there is no table in it: it is empty.")
        return Layout(rows).header()
    if not rows or not rows[0].reach:
        raise InputError(f"header_line={header_line}, but there are no column names on that line.")
    return rows[0]
