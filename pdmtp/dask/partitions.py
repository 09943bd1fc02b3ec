"""Moving data between the partitions of a Dask frame.

What one partition sends to another is a parcel: any object, pickled into one row of a frame that
Dask shuffles. So every dtype arrives as it left, and the shuffle handles few rows.
"""

from __future__ import annotations

import pickle
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, TypeVar

import cloudpickle
import dask
import numpy as np
import pandas as pd
from dask.delayed import Delayed

from pdmtp.dask.running import DaskFrame, closed, current_client, run_now
from pdmtp.errors import InputError, held_warnings

Found = TypeVar("Found")
Work: TypeAlias = Callable[[pd.DataFrame, int], Found]
"""A function of a partition and its number."""

_LARGE = 5 * 10**6  # bytes; Dask warns of a graph that has twice as many


def with_fixed_partitions(df: DaskFrame) -> DaskFrame:
    """Settle the partitions, so that every pass sees the same: Dask may merge small files."""
    return df.optimize(fuse=False)


@dataclass(frozen=True, eq=False)
class _Portable:
    """A function that the standard pickle can send, even if it holds a lambda.

    Dask would else hand the whole graph to cloudpickle, which fails on Arrow's Parquet reader.
    """

    function: Callable[..., object]

    def __call__(self, *arguments: Any, **named: Any) -> object:
        return self.function(*arguments, **named)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpacked, (cloudpickle.dumps(self.function),)


def _unpacked(packed: bytes) -> _Portable:
    return _Portable(pickle.loads(packed))


def sent_once(function: Callable[..., object], size: int = 0) -> Delayed:
    """A function as one key of a graph, and not as a copy in the task of every partition."""
    name = f"function-{uuid.uuid4().hex}"
    held = Delayed(name, {name: _Portable(function)})  # type: ignore[no-untyped-call]
    if size > _LARGE and (client := current_client()) is not None:
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": 2 * size}):
            held = client.persist(held)  # unlike scattered data, it outlives a worker
    return held


def gather(
    table: DaskFrame,
    work: Work[Found],
    combine: Callable[[list[Found]], Found] | None = None,
    label: str = "Reading",
) -> list[Found]:
    """Run `work` on every partition now, and fetch its small results, in order.

    With `combine`, the workers merge them into one.
    """
    meta = _box(None).iloc[:0]
    boxes = table.map_partitions(_boxed, sent_once(work), meta=meta, enforce_metadata=False)
    boxes = run_now(boxes, label)
    if combine is not None:
        merge = partial(_merged, combine)
        boxes = boxes.reduction(merge, combine=merge, meta=meta)
    return [found for (found,) in boxes.compute()["found"]]


def _box(found: object) -> pd.DataFrame:
    return pd.Series([(found,)], dtype=object, name="found").to_frame()


def _boxed(part: pd.DataFrame, work: Work[object], partition_info: Any = None) -> pd.DataFrame:
    with held_warnings():
        return _box(work(part, partition_info["number"]))


def _merged(combine: Callable[[list[Found]], Found], boxes: pd.DataFrame) -> pd.DataFrame:
    return boxes if len(boxes) < 2 else _box(combine([found for (found,) in boxes["found"]]))


def exchange(table: DaskFrame, send: Work[Mapping[int, object]], count: int) -> DaskFrame:
    """Deliver the parcels that `send` addresses to `count` partitions. `opened` reads them."""
    sent = table.map_partitions(
        _packed, sent_once(send), meta=_parcels({}, 0), enforce_metadata=False, clear_divisions=True
    )
    return closed(sent).set_index("to", divisions=[*range(count), count - 1])


def _packed(
    part: pd.DataFrame, send: Work[Mapping[int, object]], partition_info: Any = None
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
