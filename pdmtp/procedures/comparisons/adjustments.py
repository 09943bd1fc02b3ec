"""Familywise error among the differences of means: all pairs, or each with a control."""

from __future__ import annotations

from typing import Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import Guarantee, Variant
from pdmtp.catalogue.registry import procedure
from pdmtp.catalogue.wording import Nouns, Wording
from pdmtp.kernels import admissible
from pdmtp.procedures.comparisons.control import read_designs
from pdmtp.procedures.comparisons.kernels import shaffer as steps
from pdmtp.procedures.comparisons.kernels.studentized_range import range_cut, range_p
from pdmtp.procedures.comparisons.means import MAX_GROUPS
from pdmtp.procedures.comparisons.statistics import (
    columns_found,
    limit_columns,
    optional,
    read_dof,
    read_estimates,
    require_sides,
    unequal_variances,
)
from pdmtp.procedures.correlation.kernels.stepping import step_down
from pdmtp.procedures.intervals.kernels.simultaneous import max_t_levels
from pdmtp.procedures.intervals.simultaneous.kind import WITH_LIMITS
from pdmtp.procedures.intervals.simultaneous.picture import forest_exhibit
from pdmtp.table.columns import Keys, Label
from pdmtp.table.hypotheses import read_hypotheses
from pdmtp.table.pairs import Pair, check_pair, read_pairs
from pdmtp.table.record import Call

_ONE_VARIANCE = Guarantee(FWER, "independent normal means with one pooled variance")
_TWO_SIDED = "needs two-sided ones: leave alternative= out of pairwise(), or use holm()."


def _wording(df: pd.DataFrame, call: Call, nouns: Nouns) -> Wording:
    unused = ("reads", "estimate")  # found in the table, and no settings
    if not call["details"].get("welch"):
        return Wording(unused=unused)
    return Wording(
        testing="The pairs do not share one variance, so this is Games and Howell's procedure.",
        caution="It is an approximation, which can exceed alpha when the groups are small.",
        unused=unused,
    )


