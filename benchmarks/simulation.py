"""The simulator, for the whole call: drawing, adjusting and measuring."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from scipy.stats import false_discovery_control

import pdmtp
from benchmarks.harness import Figure, peak_bytes, speedup

REPLICATES, TESTS = 100_000, 20


def figures() -> Iterator[Figure]:
    scenario = pdmtp.scenarios.normal([3] * 5 + [0] * (TESTS - 5))
    run = partial(pdmtp.simulate, "holm", scenario, progress=False)
    drawn = scenario.draw(REPLICATES)["p"].to_numpy().reshape(REPLICATES, TESTS)
    yield speedup(
        "Simulating Holm, 100,000 replicates of 20, to a loop over scipy on the same p-values",
        partial(run, replicates=REPLICATES),
        lambda: [false_discovery_control(p) for p in drawn],
        20,
    )
    short, long = (peak_bytes(partial(run, replicates=n)) for n in (REPLICATES, 10 * REPLICATES))
    yield Figure("Peak memory of 1e6 replicates", long / 1e6, "MB")
    yield Figure("The simulator's memory, 1e6 replicates to 1e5", long / short, "x", at_most=1.1)
