"""Raw p-values, which a test computes for each row by itself."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds.base import Kind, floats, without_p_value
from pdmtp.catalogue.wording import counted
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray
from pdmtp.table.record import Call


class RawP(Kind):
    """``p`` for each row, and no decision."""

    name = "test"
    roles = ("p",)
    row_by_row = True

    def missing(self, df: pd.DataFrame, call: Call) -> BoolArray:
        return np.asarray(df[call["columns"]["p"]].isna())

    def summary(self, df: pd.DataFrame, call: Call) -> pd.DataFrame:
        return super().summary(df, call).assign(rejected=np.nan)

    def refuse_summary(self, method: str) -> None:
        raise InputError(
            f"The last call, {method}(), gave p-values but adjusted nothing. "
            "Run a procedure such as discrete_holm() first."
        )

    def line(self, summary: pd.DataFrame) -> str:
        return f"{summary['method'].iloc[0]}: {summary['tests'].sum():,} p-values, not adjusted"

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        missing = self.missing(df, call)
        return f"{counted(int((~missing).sum()), 'test')}, not adjusted.{without_p_value(missing)}"

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        order = [floats(df, calls[0], "p")]
        return Exhibit("Rows", df, order=order, first="those with the smallest p-values")

    def refuse_simulation(self, method: str) -> None:
        raise InputError(
            f"{method}() computes p-values and decides nothing. Make it part of the "
            "scenario with .pipe(), and simulate 'unadjusted' or another method."
        )


TEST = RawP()
