"""An adjustment that rests on an estimate of the share of true nulls."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.kinds.adjustment import Adjustment
from pdmtp.errors import InputError, held_warnings
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.plans import StepPlan
from pdmtp.table.columns import column
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import Call, recorded_label
from pdmtp.table.sizes import WHOLE_TABLE


class WithNullShare(Adjustment):
    """The summary gains ``pi0``, which is the factor of ``plan(arguments)``.

    The record keeps it as the detail ``"factor"`` for a call without groups. For groups, which
    may be many, it is estimated again, and is missing if rows have been dropped or added.
    """

    def __init__(self, plan: Callable[[Mapping[str, Any]], StepPlan]) -> None:
        self.plan = plan

    def null_shares(self, df: pd.DataFrame, call: Call) -> FloatArray:
        groups, plan = self.groups(df, call)[0], self.plan(call["arguments"])
        unknown = np.full(groups.count, np.nan)
        if "factor" in call["details"] and not call["arguments"]["by"] and len(df) <= call["rows"]:
            return np.array([call["details"]["factor"]], dtype=np.float64)
        if len(df) != call["rows"] or WHOLE_TABLE in call["details"] or plan.factor is None:
            return unknown
        with held_warnings():
            try:
                p = read_p(column(df, recorded_label(df, call["arguments"]["p"]), "p"))[0]
            except InputError:
                return unknown
            tested = groups.subset(present := ~np.isnan(p))
            shares = plan.factor(plan.counts(p[present], tested), tested.sizes)
        return np.where(tested.sizes > 0, shares, np.nan)

    def summary(self, df: pd.DataFrame, call: Call) -> pd.DataFrame:
        return super().summary(df, call).assign(pi0=self.null_shares(df, call))

    def outcome(self, summary: pd.DataFrame) -> str:
        words, shares = super().outcome(summary), summary.filter(["pi0"]).to_numpy()
        if shares.size != 1 or np.isnan(shares.item()):
            return words
        return f"{words}, with pi0 {shares.item():.3g},"

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        words, shares = super().finding(df, call), self.null_shares(df, call)
        if shares.size != 1 or np.isnan(shares[0]):
            return words
        return f"{words} The share of true nulls is taken as {shares[0]:.3g}."
