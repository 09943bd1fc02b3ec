"""Moving data between the partitions of a Dask frame.

What one partition sends to another is a parcel: any object, pickled into one row of a frame that
Dask shuffles. So every dtype arrives as it left, and the shuffle handles few rows.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeAlias, TypeVar

import dask.dataframe as dd
import numpy as np
import pandas as pd

from pdmtp.errors import InputError, held_warnings

DaskFrame: TypeAlias = Any  # Dask's own methods have no annotations
Found = TypeVar("Found")
Work: TypeAlias = Callable[[pd.DataFrame, int], Found]
"""A function of a partition and its number."""


def with_fixed_partitions(df: DaskFrame) -> DaskFrame:
    """Settle the partitions, so that every pass sees the same: Dask may merge small files."""
    return df.map_partitions(_as_it_is, meta=df._meta, enforce_metadata=False).optimize(fuse=False)


def _as_it_is(part: pd.DataFrame) -> pd.DataFrame:
    return part


def gather(table: DaskFrame, work: Work[Found]) -> list[Found]:
    """Run `work` on every partition now, and fetch its small results, in order."""
    boxes = table.map_partitions(
        partial(_boxed, work), meta=("found", object), enforce_metadata=False
    )
    return [box[0] for box in boxes.compute()]


def _boxed(work: Work[object], part: pd.DataFrame, partition_info: Any = None) -> pd.Series[Any]:
    with held_warnings():
        return pd.Series([(work(part, partition_info["number"]),)], dtype=object, name="found")


def exchange(table: DaskFrame, send: Work[Mapping[int, object]]) -> DaskFrame:
    """Deliver the parcels that `send` addresses to partitions. `opened` reads those of one."""
    sent = table.map_partitions(
        partial(_packed, send), meta=_parcels({}, 0), enforce_metadata=False, clear_divisions=True
    )
    # The reading of a partition is fused into the task that packs it, and the graph then closed to
    # the optimiser. So a later use of the table reads it afresh; else Dask would hold all of it.
    sent = sent.optimize()
    sent = dd.from_graph(  # type: ignore[no-untyped-call]
        dict(sent.dask), sent._meta, sent.divisions, sent.__dask_keys__(), "send"
    )
    count = table.npartitions
    return sent.set_index("to", divisions=[*range(count), count - 1])


def _packed(
    send: Work[Mapping[int, object]], part: pd.DataFrame, partition_info: Any = None
) -> pd.DataFrame:
    with held_warnings():
        return _parcels(send(part, partition_info["number"]), partition_info["number"])


def _parcels(contents: Mapping[int, object], sender: int) -> pd.DataFrame:
    packed = [pickle.dumps(content, pickle.HIGHEST_PROTOCOL) for content in contents.values()]
    return pd.DataFrame(
        {
            "to": np.array(list(contents), dtype=np.int64),
            "sender": np.full(len(contents), sender, dtype=np.int64),
            "content": pd.Series(packed, dtype=object),
        }
    )


def opened(parcels: pd.DataFrame) -> dict[int, Any]:
    """Map the senders of a partition's parcels, in order, to what they sent."""
    in_order = parcels.sort_values("sender")
    return dict(zip(in_order["sender"], map(pickle.loads, in_order["content"]), strict=True))


def require_unchanged(same: bool) -> None:
    """Refuse to give results to other rows than those they were computed from."""
    if not same:
        raise InputError(
            "The table's rows changed from one reading to the next, as after sampling without a "
            "seed or a change to its files. Write the table to Parquet, and run the method on that."
        )
