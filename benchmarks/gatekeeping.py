"""The ordered strategies on many small trials at once, against our own Holm."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

import pdmtp
from benchmarks.harness import Figure, cost, study

CALLS: dict[str, tuple[str, dict[str, object]]] = {
    "Fixed sequence": ("fixed_sequence", {}),
    "Fallback": ("fallback", {"weight": "w"}),
    "Serial gatekeeping": ("gatekeeping", {"family": "tier", "kind": "serial"}),
    "Parallel gatekeeping": ("gatekeeping", {"family": "tier"}),
    "Hommel gatekeeping with retesting": (
        "gatekeeping",
        {"family": "tier", "component": "hommel", "retest": True},
    ),
    "Mixture of three sequences": ("gatekeeping", {"family": "tier", "sequence": "dose"}),
    "Families on a graph with edges back": (
        "gatekeeping",
        {"family": "tier", "graph": pdmtp.Graph.holm(3)},
    ),
    "Subfamilywise": ("subfamilywise", {"family": "tier"}),
}


def figures() -> Iterator[Figure]:
    rows = np.arange(900_000)
    p = np.random.default_rng(0).random(rows.size) ** 4
    trials = pd.DataFrame({"p": p, "trial": rows // 9, "tier": rows % 9 // 3, "w": 1.0})
    trials["dose"] = rows % 3
    for title, (name, options) in CALLS.items():
        yield cost(
            f"{title}, 100,000 trials of 9, to our Holm",
            partial(pdmtp.adjust, trials, name, by="trial", **options),
            partial(trials.mtp.holm, by="trial"),
            repeats=3,
        )
    long = study(10**6).assign(w=1.0)
    yield cost("Fallback, 1e6 rows, to our BH", partial(long.mtp.fallback, weight="w"), long.mtp.bh)
    unbroken = long.assign(p=np.linspace(1e-7, 1e-12, len(long)))
    yield cost(
        "Fallback, an unbroken run of 1e6 rows, to our BH",
        partial(unbroken.mtp.fallback, weight="w"),
        long.mtp.bh,
        repeats=3,
    )
