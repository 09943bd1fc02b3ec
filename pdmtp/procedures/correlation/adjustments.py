"""Familywise error with more power, from the known correlations of the test statistics."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any, Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import K_ABOVE_ONE, Guarantee, published_with
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.kernels.joint.one_factor import find_loadings, many_to_one
from pdmtp.procedures.correlation.kernels import rules
from pdmtp.procedures.correlation.kernels.stepping import (
    CorrelatedRule,
    Matrix,
    step_constants,
    step_down,
)
from pdmtp.procedures.correlation.rows import match_rows
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, listing
from pdmtp.table.correlation import (
    Corr,
    check_common_correlation,
    common_correlation,
    correlation_block,
    correlation_matrix,
)
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses

MAX_ROWS_WITH_MATRIX = 500
MAX_ROWS_WITH_NUMBER = 10**7
MAX_T_ROWS = {"number": 10_000, "one factor": 200, "other": 50}

_GUARANTEE = Guarantee(FWER, "jointly normal or t statistics with the given correlations")


def _degrees_of_freedom(name: str, value: object) -> float | None:
    if isinstance(value, Real) and not isinstance(value, bool) and float(value) >= 1:
        return float(value) if float(value) < 1e15 else None
    raise InputError(
        f"{name}= must be one number of at least 1, shared by all the t statistics, or None for "
        f"normal statistics, not {value!r}."
    )


def _holm_rule(law: NullLaw, k: int, bound: str, published: bool) -> CorrelatedRule:
    if k == 1:
        return rules.PairwiseHolm(law, bound)
    return rules.PrintedKBound(law, k) if published else rules.TwoMoments(law, k)


def _limit(m: int, most: int, what: str) -> None:
    if m > most:
        raise InputError(
            f"The limit for {what} is {most:,} hypotheses in a family, and this one has {m:,}. "
            f"correlated_holm() takes a matrix of {MAX_ROWS_WITH_MATRIX}, or "
            f"{MAX_ROWS_WITH_NUMBER:,} rows of one correlation; beyond that, use holm() or "
            "westfall_young()."
        )


def _with_number(rule: CorrelatedRule, rho: float, m: int) -> float:
    """Check that m statistics can share this correlation, and that the rule can handle them."""
    check_common_correlation(rho, m)
    if not isinstance(rule, rules.MaxT):
        _limit(m, MAX_ROWS_WITH_NUMBER, "a single correlation")
    elif rho >= 0:
        _limit(m, MAX_T_ROWS["number"], "max_t() with a single correlation")
    else:
        _limit(m, MAX_T_ROWS["other"], "max_t() with a negative correlation")
    return max(rho, -1 / max(m - 1, 1))


def _with_matrix(rule: CorrelatedRule, matrix: FloatArray) -> float | Matrix:
    """Check that the rule can handle this matrix. One of equal correlations becomes a number."""
    between = matrix[np.triu_indices(len(matrix), 1)]
    if not between.size or np.ptp(between) == 0:
        return _with_number(rule, float(between[0]) if between.size else 0.0, len(matrix))
    if isinstance(rule, rules.MaxT):
        if find_loadings(matrix) is None:
            _limit(len(matrix), MAX_T_ROWS["other"], "max_t() with a general matrix")
        _limit(len(matrix), MAX_T_ROWS["one factor"], "max_t() with a one-factor matrix")
    return Matrix(matrix)


def _adjust(rule: CorrelatedRule, tests: Hypotheses, corr: Corr) -> FloatArray:
    rho, m = common_correlation(corr), int(tests.groups.sizes.max(initial=0))
    if not len(tests.df):
        return np.empty(0)
    known: float | Matrix
    if rho is None:
        _limit(m, MAX_ROWS_WITH_MATRIX, "a correlation matrix")
        matrix, places = match_rows(tests, corr)
        known = _with_matrix(rule, matrix)
    else:
        known, places = _with_number(rule, rho, m), np.empty(0, dtype=np.int64)
    return step_down(rule, tests.p, tests.groups, known, places)


def _constants(rule: CorrelatedRule, m: int, alpha: float, corr: Corr) -> FloatArray:
    rho = common_correlation(corr)
    if rho is not None:
        return step_constants(rule, m, alpha, _with_number(rule, rho, m))
    _limit(m, MAX_ROWS_WITH_MATRIX, "a correlation matrix")
    names = corr.index if isinstance(corr, pd.DataFrame) and len(corr) == m else pd.RangeIndex(m)
    matrix = correlation_block(correlation_matrix(corr, names), names)
    return step_constants(rule, m, alpha, _with_matrix(rule, matrix))


@procedure(
    "Seneta and Chen's step-down procedure",
    _GUARANTEE,
    topic="correlation",
    source="Seneta and Chen (2005); Yang (2009), section 3.3",
    needs="p-values and the correlations of their statistics",
    checks={"dof": _degrees_of_freedom},
    critical_values=lambda m, alpha, corr, sides, dof: _constants(
        rules.SenetaChen(NullLaw(sides, dof)), m, alpha, corr
    ),
)
def seneta_chen(
    df: pd.DataFrame,
    *,
    corr: Corr,
    sides: Literal[1, 2],
    dof: float | None = None,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Sharpen Holm's procedure by the chances of pairs, up to Holm's next critical value.

    With n hypotheses left, the critical value is min((alpha + gamma) / n, alpha / (n - 1)), where
    gamma is the largest sum, over the partners of one hypothesis, of the chance that both
    p-values are below alpha / n.

    {guarantee}

    Parameters
    ----------
    {df}
    corr : float, array or DataFrame
        The correlation of the test statistics: one for all pairs, a matrix of up to 500 in row
        order, or a frame labelled like the index of `df`. It applies within each group.
    sides : {1, 2}
        Whether the p-values are one-sided (upper tail) or two-sided.
    dof : float, optional
        The degrees of freedom of t statistics that share one variance estimate. Normal if None.
    {common}

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.018, 0.027, 0.2]})
    >>> df.mtp.seneta_chen(corr=0.5, sides=1).round(4)
           p   p_adj  reject
    0  0.018  0.0489    True
    1  0.027  0.0494    True
    2  0.200  0.2000   False
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(rules.SenetaChen(NullLaw(sides, dof)), tests, corr)
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Holm's procedure with known correlations",
    _GUARANTEE,
    K_ABOVE_ONE,
    topic="correlation",
    source="Yang (2009), chapters 3 and 4; Hunter (1976); Boros and Prekopa (1989)",
    needs="p-values and the correlations of their statistics",
    checks={"dof": _degrees_of_freedom},
    printed=published_with("k > 1", lambda arguments: arguments["k"] > 1),
    simple_selection=False,  # the bounds need not fall as hypotheses leave a matrix
    critical_values=lambda m, alpha, corr, sides, dof, k, bound, published: _constants(
        _holm_rule(NullLaw(sides, dof), k, bound, published), m, alpha, corr
    ),
)
def correlated_holm(
    df: pd.DataFrame,
    *,
    corr: Corr,
    sides: Literal[1, 2],
    dof: float | None = None,
    k: int = 1,
    bound: Literal["hunter", "kounias", "average"] = "hunter",
    published: bool = False,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Step down like Holm, less the chance that pairs of the remaining tests reject together.

    It rejects all that Holm's procedure does, and the more the stronger the correlations.

    {guarantee}

    Parameters
    ----------
    {df}
    corr : float, array or DataFrame
        The correlation of the test statistics: one for all pairs, a matrix of up to 500 in row
        order, or a frame labelled like the index of `df`. It applies within each group.
    sides : {1, 2}
        Whether the p-values are one-sided (upper tail) or two-sided.
    dof : float, optional
        The degrees of freedom of t statistics that share one variance estimate. Normal if None.
    {k}
    bound : {"hunter", "kounias", "average"}, default "hunter"
        The pairs that count for ``k=1``: those of the best spanning tree (the sharpest), of the
        best star, or of the average star. All agree under equal correlation.
    published : bool, default False
        For ``k > 1``, use Yang's Theorem 4.3 as printed, which does not control the k-FWER.
    {common}

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.02, 0.03, 0.2]})
    >>> df.mtp.correlated_holm(corr=0.9, sides=2).round(4)
          p   p_adj  reject
    0  0.02  0.0383    True
    1  0.03  0.0431    True
    2  0.20  0.2000   False
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(_holm_rule(NullLaw(sides, dof), k, bound, published), tests, corr)
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Max-T (Dunnett)",
    _GUARANTEE,
    topic="correlation",
    source="Dunnett (1955); Dunnett and Tamhane (1991); Genz (1992)",
    needs="p-values and the correlations of their statistics",
    checks={"dof": _degrees_of_freedom},
    critical_values=lambda m, alpha, corr, sides, dof, step: _constants(
        rules.MaxT(NullLaw(sides, dof), step == "down"), m, alpha, corr
    ),
)
def max_t(
    df: pd.DataFrame,
    *,
    corr: Corr,
    sides: Literal[1, 2],
    dof: float | None = None,
    step: Literal["down", "single"] = "down",
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by the joint distribution of the statistics, as Dunnett's test does.

    An adjusted value is the chance, under the null, that the largest of the statistics that
    remain is as extreme. It is accurate to about 1e-8 for one correlation of 0 or more (up to
    10,000 rows) and for products of loadings, as from `many_to_one_corr` (up to 200). Other
    matrices (up to 50) are integrated on fixed points: repeatably, and to about 1e-4.

    {guarantee}

    Parameters
    ----------
    {df}
    corr : float, array or DataFrame
        The correlation of the test statistics: one for all pairs, a matrix in row order, or a
        frame labelled like the index of `df`. It applies within each group.
    sides : {1, 2}
        Whether the p-values are one-sided (upper tail) or two-sided.
    dof : float, optional
        The degrees of freedom of t statistics that share one variance estimate. Normal if None.
    step : {"down", "single"}, default "down"
        Drop each rejected hypothesis before the next step, or compare every one with all.
    {common}

    {returns}

    Examples
    --------
    >>> doses = pd.DataFrame({"p": [0.21, 0.027, 0.004]}, index=["low", "mid", "high"])
    >>> doses.mtp.max_t(corr=0.5, sides=2, dof=76).round(4)
              p   p_adj  reject
    low   0.210  0.2100   False
    mid   0.027  0.0498    True
    high  0.004  0.0111    True
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(rules.MaxT(NullLaw(sides, dof), step == "down"), tests, corr)
    return tests.result(p_adj, alpha, prefix, overwrite)


def many_to_one_corr(
    sizes: Mapping[Any, float] | pd.Series[Any] | Sequence[float], *, control: Hashable
) -> pd.DataFrame:
    """Give the correlations of the comparisons of several groups with one control.

    The groups are taken to have one variance.

    Parameters
    ----------
    sizes : dict, Series or list
        The size of every group, the control included, such as ``df["arm"].value_counts()``.
        The groups of a list are labelled 0, 1, ...
    control : label
        The control group.

    Returns
    -------
    DataFrame
        The correlation matrix, labelled by the other groups, to pass as ``corr=``.

    Examples
    --------
    >>> many_to_one_corr({"placebo": 40, "low": 20, "high": 10}, control="placebo").round(3)
            low   high
    low   1.000  0.258
    high  0.258  1.000
    """
    if isinstance(sizes, set | pd.DataFrame) or not pd.api.types.is_list_like(sizes):
        raise InputError(f"sizes must be a dict, Series or list, not a {type(sizes).__name__}.")
    groups = pd.Series(sizes, dtype=object)
    labels = groups.index.tolist()
    if groups.index.has_duplicates:
        raise InputError("sizes names a group twice. Give each group one size.")
    if control not in labels:
        raise InputError(f"control={control!r} is not among the groups: {listing(labels)}.")
    _limit(len(labels) - 1, MAX_ROWS_WITH_MATRIX, "a correlation matrix")
    counts = np.array([check.count(f"sizes[{label!r}]", size) for label, size in groups.items()])
    others = np.arange(len(labels)) != labels.index(control)
    matrix = many_to_one(float(counts[~others][0]), counts[others].astype(np.float64))
    return pd.DataFrame(matrix, index=groups.index[others], columns=groups.index[others])
