"""Zhu (2017), chapter 3: the flagged adverse events, and the study of families."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

import pdmtp
from pdmtp import scenarios
from pdmtp.errors import held_warnings
from validation.reproduce import claims
from validation.reproduce.claims import Claim
from validation.reproduce.parts import PRINTED, Part, Setting, markdown

# Example 4.1 of Mehrotra and Adewale (2012), by body system, to the three decimals that the help
# pages of Zhu's R package MHTmult quote.
HYPOTHETICAL_TRIAL = [
    [0.031, 0.023, 0.029, 0.005, 0.031, 0.000, 0.874, 0.399, 0.293, 0.077],
    [0.216, 0.843, 0.864],
    [1.000, 0.878, 0.766, 0.598, 0.011, 0.864],
    [0.889, 0.557, 0.767, 0.009, 0.644],
    [1.000, 0.583, 0.147, 0.789, 0.217, 1.000, 0.020, 0.784, 0.579, 0.439],
    [0.898, 0.619, 0.193, 0.806, 0.611, 0.526, 0.702, 0.196],
]

_FAMILY = {"family": "system"}
_SELECT = {**_FAMILY, "alpha_select": 0.05}
APPROACHES = {
    "Naive BH": ("bh", {}),
    "DFDR": ("double_fdr", {**_SELECT, "version": 2004}),
    "DFDR2": ("double_fdr", _SELECT),
    "GBH": ("group_bh", _FAMILY),
    "Original BB": ("benjamini_bogomolov", _SELECT),
    "cFDR-minP-0.1": ("conditional_fdr", {**_FAMILY, "threshold": 0.1}),
    "cFDR-minP-Sidak": ("conditional_fdr", _SELECT),
    "cFDR-minP-3-Sidak": ("conditional_fdr", {**_SELECT, "k": 3}),
    "cFDR-Fisher-Sidak": ("conditional_fdr", {**_SELECT, "combine": "fisher"}),
    "cFDR-Fisher-3-Sidak": ("conditional_fdr", {**_SELECT, "combine": "fisher", "k": 3}),
}


def trials() -> dict[str, pd.DataFrame]:
    """The p-values behind each table, taken as continuous. Event 503 is the third of system 5."""
    mmrv = pdmtp.datasets.load("mmrv").mtp.fisher_exact(x1="x1", n1="n1", x2="x2", n2="n2")
    lists = {"3.2": mmrv.groupby("body_system")["p"].agg(list), "3.3": HYPOTHETICAL_TRIAL}
    return {
        table: pd.DataFrame(
            {"system": system, "event": 100 * system + number, "p": p}
            for system, values in enumerate(systems, 1)
            for number, p in enumerate(values, 1)
        )
        for table, systems in lists.items()
    }


@held_warnings()  # the printed p-values are rounded, some to 0
def _flags(trial: pd.DataFrame, approach: str, **changed: float) -> str:
    method, arguments = APPROACHES[approach]
    arguments = {name: changed.get(name, value) for name, value in arguments.items()}
    result = trial.mtp.adjust(method, alpha=0.1, **arguments)
    systems = [] if method in ("bh", "group_bh") else result.loc[result["selected"], "system"]
    events = result.loc[result["reject"], "event"]
    return _written(" ".join(map(str, sorted(set(systems)))), " ".join(map(str, events)))


def _written(systems: str, events: str) -> str:
    return f"{systems or '-'}; {events or '-'}"


def compare_flags() -> pd.DataFrame:
    """Each printed row as "systems; events", beside ours at the caption's level and at 0.1."""
    data = trials()
    printed = pd.read_csv(PRINTED / "zhu_flags.csv", dtype=str, keep_default_na=False)
    return pd.DataFrame(
        {
            "table": row.table,
            "approach": row.approach,
            "printed": _written(row.systems, row.events),
            "pdmtp": _flags(data[row.table], row.approach),
            "selecting at 0.1": _flags(data[row.table], row.approach, alpha_select=0.1),
        }
        for row in printed.itertuples()
    )


def _report_flags(_: pd.DataFrame) -> Iterator[str]:
    rows = compare_flags()
    same = rows["printed"] == rows["pdmtp"]
    yield f"{same.sum()} of {len(rows)} rows agree. Each shows body systems; flagged events."
    yield markdown(rows.assign(**{"selecting at 0.1": rows["selecting at 0.1"].mask(same)}))
    yield "Tables 3.4 and 3.5 cannot be computed: the dissertation does not print their data."


