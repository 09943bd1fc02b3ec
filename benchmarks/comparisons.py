"""Tukey's test against scipy's distribution, tests of many genes, and simultaneous limits."""

from __future__ import annotations

import time
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

import pdmtp
from benchmarks.harness import Figure, cost, seconds
from pdmtp.procedures.comparisons.kernels import studentized_range

GROUPS, GENES = 100, 20_000


def _measurements(groups: int, each: int, genes: int = 1) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    arm = np.tile(np.repeat(np.arange(groups), each), genes)
    gene = np.repeat(np.arange(genes), groups * each)
    means = rng.normal(0, 0.7, (genes, groups))
    return pd.DataFrame({"gene": gene, "arm": arm, "y": rng.normal(means[gene, arm])})


def _against_scipy() -> Iterator[Figure]:
    pairs = pdmtp.pairwise(_measurements(GROUPS, 10), "y", "arm")

    def from_scratch() -> pd.DataFrame:
        studentized_range._log_h.cache_clear()
        return pdmtp.tukey(pairs)

    own, start = seconds(from_scratch), time.process_time()
    peer = stats.studentized_range.sf(np.sqrt(2) * pairs["t"].abs(), GROUPS, pairs["dof"])
    other = time.process_time() - start
    yield Figure(
        "`tukey` with limits on 100 groups (4,950 pairs), to scipy's `studentized_range.sf`",
        other / own,
        "x as fast",
        at_least=100,
        detail=f"{own * 1e3:.3g} ms against {other:.3g} s",
    )
    error = np.abs(from_scratch()["p_adj"] - peer).max()
    yield Figure("the largest difference of those p-values", error, "absolute", at_most=1e-6)


def figures() -> Iterator[Figure]:
    yield from _against_scipy()
    genes = _measurements(4, 5, GENES)

    def moments() -> pd.DataFrame:
        return genes.groupby(["gene", "arm"])["y"].agg(["count", "mean", "var"])

    def tests() -> pd.DataFrame:
        return pdmtp.pairwise(genes, "y", "arm", by="gene")

    def whole() -> pd.DataFrame:
        return pdmtp.letters(pdmtp.tukey(tests(), by="gene"))

    name = "20,000 genes in 4 groups, to pandas' means and variances"
    yield cost(f"`pairwise` on {name}", tests, moments, at_most=10)
    yield cost(f"`pairwise`, `tukey` and `letters` on {name}", whole, moments, repeats=2)

    rows = pd.DataFrame({"z": np.random.default_rng(0).normal(1, 1, 1_000_000)})
    yield cost(
        "`simultaneous_ci` on a million rows, to `holm` on scipy's p-values",
        lambda: pdmtp.simultaneous_ci(rows, estimate="z"),
        lambda: pdmtp.holm(rows.assign(p=stats.norm.sf(rows["z"]))),
        repeats=3,
    )
