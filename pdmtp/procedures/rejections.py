"""Only the rows that a method rejects."""

from __future__ import annotations

from typing import Any, cast

import pandas as pd

from pdmtp.catalogue.registry import Method, on_accessor
from pdmtp.errors import InputError
from pdmtp.procedures.by_name import resolve
from pdmtp.table.changes import fingerprints_anew
from pdmtp.table.record import KEY, Record, add_details, on_other_rows, recorded_keys
from pdmtp.table.sizes import WHOLE_TABLE, count_of_whole_table


@on_accessor
def rejected(df: pd.DataFrame, method: str, **arguments: Any) -> pd.DataFrame:
    """Run a method by its name, and give only the rows that it rejects.

    The result remembers how many tests were made in each group, so that `summary`, `report` and
    `fcr_ci` count the whole table.

    Parameters
    ----------
    df : DataFrame
    method : str
        A name as for `adjust`.
    **arguments
        The method's own arguments.

    Returns
    -------
    DataFrame
        The rejected rows in the table's order, with the columns and values that `adjust` gives.

    Examples
    --------
    >>> found = pd.DataFrame({"p": [0.3, 0.001, 0.8]}).mtp.rejected("bh")
    >>> found
           p  p_adj  reject
    1  0.001  0.003    True
    >>> found.mtp.summary()[["tests", "rejected"]]
              tests  rejected
    all rows      3         1
    """
    found, arguments = resolve(method, arguments)
    require_decisions(found)
    return only_rejections(found, found.function(df, **arguments))


def require_decisions(method: Method) -> None:
    """Refuse a method that rejects no rows."""
    if not (method.kind.decides and method.kind.keeps_rows):
        raise InputError(
            f"{method.name}() rejects no rows, so there are none to keep. Name a method such as "
            "'bh', or run this one by itself."
        )


def only_rejections(method: Method, result: pd.DataFrame) -> pd.DataFrame:
    """Cut a method's fresh result down to its rejected rows."""
    (call,) = result.attrs[KEY]["calls"]
    kept = result[result[call["columns"]["reject"]].to_numpy()].copy()
    return remembering(kept, method.kind.summary(result, call), len(result))


def remembering(kept: pd.DataFrame, summary: pd.DataFrame, rows: int) -> pd.DataFrame:
    """Let the record of the rejected rows remember the `summary` of all `rows`."""
    record = cast("Record", kept.attrs[KEY])
    call = on_other_rows(record["calls"][0], len(kept))
    call["fingerprints"] = fingerprints_anew(kept, call)
    whole = count_of_whole_table(summary, rows, recorded_keys(kept, call))
    add_details(call, **{WHOLE_TABLE: whole})
    kept.attrs[KEY] = {**record, "rows": len(kept), "calls": [call]}
    return kept
