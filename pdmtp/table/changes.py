"""What has happened to a table since a call: pandas keeps the record through any edit."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, held_warnings, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.table.columns import column, labels_of, listing
from pdmtp.table.fingerprints import Values, fingerprint, paired, with_plain_nan
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import Call, Observed, is_present, recorded_label, turns_of
from pdmtp.table.sizes import WHOLE_TABLE

_DTYPE_KINDS = {"p_adj": "fi", "reject": "b"}  # convert_dtypes() makes integers of ones


class Change(NamedTuple):
    """A difference between a table and the one that a call returned."""

    title: str
    text: str


def fingerprints(columns: Mapping[str, Values], inputs: Mapping[str, Values]) -> Observed:
    """The fingerprints of the results by role, and of the columns read by their arguments.

    "rows" ties each rejected row's adjusted p-value to the raw one beside it.
    """
    found = Observed(
        columns={role: fingerprint(values) for role, values in columns.items()},
        inputs={argument: fingerprint(values) for argument, values in inputs.items()},
    )
    if "p" in inputs and columns.keys() >= _DTYPE_KINDS.keys():
        found["rows"] = paired(columns["p_adj"], inputs["p"], np.asarray(columns["reject"]))
    return found


def changes(df: pd.DataFrame, calls: Iterable[Call]) -> list[Change]:
    """All that can be seen to have changed since these calls."""
    calls = list(calls)
    found = [Change("The table has changed.", row_change(df, call)) for call in calls]
    if edited := [name for call in calls for name in edited_results(df, call)]:
        found.append(results_edited(edited))
    for call in calls:
        if labels := edited_inputs(df, call):
            found.append(inputs_edited(labels))
    return [change for change in dict.fromkeys(found) if change.text]


def results_edited(names: list[str]) -> Change:
    """The change that these result columns have other values."""
    return Change(
        "The results were edited.",
        f"The values in {listing(names)} have been edited or rounded since the method ran. "
        "The guarantee is for its own results, not for a choice among them. Run it again, "
        "and keep your own values in another column.",
    )


def inputs_edited(labels: list[Any]) -> Change:
    """The change that these columns, which a method read, have other values."""
    return Change(
        "The data were edited.",
        f"The values in {listing(labels)} have been edited, rounded or moved to other rows "
        "since the method ran, so its results no longer follow from them. Run it again.",
    )


def row_change(df: pd.DataFrame, call: Call) -> str:
    """Say how the number of rows has changed since the call, if it has."""
    then, now = call["rows"], len(df)
    if now == then:
        return ""
    what = f"{then - now:,} have been dropped" if now < then else f"{now - then:,} have been added"
    return (
        f"The method ran on {then:,} rows, and {what} since. Counts are of the {now:,} rows "
        "present; the guarantee is for the table as it was."
    )


def rows_before(call: Call) -> int:
    """The rows that a call ran on, even if `rejected` kept only some."""
    return int(call["details"].get(WHOLE_TABLE, call)["rows"])


def cut_to_rejections(df: pd.DataFrame, call: Call) -> Call | None:
    """The earlier call to whose rejections the table was cut before `call` read the same column."""
    arguments = call["arguments"]
    if df.empty or arguments.get("m") is not None or arguments.get("p") is None:
        return None
    for earlier in (earlier for turn in turns_of(df) for earlier in turn):
        name = earlier["columns"].get("reject")
        if rows_before(earlier) <= len(df) or earlier["arguments"].get("p") != arguments["p"]:
            continue
        if name in df.columns and _is_of_kind(df[name], "reject") and df[name].all():
            return earlier
    return None


def edited_results(df: pd.DataFrame, call: Call) -> list[str]:
    """The call's columns that are not as it left them. Fingerprints need all of its rows."""
    edited = visibly_edited(df, call)
    known = call["fingerprints"].get("columns", {}) if len(df) == call["rows"] else {}
    for role, name in call["columns"].items():
        if role in known and name in df.columns and name not in edited:
            cells = df[name]
            if isinstance(cells, pd.DataFrame) or fingerprint(_values(cells)) != known[role]:
                edited.append(name)
    return edited


def visibly_edited(df: pd.DataFrame, call: Call) -> list[str]:
    """The ``p_adj`` and ``reject`` columns that the call cannot have left as they are."""
    names = {r: n for r, n in call["columns"].items() if r in _DTYPE_KINDS and n in df.columns}
    cells = {role: df[name] for role, name in names.items()}
    if foreign := [names[role] for role in names if not _is_of_kind(cells[role], role)]:
        return foreign
    if names.keys() == _DTYPE_KINDS.keys():
        p_adj = cells["p_adj"].to_numpy(np.float64, na_value=np.nan)
        reject = cells["reject"].to_numpy(bool, na_value=False)
        if (reject != (p_adj <= call["arguments"]["alpha"])).any():
            return list(names.values())
    return []


