"""The procedures for the false discovery rate and the false discovery proportion."""

from __future__ import annotations

import pandas as pd

from pdmtp.catalogue.error_rates import FDP, FDR
from pdmtp.catalogue.guarantees import (
    ARBITRARY,
    INDEPENDENCE,
    POSITIVE_DEPENDENCE,
    Dependence,
    Guarantee,
)
from pdmtp.catalogue.registry import procedure
from pdmtp.kernels import false_discovery as rules
from pdmtp.kernels.stepwise import StepRule
from pdmtp.procedures.stepping import adjust_by_rule
from pdmtp.table.columns import Keys, Label
from pdmtp.table.hypotheses import read_hypotheses


def _bh(dependence: Dependence) -> StepRule:
    return rules.bh(dependence == "arbitrary")


@procedure(
    "Benjamini-Hochberg",
    Guarantee(FDR, POSITIVE_DEPENDENCE),
    ARBITRARY,
    topic="classical",
    source="Benjamini and Hochberg (1995); Benjamini and Yekutieli (2001); "
    "Genovese, Roeder and Wasserman (2006)",
    critical_values=lambda m, alpha, dependence: _bh(dependence).critical_values(m, alpha),
    steps=_bh,
)
def bh(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    dependence: Dependence = "positive",
    weight: Label | None = None,
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by Benjamini and Hochberg's step-up procedure.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" gives the Benjamini-Yekutieli procedure; the other two are the same.
    {weight}
    {m}

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"contrast": list("aabb"), "p": [0.01, 0.04, 0.02, 0.5]})
    >>> df.mtp.bh(by="contrast")
      contrast     p  p_adj  reject
    0        a  0.01   0.02    True
    1        a  0.04   0.04    True
    2        b  0.02   0.04    True
    3        b  0.50   0.50   False
    """
    tests = read_hypotheses(df, p, by)
    p_adj = adjust_by_rule(tests, _bh(dependence), m, weight)
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Two-stage Benjamini-Krieger-Yekutieli",
    Guarantee(FDR, INDEPENDENCE, alpha_dependent=True),
    topic="classical",
    source="Benjamini, Krieger and Yekutieli (2006), Definition 6",
    steps=rules.bky,
    simple_selection=False,
)
def bky(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Run Benjamini-Hochberg twice: once to estimate the number of true nulls, once to test.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.001, 0.002, 0.06, 0.7]}).mtp.bky()["reject"].tolist()
    [True, True, True, False]
    """
    tests = read_hypotheses(df, p, by)
    return tests.result(adjust_by_rule(tests, rules.bky(alpha)), alpha, prefix, overwrite)


@procedure(
    "Benjamini-Liu step-down procedure",
    Guarantee(FDR, INDEPENDENCE),
    topic="classical",
    source="Benjamini and Liu (1999)",
    critical_values=rules.benjamini_liu().critical_values,
    steps=rules.benjamini_liu,
)
def benjamini_liu(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by Benjamini and Liu's step-down procedure, for few tests, mostly false.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.08]}).mtp.benjamini_liu()["p_adj"].round(4).tolist()
    [0.0199, 0.04]
    """
    tests = read_hypotheses(df, p, by)
    return tests.result(adjust_by_rule(tests, rules.benjamini_liu()), alpha, prefix, overwrite)


def _fdp(gamma: float, dependence: Dependence) -> StepRule:
    return rules.fdp(gamma, dependence == "arbitrary")


@procedure(
    "Lehmann-Romano bound on the false discovery proportion",
    Guarantee(FDP, POSITIVE_DEPENDENCE),
    ARBITRARY,
    topic="classical",
    source="Lehmann and Romano (2005)",
    critical_values=lambda m, alpha, gamma, dependence: _fdp(gamma, dependence).critical_values(
        m, alpha
    ),
    steps=_fdp,
)
def fdp(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    gamma: float = 0.1,
    dependence: Dependence = "positive",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Bound the chance that more than a share `gamma` of the rejections are false.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    gamma : float, default 0.1
        The share of false rejections that is tolerated; 0 gives Holm's procedure.
    dependence : {"positive", "independent", "arbitrary"}, default "positive"
        "arbitrary" divides the constants by a harmonic sum; the other two are the same.

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.03, 0.5]}).mtp.fdp(gamma=0.5)["p_adj"].round(3).tolist()
    [0.03, 0.045, 0.5]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = adjust_by_rule(tests, _fdp(gamma, dependence))
    return tests.result(p_adj, alpha, prefix, overwrite)
