"""Work out from the start of a text file how its table is written."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import pyarrow.compute as pc

from pdmtp.errors import InputError
from pdmtp.files.columns import Cells
from pdmtp.files.layout import Layout, Row, find_header, first_rows
from pdmtp.files.numbers import is_number
from pdmtp.files.rows import SPACES, split_rows
from pdmtp.table import names as naming
from pdmtp.table.numbers import MISSING_MARKS

_SEPARATORS = ("\t", ";", ",", "|", SPACES)  # in order of preference, where two fit as well
_NO_SEPARATOR = "\x1f"  # splits nothing, for a table of one column
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\n')
_NAMES_A_ROW = re.compile(
    r"(?:.*[\W_])?(?:id|name|gene|symbol|snp|rsid|variant|marker|probe|term|feature)", re.IGNORECASE
)


@dataclass(frozen=True)
class Dialect:
    """The separator and the column names, and where the rows start."""

    sep: str
    names: list[str]
    header_line: int
    first_line: int  # of the rows
    usual_cells: int  # in a line, which is more than the names where lines end in a separator
    has_labels: bool  # the header is one cell short, as R writes it above row labels


def find_dialect(head: str, sep: str | None, header_line: int | None) -> Dialect:
    """Detect whatever is not given, from the first lines of a file."""
    if hint := _EXCEL_HINT.match(head):
        head, sep = head[hint.end() - 1 :], sep or hint[1]
    line = header_line or 1
    head = head.split("\n", min(line - 1, len(head)))[-1]
    sep = sep or _detect_separator(head, line)
    sample = _sample(head, sep, line)
    header = find_header(sample, header_line)
    names = header.cells
    data = [row for row in sample if row.line > header.line and row.reach and not row.is_comment]
    one_longer = bool(data) and all(len(row.cells) == len(names) + 1 for row in data)
    has_labels = one_longer and any(row.reach > len(names) for row in data)
    if has_labels:
        _refuse_shifted_names(header, data)
        names = ["", *names]
    counts = Counter(len(row.cells) for row in data).most_common(1)
    usual = max(len(names), counts[0][0] if counts else 0)
    first_line = header.line + (header.joined.count("\n") or 1)
    return Dialect(sep, names, header.line, first_line, usual, has_labels)


def _sample(head: str, sep: str, line: int) -> list[Row]:
    return first_rows(split_rows(head, sep, line, lenient=True))


def _detect_separator(head: str, line: int) -> str:
    """Pick the separator that best gives a header with rows of equal length below it."""
    merits = {}
    problem = None
    for sep in _SEPARATORS:
        if sep not in head and (sep != SPACES or "\t" not in head):
            continue
        try:
            rows = _sample(head, sep, line)
        except InputError as error:
            problem = problem or error
            continue
        if not any(row.reach for row in rows):
            continue
        layout = Layout(rows)
        header = layout.candidates[0]
        if layout.width > 1 or (layout.named and len(header.cells) > 1 and sep != SPACES):
            has_names = len(header.cells) > 1 and layout.has_header()
            has_numbers = bool(layout.numeric) and sep != SPACES  # spaces cut them out of prose too
            merits[sep] = (has_names, layout.agreement(), has_numbers)
    if not merits:
        if problem:
            raise problem
        return _NO_SEPARATOR
    best = max(merits, key=merits.__getitem__)
    if best == "," and not merits[best][0] and _is_one_column_of_decimals(head, line):
        return _NO_SEPARATOR
    return best


def _is_one_column_of_decimals(head: str, line: int) -> bool:
    """Say whether "0,01" and "0,5" stand below one name: as row labels, 0 cannot come twice."""
    rows = _sample(head, ",", line)
    wholes = [row.cells[0] for row in rows if len(row.cells) == 2 and row.numbers == {0, 1}]
    return len(set(wholes)) < len(wholes)


def _refuse_shifted_names(header: Row, data: Sequence[Row]) -> None:
    """Refuse a short header whose names fit the first columns, and not the last."""
    columns = [set(cells) - MISSING_MARKS for cells in zip(*(r.cells for r in data), strict=True)]
    numeric = [bool(cells) and all(map(is_number, cells)) for cells in columns]
    misfits = [
        name
        for place, name in enumerate(header.cells)
        if (naming.is_raw(name) or naming.is_adjusted(name))
        and numeric[place]
        and columns[place + 1]
        and not any(map(is_number, columns[place + 1]))
    ]
    fractions = numeric[1] and any(re.match(r"-?0[.,]", cell) for cell in columns[1])
    if fractions and not numeric[0] and _NAMES_A_ROW.fullmatch(header.cells[0]):
        misfits.append(header.cells[0])
    if misfits:
        raise InputError(
            f"the header on line {header.line} is one cell short of the rows. R leaves out the "
            f"first name, but {misfits[0]!r} would then not fit its column. Name every column."
        )


def check_row_labels(dialect: Dialect, labels: Cells, sample: Sequence[Cells]) -> None:
    """Refuse to shift the names by one column if a stray separator explains the rows as well."""
    split_decimals = dialect.sep == "," and any(
        set(wholes) <= {"0", "1"} and all(map(str.isdigit, fractions))
        for wholes, fractions in pairwise(cells.to_pylist() for cells in sample)
    )
    if split_decimals or len(pc.unique(labels)) < len(labels):
        raise InputError(
            f"the rows have one cell more than the header on line {dialect.header_line}, and it "
            "is not clear that the first is a row label. Name every column, and quote cells that "
            f"hold {dialect.sep!r}, such as numbers with a decimal comma; or give another "
            "separator with sep=."
        )
