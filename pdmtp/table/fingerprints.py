"""Cheap fingerprints of columns, which depend on neither the order of the rows nor the dtype.

A fingerprint is a sum over the rows, modulo 2**64, of the bits of each value. It notices honest
edits, and is no defence against deliberate ones.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray
from pandas.api.types import is_bool_dtype, is_numeric_dtype

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.sorting import in_chunks

Values: TypeAlias = NDArray[Any] | ExtensionArray
Bits: TypeAlias = NDArray[np.uint64]

_BITS_OF_ONE = 0x3FF << 52
_BITS_OF_INFINITY = 0x7FF << 52
_MISSING = -np.finfo(np.float64).max
_LEADING_CHARACTERS = 24  # of a text, besides its length: a support can run to megabytes


def fingerprint(values: Values, beside: FloatArray | None = None) -> str:
    """Sum up a column. With `beside`, each value is tied to that of another column in its row."""
    if beside is None and values.dtype == np.dtype(bool):
        return _text([int(np.count_nonzero(np.asarray(values))) * _BITS_OF_ONE])
    floats, sums = _as_floats(values), []

    def add(chunk: slice) -> None:
        bits = _bits(floats[chunk])
        total = np.add.reduce(bits) if beside is None else bits.dot(_bits(beside[chunk]))
        sums.append(int(total))

    in_chunks(add, floats.size)
    return _text(sums)


def _text(sums: list[int]) -> str:
    return f"{sum(sums) % 2**64:x}"


def _bits(floats: FloatArray) -> Bits:
    """The bits, with all kinds of NaN made alike, and both zeros."""
    bits = floats.view(np.uint64)
    if int(np.maximum.reduce(bits)) <= _BITS_OF_INFINITY:
        return bits
    alike = np.fmax(floats, _MISSING)
    alike += 0.0
    return np.asarray(alike.view(np.uint64))


def _as_floats(values: Values) -> FloatArray:
    """Numbers and flags as they are, and for anything else a number that stands for its text."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values.astype(np.float64, copy=False)
    cells = pd.Series(values, copy=False)
    if is_numeric_dtype(cells.dtype) or is_bool_dtype(cells.dtype):
        return cells.to_numpy(np.float64, na_value=np.nan)
    if isinstance(values, pd.Categorical):
        codes, distinct = values.codes, values.categories
    else:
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
