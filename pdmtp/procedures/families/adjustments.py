"""The procedures that select families of hypotheses, and test within them."""

from __future__ import annotations

from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import AVERAGE_FDR, CONDITIONAL_FDR, FDR
from pdmtp.catalogue.guarantees import INDEPENDENCE, POSITIVE_DEPENDENCE, Guarantee, Variant
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import BoolArray, FloatArray, at_most
from pdmtp.procedures.discrete.kernels.supports import Supports
from pdmtp.procedures.discrete.supports import find_support, read_supports
from pdmtp.procedures.families import wording
from pdmtp.procedures.families.kernels import adjustments as kernel
from pdmtp.procedures.families.kernels.adjustments import Combination, CutRule
from pdmtp.procedures.families.rows import Families, read_families
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label
from pdmtp.table.results import Values

UNCOUNTED = "uncounted_families"
"""In a call's details: the families that had no testable row, and so do not count in m."""


@procedure(
    "Conditional FDR within selected families",
    Guarantee(
        CONDITIONAL_FDR,
        "independent p-values within each family, and the attainable values of discrete ones",
        alpha_dependent=True,
    ),
    Variant(
        'select="bh"',
        lambda arguments: arguments["select"] == "bh",
        assumption="independent p-values, within and between families, and the attainable values "
        "of discrete ones",
    ),
    topic="families",
    source="Zhu (2017), Procedure 3.6",
    needs="p-values, families",
    simple_selection=False,
    checks={"threshold": partial(check.fraction, one=True)},
    wording=wording.conditional_fdr,
)
def conditional_fdr(
    df: pd.DataFrame,
    *,
    family: Keys,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    combine: Literal["minp", "fisher", "stouffer"] = "minp",
    select: Literal["sidak", "bonferroni", "bh"] = "sidak",
    k: int = 1,
    alpha_select: float | None = None,
    threshold: float | None = None,
    support: Label | None = "auto",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Select families, then control the FDR within each, given that it was selected.

    {guarantee}

    Independence matters: at a correlation of 0.5 within a family, the conditional FDR can pass
    0.7 at an alpha of 0.05. Use `benjamini_bogomolov` for correlated tests. Fix the selection
    rule before you see the data.

    Parameters
    ----------
    {df}
    family : label or list of labels
        The column that holds each row's family, such as its body system or pathway.
    {common}
    combine : {"minp", "fisher", "stouffer"}, default "minp"
        How a family's p-values become one. "minp" is the smallest times their number.
    select : {"sidak", "bonferroni", "bh"}, default "sidak"
        The rule that selects families. Sidak's needs them to be independent of each other. So
        does "bh", which holds the FDR among the families at `alpha_select`, and takes no `k`.
    k : int, default 1
        Bound the chance of selecting `k` or more families that hold only true nulls.
    alpha_select : float, optional
        That bound. By default, `alpha`.
    threshold : float, optional
        A fixed cut in place of `select`, `k` and `alpha_select`: on the family's smallest
        p-value for "minp", else on ``family_p``. It bounds no error among families.
    support : label or None, default "auto"
        The column of attainable p-values, which discrete tests need to keep the guarantee.
        "auto" uses ``support`` if it is there. None treats p as continuous, as the paper does.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``family_p``, ``selected``, ``p_cond`` (the p-value given the
        selection; missing in other families), ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"system": list("aabb"), "p": [0.0001, 0.3, 0.04, 0.6]})
    >>> df.mtp.conditional_fdr(family="system", threshold=0.01)
      system       p  family_p  selected  p_cond  p_adj  reject
    0      a  0.0001    0.0002      True    0.01   0.02    True
    1      a  0.3000    0.0002      True    0.30   0.30   False
    2      b  0.0400    0.0800     False     NaN   1.00   False
    3      b  0.6000    0.0800     False     NaN   1.00   False
    """
    _check_threshold(threshold, select, k, alpha_select)
    table = read_families(df, p, by, family)
    tests, members = table.tests, table.members
    support = find_support(df, support, tests.p_label)
    supports = None if support is None else read_supports(tests, support)

    if select == "bh":
        check_fold(select, k)
        family_p = kernel.combine(tests.p, members, combine)
        cut = kernel.bh_cut(family_p, table.groups, alpha_select or alpha)
    elif threshold is None:
        cut = _selection_cut(table, select, k, alpha_select or alpha)
    else:
        cut = kernel.threshold_cut(threshold, members.sizes, combine)
    p_adj, columns = given_selection(table, combine, cut, supports)
    return tests.result(p_adj, alpha, prefix, overwrite, columns, support=support)


@procedure(
    "Benjamini-Bogomolov",
    Guarantee(
        AVERAGE_FDR,
        f"independent families, with {POSITIVE_DEPENDENCE} within each",
        alpha_dependent=True,
    ),
    topic="families",
    source="Benjamini and Bogomolov (2014); Zhu (2017), Procedure 3.4 and Remark 3.4",
    needs="p-values, families",
    gained=("support",),
    wording=wording.benjamini_bogomolov,
)
def benjamini_bogomolov(
    df: pd.DataFrame,
    *,
    family: Keys,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    combine: Combination = "simes",
    select: Literal["bh", "sidak", "bonferroni"] = "bh",
    k: int = 1,
    alpha_select: float | None = None,
    support: Label | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Select families, then run BH within each at alpha times the share that was selected.

    {guarantee}

    Parameters
    ----------
    {df}
    family : label or list of labels
        The column that holds each row's family.
    {common}
    combine : {"simes", "minp", "fisher", "stouffer"}, default "simes"
        How a family's p-values become one. "minp" is the smallest times their number.
    select : {"bh", "sidak", "bonferroni"}, default "bh"
        The rule that selects families.
    k : int, default 1
        For "sidak" and "bonferroni": bound the chance of `k` or more false selections.
    alpha_select : float, optional
        The level of the selection rule. By default, `alpha`.
    support : label, optional
        The column of attainable p-values, for far more power with rare events. Only rows that can
        attain `alpha` are then tested, and only families with such a row count. ``family_p`` is
        the sum of all its rows' chances of a p-value as small as its smallest, and `combine` does
        not apply.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.04, 0.2, 0.6]})
    >>> df.mtp.benjamini_bogomolov(family="pathway")
      pathway      p  family_p  selected  p_adj  reject
    0       a  0.001     0.002      True  0.004    True
    1       a  0.040     0.002      True  0.080   False
    2       b  0.200     0.400     False  1.000   False
    3       b  0.600     0.400     False  1.000   False
    """
    check_fold(select, k)
    table = read_families(df, p, by, family)
    tests, members, level = table.tests, table.members, alpha_select or alpha
    if select != "bh":
        table.require_at_least(k)
    support = find_support(df, support, tests.p_label)
    rows: slice | BoolArray = slice(None)
    if support is None:
        family_p, testable = kernel.combine(tests.p, members, combine), members
    else:
        if combine != "simes":
            warn(
                f"combine={combine!r} does not apply with support=, and was not used. Leave it out."
            )
        supports = read_supports(tests, support)
        family_p = kernel.combine_discrete(tests.p, members, supports)
        rows = at_most(supports.smallest(), alpha)
        testable = members.subset(rows)
    counted = testable.sizes > 0
    groups, selected = table.groups.subset(counted), np.zeros(members.count, dtype=bool)
    if select == "bh":
        selected[counted] = kernel.select_by_bh(family_p[counted], groups, level)
    else:
        cut = kernel.selection_cut(select, k, np.maximum(groups.sizes, k), level)
        selected[counted] = at_most(family_p[counted], groups.spread(cut))
    penalty, p_adj = np.ones(members.count), np.ones(tests.p.size)
    penalty[counted] = kernel.selection_penalty(selected[counted], groups)
    p_adj[rows] = kernel.bh_within(tests.p[rows], testable, selected, penalty)
    columns = table.columns(selected, family_p)
    details = {} if counted.all() else {UNCOUNTED: int((~counted).sum())}
    return tests.result(p_adj, alpha, prefix, overwrite, columns, details=details, support=support)


