"""Adjusted p-values with their decisions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from pdmtp.catalogue.claims import Claims, SelectedFamilies, Truth
from pdmtp.catalogue.error_rates import AVERAGE_FDR, CONDITIONAL_FDR, FDP, FDR, FWER, K_FWER, PCER
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds.base import Kind, Measure, flags, floats, measured, without_p_value
from pdmtp.catalogue.wording import counted
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.table.columns import column, labels_of
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.pvalues import is_minus_log10
from pdmtp.table.record import Call, recorded_keys, recorded_label
from pdmtp.table.sizes import WHOLE_TABLE


class Adjustment(Kind):
    """``p_adj`` and ``reject`` for each row."""

    name = "adjustment"
    roles: tuple[str, ...] = ("p_adj", "reject")
    decides = True
    comparable = True

    def missing(self, df: pd.DataFrame, call: Call) -> BoolArray:
        return np.asarray(df[call["columns"]["p_adj"]].isna())

    def marked(self, df: pd.DataFrame, call: Call) -> BoolArray:
        return flags(df, call, "reject")

    def outcome(self, summary: pd.DataFrame) -> str:
        return f"{summary['rejected'].sum():,} of {summary['tests'].sum():,} rejected"

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        arguments, missing = call["arguments"], self.missing(df, call)
        whole = call["details"].get(WHOLE_TABLE)
        count = sum(whole["tests"]) if whole else int((~missing).sum())
        tests = counted(count, "hypothesis", "hypotheses")
        words = (
            f"{self.marked(df, call).sum():,} of {tests} rejected at "
            f"alpha = {arguments['alpha']:g}.{without_p_value(missing)}"
        )
        if isinstance(m := arguments.get("m"), str | list):
            words += f" The adjustment counts the tests stated in the column {m!r}."
        elif m:
            each = " in each group" if arguments["by"] else ""
            words += f" The adjustment counts {m:,} tests{each}."
        return words

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        marked = np.logical_or.reduce([self.marked(df, call) for call in calls])
        order: list[FloatArray | BoolArray] = [~marked, floats(df, calls[0], "p_adj")]
        if (label := recorded_label(df, calls[0]["arguments"].get("p"))) in labels_of(df):
            raw = parse_numbers(column(df, label, "p"), bounds=True).values
            order.append(-raw if is_minus_log10(label) else raw)
        return Exhibit(
            "Rows",
            df,
            marked=marked,
            marked_are="Rows that any method rejects" if len(calls) > 1 else "Rejected rows",
            order=order,
            first="rejections first, by adjusted p-value",
            levels={call["columns"]["p_adj"]: call["arguments"]["alpha"] for call in calls},
        )

    def claims(self, truth: Truth, result: pd.DataFrame, call: Call) -> Claims:
        rows = np.flatnonzero(self.marked(result, call))
        claims = Claims(truth.replicates, rows, truth.null[rows])
        families = recorded_keys(result, call, "family")
        if not families or "selected" not in call["columns"]:
            return claims
        keys = [*recorded_keys(result, call)[1:], *families]
        selected = flags(result, call, "selected")
        return replace(claims, selection=SelectedFamilies(truth, keys, selected))

    def measures(
        self, claims: Claims, truth: Truth, result: pd.DataFrame, call: Call
    ) -> Iterator[Measure]:
        yield from measured(claims, FWER, K_FWER, FDR, FDP, PCER)
        yield from self.power(claims, truth.false_nulls)
        if claims.selection is not None:
            yield from measured(claims, CONDITIONAL_FDR, AVERAGE_FDR)
            selections = claims.selection.claims(call["arguments"].get("k", 1))
            yield from measured(selections, FWER, K_FWER, FDR, of="selection")

    def power(self, claims: Claims, false_nulls: IntArray) -> Iterator[Measure]:
        """The measures of power, given the number of false nulls in each replicate."""
        some = false_nulls > 0
        found, to_find = (claims.made - claims.wrong)[some], false_nulls[some]
        yield "average power", found / to_find
        yield "minimal power", found >= 1
        yield "complete power", found == to_find
        yield "rejections", claims.made


ADJUSTMENT = Adjustment()
