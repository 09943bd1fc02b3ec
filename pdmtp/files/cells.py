"""Turn a column of text cells into values, with numbers as numbers and identifiers as typed."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pdmtp.files.columns import (
    Cells,
    all_bytes,
    cells_where,
    chunks_of,
    flags,
    in_one_piece,
    is_filled,
    is_missing,
    layout_of,
    matching,
    text,
)
from pdmtp.files.numbers import OTHER_MARK, all_numbers, number_pattern, respellings
from pdmtp.kernels.arrays import BoolArray
from pdmtp.table.numbers import MISSING_MARKS

_TRUE = ["True", "TRUE", "true"]
_BOOLEAN = [*_TRUE, "False", "FALSE", "false"]
_DIGITS, _PLAIN_SIGNS = b"0123456789", b"+-.eE"
_FIRST_CELLS = 20  # which settle most columns of text


@dataclass(frozen=True)
class Column:
    """A column's values, and its cells as they are to be written back.

    Whole numbers with thousands marks `may_be_codes`, such as 250.001 or the list 672,675.
    """

    values: "pd.Series[Any]"
    spelled: Cells
    may_be_codes: bool = False


def as_text(cells: Cells) -> Column:
    """Keep the cells as they are. Only an empty one is missing."""
    filled = is_filled(cells)
    texts = cells if filled.all() else pc.if_else(filled, cells, text(None))
    dtype = pd.Index([""]).dtype  # pandas 3 has one for text, which Arrow backs
    if isinstance(dtype, pd.StringDtype):
        return Column(pd.Series(texts, dtype=dtype), cells)
    values = texts.to_pandas()
    return Column(values if filled.all() else values.where(filled, np.nan), cells)


def convert(cells: Cells, decimal: str) -> Column:
    """Read a column as numbers or booleans if every cell allows it, and else as text."""
    first = set(cells[:_FIRST_CELLS].to_pylist()) - MISSING_MARKS
    if not first.issubset(_BOOLEAN) and not all_numbers(first, decimal):
        return as_text(cells)

    if decimal == "." and (plain := _plain_numbers(cells, first)) is not None:
        return Column(pd.Series(plain, copy=False), cells)

    filled, present, signs = cells, None, _signs(cells)
    if _may_have_gaps(cells, signs) and (missing := is_missing(cells)).any():
        filled, present = cells_where(cells, ~missing), ~missing
        signs = _signs(filled)
    if not len(filled):
        empty = not is_filled(cells).any()
        return Column(pd.Series(np.full(len(cells), np.nan)), cells) if empty else as_text(cells)
    if filled[0].as_py() in _BOOLEAN:
        if not flags(pc.is_in(filled, pa.array(_BOOLEAN, filled.type))).all():
            return as_text(cells)
        true = flags(pc.is_in(filled, pa.array(_TRUE, filled.type)))
        return Column(_with_gaps(true, present), cells)

    spelled, may_be_codes = cells, False
    if decimal == "," or signs.translate(None, _PLAIN_SIGNS):
        if not matching(filled, f"^(?:{number_pattern(decimal)})$").all():
            return as_text(cells)
        may_be_codes = OTHER_MARK[decimal].encode() in signs and decimal.encode() not in signs
        if may_be_codes and matching(filled, r"^\D*\d{4}").any():
            return as_text(cells)  # 7157 beside 672,675
        for old, new in respellings(decimal):
            if old.encode() in signs:
                filled = pc.replace_substring(filled, old, new)
        signs = _signs(filled)
        if decimal == ",":
            spelled = filled
            if present is not None:
                spelled = pc.replace_with_mask(in_one_piece(cells), present, in_one_piece(filled))
    numbers = _parse_numbers(filled, signs)
    if numbers is None:
        return as_text(cells if may_be_codes else spelled)
    return Column(_with_gaps(numbers, present), spelled, may_be_codes)


def _signs(cells: Cells) -> bytes:
    """All of a column's bytes but the digits."""
    return b"".join(all_bytes(chunk).translate(None, _DIGITS) for chunk in chunks_of(cells))


