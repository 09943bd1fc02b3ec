"""Familywise error with more power, from the known correlations of the test statistics."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any, Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import K_ABOVE_ONE, Guarantee, Variant, published_with
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels.admissible import MAX_MEANS
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.kernels.joint.one_factor import many_to_one
from pdmtp.procedures.correlation.kernels import rules
from pdmtp.procedures.correlation.kernels.restricted import step_down_in_pairs
from pdmtp.procedures.correlation.kernels.step_up import step_up_constants, step_up_down
from pdmtp.procedures.correlation.kernels.stepping import (
    CorrelatedRule,
    step_constants,
    step_down,
)
from pdmtp.procedures.correlation.known import (
    MAX_ROWS_WITH_MATRIX,
    check_size,
    for_step_up,
    in_step_order,
    known_correlation,
)
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, listing
from pdmtp.table.correlation import (
    Corr,
)
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses
from pdmtp.table.pairs import Pair, check_pair, read_pairs

_GUARANTEE = Guarantee(FWER, "jointly normal or t statistics with the given correlations")
_PAIRS = Variant(
    "pair=",
    lambda arguments: arguments["pair"] is not None,
    assumption=f"{_GUARANTEE.assumption}, each testing that two means are equal",
)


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


def _adjust(
    rule: CorrelatedRule, tests: Hypotheses, corr: Corr, pair: Pair | None = None
) -> FloatArray:
    if pair is None:
        return step_down(rule, tests.p, tests.groups, *known_correlation(rule, tests, corr))
    pairs = read_pairs(tests.df, pair, tests.by, tests.all_groups)
    pairs.limit(MAX_MEANS, "pair=", "Leave pair= out, or use shaffer() or tukey().")
    known, places = known_correlation(rule, tests, corr)
    return step_down_in_pairs(
        rule, tests.p, tests.groups, known, places, tests.take(pairs.places), pairs.means
    )


def _check_pair(pair: Pair | None, sides: int, name: str, value: object, needed: object) -> None:
    """Refuse the arguments for which the sets of equal means give no valid step."""
    if pair is not None and sides != 2:
        raise InputError(
            "pair= needs sides=2: it rests on the fact that equal means come in blocks, which "
            "one-sided null hypotheses do not. Leave pair= out."
        )
    if pair is not None and value != needed:
        raise InputError(f"pair= needs {name}={needed!r}, not {value!r}. Leave one of the two out.")


def _step(name: str, value: object) -> str | int:
    if isinstance(value, Real) and not isinstance(value, bool):
        return check.count(name, value)
    if isinstance(value, str) and value in ("down", "single", "up"):
        return value
    raise InputError(
        f"{name}= must be one of 'down', 'single', 'up', or the order of a step-up-down test (a "
        f"whole number), not {value!r}."
    )


def _max_t_constants(
    m: int, alpha: float, corr: Corr, sides: int, dof: float | None, step: str | int
) -> FloatArray:
    law = NullLaw(sides, dof)
    rule = rules.MaxT(law, step != "single")
    if step in ("down", "single"):
        return _constants(rule, m, alpha, corr)
    order = min(m, 1 if isinstance(step, str) else step)
    rho = for_step_up(in_step_order(rule, m, corr), m)
    beyond = step_up_constants(m, alpha, order, rho, law)
    return np.append(beyond, step_constants(rule, order, alpha, rho))


def _constants(rule: CorrelatedRule, m: int, alpha: float, corr: Corr) -> FloatArray:
    return step_constants(rule, m, alpha, in_step_order(rule, m, corr))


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
    _PAIRS,
    topic="correlation",
    source="Yang (2009), chapters 3 and 4; Hunter (1976); Boros and Prekopa (1989)",
    needs="p-values and the correlations of their statistics",
    checks={"dof": _degrees_of_freedom, "pair": check_pair},
    gained=("pair",),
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
    pair: Pair | None = None,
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
    pair : two labels, optional
        The columns that name the two means, of at most 10, that each row compares. A step then
        covers only the sets of pairs that can all be equal (Shaffer 1986; Yang's Remark 3.4).
        It needs ``sides=2`` and ``k=1``.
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
    _check_pair(pair, sides, "k", k, 1)
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(_holm_rule(NullLaw(sides, dof), k, bound, published), tests, corr, pair)
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Max-T (Dunnett)",
    _GUARANTEE,
    _PAIRS,
    topic="correlation",
    source="Dunnett (1955); Dunnett and Tamhane (1991, 1992); Tamhane et al. (1998); Genz (1992)",
    needs="p-values and the correlations of their statistics",
    checks={"dof": _degrees_of_freedom, "step": _step, "pair": check_pair},
    gained=("pair",),
    critical_values=_max_t_constants,
)
def max_t(
    df: pd.DataFrame,
    *,
    corr: Corr,
    sides: Literal[1, 2],
    dof: float | None = None,
    step: Literal["down", "single", "up"] | int = "down",
    pair: Pair | None = None,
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
    step : {"down", "single", "up"} or int, default "down"
        "down" drops each rejected hypothesis before the next step, and "single" compares every
        one with all. "up" starts from the largest p-value, and a number r from the r-th largest:
        if that passes, it is rejected with all smaller ones and the larger ones are tried in
        turn; if not, the smaller ones are tried until one passes. These two need one correlation
        of 0 or more and at most 50 rows, and are accurate to about 1e-5. With `dof`, their
        time grows to many seconds near that limit.
    pair : two labels, optional
        The columns that name the two means, of at most 10, that each row compares. A step then
        covers only the sets of pairs that can all be equal (Shaffer 1986). It needs ``sides=2``
        and ``step="down"``.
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
    _check_pair(pair, sides, "step", step, "down")
    tests = read_hypotheses(df, p, by)
    rule = rules.MaxT(NullLaw(sides, dof), step != "single")
    if step in ("down", "single"):
        p_adj = _adjust(rule, tests, corr, pair)
    else:
        rho = for_step_up(
            known_correlation(rule, tests, corr)[0], int(tests.groups.sizes.max(initial=0))
        )
        order = 1 if isinstance(step, str) else step
        p_adj = step_up_down(tests.p, tests.groups, order, rho, rule.law)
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
    check_size(len(labels) - 1, MAX_ROWS_WITH_MATRIX, "a correlation matrix")
    counts = np.array([check.count(f"sizes[{label!r}]", size) for label, size in groups.items()])
    others = np.arange(len(labels)) != labels.index(control)
    matrix = many_to_one(float(counts[~others][0]), counts[others].astype(np.float64))
    return pd.DataFrame(matrix, index=groups.index[others], columns=groups.index[others])
