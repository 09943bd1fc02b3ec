"""Confidence intervals for selected estimates."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FCP, FCR
from pdmtp.catalogue.guarantees import ARBITRARY, Dependence, Guarantee, Variant
from pdmtp.catalogue.kinds import INTERVAL
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError, NoGuaranteeWarning, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.joint.null_law import Alternative, upper_quantile
from pdmtp.procedures.intervals.estimates import Selection, Tail, read_selection
from pdmtp.procedures.intervals.kernels import levels
from pdmtp.procedures.intervals.kernels.one_tail import upper_tail_margins
from pdmtp.procedures.intervals.kernels.truncated_normal import MAX_CUTOFF, conditional_margins
from pdmtp.procedures.intervals.selection_rules import (
    check_independence,
    check_whole_table,
    selection_count,
)
from pdmtp.table.columns import Keys, Label

_NEEDS = "estimates, standard errors and a selection"
_INDEPENDENT_OR_CONCORDANT = (
    "independent estimates, or PRDS ones with selection and intervals on one and the same side"
)


def _truncated(arguments: Mapping[str, Any]) -> bool:
    return bool(arguments["conditional"]) and arguments["cutoff"] is not None


_CONDITIONAL = Variant(
    "conditional=True and selected=",
    lambda arguments: arguments["conditional"],
    assumption="a selection that is independent of the estimates",
)
_BINOMIAL = Variant(
    'conditional=True, selected= and dependence="independent"',
    lambda arguments: arguments["conditional"] and arguments["dependence"] == "independent",
    assumption="independent estimates, and a selection that is independent of them",
)
_TRUNCATED = Variant(
    "conditional=True and cutoff=",
    _truncated,
    assumption="independent normal estimates with known standard errors",
)
_TRUNCATED_DEPENDENT = Variant(
    'conditional=True, cutoff= and any dependence but "independent"',
    lambda arguments: _truncated(arguments) and arguments["dependence"] != "independent",
    proof="broken",
)


def _cutoff(name: str, value: object) -> float:
    if isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) < np.inf:
        return float(value)
    raise InputError(
        f"{name}= must be a finite number of 0 or more, on the scale of |estimate / se|, "
        f"not {value!r}."
    )


@procedure(
    "False coverage rate intervals",
    Guarantee(FCR, _INDEPENDENT_OR_CONCORDANT),
    ARBITRARY,
    _CONDITIONAL,
    _TRUNCATED,
    _TRUNCATED_DEPENDENT,
    topic="intervals",
    source="Benjamini and Yekutieli (2005); Weinstein, Fithian and Benjamini (2013)",
    needs=_NEEDS,
    kind=INTERVAL,
    checks={"cutoff": _cutoff},
    gained=("tail",),
)
def fcr_ci(
    df: pd.DataFrame,
    *,
    estimate: Label,
    se: Label | float = 1.0,
    dof: Label | float | None = None,
    selected: Label | None = None,
    cutoff: float | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    dependence: Dependence = "positive",
    alternative: Alternative = "two-sided",
    conditional: bool = False,
    tail: Tail = "both",
    independent_selection: bool = False,
    m: Label | int | None = None,
    r_min: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Give intervals for the selected rows, of which on average at most `alpha` miss.

    With R rows selected out of m, each interval has coverage 1 - alpha R / m.

    {guarantee}

    Parameters
    ----------
    {df}
    estimate : label
        The column of estimates. A row without one is left out, and does not count in m.
    se : label or float, default 1.0
        The standard errors.
    dof : label or float, optional
        The degrees of freedom of t intervals. By default the intervals are normal.
    selected : label, optional
        A boolean column that marks the selected rows, such as ``reject``.
    cutoff : float, optional
        In place of `selected`: select the rows with ``|estimate / se| >= cutoff``.
    {alpha}
    {by}
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" divides alpha by 1 + 1/2 + ... + 1/m.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" gives [low, inf), and "less" the reverse.
    conditional : bool, default False
        Let each interval cover given that its row was selected; m then plays no part. With
        `cutoff` these are truncated-normal intervals.
    tail : {"both", "upper", "lower"}, default "both"
        With `conditional` and `cutoff`: "upper" selects only ``estimate / se >= cutoff``, and
        "lower" only ``estimate / se <= -cutoff``. Near the cutoff, the intervals then reach very
        far to the other side; on it, they are the whole line.
    independent_selection : bool, default False
        State that `selected` is independent of the estimates, which `conditional` needs.
    m : int or label, optional
        The number of estimates made in each group, if the table shows only some of them.
    r_min : label or int, optional
        Used in place of R for a selection rule that is not simple: the fewest rows that can be
        selected along with a row, itself included, as its own data vary. After `bky` it is
        computed, and ``dependence="arbitrary"`` needs none.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``ci_low``, ``ci_high`` and ``ci_level`` (the coverage of each
        interval), all missing on the rows that are not selected.

    Examples
    --------
    >>> genes = pd.DataFrame({"logFC": [2.1, 0.2, -1.6, 0.5], "p": [3e-5, 0.69, 0.0014, 0.32]})
    >>> genes.mtp.bh().mtp.fcr_ci(estimate="logFC", se=0.5, selected="reject").round(3)
       logFC      p  p_adj  reject  ci_low  ci_high  ci_level
    0    2.1  0.000  0.000    True   0.979    3.221     0.975
    1    0.2  0.690  0.690   False     NaN      NaN       NaN
    2   -1.6  0.001  0.003    True  -2.721   -0.479     0.975
    3    0.5  0.320  0.427   False     NaN      NaN       NaN
    """
    _check_tail(tail, conditional, cutoff)
    chosen = read_selection(df, estimate, se, dof, selected, cutoff, by, m, tail)
    if conditional:
        _check_conditional(cutoff, independent_selection, dependence, alternative, dof, r_min)
        check_independence(df, selected, estimate, se, dof)
        miss = np.full(chosen.rows.size, alpha)
    else:
        arbitrary = dependence == "arbitrary"
        count = selection_count(chosen, selected, r_min, arbitrary)
        check_whole_table(df, m, by)
        miss = levels.fcr_miss(count, chosen.m, alpha, arbitrary)
    low, high = _limits(chosen, miss, alternative, cutoff if conditional else None, tail)
    return chosen.result(prefix, overwrite, ci_low=low, ci_high=high, ci_level=1 - miss)


