"""The one way to attach result columns to a table."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import ROUNDING, BoolArray, FloatArray, at_most
from pdmtp.table.changes import edited_results, fingerprints, visibly_edited
from pdmtp.table.columns import listing
from pdmtp.table.fingerprints import Values
from pdmtp.table.record import (
    KEY,
    Call,
    Observed,
    followed_by,
    new_call,
    peek_record,
    small_json,
    turns_of,
)

__all__ = ["Values", "attach", "decide", "with_results"]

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
    *,
    inputs: Mapping[str, Values] | None = None,
    details: Mapping[str, Any] | None = None,
    **found: object,
) -> pd.DataFrame:
    """Give a new frame with these full-length columns, which it takes over without a copy.

    For the record, `found` holds arguments as they were resolved, such as the p column; `inputs`
    the values of the columns that some arguments name, so that edits to them are noticed; and
    `details` any further JSON values. `@procedure` fills in the rest.
    """
    call = new_call(
        {role: prefix + role for role in columns},
        len(df),
        arguments={name: small_json(value) for name, value in found.items()},
        fingerprints=fingerprints(columns, inputs or {}),
        details=Observed(details or {}),
    )
    named = {prefix + role: values for role, values in columns.items()}
    return with_results(df, named, [call], overwrite)


def with_results(
    df: pd.DataFrame, columns: Mapping[str, Values], calls: list[Call], overwrite: bool
) -> pd.DataFrame:
    """Give a new frame with the columns that these calls made, and the record of them."""
    before = peek_record(df)
    edited = [n for call in before["calls"] for n in visibly_edited(df, call)] if before else []
    if taken := [name for name in columns if name in df.columns]:
        if not overwrite:
            own = before["added"].keys() - edited if before else set()
            _refuse_clashes(taken, own, calls[0]["arguments"])
        _warn_of_replacing(df, taken, overwrite)
    # A shallow copy is safe, and free, only where pandas copies on write.
    result = df.copy(deep=not (_ALWAYS_COPIES_ON_WRITE or pd.options.mode.copy_on_write is True))
    depth = df.columns.nlevels
    for name, values in columns.items():
        if isinstance(values, np.ndarray) and not values.flags.writeable:
            values = values.copy()
        key = name if depth == 1 else (name, *[""] * (depth - 1))
        result[key] = pd.Series(values, index=result.index, copy=False)
    result.attrs[KEY] = followed_by(before, calls, df.columns, edited)
    return result


def _warn_of_replacing(df: pd.DataFrame, taken: list[str], overwrite: bool) -> None:
    """Tell of edits that are lost, and of an earlier call's columns that are left over."""
    for call in (call for turn in turns_of(df) for call in turn):
        names = [name for name in call["columns"].values() if name in df.columns]
        if not (replaced := [name for name in names if name in taken]):
            continue
        if not overwrite and (lost := [n for n in edited_results(df, call) if n in taken]):
            warn(
                f"The values in {listing(lost)} were edited or rounded after {call['method']}() "
                "wrote them, and the result has new ones in their place. Pass prefix='mtp_' to "
                "keep both, or overwrite=True to replace them without this warning."
            )
        if left := [name for name in names if name not in taken]:
            warn(
                f"This call replaces {listing(replaced)}, but the values in {listing(left)} are "
                f"still those of the earlier call, {call['method']}(), and need not agree with "
                "the new ones. Drop these columns first, or pass prefix='mtp_' to keep both."
            )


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
