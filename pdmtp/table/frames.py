"""What is accepted as a table: a pandas DataFrame, or bare p-values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import DoubtfulInputWarning, InputError, warn
from pdmtp.table.columns import Label
from pdmtp.table.record import KEY

if TYPE_CHECKING:
    TableOrP: TypeAlias = pd.DataFrame | pd.Series[Any] | Sequence[Any] | NDArray[Any]
else:
    TableOrP = object

_VECTORS = (pd.Series, pd.Index, pd.api.extensions.ExtensionArray, np.ndarray, list, tuple)


def require_frame(df: object, function: str) -> None:
    """Refuse anything but a pandas DataFrame."""
    if isinstance(df, pd.DataFrame):
        return
    name, library = type(df).__name__, type(df).__module__.partition(".")[0]
    remedy = "Make one first, with a row for each hypothesis."
    if library.startswith("dask"):
        name = f"Dask {name}"
        remedy = f"Use df.mtp.{function}() after 'import pdmtp.dask', or call .compute() first."
    elif library != "pandas" and hasattr(df, "to_pandas"):
        name, remedy = f"{library} {name}", "Call .to_pandas() first."
    elif library != "pandas" and hasattr(df, "collect"):
        name, remedy = f"{library} {name}", "Collect it, and convert it to pandas first."
    raise InputError(f"{function}() takes a pandas DataFrame, not a {name}. {remedy}")


def as_table(values: object, function: str, p: Label | None) -> tuple[pd.DataFrame, Label | None]:
    """Give a table and its `p=`. A Series, a list or an array becomes a table of one column."""
    if isinstance(values, pd.DataFrame):
        return values, p
    if not isinstance(values, _VECTORS):
        require_frame(values, function)
    nested = isinstance(values, list | tuple) and values and np.ndim(values[0]) > 0
    if nested or getattr(values, "ndim", 1) != 1:
        raise InputError(
            f"{function}() takes p-values in one dimension. For a matrix, use "
            "pdmtp.from_matrix(matrix), which counts each pair once."
        )
    series = values if isinstance(values, pd.Series) else pd.Series(values)
    name = series.name
    if name == "p_adj":  # the result needs that name
        warn(
            "The name 'p_adj' says that these p-values are adjusted already, so they would be "
            "adjusted twice. Use the raw p-values.",
            DoubtfulInputWarning,
        )
    if name is None or name in ("p_adj", "reject") or isinstance(name, tuple):
        name = "p"
    table = series.to_frame(name)
    table.attrs = {key: value for key, value in series.attrs.items() if key != KEY}
    return table, name if p is None else p
