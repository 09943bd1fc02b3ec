"""A table of hypotheses whose rows fall into families."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.kernels.groups import Groups
from pdmtp.table.columns import Keys, Label
from pdmtp.table.groups import key_labels, read_groups
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses
from pdmtp.table.results import Values


@dataclass(frozen=True, eq=False)
class Families:
    """The tested rows, and in `members` their families. One without a p-value does not count."""

    tests: Hypotheses
    members: Groups

    @cached_property
    def groups(self) -> Groups:
        """The `by=` group of each family."""
        return self.tests.groups.parents(self.members)

    def require_at_least(self, k: int) -> None:
        """Refuse a `k` above the number of families in a group that has any."""
        m = self.groups.sizes
        short = np.flatnonzero((m > 0) & (m < k))
        if short.size:
            require_families(k, int(m[short[0]]), self.tests.describe(int(short[0])))

    def columns(self, selected: BoolArray, family_p: FloatArray | None = None) -> dict[str, Values]:
        """The result columns for these values of each family."""
        columns: dict[str, Values] = {}
        if family_p is not None:
            columns["family_p"] = self.tests.pad(self.members.spread(np.minimum(family_p, 1.0)))
        return columns | {"selected": self.tests.pad(self.members.spread(selected), False)}


def require_families(k: int, m: int, where: str) -> None:
    """Refuse a `k` above the `m` families of the table or group that `where` names."""
    if m < k:
        raise InputError(
            f"k={k} is more than the number of families in {where}, which is {m}. "
            "Choose a smaller k."
        )


def read_families(df: pd.DataFrame, p: Label | None, by: Keys, family: Keys) -> Families:
    """Read the p-values, and the families within each `by=` group."""
    if not key_labels(df, family):
        raise InputError("family= must name the column that holds each row's family.")
    tests = read_hypotheses(df, p, by)
    members = read_groups(df, family, "family", within=tests.all_groups)
    if tests.tested is not None:
        codes, occupied = pd.factorize(members.codes[tests.tested])
        members = Groups(codes.astype(np.int64, copy=False), len(occupied))
    return Families(tests, members)
