"""The classical procedures for the familywise error rate."""

from __future__ import annotations

from functools import partial
from typing import Any, Literal

import pandas as pd

from pdmtp.catalogue.error_rates import FWER, K_FWER, PCER
from pdmtp.catalogue.guarantees import (
    ANY_DEPENDENCE,
    INDEPENDENCE,
    K_ABOVE_ONE,
    POSITIVE_DEPENDENCE,
    Guarantee,
    Variant,
)
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels import familywise as rules
from pdmtp.kernels.hommel import hommel as closed_simes
from pdmtp.kernels.plans import StepPlan
from pdmtp.kernels.stepwise import StepRule
from pdmtp.procedures.classical.kernels.rom import rom as rom_rule
from pdmtp.procedures.classical.kernels.sarkar import sarkar
from pdmtp.procedures.stepping import adjust_by_rule
from pdmtp.table.arguments import choice
from pdmtp.table.columns import Keys, Label
from pdmtp.table.correlation import common_correlation
from pdmtp.table.hypotheses import read_hypotheses

_SIDAK = Guarantee(
    FWER, "independent or positively orthant dependent p-values, as of two-sided normal tests"
)
_K_INDEPENDENT = Variant("k > 1", K_ABOVE_ONE.applies, error_rate=K_FWER, assumption=INDEPENDENCE)
_AS_THEY_ARE = StepRule.scaling("single", lambda i, m: m / m)


@procedure(
    "Bonferroni",
    Guarantee(FWER, ANY_DEPENDENCE),
    K_ABOVE_ONE,
    topic="classical",
    source="Dunn (1961); Lehmann and Romano (2005)",
    critical_values=lambda m, alpha, k: rules.bonferroni(k).critical_values(m, alpha),
    steps=rules.bonferroni,
)
def bonferroni(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    k: int = 1,
    weight: Label | None = None,
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by Bonferroni's correction: multiply by the number of tests.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    {k}
    {weight}
    {m}

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [1e-6, 1e-4, 0.002]})
    >>> df.mtp.bonferroni(m=2000)["p_adj"].round(3).tolist()
    [0.002, 0.2, 1.0]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = adjust_by_rule(tests, rules.bonferroni(k), m, weight)
    return tests.result(p_adj, alpha, prefix, overwrite)


def _holm(k: int) -> StepPlan:
    return StepPlan(rules.holm(k), shares_weight=True)


@procedure(
    "Holm's step-down procedure",
    Guarantee(FWER, ANY_DEPENDENCE),
    K_ABOVE_ONE,
    topic="classical",
    source="Holm (1979); Lehmann and Romano (2005)",
    critical_values=lambda m, alpha, k: rules.holm(k).critical_values(m, alpha),
    steps=_holm,
)
def holm(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    k: int = 1,
    weight: Label | None = None,
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by Holm's step-down procedure, which rejects all that Bonferroni does.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    {k}
    {weight}
        For ``k=1`` only.
    {m}

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.04, 0.01, 0.03]})
    >>> df.mtp.holm()
          p  p_adj  reject
    0  0.04   0.06   False
    1  0.01   0.03    True
    2  0.03   0.06   False
    """
    if weight is not None and k > 1:
        raise InputError("holm() takes weight= only with k=1. Use bonferroni() for both at once.")
    tests = read_hypotheses(df, p, by)
    p_adj = adjust_by_rule(tests, _holm(k), m, weight)
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Sidak",
    _SIDAK,
    _K_INDEPENDENT,
    topic="classical",
    source="Sidak (1967); Guo and Romano (2007)",
    critical_values=lambda m, alpha, k: rules.sidak(k).critical_values(m, alpha),
    steps=rules.sidak,
)
def sidak(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    k: int = 1,
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by Sidak's correction, 1 - (1 - p) ** m.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    {k}
    {m}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.2]}).mtp.sidak()["p_adj"].round(4).tolist()
    [0.0199, 0.36]
    """
    tests = read_hypotheses(df, p, by)
    return tests.result(adjust_by_rule(tests, rules.sidak(k), m), alpha, prefix, overwrite)