@procedure(
    "Tukey's test of all pairs",
    _ONE_VARIANCE,
    Variant(
        "Welch's rows (Games-Howell)",
        lambda known: known.get("welch", False),
        assumption="independent normal means",
        proof="none",
    ),
    topic="comparisons",
    source="Tukey (1953); Kramer (1956); Hayter (1984); Games and Howell (1976)",
    needs="two-sided p-values of pairs, and their degrees of freedom",
    kind=WITH_LIMITS,
    wording=_wording,
    exhibits=forest_exhibit,
    checks={"pair": check_pair},
)
def tukey(
    df: pd.DataFrame,
    *,
    pair: Pair = ("group1", "group2"),
    dof: Label | float | None = "dof",
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Compare all pairs of means by the studentized range: Tukey's honest significant difference.

    Each row's t statistic follows from its two-sided p-value. The range is that of as many means
    as the table has labels, up to 1,000, even if some pairs are absent. With unequal sizes this
    is the Tukey-Kramer test, and on Welch's tests it is Games and Howell's.

    {guarantee}

    Parameters
    ----------
    {df}
    pair : pair of labels, default ("group1", "group2")
        The columns of the two groups that a row compares.
    dof : label, float or None, default "dof"
        The degrees of freedom of the t tests, or None for normal statistics.
    {common}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject``. If it has the columns ``estimate`` and
        ``se``, also the simultaneous limits ``ci_low`` and ``ci_high``.

    See Also
    --------
    pairwise : The table of pairs, from the measurements.
    letters : The result as letters, which groups share unless they differ.

    Examples
    --------
    >>> data = pd.DataFrame({"feed": list("aabbcc"), "weight": [1, 3, 4, 6, 11, 13]})
    >>> result = data.mtp.pairwise(value="weight", group="feed").mtp.tukey()
    >>> result[["group1", "group2", "estimate", "ci_low", "ci_high", "p_adj"]].round(3)
      group1 group2  estimate  ci_low  ci_high  p_adj
    0      a      b       3.0   -2.91     8.91  0.233
    1      a      c      10.0    4.09    15.91  0.012
    2      b      c       7.0    1.09    12.91  0.032
    """
    tests = read_hypotheses(df, p, by)
    pairs = read_pairs(df, pair, tests.by, tests.all_groups)
    pairs.limit(MAX_GROUPS, "tukey()", "Use holm().")
    dofs, means = read_dof(tests, dof), tests.groups.spread(pairs.means)
    require_sides(tests, dofs, 2, f"tukey() {_TWO_SIDED}")
    estimates = read_estimates(tests, dofs)
    p_adj = range_p(tests.p, means, dofs)
    welch = bool(
        (tests.groups.min(dofs) < tests.groups.max(dofs)).any()
        or (dofs != np.floor(dofs)).any()
        or unequal_variances(tests, optional(tests, "n1"), optional(tests, "n2"))
    )
    limits = None
    if estimates is not None:
        limits = limit_columns(tests, estimates, range_cut(alpha, means, dofs), p_adj, alpha)
    return tests.result(
        p_adj, alpha, prefix, overwrite, limits, details={"welch": welch}, **columns_found(tests)
    )


@procedure(
    "Dunnett's comparisons with a control",
    _ONE_VARIANCE,
    topic="comparisons",
    source="Dunnett (1955); Dunnett and Tamhane (1991)",
    needs="p-values of comparisons with one control, and the sizes of the groups",
    kind=WITH_LIMITS,
    wording=_wording,
    exhibits=forest_exhibit,
)
def dunnett(
    df: pd.DataFrame,
    *,
    sides: Literal[1, 2] = 2,
    step: Literal["single", "down"] = "single",
    dof: Label | float | None = "dof",
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Compare several groups with one control, by the joint distribution of their t statistics.

    This is `max_t` with the correlations that the sizes ``n1`` (of the control, ``group1``) and
    ``n2`` imply, as ``pairwise(control=...)`` gives them. It takes up to 200 groups, or 10,000 of
    one size.

    {guarantee}

    Parameters
    ----------
    {df}
    sides : {1, 2}, default 2
        Whether the p-values are one-sided, all in the same direction, or two-sided.
    step : {"single", "down"}, default "single"
        Compare every row with all, or drop each rejected one before the next step, which rejects
        more but gives no limits.
    dof : label, float or None, default "dof"
        The degrees of freedom of the pooled variance, or None for normal statistics.
    {common}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p_adj`` and ``reject``. If it has the columns ``estimate`` and
        ``se``, a two-sided single step also adds the limits ``ci_low`` and ``ci_high``.

    See Also
    --------
    pairwise : The table of comparisons, from the measurements.
    simultaneous_ci : One-sided limits, with the correlations of `many_to_one_corr`.

    Examples
    --------
    >>> data = pd.DataFrame({"dose": [0, 0, 5, 5, 10, 10], "y": [1, 3, 4, 6, 11, 13]})
    >>> result = data.mtp.pairwise(value="y", group="dose", control=0).mtp.dunnett()
    >>> result[["group2", "estimate", "ci_low", "ci_high", "p_adj"]].round(3)
       group2  estimate  ci_low  ci_high  p_adj
    0       5       3.0  -2.468    8.468  0.196
    1      10      10.0   4.532   15.468  0.010
    """
    tests = read_hypotheses(df, p, by)
    dofs = read_dof(tests, dof)
    designs = list(read_designs(tests, dofs, sides, step_down=step == "down"))
    other = "Pass sides=1." if sides == 2 else "Pass sides=2, or give pairwise() an alternative=."
    require_sides(tests, dofs, sides, other)
    estimates = read_estimates(tests, dofs) if (sides, step) == (2, "single") else None
    p_adj, levels = np.empty(tests.p.size), np.empty(tests.p.size)
    for rule, rows, groups, corr, places in designs:
        p_adj[rows] = step_down(rule, tests.p[rows], groups, corr, places)
        if estimates is not None:
            levels[rows] = max_t_levels(rule, alpha, p_adj[rows], groups, corr, places)
    limits = None if estimates is None else limit_columns(tests, estimates, levels, p_adj, alpha)
    return tests.result(p_adj, alpha, prefix, overwrite, limits, **columns_found(tests))


@procedure(
    "Shaffer's step-down procedure for all pairs",
    Guarantee(FWER, "two-sided tests of the equality of pairs, of any dependence"),
    topic="comparisons",
    source="Shaffer (1986); Yang (2009), section 2.3.2",
    needs="two-sided p-values of pairs",
    fixed_strategy=True,
    wording=_wording,
    checks={"pair": check_pair},
)
def shaffer(
    df: pd.DataFrame,
    *,
    pair: Pair = ("group1", "group2"),
    dynamic: bool = False,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Step down like Holm, but count only the pairs that can all be equal at once.

    If two groups differ, a third cannot equal both. So after a first rejection among four groups,
    three of the six null hypotheses can be true, and not five. The tests may be of any kind, if
    each null hypothesis says that two groups are equal in the same respect.

    Every pair of the table's labels counts, and one that is absent or has no p-value acts as
    p = 1. For a few chosen pairs, `holm` rejects more.

    {guarantee}

    Parameters
    ----------
    {df}
    pair : pair of labels, default ("group1", "group2")
        The columns of the two groups that a row compares. There may be up to 1,000 groups.
    dynamic : bool, default False
        Use which pairs have been rejected, and not only how many. This rejects more, and takes
        up to 10 groups.
    {common}

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"group1": list("aab"), "group2": list("bcc"), "p": [0.04, 0.01, 0.3]})
    >>> df.mtp.shaffer()
      group1 group2     p  p_adj  reject
    0      a      b  0.04   0.04    True
    1      a      c  0.01   0.03    True
    2      b      c  0.30   0.30   False
    """
    tests = read_hypotheses(df, p, by, missing_as_one=True)
    pairs = read_pairs(df, pair, tests.by, tests.all_groups)
    known = optional(tests, "dof") + np.where(np.isnan(tests.all_p), np.nan, 0)
    require_sides(tests, known, 2, f"shaffer() {_TWO_SIDED}")
    if dynamic:
        pairs.limit(admissible.MAX_MEANS, "shaffer(dynamic=True)", "Leave dynamic= out.")
        p_adj = steps.dynamic(tests.p, tests.groups, pairs.means, pairs.places)
    else:
        pairs.limit(MAX_GROUPS, "shaffer()", "Use holm().")
        p_adj = steps.static(tests.p, tests.groups, pairs.means)
    return tests.result(p_adj, alpha, prefix, overwrite, **columns_found(tests))
