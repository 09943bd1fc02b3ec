"""How numbers are spelled in a table, and which decimal mark the table uses."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import IntArray
from pdmtp.table import names
from pdmtp.table.numbers import MISSING_MARKS

OTHER_MARK = {".": ",", ",": "."}

_SIGN = "(?:[<>\u2264\u2265]=? ?)?[-+\u2212]?"  # "<0.001" is spelled like the numbers around it
_GROUP_SPACES = "\u00a0\u202f"
_DECIMAL_SAMPLE = 2000  # rows


def number_pattern(mark: str) -> str:
    """A number with this decimal mark, for Python's regular expressions and for Arrow's."""
    grouped = rf"[1-9]\d{{0,2}}(?:[{OTHER_MARK[mark]}{_GROUP_SPACES}]\d{{3}})+(?:[{mark}]\d*)?"
    plain = rf"(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)" + "(?:[eE][-+\u2212]?[0-9]+)?"
    return rf"{_SIGN}(?:{plain}|{grouped}|[iI]nf(?:inity)?|INF)"


_NUMBER = {mark: re.compile(number_pattern(mark), re.ASCII) for mark in OTHER_MARK}


def is_number(cell: str) -> bool:
    """Say whether a cell is a number, with either decimal mark."""
    return any(spelling.fullmatch(cell) for spelling in _NUMBER.values())


def all_numbers(cells: Iterable[str], mark: str) -> bool:
    """Say whether every cell is a number with this decimal mark, or is missing."""
    return all(map(_NUMBER[mark].fullmatch, set(cells) - MISSING_MARKS))


def respellings(mark: str) -> list[tuple[str, str]]:
    """The replacements that leave a decimal point, a hyphen, and no thousands marks."""
    removed = [(grouping, "") for grouping in OTHER_MARK[mark] + _GROUP_SPACES]
    return [*removed, (mark, "."), ("\u2212", "-")]


def plain_spelling(cell: str, mark: str) -> str:
    """Respell a number as Python reads it."""
    for old, new in respellings(mark):
        cell = cell.replace(old, new)
    return cell


def spread_rows(count: int) -> IntArray:
    """The rows, spread over a table, from which its decimal mark is detected."""
    return np.arange(0, count, 1 + count // _DECIMAL_SAMPLE)


def detect_decimal(columns: Sequence[tuple[str, Sequence[str]]], sep: str) -> str:
    """Find the decimal mark from the columns that hold numbers, each after its name.

    "0,5" and "1.234,5" settle it. "1,234" does not, and "1,2" may be a list of two numbers.
    """
    telling: dict[str, list[str]] = {mark: [] for mark in OTHER_MARK}
    doubtful: dict[str, list[str]] = {mark: [] for mark in OTHER_MARK}
    p_marks, thousands = set(), []
    for name, column in columns:
        marks = [mark for mark in OTHER_MARK if all_numbers(column, mark)]
        if len(marks) == 1:
            telling[marks[0]].extend(cell for cell in column if marks[0] in cell)
            if names.is_raw(name):
                p_marks.add(marks[0])
        elif marks:
            for mark in marks:
                doubtful[mark] += [
                    cell for cell in column if mark in cell and cell not in MISSING_MARKS
                ]
            pointed = [cell for cell in column if "." in cell and cell not in MISSING_MARKS]
            is_p = names.is_raw(name) or names.is_adjusted(name)
            if not is_p and all(cell.endswith(".000") for cell in pointed):
                thousands += pointed

    found = [mark for mark in telling if telling[mark]]
    maybe_lists = sep != ";" and not any(map(_is_measured, telling[","]))
    if found == [","] and maybe_lists and (sep == "," or doubtful["."]):
        if doubtful[","]:
            raise _three_decimals(doubtful[","][0])
        return "."
    if len(found) == 2:
        found = ["."] if sep == "," else [m for m in found if any(map(_is_measured, telling[m]))]
        if len(found) != 1 and p_marks == {"."} and sep != ";":
            found = ["."]  # the others are lists, such as rMATS's counts "0,12"
        if len(found) != 1:
            raise InputError(
                f"some columns have decimal points ({telling['.'][0]!r}) and others decimal "
                f"commas ({telling[','][0]!r}). Say which are numbers with decimal='.' or "
                "decimal=','."
            )
    if found:
        return found[0]
    # A point is a decimal point, unless semicolons or round counts hint that it groups thousands.
    doubts = doubtful[","] + (doubtful["."] if sep == ";" else thousands)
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
