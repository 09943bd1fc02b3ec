"""The one way to attach result columns to a table."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import ROUNDING, BoolArray, FloatArray, at_most
from pdmtp.table.columns import listing
from pdmtp.table.record import KEY, VERSION, Call, Record, added_columns, edited_columns, small_json

Values: TypeAlias = NDArray[Any] | ExtensionArray

_ALWAYS_COPIES_ON_WRITE = int(pd.__version__.partition(".")[0]) >= 3


def decide(p_adj: FloatArray, alpha: float) -> BoolArray:
    """Give ``p_adj <= alpha``, after setting the values within rounding of alpha to alpha."""
    reject = at_most(p_adj, alpha)
    rejected = np.flatnonzero(reject)
    p_adj[rejected[p_adj[rejected] >= alpha * (1 - ROUNDING)]] = alpha
    return reject


def attach(
    df: pd.DataFrame,
    columns: Mapping[str, Values],
    prefix: str,
    overwrite: bool,
    **found: object,
) -> pd.DataFrame:
    """Give a new frame with these full-length columns, which it takes over without a copy.

    `found` holds arguments as they were resolved, such as the p column, for the record;
    `@procedure` fills in the rest of it.
    """
    names = {role: prefix + role for role in columns}
    edited = edited_columns(df)
    added = {name: method for name, method in added_columns(df).items() if name not in edited}
    if not overwrite:
        _refuse_clashes([name for name in names.values() if name in df.columns], added, found)
    # A shallow copy is safe, and free, only where pandas copies on write.
    result = df.copy(deep=not (_ALWAYS_COPIES_ON_WRITE or pd.options.mode.copy_on_write is True))
    for role, values in columns.items():
        if isinstance(values, np.ndarray) and not values.flags.writeable:
            values = values.copy()
        depth = df.columns.nlevels
        key = names[role] if depth == 1 else (names[role], *[""] * (depth - 1))
        result[key] = pd.Series(values, index=result.index, copy=False)
    call = Call(
        method="",
        label="",
        arguments={name: small_json(value) for name, value in found.items()},
        columns=names,
        error_rate="",
        assumption="",
        proof="",
        alpha_dependent=False,
    )
    result.attrs[KEY] = Record(version=VERSION, rows=len(df), calls=[call], added=added)
    return result


def _refuse_clashes(taken: list[str], own: Collection[str], found: Mapping[str, Any]) -> None:
    """Of the columns that results would replace, only those of earlier calls may go unasked."""
    remedy = "Pass prefix='mtp_' to keep both, or overwrite=True to replace."
    if foreign := [name for name in taken if name not in own]:
        raise InputError(
            f"The table already has {listing(foreign)}, not known to be as a pdmtp call left it. "
            + remedy
        )
    if read := [name for name in taken if name in (found.get("p"), *found.get("by", []))]:
        raise InputError(f"The results would replace {listing(read)}, which they rest on. {remedy}")
