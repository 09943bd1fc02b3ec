"""How numbers are spelled in a table, and which decimal mark the table uses."""

import re
from collections.abc import Iterable, Sequence

from pdmtp.errors import InputError

MISSING = frozenset(
    {"", ".", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "-nan", "NULL", "null", "None"}
)
OTHER_MARK = {".": ",", ",": "."}

_SIGN = r"(?:[<>\u2264\u2265]=? ?)?[-+\u2212]?"  # "<0.001" is spelled like the numbers around it
_GROUP_SPACES = "\u00a0\u202f"


def _spelling(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{OTHER_MARK[mark]}{_GROUP_SPACES}]\d{{3}})+(?:[{mark}]\d*)?"
    plain = rf"(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+\u2212]?\d+)?"
    return re.compile(rf"{_SIGN}(?:{plain}|{grouped}|[iI]nf(?:inity)?|INF)", re.ASCII)


_NUMBER = {mark: _spelling(mark) for mark in OTHER_MARK}


def is_number(cell: str) -> bool:
    """Say whether a cell is a number, with either decimal mark."""
    return any(spelling.fullmatch(cell) for spelling in _NUMBER.values())


def all_numbers(cells: Iterable[str], mark: str) -> bool:
    """Say whether every cell is a number with this decimal mark, or is missing."""
    return all(map(_NUMBER[mark].fullmatch, set(cells) - MISSING))


def plain_spelling(lines: str, mark: str) -> str:
    """Respell numbers as Python reads them: a decimal point, a hyphen, no thousands marks."""
    for grouping in OTHER_MARK[mark] + _GROUP_SPACES:
        lines = lines.replace(grouping, "")
    return lines.replace(mark, ".").replace("\u2212", "-")


def detect_decimal(columns: Sequence[Sequence[str]], sep: str) -> str:
    """Find the decimal mark from the columns that hold numbers.

    "0,5" and "1.234,5" settle it. "1,234" does not, and "1,2" may be a list of two numbers.
    """
    telling: dict[str, list[str]] = {mark: [] for mark in OTHER_MARK}
    doubtful: dict[str, list[str]] = {mark: [] for mark in OTHER_MARK}
    for column in columns:
        marks = [mark for mark in OTHER_MARK if all_numbers(column, mark)]
        if len(marks) == 1:
            telling[marks[0]].extend(cell for cell in column if marks[0] in cell)
        elif marks:
            for mark in marks:
                doubtful[mark] += [cell for cell in column if mark in cell and cell not in MISSING]

    found = [mark for mark in telling if telling[mark]]
    maybe_lists = sep != ";" and not any(map(_is_measured, telling[","]))
    if found == [","] and maybe_lists and (sep == "," or doubtful["."]):
        if doubtful[","]:
            raise _three_decimals(doubtful[","][0])
        return "."
    if len(found) == 2:
        found = ["."] if sep == "," else [m for m in found if any(map(_is_measured, telling[m]))]
        if len(found) != 1:
            raise InputError(
                f"some columns have decimal points ({telling['.'][0]!r}) and others decimal "
                f"commas ({telling[','][0]!r}). Say which are numbers with decimal='.' or "
                "decimal=','."
            )
    if found:
        return found[0]
    # A point is a decimal point unless semicolons hint at a locale where it groups thousands.
    doubts = doubtful[","] + (doubtful["."] if sep == ";" else [])
    if doubts and sep != ",":
        raise _three_decimals(doubts[0])
    return "."


def _three_decimals(cell: str) -> InputError:
    return InputError(
        f"{cell!r} may have three decimals or be above a thousand, and no other number tells "
        "which. Name the decimal mark with decimal='.' or decimal=','."
    )


def _is_measured(cell: str) -> bool:
    """Say whether a cell is surely one number, and no list or section number."""
    return re.search(r"(?<![\d.,])0?[.,]\d\d|\d[eE]", cell) is not None
