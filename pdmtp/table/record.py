"""The record of the calls that made a table's result columns: ``attrs["mtp"]``, in JSON values."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypedDict, cast

import numpy as np
import pandas as pd

from pdmtp.table.columns import Label

KEY = "mtp"
VERSION = 2
_MAX_LIST_LENGTH = 32
_MAX_TEXT_LENGTH = 500
_MAX_WARNINGS = 10
_MAX_WARNING_LENGTH = 2000


class Observed(dict[str, Any]):
    """A part of the record that follows from the data. It is never changed, but replaced.

    ``pd.concat`` keeps ``attrs`` only if those of all tables are equal. So that it keeps the record
    of like calls on several tables, any two of these are equal. Stored, each is a plain dict.
    """

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Observed) or super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __deepcopy__(self, memo: object) -> Observed:
        return self  # pandas copies attrs at every operation

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class Call(TypedDict):
    """One method's run.

    `arguments` has every argument, defaults too, with `p` as it was found and `by` as a list; a
    large one (a graph, a matrix) is only described. `columns` maps each result, such as
    ``"p_adj"``, to the name of its column. The next four are the guarantee under these arguments.
    """

    method: str
    label: str  # the method as `compare` was asked for it, or else its name
    arguments: dict[str, Any]
    columns: dict[str, str]
    error_rate: str
    assumption: str
    proof: str
    alpha_dependent: bool
    rows: int
    whole: bool  # False once some of its columns are gone; `columns` then has the rest
    fingerprints: dict[str, Any]  # see `changes.fingerprints`; empty where they are not known
    details: dict[str, Any]  # "warnings", and whatever else the method keeps


class Record(TypedDict):
    """The last call (several for `compare`), and the earlier ones that still have columns."""

    version: int
    rows: int
    calls: list[Call]
    earlier: list[list[Call]]  # what `calls` was before, the oldest first
    added: dict[str, str]  # the columns that a call may replace unasked, with their methods


def new_call(columns: dict[str, str], rows: int, **known: Any) -> Call:
    """The record of a call, with what is `known` of it so far."""
    blank = Call(
        method="",
        label="",
        arguments={},
        columns=columns,
        error_rate="",
        assumption="",
        proof="",
        alpha_dependent=False,
        rows=rows,
        whole=True,
        fingerprints=Observed(),
        details=Observed(),
    )
    return cast("Call", blank | known)


def add_details(call: Call, **details: Any) -> None:
    """Keep further JSON values with a call that is being made."""
    call["details"] = Observed(call["details"], **details)


def add_warnings(call: Call, texts: Iterable[str]) -> None:
    """Keep the warnings of a call that is being made, for its report to repeat."""
    kept = [*call["details"].get("warnings", []), *(text[:_MAX_WARNING_LENGTH] for text in texts)]
    if kept:
        add_details(call, warnings=list(dict.fromkeys(kept))[:_MAX_WARNINGS])


def on_other_rows(call: Call, rows: int) -> Call:
    """The call as if it had run on this many rows, whose fingerprints are not known."""
    return cast("Call", {**call, "rows": rows, "fingerprints": Observed()})


def peek_record(df: pd.DataFrame) -> Record | None:
    """The frame's record, if it has one, in the present version."""
    record = df.attrs.get(KEY)
    version = record.get("version") if isinstance(record, dict) else None
    if version == 1:
        return _from_version_1(cast("Record", record))
    return cast("Record", record) if version == VERSION else None


def _from_version_1(old: Record) -> Record:
    """Version 1 has no fingerprints, and of an earlier call only the method of each column."""
    rows = old["rows"]
    calls = [new_call(rows=rows, **cast("dict[str, Any]", call)) for call in old["calls"]]
    own = {name for call in calls for name in call["columns"].values()}
    earlier = []
    for name, method in old["added"].items():
        if name not in own:
            role = next((role for role in ("reject", "selected") if role in name), name)
            earlier.append([new_call({role: name}, rows, method=method, label=method, whole=False)])
    return Record(version=VERSION, rows=rows, calls=calls, earlier=earlier, added=old["added"])


def followed_by(
    before: Record | None, calls: list[Call], kept: Collection[Label], edited: Collection[str] = ()
) -> Record:
    """The record after `calls`, on a table whose other columns are `kept`."""
    own = {name: call["method"] for call in calls for name in call["columns"].values()}
    earlier, added = [], {}
    if before is not None:
        for turn in (*before["earlier"], before["calls"]):
            left = [_cut_to(call, kept, own) for call in turn]
            if left := [call for call in left if call["columns"]]:
                earlier.append(left)
        added = {
            n: method for n, method in before["added"].items() if n in kept and n not in edited
        }
    rows = calls[0]["rows"]
    return Record(version=VERSION, rows=rows, calls=calls, earlier=earlier, added=added | own)


def _cut_to(call: Call, kept: Collection[Label], replaced: Collection[str]) -> Call:
    left = {role: n for role, n in call["columns"].items() if n in kept and n not in replaced}
    whole = call["whole"] and len(left) == len(call["columns"])
    return cast("Call", Observed(call, columns=left, whole=whole))


def turns_of(df: pd.DataFrame) -> list[list[Call]]:
    """The recorded calls, the latest last; those of one `compare` share a list."""
    record = peek_record(df)
    return [*record["earlier"], record["calls"]] if record else []


def is_present(df: pd.DataFrame, call: Call) -> bool:
    """Tell whether the table has all the columns that a call added."""
    return call["whole"] and all(name in df.columns for name in call["columns"].values())


def calls_of(df: pd.DataFrame) -> list[Call]:
    """The calls whose columns are all still there, the latest last."""
    return [call for turn in turns_of(df) for call in turn if is_present(df, call)]


def origin(df: pd.DataFrame, label: Label) -> tuple[Call, str] | None:
    """The call that added a column, and the column's role in it, such as ``"reject"``."""
    for turn in reversed(turns_of(df)):
        for call in turn:
            for role, name in call["columns"].items():
                if name == label:
                    return call, role
    return None


def recorded_keys(df: pd.DataFrame, call: Call, argument: str = "by") -> list[Label]:
    """The columns that an argument such as `by=` or `family=` named, if the call has it."""
    keys = call["arguments"].get(argument)
    if keys is None:
        return []
    several = isinstance(keys, list) and (argument == "by" or tuple(keys) not in df.columns)
    return [recorded_label(df, key) for key in (keys if several else [keys])]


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


def is_only_described(value: object) -> bool:
    """Tell whether `small_json` put a description in place of a value, or of a part of it."""
    if isinstance(value, list | dict):
        return any(map(is_only_described, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str) and re.fullmatch(r"<\w+>", value) is not None
