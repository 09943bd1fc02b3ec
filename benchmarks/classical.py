"""The classical procedures, for the whole accessor call with validation."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control
from statsmodels.stats.multitest import multipletests

import pdmtp
from benchmarks.harness import Figure, cost, peak_bytes, speedup, study


def figures() -> Iterator[Figure]:
    large, medium, small = study(10**7), study(10**6, 20_000), study(10, 2)
    p = large["p"].to_numpy()

    def statsmodels(df: pd.DataFrame, method: str) -> partial[object]:
        return partial(multipletests, df["p"].to_numpy(), method=method)

    yield speedup("BH, 1e7 rows, to statsmodels", large.mtp.bh, statsmodels(large, "fdr_bh"), 3)
    yield cost("BH, 1e7 rows, to `numpy.sort`", large.mtp.bh, partial(np.sort, p))
    yield speedup("Holm, 1e7 rows, to statsmodels", large.mtp.holm, statsmodels(large, "holm"), 20)
    few = study(20_000)
    yield speedup(
        "Hommel, 20,000 rows, to statsmodels", few.mtp.hommel, statsmodels(few, "hommel"), 30
    )
    yield cost("Hommel, 1e6 rows, to our BH", medium.mtp.hommel, medium.mtp.bh, 5)
    yield speedup(
        "BH, 1e6 rows in 20,000 groups, to `groupby` with scipy",
        partial(medium.mtp.bh, by="group"),
        lambda: medium.groupby("group")["p"].transform(false_discovery_control),
        30,
    )
    yield cost(
        "Holm, 10 rows, to `groupby().mean()`",
        lambda: small.mtp.holm(),
        lambda: small.groupby("group").mean(),
        5,
        repeats=500,
    )
    wide = large.assign(**{f"x{i}": p for i in range(5)})
    for name in ("bh", "holm"):
        peak = peak_bytes(partial(pdmtp.adjust, wide, name))
        yield Figure(f"Peak memory of `{name}`, 1e7 rows", peak / p.size, "bytes a row", at_most=40)
    yield cost("BH, 1e7 rows, to 1e6 rows", large.mtp.bh, medium.mtp.bh, 15)
    growth = peak_bytes(large.mtp.bh) / peak_bytes(medium.mtp.bh)
    yield Figure("BH's memory, 1e7 rows to 1e6 rows", growth, "x", at_most=11)
    for name, values in _awkward_inputs(p):
        awkward = pd.DataFrame({"p": values})
        yield cost(f"BH, 1e7 rows {name}, to random ones", awkward.mtp.bh, large.mtp.bh, 3, 3)
    tiny = pd.DataFrame({"p": p * 1e-12})
    yield cost("Holm, 1e7 rows all tiny, to random ones", tiny.mtp.holm, large.mtp.holm, 3, 3)


def _awkward_inputs(p: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    yield "sorted", np.sort(p)
    yield "constant", np.full(p.size, 0.3)
    yield "heavily tied", p.round(2)
    yield "all tiny", p * 1e-290
    yield "all subnormal", p * 1e-310
    yield "nearly equal", 0.3 + p * 1e-9
    yield "nearly equal but for a 0", np.append(0.3 + p[1:] * 1e-9, 0.0)
    yield "in 1,000 tight clusters", p.round(3) * 0.99 + p[::-1] * 1e-12