@procedure(
    "Double FDR",
    Guarantee(FDR, INDEPENDENCE, proof="none", alpha_dependent=True),
    topic="families",
    source="Mehrotra and Heyse (2004); Mehrotra and Adewale (2012); "
    "Zhu (2017), Procedures 3.2 and 3.3",
    needs="p-values, families",
    wording=wording.double_fdr,
)
def double_fdr(
    df: pd.DataFrame,
    *,
    family: Keys,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    version: Literal[2012, 2004] = 2012,
    alpha_select: float | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Select families by BH, then run BH within each, with no allowance for the selection.

    {guarantee}

    Parameters
    ----------
    {df}
    family : label or list of labels
        The column that holds each row's family.
    {common}
    version : {2012, 2004}, default 2012
        A family's p-value is Simes' (2012), or its smallest (2004).
    alpha_select : float, optional
        The level of BH among the families. By default, `alpha`.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``family_p``, ``selected``, ``p_adj`` and ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"system": list("aabb"), "p": [0.001, 0.04, 0.2, 0.6]})
    >>> df.mtp.double_fdr(family="system")["p_adj"].tolist()
    [0.002, 0.04, 1.0, 1.0]
    """
    table = read_families(df, p, by, family)
    tests, members = table.tests, table.members
    if version == 2004:
        family_p = members.min(tests.p)
    else:
        family_p = kernel.combine(tests.p, members, "simes")
    selected = kernel.select_by_bh(family_p, table.groups, alpha_select or alpha)
    p_adj = kernel.bh_within(tests.p, members, selected)
    return tests.result(p_adj, alpha, prefix, overwrite, table.columns(selected, family_p))


@procedure(
    "Group Benjamini-Hochberg",
    Guarantee(
        FDR,
        "independent or weakly dependent p-values, in large families with many false nulls",
        proof="large m",
        alpha_dependent=True,
    ),
    topic="families",
    source="Hu, Zhao and Zhou (2010); Zhu (2017), Procedure 3.5",
    needs="p-values, families",
    simple_selection=False,
    wording=wording.group_bh,
)
def group_bh(
    df: pd.DataFrame,
    *,
    family: Keys,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Weight each family by its estimated share of false nulls, then run BH over all rows.

    {guarantee}

    Where false nulls are rare, the FDR can be far above alpha: 0.62 for 20 families of true
    nulls at an alpha of 0.05. `p_filter` has no such limit.

    Parameters
    ----------
    {df}
    family : label or list of labels
        The column that holds each row's family.
    {common}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected`` (the family has weight: BH within it rejects a row at
        ``alpha / (1 + alpha)``), ``p_adj`` and ``reject``. Where that rejects a whole family, the
        weight is infinite, and ``p_adj`` is that of this first stage.

    Examples
    --------
    >>> df = pd.DataFrame({"pathway": list("aaabb"), "p": [0.002, 0.02, 0.5, 0.2, 0.6]})
    >>> df.mtp.group_bh(family="pathway")["p_adj"].round(4).tolist()
    [0.0021, 0.0105, 0.175, 1.0, 1.0]
    """
    table = read_families(df, p, by, family)
    tests = table.tests
    selected, p_adj = kernel.group_bh(tests.p, table.members, tests.groups, alpha)
    return tests.result(p_adj, alpha, prefix, overwrite, table.columns(selected))


