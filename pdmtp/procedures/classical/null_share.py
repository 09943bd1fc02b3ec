"""The procedures for the false discovery rate that estimate the share of true nulls."""

from __future__ import annotations

from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FDR
from pdmtp.catalogue.guarantees import INDEPENDENCE, POSITIVE_DEPENDENCE, Guarantee, Variant
from pdmtp.catalogue.kinds.null_share import WithNullShare
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import warn
from pdmtp.kernels import false_discovery as rules
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.plans import StepPlan
from pdmtp.procedures.classical.kernels.local_fdr import local_fdr
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses


@procedure(
    "Adaptive Benjamini-Hochberg",
    Guarantee(FDR, INDEPENDENCE),
    topic="classical",
    source="Storey, Taylor and Siegmund (2004); Yang (2009), section 5.1",
    kind=WithNullShare(lambda arguments: rules.adaptive_bh(arguments["lam"])),
    simple_selection=False,
    steps=rules.adaptive_bh,
    checks={"lam": check.fraction},
)
def adaptive_bh(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    lam: float = 0.5,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Run Benjamini-Hochberg with an estimate of the number of true nulls in place of m.

    It finds more than `bh` where many nulls are false. Unlike that of `qvalue`, its guarantee
    holds for any number of tests. It can exceed alpha if they are correlated.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    lam : float, default 0.5
        The true nulls are estimated as one more than the number of p-values above `lam`, over
        1 - `lam`. Those rows cannot be rejected. `summary` gives the estimate as the share
        ``pi0``, which may exceed 1.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.001, 0.01, 0.02, 0.03, 0.05, 0.1, 0.3, 0.8]})
    >>> df.mtp.adaptive_bh().mtp.summary()[["rejected", "pi0"]]
              rejected  pi0
    all rows         5  0.5
    """
    tests = read_hypotheses(df, p, by)
    p_adj, shares = rules.adaptive_bh(lam).adjust(tests.p, tests.groups)
    return tests.result(p_adj, alpha, prefix, overwrite, details=_kept(tests, shares))


def _kept(tests: Hypotheses, shares: FloatArray | None) -> dict[str, float]:
    """What the record keeps of the shares of true nulls; see `WithNullShare`."""
    return {} if shares is None or tests.by or not tests.p.size else {"factor": float(shares[0])}


def _lam_or_smooth(name: str, value: object) -> float | str:
    if isinstance(value, str):
        return check.choice(name, value, ["smooth"])
    return check.fraction(name, value, zero=True)


def _qvalue(lam: float | Literal["smooth"], pi0: float | None) -> StepPlan:
    if pi0 is not None:
        return StepPlan(rules.bh(), factor=lambda _, m: np.full(m.size, pi0))
    cut = None if lam == "smooth" else lam
    return StepPlan(
        rules.bh(),
        marks=lambda p: (p >= low for low in rules.lambda_grid(cut)),
        factor=lambda at_least, m: usable_null_share(at_least, m, cut),
    )


@procedure(
    "Storey's q-values",
    Guarantee(FDR, "independent or weakly dependent p-values", proof="large m"),
    Variant(
        "pi0=",
        lambda arguments: arguments["pi0"] is not None,
        assumption=f"{POSITIVE_DEPENDENCE}, and a share of true nulls of at most pi0",
        proof="proved",
    ),
    topic="classical",
    source="Storey (2002); Storey and Tibshirani (2003)",
    simple_selection=False,
    kind=WithNullShare(lambda arguments: _qvalue(arguments["lam"], arguments.get("pi0"))),
    steps=lambda lam, pi0, local: None if local else _qvalue(lam, pi0),
    checks={"lam": _lam_or_smooth, "pi0": partial(check.fraction, one=True)},
    gained=("pi0", "local"),
)
def qvalue(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    lam: float | Literal["smooth"] = 0.5,
    pi0: float | None = None,
    local: bool = False,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Give Storey's q-values: Benjamini-Hochberg's, times the estimated share of true nulls.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    lam : float or "smooth", default 0.5
        The share of true nulls is estimated from the p-values at or above `lam`. "smooth", the
        default of Bioconductor's qvalue, fits a spline over 0.05, 0.10, ..., 0.95. Where the
        estimate is not positive, the share is taken as 1, with a warning.
    pi0 : float, optional
        The share of true nulls, in place of the estimate. `summary` gives the one that was used.
    local : bool, default False
        Add ``lfdr``, the local false discovery rate: the chance that a row with this p-value is a
        true null. It is an estimate that needs hundreds of tests, and decides nothing.

    Returns
    -------
    DataFrame
        The rows of `df`, with ``lfdr`` if asked for, ``p_adj`` (the q-value) and ``reject``.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.02, 0.3, 0.8]}).mtp.qvalue()["p_adj"].round(2).tolist()
    [0.02, 0.02, 0.2, 0.4]
    """
    tests = read_hypotheses(df, p, by)
    p_adj, shares = _qvalue(lam, pi0).adjust(tests.p, tests.groups)
    columns = {}
    if local and shares is not None:
        columns["lfdr"] = tests.pad(local_fdr(tests.p, tests.groups, shares))
    return tests.result(p_adj, alpha, prefix, overwrite, columns, details=_kept(tests, shares))


def usable_null_share(at_least: IntArray, m: IntArray, lam: float | None) -> FloatArray:
    """Storey's estimate for each group, capped at 1; and 1, with a warning, where it fails."""
    share, failed = estimate_null_share(at_least, m, lam)
    warn_of_null_share(int(np.count_nonzero(failed & (m > 0))), m.size, lam)
    return np.where(failed, 1.0, np.minimum(share, 1.0))


def estimate_null_share(
    at_least: IntArray, m: IntArray, lam: float | None
) -> tuple[FloatArray, BoolArray]:
    """Storey's estimate, and the groups in which it is not positive or rests on no p-value."""
    share = rules.null_share(at_least, m, lam)
    return share, np.asarray((at_least[-1] == 0) | (share <= 0))


def warn_of_null_share(failed: int, groups: int, lam: float | None) -> None:
    """Warn if the estimate failed in any of the groups."""
    if failed:
        where = f" in {failed:,} of {groups:,} groups" if groups > 1 else ""
        warn(
            f"Too few p-values are at or above {rules.lambda_grid(lam)[-1]:g}{where} to estimate "
            "the share of true nulls. It is taken as 1, which gives Benjamini-Hochberg's values. "
            "If the table holds only the smallest p-values, use bh(m=...)."
        )
