"""P-values from statistics: under the null hypothesis they must be uniform."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from validation.audit.checks import Call, Experiment, Setting, attaining

_DOF = 4
_LOGARITHMS = {"log10": 1 / np.log(10), "ln": 1.0, "-log10": -1 / np.log(10), "-ln": -1.0}
_LOGARITHMS["phred"] = -10 / np.log(10)


def _small_by_chance(
    rng: np.random.Generator, replicates: int, alpha: float, scale: str, **arguments: object
) -> np.ndarray:
    if scale in _LOGARITHMS:
        values = _LOGARITHMS[scale] * np.log(1 - rng.random(replicates))
    elif scale == "z":
        values = rng.standard_normal(replicates)
    else:
        values = (rng.standard_t if scale == "t" else rng.chisquare)(_DOF, replicates)
    tests = pd.DataFrame({"x": values}).mtp.p_from(statistic="x", scale=scale, **arguments)
    return tests["p"].to_numpy() <= alpha


def at_level(alpha: float) -> Iterator[Setting]:
    options = [{"scale": scale} for scale in _LOGARITHMS]
    options += [{"scale": "z", "alternative": side} for side in ("two-sided", "greater", "less")]
    options += [{"scale": scale, "dof": _DOF} for scale in ("t", "chi2")]
    tried = [
        Call("p_from", given, also=("per-comparison error rate",), applied=True)
        for given in options
    ]
    yield Setting("one true null hypothesis", Experiment(_small_by_chance), attaining(tried))
