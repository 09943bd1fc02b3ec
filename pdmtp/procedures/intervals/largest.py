"""Simultaneous confidence intervals for the largest estimates."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import ErrorRate
from pdmtp.catalogue.guarantees import Guarantee, Variant
from pdmtp.catalogue.kinds import INTERVAL
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError, NoGuaranteeWarning, warn
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most, floor_of_product
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.null_law import upper_quantile
from pdmtp.procedures.intervals.estimates import ByStatistic, read_estimates
from pdmtp.procedures.intervals.selection_rules import check_whole_table
from pdmtp.procedures.selection.kernels.screening import rows_above
from pdmtp.procedures.selection.statistics import check_top
from pdmtp.table.columns import Keys, Label
from pdmtp.table.sizes import only_rejected

SELECTED_NONCOVERAGE = ErrorRate(
    "P(any selected interval misses)",
    "The chance that even one of the selected intervals misses its true value is at most {alpha}.",
    lambda claims: claims.wrong >= 1,
)
_OWN_VARIANCES = (
    "With dof=, top_ci() needs standard errors that rest on one pooled variance, and these differ. "
    "If each row has its own variance estimate, the intervals can miss far more often than alpha: "
    "use fcp_ci(selected=, gamma=0) for the same rows."
)


@procedure(
    "Intervals for the largest estimates",
    Guarantee(SELECTED_NONCOVERAGE, "independent estimates with known standard errors"),
    Variant(
        "dof=",
        lambda arguments: arguments["dof"] is not None,
        assumption="independent estimates whose standard errors share one variance estimate",
    ),
    topic="intervals",
    source="Benjamini, Hechtlinger and Stark (2019)",
    needs="estimates and standard errors",
    kind=INTERVAL,
    checks={"top": check_top},
)
def top_ci(
    df: pd.DataFrame,
    *,
    estimate: Label,
    top: int | float,
    se: Label | float = 1.0,
    dof: Label | float | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Give intervals for the rows with the largest estimate / se, which all cover at once.

    The largest of m estimates tend to be too large, not too small. So an interval reaches
    z(alpha / 2m) standard errors below its estimate, and only z(alpha / 2 top) above.

    {guarantee}

    Parameters
    ----------
    {df}
    estimate : label
        The column of estimates. A row without one is left out, and does not count in m. For the
        smallest, change the signs.
    top : int or float
        Select this count (an int) or fraction (a float) of the rows, and all that tie with them.
        Fix it before you see the estimates.
    se : label or float, default 1.0
        The standard errors.
    dof : label or float, optional
        The degrees of freedom of a variance estimate that all rows of a group share. If each row
        has its own, use `fcp_ci` with ``gamma=0``: the ranking then favours standard errors that
        are too small. With `dof`, standard errors that differ get a warning for this reason.
    {alpha}
    {by}
    m : int or label, optional
        The number of estimates made in each group, if the table shows only the largest.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected``, and ``ci_low`` and ``ci_high`` on the selected rows.

    Examples
    --------
    >>> pd.DataFrame({"gain": [4.2, 0.4, -3.2, 1.0]}).mtp.top_ci(estimate="gain", top=1).round(3)
       gain  selected  ci_low  ci_high
    0   4.2      True   1.702     6.16
    1   0.4     False     NaN      NaN
    2  -3.2     False     NaN      NaN
    3   1.0     False     NaN      NaN
    """
    if only_rejected(df):
        raise InputError(
            "This table holds only rejected rows, which need not be the largest. Run top_ci() on "
            "the whole table."
        )

    def wanted(sizes: IntArray | FloatArray) -> FloatArray:
        return (
            np.minimum(sizes * 1.0, top) if isinstance(top, int) else floor_of_product(top, sizes)
        )

    def largest(z: FloatArray, errors: FloatArray, groups: Groups, sizes: IntArray) -> BoolArray:
        if dof is not None and not at_most(groups.max(errors), groups.min(errors)).all():
            warn(_OWN_VARIANCES, NoGuaranteeWarning)
        return np.asarray(rows_above(z, groups) < groups.spread(wanted(sizes)))

    chosen = read_estimates(df, estimate, se, dof, ByStatistic(largest), by, m)
    check_whole_table(df, m, by)
    count = np.maximum(chosen.count, wanted(chosen.m))  # ties add to it; absent rows take nothing
    low = chosen.estimate - chosen.se * upper_quantile(alpha / (2 * chosen.m), chosen.dof)
    high = chosen.estimate + chosen.se * upper_quantile(alpha / (2 * count), chosen.dof)
    return chosen.result(prefix, overwrite, flagged=True, ci_low=low, ci_high=high)
