"""Strategies that test hypotheses, or families of them, in an order fixed in advance."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import ANY_DEPENDENCE, POSITIVE_DEPENDENCE, Guarantee, Variant
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.gatekeeping.kernels import ordered as kernels
from pdmtp.procedures.gatekeeping.kernels.ordered import MAX_TRUNCATED_HOMMEL, Component
from pdmtp.procedures.gatekeeping.kernels.stages import Stages
from pdmtp.table.arguments import fraction
from pdmtp.table.columns import Keys, Label
from pdmtp.table.groups import read_order
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses

MAX_ROWS_TIMES_STAGES = 10**9


@procedure(
    "Fixed sequence",
    Guarantee(FWER, ANY_DEPENDENCE),
    topic="gatekeeping",
    source="Maurer, Hothorn and Lehmacher (1995)",
    needs="p-values in testing order",
    fixed_strategy=True,
)
def fixed_sequence(
    df: pd.DataFrame,
    *,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test the rows from the top, each at the full alpha, and stop at the first failure.

    The order must be fixed before the data are seen: never sort by p-value. A missing p-value
    acts as 1, and so ends the sequence.

    {guarantee}

    Parameters
    ----------
    {df}
    {common}

    {returns}

    Examples
    --------
    >>> pd.DataFrame({"p": [0.03, 0.01, 0.2, 0.001]}).mtp.fixed_sequence()
           p  p_adj  reject
    0  0.030   0.03    True
    1  0.010   0.03    True
    2  0.200   0.20   False
    3  0.001   0.20   False
    """
    tests = read_hypotheses(df, p, by, missing_as_one=True)
    return tests.result(kernels.fixed_sequence(tests.p, tests.groups), alpha, prefix, overwrite)


