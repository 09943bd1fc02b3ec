"""The audit's results as Markdown."""

from __future__ import annotations

import re

import pandas as pd

from benchmarks.harness import markdown_table
from pdmtp.catalogue.registry import METHODS
from validation.audit.checks import ALPHA, EXCEED, HIGH_ALPHA, HOLD, MARGIN, MEASURE

START, END = "<!-- results -->", "<!-- end of results -->"
_PROOFS = {"none": "none", "large m": "for large m only", "partial": "for other cases"}


def markdown(results: pd.DataFrame) -> str:
    """A summary, then a table for each kind of expectation."""
    held, measured, caught = (
        results[results["expected"] == kind] for kind in (HOLD, MEASURE, EXCEED)
    )
    printed = caught["arguments"].str.contains("published=True")
    return "\n\n".join(
        [
            f"{len(held):,} checks must hold, and {held['passed'].sum():,} do. "
            f"{len(caught):,} must exceed their level, and {caught['passed'].sum():,} do. "
            f"{len(measured):,} are only measured.",
            "### Guarantees",
            _highest(held, "verdict"),
            "### No proof, or only a partial one",
            _highest(measured, "proof"),
            "### As published",
            listed(caught[printed]),
            "### Outside the assumptions",
            listed(caught[~printed]),
        ]
    )


def listed(results: pd.DataFrame) -> str:
    """A row for each check."""
    return markdown_table(
        ["call", "setting", "error rate", "alpha", "estimate", "verdict"],
        (
            [
                f"`{row.method}({row.arguments})`",
                row.setting,
                row.rate + ("" if pd.isna(row.family) else f" of family {row.family}"),
                f"{row.alpha:g}",
                _estimate(row),
                ("caught" if row.exceeds else "holds") if row.passed else "**FAILED**",
            ]
            for row in results.itertuples()
        ),
    )


def _highest(results: pd.DataFrame, last: str) -> str:
    """A row for each method and error rate, with the checks that come nearest to failing."""
    ranked = results.assign(
        floor=results["estimate"] - MARGIN * results["se"],
        topic=[METHODS[name].topic if name in METHODS else "~" for name in results["method"]],
    ).sort_values("floor", ascending=False, kind="stable")
    rows = []
    for (_, method, rate), checks in ranked.groupby(["topic", "method", "rate"]):
        usual, high = (
            next(checks[checks["alpha"] == alpha].itertuples(), None)
            for alpha in (ALPHA, HIGH_ALPHA)
        )
        worst = usual or high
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


def with_results(page: str, results: str) -> str:
    """Replace what stands between the page's two markers."""
    text, found = re.subn(
        f"{START}.*{END}", lambda _: f"{START}\n\n{results}\n\n{END}", page, flags=re.DOTALL
    )
    if not found:
        raise ValueError(f"The page lacks the markers {START} and {END}.")
    return text
