"""Reading a column of any dtype, numeric text included, as floats."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_float_dtype, is_integer_dtype

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.table.columns import Label, column, shown
from pdmtp.table.validation import Content, Rule

MISSING_MARKS = frozenset(
    {"", ".", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "-nan", "NULL", "null", "None"}
)
"""The spellings of a missing number. In a column that must hold numbers, case does not matter."""
SAS_ZERO = 16.0**-65
"""What ``pandas.read_sas`` makes of a zero in a transport file."""

_MISSING = sorted({mark.lower() for mark in MISSING_MARKS})
_NUMBER = r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf|infinity)"


@dataclass(frozen=True, eq=False)
class Numbers:
    """A parsed column. Missing and unreadable cells are NaN. `values` must not be written to."""

    values: FloatArray
    unreadable: BoolArray
    less_than: BoolArray
    more_than: BoolArray


def parse_numbers(cells: pd.Series[Any], *, bounds: bool = False) -> Numbers:
    """Read numbers and numeric text; with `bounds`, text such as "<.0001" too."""
    none = np.zeros(len(cells), dtype=bool)
    if is_integer_dtype(cells.dtype):
        return Numbers(cells.to_numpy(np.float64, na_value=np.nan), none, none, none)
    if is_float_dtype(cells.dtype):
        plain = cells.dtype == np.float64
        values = cells.to_numpy() if plain else cells.to_numpy(np.float64, na_value=np.nan)
        return Numbers(_with_true_zeros(values), none, none, none)
    words = cells.astype(object).where(cells.notna().to_numpy(), "").astype(str)
    words = words.str.strip().str.lower()
    missing = words.isin(_MISSING).to_numpy(bool)
    less_than = more_than = none
    if bounds:
        less_than = words.str.match("[<\u2264]").to_numpy(bool) & ~missing
        more_than = words.str.match("[>\u2265]").to_numpy(bool)
        words = words.str.replace("^[<>\u2264\u2265]=? *", "", regex=True)
    readable = words.str.fullmatch(_NUMBER).to_numpy(bool)
    values = np.full(len(cells), np.nan)
    values[readable] = words.to_numpy(object)[readable].astype(np.float64)  # keeps every digit
    return Numbers(_with_true_zeros(values), ~(readable | missing), less_than, more_than)


def _with_true_zeros(values: FloatArray) -> FloatArray:
    zeros = values == SAS_ZERO
    return np.where(zeros, 0.0, values) if zeros.any() else values


def numeric(*rules: Rule[FloatArray], bounds: bool = False) -> Content[Numbers]:
    """A column of numbers that obey `rules`. Missing cells pass, unless a rule is `PRESENT`."""

    def on_values(rule: Rule[FloatArray]) -> Rule[Numbers]:
        def holds(numbers: Numbers) -> BoolArray:
            with np.errstate(invalid="ignore"):
                passed = rule.holds(numbers.values)
            return passed if rule is PRESENT else passed | np.isnan(numbers.values)

        return Rule(rule.must, holds, rule.remedy)

    readable: Rule[Numbers] = Rule(
        "hold numbers",
        lambda numbers: ~numbers.unreadable,
        "Correct these cells or leave them empty; write decimals with a point.",
    )
    return Content(partial(parse_numbers, bounds=bounds), (readable, *map(on_values, rules)))


PRESENT: Rule[FloatArray] = Rule(
    "have a value in every row that is tested",
    lambda values: ~np.isnan(values),
    "Fill these cells in, or drop the rows.",
)
FINITE: Rule[FloatArray] = Rule(
    "be finite", np.isfinite, "Correct these cells or leave them empty."
)
WEIGHT = numeric(
    Rule(
        "hold finite weights of 0 or more",
        lambda weights: (weights >= 0) & (weights < np.inf),
        "Weights may have any scale; use 0 for a row that is not to be tested.",
    ),
    PRESENT,
)


def read_numbers(
    df: pd.DataFrame, label: Label, argument: str, content: Content[Numbers]
) -> FloatArray:
    """Find, parse and validate a numeric column. The result must not be written to."""
    return content.read(column(df, label, argument)).values


def read_number(value: object, argument: str, content: Content[Numbers]) -> float:
    """Validate one number that stands for a whole column."""
    if not isinstance(value, Real) or value != value:
        raise InputError(f"{argument}= must be a number or a column, not {shown(value)}.")
    parsed = content.parse(pd.Series([value]))
    for rule in content.rules:
        if not rule.holds(parsed).all():
            raise InputError(f"{argument}= must {rule.must}, not {shown(value)}. {rule.remedy}")
    return float(parsed.values[0])


def read_column_or_number(
    df: pd.DataFrame,
    source: Label,
    argument: str,
    content: Content[Numbers],
    rows: IntArray | None = None,
) -> FloatArray:
    """A value for each row, or for each of `rows`, from a column or from one number.

    A number is never a label. Cells outside `rows` are not looked at.
    """
    if isinstance(source, Real):
        return np.full(len(df if rows is None else rows), read_number(source, argument, content))
    cells = column(df, source, argument)
    return content.read(cells if rows is None else cells.iloc[rows]).values
