"""Finding and reading the column of raw p-values."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import ROUNDING, BoolArray, FloatArray
from pdmtp.table.columns import Label, labels_of, listing, shown
from pdmtp.table.numbers import numeric
from pdmtp.table.validation import Rule

# Names are matched in lower case, without punctuation. Letters of any script count: with them
# removed, an effect size such as eta-p-squared would read as "p".
_PUNCTUATION = re.compile(r"[^\w%\u0300-\u036f]|_")  # that range holds accents, such as a hat
_P = "p(?:val|value|\u503c|\u5024|\uac12)?s?"  # "value" in Chinese, Japanese and Korean too
_PLAIN = "(?:raw|unc|uncorr|uncorrected|unadj|unadjusted|nom|nominal)"
_STATISTIC = "(?:t|z|f|chi|chisq|chi2|chisquare)"
_RAW = re.compile(
    f"{_P}|{_PLAIN}{_P}|{_P}{_PLAIN}|unadj|(?:pr|prob){_STATISTIC}|p(?:wald|lrt|boltlmm)"
)
_COMPARISON = re.compile(rf"p\s*\(?\s*>\s*\|?{_STATISTIC}\|?\s*\)?", re.IGNORECASE)  # P>|t|
_MINUS_LOG = re.compile(f"(?:neg|negative|minus|n|m)?log10{_P}|mlog{_P}")
_ADJUSTED = re.compile("adj|fdr|corr|bonf|holm|sidak|^q(?:val|value)?s?$")

_BITS_OF_ONE = np.float64(1).view(np.uint64)
_NEARLY_ONE = 0.99

P_VALUE = numeric(
    Rule(
        "hold p-values between 0 and 1",
        lambda p: (p >= -ROUNDING) & (p <= 1 + ROUNDING),
        "Correct these cells, or name the column of raw p-values with p=.",
    ),
    bounds=True,
)
MINUS_LOG10_P = numeric(
    Rule(
        "hold minus log10 of p-values, which is 0 or more",
        lambda scores: scores >= -ROUNDING,
        "If it holds log10(p), put 10 ** these values in a column and name that with p=.",
    )
)


def _folded(label: Label) -> str:
    if not isinstance(label, str):
        return ""
    return _PUNCTUATION.sub("", unicodedata.normalize("NFKC", label).lower())


def is_minus_log10(label: Label) -> bool:
    """Tell whether a column's name says that it holds -log10(p)."""
    return bool(_MINUS_LOG.fullmatch(_folded(label)))


def _is_raw(label: Label) -> bool:
    folded = _folded(label)
    # "ps" is a position in GEMMA's output, and a propensity score elsewhere.
    return folded != "ps" and bool(_RAW.fullmatch(folded) or _COMPARISON.fullmatch(str(label)))


def find_p(df: pd.DataFrame, p: Label | None) -> Label:
    """Give `p`, or for None the one column whose name says that it holds raw p-values."""
    if p is not None:
        return p
    labels = labels_of(df)
    found = list(filter(_is_raw, labels)) or list(filter(is_minus_log10, labels))
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"Several columns could hold the raw p-values: {listing(found)}. Name one with p=."
        )
    adjusted = [label for label in labels if _ADJUSTED.search(_folded(label))]
    note = f" These look adjusted already, and are never picked: {listing(adjusted)}."
    raise InputError(
        "No column looks like raw p-values. Name one with p=. "
        f"The table has: {listing(labels, 30) or 'no columns'}.{note if adjusted else ''}"
    )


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
    numbers = P_VALUE.read(cells)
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
