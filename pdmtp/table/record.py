"""The record of a call that a result carries in ``attrs["mtp"]``, in small JSON values only."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, TypedDict, cast

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.table.columns import Label, listing

KEY = "mtp"
VERSION = 1
_MAX_LIST_LENGTH = 32
_MAX_TEXT_LENGTH = 500
_KINDS = {"p_adj": "fi", "reject": "b"}  # convert_dtypes() turns a column of ones into integers


class Call(TypedDict):
    """One method's run.

    `arguments` has every argument, defaults too, with `p` as it was found and `by` as a list; a
    large one (a graph, a matrix) is only described. `columns` maps each result, such as
    ``"p_adj"``, to the name of its column. The rest is the guarantee under these arguments.
    """

    method: str
    label: str  # the method as `compare` was asked for it, or else its name
    arguments: dict[str, Any]
    columns: dict[str, str]
    error_rate: str
    assumption: str
    proof: str
    alpha_dependent: bool


class Record(TypedDict):
    """The last call (several for `compare`), and the method that added each result column."""

    version: int
    rows: int
    calls: list[Call]
    added: dict[str, str]


def peek_record(df: pd.DataFrame) -> Record | None:
    """The frame's record, if it has one."""
    record = df.attrs.get(KEY)
    known = isinstance(record, dict) and record.get("version") == VERSION
    return cast("Record", record) if known else None


def added_columns(df: pd.DataFrame) -> dict[str, str]:
    """Map the columns that earlier calls added, and that are still there, to their methods."""
    record = peek_record(df)
    added = record["added"] if record else {}
    return {name: method for name, method in added.items() if name in df.columns}


def edited_columns(df: pd.DataFrame) -> list[str]:
    """The last call's ``p_adj`` and ``reject`` columns that it cannot have left as they are.

    pandas keeps the record when a column is assigned to, or when another takes its name.
    """
    record = peek_record(df)
    edited = []
    for call in record["calls"] if record else []:
        names = {role: name for role, name in call["columns"].items() if role in _KINDS}
        names = {role: name for role, name in names.items() if name in df.columns}
        if foreign := [name for role, name in names.items() if not _is_of_kind(df[name], role)]:
            edited += foreign
        elif names.keys() == _KINDS.keys():
            p_adj = df[names["p_adj"]].to_numpy(np.float64, na_value=np.nan)
            reject = df[names["reject"]].to_numpy(bool, na_value=False)
            if (reject != (p_adj <= call["arguments"]["alpha"])).any():
                edited += names.values()
    return edited


def _is_of_kind(cells: pd.Series[Any] | pd.DataFrame, role: str) -> bool:
    if isinstance(cells, pd.DataFrame):
        return False
    if cells.dtype == object:  # as booleans become beside a missing value
        cells = cells.dropna().infer_objects()
    return cells.empty or cells.dtype.kind in _KINDS[role]


def read_record(df: pd.DataFrame, reader: str) -> Record:
    """The record that the function `reader` needs. Warns if the table has changed since."""
    record = peek_record(df)
    if record is None:
        raise InputError(
            f"{reader}() needs the record that a pdmtp method leaves in df.attrs, and this table "
            "has none. Either no method has run, or a merge, a concat or a CSV file lost it. "
            f"Run the method (with overwrite=True if its columns are there), then {reader}()."
        )
    names = [name for call in record["calls"] for name in call["columns"].values()]
    if lost := [name for name in names if name not in df.columns]:
        raise InputError(
            f"{reader}() needs the result columns {listing(lost)}, which have been dropped or "
            "renamed. Run the method again."
        )
    decisions = filter(None, (call["columns"].get("reject") for call in record["calls"]))
    if spoiled := [name for name in decisions if not _is_of_kind(df[name], "reject")]:
        raise InputError(
            f"{reader}() needs True and False in {listing(spoiled)}, which has been replaced. "
            "Rename that column, and run the method again."
        )
    for change in filter(None, (row_change(df, record), cell_change(df))):
        warn(change)
    return record


def cell_change(df: pd.DataFrame) -> str | None:
    """Say which results have visibly changed since the call, if any have."""
    if edited := edited_columns(df):
        return (
            f"The values in {listing(edited)} have been edited or rounded since the method ran. "
            "The guarantee is for its own decisions, not for a choice among them."
        )
    return None


def row_change(df: pd.DataFrame, record: Record) -> str | None:
    """Say how the number of rows has changed since the call, if it has."""
    then, now = record["rows"], len(df)
    if now == then:
        return None
    what = f"{then - now:,} have been dropped" if now < then else f"{now - then:,} have been added"
    return (
        f"The method ran on {then:,} rows, and {what} since. Counts are of the {now:,} rows "
        "present; the guarantee is for the table as it was."
    )


def recorded_label(df: pd.DataFrame, value: Any) -> Label:
    """Turn a label as the record holds it back into the frame's label."""
    if isinstance(value, list):
        return tuple(value)
    if isinstance(value, str) and value not in df.columns:
        return next((label for label in df.columns if small_json(label) == value), value)
    return cast("Label", value)


def small_json(value: object) -> Any:
    """Give a value as JSON can hold it, or a description where it is large."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if value is None or isinstance(value, bool | int | float):
        return value
    if isinstance(value, str):
        return value[:_MAX_TEXT_LENGTH]
    if isinstance(value, list | tuple) and len(value) <= _MAX_LIST_LENGTH:
        return [small_json(item) for item in value]
    if isinstance(value, Mapping) and len(value) <= _MAX_LIST_LENGTH:
        return {str(key): small_json(item) for key, item in value.items()}
    return str(value) if pd.api.types.is_scalar(value) else f"<{type(value).__name__}>"
