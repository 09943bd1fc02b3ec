"""Running a graph now, exactly as it is partitioned, with a progress bar if it takes long."""

from __future__ import annotations

from typing import Any, TypeAlias

import dask.dataframe as dd
from dask.base import get_scheduler
from dask.callbacks import Callback

from pdmtp.progress import Progress

DaskFrame: TypeAlias = Any  # Dask's own methods have no annotations


def closed(frame: DaskFrame) -> DaskFrame:
    """Close a frame's graph to the optimiser, which might merge its partitions.

    The reading of a partition is fused into the task that uses it. So a later use of the table
    reads it afresh; else Dask would hold all of it.
    """
    fused = frame.expr.lower_completely().fuse()
    return dd.from_graph(  # type: ignore[no-untyped-call]
        dict(fused.__dask_graph__()), fused._meta, fused.divisions, fused.__dask_keys__(), "pdmtp"
    )


def current_client() -> Any:
    """The client of the cluster that would do the work, or None if this process would."""
    owner = getattr(get_scheduler(), "__self__", None)  # type: ignore[no-untyped-call]
    return owner if hasattr(owner, "persist") else None


def run_now(frame: DaskFrame, label: str) -> DaskFrame:
    """Compute a frame of small partitions, and leave them where they are."""
    frame, client = closed(frame), current_client()
    if client is None:
        with Progress(len(frame.dask), "tasks", label=label) as bar:
            count = Callback(posttask=lambda *_: bar.advance())  # type: ignore[no-untyped-call]
            held = frame.persist(callbacks=[*Callback.active, count._callback])
            bar.update(len(frame.dask))  # a key that only holds data is never run
            return held

    from distributed import as_completed, futures_of

    held = client.persist(frame)
    with Progress(frame.npartitions, "partitions", label=label) as bar:
        for future in as_completed(futures_of(held), loop=client.loop):  # type: ignore[no-untyped-call]
            if future.status == "error":
                future.result()
            bar.advance()
    return held
