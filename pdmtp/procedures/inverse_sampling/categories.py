"""Reading counts by category, their covariates, and which categories are special."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd
from pandas.api.types import is_bool, is_bool_dtype, is_hashable, is_list_like

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.table.arguments import MAX_EXACT_INTEGER
from pdmtp.table.columns import Label, column, listing, shown
from pdmtp.table.numbers import Numbers, numeric, parse_numbers
from pdmtp.table.validation import Content, Rule, require

Labels: TypeAlias = Label | Iterable[Label]


def _numbers_or_indicators(cells: pd.Series[Any]) -> Numbers:
    return parse_numbers(cells.astype("Float64") if is_bool_dtype(cells.dtype) else cells)


_WHOLE: Rule[FloatArray] = Rule(
    "hold counts, which are whole numbers of 0 or more",
    lambda n: (n >= 0) & (n <= MAX_EXACT_INTEGER) & (n == np.floor(n)),
    "For one observation in each row, make the counts with pd.get_dummies or inverse_samples.",
)
CATEGORY_COUNT = Content(_numbers_or_indicators, numeric(_WHOLE).rules)
COVARIATE: Content[Numbers] = Content(
    _numbers_or_indicators,
    (
        Rule(
            "hold finite numbers",
            lambda numbers: ~(numbers.unreadable | np.isinf(numbers.values)),
            "Correct these cells; code a factor with pd.get_dummies(..., drop_first=True).",
        ),
    ),
)


def distinct_labels(given: Labels, argument: str) -> list[Label]:
    """Give None, one label or several as a list without repeats."""
    if given is None:
        return []
    several = is_list_like(given)
    labels = list(cast("Iterable[Label]", given if several else [given]))
    if not all(map(is_hashable, labels)):
        raise InputError(f"{argument}= must be a list of labels, not {shown(given)}.")
    if repeated := [label for i, label in enumerate(labels) if label in labels[:i]]:
        raise InputError(f"{argument}= repeats {listing(repeated)}. List each label once.")
    return labels


def special_mask(special: Labels, categories: list[Label]) -> BoolArray:
    """Mark the categories that `special` lists."""
    labels = distinct_labels(special, "special")
    if not labels:
        raise InputError(
            "special= must list at least one category: those whose events stop the sampling. "
            "For samples of a fixed size, list them all."
        )
    flags_are_labels = any(map(is_bool, categories))  # otherwise True would pass for the label 1
    unknown = [
        label
        for label in labels
        if label not in categories or (is_bool(label) and not flags_are_labels)
    ]
    if unknown:
        known = listing(categories) or "none"
        raise InputError(f"special= lists {listing(unknown)}, but the categories are {known}.")
    return np.array([category in labels for category in categories])


def read_columns(
    df: pd.DataFrame,
    labels: list[Label],
    argument: str,
    content: Content[Numbers],
    *,
    complete: bool = True,
) -> FloatArray:
    """Read several numeric columns side by side. Unless `complete`, cells may be missing."""
    matrix = np.empty((len(df), len(labels)))
    for place, label in enumerate(labels):
        cells = column(df, label, argument)
        matrix[:, place] = content.read(cells).values
        if complete:
            require_filled(cells, np.isnan(matrix[:, place]))
    return matrix


def require_filled(cells: pd.Series[Any], missing: BoolArray) -> None:
    """Refuse a column with missing cells."""
    require(cells, ~missing, "have a value in every row", "Fill these cells in, or drop the rows.")
