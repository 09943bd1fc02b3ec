"""Timing, memory and the figures that a benchmark reports."""

from __future__ import annotations

import gc
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

Job = Callable[[], object]


@dataclass(frozen=True)
class Figure:
    """One measured ratio or size, with the target that it should meet."""

    name: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or np.inf)


def seconds(job: Job, repeats: int = 5, budget: float = 4.0) -> float:
    """The best of several runs; fewer where they would take over `budget` seconds in all."""
    times: list[float] = []
    gc.collect()
    while len(times) < repeats and sum(times) < budget:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_bytes(job: Job) -> int:
    """The most memory that the job holds at once beyond its input, its result included."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def speedup(
    name: str, ours: Job, peer: Job, at_least: float | None = None, repeats: int = 5
) -> Figure:
    """How many times as fast as the peer we are."""
    own, other = seconds(ours, repeats), seconds(peer, repeats)
    return Figure(name, other / own, "x as fast", at_least=at_least, detail=_times(own, other))


def cost(name: str, ours: Job, peer: Job, at_most: float | None = None, repeats: int = 5) -> Figure:
    """How many times the peer's time we take."""
    own, other = seconds(ours, repeats), seconds(peer, repeats)
    return Figure(name, own / other, "x the time", at_most=at_most, detail=_times(own, other))


def _times(own: float, other: float) -> str:
    return " against ".join(
        f"{value:.3g} s" if value >= 1 else f"{value * 1e3:.3g} ms" for value in (own, other)
    )


def markdown_table(header: Sequence[object], rows: Iterable[Iterable[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def study(rows: int, groups: int | None = None, seed: int = 0) -> pd.DataFrame:
    """Two-sided p-values in `p`, 5% of them from a normal mean of 3; random keys in `group`."""
    from scipy.special import ndtr

    rng = np.random.default_rng(seed)
    z = rng.standard_normal(rows) + 3.0 * (rng.random(rows) < 0.05)
    df = pd.DataFrame({"p": 2 * ndtr(-np.abs(z))})
    return df if groups is None else df.assign(group=rng.integers(groups, size=rows))
