"""The experiments on the subfamilywise procedure: random subfamilies, and the coins."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

from pdmtp import scenarios
from validation.reproduce import claims
from validation.reproduce.claims import Claim
from validation.reproduce.parts import ALPHA, Part, Setting

STEPS = 12  # each passes with a chance below 0.46, so under 1e-4 of the sequences are cut short
MAX_FALSE_P = 0.1
PRINTED_BOUND = 0.0715
METHODS = {
    "improved": {"method": "subfamilywise"},
    "2016": {"method": "subfamilywise", "variant": "2016"},
}


def random_subfamilies(size: int, null_share: float) -> scenarios.Scenario:
    def draw(rng: np.random.Generator, count: int) -> dict:
        null = rng.random((count, STEPS * size)) < null_share
        p = rng.random(null.shape) * np.where(null, 1, MAX_FALSE_P)
        return {"family": np.arange(STEPS).repeat(size), "null": null, "p": p}

    return scenarios.from_arrays(draw)


def _p_of_heads(heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A fair coin's 17 tosses test both the false P(heads) <= 0.1 and the true P(heads) >= 0.5."""
    return stats.binom.sf(heads - 1, 17, 0.1), stats.binom.cdf(heads, 17, 0.5)


def coins(last: str) -> scenarios.Scenario:
    """A further true null follows, whose p-value is uniform or comes from 13 other tosses."""

    def draw(rng: np.random.Generator, count: int) -> dict:
        false, true = _p_of_heads(rng.binomial(17, 0.5, count))
        further = rng.random(count)
        if last == "13 tosses":
            further = stats.binom.cdf(rng.binomial(13, 0.5, count), 13, 0.5)
        p = np.column_stack([false, true, further])
        return {"family": [1, 1, 2], "null": [False, True, True], "p": p}

    return scenarios.from_arrays(draw)


def exact_coin_error_rate(last: str) -> float:
    """Sum over the heads, without pdmtp."""
    heads = np.arange(18)
    false, true = _p_of_heads(heads)
    smallest = np.minimum(false, true)
    further = ALPHA - smallest
    if last == "13 tosses":
        support = stats.binom.cdf(np.arange(14), 13, 0.5)
        further = np.where(support <= further[:, None], support, 0).max(axis=1)
    error = (2 * smallest <= ALPHA) * np.where(true < false, 1, further)
    return float(stats.binom.pmf(heads, 17, 0.5) @ error)


def _report_coins(results: pd.DataFrame) -> Iterator[str]:
    lost = Claim("The FWER is not controlled", "exceeded", "FWER", "method == 'improved'")
    yield from claims.report(results, ["FWER"], [lost])
    yield (
        f"Exactly, the improved procedure's FWER is {exact_coin_error_rate('uniform'):.4f} with a "
        f"uniform last p-value (printed: {PRINTED_BOUND}), and "
        f"{exact_coin_error_rate('13 tosses'):.4f} with the 13 tosses."
    )


PARTS = [
    claims.figures(
        "Subfamilywise testing: independent p-values",
        [
            Setting(random_subfamilies, {"size": size, "null_share": share}, METHODS, 20_000)
            for size in (1, 10, 100)
            for share in (0.1, 0.5, 1)
        ],
        ["FWER", "rejections"],
        [
            Claim("The FWER is controlled", "held", "FWER"),
            Claim("The improved one rejects most", "highest", "rejections", method="improved"),
        ],
    ),
    Part(
        "Subfamilywise testing: true and false nulls that depend on one another",
        _report_coins,
        [Setting(coins, {"last": last}, METHODS, 1_000_000) for last in ("uniform", "13 tosses")],
    ),
]