@procedure(
    "False coverage proportion intervals",
    Guarantee(FCP, _INDEPENDENT_OR_CONCORDANT),
    ARBITRARY,
    _CONDITIONAL,
    _BINOMIAL,
    _TRUNCATED,
    _TRUNCATED_DEPENDENT,
    topic="intervals",
    source="Zhang (2019), Procedures 2.1, 2.2, 3.1 and 3.2",
    needs=_NEEDS,
    kind=INTERVAL,
    checks={"cutoff": _cutoff},
    gained=("tail",),
)
def fcp_ci(
    df: pd.DataFrame,
    *,
    estimate: Label,
    se: Label | float = 1.0,
    dof: Label | float | None = None,
    selected: Label | None = None,
    cutoff: float | None = None,
    alpha: float = 0.05,
    gamma: float = 0.1,
    by: Keys = None,
    dependence: Dependence = "positive",
    alternative: Alternative = "two-sided",
    conditional: bool = False,
    tail: Tail = "both",
    independent_selection: bool = False,
    m: Label | int | None = None,
    r_min: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Give intervals for the selected rows, with at most `alpha` chance that over `gamma` miss.

    With R rows selected out of m, each interval has coverage 1 - alpha (floor(gamma R) + 1) / m.

    {guarantee}

    Parameters
    ----------
    {df}
    estimate, se, dof, selected, cutoff : label or float
        The estimates and their selection, as in `fcr_ci`. Pass `selected` or `cutoff`.
    {alpha}
    gamma : float, default 0.1
        The share of the intervals that may miss. With 0, all of them cover at once.
    {by}
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" gives Procedure 2.2, and the others 2.1. With `conditional`, "independent"
        gives Procedure 3.1, and the others 3.2.
    alternative, conditional, tail, independent_selection, m, r_min : optional
        As in `fcr_ci`.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``ci_low``, ``ci_high`` and ``ci_level``, as in `fcr_ci`.

    Examples
    --------
    >>> df = pd.DataFrame({"z": [4.2, 0.4, -3.2, 1.0]})
    >>> df.mtp.fcp_ci(estimate="z", cutoff=3).round(4)
         z  ci_low  ci_high  ci_level
    0  4.2  1.7023   6.6977    0.9875
    1  0.4     NaN      NaN       NaN
    2 -3.2 -5.6977  -0.7023    0.9875
    3  1.0     NaN      NaN       NaN
    """
    _check_tail(tail, conditional, cutoff)
    chosen = read_selection(df, estimate, se, dof, selected, cutoff, by, m, tail)
    if conditional:
        _check_conditional(cutoff, independent_selection, dependence, alternative, dof, r_min)
        check_independence(df, selected, estimate, se, dof)
        miss = levels.conditional_fcp_miss(chosen.count, alpha, gamma, dependence == "independent")
    else:
        arbitrary = dependence == "arbitrary"
        count = selection_count(chosen, selected, r_min, arbitrary)
        check_whole_table(df, m, by)
        miss = levels.fcp_miss(count, chosen.m, alpha, gamma, arbitrary)
    low, high = _limits(chosen, miss, alternative, cutoff if conditional else None, tail)
    return chosen.result(prefix, overwrite, ci_low=low, ci_high=high, ci_level=1 - miss)


def _limits(
    chosen: Selection,
    miss: FloatArray,
    alternative: Alternative,
    truncation: float | None,
    tail: Tail,
) -> tuple[FloatArray, FloatArray]:
    """The ends of intervals with coverage 1 - `miss`: given the `truncation`, or ordinary."""
    if truncation is not None:
        with np.errstate(over="ignore"):
            z = chosen.estimate / chosen.se
        if tail == "both":
            below, above = conditional_margins(z, truncation, miss)
        elif tail == "upper":
            below, above = upper_tail_margins(z, truncation, miss)
        else:
            above, below = upper_tail_margins(-z, truncation, miss)
    elif alternative == "two-sided":
        below = above = upper_quantile(miss / 2, chosen.dof)
    else:
        margin, endless = upper_quantile(miss, chosen.dof), np.full(miss.size, np.inf)
        below, above = (margin, endless) if alternative == "greater" else (endless, margin)
    return chosen.estimate - below * chosen.se, chosen.estimate + above * chosen.se


def _check_tail(tail: Tail, conditional: bool, cutoff: float | None) -> None:
    if tail != "both" and (not conditional or cutoff is None):
        raise InputError(
            f"tail={tail!r} is for conditional=True with cutoff=. For other intervals, mark the "
            "rows in a boolean column and pass that as selected=."
        )


def _check_conditional(
    cutoff: float | None,
    independent_selection: bool,
    dependence: Dependence,
    alternative: Alternative,
    dof: object,
    r_min: object,
) -> None:
    """Refuse the arguments under which the law of an estimate, given its selection, is unknown."""
    if r_min is not None:
        raise InputError(
            "r_min= has no use with conditional=True: those intervals take the selection as it "
            "fell. Leave one of the two out."
        )
    if cutoff is None:
        if not independent_selection:
            raise InputError(
                "conditional=True needs to know how the selection changes the estimates' "
                "distribution, and a selected= column does not tell. If rows were picked by "
                "|estimate / se|, pass that cutoff= instead. If they were picked by something "
                "independent of the estimates (such as the overall mean of two groups, never "
                "the estimates' p-values), pass independent_selection=True. Otherwise leave "
                "conditional= out."
            )
        return
    if independent_selection:
        raise InputError(
            "independent_selection=True cannot hold with cutoff=, which selects by the "
            "estimates themselves. Leave it out."
        )
    if dof is not None or alternative != "two-sided":
        raise InputError(
            "With conditional=True and cutoff=, the intervals are two-sided and normal. Leave "
            f"{'alternative' if dof is None else 'dof'}= out, or conditional= instead."
        )
    if cutoff > MAX_CUTOFF:
        raise InputError(
            f"With conditional=True, cutoff= must be at most {MAX_CUTOFF:,}, not {cutoff:g}. "
            "It is on the scale of |estimate / se|."
        )
    if dependence != "independent":
        warn(
            "Conditional intervals after a cutoff= hold their error rate only for independent "
            'estimates. Pass dependence="independent" if yours are, or leave conditional= out.',
            NoGuaranteeWarning,
        )
