"""A table of hypotheses on its way down to a kernel, and back."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups, Scalar
from pdmtp.table.columns import Keys, Label, column
from pdmtp.table.fingerprints import with_plain_nan
from pdmtp.table.groups import describe_group, family_sizes, key_labels, read_groups
from pdmtp.table.numbers import WEIGHT
from pdmtp.table.pvalues import find_p, read_p
from pdmtp.table.results import Values, attach, decide
from pdmtp.table.sizes import read_m
from pdmtp.table.validation import require

_READ: ContextVar[list[Hypotheses] | None] = ContextVar("hypotheses_read", default=None)


@dataclass(frozen=True, eq=False)
class Hypotheses:
    """The rows that are tested: their p-values, not to be written to, and their `by=` groups."""

    df: pd.DataFrame
    p_label: Label
    by: list[Label]
    all_p: FloatArray  # of every row of `df`, NaN where missing
    p: FloatArray
    groups: Groups
    all_groups: Groups  # of every row of `df`
    tested: BoolArray | None  # the rows of `df` that are in `p`; None for all
    missing: BoolArray | None  # the rows of `df` that have no p-value; None for none

    @property
    def tested_rows(self) -> pd.DataFrame:
        """The table without the rows that are set aside."""
        return self.df if self.tested is None else self.df.iloc[self.tested]

    def cells(self, label: Label, argument: str) -> pd.Series[Any]:
        """Another column, in the tested rows only."""
        cells = column(self.df, label, argument)
        return cells if self.tested is None else cells.iloc[self.tested]

    def take(self, values: NDArray[Scalar]) -> NDArray[Scalar]:
        """Cut values for every row down to the tested rows."""
        return values if self.tested is None else values[self.tested]

    def pad(self, values: NDArray[Scalar], fill: float = np.nan) -> NDArray[Scalar]:
        """Widen values for the tested rows to every row."""
        if self.tested is None:
            return values
        padded = np.full(len(self.df), fill, dtype=values.dtype)
        padded[self.tested] = values
        return padded

    def weights(self, label: Label, m: Label | int | None = None) -> FloatArray:
        """The weights of the tested rows, on their own scale."""
        if m is not None:
            raise InputError(
                "m= cannot be combined with weight=, as the absent rows' weights are unknown. "
                "Pass the whole table, or drop one of the two."
            )
        return WEIGHT.read(self.cells(label, "weight")).values

    def family_sizes(self, m: Label | int | None) -> IntArray:
        """The number of tests in each group: `m`, or else the rows that are tested."""
        stated = read_m(self.df, m, self.all_groups)
        return family_sizes(self.groups.sizes, stated, "p-values", self.describe)

    def describe(self, group: int) -> str:
        """Name a `by=` group for a message: "the group arm='A'", or "the table"."""
        return describe_group(self.df, self.by, int(self.all_groups.first_rows[group]))

    def result(
        self,
        p_adj: FloatArray,
        alpha: float,
        prefix: str,
        overwrite: bool,
        columns: Mapping[str, Values] | None = None,
        *,
        details: Mapping[str, Any] | None = None,
        **found: object,
    ) -> pd.DataFrame:
        """Attach `columns` (for every row), then `p_adj` (for the tested rows) and `reject`."""
        p_adj = self.pad(p_adj)
        if np.may_share_memory(p_adj, self.p) or not p_adj.flags.writeable:
            p_adj = p_adj.copy()
        if self.tested is None and self.missing is not None:
            p_adj[self.missing] = np.nan
        results = {**(columns or {}), "p_adj": p_adj, "reject": decide(p_adj, alpha)}
        found |= {"p": self.p_label, "by": self.by}
        inputs = {"p": self.all_p if self.missing is None else with_plain_nan(self.all_p)}
        return attach(self.df, results, prefix, overwrite, inputs=inputs, details=details, **found)


def read_hypotheses(
    df: pd.DataFrame, p: Label | None, by: Keys, *, missing_as_one: bool = False
) -> Hypotheses:
    """Find and validate the p-values, group the rows, and set those without a p-value aside.

    In a strategy fixed in advance, `missing_as_one` keeps them in with p = 1.
    """
    label = find_p(df, p)
    values, incomplete = read_p(column(df, label, "p"))
    keys = key_labels(df, by)
    groups = read_groups(df, keys)
    missing = np.isnan(values) if incomplete else None
    if missing is None:
        tests = Hypotheses(df, label, keys, values, values, groups, groups, None, None)
    elif missing_as_one:
        filled = np.where(missing, 1.0, values)
        tests = Hypotheses(df, label, keys, values, filled, groups, groups, None, missing)
    else:
        kept = ~missing
        tests = Hypotheses(
            df, label, keys, values, values[kept], groups.subset(kept), groups, kept, missing
        )
    if (read := _READ.get()) is not None:
        read.append(tests)
    return tests


@contextmanager
def hypotheses_read() -> Iterator[list[Hypotheses]]:
    """Collect what `read_hypotheses` gives, so that it can be examined without a second reading."""
    read: list[Hypotheses] = []
    token = _READ.set(read)
    try:
        yield read
    finally:
        _READ.reset(token)


def read_labels(tests: Hypotheses, label: Label, argument: str) -> IntArray:
    """Number the labels of the tested rows in order of appearance within their groups."""
    cells = tests.cells(label, argument)
    require(cells, cells.notna().to_numpy(), "have a label in every row", "Fill these cells in.")
    return read_groups(tests.tested_rows, [label], argument, within=tests.groups).codes
