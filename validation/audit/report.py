"""The audit's results as Markdown."""

from __future__ import annotations

import pandas as pd

from benchmarks.harness import markdown_table
from pdmtp.catalogue.registry import METHODS
from validation.audit.checks import ALPHA, EXCEED, FAIL, HIGH_ALPHA, HOLD, MARGIN, MEASURE

_PROOFS = {"none": "none", "large m": "for large m only", "partial": "for other cases"}


def markdown(results: pd.DataFrame) -> str:
    """A summary, then a table for each kind of expectation; of all methods, or of some."""
    held, measured, caught, invalid = (
        results[results["expected"] == kind] for kind in (HOLD, MEASURE, EXCEED, FAIL)
    )
    printed = caught["arguments"].str.contains("published=True")
    parts = [
        f"{len(held):,} checks must hold, and {held['passed'].sum():,} do; "
        f"{(held['least'] > 0).sum():,} of them have a lower bound too. "
        f"{len(caught):,} must exceed their level, and {caught['passed'].sum():,} do. "
        f"{len(measured):,} are only measured. "
        f"{invalid['passed'].sum():,} of {len(invalid):,} invalid versions are caught."
    ]
    for title, rows, table in (
        ("Guarantees", held, lambda rows: _highest(rows, "verdict")),
        ("No proof, or only a partial one", measured, lambda rows: _highest(rows, "proof")),
        ("As published", caught[printed], listed),
        ("Outside the assumptions", caught[~printed], listed),
        ("Invalid versions", invalid, listed),
    ):
        if len(rows):
            parts += [f"### {title}", table(rows)]
    return "\n\n".join(parts)


def listed(results: pd.DataFrame) -> str:
    """A row for each check."""
    return markdown_table(
        ["call", "setting", "error rate", "alpha", "estimate", "verdict"],
        (
            [
                f"`{row.method}({row.arguments})`" + (f", {row.invalid}" if row.invalid else ""),
                row.setting,
                row.rate + (f" of family {row.family}" if row.family else ""),
                f"{row.alpha:g}",
                _estimate(row) + (f", below its bound of {row.least:.4f}" if row.short else ""),
                _verdict(row),
            ]
            for row in results.itertuples()
        ),
    )


def _verdict(row: tuple) -> str:
    if not row.passed:
        return "**FAILED**"
    return {HOLD: "holds", MEASURE: "measured"}.get(row.expected, "caught")


def nearest_to_failing(results: pd.DataFrame) -> pd.DataFrame:
    """The checks, those first whose estimates lie highest for their standard errors."""
    floors = results.assign(floor=results["estimate"] - MARGIN * results["se"])
    return floors.sort_values("floor", ascending=False, kind="stable")


def _highest(results: pd.DataFrame, last: str) -> str:
    """A row for each method and error rate, with the checks that come nearest to failing."""
    topics = [METHODS[name].topic if name in METHODS else "~" for name in results["method"]]
    ranked = nearest_to_failing(results.assign(topic=topics))
    rows = []
    for (_, method, rate), checks in ranked.groupby(["topic", "method", "rate"]):
        usual, high = (
            next(checks[checks["alpha"] == alpha].itertuples(), None)
            for alpha in (ALPHA, HIGH_ALPHA)
        )
        worst = usual or high or next(checks.itertuples())
        if last == "proof":
            closing = _PROOFS[worst.proof] + ("; **exceeds**" if checks["exceeds"].any() else "")
        else:
            closing = "holds" if checks["passed"].all() else "**FAILED**"
        where = worst.setting + (f" (`{worst.arguments}`)" if worst.arguments else "")
        rows.append(
            [f"`{method}`", rate, len(checks), _estimate(usual), where, _estimate(high), closing]
        )
    levels = [f"highest at {alpha}" for alpha in (ALPHA, HIGH_ALPHA)]
    return markdown_table(
        ["method", "error rate", "checks", levels[0], "where", levels[1], last], rows
    )


def _estimate(row: tuple | None) -> str:
    return "" if row is None else f"{row.estimate:.4f} ({row.se:.4f})"
