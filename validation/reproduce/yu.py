"""Yu (2018), chapter 5: procedures that select by a sample's sum of squares."""

from __future__ import annotations

import numpy as np
from scipy import special

from pdmtp import scenarios
from validation.reproduce.claims import Claim, figures
from validation.reproduce.parts import Setting

M = 100
REPLICATES = 10_000


def samples(n: int, null_share: float, rho: float = 0, blocks: int = 1) -> scenarios.Scenario:
    """One-sample t tests of means 0 or 1, with the same share of true nulls in each block.

    A replicate has one variance, uniform on (0.5, 1.5); it is 1 where there are several blocks.
    """
    size = M // blocks
    null = np.arange(M) % size < round(size * null_share)

    def draw(rng: np.random.Generator, count: int) -> dict:
        shared = rng.standard_normal((n, count, blocks)).repeat(size, axis=2)
        noise = np.sqrt(rho) * shared + np.sqrt(1 - rho) * rng.standard_normal((n, count, M))
        variance = rng.uniform(0.5, 1.5, (count, 1)) if blocks == 1 else 1
        values = ~null + np.sqrt(variance) * noise
        t = values.mean(axis=0) / values.std(axis=0, ddof=1) * np.sqrt(n)
        squares = (values**2).sum(axis=0)
        return {
            "null": null,
            "p": 2 * special.stdtr(n - 1, -np.abs(t)),
            "selection": squares,
            "selection_p": special.chdtrc(n, squares),
        }

    return scenarios.from_arrays(draw)


def _setting(threshold: float, **at: float) -> Setting:
    adaptive = {"method": "two_stage_bonferroni", "adaptive": True}
    level = float(special.chdtrc(at["n"], threshold))
    weighted = {"method": "weighted_selective", "selection_level": level}
    methods = {
        "bonferroni": {},
        "two-stage": {"method": "two_stage_bonferroni"},
        "adaptive": adaptive,
        "adaptive, as printed": {**adaptive, "published": True},
        "gatekeeping": {"method": "selective_gatekeeping"},
        "weighted": weighted,
        "weighted, as printed": {**weighted, "published": True},
    }
    return Setting(samples, at, methods, REPLICATES, {"threshold": threshold})


def _best(text: str, method: str, rivals: list[str], where: str = "n > 0") -> Claim:
    query = f"{where} and method in {[method, *rivals]}"
    return Claim(text, "highest", "average power", query, method)


MEASURES = ["FWER", "average power"]
OLDER = ["bonferroni", "two-stage"]
PRINTED = ["adaptive, as printed", "gatekeeping", "weighted, as printed"]
CONTROL = [
    Claim("The new procedures control the FWER", "held", "FWER", f"method in {PRINTED}"),
    Claim("The same, of pdmtp's defaults", "held", "FWER", "~method.str.contains('printed')"),
]

PARTS = [
    figures(
        "Yu (2018), Figures 5.1 and 5.2",
        [_setting(t, n=10, null_share=share) for share in (0.3, 0.9) for t in (6, 13, 20)],
        MEASURES,
        [
            Claim("The adaptive procedure controls the FWER", "held", "FWER",
                  "method == 'adaptive, as printed'"),
            CONTROL[1],
            _best("It has more power than the two older ones", PRINTED[0], OLDER),
        ],
    ),
    figures(
        "Yu (2018), Figures 5.6 to 5.9",
        [_setting(t, n=15, null_share=share) for share in (0.5, 0.9) for t in (15, 30, 40)],
        MEASURES,
        [
            *CONTROL,
            _best("Gatekeeping has more power than the two older ones", "gatekeeping", OLDER,
                  "threshold <= 30"),
            _best("At a mild threshold, the adaptive one has most", PRINTED[0], OLDER + PRINTED,
                  "threshold == 15"),
            _best("At a strict one, gatekeeping has about the most", "gatekeeping", OLDER + PRINTED,
                  "threshold == 40"),
        ],
    ),
    figures(
        "Yu (2018), Figures 5.12 and 5.13: equal correlation",
        [_setting(t, n=15, null_share=0.5, rho=rho) for rho in (0.5, 0.9) for t in (15, 25)],
        MEASURES,
        [
            Claim("The adaptive procedure loses the FWER", "exceeded", "FWER",
                  "method == 'adaptive, as printed'"),
            _best("It has most power", PRINTED[0], OLDER + PRINTED),
        ],
    ),
    figures(
        "Yu (2018), section 5.5.2: correlated blocks",
        [_setting(20, n=15, null_share=0.5, rho=0.5, blocks=blocks) for blocks in (50, 5)],
        MEASURES,
        CONTROL,
    ),
]  # fmt: skip
