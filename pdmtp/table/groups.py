"""The one way to group rows, and to put groups in order."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.table.columns import Keys, Label, column, listing, shown
from pdmtp.table.ordering import (
    LOST_ORDER_KEY,
    is_ordered_dictionary,
    ordered_categorical,
    stated_places,
)
from pdmtp.table.validation import require


def key_labels(df: pd.DataFrame, keys: Keys) -> list[Label]:
    """Give None, one label or several as a list."""
    if keys is None:
        return []
    if isinstance(keys, list | pd.Index):
        return list(keys)
    if isinstance(keys, tuple) and keys not in df.columns:
        return list(keys)
    return [keys]


def read_groups(
    df: pd.DataFrame, keys: Keys, argument: str = "by", within: Groups | None = None
) -> Groups:
    """Group the rows, numbering groups in order of appearance. Missing keys form a group too.

    With `within`, the keys divide those groups further.
    """
    groups = within or Groups.single(len(df))
    for label in key_labels(df, keys):
        inner = _factorized(column(df, label, argument))
        if groups.count == 1:
            groups = inner
        else:
            groups = _factorized(pd.Series(groups.codes * inner.count + inner.codes))
    return groups


def _factorized(cells: pd.Series[Any]) -> Groups:
    if isinstance(cells.dtype, pd.ArrowDtype) and cells.dtype.kind == "f":
        # Arrow tells NaN from null, and -0.0 from 0.0.
        cells = pd.Series(cells.to_numpy(np.float64, na_value=np.nan))
    try:
        codes, keys = cells.array.factorize()
    except (TypeError, NotImplementedError):
        raise InputError(
            f"Column {shown(cells.name)} cannot group the rows, as it holds lists or the like. "
            "Use a column of plain labels."
        ) from None
    # None, NaN and NA all have the code -1, and so become one key. Arrow's dictionaries keep their
    # own order and their unused entries.
    if codes.min(initial=0) < 0 or isinstance(cells.dtype, pd.ArrowDtype):
        return _factorized(pd.Series(codes))
    return Groups(codes.astype(np.int64, copy=False), len(keys))


def group_keys(df: pd.DataFrame, keys: Keys, groups: Groups) -> pd.Index[Any]:
    """Label each of the groups that `read_groups` made from these keys."""
    labels = key_labels(df, keys)
    if not labels:
        return pd.Index(["all rows"])
    levels = [column(df, label, "by").iloc[groups.first_rows] for label in labels]
    if len(levels) == 1:
        index: pd.Index[Any] = pd.Index(levels[0].array, name=labels[0], tupleize_cols=False)
        return index
    return pd.MultiIndex.from_arrays([level.array for level in levels], names=labels)


def describe_group(df: pd.DataFrame, keys: Keys, row: int) -> str:
    """Name, for a message, the group that holds the row at this position."""
    parts = [f"{key}={shown(column(df, key, 'by').iloc[row])}" for key in key_labels(df, keys)]
    return f"the group {', '.join(parts)}" if parts else "the table"


def family_sizes(
    sizes: IntArray, m: int | IntArray | None, things: str, describe: Callable[[int], str]
) -> IntArray:
    """The size of each group's family: `m`, or else the number of `things` in the table."""
    if m is None:
        return sizes
    stated = np.full(sizes.size, m)
    if (sizes > stated).any():
        worst = int((sizes - stated).argmax())
        raise InputError(
            f"m={stated[worst]} is less than the {sizes[worst]:,} {things} in {describe(worst)}. "
            f"m= is the number of {things} computed, including those in the table."
        )
    return stated


def read_order(
    df: pd.DataFrame, label: Label, argument: str, order: Sequence[Label] | None
) -> IntArray:
    """Give each row a number that sorts its label into testing order; numbers may have gaps.

    The order comes from `order`, from an ordered categorical or from numbers, never from text.
    """
    cells = column(df, label, argument)
    require(cells, cells.notna().to_numpy(), "have a label in every row", "Fill these cells in.")
    if order is not None:
        if isinstance(order, Set | Mapping | Iterator) or not pd.api.types.is_list_like(order):
            raise InputError(f"order= must be a list of the labels in {label!r}, not {order!r}.")
        listed = pd.Index(list(order), dtype=object, tupleize_cols=False)
        if listed.has_duplicates:
            raise InputError(
                f"order= repeats {listing(listed[listed.duplicated()])}. List it once."
            )
        places = listed.get_indexer(pd.Index(cells.astype(object), tupleize_cols=False))
        require(cells, places >= 0, "hold only labels that order= lists", "Add them to order=.")
        return np.asarray(places, dtype=np.int64)
    others = "an ordered categorical"
    if label in df.attrs.get(LOST_ORDER_KEY, ()) and ordered_categorical(cells) is None:
        problem = "its Parquet file did not keep the order of its categories"
    elif (stated := stated_places(cells)) is not None:
        return stated
    elif is_ordered_dictionary(cells):
        problem = "the parts of this Arrow column do not agree on one"
    else:
        problem, others = "text has none", f"numbers or {others}"
    raise InputError(
        f"The order of the labels in column {shown(label)} decides the result, and {problem}. "
        f"Pass order=[{listing(cells.unique())}] in testing order, or use {others}."
    )
