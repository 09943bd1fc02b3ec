"""BH over a folder of Parquet files on two small Dask workers, against BH in memory.

``python -m benchmarks.larger_than_memory ROWS`` runs another size than 2e8. At that size the
scratch files take about 10 GB, and the calculation in memory 8 GB.
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
import psutil

from benchmarks.cluster import (
    ALPHA,
    cpu_seconds,
    peak_memory,
    small_cluster,
    worker_peak,
    write_scan,
)
from benchmarks.harness import Figure, study
from pdmtp.dask import run_on_parquet

ROWS = 200_000_000
SMALL_PARTITIONS = 400


def figures(rows: int = ROWS) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        source, target = Path(scratch, "scan"), Path(scratch, "adjusted")
        write_scan(source, rows)
        with small_cluster(scratch) as processes:
            workers = processes[1:]
            with peak_memory(processes) as peaks:
                start, start_cpu = time.perf_counter(), cpu_seconds(workers)
                run_on_parquet("bh", source, target, arguments={"alpha": ALPHA})
                took, cpu = time.perf_counter() - start, cpu_seconds(workers) - start_cpu
            per_pair = seconds_for_a_pair(workers)
        rejected, wrong, error = compare(source, target)

    name = f"Dask BH, {rows:,} rows of Parquet, two workers of 1 GB"
    yield Figure(
        f"{name}: time", took, "s", detail=f"{cpu / rows * 1e9:.0f} ns of worker CPU a row"
    )
    yield worker_peak(name, peaks)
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