@procedure(
    "p-filter",
    Guarantee(FDR, POSITIVE_DEPENDENCE, alpha_dependent=True),
    topic="families",
    source="Barber and Ramdas (2017)",
    needs="p-values, families",
    simple_selection="rejections",
    wording=wording.p_filter,
)
def p_filter(
    df: pd.DataFrame,
    *,
    family: Keys,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    alpha_select: float | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Control the FDR among all rows and the FDR among the families at the same time.

    {guarantee}

    Parameters
    ----------
    {df}
    family : label or list of labels
        The column that holds each row's family.
    {common}
    alpha_select : float, optional
        The level of the FDR among the selected families. By default, `alpha`.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``selected`` (the family holds a rejection), ``p_adj`` and
        ``reject``.

    Examples
    --------
    >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.02, 0.03, 0.6]})
    >>> df.mtp.p_filter(family="pathway")["p_adj"].tolist()
    [0.004, 0.04, 1.0, 1.0]
    """
    table = read_families(df, p, by, family)
    tests = table.tests
    selected, p_adj = kernel.p_filter(
        tests.p, table.members, tests.groups, alpha, alpha_select or alpha
    )
    return tests.result(p_adj, alpha, prefix, overwrite, table.columns(selected))


def given_selection(
    table: Families, combine: Combination, cut: FloatArray, supports: Supports | None
) -> tuple[FloatArray, dict[str, Values]]:
    """Select the families at their cuts, and give `conditional_fdr`'s `p_adj` and other columns."""
    tests, members = table.tests, table.members
    family_p = kernel.combine(tests.p, members, combine)
    selected = at_most(family_p, cut)
    p_cond = kernel.conditional_p(tests.p, members, selected, combine, cut, supports)
    p_adj = kernel.bh_within(p_cond, members, selected)
    return p_adj, table.columns(selected, family_p) | {"p_cond": tests.pad(p_cond)}


def _check_threshold(
    threshold: float | None, select: str, k: int, alpha_select: float | None
) -> None:
    """Refuse a fixed threshold together with the settings of another selection rule."""
    if threshold is not None and (select != "sidak" or k != 1 or alpha_select is not None):
        raise InputError(
            "threshold= is a selection rule by itself, and cannot be combined with select=, k= or "
            "alpha_select=. Leave out one or the other."
        )


def check_fold(select: str, k: int) -> None:
    """Refuse a `k` that the selection rule would ignore."""
    if select == "bh" and k != 1:
        raise InputError(f"k={k} needs select='sidak' or 'bonferroni', since BH has no k.")


def _selection_cut(table: Families, rule: CutRule, k: int, level: float) -> FloatArray:
    table.require_at_least(k)
    return table.groups.spread(kernel.selection_cut(rule, k, table.groups.sizes, level))
