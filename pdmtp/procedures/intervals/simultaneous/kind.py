"""Decisions that come with simultaneous confidence limits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from pdmtp.catalogue.claims import Claims, Truth
from pdmtp.catalogue.error_rates import ErrorRate
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds import ADJUSTMENT, Adjustment
from pdmtp.catalogue.kinds.base import Measure, floats
from pdmtp.catalogue.wording import counted, percent
from pdmtp.kernels.arrays import FloatArray
from pdmtp.table.numbers import numeric, read_column_or_number
from pdmtp.table.record import Call, recorded_label

NON_COVERAGE = ErrorRate(
    "joint non-coverage",
    "The chance that even one interval misses its true value is at most {alpha}, and so is that "
    "of even one false {n.rejection} (familywise error rate).",
    lambda claims: claims.wrong >= 1,
)

_SIDES = {"greater": "lower limits", "less": "upper limits", "two-sided": "intervals"}


class AdjustmentWithLimits(Adjustment):
    """An adjustment of p-values that adds ``ci_low`` and ``ci_high`` where it can."""

    ranks_limits = False

    def limits_in_words(self, call: Call) -> str:
        arguments = call["arguments"]
        sides = _SIDES[arguments.get("alternative", "two-sided")]
        return f"{percent(1 - arguments['alpha'])} simultaneous {sides}"

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        limits = f" The table gives {self.limits_in_words(call)}." if self.limits(call) else ""
        return super().finding(df, call) + limits


class SimultaneousLimits(AdjustmentWithLimits):
    """``ci_low``, ``ci_high``, ``p_adj`` and ``reject``, all from estimates."""

    name = "simultaneous limits"
    roles = ("ci_low", "ci_high", "p_adj", "reject")
    comparable = False

    def null_values(self, df: pd.DataFrame, call: Call) -> FloatArray:
        null = recorded_label(df, call["arguments"]["null"])
        return read_column_or_number(df, null, "null", numeric())

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        missing = self.missing(df, call)
        tests = counted(int((~missing).sum()), "hypothesis", "hypotheses")
        absent = f" No estimate for {counted(int(missing.sum()), 'more row')}."
        return (
            f"{self.marked(df, call).sum():,} of {tests} rejected at "
            f"alpha = {call['arguments']['alpha']:g}, with {self.limits_in_words(call)}."
            f"{absent if missing.any() else ''}"
        )

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        rows = super().rows(df, calls)
        null = calls[0]["arguments"]["null"]
        if not isinstance(null, int | float):
            return rows
        names = calls[0]["columns"]
        limits = {names["ci_low"]: float(np.nextafter(null, -np.inf)), names["ci_high"]: null}
        return replace(rows, levels={**rows.levels, **limits})

    def claims(self, truth: Truth, result: pd.DataFrame, call: Call) -> Claims:
        low, high = floats(result, call, "ci_low"), floats(result, call, "ci_high")
        rows = np.flatnonzero(~np.isnan(low))
        effect = truth.effect[rows]
        return Claims(truth.replicates, rows, (effect <= low[rows]) | (effect >= high[rows]))

    def measures(
        self, claims: Claims, truth: Truth, result: pd.DataFrame, call: Call
    ) -> Iterator[Measure]:
        """The measures of the decisions, for the null hypotheses that the call itself states."""
        excess = truth.effect - self.null_values(result, call)
        null = {"greater": excess <= 0, "less": excess >= 0, "two-sided": excess == 0}
        stated = replace(
            truth, table=truth.table.assign(null=null[call["arguments"]["alternative"]])
        )
        return ADJUSTMENT.measures(ADJUSTMENT.claims(stated, result, call), stated, result, call)


WITH_LIMITS = AdjustmentWithLimits()
SIMULTANEOUS = SimultaneousLimits()
