"""Split text into rows one by one, knowing the line of each. This is the careful, slow way."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from pdmtp.errors import InputError
from pdmtp.files.columns import MAX_COLUMNS
from pdmtp.files.layout import Row

SPACES = " "  # as a separator: any run of spaces and tabs

_QUOTED = r'"([^"]*(?:""[^"]*)*)"'
_STILL_OPEN = re.compile(r' *"[^"]*(?:""[^"]*)*\Z')


class OpenQuoteError(InputError):
    """The text ends inside quotation marks."""


@dataclass(frozen=True)
class _Grammar:
    """Patterns for one separator. Those of cells give the content, and then what ends it."""

    empty_lines: re.Pattern[str]
    quoted: re.Pattern[str]  # a mark inside is doubled
    escaped: re.Pattern[str]  # a mark inside follows a backslash, as in R's write.table
    starts_quoted: re.Pattern[str]  # "Like" domain protein
    plain: re.Pattern[str]
    regular_line: re.Pattern[str]


@cache
def _grammar(sep: str) -> _Grammar:
    mark = " \t" if sep == SPACES else re.escape(sep)
    pad = "[ \t]*" if sep == SPACES else " *"
    end = r"(?:[ \t]*(\n)|[ \t]+)" if sep == SPACES else rf"(?:(\n)|{mark})"
    trail = "" if sep == SPACES else r" *" if sep == "\t" else r"[ \t]*"
    cell = rf'(?:"[^"]*(?:""[^"]*)*"|[^"{mark}]*)'
    return _Grammar(
        re.compile(rf"[ \t\n{mark}]*\n"),
        re.compile(pad + _QUOTED + trail + end),
        re.compile(pad + r'"((?:\\"|[^"])*)"' + trail + end),
        re.compile(pad + rf'("[^"\n]*"[^\n{mark}]*)' + end),
        re.compile(pad + rf"([^\n{mark}]*)" + end),
        re.compile(rf"{cell}(?:[{mark}]{cell})*"),
    )


def split_rows(
    text: str, sep: str, line: int = 1, *, lenient: bool = False, goes_on: bool = False
) -> Iterator[Row]:
    """Yield the rows of text that ends in a line end, and one empty row for a run of them.

    If `lenient`, a quotation mark that is not closed is a character like any other. If the file
    `goes_on` after the text, it may yet be closed, and raises an `OpenQuoteError`.
    """
    grammar, start = _grammar(sep), 0
    while start < len(text):
        if empty := grammar.empty_lines.match(text, start):
            yield Row(line, [])
            line, start = line + text.count("\n", start, empty.end()), empty.end()
            continue
        end = text.index("\n", start) + 1
        content = text[start : end - 1]
        if content.startswith("#") and content.count('"') % 2:
            content = content.replace('"', "")  # a comment need not close its quotes
        if '"' in content:
            escaped = '\\"' in content and not grammar.regular_line.fullmatch(content)
            cells, end = _quoted_row(text, start, grammar, line, escaped, lenient, goes_on)
        elif sep == SPACES:
            cells = list(filter(None, content.replace("\t", " ").split(" ")))
        else:
            cells = content.split(sep, MAX_COLUMNS + 1)
        if len(cells) > MAX_COLUMNS:
            raise too_wide(f"line {line}")
        is_remark = cells[0] == "#" if sep == SPACES else content.startswith("# ")
        if sep == SPACES and is_remark and len(cells) > 1:
            cells[:2] = ["#" + cells[1]]  # numpy's header
        breaks = text.count("\n", start, end)
        joined = text[start:end] if breaks > 1 else ""
        yield Row(line, list(map(str.strip, cells)), is_remark, joined)
        line, start = line + breaks, end


def too_wide(place: str) -> InputError:
    return InputError(
        f"{place} has more than {MAX_COLUMNS:,} cells, the most columns that a table may have. "
        "Save the table with a row for each test."
    )


def _quoted_row(
    text: str, at: int, grammar: _Grammar, line: int, escaped: bool, lenient: bool, goes_on: bool
) -> tuple[list[str], int]:
    """Give the cells of the row that starts here, and the place after it."""
    cells: list[str] = []
    while len(cells) <= MAX_COLUMNS:
        found = grammar.plain.match(text, at)
        assert found  # it matches anything up to a line end
        cell = found[1]
        if cell.startswith('"'):
            if escaped and (quoted := grammar.escaped.match(text, at)):
                found, cell = quoted, quoted[1].replace('\\"', '"')
            elif quoted := grammar.quoted.match(text, at):
                found, cell = quoted, quoted[1].replace('""', '"')
            elif goes_on and _STILL_OPEN.match(text, at + text[at : found.end()].index('"')):
                raise OpenQuoteError
            elif quoted := grammar.starts_quoted.match(text, at):
                found, cell = quoted, quoted[1]
            elif not lenient:
                raise InputError(
                    f"a quotation mark on line {line} is not closed at the end of its cell. "
                    'Put the whole cell in quotation marks, and write "" for a mark inside it.'
                )
        cells.append(cell)
        at = found.end()
        if found[2]:
            break
    return cells, at
