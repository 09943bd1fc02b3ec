"""The procedures that learn their weights from a covariate."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import NoReturn

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FDR, FWER
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.registry import Check, procedure
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.familywise import bonferroni
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import stepwise
from pdmtp.procedures.screens import wording
from pdmtp.procedures.screens.covariates import MAX_FOLDS, line_up, read_covariate
from pdmtp.procedures.screens.kernels import weighting as kernel
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses
from pdmtp.table.results import Values

_SMALL_FOR_BONFERRONI = 0.001
_UNRELATED = "a covariate that is independent of the p-value under the null"


def _refuse_m(name: str, value: object) -> NoReturn:
    raise InputError(
        "Weights cannot be learnt from a table that shows only the smallest p-values, so there is "
        "no m= here. Pass the whole table, or use bh(m=...)."
    )


_CHECKS: Mapping[str, Check] = {
    "tau": check.fraction,
    "lam": check.fraction,
    "folds": partial(check.count, least=2, most=MAX_FOLDS),
    "seed": lambda _, value: check.seed(value),
    "m": _refuse_m,
}


@procedure(
    "Benjamini-Hochberg with weights learnt from a covariate",
    Guarantee(FDR, f"independent p-values, and {_UNRELATED}"),
    topic="screens",
    source="Ignatiadis and Huber (2021)",
    needs="p-values, a covariate",
    simple_selection=False,
    checks=_CHECKS,
    wording=wording.covariate_bh,
)
def covariate_bh(
    df: pd.DataFrame,
    *,
    covariate: Label,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    adaptive: bool = False,
    tau: float = 0.1,
    lam: float = 0.5,
    folds: int = 5,
    fold: Label | None = None,
    seed: int = 0,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Run Benjamini-Hochberg with weights that favour the rows whose covariate is promising.

    This is independent hypothesis weighting (IHW). The rows are dealt into folds, and each fold's
    weights are learnt from the others. The guarantee holds for any number of tests. The numbers
    differ from those of R's IHW package, which learns its weights in another way.

    {guarantee}

    Parameters
    ----------
    {df}
    covariate : label
        A column of numbers or of labels that bears on a test's power or promise, and not on its
        p-value under the null: a gene's mean count, a variant's sample size. Never an effect or a
        test statistic. Of numbers and ordered categoricals, only the ranks matter.
    {common}
    adaptive : bool, default False
        Estimate the share of true nulls too, which finds more where many nulls are false. It is
        off by default because it can exceed alpha when the tests are correlated.
    tau : float, default 0.1
        Only rows with a p-value at or below `tau` can be rejected, and the weights are learnt
        without telling those p-values apart. Raise it if alpha is above it.
    lam : float, default 0.5
        With `adaptive`, the p-values above `lam` count towards the true nulls. At least `tau`.
    folds : int, default 5
        The number of random folds.
    fold : label, optional
        A column that names the folds instead, such as the chromosome, so that related tests
        share a fold.
    seed : int, default 0
        For the random folds. Fix it in advance: the best of several seeds has no guarantee.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``covariate_weight``, ``fold`` (from 1), ``p_adj`` and ``reject``.

    Examples
    --------
    >>> import pdmtp
    >>> genes = pdmtp.datasets.load("khan")
    >>> weighted = genes.mtp.covariate_bh(covariate="variance")
    >>> weights = weighted.sort_values("variance")["covariate_weight"]
    >>> bool(weights.iloc[0] < 1 < weights.iloc[-1])
    True
    """
    if adaptive and lam < tau:
        raise InputError(f"lam={lam:g} must be at least tau={tau:g}. Raise lam=, or lower tau=.")
    tests = read_hypotheses(df, p, by)
    learnt = _learn(tests, covariate, folds, fold, seed, tau, True, lam if adaptive else None)
    p_adj = kernel.censored_bh(tests.p, learnt.weights, tests.groups, tau)
    return tests.result(p_adj, alpha, prefix, overwrite, learnt.columns(tests, fold, prefix))


@procedure(
    "Bonferroni with weights learnt from a covariate",
    Guarantee(FWER, f"independent folds, and {_UNRELATED}"),
    topic="screens",
    source="Ignatiadis and Huber (2021)",
    needs="p-values, a covariate",
    simple_selection=False,
    checks=_CHECKS,
    wording=wording.covariate_bonferroni,
)
def covariate_bonferroni(
    df: pd.DataFrame,
    *,
    covariate: Label,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    folds: int = 5,
    fold: Label | None = None,
    seed: int = 0,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Run Bonferroni's procedure with weights that favour the rows whose covariate is promising.

    Each fold's weights are learnt from the others. Tests within a fold may depend on each other
    in any way, so for correlated tests name folds that keep them together.

    {guarantee}

    Parameters
    ----------
    {df}
    covariate : label
        A column of numbers or of labels that bears on a test's power or promise, and not on its
        p-value under the null. Never an effect or a test statistic.
    {common}
    folds : int, default 5
        The number of random folds.
    fold : label, optional
        A column that names the folds instead, such as the chromosome.
    seed : int, default 0
        For the random folds. Fix it in advance: the best of several seeds has no guarantee.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``covariate_weight``, ``fold`` (from 1), ``p_adj`` and ``reject``.

    Examples
    --------
    >>> import pdmtp
    >>> genes = pdmtp.datasets.load("khan")
    >>> weighted = genes.mtp.covariate_bonferroni(covariate="variance")
    >>> bool(weighted["reject"].sum() > genes.mtp.bonferroni()["reject"].sum())
    True
    """
    tests = read_hypotheses(df, p, by)
    learnt = _learn(tests, covariate, folds, fold, seed, _SMALL_FOR_BONFERRONI, False, None)
    p_adj = stepwise(tests.p / learnt.weights, tests.groups, bonferroni(1))
    return tests.result(p_adj, alpha, prefix, overwrite, learnt.columns(tests, fold, prefix))


@dataclass(frozen=True, eq=False)
class _Learnt:
    """The weight and the fold, from 0, of each tested row."""

    weights: FloatArray
    folds: IntArray

    def columns(self, tests: Hypotheses, fold: Label | None, prefix: str) -> dict[str, Values]:
        columns: dict[str, Values] = {"covariate_weight": tests.pad(self.weights)}
        if fold != f"{prefix}fold":
            numbers = tests.pad(self.folds + 1, 0)
            columns["fold"] = pd.arrays.IntegerArray(numbers, numbers == 0)
        return columns


def _learn(
    tests: Hypotheses,
    label: Label,
    folds: int,
    fold: Label | None,
    seed: int,
    tau: float,
    capped: bool,
    lam: float | None,
) -> _Learnt:
    covariate = read_covariate(tests, label)
    lineup, dealt = line_up(tests, covariate, folds, fold, seed)
    ranking, ordered = lineup.ranking, covariate.ordered
    groups, p = ranking.groups, tests.p[ranking.order]
    each = np.maximum(groups.max(dealt.astype(np.float64)) + 1, 0).astype(np.int64)
    all_folds = Groups(groups.spread(np.cumsum(each) - each) + dealt, int(each.sum()))
    bins, widths = lineup.bins(ordered=ordered)
    weights = kernel.cross_weights(
        p, bins, widths, groups, all_folds, tau, ordered=ordered, capped=capped
    )
    if lam is not None:
        weights = kernel.over_null_shares(weights, p, all_folds, lam)
    return _Learnt(ranking.unsort(weights), ranking.unsort(dealt))
