"""BH's rejections alone on Dask, against a bare scan of the p column.

``python -m benchmarks.discoveries ROWS`` runs another size than 1e9, whose files take 8 GB.
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd

import pdmtp.dask  # noqa: F401
from benchmarks.cluster import (
    ALPHA,
    ROWS_IN_A_FILE,
    cpu_seconds,
    peak_memory,
    small_cluster,
    worker_peak,
    write_scan,
)
from benchmarks.harness import Figure

ROWS = 1_000_000_000


def figures(rows: int = ROWS) -> Iterator[Figure]:
    yield from on_threads(rows // 25)
    yield from on_two_workers(rows)


def on_threads(rows: int) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "scan")
        write_scan(source, rows)
        table = dd.read_parquet(source)
        scan = min(cpu_time(lambda: table["p"].sum().compute())[0] for _ in range(3))
        runs = [cpu_time(lambda: table.mtp.rejected("bh").compute()) for _ in range(3)]
        took, found = min(runs, key=lambda run: run[0])
        adjusted = table.mtp.bh()
        full, expected = cpu_time(adjusted[adjusted["reject"]].compute)
    name = f"Dask `rejected('bh')`, {rows:,} rows of Parquet"
    detail = f"{took:.2f} s of CPU against {scan:.2f} s; the full adjustment takes {full:.0f} s"
    yield Figure(f"{name}, to a scan of p", took / scan, "x the time", at_most=4, detail=detail)
    yield Figure(
        f"{name}: rows and `p_adj` as in the full adjustment",
        100 * found.equals(expected),
        "%",
        at_least=100,
        detail=f"{len(found):,} rejected",
    )


def cpu_time(job: Callable[[], pd.DataFrame]) -> tuple[float, pd.DataFrame]:
    start = time.process_time()
    result = job()
    return time.process_time() - start, result


def on_two_workers(rows: int) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        source, target = Path(scratch, "scan"), Path(scratch, "rejected")
        write_p_values(source, rows)
        with small_cluster(scratch) as processes, peak_memory(processes) as peaks:
            table = dd.read_parquet(source)
            table.head().mtp.bh()  # the imports
            start = cpu_seconds(processes)
            table["p"].sum().compute()
            scan = cpu_seconds(processes) - start
            table.mtp.rejected("bh", alpha=ALPHA).to_parquet(target, write_index=False)
            took = cpu_seconds(processes) - start - scan
        found = pd.read_parquet(target)
        p, p_adj = bh_by_definition(source, rows)
    order = np.argsort(found["p"].to_numpy())
    same = np.array_equal(found["p"].to_numpy()[order], p)
    same = same and np.allclose(found["p_adj"].to_numpy()[order], p_adj, rtol=1e-12, atol=0)

    name = f"Dask `rejected('bh')`, {rows:,} rows of Parquet, two workers of 1 GB"
    detail = f"{took:.0f} s of CPU in all processes against {scan:.1f} s"
    yield Figure(f"{name}, to a scan of p", took / scan, "x the time", detail=detail)
    yield worker_peak(name, peaks)
    yield Figure(
        f"{name}: rows and `p_adj` as by the definition",
        100 * same,
        "%",
        at_least=100,
        detail=f"{len(found):,} rejected, {p.size:,} by the definition",
    )


def write_p_values(folder: Path, rows: int) -> None:
    """Uniform p-values, one in a hundred of them divided by 10,000."""
    folder.mkdir()
    for number, start in enumerate(range(0, rows, ROWS_IN_A_FILE)):
        p = np.random.default_rng(number).random(min(ROWS_IN_A_FILE, rows - start))
        p[::100] /= 10_000
        pd.DataFrame({"p": p}).to_parquet(folder / f"{number:05}.parquet", index=False)


def bh_by_definition(folder: Path, rows: int) -> tuple[np.ndarray, np.ndarray]:
    """BH's rejected p-values in rising order, with their adjusted ones, in plain numpy.

    No p-value above alpha is rejected, or lowers the adjusted value of one that is.
    """
    columns = (pd.read_parquet(file)["p"].to_numpy() for file in folder.iterdir())
    p = np.sort(np.concatenate([p[p <= ALPHA] for p in columns]))
    levels = p * rows / np.arange(1, p.size + 1)
    count = np.flatnonzero(levels <= ALPHA)[-1] + 1
    return p[:count], np.minimum.accumulate(levels[:count][::-1])[::-1]


if __name__ == "__main__":
    for figure in figures(int(float(sys.argv[1])) if sys.argv[1:] else ROWS):
        print(f"{figure.name}: {figure.value:.4g} {figure.unit} ({figure.detail})", flush=True)
