"""Familywise procedures that estimate how many of the null hypotheses are true."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import INDEPENDENCE, K_ABOVE_ONE, Guarantee
from pdmtp.catalogue.kinds.null_share import WithNullShare
from pdmtp.catalogue.registry import procedure
from pdmtp.kernels.false_discovery import adaptive_bh
from pdmtp.procedures.selection.kernels import adaptive as kernels
from pdmtp.table.arguments import fraction
from pdmtp.table.columns import Keys, Label
from pdmtp.table.hypotheses import read_hypotheses

_WITH_NULL_SHARE = WithNullShare(lambda arguments: adaptive_bh(arguments["lam"]))


def rejects_below_lam(arguments: Mapping[str, Any]) -> bool:
    """An adaptive rule is simple only while no rejected p-value can lie above its `lam`."""
    largest = arguments.get("k", 1) * arguments["alpha"]
    return not arguments.get("adaptive", True) or bool(arguments["lam"] >= largest)


@procedure(
    "Adaptive Bonferroni",
    Guarantee(FWER, INDEPENDENCE),
    K_ABOVE_ONE,
    topic="selection",
    source="Yang (2009), chapter 5",
    kind=_WITH_NULL_SHARE,
    checks={"lam": fraction},
    simple_selection=rejects_below_lam,
)
def adaptive_bonferroni(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    k: int = 1,
    lam: float = 0.5,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Multiply the p-values by the estimated number of true nulls, in place of all tests.

    The table must hold every test made: without the large p-values the estimate is too low.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    {k}
    lam : float, default 0.5
        With Q p-values above `lam`, the estimate is ``(Q + 1) / (1 - lam)``. It is not capped.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.2, 0.7]})
    >>> df.mtp.adaptive_bonferroni()["p_adj"].round(3).tolist()
    [0.004, 0.016, 0.04, 0.048, 0.8, 1.0]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = kernels.adaptive_bonferroni(tests.p, tests.groups, k, lam)
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Adaptive Holm",
    Guarantee(FWER, INDEPENDENCE),
    K_ABOVE_ONE,
    topic="selection",
    source="Yang (2009), chapter 5",
    kind=_WITH_NULL_SHARE,
    checks={"lam": fraction},
    simple_selection=rejects_below_lam,
)
def adaptive_holm(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    k: int = 1,
    lam: float = 0.5,
    published: bool = False,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Step down as Holm does, never counting more hypotheses than are estimated to be true.

    Taking the smaller of the two counts has a price, which the default pays: a factor of up to
    1.15625 for ``lam=0.5``. The table must hold every test made.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    {k}
    lam : float, default 0.5
        With Q p-values above `lam`, the estimate is ``(Q + 1) / (1 - lam)``.
    published : bool, default False
        Leave the factor out, as Yang does. The FWER can then be 0.056 at ``alpha=0.05``.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.001, 0.004, 0.01, 0.012, 0.2, 0.7]})
    >>> df.mtp.adaptive_holm()["p_adj"].round(4).tolist()
    [0.0046, 0.0185, 0.045, 0.045, 0.4, 0.7]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = kernels.adaptive_holm(tests.p, tests.groups, k, lam, published=published)
    return tests.result(p_adj, alpha, prefix, overwrite)
