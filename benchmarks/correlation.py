"""The procedures that use correlations, known or permuted."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.stats import ttest_ind

import pdmtp
from benchmarks.harness import Figure, cost, peak_bytes, seconds, study

PERMUTATIONS, LOOPED = 10_000, 500


def figures() -> Iterator[Figure]:
    medium, large = study(10**5), study(10**6)
    for name, law in [("normal", {"sides": 1}), ("two-sided t", {"sides": 2, "dof": 20})]:
        yield cost(
            f"`correlated_holm`, equal correlation, {name}, 1e5 rows, to our Holm on 1e6",
            partial(medium.mtp.correlated_holm, corr=0.5, **law),
            large.mtp.holm,
            20,
        )
    yield cost(
        "`correlated_holm`, the same t statistics, if every row is rejected",
        partial((medium * 1e-7).mtp.correlated_holm, corr=0.5, sides=2, dof=20),
        (large * 1e-8).mtp.holm,
        20,
    )

    rng = np.random.default_rng(0)
    corr = np.corrcoef(rng.standard_normal((200, 300)) + rng.standard_normal(300))
    strong = study(200) * 1e-4  # every step is reached
    for bound in ["hunter", "kounias"]:
        job = partial(strong.mtp.correlated_holm, corr=corr, sides=2, dof=20, bound=bound)
        name = f"`correlated_holm`, {bound}, two-sided t, full matrix of 200"
        yield Figure(name, seconds(job), "s", at_most=5)

    genes = pdmtp.datasets.load("khan_expression")
    tumour = pdmtp.datasets.load("khan_samples")["tumour"]
    values, second = genes.to_numpy(), (tumour == "RMS").to_numpy()

    def loop() -> None:
        for _ in range(LOOPED):
            chosen = rng.permutation(second)
            ttest_ind(values[:, chosen], values[:, ~chosen], axis=1)

    ours = partial(pdmtp.westfall_young, genes, tumour, permutations=PERMUTATIONS)
    own, other = seconds(ours), seconds(loop) * PERMUTATIONS / LOOPED
    yield Figure(
        "`westfall_young`, Khan's genes, 10,000 permutations, to a loop of `ttest_ind`",
        other / own,
        "x as fast",
        at_least=10,
        detail=f"{own:.3g} s against {other:.3g} s, scaled from {LOOPED} permutations",
    )
    yield Figure("`westfall_young`, the same, peak memory", peak_bytes(ours) / 1e6, "MB")
