"""Read CSV, TSV and space-aligned text into column names and columns of text cells."""

import csv
import io
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, pairwise

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.files.columns import PACKED, Cells, is_cut_short, is_filled, strings, trimmed
from pdmtp.files.layout import SAMPLE_ROWS, Layout, Row, find_header
from pdmtp.files.numbers import MISSING

SPACES = " "  # as a separator: any run of spaces and tabs
_SEPARATORS = ("\t", ";", ",", "|", SPACES)  # in order of preference, where two fit as well
_NO_SEPARATOR = "\x1f"  # splits nothing, for a table of one column
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\n')


@contextmanager
def _cells_of_any_length() -> Iterator[None]:
    """Lift the csv module's limit, which the support of an exact test can exceed."""
    limit = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(limit)


@_cells_of_any_length()
def read_delimited(
    text: str, *, sep: str | None, header_line: int | None
) -> tuple[list[str], list[Cells], str]:
    """Give the column names, the columns' trimmed cells, and the separator."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.removesuffix("\x1a")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise InputError(
            f"line {line} holds a NUL character, so the file is damaged or is not text. "
            "If it is UTF-16, say so with encoding='utf-16-le'."
        )
    if hint := _EXCEL_HINT.match(text):
        text, sep = text[hint.end() - 1 :], sep or hint[1]
    content = text.encode()
    del text

    first_line = header_line or 1
    sep = sep or _detect_separator(content, first_line)
    sample = _sample(content, sep, first_line)
    header = find_header(sample, header_line)
    body = [row for row in sample if row.line > header.line]
    names = header.cells
    # R writes no name for its row labels, so each of its rows is one longer than the header.
    data = [row for row in body if row.reach and not row.is_comment]
    one_longer = bool(data) and all(len(row.cells) == len(names) + 1 for row in data)
    has_labels = one_longer and any(row.reach > len(names) for row in data)
    if has_labels:
        names = ["", *names]

    columns = _parse_body(content, sep, body, len(names))
    if has_labels:
        _check_row_labels(list(map(strings, columns)), header, sep)
    return names, columns, sep


def _rows(content: bytes, sep: str, first_line: int, *, strict: bool = False) -> Iterator[Row]:
    """Split lines into cells as pandas will, but keep each row's own length and line."""
    lines: Iterable[str] = (
        _without_quirks(line.decode(), sep)
        for line in islice(io.BytesIO(content), first_line - 1, None)
    )
    reader = csv.reader(lines, delimiter=sep, skipinitialspace=True, strict=strict)
    line = first_line
    try:
        for cells in reader:
            yield Row(line, [cell.strip() for cell in cells])
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(
            f"a quotation mark on line {line} is not closed at the end of its cell ({error}). "
            'Put the whole cell in quotation marks, and write "" for a mark inside it.'
        ) from error


def _without_quirks(line: str, sep: str) -> str:
    if line.startswith("#") and line.count('"') % 2:
        line = line.replace('"', "")  # a comment need not close its quotes
    if sep == SPACES:
        line = re.sub(r"^# +", "#", line.replace("\t", " ").strip()) + "\n"
    return line


def _sample(content: bytes, sep: str, first_line: int) -> list[Row]:
    rows, left = [], SAMPLE_ROWS
    for row in _rows(content, sep, first_line):
        rows.append(row)
        left -= row.reach > 0 and not (row.is_comment and left == SAMPLE_ROWS)
        if not left:
            break
    return rows


def _detect_separator(content: bytes, first_line: int) -> str:
    """Pick the separator that best gives a header with rows of equal length below it."""
    merits = {}
    problem = None
    for sep in _SEPARATORS:
        try:
            rows = _sample(content, sep, first_line)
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
    if best == "," and not merits[best][0] and _is_one_column_of_decimals(content, first_line):
        return _NO_SEPARATOR
    return best


def _is_one_column_of_decimals(content: bytes, first_line: int) -> bool:
    """Say whether "0,01" and "0,5" stand below one name: as row labels, 0 cannot come twice."""
    rows = _sample(content, ",", first_line)
    wholes = [row.cells[0] for row in rows if len(row.cells) == 2 and row.numbers == {0, 1}]
    return len(set(wholes)) < len(wholes)


