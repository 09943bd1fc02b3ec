"""The order that a column's labels state: that of an ordered categorical, or of numbers."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pandas.api.types import is_any_real_numeric_dtype

from pdmtp.kernels.arrays import IntArray

LOST_ORDER_KEY = "mtp_lost_order"
"""The entry of ``attrs`` that lists ordered categoricals whose order their file did not keep."""


def ordered_categorical(cells: pd.Series[Any]) -> pd.Categorical[Any] | None:
    """The cells as an ordered categorical, if they are one or an ordered Arrow dictionary."""
    if isinstance(cells.dtype, pd.CategoricalDtype):
        return pd.Categorical(cells) if cells.dtype.ordered else None
    if not is_ordered_dictionary(cells):
        return None
    data = pa.array(cells.array)
    chunks = data.chunks if isinstance(data, pa.ChunkedArray) else [data]
    orders = {tuple(chunk.dictionary.drop_null().to_pylist()) for chunk in chunks}
    longest = max(orders, key=len, default=())
    # Each chunk has a dictionary of its own. They state one order only if all fit into one of them.
    if any(order != tuple(filter(set(order).__contains__, longest)) for order in orders):
        return None
    categories = pd.Index(list(dict.fromkeys(longest)), dtype=object).dropna()
    codes = categories.get_indexer(pd.Index(cells.astype(object), dtype=object))
    return pd.Categorical.from_codes(codes, categories, ordered=True)


def is_ordered_dictionary(cells: pd.Series[Any]) -> bool:
    """Say whether the column is Arrow's kind of ordered categorical."""
    kind = getattr(cells.dtype, "pyarrow_dtype", None)
    return kind is not None and bool(pa.types.is_dictionary(kind) and kind.ordered)


def stated_places(cells: pd.Series[Any]) -> IntArray | None:
    """Numbers that sort the labels, none missing, into their order. None if they state none."""
    if (categorical := ordered_categorical(cells)) is not None:
        return np.asarray(categorical.codes, dtype=np.int64)
    if is_ordered_dictionary(cells):
        return None
    values = cells if is_any_real_numeric_dtype(cells) else cells.astype(object).infer_objects()
    if len(values) and not is_any_real_numeric_dtype(values):
        return None
    return pd.factorize(values, sort=True)[0].astype(np.int64)
