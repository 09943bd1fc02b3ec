"""A result with a row for each set of hypotheses, in place of the table's own rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pandas as pd

from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds.base import Kind
from pdmtp.catalogue.wording import counted
from pdmtp.kernels.groups import Groups
from pdmtp.table.record import Call


class SummaryOfSets(Kind):
    """A table of its own, indexed by the sets. The method attaches its columns to that index."""

    name = "summary of sets"
    keeps_rows = False

    def groups(self, df: pd.DataFrame, call: Call) -> tuple[Groups, pd.Index[Any]]:
        return Groups.single(len(df)), pd.Index(["all sets"])

    def summary(self, df: pd.DataFrame, call: Call) -> pd.DataFrame:
        return super().summary(df, call).assign(sets=len(df))

    def outcome(self, summary: pd.DataFrame) -> str:
        return counted(int(summary["sets"].sum()), "set")

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        return Exhibit("Sets", df)


SETS = SummaryOfSets()
