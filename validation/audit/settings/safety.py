"""Adverse events: spontaneous reports, and trials in which a subject's events go together."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy import special

import pdmtp
from validation.audit.checks import ALPHA, Call, Experiment, Setting, attaining, calls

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


ARMS = {"treatment": "Drug", "control": "Placebo", "population": None, "emergent": None}
ADSL = pd.DataFrame({"USUBJID": range(110), "TRT01A": ["Drug"] * 60 + ["Placebo"] * 50})
RISKS = np.tile([0.4, 0.25, 0.1, 0.02], 3)  # of four terms in each of three body systems


def _events(rng: np.random.Generator, replicates: int, effects: int) -> pd.DataFrame:
    """The ADAE of several trials, in which the drug causes the first terms.

    A subject's latent scores are correlated at 0.3, and at 0.8 within a body system.
    """
    shape = replicates, len(ADSL)
    systems = np.repeat(rng.standard_normal((*shape, 3)), 4, axis=-1)
    score = np.sqrt(0.3) * rng.standard_normal((*shape, 1)) + np.sqrt(0.5) * systems
    score += np.sqrt(0.2) * rng.standard_normal(score.shape)
    score[:, ADSL["TRT01A"] == "Drug", :effects] -= 1.5
    trial, subject, term = np.nonzero(score < special.ndtri(RISKS))
    return pd.DataFrame(
        {"USUBJID": subject, "AEBODSYS": trial, "AEDECOD": trial * RISKS.size + term}
    )


def _false_flags(result: pd.DataFrame, effects: int, replicates: int) -> np.ndarray:
    trial, term = np.divmod(result.loc[result["reject"], "term"].astype(int), RISKS.size)
    return np.bincount(trial[term >= effects], minlength=replicates) > 0


def _stacked(effects: int, rng: np.random.Generator, replicates: int, alpha: float) -> np.ndarray:
    """The steps of the review, on many trials at once."""
    counts = pdmtp.adverse_event_table(_events(rng, replicates, effects), ADSL, **ARMS)
    result = counts.mtp.fisher_exact(**COUNTS).mtp.discrete_holm(by="body_system", alpha=alpha)
    return _false_flags(result, effects, replicates)


def _reviewed(rng: np.random.Generator, replicates: int, alpha: float) -> np.ndarray:
    return _false_flags(pdmtp.safety_review(_events(rng, 1, 2), ADSL, **ARMS, alpha=alpha), 2, 1)


def others() -> Iterator[Setting]:
    yield Setting(
        "subjects with correlated events, 10 of 12 terms true, the review itself",
        Experiment(_reviewed, batch=1),
        [Call("safety_review", also=("FWER",))],
        replicates=1500,
        quick=False,
    )


def at_level(alpha: float) -> Iterator[Setting]:
    for effects, truth in ((0, "all 12 terms true"), (2, "10 of 12 terms true")):
        yield Setting(
            f"subjects with correlated events, {truth}",
            Experiment(partial(_stacked, effects), batch=2000),
            calls("discrete_holm"),
            replicates=20_000,
        )
    if alpha == ALPHA:  # the limits are at 95% only
        for measure in ("prr", "ror", "ic"):
            # The limits of ic take the count for Poisson, whose variance is 3% larger here.
            tried = attaining([Call("disproportionality")], 0.9 if measure == "ic" else 1)
            name = f"{measure}, 600 of 20,000 reports expected"
            yield Setting(name, Experiment(partial(_misses, measure)), tried)
