"""Finding and reading the column of raw p-values."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import ROUNDING, BoolArray, FloatArray
from pdmtp.table.columns import Label, labels_of, listing, shown
from pdmtp.table.names import (
    is_adjusted,
    is_logarithm,
    is_minus_log10,
    is_raw,
    is_spss_p,
    may_be_raw,
)
from pdmtp.table.numbers import Numbers, numeric
from pdmtp.table.record import origin
from pdmtp.table.validation import Content, Rule

__all__ = [
    "MINUS_LOG10_P",
    "P_VALUE",
    "SCALES",
    "find_p",
    "is_minus_log10",
    "read_bounded_p",
    "read_p",
    "warn_of_bounds",
]

_BITS_OF_ONE = np.float64(1).view(np.uint64)
_NEARLY_ONE = 0.99

SCALES = "'-log10', 'log10', '-ln', 'ln' or 'phred'"


def _p_value(remedy: str) -> Content[Numbers]:
    def within(p: FloatArray) -> BoolArray:
        return (p >= -ROUNDING) & (p <= 1 + ROUNDING)

    return numeric(Rule("hold p-values between 0 and 1", within, remedy), bounds=True)


P_VALUE = _p_value("Correct these cells, or name the column of raw p-values with p=.")
_NAMED_A_LOGARITHM = _p_value(
    f"Its name says that it holds logarithms: convert them first with p_from(), giving scale= as "
    f"{SCALES}."
)
MINUS_LOG10_P = numeric(
    Rule(
        "hold minus log10 of p-values, which is 0 or more",
        lambda scores: scores >= -ROUNDING,
        "If it holds log10(p), convert it first with p_from(), giving scale='log10'.",
    )
)


def find_p(df: pd.DataFrame, p: Label | None) -> Label:
    """Give `p`, or for None the one column whose name says that it holds raw p-values."""
    if p is not None:
        return p
    labels = labels_of(df)
    found: list[Label] = []
    for says_so in (is_raw, is_minus_log10, is_spss_p):
        found = found or list(filter(says_so, labels))
    if len(found) > 1:  # a test that was just run on the table gave the ones that are meant
        found = [label for label in found if (origin(df, label) or ("", ""))[1] == "p"] or found
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"Several columns could hold the raw p-values: {listing(found)}. Name one with p=."
        )
    raise InputError(_without_p(df, labels))


def _without_p(df: pd.DataFrame, labels: list[Label]) -> str:
    if candidates := list(filter(may_be_raw, labels)):
        return (
            f"These columns could hold the raw p-values: {listing(candidates)}. Name one with p=."
        )
    message = (
        "No column looks like raw p-values. Name one with p=. "
        f"The table has: {listing(labels, 30) or 'no columns'}."
    )
    if adjusted := list(filter(is_adjusted, labels)):
        message += f" These look adjusted already, and are never picked: {listing(adjusted)}."
    if logarithms := [label for label in labels if is_logarithm(label) and label not in adjusted]:
        message += f" Convert {listing(logarithms)} with p_from(), giving scale= as {SCALES}."
    if len(df) == df.shape[1] > 1 and df.index.equals(df.columns):
        message += " For a matrix of p-values, use pdmtp.from_matrix(matrix)."
    return message


def read_p(cells: pd.Series[Any]) -> tuple[FloatArray, bool]:
    """Give p-values in [0, 1], not to be written to, and whether any is missing (NaN)."""
    if is_minus_log10(cells.name):
        with np.errstate(under="ignore"):
            values = 10.0 ** -np.maximum(MINUS_LOG10_P.read(cells).values, 0.0)
        return values, bool(np.isnan(values).any())
    if cells.dtype == np.float64:
        values = cells.to_numpy()
        # Read as integers, negative floats and NaN lie above 1: one pass clears a clean column.
        if values.view(np.uint64).max(initial=0) <= _BITS_OF_ONE:
            return values, False
    values, bounded = read_bounded_p(cells)
    if bounded.any():
        first = int(bounded.argmax())
        warn_of_bounds(cells.name, int(bounded.sum()), cells.iloc[first], values[first])
    return values, bool(np.isnan(values).any())


def read_bounded_p(cells: pd.Series[Any]) -> tuple[FloatArray, BoolArray]:
    """Give p-values in [0, 1], and the rows in which text such as "<.0001" gives only a bound."""
    numbers = (_NAMED_A_LOGARITHM if is_logarithm(cells.name) else P_VALUE).read(cells)
    values = np.clip(numbers.values, 0.0, 1.0) + 0.0  # the sum turns -0.0 into 0.0
    bounded = numbers.less_than | (numbers.more_than & (values < _NEARLY_ONE))
    values[numbers.more_than] = 1.0
    return values, bounded


def warn_of_bounds(label: Label, count: int, cell: object, value: float) -> None:
    """Say that `count` rows give only a bound, the first of them `cell`, read as `value`."""
    warn(
        f"Column {shown(label)} gives only a bound in {count:,} of its rows. Each counts as the "
        f"largest value it allows ({shown(cell)} as {value:g}), so adjusted p-values may be "
        "larger than the exact ones."
    )
