"""Exact tests on counts, which give each row a p-value and its support."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import NO_RATE
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.kinds import TEST
from pdmtp.catalogue.registry import procedure
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.discrete.counts import COUNT, EXPOSURE, PROBABILITY, read_events
from pdmtp.procedures.discrete.kernels import tails
from pdmtp.procedures.discrete.kernels.exact import Binomial, Hypergeometric, Null, exact_test
from pdmtp.procedures.discrete.kernels.supports import CONTINUOUS, Supports
from pdmtp.procedures.discrete.support_text import as_printed
from pdmtp.procedures.discrete.supports import require_within_limits, support_column
from pdmtp.table.columns import Label, column
from pdmtp.table.groups import read_groups
from pdmtp.table.numbers import read_column_or_number, read_numbers
from pdmtp.table.results import Values, attach


@procedure(
    "Fisher's exact test",
    Guarantee(NO_RATE, "independent subjects in two separate arms"),
    topic="discrete",
    source="Fisher (1935)",
    needs="events and subjects in two arms",
    kind=TEST,
    gained=("support",),
)
def fisher_exact(
    df: pd.DataFrame,
    *,
    x1: Label,
    n1: Label | int,
    x2: Label,
    n2: Label | int,
    alternative: Alternative = "two-sided",
    support: bool = True,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Compare two proportions in each row by Fisher's exact test.

    {guarantee}

    Parameters
    ----------
    {df}
    x1, x2 : label
        The columns that count the subjects with an event, in arm 1 and in arm 2.
    n1, n2 : label or int
        All subjects in each arm, with or without an event: a column, or one number for all rows.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater": arm 1's rate is higher. "two-sided" sums the outcomes that are no likelier
        than the observed one, as R does.
    support : bool, default True
        False adds only ``p``. Large counts then cost no more than small ones.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p`` and ``support``, the p-values that the row's margins allow.
        Both are missing where a count is.

    Examples
    --------
    >>> df = pd.DataFrame({"drug": [3, 0], "placebo": [0, 0]})
    >>> df.mtp.fisher_exact(x1="drug", n1=3, x2="placebo", n2=3)
       drug  placebo    p     support
    0     3        0  0.1  [0.1, 1.0]
    1     0        0  1.0       [1.0]
    """
    events1, subjects1 = read_events(df, x1, n1, "1")
    events2, subjects2 = read_events(df, x2, n2, "2")
    margins = [subjects1, subjects2, events1 + events2]
    results = _test(column(df, x1, "x1"), events1, Hypergeometric, margins, alternative, support)
    return attach(df, results, prefix, overwrite)


@procedure(
    "Exact binomial test",
    Guarantee(NO_RATE, "independent trials with one chance of success"),
    topic="discrete",
    source="Clopper and Pearson (1934)",
    needs="successes and trials",
    kind=TEST,
    gained=("support",),
)
def binomial_exact(
    df: pd.DataFrame,
    *,
    x: Label,
    n: Label | int,
    prob: Label | float = 0.5,
    alternative: Alternative = "two-sided",
    support: bool = True,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test in each row whether the chance of a success is `prob`.

    {guarantee}

    Parameters
    ----------
    {df}
    x : label
        The column that counts the successes.
    n : label or int
        The number of trials: a column, or one number for all rows.
    prob : label or float, default 0.5
        The chance of a success under the null hypothesis: a column or a number.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater": the chance is above `prob`. "two-sided" sums the outcomes that are no likelier
        than the observed one, as R does.
    support : bool, default True
        False adds only ``p``. Large counts then cost no more than small ones.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p`` and ``support``, the p-values that the row's trials allow.
        Both are missing where an input is.

    Examples
    --------
    >>> pd.DataFrame({"heads": [4, 1]}).mtp.binomial_exact(x="heads", n=4)
       heads      p              support
    0      4  0.125  [0.125, 0.625, 1.0]
    1      1  0.625  [0.125, 0.625, 1.0]
    """
    successes, trials = read_events(df, x, n)
    chance = read_column_or_number(df, prob, "prob", PROBABILITY)
    parameters = [trials, chance, 1 - chance]
    results = _test(column(df, x, "x"), successes, Binomial, parameters, alternative, support)
    return attach(df, results, prefix, overwrite)


@procedure(
    "Exact test of two Poisson rates",
    Guarantee(NO_RATE, "two independent Poisson counts"),
    topic="discrete",
    source="Przyborowski and Wilenski (1940)",
    needs="two counts and their exposures",
    kind=TEST,
    gained=("support",),
)
def poisson_exact(
    df: pd.DataFrame,
    *,
    x1: Label,
    x2: Label,
    t1: Label | float = 1,
    t2: Label | float = 1,
    alternative: Alternative = "two-sided",
    support: bool = True,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Compare two rates in each row: given their sum, x1 is binomial with chance t1 / (t1 + t2).

    {guarantee}

    Parameters
    ----------
    {df}
    x1, x2 : label
        The columns that count the events.
    t1, t2 : label or float, default 1
        The exposures, such as years at risk: a column, or one number for all rows.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater": the first rate is higher. "two-sided" sums the outcomes that are no likelier
        than the observed one, as R does.
    support : bool, default True
        False adds only ``p``. Large counts then cost no more than small ones.
    {prefix}

    Returns
    -------
    DataFrame
        The rows of `df`, with ``p`` and ``support``, the p-values that the row's sum allows.
        Both are missing where an input is.

    Examples
    --------
    >>> df = pd.DataFrame({"drug": [2], "placebo": [0]})
    >>> df.mtp.poisson_exact(x1="drug", x2="placebo", t1=100, t2=400, alternative="greater")
       drug  placebo     p            support
    0     2        0  0.04  [0.04, 0.36, 1.0]
    """
    events1, events2 = read_numbers(df, x1, "x1", COUNT), read_numbers(df, x2, "x2", COUNT)
    exposure1 = read_column_or_number(df, t1, "t1", EXPOSURE)
    exposure2 = read_column_or_number(df, t2, "t2", EXPOSURE)
    with np.errstate(over="ignore"):  # an infinite ratio is a share of 0
        shares = [1 / (1 + exposure2 / exposure1), 1 / (1 + exposure1 / exposure2)]
    parameters = [events1 + events2, *shares]
    results = _test(column(df, x1, "x1"), events1, Binomial, parameters, alternative, support)
    return attach(df, results, prefix, overwrite)


def _test(
    cells: pd.Series[Any],
    x: FloatArray,
    law: type[Null],
    parameters: list[FloatArray],
    alternative: Alternative,
    support: bool,
) -> dict[str, Values]:
    """Test the counts `x`, read from `cells`, computing each distinct null distribution once."""
    complete = ~np.isnan(sum(parameters, x))
    known = pd.DataFrame({index: values[complete] for index, values in enumerate(parameters)})
    p = np.full(x.size, np.nan)
    if not support:
        alike = read_groups(known.assign(x=x[complete]), [*known, "x"])
        null = law(*known.to_numpy()[alike.first_rows].T)
        tested = tails.p_values(null, x[complete][alike.first_rows], alternative)
        p[complete] = as_printed(tested)[alike.codes]
        return {"p": p}

    alike = read_groups(known, list(known))
    null = law(*known.to_numpy()[alike.first_rows].T)
    require_within_limits(cells.iloc[complete], null.sizes, alike.codes)
    tested, supports = exact_test(null, alike.codes, x[complete], alternative)

    codes = np.full(x.size, CONTINUOUS)
    p[complete], codes[complete] = as_printed(tested), supports.codes
    return {"p": p, "support": support_column(Supports(supports.points, supports.offsets, codes))}
