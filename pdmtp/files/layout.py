"""Find the header among the first rows of a file, below any title and comments."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from pdmtp.errors import InputError, warn
from pdmtp.files.numbers import is_number
from pdmtp.table import names as naming
from pdmtp.table.numbers import MISSING_MARKS

SAMPLE_ROWS = 200  # rows that the layout is detected from, not counting comments
_SAMPLE_CELLS = 100_000  # after which a few rows are enough
_FEW_ROWS = 5
# What may stand for a number, and names no column: "-", "#DIV/0!", "about 0.012", "n.s."
_ODD_VALUE = re.compile(r"[\W\d_]*|#[A-Z/\d]+[!?]|.*\d[.,]\d.*|(?i:n\.?[sdat]\.?)")


@dataclass(frozen=True)
class Row:
    """A row's trimmed cells, and the line of the file on which it starts, from 1."""

    line: int
    cells: list[str]
    is_remark: bool = False  # its line starts with "# "
    joined: str = ""  # its lines, if quotation marks join several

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
        self.passed_over: list[Row] = []  # rows with numbers, above the header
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
        self._check_passed_over(first)
        return first

    def _check_passed_over(self, header: Row) -> None:
        """Tell "key, value" lines above the header from a table of their own."""
        if len(self.passed_over) < 2:
            return
        top, *rest = self.passed_over
        lines = f"lines {top.line} to {rest[-1].line}"
        if top.cells[0] == header.cells[0]:
            raise InputError(
                f"it holds several tables, on {lines} and from line {header.line}. Keep one to a "
                f"file, or read the last with header_line={header.line}."
            )
        if len(rest) > 1 and not any(row.cells[0].endswith(":") for row in rest):
            warn(
                f"The table is read from line {header.line}, and the numbers on {lines} are passed "
                f"over. If they are rows, move them; if not, give header_line={header.line}."
            )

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
        words = [cell not in MISSING_MARKS and not is_number(cell) for cell in filter(None, cells)]
        return bool(cells) and bool(cells[-1]) and all(words)

    def _is_data(self, row: Row) -> bool:
        return (
            not row.is_comment
            and len(row.cells) == self.width
            and bool(row.numbers)
            and all(cell in MISSING_MARKS or is_number(cell) for cell in self._above_numbers(row))
        )

    def _could_be_names(self, row: Row) -> bool:
        """Say whether the numbers in a row may be names, as years and doses are."""
        return self.width > 1 and all(row.cells[place].isdigit() for place in row.numbers)

    def _rows_of_names(self) -> list[Row]:
        """The best of the rows of names that stand right above the data; more than one ties."""
        names: list[Row] = []
        above: list[Row] = []
        for row in self._wide:
            if self._is_names(row):
                if names and self._has_odd_value(row, names[-1]):
                    break
                if names and not row.is_comment and self._gap_between(names[-1].line, row.line):
                    names.clear()
                names.append(row)
            elif self._is_data(row):
                if names:
                    break
                above.append(row)
        if not names:
            return []
        # Data above the names is never skipped, but for "key, value" lines that a gap sets apart.
        if above and (self.width != 2 or not self._gap_between(above[-1].line, names[0].line)):
            return []
        self.passed_over = above
        best = max(map(self._merit, names))
        tied = [row for row in names if self._merit(row) == best]
        return tied[-1:] if tied[0].is_comment else tied

    def _has_odd_value(self, row: Row, names: Row) -> bool:
        """Say whether a row below names is data, with a word in the place of its one number."""
        pairs = zip(self._above_numbers(names), self._above_numbers(row), strict=True)
        words = [(name, cell) for name, cell in pairs if cell]
        if row.is_comment or len(words) != 1:
            return False
        name, cell = words[0]
        if naming.is_raw(name) and not self._gap_between(names.line, row.line):
            return not naming.is_raw(cell)
        return bool(_ODD_VALUE.fullmatch(cell)) and self._merit(names) >= self._merit(row)

    def _merit(self, row: Row) -> tuple[bool, int]:
        return not row.is_comment, -abs(sum(map(bool, row.cells)) - self.reach)

    def _gap_between(self, first_line: int, last_line: int) -> bool:
        return any(first_line < row.line < last_line and not row.reach for row in self.rows)


def first_rows(rows: Iterable[Row]) -> list[Row]:
    """Take the rows that the layout is detected from."""
    sample, filled, cells = [], 0, 0
    for row in rows:
        sample.append(row)
        if row.reach and (filled or not row.is_comment):
            filled, cells = filled + 1, cells + len(row.cells)
        if filled == SAMPLE_ROWS or (filled >= _FEW_ROWS and cells > _SAMPLE_CELLS):
            break
    return sample


def _with_upper_names(header: Row, rows: Sequence[Row]) -> Row:
    """Tell repeated names apart by the groups named above them: "Early p" and "Late p"."""
    names = list(filter(None, header.cells))
    upper = next((row for row in rows if row.line == header.line - 1), None)
    if len(set(names)) == len(names) or upper is None or upper.is_comment:
        return header
    labels = (upper.cells + [""] * len(header.cells))[: len(header.cells)]
    groups: Iterable[str] = accumulate(labels, lambda group, label: label or group)
    counts = Counter(names)
    joined = [
        f"{group} {name}".strip() if counts[name] > 1 else name or label
        for group, label, name in zip(groups, labels, header.cells, strict=True)
    ]
    names = list(filter(None, joined))
    return replace(header, cells=joined) if len(set(names)) == len(names) else header


def find_header(rows: Sequence[Row], header_line: int | None) -> Row:
    """Give the header among `rows`, which start at `header_line` if that is known."""
    if header_line is None:
        if not any(row.reach for row in rows):
            raise InputError("there is no table in it: it is empty.")
        return _with_upper_names(Layout(rows).header(), rows)
    if not rows or not rows[0].reach:
        raise InputError(f"header_line={header_line}, but there are no column names on that line.")
    return rows[0]