def families(null_families: int, rho: float) -> scenarios.Scenario:
    """Section 3.6: ten families of twenty. The null ones come last; the rest have five effects."""
    effects = [[3] * 5 + [0] * 15] * (10 - null_families) + [[0] * 20] * null_families
    return scenarios.families(effects, sides=1, corr=rho)


_BB = {"method": "benjamini_bogomolov", "combine": "minp", "select": "sidak"}
METHODS = {
    "cFDR": {"method": "conditional_fdr"},
    "BB": _BB,
    "cFDR, k=3": {"method": "conditional_fdr", "k": 3},
    "BB, k=3": {**_BB, "k": 3},
    "DFDR": {"method": "double_fdr", "version": 2004},
    "DFDR2": {"method": "double_fdr"},
}
AVERAGE, NULL_FAMILY = "average FDR over selected families", "conditional FDR, null family"
CLAIMS = [
    Claim("Independent: cFDR and BB control the FWER of selection", "held", "FWER of selection",
          "rho == 0 and method in ['cFDR', 'BB']"),
    Claim("Independent: cFDR and BB control the average FDR", "held", AVERAGE,
          "rho == 0 and method.str.contains('cFDR|BB')"),
    Claim("Independent: cFDR controls the conditional FDR", "held", NULL_FAMILY,
          "rho == 0 and method.str.contains('cFDR')"),
    Claim("Independent: so does BB", "held", NULL_FAMILY, "rho == 0 and method == 'BB'"),
    Claim("Independent: DFDR and DFDR2 lose the conditional FDR", "exceeded", NULL_FAMILY,
          "rho == 0 and method.str.contains('DFDR')"),
    Claim("Independent, eight null families: DFDR and DFDR2 lose the average FDR", "exceeded",
          AVERAGE, "rho == 0 and null_families == 8 and method.str.contains('DFDR')"),
    Claim("Correlated, four null families: cFDR controls the average FDR", "held", AVERAGE,
          "rho > 0 and null_families == 4 and method.str.contains('cFDR')"),
    Claim("Correlation below 0.4, eight null families: so does cFDR with k=3", "held", AVERAGE,
          "rho == 0.3 and null_families == 8 and method == 'cFDR, k=3'"),
    Claim("At larger correlations it does not", "exceeded", AVERAGE,
          "rho == 0.7 and null_families == 8 and method == 'cFDR, k=3'"),
    Claim("Correlated: BB controls the average FDR", "held", AVERAGE,
          "rho > 0 and method.str.contains('BB')"),
]  # fmt: skip


def _null_families_pooled(results: pd.DataFrame) -> pd.DataFrame:
    """The null families are alike and seldom selected, so all their selections count together."""
    rows = results[results["measure"] == "conditional FDR"]
    rows = rows[rows["family"].astype(int) > 10 - rows["null_families"]]
    pooled = (
        rows.assign(errors=rows["estimate"] * rows["replicates"])
        .groupby(["setting", "null_families", "rho", "method"], as_index=False)[
            ["errors", "replicates"]
        ]
        .sum()
    )
    rate = pooled["errors"] / pooled["replicates"]  # in a null family, the FDP is 0 or 1
    se = (rate * (1 - rate) / pooled["replicates"]) ** 0.5
    return pooled.assign(measure=NULL_FAMILY, estimate=rate, se=se)


def _report_families(results: pd.DataFrame) -> Iterator[str]:
    both = pd.concat([results, _null_families_pooled(results)], ignore_index=True)
    measures = ["FWER of selection", AVERAGE, NULL_FAMILY, "average power"]
    return claims.report(both, measures, CLAIMS)


PARTS = [
    Part("Zhu (2017), Tables 3.2 to 3.5", _report_flags),
    Part(
        "Zhu (2017), Figures 3.8 to 3.11, 3.17 and 3.18",
        _report_families,
        [
            Setting(families, {"null_families": nulls, "rho": rho}, METHODS, 20_000)
            for nulls in (4, 8)
            for rho in (0, 0.3, 0.7)
        ],
    ),
]
