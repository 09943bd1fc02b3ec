"""P-values from test statistics, or from their logarithms."""

from __future__ import annotations

from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from scipy import special

from pdmtp.catalogue.error_rates import NO_RATE
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.kinds import TEST
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import ROUNDING, FloatArray
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.kernels.tails import p_values
from pdmtp.table.columns import Label, column
from pdmtp.table.numbers import numeric, read_column_or_number, read_numbers
from pdmtp.table.results import attach
from pdmtp.table.validation import Rule, require

Scale: TypeAlias = Literal["-log10", "log10", "-ln", "ln", "phred", "z", "t", "chi2"]

# The base, and the factor that turns a value into its exponent.
_LOGARITHMS = {
    "-log10": (10.0, -1.0),
    "log10": (10.0, 1.0),
    "-ln": (np.e, -1.0),
    "ln": (np.e, 1.0),
    "phred": (10.0, -0.1),
}
_DEGREES_OF_FREEDOM = numeric(
    Rule("hold positive degrees of freedom", lambda dof: dof > 0, "Correct these cells.")
)


@procedure(
    "P-values from a statistic",
    Guarantee(NO_RATE, "the stated scale or null distribution"),
    topic="tables",
    source="Student (1908); Pearson (1900)",
    needs="a statistic, or a logarithm of p",
    kind=TEST,
)
def p_from(
    df: pd.DataFrame,
    *,
    statistic: Label,
    scale: Scale,
    dof: Label | float | None = None,
    alternative: Alternative = "two-sided",
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Add raw p-values from a test statistic, or from a logarithm of p.

    The next method takes the new column, even if the table has another with a like name.

    {guarantee}

    Parameters
    ----------
    {df}
    statistic : label
        The column to convert. A missing value gives a missing p-value.
    scale : {"-log10", "log10", "-ln", "ln", "phred", "z", "t", "chi2"}
        What it holds. "phred" is -10 log10(p), and "chi2" takes the upper tail.
    dof : label or float, optional
        The degrees of freedom, which "t" and "chi2" need.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The sides of a z or t test.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p``. Below about 1e-308 it is 0.

    Examples
    --------
    >>> peaks = pd.DataFrame({"-10*log10(pvalue)": [30.0, 10.0]})
    >>> peaks.mtp.p_from(statistic="-10*log10(pvalue)", scale="phred")["p"].round(4).tolist()
    [0.001, 0.1]
    """
    if (dof is None) == (scale in ("t", "chi2")):
        raise InputError(
            f"scale={scale!r} needs dof=, the degrees of freedom: a column or a number."
            if dof is None
            else f"dof= has no use with scale={scale!r}. Leave it out, or pass scale='t'."
        )
    if alternative != "two-sided" and scale not in ("z", "t"):
        raise InputError(f"alternative= is for z and t. With scale={scale!r}, leave it out.")
    cells, values = (
        column(df, statistic, "statistic"),
        read_numbers(df, statistic, "statistic", numeric()),
    )
    if scale in _LOGARITHMS:
        base, factor = _LOGARITHMS[scale]
        sign = "0 or less" if factor > 0 else "0 or more"
        remedy = "Check the sign and the base of the logarithm in scale=."
        require(
            cells, ~(values * factor > ROUNDING), f"hold {scale} values, which are {sign}", remedy
        )
        with np.errstate(under="ignore"):
            exponents = np.minimum(values * factor, 0)
            p = np.exp(exponents) if base == np.e else base**exponents
    elif scale == "chi2":
        require(
            cells, ~(values < 0), "hold chi-square values, which are 0 or more", "Check scale=."
        )
        dofs = _read_dof(df, dof, values)
        if np.isinf(dofs).any():
            raise InputError("dof= must be finite with scale='chi2'.")
        p = special.chdtrc(dofs, values)
    else:
        p = p_values(values, None if dof is None else _read_dof(df, dof, values), alternative)
    if prefix + "p" == statistic and not overwrite:
        raise InputError(f"The result would replace {statistic!r}. Pass prefix='mtp_'.")
    return attach(df, {"p": p}, prefix, overwrite)


def _read_dof(df: pd.DataFrame, dof: Label | float, statistics: FloatArray) -> FloatArray:
    """The degrees of freedom, which each row with a statistic needs."""
    rows = np.flatnonzero(~np.isnan(statistics))
    dofs = np.full(len(df), np.nan)
    dofs[rows] = read_column_or_number(df, dof, "dof", _DEGREES_OF_FREEDOM, rows)
    if np.isnan(dofs[rows]).any():
        known = ~np.isnan(dofs) | np.isnan(statistics)
        require(
            column(df, dof, "dof"), known, "have a value beside each statistic", "Fill these in."
        )
    return dofs
