"""Tests that start from the measurements: a features-by-samples frame."""

from __future__ import annotations

from typing import Any, get_args

import numpy as np
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import K_ABOVE_ONE, Guarantee
from pdmtp.catalogue.raw_data import RawDataMethod
from pdmtp.catalogue.registry import complete_record, on_accessor, require_frame
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.correlation.kernels.permutation import (
    count_arrangements,
    permutation_max_t,
    varying_rows,
)
from pdmtp.procedures.correlation.kernels.t_statistics import t_statistics, welch_statistics
from pdmtp.procedures.correlation.samples import SampleGroups, read_samples, read_variance
from pdmtp.table import arguments as check
from pdmtp.table.results import attach, decide

MAX_PERMUTATIONS = 10**7

_EXCHANGEABLE = Guarantee(FWER, "samples that are exchangeable under the null hypotheses")
_PERMUTING = "Westfall and Young (1993); Korn et al. (2004)"


def t_tests(
    data: pd.DataFrame,
    groups: SampleGroups | None = None,
    *,
    alternative: Alternative = "two-sided",
    variance: float | pd.Series[Any] | None = None,
    equal_var: bool = True,
) -> pd.DataFrame:
    """Run Student's t test on each row, and give a statistic on which rows may be selected.

    For independent normal values of one variance, ``selection`` is independent of ``p`` under
    the null hypothesis, as the selective procedures require (Yu 2018, section 4.2; Bourgon,
    Gentleman and Huber 2010). With two groups, the overall mean may be used as well. The fold
    change, ``estimate``, ``se``, ``t`` and whatever else looks at the group labels may not; nor,
    with one group, may the mean or the variance about it.

    Parameters
    ----------
    data : DataFrame
        A row for each feature and a column for each sample. Missing values are left out.
    groups : list, Series, dict or str, optional
        One of two labels for each sample: in column order, keyed by the column names, or as the
        name of a level of the columns. Samples with a missing label are left out. The estimate
        is the second group's mean less the first's, in sorted or categorical order, and the
        variance is pooled. Without `groups`, each row's mean is tested against 0.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The side of 0 on which the estimate is expected.
    variance : float or Series, optional
        The known variance of one value, for all rows or for each. It adds ``selection_p``.
    equal_var : bool, default True
        False gives Welch's test, in which each of two groups has its own variance and needs two
        values. There is then no ``selection``, as the overall variance is not independent of ``p``.

    Returns
    -------
    DataFrame
        With the index of `data`: ``estimate``, ``se``, ``t``, ``dof``, ``p`` and ``selection``
        (the overall variance for two groups, the sum of squares for one), and ``selection_p``,
        its chi-squared upper tail. A row with too few values, or with no variation within the
        groups, has no ``se``, ``t`` or ``p``.

    Examples
    --------
    >>> data = pd.DataFrame([[1, 2, 3, 7, 8, 9], [4, 6, 5, 5, None, 7]], index=["a", "b"])
    >>> t_tests(data, ["control"] * 3 + ["treated"] * 3).round(3)
       estimate     se      t  dof      p  selection
    a       6.0  0.816  7.348  4.0  0.002       11.6
    b       1.0  1.054  0.949  3.0  0.413        1.3
    """
    alternative = check.choice("alternative", alternative, get_args(Alternative))
    values, second = _read(data, groups, "t_tests")
    if check.flag("equal_var", equal_var):
        tests = t_statistics(values, second)
    elif second is None or variance is not None:
        raise InputError(
            "equal_var=False compares two groups with unknown variances, so it needs groups= and "
            "takes no variance=. Leave equal_var= out otherwise."
        )
    else:
        tests = welch_statistics(values, second)
    se = np.where(tests.se > 0, tests.se, np.nan)
    columns = {
        "estimate": tests.estimate,
        "se": se,
        "t": tests.estimate / se,
        "dof": tests.dof,
        "p": tests.p(alternative),
    }
    if equal_var:
        columns["selection"] = tests.null_squares / (1 if second is None else tests.dof + 1)
    if variance is not None:
        columns["selection_p"] = tests.selection_p(read_variance(variance, data.index))
    return pd.DataFrame(columns, index=data.index)


