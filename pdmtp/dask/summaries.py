"""`summary()` of a Dask frame."""

from __future__ import annotations

from functools import partial

import pandas as pd

from pdmtp.catalogue.calls import kind_of
from pdmtp.dask.job import record_only
from pdmtp.dask.partitions import DaskFrame
from pdmtp.errors import warn
from pdmtp.procedures.summaries import calls_to_summarise
from pdmtp.table.changes import row_change
from pdmtp.table.groups import read_groups
from pdmtp.table.record import Call

_COUNTS = ["tests", "missing", "rejected", "intervals"]


def summary(df: DaskFrame) -> pd.DataFrame:
    """Compute the summary of the last call, as a pandas frame."""
    calls = calls_to_summarise(df._meta)
    tables = [counted(df, call) for call in calls]
    rows = int(tables[0][["tests", "missing"]].to_numpy().sum())
    if change := row_change(record_only(df._meta, rows), calls[0]):
        warn(change)
    return pd.concat(map(with_stated_m, tables, calls))


def counted(df: DaskFrame, call: Call) -> pd.DataFrame:
    """The summary of one call, with the rows that have a p-value as ``tests`` despite `m=`."""
    call = {**call, "arguments": {**call["arguments"], "m": None}}
    template = kind_of(call).summary(df._meta, call)
    parts = df.map_partitions(
        partial(kind_of(call).summary, call=call),
        meta=template,
        enforce_metadata=False,
        clear_divisions=True,
    )
    table: pd.DataFrame = parts.reduction(_added_up, combine=_added_up, meta=template).compute()
    return table


def with_stated_m(table: pd.DataFrame, call: Call) -> pd.DataFrame:
    """Put `m=`, if it was given, in place of the count of tests."""
    m = call["arguments"].get("m")
    return table.assign(tests=m) if m else table


def _added_up(tables: pd.DataFrame) -> pd.DataFrame:
    keys = tables.index.to_frame(index=False, name=range(tables.index.nlevels))
    groups = read_groups(keys, list(keys))
    totals = tables.filter(_COUNTS).groupby(groups.codes).sum(min_count=1)
    return tables.iloc[groups.first_rows].assign(
        **{str(name): totals[name].array for name in totals}
    )
