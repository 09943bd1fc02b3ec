"""Interim analyses: Brownian statistics at three analyses, with and without look-back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from pdmtp import Graph
from pdmtp.procedures.sequential import schedule, testing
from validation.audit.checks import Experiment, Invalid, Setting, attaining, calls

HOLM = Graph.holm(3)
EVEN = (1 / 3, 2 / 3, 1.0)
ALL_TRUE = "Holm's graph, three analyses, independent, TTT"
APART = "one hypothesis, three analyses, spending times unlike the information"
CERTAIN = 1e-12


def trials(
    falls_at: Sequence[int | None],
    information: Sequence[float] = EVEN,
    time: Sequence[float] = EVEN,
    corr: float = 0.0,
) -> Experiment:
    """A true null is None. A false one has p = 1 before the analysis given, and then is certain."""
    names, looks = [f"H{i + 1}" for i in range(len(falls_at))], range(1, len(information) + 1)
    null = np.array([look is None for look in falls_at])

    def run(rng: np.random.Generator, replicates: int, **arguments: Any) -> np.ndarray:
        own = rng.standard_normal((replicates, len(names), len(looks)))
        steps = np.sqrt(1 - corr) * own + np.sqrt(corr) * rng.standard_normal(own[:, :1].shape)
        score = np.cumsum(steps * np.sqrt(np.diff(information, prepend=0)), axis=2)
        p = ndtr(-score / np.sqrt(information))
        for node in np.flatnonzero(~null):
            p[:, node] = np.where(np.array(looks) >= falls_at[node], CERTAIN, 1.0)
        index = pd.MultiIndex.from_product([range(replicates), names, looks], names=list("thk"))
        repeats = replicates * len(names)
        columns = {"p": p.ravel(), "n": np.tile(information, repeats), "s": np.tile(time, repeats)}
        result = pd.DataFrame(columns, index=index).mtp.group_sequential(
            by="t", hypothesis="h", analysis="k", information="n", spending_time="s", **arguments
        )
        return result["reject"].to_numpy().reshape(p.shape)[:, null].any(axis=(1, 2))

    return Experiment(run, batch=50_000)


def at_level(alpha: float) -> Iterator[Setting]:
    plain, back = calls("group_sequential", graph=HOLM, look_back=(False, True))
    # Each null is first rejected with the chance alpha / 3, independently of the others.
    share = (1 - (1 - alpha / 3) ** 3) / alpha
    yield Setting(ALL_TRUE, trials([None] * 3), attaining([plain], share))
    # The last null has the whole of alpha throughout; or, by look-back, as good as throughout.
    yield Setting(
        "Holm's graph, three analyses, two certain from the first, FFT",
        trials([1, 1, None]),
        attaining([plain]),
    )
    yield Setting(
        "Holm's graph, three analyses, certain from the second and the third, FFT",
        trials([2, 3, None]),
        attaining([back]),
    )
    yield Setting(
        APART,
        trials([None], information=(1, 4, 16), time=(0.8, 0.9, 1.0)),
        attaining(calls("group_sequential", spending="pocock")),
    )


def others() -> Iterator[Setting]:
    successive = Graph.successive(["H1", "H2"], ["H3", "H4"], gamma=0.5)
    for truth, falls_at in (("TTTT", [None] * 4), ("FTTT", [2, None, None, None])):
        yield Setting(
            f"a successive graph, three analyses, correlation 0.5, {truth}",
            trials(falls_at, corr=0.5),
            calls(
                "group_sequential", graph=successive, look_back=(False, True), spending="hsd(-2)"
            ),
            quick=False,
        )


def invalid() -> Iterator[Invalid]:
    yield Invalid(
        "spending all of alpha at each analysis",
        "group_sequential",
        ALL_TRUE,
        schedule.Schedule,
        "repeated_p",
        lambda original, design, p: p,
    )
    yield Invalid(
        "taking the correlations from the spending times",
        "group_sequential",
        APART,
        testing,
        "read_schedule",
        lambda read, layout, information, time, spending: replace(
            read(layout, information, time, spending), information=time
        ),
    )
