"""Procedures that use the supports of discrete tests, so as to waste no level."""

from __future__ import annotations

from functools import partial
from typing import Literal

import pandas as pd

from pdmtp.catalogue.error_rates import FDR, FWER
from pdmtp.catalogue.guarantees import (
    ANY_DEPENDENCE,
    INDEPENDENCE,
    POSITIVE_DEPENDENCE,
    Guarantee,
    Variant,
)
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.stepwise import Direction
from pdmtp.procedures.discrete.kernels import adjustments as levels
from pdmtp.procedures.discrete.supports import read_supports
from pdmtp.table.columns import Keys, Label
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses

_NEEDS = "p-values and their supports"


@procedure(
    "Discrete Bonferroni",
    Guarantee(FWER, ANY_DEPENDENCE),
    topic="discrete",
    source="Zhu (2017), Procedures 2.1 and 2.2",
    needs=_NEEDS,
)
def discrete_bonferroni(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    support: Label = "support",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust each p-value to the sum of all tests' chances of one as small.

    It rejects all that Bonferroni's and Tarone's procedures do.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.discrete_bonferroni()["p_adj"].round(4).tolist()
    [0.01, 0.05]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(tests, support, levels.bonferroni, "down")
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Discrete Sidak",
    Guarantee(FWER, INDEPENDENCE),
    topic="discrete",
    source="Sidak (1967); Zhu (2017)",
    needs=_NEEDS,
    gained=("step",),
)
def discrete_sidak(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    support: Label = "support",
    step: Literal["single", "down"] = "single",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Adjust each p-value to the chance that any of the independent tests gives one as small.

    It rejects all that Sidak's correction and `discrete_bonferroni` do.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.
    step : {"single", "down"}, default "single"
        "down" takes that chance over the remaining tests only, and rejects all that
        `discrete_holm` does too.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.discrete_sidak()["p_adj"].round(4).tolist()
    [0.01, 0.0496]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(tests, support, levels.holm_sidak if step == "down" else levels.sidak, "down")
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Discrete Holm step-down procedure",
    Guarantee(FWER, ANY_DEPENDENCE),
    topic="discrete",
    source="Zhu (2017), Procedure 2.3",
    needs=_NEEDS,
    gained=("weight",),
)
def discrete_holm(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    support: Label = "support",
    weight: Label | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Step down, summing the remaining tests' chances of a p-value as small.

    It rejects all that Holm's procedure, `tarone_holm` and `discrete_bonferroni` do. With
    weights it steps in order of q = p / w, and test j adds its chance of a p-value of at most
    w_j q; a row of weight 0 is never rejected.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.
    {weight}

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.03, 0.04], "support": [[0.03, 1], [0.025, 0.04, 1]]})
    >>> df.mtp.discrete_holm()["p_adj"].round(4).tolist()
    [0.055, 0.055]
    """
    tests = read_hypotheses(df, p, by)
    if weight is None:
        p_adj = _adjust(tests, support, levels.holm, "down")
    else:
        supports = read_supports(tests, support)
        p_adj = levels.weighted_holm(tests.p, tests.weights(weight), tests.groups, supports)
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Discrete Hochberg step-up procedure",
    Guarantee(
        FWER,
        "null p-values with one support and positive dependence (PRDS), or with two points each",
        proof="partial",
    ),
    topic="discrete",
    source="Zhu (2017), Procedure 2.4",
    needs=_NEEDS,
)
def discrete_hochberg(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    support: Label = "support",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Step up, summing the remaining tests' chances of a p-value as small.

    It rejects all that Hochberg's procedure and `discrete_holm` do. Outside the two cases of
    Zhu's Theorems 2.3 and 2.4 it has no proof; `discrete_holm` always has one.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.03, 0.04], "support": [[0.03, 1], [0.025, 0.04, 1]]})
    >>> df.mtp.discrete_hochberg()["p_adj"].round(4).tolist()
    [0.04, 0.04]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(tests, support, levels.holm, "up")
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Tarone's modified Bonferroni procedure",
    Guarantee(FWER, ANY_DEPENDENCE),
    topic="discrete",
    source="Tarone (1990); Hommel and Krummenauer (1998)",
    needs=_NEEDS,
)
def tarone(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    support: Label = "support",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Multiply each p-value by the number of tests that can attain one as small.

    This is the form T*, which rejects more as alpha grows, and all that Tarone's first form does.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.tarone()["p_adj"].round(4).tolist()
    [0.01, 0.08]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(tests, support, levels.tarone, "down")
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Tarone-Holm step-down procedure",
    Guarantee(FWER, ANY_DEPENDENCE),
    topic="discrete",
    source="Hommel and Krummenauer (1998)",
    needs=_NEEDS,
)
def tarone_holm(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    support: Label = "support",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Step down, counting the remaining tests that can attain a p-value as small (TH*).

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.tarone_holm()["p_adj"].round(4).tolist()
    [0.01, 0.04]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(tests, support, levels.tarone_holm, "down")
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Roth's step-up procedure",
    Guarantee(FWER, POSITIVE_DEPENDENCE, alpha_dependent=True),
    topic="discrete",
    source="Roth (1999); Zhu (2017), Procedure 1.5",
    needs=_NEEDS,
    simple_selection=False,
)
def roth(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    support: Label = "support",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test by Roth's two stages of Hochberg's procedure, on the tests that can attain its levels.

    It rejects all that Hochberg's procedure does, but may reject less at a larger alpha.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.04, 0.3], "support": [[0.04, 1], [0.06, 0.3, 1]]})
    >>> df.mtp.roth()["reject"].tolist()
    [True, False]
    """
    tests = read_hypotheses(df, p, by)
    p_adj = _adjust(tests, support, partial(levels.roth, alpha=alpha), "up")
    return tests.result(p_adj, alpha, prefix, overwrite)