def _parse_body(content: bytes, sep: str, sample: Sequence[Row], width: int) -> list[Cells]:
    """Let pandas parse the rows below the header, of which `sample` holds the first."""
    if not any(row.reach for row in sample):
        return [np.array([], dtype=object) for _ in range(width)]
    first_line = sample[0].line
    source = io.BytesIO(content)
    for _ in range(first_line - 1):
        source.readline()
    start = source.tell()
    line_count = content.count(b"\n", start) + (not content.endswith(b"\n"))
    places = range(max(width, *(len(row.cells) for row in sample)) + 1)
    worded = {
        place
        for row in sample
        for place, cell in enumerate(row.cells)
        if cell not in MISSING and place not in row.numbers
    }
    try:
        columns = _split(source, sep, [place not in worded for place in places])
        if any(map(is_cut_short, columns)):
            source.seek(start)
            columns = _split(source, sep, [False] * len(places))
    except (pd.errors.ParserError, pd.errors.ParserWarning) as error:
        _check_rows(_rows(content, sep, first_line, strict=True), width, sep)
        raise InputError(f"the text cannot be split into rows ({str(error).strip()}).") from error

    columns = list(map(trimmed, columns))
    filled = np.array(list(map(is_filled, columns)))
    keep = np.asarray(filled.any(axis=0))
    # pandas pads a short row and lets an open quote swallow lines, both without a word.
    has_line_breaks = keep.size != line_count
    if has_line_breaks or filled[width:].any() or (keep & ~filled[width - 1]).any():
        rows = _rows(content, sep, first_line, strict=has_line_breaks)
        keep[_check_rows(rows, width, sep)] = False
    if has_line_breaks and width > 1:
        _warn_of_joined_rows(content[start:], sep, first_line, width)
    return [column if keep.all() else column[keep] for column in columns[:width]]


def _split(source: io.BytesIO, sep: str, packed: Sequence[bool]) -> list[Cells]:
    """Split the rest of the source into columns, each either packed or of strings."""
    dtypes = [PACKED if pack else np.dtype(object) for pack in packed]
    with warnings.catch_warnings():
        warnings.simplefilter("error", pd.errors.ParserWarning)
        parsed = pd.read_csv(
            source,
            sep=r"\s+" if sep == SPACES else sep,
            header=None,
            names=range(len(dtypes)),
            dtype=dict(enumerate(dtypes)),
            na_filter=False,
            skipinitialspace=True,
            skip_blank_lines=False,
        )
    return [np.asarray(parsed[place], dtype) for place, dtype in enumerate(dtypes)]


def _check_rows(rows: Iterable[Row], width: int, sep: str) -> list[int]:
    """Refuse rows whose cells cannot be matched to columns, and give the places of comments."""
    comments, short = [], []
    for place, row in enumerate(rows):
        count = len(row.cells)
        if count == width or not row.reach or row.reach <= width < count:
            continue
        if row.is_comment:
            comments.append(place)
        elif count > width or sep == SPACES:
            remedy = (
                "In space-aligned text, write NA in an empty cell and quote a cell with a space."
                if sep == SPACES
                else f"Quote a cell that holds {sep!r}."
            )
            raise InputError(
                f"line {row.line} has {count} cells, but the header has {width}: "
                f"{row.cells[:8]}. {remedy} If the separator or the header was mistaken, give "
                "sep= or header_line=."
            )
        else:
            short.append(row.line)
    if short:
        lines = ", ".join(map(str, short[:5])) + (", ..." if len(short) > 5 else "")
        warn(
            f"Some lines ({lines}) have fewer cells than the header's {width}. Their last columns "
            "are taken as missing: check that the file is whole, and has no notes below the table."
        )
    return comments


def _warn_of_joined_rows(body: bytes, sep: str, first_line: int, width: int) -> None:
    """Warn where quotes join lines that are each as wide as the table, as ditto marks do."""
    lines = body.split(b"\n")
    for row, following in pairwise([*_rows(body, sep, 1), Row(len(lines) + 1, [])]):
        spanned = list(filter(None, lines[row.line - 1 : following.line - 1]))
        widths = (len(line.split(None if sep == SPACES else sep.encode())) for line in spanned)
        if len(spanned) > 1 and all(count == width for count in widths):
            first = first_line + row.line - 1
            warn(
                f"Quotation marks join lines {first} to {first + len(spanned) - 1} into one row, "
                "though each has the cells of a whole row. If they are rows, remove the marks."
            )
            return


def _check_row_labels(columns: Sequence[Cells], header: Row, sep: str) -> None:
    """Refuse to shift the names by one column if a stray separator explains the rows as well."""
    labels = columns[0]
    split_decimals = sep == "," and any(
        set(wholes) <= {"0", "1"} and all(map(str.isdigit, fractions))
        for wholes, fractions in pairwise(columns)
    )
    if split_decimals or len(set(labels)) < labels.size:
        raise InputError(
            f"the rows have one cell more than the header on line {header.line}, and it is not "
            f"clear that the first is a row label. Name every column, and quote cells that hold "
            f"{sep!r}, such as numbers with a decimal comma; or give another separator with sep=."
        )