def edited_inputs(df: pd.DataFrame, call: Call) -> list[Any]:
    """The columns that the call read, and that are still there with other values."""
    known = call["fingerprints"] if len(df) == call["rows"] else {}
    edited = []
    for argument, then in known.get("inputs", {}).items():
        label = recorded_label(df, call["arguments"][argument])
        if label not in labels_of(df):
            continue
        try:
            values = _read_again(column(df, label, argument), argument)
        except InputError:
            edited.append(label)
            continue
        same = fingerprint(values) == then or fingerprint(with_plain_nan(values)) == then
        if not same or (argument == "p" and _moved(df, call, values)):
            edited.append(label)
    return edited


def _read_again(cells: pd.Series[Any], argument: str) -> FloatArray:
    if argument == "p":
        with held_warnings():
            return read_p(cells)[0]
    if _is_of_kind(cells, "reject"):
        return cells.to_numpy(bool, na_value=False).astype(np.float64)
    return parse_numbers(cells).values


def _moved(df: pd.DataFrame, call: Call, p: FloatArray) -> bool:
    """Tell whether the same raw and adjusted p-values are now paired in another way."""
    known = call["fingerprints"]
    cells = {role: df.get(call["columns"].get(role)) for role in _DTYPE_KINDS}
    found = {role: _values(one) for role, one in cells.items() if isinstance(one, pd.Series)}
    if "rows" not in known or len(found) < len(cells) or not _is_of_kind(cells["reject"], "reject"):
        return False
    if any(fingerprint(values) != known["columns"][role] for role, values in found.items()):
        return False
    return bool(paired(found["p_adj"], p, np.asarray(found["reject"], bool)) != known["rows"])


def _values(cells: pd.Series[Any]) -> Values:
    return cells.to_numpy() if isinstance(cells.dtype, np.dtype) else cells.array


def _is_of_kind(cells: object, role: str) -> bool:
    if not isinstance(cells, pd.Series):
        return False
    if cells.dtype == object:  # as booleans become beside a missing value
        cells = cells.dropna().infer_objects()
    return cells.empty or cells.dtype.kind in _DTYPE_KINDS[role]


def latest_calls(df: pd.DataFrame, wanted: Callable[[Call], bool] = bool) -> list[Call]:
    """The latest `wanted` call (several of a `compare`) whose columns are all there, if any."""
    for turn in reversed(turns_of(df)):
        if calls := [call for call in turn if is_present(df, call) and wanted(call)]:
            return calls
    return []


def require_calls(
    df: pd.DataFrame, reader: str, wanted: Callable[[Call], bool] = bool
) -> list[Call]:
    """The calls that the function `reader` describes: the latest that is `wanted`, or the last."""
    turns = turns_of(df)
    if not turns:
        raise InputError(
            f"{reader}() needs the record that a pdmtp method leaves in df.attrs, and this table "
            "has none. Either no method has run, or a merge, a concat or a CSV file lost it. "
            f"Run the method (with overwrite=True if its columns are there), then {reader}(). "
            "A plain table, such as that of sequential_bounds(), is saved with to_csv or to_html."
        )
    last = turns[-1]
    calls = last if any(map(wanted, last)) else latest_calls(df, wanted) or last
    names = [name for call in calls for name in call["columns"].values()]
    if lost := [name for name in names if name not in df.columns]:
        raise InputError(
            f"{reader}() needs the result columns {listing(lost)}, which have been dropped or "
            "renamed. Run the method again."
        )
    decisions = filter(None, (call["columns"].get("reject") for call in calls))
    if spoiled := [name for name in decisions if not _is_of_kind(df[name], "reject")]:
        raise InputError(
            f"{reader}() needs True and False in {listing(spoiled)}, which has been replaced. "
            "Rename that column, and run the method again."
        )
    return calls


def warn_of_changes(df: pd.DataFrame, calls: Iterable[Call]) -> list[Change]:
    """Warn of each change since these calls, and give them."""
    found = changes(df, calls)
    for change in found:
        warn(change.text)
    return found


def fingerprints_anew(df: pd.DataFrame, call: Call) -> Observed:
    """The fingerprints of a call's results and p-values, as they stand in this table."""
    columns = {role: _values(df[name]) for role, name in call["columns"].items()}
    label = recorded_label(df, call["arguments"].get("p"))
    if label not in labels_of(df):
        return fingerprints(columns, {})
    return fingerprints(columns, {"p": with_plain_nan(_read_again(column(df, label, "p"), "p"))})
