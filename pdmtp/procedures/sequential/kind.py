"""The kind of result in which a hypothesis has several rows, and is still counted once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import pandas as pd

from pdmtp.catalogue.claims import Claims, Truth
from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds import Adjustment
from pdmtp.catalogue.kinds.base import Measure, measured
from pdmtp.catalogue.wording import counted
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.sequential.exhibits import story
from pdmtp.procedures.sequential.layout import analysis_text
from pdmtp.procedures.sequential.recorded import Outcome
from pdmtp.table.record import Call


class Sequential(Adjustment):
    """Decisions over several analyses. A hypothesis without any p-value counts as missing."""

    name = "sequential test"
    roles = ("p_repeated", "p_sequential", "level", "bound", "rejected_at", "p_adj", "reject")
    comparable = False
    counts_rows = False
    own_plot = "bounds"
    headings = MappingProxyType({"tests": "hypotheses tested", "missing": "not yet tested"})

    def facts(self, df: pd.DataFrame, call: Call, groups: Groups) -> dict[str, Any]:
        outcome = Outcome(df, call)
        hypotheses = groups.subset(outcome.first)
        return super().facts(df, call, groups) | {
            "tests": hypotheses.tally(outcome.verdict >= 0),
            "missing": hypotheses.tally(outcome.verdict < 0),
            "rejected": hypotheses.tally(outcome.fell >= 0),
        }

    def outcome(self, summary: pd.DataFrame) -> str:
        tests = counted(int(summary["tests"].sum()), "hypothesis", "hypotheses")
        return f"{summary['rejected'].sum():,} of {tests} rejected"

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        summary = self.whole_summary(df, call, self.summary(df, call))
        words = [f"{self.outcome(summary)} at one-sided alpha = {call['arguments']['alpha']:g}."]
        if missing := int(summary["missing"].sum()):
            words.append(
                f"No p-value yet for {counted(missing, 'more hypothesis', 'more hypotheses')}."
            )
        return " ".join([*words, *story(Outcome(df, call))])

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        note = (
            "A row is one hypothesis at one analysis. Its bound is the p-value needed there "
            "at its level, and p_repeated is the smallest level whose bound it meets. A row's "
            "decision holds until the hypothesis's next p-value."
        )
        marked_are = "Rows on which the hypothesis stands rejected"
        table = df.copy(deep=False)
        for place, dtype in enumerate(df.dtypes):
            if dtype.kind == "M":
                table.isetitem(
                    place, df.iloc[:, place].map(analysis_text, na_action="ignore").array
                )
        return replace(super().rows(df, calls), table=table, note=note, marked_are=marked_are)

    def claims(self, truth: Truth, result: pd.DataFrame, call: Call) -> Claims:
        fell = Outcome(result, call).fell
        rows = fell[fell >= 0]
        return Claims(truth.replicates, rows, truth.null[rows])

    def measures(
        self, claims: Claims, truth: Truth, result: pd.DataFrame, call: Call
    ) -> Iterator[Measure]:
        yield from measured(claims, FWER)
        first = Outcome(result, call).first
        yield from self.power(claims, truth.replicates.subset(first).tally(~truth.null[first]))


SEQUENTIAL = Sequential()
