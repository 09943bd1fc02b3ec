"""Interim analyses: one large design, and many trials that share theirs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ndtr

from benchmarks.harness import Figure, Job, cost, seconds
from pdmtp import Graph


def figures() -> Iterator[Figure]:
    yield Figure("8 hypotheses at 4 analyses", seconds(trials(1, 8, 4)), "s", at_most=1)
    yield cost(
        "10,000 trials of 2 hypotheses at 3 analyses, to one such trial",
        trials(10_000, 2, 3),
        trials(1, 2, 3),
        at_most=200,
    )


def trials(count: int, hypotheses: int, analyses: int) -> Job:
    """Trials of one design, in which each hypothesis has information of its own."""
    rng, graph = np.random.default_rng(0), Graph.holm(hypotheses)
    events = rng.integers(80, 120, (hypotheses, analyses))
    so_far = events.cumsum(axis=1)
    score = (rng.standard_normal((count, *events.shape)) * np.sqrt(events) + events / 8).cumsum(2)
    keys = [range(count), graph.names, range(analyses)]
    df = pd.MultiIndex.from_product(keys, names=["trial", "name", "look"]).to_frame(index=False)
    df["p"] = ndtr(-score / np.sqrt(so_far)).ravel()
    df["events"] = np.tile(so_far.ravel(), count)
    df["planned"] = np.tile(so_far[:, -1].repeat(analyses), count)
    design = {"analysis": "look", "information": "events", "planned": "planned", "alpha": 0.025}
    return partial(df.mtp.group_sequential, graph=graph, hypothesis="name", by="trial", **design)
