"""The one way to find a column or an index level."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from difflib import get_close_matches
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pdmtp.errors import InputError

Label: TypeAlias = Hashable
Keys: TypeAlias = Label | list[Any]  # list[Label] would refuse a list[str]

_LISTED = 12


def labels_of(df: pd.DataFrame) -> list[Label]:
    """The labels of the columns, then the names of index levels that no column hides."""
    columns = df.columns.tolist()
    return columns + [name for name in df.index.names if name is not None and name not in columns]


def column(df: pd.DataFrame, label: Label, argument: str) -> pd.Series[Any]:
    """The column or index level that the argument `argument` names, with the frame's index."""
    if not pd.api.types.is_hashable(label):
        raise InputError(
            f"{argument}= must name a column, not be a {type(label).__name__}. "
            "Put the values in a column first, with df.assign(...)."
        )
    if label in df.columns:
        found = df[label]
        if isinstance(found, pd.DataFrame):
            raise InputError(
                f"{argument}={label!r} matches {found.shape[1]} columns. "
                "Rename or drop all but one of them."
            )
        return found
    if label is not None and list(df.index.names).count(label) == 1:
        return pd.Series(df.index.get_level_values(df.index.names.index(label)), index=df.index)
    known = labels_of(df)
    folded = {str(name).casefold(): name for name in known}
    close = get_close_matches(str(label).casefold(), folded, n=1)
    hint = f"Did you mean {folded[close[0]]!r}? " if close else ""
    if type(label) is int and 0 <= label < df.index.nlevels:
        hint = "To use a level of the index, name it first with df.rename_axis(...). "
    raise InputError(
        f"{argument}={label!r} is not a column or an index level. {hint}"
        f"The table has: {listing(known) or 'no columns'}."
    )


def listing(values: Iterable[object], most: int = _LISTED) -> str:
    """Show the first few values, for a message."""
    items = list(values)
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(shown, items[:most])) + rest


def shown(value: object) -> str:
    """Show one label or cell as users would type it, cut to a readable length."""
    if isinstance(value, tuple):
        return f"({listing(value)})"
    if isinstance(value, np.number | np.bool_ | pd.Timestamp):
        return str(value)
    typed = repr(str(value) if isinstance(value, str) else value)
    return typed if len(typed) <= 60 else f"{typed[:45]} [cut] {typed[-8:]}"
