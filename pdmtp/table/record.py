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
_LONGEST_LIST = 32
_LONGEST_TEXT = 500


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


def read_record(df: pd.DataFrame, reader: str) -> Record:
    """The record that the function `reader` needs. Warns if rows have come or gone since."""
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
    if change := row_change(df, record):
        warn(change)
    return record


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
        return value[:_LONGEST_TEXT]
    if isinstance(value, list | tuple) and len(value) <= _LONGEST_LIST:
        return [small_json(item) for item in value]
    if isinstance(value, Mapping) and len(value) <= _LONGEST_LIST:
        return {str(key): small_json(item) for key, item in value.items()}
    return str(value) if pd.api.types.is_scalar(value) else f"<{type(value).__name__}>"