@procedure(
    "Discrete Benjamini-Hochberg",
    Guarantee(FDR, INDEPENDENCE, alpha_dependent=True),
    Variant(
        'direction="down"',
        lambda arguments: arguments["direction"] == "down",
        alpha_dependent=False,
    ),
    Variant(
        'dependence="arbitrary"',
        lambda arguments: arguments["dependence"] == "arbitrary",
        assumption=ANY_DEPENDENCE,
        alpha_dependent=False,
    ),
    topic="discrete",
    source="Doehler, Durand and Roquain (2018); Doehler (2018)",
    needs=_NEEDS,
    gained=("dependence",),
)
def discrete_bh(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    support: Label = "support",
    direction: Literal["up", "down"] = "up",
    adaptive: bool = False,
    dependence: Literal["independent", "arbitrary"] = "independent",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test by the procedures HSU, HSD, AHSU and AHSD, which adapt BH to discrete tests.

    Step k compares a sum over the tests' null distributions at p with ``alpha * k``, and
    ``p_adj`` is alpha times the ratio of the two, made monotone.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}
    support : label, default "support"
        The column of attainable p-values. A row without any is continuous.
    direction : {"up", "down"}, default "up"
        Step up from the largest p-value, or down from the smallest. Neither always rejects more.
    adaptive : bool, default False
        Sum only the m - k + 1 largest terms at step k. This rejects at least as much.
    dependence : {"independent", "arbitrary"}, default "independent"
        "arbitrary" is the discrete Benjamini-Yekutieli procedure. It steps up, is not adaptive,
        and rejects all that ``bh(dependence="arbitrary")`` does.

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    >>> df.mtp.discrete_bh(direction="down")["p_adj"].round(4).tolist()
    [0.0101, 0.0259]
    """
    tests = read_hypotheses(df, p, by)
    method: levels.Adjustment
    if dependence == "arbitrary":
        if adaptive or direction == "down":
            raise InputError(
                "dependence='arbitrary' has one form, which steps up and is not adaptive. "
                "Leave out direction= and adaptive=."
            )
        method = levels.yekutieli
    elif direction == "up":
        method = partial(levels.bh_up, alpha=alpha, adaptive=adaptive)
    else:
        method = partial(levels.bh_down, adaptive=adaptive)
    p_adj = _adjust(tests, support, method, direction)
    return tests.result(p_adj, alpha, prefix, overwrite)


def _adjust(
    tests: Hypotheses, support: Label, method: levels.Adjustment, direction: Direction
) -> FloatArray:
    return levels.adjust(method, direction, tests.p, tests.groups, read_supports(tests, support))
