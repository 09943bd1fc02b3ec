"""BH over a folder of Parquet files on two small Dask workers, against BH in memory.

``python -m benchmarks.larger_than_memory ROWS`` runs another size than 2e8. At that size the
scratch files take about 10 GB, and the calculation in memory 8 GB.
"""

from __future__ import annotations

import logging
import os
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import psutil
from distributed import Client, LocalCluster

from benchmarks.harness import Figure, study
from pdmtp.dask import run_on_parquet

ROWS = 200_000_000
ROWS_IN_A_FILE = 2_000_000
ALPHA = 0.05
WORKER_MEMORY = 10**9
SMALL_PARTITIONS = 400


def figures(rows: int = ROWS) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        source, target = Path(scratch, "scan"), Path(scratch, "adjusted")
        write_scan(source, rows)
        cluster = two_workers(scratch, memory_limit=WORKER_MEMORY, silence_logs=logging.ERROR)
        with cluster, Client(cluster) as client:
            workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
            with peak_memory([psutil.Process(), *workers]) as peaks:
                start, start_cpu = time.perf_counter(), cpu_seconds(workers)
                run_on_parquet("bh", source, target, arguments={"alpha": ALPHA})
                took, cpu = time.perf_counter() - start, cpu_seconds(workers) - start_cpu
            per_pair = seconds_for_a_pair(workers)
        rejected, wrong, error = compare(source, target)

    name = f"Dask BH, {rows:,} rows of Parquet, two workers of 1 GB"
    yield Figure(
        f"{name}: time", took, "s", detail=f"{cpu / rows * 1e9:.0f} ns of worker CPU a row"
    )
    yield Figure(
        f"{name}: peak memory of a worker",
        max(peaks[1:]) / 1e6,
        "MB",
        at_most=WORKER_MEMORY / 1e6,
        detail=f"client and scheduler: {peaks[0] / 1e6:.0f} MB",
    )
    yield Figure(
        f"{name}: decisions as in memory",
        100 * (1 - wrong / rows),
        "%",
        at_least=100,
        detail=f"{rejected:,} rejected, {wrong} differ; p_adj differs by at most {error:.1e} of it",
    )
    yield Figure(
        f"Dask BH, {SMALL_PARTITIONS} partitions of 2,000 rows: worker CPU for each pair of them",
        per_pair * 1e3,
        "ms",
    )


def seconds_for_a_pair(workers: list[psutil.Process]) -> float:
    """The cost that grows with the square of the partitions, which small ones lay bare."""
    table = dd.from_map(partial(study, 2000, None), range(SMALL_PARTITIONS))
    start = cpu_seconds(workers)
    table.mtp.bh()["reject"].sum().compute()
    return (cpu_seconds(workers) - start) / SMALL_PARTITIONS**2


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


def compare(source: Path, target: Path) -> tuple[int, int, float]:
    """Count BH's rejections and the decisions that differ; give the largest error of p_adj.

    The calculation in memory is the definition, in plain numpy.
    """
    p = np.concatenate([pd.read_parquet(file)["p"] for file in sorted(source.iterdir())])
    order = np.argsort(p)
    levels = p[order]
    levels *= p.size
    levels /= np.arange(1, p.size + 1)
    cut = p[order[np.flatnonzero(levels <= ALPHA)[-1]]]
    np.minimum.accumulate(levels[::-1], out=levels[::-1])
    p_adj = np.empty(p.size)
    p_adj[order] = levels
    del order, levels

    start, wrong, error = 0, 0, 0.0
    for file in sorted(target.iterdir()):
        part = pd.read_parquet(file)
        rows = slice(start, start + len(part))
        in_place = part["test"].to_numpy() == np.arange(rows.start, rows.stop)
        wrong += np.count_nonzero(~in_place | (part["reject"].to_numpy() != (p[rows] <= cut)))
        error = max(error, np.abs(part["p_adj"].to_numpy() / p_adj[rows] - 1).max())
        start = rows.stop
    return np.count_nonzero(p <= cut), wrong + p.size - start, error


if __name__ == "__main__":
    for figure in figures(int(float(sys.argv[1])) if sys.argv[1:] else ROWS):
        print(f"{figure.name}: {figure.value:.4g} {figure.unit} ({figure.detail})")
