"""Confidence intervals for some of the rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from types import MappingProxyType

import numpy as np
import pandas as pd

from pdmtp.catalogue.claims import Claims, Truth, share
from pdmtp.catalogue.error_rates import FCP, FCR
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds.base import Kind, Measure, floats, measured
from pdmtp.catalogue.wording import counted
from pdmtp.kernels.arrays import BoolArray
from pdmtp.table.columns import column
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.record import Call, recorded_label


class Interval(Kind):
    """``ci_low`` and ``ci_high``, which are missing on the rows that were not selected."""

    name = "interval"
    roles = ("ci_low", "ci_high")
    follows_a_test = True
    headings = MappingProxyType({"tests": "estimates", "rejected": "exclude zero"})

    def missing(self, df: pd.DataFrame, call: Call) -> BoolArray:
        estimates = column(df, recorded_label(df, call["arguments"]["estimate"]), "estimate")
        return np.isnan(parse_numbers(estimates).values)

    def marked(self, df: pd.DataFrame, call: Call) -> BoolArray:
        return (floats(df, call, "ci_low") > 0) | (floats(df, call, "ci_high") < 0)

    def summary(self, df: pd.DataFrame, call: Call) -> pd.DataFrame:
        given = ~np.isnan(floats(df, call, "ci_low"))
        return super().summary(df, call).assign(intervals=self.groups(df, call)[0].tally(given))

    def outcome(self, summary: pd.DataFrame) -> str:
        given, tests, away = (summary[name].sum() for name in ("intervals", "tests", "rejected"))
        return f"{given:,} of {tests:,} selected, {away:,} excluding zero,"

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        given, away = df[call["columns"]["ci_low"]].count(), self.marked(df, call).sum()
        return (
            f"Intervals for {given:,} of {counted(len(df), 'row')}, of which {away:,} "
            f"{'excludes' if away == 1 else 'exclude'} zero."
        )

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        marked = self.marked(df, calls[0])
        return Exhibit(
            "Rows",
            df,
            marked=marked,
            marked_are="Rows whose interval excludes zero",
            order=[~marked, np.isnan(floats(df, calls[0], "ci_low"))],
            first="intervals that exclude zero first, then the other intervals",
        )

    def claims(self, truth: Truth, result: pd.DataFrame, call: Call) -> Claims:
        low, high = floats(result, call, "ci_low"), floats(result, call, "ci_high")
        rows = np.flatnonzero(~np.isnan(low))
        effect = truth.effect[rows]
        return Claims(truth.replicates, rows, (effect < low[rows]) | (effect > high[rows]))

    def measures(
        self, claims: Claims, truth: Truth, result: pd.DataFrame, call: Call
    ) -> Iterator[Measure]:
        yield from measured(claims, FCR, FCP)
        low, high = (floats(result, call, role)[claims.rows] for role in ("ci_low", "ci_high"))
        bounded = np.isfinite(high - low)
        widths = claims.claimed.subset(bounded)
        mean_width = share(widths.sum((high - low)[bounded]), widths.sizes)
        yield "interval width", mean_width[widths.sizes > 0]
        yield "intervals", claims.made


INTERVAL = Interval()
