"""The results that have a row for each set of hypotheses, and the error rates of this topic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import ErrorRate
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds import SummaryOfSets
from pdmtp.catalogue.kinds.base import assumption_in_full, floats, without_p_value
from pdmtp.catalogue.wording import counted
from pdmtp.kernels.arrays import BoolArray
from pdmtp.kernels.groups import Groups
from pdmtp.table.record import Call

OVERALL_FDR = ErrorRate(
    "overall FDR",
    "On average, at most {alpha} of the selected {n.families} hold a false {n.rejection} (overall "
    "false discovery rate).",
    lambda claims: claims.families.mean_over_selected(claims.within_families.wrong >= 1),
)
ANY_BOUND = ErrorRate(
    "P(any bound too high)",
    "The chance that any set holds fewer true discoveries than its bound is at most {alpha}. This "
    "covers all sets at once, even those chosen after seeing the data.",
)
GROUP_SIZE = ErrorRate(
    "type I error of each group",
    "A combined p-value is a valid test that all the nulls of its group are true. It does not say "
    "which are false, and there is no allowance for the number of groups.",
)


class _CountedSets(SummaryOfSets):
    """Sets with their number of ``tests``. The call's details count the rows without a p-value."""

    def missing(self, df: pd.DataFrame, call: Call) -> BoolArray:
        return np.asarray(floats(df, call, "tests") == 0)

    def facts(self, df: pd.DataFrame, call: Call, groups: Groups) -> dict[str, Any]:
        return {
            "method": call["label"],
            "alpha": call["arguments"].get("alpha", np.nan),
            "tests": int(np.nansum(floats(df, call, "tests"))),
            "missing": call["details"].get("missing", 0),
            "rejected": np.nan,
            "error_rate": call["error_rate"],
            "assumption": assumption_in_full(call),
        }

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        words = self.outcome(self.summary(df, call))
        absent = without_p_value(np.ones(call["details"].get("missing", 0), dtype=bool))
        return f"{words[0].upper()}{words[1:]}.{absent}"


class Bounds(_CountedSets):
    """A lower bound on the true discoveries of each set."""

    name = "bounds for sets"
    roles = ("tests", "true_at_least", "tdp_at_least")

    def marked(self, df: pd.DataFrame, call: Call) -> BoolArray:
        return floats(df, call, "true_at_least") > 0

    def summary(self, df: pd.DataFrame, call: Call) -> pd.DataFrame:
        found = int(np.nansum(floats(df, call, "true_at_least")))
        table = super().summary(df, call)
        return table.assign(sets_with_discoveries=self.marked(df, call).sum(), true_at_least=found)

    def outcome(self, summary: pd.DataFrame) -> str:
        (row,) = summary.to_dict("records")
        if row["sets"] != 1:
            return f"true discoveries in {row['sets_with_discoveries']:,} of {row['sets']:,} sets"
        found = counted(row["true_at_least"], "true discovery", "true discoveries")
        return f"at least {found} among {counted(row['tests'], 'test')}"

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        return Exhibit(
            "Sets",
            df,
            marked=self.marked(df, calls[0]),
            marked_are="Sets with at least one true discovery",
            order=[-floats(df, calls[0], "true_at_least")],
            first="those with the highest bounds",
        )


class Combined(_CountedSets):
    """A table of hypotheses with one p-value for each group."""

    name = "combined p-values"
    roles = ("tests", "p")

    def outcome(self, summary: pd.DataFrame) -> str:
        (row,) = summary.to_dict("records")
        return (
            f"{counted(row['tests'], 'p-value')} combined into {row['sets']:,}, yet to be adjusted"
        )

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        order = [floats(df, calls[0], "p")]
        return Exhibit("Groups", df, order=order, first="those with the smallest p-values")


BOUNDS, COMBINED = Bounds(), Combined()
