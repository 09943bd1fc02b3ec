"""Covariate weights against our own BH, and bounds for sets against our own Hommel."""

from __future__ import annotations

import io
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Picture
from scipy.special import ndtr

import pdmtp
from benchmarks.harness import Figure, cost, peak_bytes, seconds

_SETS = 10_000


def screen(rows: int) -> pd.DataFrame:
    """Two-sided z tests, 5% with a mean of 3, which are more common at a high `count`."""
    rng = np.random.default_rng(0)
    score = rng.random(rows)
    z = rng.standard_normal(rows) + 3.0 * (rng.random(rows) < 0.15 * score**2)
    sets = rng.integers(_SETS, size=rows)
    return pd.DataFrame({"p": 2 * ndtr(-np.abs(z)), "count": np.exp(8 * score), "set": sets})


def _manhattan(df: pd.DataFrame) -> None:
    picture = Picture((9, 3.6), layout="constrained")
    df.mtp.plot.manhattan(ax=picture.subplots())
    picture.savefig(io.BytesIO())


def figures() -> Iterator[Figure]:
    df = screen(10**6)
    weighted = partial(pdmtp.covariate_bh, df, covariate="count")
    yield cost("`covariate_bh`, 1e6 rows, to our BH", weighted, df.mtp.bh, 10)
    tied = partial(df.round({"count": 0}).mtp.covariate_bh, covariate="count")
    yield cost("`covariate_bh`, 1e6 rows, a tied covariate, to our BH", tied, df.mtp.bh, 10)
    for size in (20, 200):
        small = df.head(5000 * size).assign(group=lambda table: table["set"] % 5000)
        grouped = partial(small.mtp.covariate_bh, covariate="count", by="group")
        yield Figure(f"`covariate_bh`, 5,000 groups of {size} rows", seconds(grouped, 2), "s")
    bounds = partial(df.mtp.true_discoveries, family="set")
    name = "`true_discoveries`, 10,000 sets among 1e6 rows, to our Hommel"
    yield cost(name, bounds, df.mtp.hommel, 3)
    local = partial(df.mtp.qvalue, local=True)
    yield cost("`qvalue(local=True)`, 1e6 rows, to our BH", local, df.mtp.bh)

    large = screen(10**7)
    for name, job, larger in (
        ("covariate_bh", weighted, partial(large.mtp.covariate_bh, covariate="count")),
        ("true_discoveries", bounds, partial(large.mtp.true_discoveries, family="set")),
    ):
        yield cost(f"`{name}`, 1e7 rows, to 1e6", larger, job, 20, repeats=3)
        more, fewer = peak_bytes(larger), peak_bytes(job)
        detail = f"{more / 1e6:,.0f} MB against {fewer / 1e6:,.0f} MB"
        name = f"`{name}`, peak memory for 1e7 rows, to 1e6"
        yield Figure(name, more / fewer, "x the memory", at_most=11, detail=detail)
    variants = large.assign(CHR=large["set"] % 22 + 1, BP=large.index)
    drawn = seconds(partial(_manhattan, variants), 1)
    yield Figure("`plot.manhattan()`, 1e7 rows to PNG", drawn, "s")
