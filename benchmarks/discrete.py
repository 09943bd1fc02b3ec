"""The exact tests and the discrete procedures, for whole accessor calls with validation."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import fisher_exact

import pdmtp
from benchmarks.harness import Figure, cost, peak_bytes, speedup


def tables(rows: int, spread: int) -> pd.DataFrame:
    """Arms within `spread` of 150 subjects, with up to 40 events in each."""
    rng = np.random.default_rng(0)
    x1, x2 = rng.integers(41, size=(2, rows))
    n1, n2 = rng.integers(150 - spread, 151 + spread, size=(2, rows))
    return pd.DataFrame({"x1": x1, "n1": n1, "x2": x2, "n2": n2})


def tested(df: pd.DataFrame) -> pd.DataFrame:
    return pdmtp.fisher_exact(df, x1="x1", n1="n1", x2="x2", n2="n2")


def tested_and_adjusted(df: pd.DataFrame) -> pd.DataFrame:
    return pdmtp.discrete_holm(tested(df))


def scipy_loop(df: pd.DataFrame) -> list[float]:
    rows = df.to_numpy().tolist()
    return [fisher_exact([[x1, n1 - x1], [x2, n2 - x2]]).pvalue for x1, n1, x2, n2 in rows]


def figures() -> Iterator[Figure]:
    for arms, spread in [("arms of 150", 0), ("arms of 140 to 160", 10)]:
        few, many = tables(20_000, spread), tables(200_000, spread)
        small, large = partial(tested_and_adjusted, few), partial(tested_and_adjusted, many)
        name = f"Fisher and discrete Holm, {arms}"
        loop = partial(scipy_loop, few)
        yield speedup(f"{name}, 20,000 tables, to a loop of scipy's test", small, loop, 20)
        yield cost(f"{name}, 200,000 tables to 20,000", large, small, 15)
        growth = peak_bytes(large) / peak_bytes(small)
        yield Figure(f"{name}, memory of 200,000 tables to 20,000", growth, "x", at_most=15)

    small_table, large_table = tested(few), tested(many)
    yield cost(
        "Adaptive discrete BH, 200,000 tables to 20,000",
        partial(pdmtp.discrete_bh, large_table, adaptive=True),
        partial(pdmtp.discrete_bh, small_table, adaptive=True),
        15,
    )
    replicates = tested(tables(10**6, 0)).assign(replicate=np.arange(10**6) // 10)
    yield cost(
        "Discrete Holm, 100,000 groups of 10, to our Holm",
        partial(pdmtp.discrete_holm, replicates, by="replicate"),
        partial(pdmtp.holm, replicates, by="replicate"),
    )
