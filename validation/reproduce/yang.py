"""Yang (2009), chapters 3 to 5: Holm's procedure with correlations, or with an estimate of n0."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

import pdmtp
from pdmtp import scenarios
from validation.reproduce.claims import Claim, figures
from validation.reproduce.parts import PRINTED, Part, Setting, markdown

REPLICATES = 100_000
ROUNDING = 0.5e-5 + 1e-12  # the table has five decimals


def compare_critical_values() -> pd.DataFrame:
    wide = pd.read_csv(PRINTED / "yang_critical_values.csv", index_col=["rho", "method"])
    cells = wide.rename_axis(columns="step").stack().rename("printed").reset_index()
    cells["pdmtp"] = [
        value
        for rho, method in wide.index
        for value in pdmtp.critical_values(method, 8, corr=rho, sides=1)
    ]
    return cells.assign(differs=(cells["printed"] - cells["pdmtp"]).abs() > ROUNDING)


def _report_critical_values(_: pd.DataFrame) -> Iterator[str]:
    cells = compare_critical_values()
    yield f"{cells['differs'].sum()} of {len(cells)} cells differ by more than their rounding."
    if cells["differs"].any():
        yield markdown(cells[cells["differs"]].drop(columns="differs"), digits=6)


def normal(m: int, false_nulls: int, rho: float = 0) -> scenarios.Scenario:
    return scenarios.normal([2] * false_nulls + [0] * (m - false_nulls), sides=1, corr=rho)


def _with_printed(method: str) -> dict[str, dict]:
    return {"holm": {}, method: {}, "as printed": {"method": method, "published": True}}


def _claims(rate: str) -> list[Claim]:
    return [
        Claim(f"The new procedure controls the {rate}", "held", rate, "method == 'as printed'"),
        Claim("The same, of pdmtp's default", "held", rate, "method != 'as printed'"),
        Claim(
            "It has more power than Holm's, with the same k",
            "highest",
            "average power",
            "method in ['holm', 'as printed']",
            method="as printed",
        ),
    ]


PARTS = [
    Part("Yang (2009), Table 3.1", _report_critical_values),
    figures(
        "Yang (2009), Figures 3.1 and 3.2",
        [
            Setting(
                normal,
                {"m": 8, "false_nulls": false_nulls, "rho": rho},
                ["holm", "seneta_chen", "correlated_holm"],
                REPLICATES,
            )
            for false_nulls in (0, 4)
            for rho in (0, 0.5, 0.9, 0.99)
        ],
        ["FWER", "average power"],
        [
            Claim("All three control the FWER", "held", "FWER"),
            Claim(
                "The new one has most power", "highest", "average power", method="correlated_holm"
            ),
        ],
    ),
    figures(
        "Yang (2009), Figures 4.1 and 4.2",
        [
            Setting(
                normal,
                {"m": 10, "false_nulls": false_nulls, "rho": rho},
                _with_printed("correlated_holm"),
                REPLICATES,
                {"k": 2},
            )
            for false_nulls in (0, 5)
            for rho in (0, 0.5, 0.75, 0.9)
        ],
        ["k-FWER", "average power"],
        _claims("k-FWER"),
    ),
    figures(
        "Yang (2009), Figures 5.1 and 5.2",
        [
            Setting(
                normal, {"m": 100, "false_nulls": count}, _with_printed("adaptive_holm"), REPLICATES
            )
            for count in (0, 50, 90)
        ],
        ["FWER", "average power"],
        _claims("FWER"),
    ),
    figures(
        "Yang (2009), Figures 5.3 and 5.4",
        [
            Setting(
                normal,
                {"m": 10, "false_nulls": count},
                _with_printed("adaptive_holm"),
                REPLICATES,
                {"k": 2},
            )
            for count in (0, 2, 5, 8)
        ],
        ["k-FWER", "average power"],
        _claims("k-FWER"),
    ),
]