@procedure(
    "Fallback",
    Guarantee(FWER, ANY_DEPENDENCE),
    topic="gatekeeping",
    source="Wiens (2003)",
    needs="p-values in testing order, weights",
    fixed_strategy=True,
)
def fallback(
    df: pd.DataFrame,
    *,
    weight: Label,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test each row at its share of alpha, plus the level of the row above if that is rejected.

    The order of the rows must be fixed before the data are seen. A row of weight 0 can inherit a
    level, and the last row passes nothing back. A missing p-value acts as 1 and keeps its weight.

    {guarantee}

    Parameters
    ----------
    {df}
    weight : label
        A column of weights, 0 or more and of any scale. They are scaled to sum to 1.
    {common}

    {returns}

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.2, 0.01, 0.02], "w": [2, 1, 1]})
    >>> df.mtp.fallback(weight="w")
          p  w  p_adj  reject
    0  0.20  2   0.40   False
    1  0.01  1   0.04    True
    2  0.02  1   0.04    True
    """
    tests = read_hypotheses(df, p, by, missing_as_one=True)
    p_adj = kernels.fallback(tests.p, tests.weights(weight), tests.groups)
    return tests.result(p_adj, alpha, prefix, overwrite)


def _check_truncation(name: str, value: object) -> float | list[float]:
    labelled = isinstance(value, pd.Series) and not isinstance(value.index, pd.RangeIndex)
    if labelled or isinstance(value, Mapping | Set):
        raise InputError(f"{name}= must be a number, or a list of numbers in testing order.")
    if isinstance(value, Iterable) and pd.api.types.is_list_like(value):
        return [fraction(name, each, zero=True, one=True) for each in value]
    return fraction(name, value, zero=True, one=True)


@procedure(
    "Serial and parallel gatekeeping",
    Guarantee(FWER, ANY_DEPENDENCE),
    Variant(
        'component="hochberg" or "hommel"',
        lambda arguments: arguments["component"] in ("hochberg", "hommel"),
        assumption=f"{POSITIVE_DEPENDENCE} within each family",
    ),
    topic="gatekeeping",
    source="Dmitrienko, Tamhane and Wiens (2008); Dmitrienko, Kordzakhia and Tamhane (2011)",
    needs="p-values, ordered families",
    fixed_strategy=True,
    checks={"truncation": _check_truncation},
)
def gatekeeping(
    df: pd.DataFrame,
    *,
    family: Label,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    kind: Literal["parallel", "serial"] = "parallel",
    component: Component = "holm",
    truncation: float | Sequence[float] = 0.5,
    retest: bool = False,
    order: Sequence[Label] | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test ordered families, each at the level that the family before it passes on.

    A missing p-value acts as 1. A family that has no rows is no part of the strategy.

    {guarantee}

    Parameters
    ----------
    {df}
    family : label
        The column of families: numbers, an ordered categorical, or labels that `order` lists.
    {common}
    kind : {"parallel", "serial"}, default "parallel"
        A parallel gate opens in part with each rejection, a serial gate only when its whole
        family is rejected. `truncation` and `retest` have no effect on serial gates.
    component : {"holm", "hochberg", "hommel", "bonferroni"}, default "holm"
        The procedure within each family. Truncated Hommel takes families of up to 10,000 rows.
    truncation : float or list of floats, default 0.5
        From 0 (Bonferroni) to 1 (the whole component). If r of a family's n rows are rejected,
        and r < n, it passes on the part ``(1 - truncation) * r / n`` of its level. A number holds
        for all families but the last, which gets 1; a list has one for each, in testing order.
    retest : bool, default False
        Once all later families are wholly rejected, test a family again without truncation
        (Bonferroni by Holm), at the level that reached it.
    order : list of labels, optional
        The families in testing order.

    {returns}

    Examples
    --------
    >>> trial = pd.DataFrame({"tier": [1, 1, 2, 2], "p": [0.01, 0.3, 0.004, 0.02]})
    >>> trial.mtp.gatekeeping(family="tier")
       tier      p  p_adj  reject
    0     1  0.010  0.020    True
    1     1  0.300  0.400   False
    2     2  0.004  0.032    True
    3     2  0.020  0.080   False
    """
    tests = read_hypotheses(df, p, by, missing_as_one=True)
    places = read_order(df, family, "family", order)
    stages = Stages.of(places, tests.groups)
    if kind == "serial":
        return tests.result(kernels.serial(tests.p, stages, component), alpha, prefix, overwrite)
    check_stage_count(tests, stages, "families")
    if isinstance(truncation, Sequence):
        truncations = _listed(truncation, places[stages.rows.first_rows], order)
    else:
        truncations = np.where(stages.last, 1.0, truncation)
    largest = stages.rows.sizes[(truncations > 0) & (truncations < 1)].max(initial=0)
    if component == "hommel" and largest > MAX_TRUNCATED_HOMMEL:
        raise InputError(
            f"Truncated Hommel takes families of up to {MAX_TRUNCATED_HOMMEL:,} rows, and one "
            f'has {largest:,}. Use component="hochberg", which has no limit.'
        )
    p_adj = kernels.parallel(tests.p, stages, component, truncations, retest=retest)
    return tests.result(p_adj, alpha, prefix, overwrite)


def check_stage_count(tests: Hypotheses, stages: Stages, noun: str) -> None:
    """Refuse a group in which too many rows could each pass a level through too many stages."""
    rows, counts = tests.groups.sizes, stages.groups.sizes
    too_large = rows * counts > MAX_ROWS_TIMES_STAGES
    if too_large.any():
        group = int(too_large.argmax())
        raise InputError(
            f"Parallel gatekeeping is limited to {MAX_ROWS_TIMES_STAGES:,} for rows times {noun}, "
            f"but {tests.describe(group)} has {rows[group]:,} rows in {counts[group]:,} {noun}. "
            f"Use fewer {noun}; for single rows, fixed_sequence() and fallback() have no limit."
        )


def _listed(
    truncation: Sequence[float], places: IntArray, order: Sequence[Label] | None
) -> FloatArray:
    """Look up each stage's truncation in a list for the table's families, or for `order`."""
    if order is None or len(order) != len(truncation):
        present, places = np.unique(places, return_inverse=True)
        if present.size not in (0, len(truncation)):
            raise InputError(
                f"truncation= lists {len(truncation)} values for {present.size} families. "
                "Give one for each family, the last included, or a single number."
            )
    return np.array(truncation, dtype=np.float64)[places]
