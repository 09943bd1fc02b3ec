"""A cluster of two small workers, what it uses, and a folder of Parquet files for it."""

from __future__ import annotations

import logging
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import psutil
from distributed import Client, LocalCluster

from benchmarks.harness import Figure, study

ROWS_IN_A_FILE = 2_000_000
ALPHA = 0.05
WORKER_MEMORY = 10**9


def write_scan(folder: Path, rows: int) -> None:
    folder.mkdir()
    for number, start in enumerate(range(0, rows, ROWS_IN_A_FILE)):
        part = study(min(ROWS_IN_A_FILE, rows - start), seed=number)
        part.insert(0, "test", np.arange(start, start + len(part)))
        part.to_parquet(folder / f"{number:05}.parquet", index=False)


def two_workers(scratch: str | Path, **options: object) -> LocalCluster:
    """Two processes of one thread each. Every port, the scheduler's HTTP too, is on 127.0.0.1."""
    return LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=scratch,
        **options,
    )


@contextmanager
def small_cluster(scratch: str) -> Iterator[list[psutil.Process]]:
    """Send Dask's work to two workers of 1 GB. Yields this process, and then theirs."""
    cluster = two_workers(scratch, memory_limit=WORKER_MEMORY, silence_logs=logging.ERROR)
    with cluster, Client(cluster) as client:
        yield [psutil.Process(), *map(psutil.Process, client.run(os.getpid).values())]


def cpu_seconds(processes: list[psutil.Process]) -> float:
    """This fails if a worker was restarted, as Dask does with one that nears its limit."""
    return sum(sum(process.cpu_times()[:2]) for process in processes)


@contextmanager
def peak_memory(processes: list[psutil.Process]) -> Iterator[list[int]]:
    """The largest resident size of each process, looked at a hundred times a second."""
    peaks, done = [0] * len(processes), threading.Event()

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            while not done.wait(0.01):
                peaks[:] = map(max, peaks, [process.memory_info().rss for process in processes])

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peaks
    finally:
        done.set()
        watcher.join()


def worker_peak(name: str, peaks: list[int]) -> Figure:
    """The figure of `peak_memory`, whose first process is the client."""
    return Figure(
        f"{name}: peak memory of a worker",
        max(peaks[1:]) / 1e6,
        "MB",
        at_most=0.7 * WORKER_MEMORY / 1e6,
        detail=f"client and scheduler: {peaks[0] / 1e6:.0f} MB",
    )