def _may_have_gaps(cells: Cells, signs: bytes) -> bool:
    """Say whether there is a letter, an empty cell, or a cell short enough to be a point."""
    shortest = min((np.diff(layout_of(chunk)[1]).min() for chunk in chunks_of(cells)), default=0)
    return bool(shortest <= (b"." in signs) or signs.translate(None, _PLAIN_SIGNS))


def _plain_numbers(cells: Cells, first: set[str]) -> NDArray[Any] | None:
    """Parse the usual column at once: finite numbers like its `first`, and nothing missing."""
    if not any("." in cell for cell in first):
        return _cast(cells, np.int64) if first else None
    numbers = _cast(cells, np.float64)
    if numbers is None or not np.isfinite(numbers).all() or _loses_digits(cells, numbers):
        return None
    return numbers


def _parse_numbers(cells: Cells, signs: bytes) -> NDArray[Any] | None:
    """Parse plainly spelled numbers, or give None if that would lose what was typed."""
    has_point, has_exponent = b"." in signs, b"e" in signs or b"E" in signs
    if has_exponent and not has_point and not matching(cells, "[eE][-+]").any():
        return None  # 1E5, a well of a plate: programs write a sign or a point in such a number
    is_whole = not (has_point or has_exponent or b"n" in signs or b"N" in signs)
    unsigned = cells
    if b"+" in signs and pc.any(pc.starts_with(cells, "+")).as_py():
        unsigned = pc.replace_substring_regex(cells, r"^\+([^-+])", r"\1")
    numbers = _cast(unsigned, np.int64 if is_whole else np.float64)
    return None if numbers is None or (not is_whole and _loses_digits(cells, numbers)) else numbers


def _cast(cells: Cells, dtype: type) -> NDArray[Any] | None:
    """Parse numbers, or give None for "<0.001", a whole number past 64 bits, or 007."""
    numbers: NDArray[Any] = np.empty(len(cells), dtype)
    done = 0
    for chunk in chunks_of(cells):
        try:
            numbers[done : done + len(chunk)] = chunk.cast(pa.from_numpy_dtype(dtype))
        except pa.ArrowInvalid:
            return None
        if _has_leading_zero(chunk):
            return None
        done += len(chunk)
    return numbers


def _has_leading_zero(cells: Cells) -> bool:
    """Say whether one of these numbers starts as 007 does, or as 0x1F."""
    codes, starts = layout_of(cells)
    digits = starts[:-1].astype(np.intp)
    first = codes.take(digits)
    if first.min() > ord("0"):
        return False
    if (signed := first < ord(".")).any():
        digits += signed
        first = codes.take(digits)
    digits += 1
    after = codes.take(digits, mode="clip")
    goes_on = (after >= ord("0")) & (after | 32 != ord("e")) & (digits < starts[1:])
    return bool(((first == ord("0")) & goes_on).any())


def _loses_digits(cells: Cells, numbers: NDArray[Any]) -> bool:
    largest = max(numbers.max(), -numbers.min())
    if largest == np.inf or not numbers.all():
        extremes = pc.unique(cells_where(cells, (numbers == 0) | np.isinf(numbers)))
        if matching(extremes, "^[-+.0]*[1-9]").any():
            return True  # 1e-400
    if largest >= 2**53:
        huge = cells_where(cells, np.abs(numbers) >= 2**53)
        if matching(huge, r"^[-+]?\d+$").any():
            return True
    if not ((numbers > -1) & (numbers < 1)).any() and b"e" not in _signs(cells).lower():
        with_point = flags(pc.match_substring(cells, "."))
        labels = len(pc.unique(cells_where(cells, with_point)))
        return bool(pd.unique(numbers[with_point]).size < labels)  # sections 1.1 and 1.10
    return False


def _with_gaps(values: NDArray[Any], present: BoolArray | None) -> "pd.Series[Any]":
    """Put values in the rows that are present. Integers and booleans turn nullable if need be."""
    if present is None:
        return pd.Series(values, copy=False)
    padded = np.full(present.size, np.nan if values.dtype.kind == "f" else 0, values.dtype)
    padded[present] = values
    if values.dtype.kind == "f":
        return pd.Series(padded, copy=False)
    nullable = pd.arrays.IntegerArray if values.dtype.kind == "i" else pd.arrays.BooleanArray
    return pd.Series(nullable(padded, ~present), copy=False)
