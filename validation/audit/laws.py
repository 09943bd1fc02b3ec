"""Joint laws of uniform p-values that make errors as likely as they can be."""

from __future__ import annotations

import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.stats import binom

import pdmtp
from pdmtp.simulation.scenarios import Scenario
from validation.audit.checks import Call

Law = Callable[[np.random.Generator, int, int], np.ndarray]
"""``law(rng, replicates, m)`` gives a line of m uniform p-values for each replicate."""

CERTAIN_P, CERTAIN_EFFECT = 1e-12, 60.0


def independent(rng: np.random.Generator, replicates: int, m: int) -> np.ndarray:
    return rng.random((replicates, m))


def disjoint(rng: np.random.Generator, replicates: int, m: int) -> np.ndarray:
    """Evenly spaced round a circle. No two are below 1 / m, so Bonferroni's bound is attained."""
    return (rng.random((replicates, 1)) + np.arange(m) / m) % 1


def in_clumps(size: int, law: Law) -> Law:
    """Runs of `size` equal p-values, so that errors come `size` at a time."""

    def draw(rng: np.random.Generator, replicates: int, m: int) -> np.ndarray:
        return np.repeat(law(rng, replicates, -(-m // size)), size, axis=1)[:, :m]

    return draw


def staircase(level: float) -> Law:
    """Hommel's (1983) law: for some r, just r p-values lie between (r - 1) and r times level / m.

    Simes' test at `level` then errs with the chance level (1 + 1/2 + ... + 1/m).
    """

    def draw(rng: np.random.Generator, replicates: int, m: int) -> np.ndarray:
        chances = level / np.arange(1, m + 1)
        r = rng.choice(m + 1, (replicates, 1), p=[1 - chances.sum(), *chances])
        low = rng.permuted(np.arange(m) < r, axis=1)
        within = rng.random((replicates, m))
        return np.where(low, (r - within) * level / m, level + (1 - level) * within)

    return draw


def harmonic(m: int) -> float:
    return float(np.sum(1 / np.arange(1, m + 1)))


def bonferroni_share(m: int, alpha: float) -> float:
    """The share of alpha that Bonferroni's test uses on m independent true nulls."""
    return (1 - (1 - alpha / m) ** m) / alpha


def adaptive_rate(m: int, level: float | np.ndarray, lam: float) -> np.ndarray:
    """The FWER of adaptive Bonferroni on m independent true nulls, by the number above `lam`."""
    above = np.arange(m + 1)
    cut = np.minimum(np.multiply.outer(level, (1 - lam) / (above + 1) / lam), 1)
    return (1 - (1 - cut) ** (m - above)) @ binom.pmf(above, m, 1 - lam)


def nulls_of(truth: str) -> np.ndarray:
    """Read a pattern such as "FT TT": T is a true null, F a false one; spaces part families."""
    return np.array([letter == "T" for letter in truth.replace(" ", "")])


def families_of(truth: str) -> np.ndarray:
    sizes = [len(family) for family in truth.split()]
    return np.repeat(np.arange(1, len(sizes) + 1), sizes)


def drawn(
    truth: str, law: Law, rng: np.random.Generator, replicates: int, false_p: float = CERTAIN_P
) -> dict[str, np.ndarray]:
    """The true nulls follow `law`; the false ones are independent and uniform below `false_p`."""
    null = nulls_of(truth)
    p = np.empty((replicates, null.size))
    p[:, null] = law(rng, replicates, int(null.sum()))
    p[:, ~null] = false_p * rng.random((replicates, int((~null).sum())))
    families = {"family": families_of(truth)} if " " in truth else {}
    return {"null": null, "p": p, **families}


def p_values(truth: str, law: Law, false_p: float = CERTAIN_P) -> Scenario:
    return pdmtp.scenarios.from_arrays(lambda rng, count: drawn(truth, law, rng, count, false_p))


def effects(truth: str, size: float = CERTAIN_EFFECT) -> np.ndarray:
    return np.where(nulls_of(truth), 0.0, size)


def counted(truth: str) -> str:
    """Say "all 20 true" or "5 of 20 true"."""
    null = nulls_of(truth)
    return f"all {null.size:,} true" if null.all() else f"{null.sum():,} of {null.size:,} true"


def adversary(truth: str, call: Call, alpha: float, **columns: list) -> Scenario:
    """Disjoint true nulls, and false nulls whose p-values are picked to cause an error.

    Wherever a true null is below alpha, the method is run with many random sets of p-values
    for the false nulls, and the worst is kept. "Any dependence" allows that.
    """
    tries = round(4 / alpha)  # the work is then the same at every level

    def draw(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
        table = drawn(truth, disjoint, rng, replicates) | columns
        null, p = table["null"], table["p"]
        exposed = np.flatnonzero(p[:, null].min(axis=1) <= alpha)
        shape = (exposed.size, tries, null.size)
        borderline = alpha * rng.uniform(0, 1.1, shape) ** 2
        false_p = np.where(rng.random(shape) < 0.4, CERTAIN_P, borderline)
        tried = np.where(null, p[exposed, None], false_p)
        attempt = np.arange(exposed.size * tries).reshape(-1, tries, 1)
        cells = table | {"p": tried, "attempt": attempt}
        frame = pd.DataFrame({name: np.broadcast_to(cells[name], shape).ravel() for name in cells})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pdmtp.NoGuaranteeWarning)
            result = pdmtp.adjust(frame, call.method, alpha=alpha, by="attempt", **call.arguments)
        errors = (result["reject"].to_numpy().reshape(shape) & null).sum(axis=2)
        p[exposed] = tried[np.arange(exposed.size), errors.argmax(axis=1)]
        return table

    return pdmtp.scenarios.from_arrays(draw)
