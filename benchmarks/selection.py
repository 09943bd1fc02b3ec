"""The adaptive, selective and blockwise procedures, against our own BH."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import chdtrc, stdtr

import pdmtp
from benchmarks.harness import Figure, cost

CALLS: dict[str, dict[str, object]] = {
    "two_stage_bonferroni": {"selection": "u", "top": 0.1, "adaptive": True},
    "selective_gatekeeping": {"selection": "u", "top": 0.1},
    "weighted_selective": {"selection_p": "sp", "selection_level": 0.1},
    "blockwise_bonferroni": {"selection": "u", "blocks": 10},
    "blockwise_gatekeeping": {"selection": "u", "blocks": 10},
    "blockwise_weighted": {"selection_p": "sp", "blocks": 10},
}


def screen(rows: int) -> pd.DataFrame:
    """t tests on samples of 10, 5% with a mean of 2, and their sums of squares for selection."""
    rng = np.random.default_rng(0)
    z = rng.standard_normal(rows) + 2 * np.sqrt(10) * (rng.random(rows) < 0.05)
    residual = rng.chisquare(9, rows)
    u = z**2 + residual
    p = 2 * stdtr(9, -np.abs(z) / np.sqrt(residual / 9))
    return pd.DataFrame({"p": p, "u": u, "sp": chdtrc(10, u), "group": np.arange(rows) // 50})


def figures() -> Iterator[Figure]:
    df = screen(10**6)
    for name in ("adaptive_bonferroni", "adaptive_holm"):
        yield cost(f"`{name}`, 1e6 rows, to our BH", partial(pdmtp.adjust, df, name), df.mtp.bh)
    for name, options in CALLS.items():
        call = partial(pdmtp.adjust, df, name, **options)
        yield cost(f"`{name}`, 1e6 rows, to our BH", call, df.mtp.bh, 5)
        yield cost(
            f"`{name}`, 1e6 rows in 20,000 groups, to our BH",
            partial(call, by="group"),
            partial(df.mtp.bh, by="group"),
            5,
        )
