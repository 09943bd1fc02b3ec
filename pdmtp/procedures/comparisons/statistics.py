"""What a table of comparisons holds beside its p-values, and whether it agrees with them."""

from __future__ import annotations

from typing import Any

import numpy as np

from pdmtp.errors import DoubtfulInputWarning, InputError, warn
from pdmtp.kernels.arrays import FloatArray, at_most
from pdmtp.kernels.joint.null_law import Alternative, upper_quantile
from pdmtp.kernels.tails import p_values
from pdmtp.procedures.intervals.estimates import ESTIMATE, STANDARD_ERROR
from pdmtp.procedures.intervals.kernels.simultaneous import Estimates
from pdmtp.table.columns import Label, labels_of, shown
from pdmtp.table.hypotheses import Hypotheses
from pdmtp.table.numbers import PRESENT, numeric, parse_numbers, read_column_or_number
from pdmtp.table.results import Values
from pdmtp.table.validation import Rule

_DOF = numeric(
    Rule(
        "hold degrees of freedom of 1 or more",
        lambda dof: dof >= 1,
        "Give those of the variance, or dof=None for normal statistics.",
    ),
    PRESENT,
)
_READ_BY_NAME = ("group1", "group2", "n1", "n2", "estimate", "se", "t", "dof")
_ALTERNATIVES: dict[int, tuple[Alternative, ...]] = {1: ("greater", "less"), 2: ("two-sided",)}
_ROUNDED = 0.1  # the relative error that a table of two digits may have
_ROUNDED_P = 0.001


def read_dof(tests: Hypotheses, dof: Label | float | None) -> FloatArray:
    """The degrees of freedom of the tested rows; infinite for normal statistics."""
    if dof is None:
        return np.full(tests.p.size, np.inf)
    if dof == "dof" and dof not in labels_of(tests.df):
        raise InputError(
            "The table has no column 'dof'. Pass dof=, the degrees of freedom of the variance, as "
            "a number or a column; or dof=None for normal statistics."
        )
    return read_column_or_number(tests.df, dof, "dof", _DOF, tests.take(np.arange(len(tests.df))))


def optional(tests: Hypotheses, name: str) -> FloatArray:
    """A column that the table need not have, in the tested rows; NaN where it holds no number."""
    if name not in labels_of(tests.df):
        return np.full(tests.p.size, np.nan)
    return parse_numbers(tests.cells(name, name)).values


def columns_found(tests: Hypotheses) -> dict[str, Any]:
    """For the record: the columns that are read though no argument names them."""
    present = [name for name in _READ_BY_NAME if name in labels_of(tests.df)]
    return {"reads": present} | ({"estimate": "estimate"} if "estimate" in present else {})


def require_sides(tests: Hypotheses, dof: FloatArray, sides: int, remedy: str) -> None:
    """Refuse p-values that the table's own statistics show to have the other number of sides."""
    with np.errstate(all="ignore"):
        t = optional(tests, "estimate") / optional(tests, "se")
    t = np.where(np.isnan(t), optional(tests, "t"), t)
    rows = np.flatnonzero(np.isfinite(t) & (dof > 0) & (tests.p > 1e-300))

    def fits(alternative: Alternative) -> bool:
        implied = p_values(t[rows], dof[rows], alternative)
        return bool(np.allclose(tests.p[rows], implied, rtol=_ROUNDED, atol=0))

    if not any(map(fits, _ALTERNATIVES[sides])) and any(map(fits, _ALTERNATIVES[3 - sides])):
        raise InputError(
            f"The p-values in column {shown(tests.p_label)} are "
            f"{'two' if sides == 1 else 'one'}-sided, as the table's statistics show. {remedy}"
        )


def read_estimates(tests: Hypotheses, dof: FloatArray) -> Estimates | None:
    """The columns ``estimate`` and ``se``, if they are there.

    A `by=` group whose two-sided p-values do not follow from them gets missing estimates.
    """
    if not {"estimate", "se"} <= set(labels_of(tests.df)):
        return None
    estimate = ESTIMATE.read(tests.cells("estimate", "estimate")).values
    se = STANDARD_ERROR.read(tests.cells("se", "se")).values
    estimates = Estimates(estimate, se, dof, np.zeros(se.size))
    implied = estimates.p("two-sided")
    rows = np.flatnonzero(np.abs(implied - tests.p) > _ROUNDED_P)
    stated = upper_quantile(np.maximum(tests.p[rows], _ROUNDED_P / 10) / 2, dof[rows])
    rows = rows[np.abs(np.abs(estimate / se)[rows] - stated) > _ROUNDED * (1 + stated)]
    if not rows.size:
        return estimates
    row = rows[0]
    warn(
        f"The p-values in column {shown(tests.p_label)} do not follow from 'estimate' and 'se': "
        f"row {shown(tests.tested_rows.index[row])} has {tests.p[row]:.3g}, where they give "
        f"{implied[row]:.3g}. So {'such a group' if tests.by else 'the table'} has no confidence "
        "limits. Check that the p-values are those of two-sided t tests, and not adjusted already.",
        DoubtfulInputWarning,
    )
    doubted = tests.groups.spread(tests.groups.subset(rows).sizes > 0)
    return estimates._replace(estimate=np.where(doubted, np.nan, estimate))


def limit_columns(
    tests: Hypotheses, estimates: Estimates, levels: FloatArray, p_adj: FloatArray, alpha: float
) -> dict[str, Values]:
    """``ci_low`` and ``ci_high`` for every row, from the level of each tested one."""
    low, high = estimates.limits(levels, at_most(p_adj, alpha), "two-sided")
    return {"ci_low": tests.pad(low), "ci_high": tests.pad(high)}


def unequal_variances(tests: Hypotheses, n1: FloatArray, n2: FloatArray) -> bool:
    """Tell whether the standard errors of a group cannot come from one variance."""
    with np.errstate(all="ignore"):
        scale = optional(tests, "se") / np.sqrt(1 / n1 + 1 / n2)
    known = np.isfinite(scale)
    groups = tests.groups.subset(known)
    return bool((groups.max(scale[known]) > (1 + 2 * _ROUNDED) * groups.min(scale[known])).any())
