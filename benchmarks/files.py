"""Reading text files beside pandas, and the command from file to file beside polars.

Each job is a process of its own, measured by its CPU time and peak memory, imports included.
"""

from __future__ import annotations

import compileall
import gzip
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

import pdmtp
from benchmarks.harness import Figure, study

ROWS = 3 * 10**6

# A process starts with its parent's peak memory, so a small one stands between.
_MEASURE = """
import os, sys
child = os.spawnv(os.P_NOWAIT, sys.executable, [sys.executable, *sys.argv[1:]])
_, status, usage = os.wait4(child, 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(bool(status))
"""
_POLARS = """
import sys, polars as pl
source, target, form = sys.argv[1:]
if form == "padded":  # polars cannot split at runs of spaces as it reads
    lines = pl.read_csv(source, separator="\\x1f", quote_char=None)
    names = lines.columns[0].split()
    cells = lines.to_series().str.split(" ").list.filter(pl.element() != "")
    df = cells.list.to_struct(fields=names).struct.unnest().cast({"P": pl.Float64})
else:
    df = pl.read_csv(source, separator="," if form == "quoted" else "\\t")
q = (pl.col("P") * pl.len() / pl.int_range(1, pl.len() + 1)).cum_min(reverse=True).clip(0, 1)
df = df.with_row_index("row").sort("P").with_columns(p_adj=q.over("CHR") if form == "by" else q)
df = df.sort("row").drop("row").with_columns(reject=pl.col("p_adj") <= 0.05)
df.write_csv(target, separator="\\t")
"""
_READ = """
import sys, time, pandas as pd, pdmtp
start = time.process_time()
pdmtp.read_table(sys.argv[2]) if sys.argv[1] == "pdmtp" else pd.read_csv(sys.argv[2], sep="\\t")
print(time.process_time() - start)
"""
FORMS = {
    "plain": "TSV",
    "gzip": "gzip",
    "quoted": "quoted as by R",
    "padded": "padded as by PLINK",
    "by": "with `--by`",
}


class Usage(NamedTuple):
    seconds: float
    memory: float


def measured(*words: object) -> Usage:
    """Run Python on these words. If the job prints a time, that is taken for its own."""
    command = [sys.executable, "-c", _MEASURE, *map(str, words)]
    printed = subprocess.run(command, capture_output=True, check=True, text=True).stdout.split()
    return Usage(float(printed[0]), float(printed[-1]))


def association_scan(rows: int) -> pa.Table:
    """Ten columns, with six significant digits as PLINK 2 writes them."""
    rng = np.random.default_rng(0)

    def digits(values: np.ndarray) -> np.ndarray:
        scale = 10.0 ** (5 - np.floor(np.log10(np.abs(values))))
        return np.round(values * scale) / scale

    bases, numbers = pa.array(list("ACGT")), pa.array(rng.permutation(rows) * 31).cast("string")
    return pa.table(
        {
            "CHR": np.sort(rng.integers(1, 23, rows)),
            "POS": rng.integers(1, 2 * 10**8, rows),
            "ID": pc.binary_join_element_wise("rs", numbers, ""),
            "A1": bases.take(rng.integers(4, size=rows)),
            "A2": bases.take(rng.integers(4, size=rows)),
            "FREQ": digits(rng.random(rows)),
            "N": rng.integers(40_000, 50_000, rows),
            "BETA": digits(rng.standard_normal(rows) / 10),
            "SE": digits(rng.random(rows) / 10),
            "P": digits(study(rows)["p"].to_numpy()),
        }
    )


def write_forms(folder: Path, rows: int) -> dict[str, Path]:
    """Save one scan in each form."""
    table = association_scan(rows)
    paths = {form: folder / f"{rows}.{form}" for form in FORMS}
    paths["by"] = paths["plain"]

    def write(form: str, header: str, columns: pa.Table, sep: str) -> None:
        with paths[form].open("wb") as file:
            file.write(header.encode() + b"\n")
            options = csv.WriteOptions(include_header=False, delimiter=sep, quoting_style="none")
            csv.write_csv(columns, file, options)

    write("plain", "\t".join(table.column_names), table, "\t")
    csv.write_csv(table, paths["quoted"])
    texts = [
        pa.concat_arrays([pa.array([n]), *table[n].cast("string").chunks])
        for n in table.column_names
    ]
    padded = [pc.utf8_lpad(cells, pc.max(pc.utf8_length(cells)).as_py() + 1) for cells in texts]
    lines = pc.binary_join_element_wise(*padded, "", " ")
    write("padded", lines[0].as_py(), pa.table({"line": lines[1:]}), "\t")
    with paths["plain"].open("rb") as plain, gzip.open(paths["gzip"], "wb", 1) as packed:
        shutil.copyfileobj(plain, packed)
    return paths


def run_both(source: Path, form: str) -> tuple[Usage, Usage]:
    """Run the command and polars, and check that they reject the same number of rows."""
    own, other = source.with_name("own.tsv"), source.with_name("other.tsv")
    flags = ["--by", "CHR"] if form == "by" else []
    usages = (
        measured("-m", "pdmtp", "bh", source, "-o", own, *flags),
        measured("-c", _POLARS, source, other, form),
    )
    assert own.read_bytes().count(b"\tTrue\n") == other.read_bytes().count(b"\ttrue\n") > 0
    own.unlink()
    other.unlink()
    return usages


def _seconds(own: Usage, other: Usage) -> str:
    return f"{own.seconds:.3g} s against {other.seconds:.3g} s"


def _megabytes(own: Usage, other: Usage) -> str:
    return f"{own.memory / 1e6:,.0f} MB against {other.memory / 1e6:,.0f} MB"


def figures() -> Iterator[Figure]:
    compileall.compile_dir(Path(pdmtp.__file__).parent, quiet=1)  # as pip does
    with tempfile.TemporaryDirectory() as folder:
        paths, ours = write_forms(Path(folder), ROWS), {}
        for form, title in FORMS.items():
            own, other = run_both(paths[form], form)
            ours[form], is_plain = own, form == "plain"
            name = f"`pdmtp bh`, 3e6 x 10 cells, {title}"
            ratio, least = other.seconds / own.seconds, 1.5 if is_plain else 1
            yield Figure(
                f"{name}, to polars", ratio, "x as fast", least, None, _seconds(own, other)
            )
            share, most = own.memory / other.memory, 0.5 if is_plain else None
            yield Figure(
                f"{name}, peak memory", share, "x polars'", None, most, _megabytes(own, other)
            )

        read, peer = (measured("-c", _READ, who, paths["plain"]) for who in ("pdmtp", "pandas"))
        name = "`read_table`, 3e6 x 10 cells, to `read_csv`"
        yield Figure(name, read.seconds / peer.seconds, "x the time", None, 2, _seconds(read, peer))

        short = write_forms(Path(folder), ROWS // 10)["plain"]
        for job, long, tenth in (
            ("`pdmtp bh`", ours["plain"], run_both(short, "plain")[0]),
            ("`read_table`", read, measured("-c", _READ, "pdmtp", short)),
        ):
            name = f"{job}, 3e6 rows to 3e5"
            yield Figure(
                name, long.seconds / tenth.seconds, "x the time", None, 12, _seconds(long, tenth)
            )
            yield Figure(
                name, long.memory / tenth.memory, "x the memory", None, 10, _megabytes(long, tenth)
            )
