"""Reading text files, and the command from file to file."""

from __future__ import annotations

import io
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stderr
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import pdmtp
from benchmarks.harness import Figure, cost, peak_bytes, study
from pdmtp.cli import main

ROWS = 10**6
FORMS = {"CSV": {}, "spaces": {"sep": " "}, "decimal commas": {"sep": ";", "decimal": ","}}


def figures() -> Iterator[Figure]:
    rng = np.random.default_rng(0)
    scan = study(ROWS).assign(
        variant=[f"rs{row}" for row in range(ROWS)],
        position=rng.integers(10**8, size=ROWS),
        beta=rng.standard_normal(ROWS).round(5),
        se=rng.random(ROWS).round(5),
    )
    with tempfile.TemporaryDirectory() as folder:
        for form, options in FORMS.items():
            path = Path(folder, form)
            scan.to_csv(path, index=False, **options)
            ours, peer = partial(pdmtp.read_table, path), partial(pd.read_csv, path, **options)
            yield cost(f"`read_table`, 1e6 x 5 cells, {form}, to `read_csv`", ours, peer, repeats=3)

        source, target = Path(folder, "CSV"), Path(folder, "adjusted.csv")
        peak = peak_bytes(partial(pdmtp.read_table, source))
        yield Figure("Peak memory of `read_table`", peak / source.stat().st_size, "x the file")

        def command() -> None:
            with redirect_stderr(io.StringIO()):
                assert main(["bh", str(source), "-o", str(target)]) == 0

        yield cost(
            "`pdmtp bh`, 1e6 x 5 cells, to `read_csv` and `to_csv`",
            command,
            lambda: pd.read_csv(source).mtp.bh().to_csv(target, index=False),
            repeats=2,
        )
