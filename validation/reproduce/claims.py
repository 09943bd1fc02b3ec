"""Studies that print only figures: what their text says of them, checked on our results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from validation.reproduce.parts import ALPHA, Part, Setting, markdown

MARGIN = 3  # standard errors
VERDICTS = {True: "agrees", False: "**differs**", None: "no result"}


@dataclass(frozen=True)
class Claim:
    """A statement about one measure, in the results that the query `where` picks.

    "held" is that no estimate is above alpha, and "exceeded" that each is. "highest" and "lowest"
    are that no rival does better than `method` in any setting. All allow for Monte Carlo error.
    """

    text: str
    kind: Literal["held", "exceeded", "highest", "lowest"]
    measure: str
    where: str = "replicates > 0"
    method: str | None = None

    def judge(self, results: pd.DataFrame) -> tuple[bool | None, str]:
        """Whether our results agree (None if none applies), and the least favourable of them."""
        rows = results[results["measure"] == self.measure].query(self.where)
        if rows.empty:
            return None, ""
        if self.kind in ("held", "exceeded"):
            excess = rows["estimate"] - ALPHA - MARGIN * rows["se"].fillna(np.inf)
            worst = excess.idxmax() if self.kind == "held" else excess.idxmin()
            return (excess[worst] > 0) == (self.kind == "exceeded"), _described(rows.loc[worst])
        own = rows["method"] == self.method
        pairs = rows[~own].merge(rows[own], on="setting", suffixes=("", "_own"))
        gain = (pairs["estimate"] - pairs["estimate_own"]) * (1 if self.kind == "highest" else -1)
        lead = gain - MARGIN * np.hypot(pairs["se"], pairs["se_own"])
        rival = pairs.loc[lead.idxmax()]
        return lead.max() <= 0, f"{rival['estimate_own']:.3f}, against {_described(rival)}"


def _described(row: pd.Series) -> str:
    return f"{row['estimate']:.3f} for {row['method']} at {row['setting']}"


def figures(
    title: str, settings: Sequence[Setting], measures: Sequence[str], claims: Sequence[Claim]
) -> Part:
    return Part(title, partial(report, measures=measures, claims=claims), settings)


def report(
    results: pd.DataFrame, measures: Sequence[str], claims: Sequence[Claim]
) -> Iterator[str]:
    """A table of the `measures` with their standard errors, and a verdict on each claim."""
    shown = results[results["measure"].isin(measures)]
    cells = shown.assign(cell=[f"{row.estimate:.4f} ({row.se:.4f})" for row in shown.itertuples()])
    table = cells.pivot_table(
        "cell", ["setting", "method"], "measure", aggfunc="first", sort=False
    ).reindex(columns=measures)
    yield markdown(table.reset_index())
    verdicts = [(claim.text, *claim.judge(results)) for claim in claims]
    yield markdown(
        pd.DataFrame(
            [(text, VERDICTS[agrees], why) for text, agrees, why in verdicts],
            columns=["the paper says", "pdmtp", "least favourable result"],
        )
    )
