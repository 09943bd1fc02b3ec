"""Spontaneous reports of adverse events, which have no denominator of exposed patients."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import ErrorRate
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.kinds import Kind
from pdmtp.catalogue.kinds.base import floats
from pdmtp.catalogue.registry import procedure
from pdmtp.catalogue.wording import Nouns, Wording, counted
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray
from pdmtp.procedures.discrete.counts import read_events
from pdmtp.procedures.safety.kernels.disproportionality import (
    information_component,
    reporting_ratios,
)
from pdmtp.table.columns import Label
from pdmtp.table.record import Call
from pdmtp.table.results import attach

_MEASURES = ("prr", "ror", "ic")

EACH_INTERVAL = ErrorRate(
    "per-interval error rate",
    "Each 95% interval by itself misses its true value about 5% of the time. There is no "
    "allowance for the number of rows, so some will exclude the null value by chance.",
)


class Measures(Kind):
    """Estimates with their own limits for each row, and no decision."""

    name = "measure"
    roles = _MEASURES
    row_by_row = True

    def missing(self, df: pd.DataFrame, call: Call) -> BoolArray:
        return np.asarray(df[call["columns"]["ic"]].isna())

    def refuse_summary(self, method: str) -> None:
        raise InputError(
            f"The last call, {method}(), gave estimates but decided nothing. Run fisher_exact() "
            "and then a procedure such as discrete_bh() first."
        )

    def line(self, summary: pd.DataFrame) -> str:
        return f"{summary['method'].iloc[0]}: {self.outcome(summary)}, 95% limits not adjusted"

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        rows = counted(int((~self.missing(df, call)).sum()), "row")
        return f"Measures of disproportionality for {rows}. Their 95% limits are unadjusted."

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        order = [-floats(df, calls[0], "ic_low")]
        return Exhibit("Rows", df, order=order, first="those with the highest lower limit of ic")


def _wording(df: pd.DataFrame, call: Call, nouns: Nouns) -> Wording:
    return Wording(
        caution="These measures compare what was reported, not risks: a high value can come from "
        "the disease treated, from other drugs or from publicity."
    )


@procedure(
    "Disproportionality of spontaneous reports",
    Guarantee(EACH_INTERVAL, "independent reports, and counts that are not small"),
    topic="safety",
    source="Evans, Waller and Davis (2001); Rothman, Lanes and Sacks (2004); "
    "Noren, Hopstadius and Bate (2013)",
    needs="reports with the event and in all, for a drug and for all others",
    kind=Measures(),
    wording=_wording,
)
def disproportionality(
    df: pd.DataFrame,
    *,
    x1: Label,
    n1: Label | int,
    x2: Label,
    n2: Label | int,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Measure how much more often an event is reported with a drug than with all other drugs.

    It decides nothing. For signals, run `fisher_exact` on the same counts, then `discrete_bh`.

    {guarantee}

    Parameters
    ----------
    {df}
    x1, x2 : label
        The columns that count the reports with the event, for the drug and for all other drugs.
    n1, n2 : label or int
        All reports for the drug, and for all other drugs: a column, or one number for all rows.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``prr`` (the proportional reporting ratio), ``ror`` (the reporting
        odds ratio) and ``ic`` (the information component, a shrunken log2 of observed over
        expected reports), each with 95% limits in ``_low`` and ``_high``. The two ratios have Wald
        limits on the log scale, which are missing where a cell of the 2 x 2 table is 0.

    Examples
    --------
    >>> df = pd.DataFrame({"drug": [10], "others": [100]})
    >>> df.mtp.disproportionality(x1="drug", n1=200, x2="others", n2=10_000).round(2).iloc[:, 2:]
       prr  prr_low  prr_high   ror  ror_low  ror_high    ic  ic_low  ic_high
    0  5.0     2.65      9.43  5.21     2.68     10.14  1.98    0.95     2.74
    """
    counts = (*read_events(df, x1, n1, "1"), *read_events(df, x2, n2, "2"))
    estimates = (*reporting_ratios(*counts), information_component(*counts))
    columns = {
        name + end: values
        for name, estimate in zip(_MEASURES, estimates, strict=True)
        for end, values in zip(("", "_low", "_high"), estimate, strict=True)
    }
    return attach(df, columns, prefix, overwrite)