@on_accessor
@cites(_PERMUTING)
def westfall_young(
    data: pd.DataFrame,
    groups: SampleGroups | None = None,
    *,
    permutations: int = 10_000,
    seed: int | None = 0,
    alpha: float = 0.05,
    k: int = 1,
) -> pd.DataFrame:
    """Adjust two-sided t tests by step-down max-T, permuting the samples.

    Controls: FWER, under any dependence among the features. Assumes: that the samples are
    exchangeable in the features whose null hypothesis is true, missing values included; with one
    group, that those features are jointly symmetric about 0.
    With k > 1: k-FWER.
    Source: Westfall and Young (1993); Korn et al. (2004).

    Parameters
    ----------
    data : DataFrame
        A row for each feature and a column for each sample. Missing values are left out.
    groups : list, Series, dict or str, optional
        One of two labels for each sample, as for `t_tests`. Without it, the signs of whole
        samples are flipped, which tests paired differences.
    permutations : int, default 10000
        How many to draw, at most 1e7. If there are no more than this, each is used once and
        the result is exact.
    seed : int, default 0
        The same seed draws the same permutations.
    alpha : float, default 0.05
        The level at which the error rate is held.
    k : int, default 1
        Bound the chance of `k` or more false rejections, by the k-th largest statistic among the
        remaining rows and the least favourable k - 1 earlier ones. Once there are over 1,000 such
        choices, all earlier rows count, which is safe but rejects less. The first k - 1 rows are
        not rejected for free, and a `k` above the number of rows acts as that number.

    Returns
    -------
    DataFrame
        With the index of `data`: ``estimate``, ``t``, ``p`` (the row's own permutation p-value),
        ``p_adj`` and ``reject``. A row with no ``t`` (constant, or too few values) has no ``p``.

    Examples
    --------
    >>> data = pd.DataFrame([[1, 2, 3, 2, 7, 8, 9, 8], [4, 6, 5, 3, 5, 4, 7, 6]], index=["a", "b"])
    >>> westfall_young(data, [0, 0, 0, 0, 1, 1, 1, 1]).round(3)
       estimate       t      p  p_adj  reject
    a       6.0  10.392  0.029  0.029    True
    b       1.0   1.095  0.457  0.457   False
    """
    permutations = check.count("permutations", permutations, most=MAX_PERMUTATIONS)
    seed = 0 if seed is None else check.seed(seed)
    alpha, k = check.fraction("alpha", alpha), check.count("k", k)
    values, second = _read(data, groups, "westfall_young")
    tests = t_statistics(values, second)
    tested = varying_rows(values, second is not None)
    p, p_adj = np.full((2, len(data)), np.nan)
    if tested.any():
        p[tested], p_adj[tested] = permutation_max_t(
            values[tested], second, permutations, np.random.default_rng(seed), k
        )
    p[np.isnan(tests.t)] = p_adj[np.isnan(tests.t)] = np.nan

    table = pd.DataFrame({"estimate": tests.estimate, "t": tests.t, "p": p}, index=data.index)
    arrangements = count_arrangements(values.shape[1], second)
    results = {"p_adj": p_adj, "reject": decide(p_adj, alpha)}
    result = attach(table, results, "", False, inputs={"p": p}, p="p")
    used = {"permutations": min(permutations, arrangements), "exact": arrangements <= permutations}
    arguments = {"by": [], "alpha": alpha, "k": k, "seed": seed, **used}
    guarantee = K_ABOVE_ONE(_EXCHANGEABLE) if k > 1 else _EXCHANGEABLE
    complete_record(result, "westfall_young", guarantee, arguments)
    return result


RawDataMethod(
    westfall_young,
    "Westfall and Young's permutation max-T",
    _EXCHANGEABLE,
    (K_ABOVE_ONE,),
    topic="correlation",
    source=_PERMUTING,
    needs="the measurements, as features by samples",
)


def _read(
    data: pd.DataFrame, groups: SampleGroups | None, function: str
) -> tuple[FloatArray, BoolArray | None]:
    require_frame(data, function)
    values, second = read_samples(data, groups)
    fewest = 2 if second is None else 3
    if len(data) and values.shape[1] < fewest:
        raise InputError(
            f"{function}() needs at least {fewest} samples, and has {values.shape[1]}. Features "
            "belong in the rows and samples in the columns."
        )
    return values, second