@procedure(
    "Holm-Sidak step-down procedure",
    _SIDAK,
    _K_INDEPENDENT,
    topic="classical",
    source="Holland and Copenhaver (1987); Guo and Romano (2007)",
    critical_values=lambda m, alpha, k: rules.holm_sidak(k).critical_values(m, alpha),
    steps=rules.holm_sidak,
)
def holm_sidak(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    k: int = 1,
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by stepping down with Sidak's correction.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    {k}
    {m}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, 0.2]}).mtp.holm_sidak()["p_adj"].round(4).tolist()
    [0.0199, 0.2]
    """
    tests = read_hypotheses(df, p, by)
    return tests.result(adjust_by_rule(tests, rules.holm_sidak(k), m), alpha, prefix, overwrite)


def _one_correlation(name: str, value: Any) -> float:
    rho = common_correlation(value)
    if rho is None or rho < 0:
        raise InputError(
            f"hochberg() takes one number of 0 or more as {name}=, shared by all pairs. For other "
            "correlations use correlated_holm(k=), or holm(k=), which needs none."
        )
    return rho


def _hochberg_rule(k: int, corr: float | None, sides: int | None) -> StepRule:
    if corr is not None and sides is None:
        raise InputError("corr= needs sides=1 or sides=2, which the p-values do not show.")
    return rules.hochberg() if k == 1 else sarkar(k, corr or 0.0, sides or 1)


@procedure(
    "Hochberg's step-up procedure",
    Guarantee(FWER, POSITIVE_DEPENDENCE),
    _K_INDEPENDENT,
    Variant(
        "k > 1 and corr=",
        lambda arguments: arguments["k"] > 1 and arguments["corr"] is not None,
        assumption="jointly normal statistics with the given correlation",
    ),
    topic="classical",
    source="Hochberg (1988); Sarkar (2008)",
    critical_values=lambda m, alpha, k, corr, sides: _hochberg_rule(k, corr, sides).critical_values(
        m, alpha
    ),
    steps=_hochberg_rule,
    checks={"corr": _one_correlation, "sides": partial(choice, options=(1, 2))},
    gained=("k", "corr", "sides"),
)
def hochberg(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    k: int = 1,
    corr: float | None = None,
    sides: Literal[1, 2] | None = None,
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by Hochberg's step-up procedure, which rejects all that Holm's does.

    With ``k > 1`` it is Sarkar's procedure: step i takes C(m - max(i, k) + k, k) times the chance
    that k null p-values are all as small as its own. ``p_adj`` can then be below ``p``, and
    positive dependence that `corr` does not state breaks the guarantee.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    {k}
    corr : float, optional
        For ``k > 1``: the correlation, 0 or more, that all pairs of the normal statistics share.
        By default they are independent.
    sides : {1, 2}, optional
        Whether the p-values are one-sided or two-sided, which `corr` needs.
    {m}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.04, 0.01, 0.03]}).mtp.hochberg()["p_adj"].round(2).tolist()
    [0.04, 0.03, 0.04]
    >>> df = pd.DataFrame({"p": [0.001, 0.02, 0.06, 0.1, 0.4]})
    >>> df.mtp.hochberg(k=2)["p_adj"].round(5).tolist()
    [1e-05, 0.004, 0.0216, 0.03, 0.16]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = adjust_by_rule(tests, _hochberg_rule(k, corr, sides), m)
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Hommel's procedure",
    Guarantee(FWER, POSITIVE_DEPENDENCE),
    topic="classical",
    source="Hommel (1988); Meijer, Krebs and Goeman (2019)",
)
def hommel(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    m: Label | int | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust p-values by Hommel's closed Simes test, which rejects all that Hochberg's does.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    {m}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.02, 0.03, 0.06]}).mtp.hommel()["p_adj"].round(3).tolist()
    [0.045, 0.06, 0.06]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = closed_simes(tests.p, tests.groups, tests.family_sizes(m))
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Rom's step-up procedure",
    Guarantee(FWER, INDEPENDENCE, alpha_dependent=True),
    topic="classical",
    source="Rom (1990)",
    critical_values=lambda m, alpha: rom_rule(alpha).critical_values(m, alpha),
    steps=rom_rule,
)
def rom(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test by Rom's step-up procedure: Hochberg's, with constants that spend all of alpha.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.0168, 0.3, 0.6]}).mtp.rom()["reject"].tolist()
    [True, False, False]
    """
    tests = read_hypotheses(df, p, by)
    return tests.result(adjust_by_rule(tests, rom_rule(alpha)), alpha, prefix, overwrite)


@procedure(
    "No adjustment",
    Guarantee(PCER, ANY_DEPENDENCE),
    topic="classical",
    source="Hochberg and Tamhane (1987)",
    critical_values=_AS_THEY_ARE.critical_values,
    steps=lambda: _AS_THEY_ARE,
)
def unadjusted(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test each row at alpha, with no regard for the others: R's "none", a baseline to compare.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.04, 0.3]}).mtp.unadjusted()["reject"].tolist()
    [True, False]
    """
    tests = read_hypotheses(df, p, by)
    return tests.result(adjust_by_rule(tests, _AS_THEY_ARE), alpha, prefix, overwrite)
