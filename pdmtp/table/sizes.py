"""The number of tests that were made, where the table shows only some: `m=`, or the record."""

from __future__ import annotations

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label, column, labels_of
from pdmtp.table.groups import group_keys
from pdmtp.table.numbers import numeric
from pdmtp.table.record import Call, recorded_keys, recorded_label, turns_of
from pdmtp.table.validation import Rule, require

WHOLE_TABLE = "whole_table"
"""The entry of a call's details that counts the table from which `rejected` kept some rows."""

NUMBER_OF_TESTS = numeric(
    Rule(
        "hold whole numbers of 1 or more",
        lambda m: (m >= 1) & (m <= check.MAX_EXACT_INTEGER) & (m == np.floor(m)),
        "m= is the number of tests made in the row's group.",
    )
)


def count_or_column(name: str, value: object) -> Label | int:
    """Check `m=`. A number is never a label."""
    return value if isinstance(value, str | tuple) else check.count(name, value)


def read_m(df: pd.DataFrame, m: Label | int | None, groups: Groups) -> int | IntArray | None:
    """`m=` as it stands, or from a column with one value for each of the `groups` of all rows."""
    if m is None:
        return None
    if isinstance(m, Real):
        return check.count("m", m)
    cells = column(df, m, "m")
    values = NUMBER_OF_TESTS.read(cells).values
    if not values.size:
        return np.zeros(groups.count, np.int64)
    smallest = groups.min(np.nan_to_num(values, nan=np.inf))
    stated = groups.spread(smallest)
    require(cells, np.isfinite(stated), "have a value in each group", "Fill these cells in.")
    require(
        cells,
        ~(values > stated),
        "have one value within each by= group",
        "Pass the column that tells the groups apart as by=, or give m= one number.",
    )
    return smallest.astype(np.int64)


def tests_made(df: pd.DataFrame, call: Call, groups: Groups) -> int | IntArray | None:
    """The tests that a call counted in each of its `by=` groups, if not just the table's rows."""
    if WHOLE_TABLE in call["details"]:
        return counted_before(df, call, recorded_keys(df, call), groups)
    m = call["arguments"].get("m")
    if isinstance(m, str | list):
        m = recorded_label(df, m)
        if m not in labels_of(df):
            raise InputError(
                f"{call['method']}() took its number of tests from the column {m!r}, which has "
                "been dropped or renamed. Put it back, or run the method again."
            )
    return read_m(df, m, groups)


def count_of_whole_table(summary: pd.DataFrame, rows: int, by: list[Label]) -> dict[str, Any]:
    """What the record keeps of a result's summary when only its rejected rows are kept."""
    return {
        "rows": rows,
        "keys": _as_json(summary.index) if by else [],
        "tests": summary["tests"].tolist(),
        "missing": summary["missing"].tolist(),
        "estimates": {
            name: values.astype(object).where(values.notna(), None).tolist()
            for name, values in summary.select_dtypes("float").items()
            if name != "alpha"
        },
    }


def only_rejected(df: pd.DataFrame) -> Call | None:
    """The latest call of whose result only the rejected rows were kept, if there is one."""
    calls = (call for turn in reversed(turns_of(df)) for call in turn)
    return next((call for call in calls if WHOLE_TABLE in call["details"]), None)


def counted_before(
    df: pd.DataFrame, call: Call, by: list[Label], groups: Groups
) -> IntArray | None:
    """The tests in the whole table for each of these groups; None if they are not the call's."""
    tests = np.array(call["details"][WHOLE_TABLE]["tests"], np.int64)
    if not by:
        return np.full(groups.count, tests.sum())
    if by != recorded_keys(df, call):
        return None
    places = places_in_whole_table(call, group_keys(df, by, groups))
    return tests[places] if (places >= 0).all() else None


def groups_of_whole_table(call: Call, by: list[Label]) -> pd.Index[Any]:
    """The labels of all groups, those without a rejection too."""
    keys = call["details"][WHOLE_TABLE]["keys"]
    if len(by) > 1:
        return pd.MultiIndex.from_arrays(keys, names=by)
    return pd.Index(keys[0], name=by[0]) if by else pd.Index(["all rows"])


def places_in_whole_table(call: Call, keys: pd.Index[Any]) -> IntArray:
    """The place of each of these groups among those of the whole table, or -1."""
    known = call["details"][WHOLE_TABLE]["keys"]
    if not known:
        return np.zeros(len(keys), np.int64)
    whole, present = (
        pd.Index(list(zip(*levels, strict=True)), dtype=object, tupleize_cols=False)
        for levels in (known, _as_json(keys))
    )
    unique = np.flatnonzero(~whole.duplicated(keep=False))
    return np.append(unique, -1)[whole[unique].get_indexer(present)]


def _as_json(keys: pd.Index[Any]) -> list[list[Any]]:
    levels = []
    for level in map(keys.get_level_values, range(keys.nlevels)):
        plain = level.dropna().astype(object).infer_objects()
        if not (plain.dtype.kind in "biuf" and np.isfinite(plain).all()):
            plain = plain.astype(object).map(str)
        values = np.full(len(level), None)
        values[np.asarray(level.notna())] = plain.tolist()
        levels.append(values.tolist())
    return levels
