"""Conditional intervals, for the whole accessor call, against a loop of scalar root searches."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import ndtr

import pdmtp
from benchmarks.harness import Figure, speedup

CUTOFF, ALPHA, ROWS = 1.96, 0.05, 100_000


def figures() -> Iterator[Figure]:
    rng = np.random.default_rng(0)
    z = rng.normal(rng.choice([0, 1, -2, 4], 4 * ROWS))
    df = pd.DataFrame({"z": z[np.abs(z) >= CUTOFF][:ROWS]})

    def ours(table: pd.DataFrame = df) -> pd.DataFrame:
        return pdmtp.fcr_ci(
            table, estimate="z", cutoff=CUTOFF, conditional=True, dependence="independent"
        )

    def loop(table: pd.DataFrame = df) -> list[tuple[float, float]]:
        return [_scalar_interval(value) for value in table["z"].tolist()]

    few = df.head(500)
    np.testing.assert_allclose(ours(few)[["ci_low", "ci_high"]], loop(few), atol=1e-9)
    yield speedup("100,000 conditional intervals, to a loop of `brentq`", ours, loop, 50)


def _scalar_interval(z: float) -> tuple[float, float]:
    x = abs(z)
    turn = (x - CUTOFF) / 2
    low = brentq(_excess, *((-5, turn) if _excess(turn, x) > 0 else (turn, x)), args=(x,))
    high = brentq(_excess, x, x + 5, args=(x,))
    return (low, high) if z > 0 else (-high, -low)


def _excess(theta: float, x: float) -> float:
    """The conditional p-value of theta less alpha, from `ndtr` and not the slow `norm.cdf`."""
    distance = abs(x - theta)
    tail, below, above = ndtr(-distance), ndtr(-CUTOFF - theta), ndtr(theta - CUTOFF)
    return (tail + min(tail, below) + max(0.0, tail - (1 - above))) / (below + above) - ALPHA
