"""One p-value for each group of rows."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.guarantees import (
    ANY_DEPENDENCE,
    INDEPENDENCE,
    POSITIVE_DEPENDENCE,
    Guarantee,
    Variant,
)
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.familywise import normalised
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.correlation.rows import match_rows
from pdmtp.procedures.families.kernels import adjustments as families
from pdmtp.procedures.screens import wording
from pdmtp.procedures.screens.kernels import combinations as kernel
from pdmtp.procedures.screens.kinds import COMBINED, GROUP_SIZE
from pdmtp.procedures.screens.tables import table_of_sets
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label
from pdmtp.table.correlation import Corr, check_common_correlation, common_correlation
from pdmtp.table.groups import group_keys
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses

_EVEN_SHARE = 0.5


def _with(*methods: str, **changes: str) -> Variant:
    when = "method=" + " or ".join(f'"{method}"' for method in methods)
    return Variant(when, lambda arguments: arguments["method"] in methods, **changes)


@procedure(
    "Combined p-values",
    Guarantee(GROUP_SIZE, POSITIVE_DEPENDENCE),
    _with("bonferroni", assumption=ANY_DEPENDENCE),
    _with("fisher", "stouffer", "cai_sarkar", assumption=INDEPENDENCE),
    _with("cauchy", assumption=f"{INDEPENDENCE}, or correlated ones and a very small level"),
    _with("brown", assumption="one-sided normal statistics of known correlation", proof="none"),
    topic="screens",
    source="Simes (1986); Fisher (1932); Liu and Xie (2020); Brown (1975); "
    "Kost and McDermott (2002); Cai and Sarkar (2008)",
    kind=COMBINED,
    checks={"share": partial(check.fraction, zero=True, one=True)},
    wording=wording.combine,
)
def combine(
    df: pd.DataFrame,
    *,
    method: Literal[
        "simes", "bonferroni", "fisher", "stouffer", "cauchy", "brown", "cai_sarkar"
    ] = "simes",
    p: Label | None = None,
    by: Keys = None,
    weight: Label | None = None,
    share: float = _EVEN_SHARE,
    corr: Corr | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Combine each group's p-values into one, for the hypothesis that all its nulls are true.

    The result is a table of hypotheses, such as genes in place of their transcripts, which any
    procedure can then adjust.

    {guarantee}

    Parameters
    ----------
    {df}
    method : str, default "simes"
        "simes", "bonferroni" and "cauchy" respond to a few small p-values; "fisher" and
        "stouffer" to many moderate ones; "cai_sarkar" lies between. "brown" is Fisher's method
        with an approximate allowance for `corr`. One p-value of 1 makes "cauchy" give 1.
    {p}
    by : label or list of labels, optional
        The groups. By default, the whole table is one.
    weight : label, optional
        For "cauchy": a column of weights, 0 or more, chosen without looking at the p-values.
    share : float, default 0.5
        For "cai_sarkar": the share of the level that the smallest p-value gets; 1 gives Simes.
    corr : float, array or DataFrame, optional
        For "brown": the correlation of the statistics. A number is common to all pairs. A matrix
        applies within each group, an array in row order and a frame by the rows' labels.
    {prefix}

    Returns
    -------
    DataFrame
        A row for each group, with ``tests`` (its rows that have a p-value) and ``p``, which is
        missing where there are none.

    Examples
    --------
    >>> df = pd.DataFrame({"gene": list("aaabb"), "p": [0.004, 0.3, 0.5, 0.2, 0.4]})
    >>> df.mtp.combine(by="gene").mtp.bh()
          tests      p  p_adj  reject
    gene
    a         3  0.012  0.024    True
    b         2  0.400  0.400   False
    """
    for name, given, owner in (
        ("weight", weight is not None, "cauchy"),
        ("share", share != _EVEN_SHARE, "cai_sarkar"),
        ("corr", corr is not None, "brown"),
    ):
        if given and method != owner:
            raise InputError(f"{name}= is for method={owner!r}. Pass that, or leave {name}= out.")
    tests = read_hypotheses(df, p, by)
    sizes = tests.groups.sizes
    held = sizes > 0
    groups = Groups(tests.groups.spread(np.cumsum(held) - 1), int(held.sum()))
    combination: Callable[[FloatArray, Groups], FloatArray]
    if method == "cauchy":
        combination = partial(kernel.cauchy, weights=_cauchy_weights(tests, weight))
    elif method == "brown":
        combination = partial(kernel.brown, covariances=_covariances(tests, corr)[held])
    elif method == "cai_sarkar":
        combination = partial(kernel.cai_sarkar, share=share)
    else:
        combination = partial(families.combine, how="minp" if method == "bonferroni" else method)
    combined = np.full(sizes.size, np.nan)
    if groups.count:
        combined[held] = np.minimum(combination(tests.p, groups), 1.0)
    index = group_keys(df, tests.by, tests.all_groups)
    return table_of_sets(tests, index, {"tests": sizes, "p": combined}, prefix, overwrite)


def _cauchy_weights(tests: Hypotheses, weight: Label | None) -> FloatArray:
    given = np.ones(tests.p.size) if weight is None else tests.weights(weight)
    weights = normalised(given, tests.groups)
    ones, others = (tests.groups.tally((weights > 0) & is_) for is_ in (tests.p == 1, tests.p < 1))
    if (spoilt := np.flatnonzero((ones > 0) & (others > 0))).size:
        more = f" and {spoilt.size - 1:,} more" if spoilt.size > 1 else ""
        warn(
            "A p-value of exactly 1 makes the Cauchy combination 1, however small the others are, "
            f"and there is one in {tests.describe(int(spoilt[0]))}{more}. For discrete or rounded "
            "p-values, use method='simes'."
        )
    return weights


def _covariances(tests: Hypotheses, corr: Corr | None) -> FloatArray:
    """For each group, the covariances of -2 log p summed over the ordered pairs of its rows."""
    if corr is None:
        raise InputError("method='brown' needs corr=, the correlation of the test statistics.")
    sizes = tests.groups.sizes
    if (common := common_correlation(corr)) is not None:
        check_common_correlation(common, int(sizes.max(initial=0)))
        return np.asarray(sizes * (sizes - 1.0) * kernel.log_covariance(common))
    if not tests.p.size:
        return np.zeros(sizes.size)
    matrix, places = match_rows(tests, corr)
    present = np.zeros((sizes.size, len(matrix)))
    present[tests.groups.codes, places] = 1
    pairs = kernel.log_covariance(matrix - np.diag(np.diag(matrix)))
    return np.asarray((present @ pairs * present).sum(axis=1))
