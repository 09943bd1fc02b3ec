"""A table of estimates, some of them selected, on its way down to a kernel and back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from pandas.api.types import is_bool, is_bool_dtype

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most
from pdmtp.kernels.groups import Groups
from pdmtp.table.columns import Keys, Label, column
from pdmtp.table.fingerprints import with_plain_nan
from pdmtp.table.groups import describe_group, family_sizes, key_labels, read_groups
from pdmtp.table.numbers import FINITE, Numbers, numeric, read_column_or_number, read_numbers
from pdmtp.table.record import recorded_keys
from pdmtp.table.results import Values, attach
from pdmtp.table.sizes import WHOLE_TABLE, counted_before, only_rejected, read_m
from pdmtp.table.validation import Content, Rule, failure

Tail: TypeAlias = Literal["both", "upper", "lower"]


def _are_flags(cells: pd.Series[Any]) -> BoolArray:
    if is_bool_dtype(cells.dtype):
        return np.ones(len(cells), dtype=bool)
    return np.asarray(cells.isna().to_numpy() | cells.astype(object).map(is_bool).to_numpy(bool))


ESTIMATE = numeric(FINITE)
STANDARD_ERROR = numeric(
    Rule(
        "hold positive, finite standard errors",
        lambda se: (se > 0) & (se < np.inf),
        "Correct this; only a row with an empty estimate needs none.",
    )
)
DEGREES_OF_FREEDOM = numeric(
    Rule(
        "hold positive degrees of freedom",
        lambda dof: dof > 0,
        "Leave dof= out for normal intervals.",
    )
)
SELECTION_COUNT = numeric(
    Rule(
        "hold whole numbers of 1 or more",
        lambda r: (r >= 1) & (r == np.floor(r)),
        "R_min counts the selected row itself.",
    )
)
SELECTED: Content[pd.Series[Any]] = Content(
    lambda cells: cells,
    (
        Rule(
            "be boolean (True or False)",
            _are_flags,
            "Make it with a comparison, such as df['padj'] < 0.05 or df['flag'] == 1.",
        ),
    ),
)


@dataclass(frozen=True, eq=False)
class Selection:
    """The selected rows. Each array has a value for each of them."""

    df: pd.DataFrame
    by: Keys
    inputs: dict[str, Values]  # for the record: the columns that were read, by their arguments
    details: dict[str, Any]
    rows: IntArray  # their positions in `df`
    estimate: FloatArray
    se: FloatArray
    dof: FloatArray | None
    count: FloatArray  # the selected rows of the row's group
    m: FloatArray  # `m=`, or else the rows of its group that have an estimate

    def r_min(self, given: Label | float) -> FloatArray:
        """Read the counts that the user gives in place of the number selected."""
        r_min = _filled(self.df, given, "r_min", SELECTION_COUNT, self.rows)
        if (r_min > self.count).any():
            first = int(np.argmax(r_min > self.count))
            raise InputError(
                f"r_min= is {r_min[first]:.0f}, but only {self.count[first]:,.0f} rows are "
                f"selected in {describe_group(self.df, self.by, self.rows[first])}. R_min is at "
                "most that number. Name a column to give each group its own."
            )
        return r_min

    def result(
        self, prefix: str, overwrite: bool, *, flagged: bool = False, **limits: FloatArray
    ) -> pd.DataFrame:
        """Attach these columns, missing on the other rows; if `flagged`, ``selected`` first."""
        columns: dict[str, Values] = {}
        if flagged:
            columns["selected"] = np.bincount(self.rows, minlength=len(self.df)) > 0
        for name, values in limits.items():
            columns[name] = padded = np.full(len(self.df), np.nan)
            padded[self.rows] = values
        return attach(self.df, columns, prefix, overwrite, inputs=self.inputs, details=self.details)


@dataclass(frozen=True)
class ByStatistic:
    """A selection ``rule(estimate / se, se, groups, m)`` among the rows that have an estimate."""

    rule: Callable[[FloatArray, FloatArray, Groups, IntArray], BoolArray]


def read_flags(cells: pd.Series[Any]) -> BoolArray:
    """Validate a boolean column, in which a missing cell is False. Do not write to the result."""
    if cells.dtype == bool:
        return cells.to_numpy()
    return np.asarray(SELECTED.read(cells).astype("boolean").to_numpy(bool, na_value=False))


def read_selection(
    df: pd.DataFrame,
    estimate: Label,
    se: Label | float,
    dof: Label | float | None,
    selected: Label | None,
    cutoff: float | None,
    by: Keys,
    m: Label | int | None,
    tail: Tail,
) -> Selection:
    """Validate the estimates, set those that are missing aside, and find the selected ones."""
    if (selected is None) == (cutoff is None):
        raise InputError(
            "Pass either selected= (a boolean column) or cutoff= (on |estimate / se|), not "
            f"{'neither' if selected is None else 'both'}: the intervals depend on how the rows "
            "were picked."
        )
    if cutoff is None:
        return read_estimates(df, estimate, se, dof, selected, by, m)

    def beyond(z: FloatArray, *_: object) -> BoolArray:
        return at_most(cutoff, np.abs(z) if tail == "both" else z if tail == "upper" else -z)

    return read_estimates(df, estimate, se, dof, ByStatistic(beyond), by, m)


def read_estimates(
    df: pd.DataFrame,
    estimate: Label,
    se: Label | float,
    dof: Label | float | None,
    selected: Label | ByStatistic,
    by: Keys,
    m: Label | int | None,
) -> Selection:
    """As `read_selection`, for a boolean column or any rule."""
    estimates = read_numbers(df, estimate, "estimate", ESTIMATE)
    present = np.flatnonzero(~np.isnan(estimates))
    inputs: dict[str, Values] = {
        "estimate": estimates if present.size == len(df) else with_plain_nan(estimates)
    }
    groups = read_groups(df, by)
    stated, details = read_m(df, m, groups), {}
    if m is None and (earlier := only_rejected(df)):
        keys = key_labels(df, by)
        stated = counted_before(df, earlier, keys, groups)
        if stated is not None and keys == recorded_keys(df, earlier):
            details[WHOLE_TABLE] = earlier["details"][WHOLE_TABLE]
    candidates = groups.subset(present)
    sizes = family_sizes(
        candidates.sizes,
        stated,
        "estimates",
        lambda group: describe_group(df, by, int(groups.first_rows[group])),
    )
    if isinstance(selected, ByStatistic):
        errors = _filled(df, se, "se", STANDARD_ERROR, present)
        with np.errstate(over="ignore"):
            picked = selected.rule(estimates[present] / errors, errors, candidates, sizes)
        rows, errors = present[picked], errors[picked]
    else:
        inputs["selected"] = flags = read_flags(column(df, selected, "selected"))
        rows = present[flags[present]]
        read_column_or_number(df, se, "se", STANDARD_ERROR, present)  # valid, if not needed
        errors = _filled(df, se, "se", STANDARD_ERROR, rows)
    dofs = None if dof is None else _filled(df, dof, "dof", DEGREES_OF_FREEDOM, rows)
    chosen = groups.subset(rows)
    counts, sizes_by_row = (chosen.spread(n.astype(np.float64)) for n in (chosen.sizes, sizes))
    return Selection(
        df, by, inputs, details, rows, estimates[rows], errors, dofs, counts, sizes_by_row
    )


def _filled(
    df: pd.DataFrame, given: Label | float, argument: str, content: Content[Numbers], rows: IntArray
) -> FloatArray:
    """Read a number, or a column that has a value in each of `rows`."""
    values = read_column_or_number(df, given, argument, content, rows)
    if np.isnan(values).any():
        raise failure(
            column(df, given, argument).iloc[rows],
            np.isnan(values),
            "have a value in every row that can get an interval",
            "Fill these cells in, or leave the rows' estimates empty.",
        )
    return values
