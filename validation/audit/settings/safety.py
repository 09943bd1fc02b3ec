"""Adverse events: spontaneous reports, and trials in which a subject's events go together."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from validation.audit.checks import ALPHA, Call, Experiment, Setting, attaining

COUNTS = {name: name for name in ("x1", "n1", "x2", "n2")}


def _misses(measure: str, rng: np.random.Generator, replicates: int, alpha: float) -> np.ndarray:
    """Whether the interval misses, for a drug that has the event in 3% of reports, not 1%."""
    n1, n2, first, second = 20_000, 20_000_000, 0.03, 0.01
    x1, x2 = rng.binomial(n1, first, replicates), rng.binomial(n2, second, replicates)
    found = pd.DataFrame({"x1": x1, "n1": n1, "x2": x2, "n2": n2}).mtp.disproportionality(**COUNTS)
    truth = {
        "prr": first / second,
        "ror": first * (1 - second) / (second * (1 - first)),
        "ic": np.log2(first * (n1 + n2) / (n1 * first + n2 * second)),
    }[measure]
    return ((found[f"{measure}_low"] > truth) | (found[f"{measure}_high"] < truth)).to_numpy()


def at_level(alpha: float) -> Iterator[Setting]:
    if alpha == ALPHA:  # the limits are at 95% only
        for measure in ("prr", "ror", "ic"):
            # The limits of ic take the count for Poisson, whose variance is 3% larger here.
            tried = attaining([Call("disproportionality")], 0.9 if measure == "ic" else 1)
            name = f"{measure}, 600 of 20,000 reports expected"
            yield Setting(name, Experiment(partial(_misses, measure)), tried)
