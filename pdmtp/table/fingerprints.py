"""Cheap fingerprints of columns, which depend on neither the order of the rows nor the dtype.

A fingerprint is the sum of the values' bits, without the sign, which arithmetic leaves at random
on a zero or a NaN. It notices honest edits, and is no defence against deliberate ones.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from pdmtp.kernels.arrays import BoolArray, FloatArray

Values: TypeAlias = NDArray[Any] | ExtensionArray

_BITS_OF_ONE = 0x3FF << 52
_LEADING_CHARACTERS = 24  # of a text, besides its length: a support can run to megabytes


def fingerprint(values: Values) -> str:
    """Sum up a column."""
    if values.dtype.kind == "b" and isinstance(values, np.ndarray):
        return _text(int(np.count_nonzero(values)) * _BITS_OF_ONE)
    return _text(int(np.add.reduce(_as_floats(values).view(np.uint64))))


def paired(first: Values, second: Values, rows: BoolArray) -> str:
    """Sum up which values of two columns share a row, among these rows."""
    places = rows.nonzero()[0]
    one, other = (_as_floats(values[places]).view(np.uint64) for values in (first, second))
    return _text(int(one.dot(other)))


def with_plain_nan(values: FloatArray) -> FloatArray:
    """Make all missing values alike: R's ``NA`` is a NaN with other bits than numpy's."""
    return np.where(np.isnan(values), np.nan, values)


def _text(total: int) -> str:
    return f"{total % 2**63:x}"


def _as_floats(values: Values) -> FloatArray:
    """Numbers and flags as they are, and for anything else a number that stands for its text."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values.astype(np.float64, copy=False)
    if isinstance(values, ExtensionArray) and values.dtype.kind in "biuf":
        return values.to_numpy(np.dtype(np.float64), na_value=np.nan)
    if isinstance(values, pd.Categorical):
        codes, distinct = values.codes, values.categories
    else:
        cells = pd.Series(values, copy=False)
        try:
            codes, distinct = pd.factorize(cells)
        except (TypeError, NotImplementedError):  # lists
            codes, distinct = pd.factorize(cells.astype(str))
    if (distinct := distinct.infer_objects()).dtype.kind in "biuf":
        numbers = distinct.to_numpy(np.float64)
    else:
        texts = distinct.astype(str).str
        hashed = pd.util.hash_array(texts[:_LEADING_CHARACTERS].to_numpy(object), categorize=False)
        numbers = (hashed >> np.uint64(16)) + texts.len().to_numpy(np.float64)
    return np.asarray(np.append(numbers, np.nan)[codes])
