"""Reading selection statistics, blocks, and the arguments that go with them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from numbers import Integral, Real

import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import ROUNDING, FloatArray, IntArray
from pdmtp.table.arguments import count
from pdmtp.table.columns import Label, shown
from pdmtp.table.groups import read_order
from pdmtp.table.hypotheses import Hypotheses, read_labels
from pdmtp.table.numbers import PRESENT, numeric
from pdmtp.table.pvalues import read_p
from pdmtp.table.validation import Rule

SELECTION = numeric(PRESENT)
SELECTION_P = numeric(
    Rule(
        "hold p-values between 0 and 1",
        lambda p: (p >= -ROUNDING) & (p <= 1 + ROUNDING),
        "selection_p= names the p-values of the selection statistic, not the statistic itself.",
    ),
    PRESENT,
    bounds=True,
)


def read_statistic(tests: Hypotheses, label: Label, argument: str) -> FloatArray:
    """The tested rows of the column that `argument`, "selection" or "selection_p", names."""
    cells = tests.cells(label, argument)
    if label == tests.p_label:
        raise InputError(
            f"{argument}={shown(label)} is the column of p-values itself. Select by a statistic "
            "that is independent of the p-values under the null, such as the overall variance."
        )
    if argument == "selection":
        return SELECTION.read(cells).values
    SELECTION_P.read(cells)
    return read_p(cells)[0]  # so that text such as "<.0001" counts as in any column of p-values


def read_ordered_blocks(tests: Hypotheses, label: Label, order: Sequence[Label] | None) -> IntArray:
    """Number the blocks of the tested rows in testing order."""
    return read_order(tests.tested_rows, label, "block", order)


def read_unordered_blocks(tests: Hypotheses, label: Label) -> IntArray:
    """Number the blocks of the tested rows by their sorted labels, if these can be sorted."""
    codes = read_labels(tests, label, "block")
    with suppress(TypeError):
        codes = pd.factorize(tests.cells(label, "block"), sort=True)[0]
    return codes


def exactly_one(**given: object) -> None:
    """Refuse both, or neither, of two arguments."""
    found = sum(value is not None for value in given.values())
    if found != 1:
        names = " or ".join(f"{name}=" for name in given)
        raise InputError(f"Pass {names}{', not both' if found else ''}.")


def check_threshold(name: str, value: object) -> float:
    """Any number but NaN."""
    if isinstance(value, Real) and not isinstance(value, bool) and not math.isnan(value):
        return float(value)
    raise InputError(f"{name}= must be a number, not {value!r}.")


def check_top(name: str, value: object) -> int | float:
    """An integer, which is a count, or a float, which is a fraction."""
    if isinstance(value, Integral):
        return count(name, value, least=0)
    if isinstance(value, Real) and 0 <= float(value) <= 1:
        return float(value)
    raise InputError(
        f"{name}= must be an integer (a count) or a float from 0 to 1 (a fraction), not {value!r}."
    )
