"""Zhang (2019), chapter 4: intervals for selected means, numbered as in Tables 4.1 and 4.2."""

from __future__ import annotations

import numpy as np
from scipy import special

from pdmtp import scenarios
from validation.reproduce.claims import Claim, figures
from validation.reproduce.parts import Setting

M = 2_000
MEANS = np.where(np.arange(M) < M // 10, 0.5, 0)
REPLICATES = 5_000
RATE, WIDTH = "P(FCP > gamma)", "interval width"


def one_sample(s: float, rho: float) -> scenarios.Scenario:
    """The selection level `s` is applied by the methods, as a cutoff."""
    return scenarios.normal(MEANS, corr=rho)


def two_samples(s: float, rho: float) -> scenarios.Scenario:
    """Select the share `s` whose sums are most extreme, as chapter 5 does."""

    def draw(rng: np.random.Generator, count: int) -> dict:
        shared, own = rng.standard_normal((2, count, 1)), rng.standard_normal((2, count, M))
        treated, control = (np.sqrt(rho) * shared + np.sqrt(1 - rho) * own) / np.sqrt(2)
        sums = MEANS + treated + control
        low, high = np.quantile(sums, [s / 2, 1 - s / 2], axis=1, keepdims=True)
        chosen = (sums < low) | (sums > high)
        return {"effect": MEANS, "estimate": MEANS + treated - control, "chosen": chosen}

    return scenarios.from_arrays(draw)


def _procedures(selection: dict, **conditional: bool) -> dict[str, dict]:
    fcp, fcr = {"method": "fcp_ci", **selection}, {"method": "fcr_ci", **selection}
    given = {**fcp, "conditional": True, **conditional}
    return {
        "1": fcp,
        "2": {**given, "dependence": "independent"},
        "3": {**fcp, "dependence": "arbitrary"},
        "4": given,
        "5": fcr,
        "6": {**fcr, "dependence": "arbitrary"},
    }


def _one_sample(s: float, rho: float) -> Setting:
    methods = _procedures({"cutoff": float(-special.ndtri(s / 2))})
    return Setting(one_sample, {"s": s, "rho": rho}, methods, REPLICATES)


def _two_samples(s: float, rho: float) -> Setting:
    methods = _procedures({"selected": "chosen"}, independent_selection=True)
    return Setting(two_samples, {"s": s, "rho": rho}, methods, REPLICATES)


WIDTHS = [
    Claim("Procedure 2 has the shortest intervals", "lowest", WIDTH, "s == 0.2", "2"),
    Claim("Procedure 3 has the widest", "highest", WIDTH, "s == 0.2", "3"),
]

PARTS = [
    figures(
        "Zhang (2019), Figures 4.1 to 4.8: one sample",
        [_one_sample(s, rho) for s, rho in [(0.2, 0), (0.2, 0.5), (0.2, 0.8), (0.8, 0)]],
        [RATE, "FCR", WIDTH],
        [
            Claim("Independent, small s: all control it", "held", RATE, "rho == 0 and s == 0.2"),
            Claim("Independent, large s: 1, 3, 5 and 6 do not", "exceeded", RATE,
                  "s == 0.8 and method in ['1', '3', '5', '6']"),
            Claim("Correlated: 1, 3 and 6 control it", "held", RATE,
                  "rho == 0.5 and method in ['1', '3', '6']"),
            Claim("Correlated: so does 4", "held", RATE, "rho > 0 and method == '4'"),
            Claim("Correlated: so does 2", "held", RATE, "rho == 0.5 and method == '2'"),
            Claim("Correlated: 5 does not", "exceeded", RATE, "rho > 0 and method == '5'"),
            *WIDTHS,
        ],
    ),
    figures(
        "Zhang (2019), Figures 4.9 to 4.12: two samples",
        [_two_samples(0.2, rho) for rho in (0, 0.5, 0.8)],
        [RATE, "FCR", WIDTH],
        [
            Claim("Independent: all six control it", "held", RATE, "rho == 0"),
            Claim("Correlated: 1, 3, 4 and 6 control it", "held", RATE,
                  "rho > 0 and method in ['1', '3', '4', '6']"),
            Claim("Correlated: 2 does not", "exceeded", RATE, "rho > 0 and method == '2'"),
            *WIDTHS,
        ],
    ),
]  # fmt: skip
