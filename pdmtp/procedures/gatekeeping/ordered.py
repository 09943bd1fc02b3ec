"""Strategies that test hypotheses, or families of them, in an order fixed in advance."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import ANY_DEPENDENCE, POSITIVE_DEPENDENCE, Guarantee, Variant
from pdmtp.catalogue.registry import procedure
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.gatekeeping.explaining import (
    GAINED,
    gatekeeping_exhibits,
    gatekeeping_wording,
    strategy_details,
)
from pdmtp.procedures.gatekeeping.kernels import ordered as kernels
from pdmtp.procedures.gatekeeping.kernels.family_graph import along_graph
from pdmtp.procedures.gatekeeping.kernels.ordered import MAX_QUADRATIC_FAMILY, FamilyComponent
from pdmtp.procedures.gatekeeping.kernels.stages import Stages
from pdmtp.procedures.gatekeeping.mixtures import (
    check_mixture_arguments,
    check_requires,
    is_mixture,
    read_mixtures,
    read_restrictions,
)
from pdmtp.procedures.gatekeeping.strategy import (
    Strategy,
    check_component,
    check_truncation,
    read_strategy,
    uses,
)
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.levels import warn_of_levels
from pdmtp.procedures.graphs.marks import mark_rows
from pdmtp.procedures.graphs.parts import Name
from pdmtp.table.columns import Keys, Label, column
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


@procedure(
    "Serial, parallel and mixture gatekeeping",
    Guarantee(FWER, ANY_DEPENDENCE),
    Variant(
        'component="hochberg" or "hommel"',
        lambda arguments: uses(arguments, "hochberg", "hommel"),
        assumption=f"{POSITIVE_DEPENDENCE} within each family",
    ),
    topic="gatekeeping",
    source="Dmitrienko, Tamhane and Wiens (2008); Dmitrienko, Kordzakhia and Tamhane (2011); "
    "Dmitrienko and Tamhane (2011); Dmitrienko, Kordzakhia and Brechenmacher (2016)",
    needs="p-values, ordered families",
    fixed_strategy=True,
    wording=gatekeeping_wording,
    exhibits=gatekeeping_exhibits,
    gained=GAINED,
    checks={
        "truncation": check_truncation,
        "component": check_component,
        "requires": check_requires,
    },
)
def gatekeeping(
    df: pd.DataFrame,
    *,
    family: Label,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    kind: Literal["parallel", "serial"] = "parallel",
    component: FamilyComponent | Sequence[FamilyComponent] = "holm",
    truncation: float | Sequence[float] = 0.5,
    retest: bool = False,
    order: Sequence[Label] | None = None,
    hypothesis: Label | None = None,
    requires: Mapping[Any, Sequence[Sequence[Name]]] | None = None,
    sequence: Label | None = None,
    mixture: Literal["standard", "modified"] = "standard",
    exhaustive: bool = False,
    graph: Graph | None = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test ordered families, each at the level that the family before it passes on.

    With `requires`, `sequence` or `exhaustive`, the closed test of a mixture decides, for at most
    20 hypotheses; tree gatekeeping is its case with truncation 0. A missing p-value acts as 1.
    Without `graph`, a family that has no rows is no part of the strategy.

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
    component : str or list of str, default "holm"
        The procedure within all families, or within each: "holm", "hochberg", "hommel",
        "bonferroni" (truncation 0), "all" or "fallback". "all" serves co-primary endpoints: each
        row gets its family's largest p-value, and the family passes on everything or nothing.
        "fallback" tests a family's n rows in row order, each at 1 / n of its level, plus
        ``truncation / n`` for each row of the rejected run just above it. A mixture takes only
        the first four. Truncated Hommel and fallback take families of up to 10,000 rows.
    truncation : float or list of floats, default 0.5
        From 0 (Bonferroni) to 1 (the whole component). If r of a family's n rows are rejected,
        and r < n, it passes on the part ``(1 - truncation) * r / n`` of its level. A number holds
        for all families but the last, which gets 1; a list has one for each, in testing order.
    retest : bool, default False
        Once all later families are wholly rejected, test a family again without truncation
        (Bonferroni by Holm), at the level that reached it.
    order : list of labels, optional
        The families in testing order.
    hypothesis : label, optional
        The column of the names that `requires` uses. By default the index.
    requires : dict, optional
        Logical restrictions, which point to earlier families. With ``{"H4": [["H1"], ["H2",
        "H3"]]}``, H4 can be rejected only with H1 and with one of H2 and H3.
    sequence : label, optional
        In place of `requires`, a column such as the dose: each row requires the row with the
        same label in the family before.
    mixture : {"standard", "modified"}, default "standard"
        The modified mixture, for `sequence` only, divides a family's level among its testable
        rows, and not among all of them.
    exhaustive : bool, default False
        Test the last family that has a level and a testable member in an intersection without
        truncation, so that it spends all that is left.
    graph : Graph, optional
        A graph whose nodes are the families, by name or else in testing order. Each starts with
        its weight, and passes on along its edges; a single `truncation` spares the families
        without an edge. Edges may lead back if all components are Holm or Bonferroni.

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

    With two doses, each secondary endpoint waits for the primary one of its own dose:

    >>> doses = trial.assign(dose=["high", "low", "high", "low"])
    >>> doses.mtp.gatekeeping(family="tier", sequence="dose")["p_adj"].round(3).tolist()
    [0.02, 0.4, 0.02, 0.4]
    """
    arguments = {
        "family": family,
        "kind": kind,
        "component": component,
        "truncation": truncation,
        "retest": retest,
        "order": order,
        "hypothesis": hypothesis,
        "requires": requires,
        "sequence": sequence,
        "mixture": mixture,
        "exhaustive": exhaustive,
        "graph": graph,
    }
    check_mixture_arguments(arguments)
    tests = read_hypotheses(df, p, by, missing_as_one=True)
    for name in ("hypothesis", "sequence"):
        if arguments[name] is not None:
            column(df, arguments[name], name)
    strategy = read_strategy(df, tests.by, tests.groups, arguments)
    restrictions = read_restrictions(tests, arguments)
    if strategy.graph is not None:
        warn_of_levels([strategy.graph], np.ones(1), alpha)
    if is_mixture(arguments):
        p_adj = np.empty(len(df))
        for rows, closed in read_mixtures(tests, strategy, restrictions, arguments):
            p_adj[rows] = closed.adjust(tests.p[rows])
    else:
        p_adj = _by_stages(tests, strategy, serial=kind == "serial", retest=retest)
    details = strategy_details(column(df, family, "family"), graph)
    result = tests.result(p_adj, alpha, prefix, overwrite, details=details)
    return result if graph is None else mark_rows(result, ["p"], None)


def _by_stages(tests: Hypotheses, strategy: Strategy, *, serial: bool, retest: bool) -> FloatArray:
    stages, components, truncation = strategy.stages, strategy.components, strategy.truncation
    _check_family_sizes(strategy)
    if strategy.graph is not None and tests.p.size:
        flow = strategy.graph.flow
        return along_graph(tests.p, stages, components, truncation, flow, serial=serial)
    if serial:
        return kernels.serial(tests.p, stages, components)
    check_stage_count(tests, stages, "families")
    return kernels.parallel(tests.p, stages, components, truncation, retest=retest)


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


def _check_family_sizes(strategy: Strategy) -> None:
    """Refuse families too large for a component whose time grows with the square of their size."""
    blended = (strategy.truncation > 0) & (strategy.truncation < 1)
    for slow, name, remedy in (
        (blended & (strategy.components == "hommel"), "Truncated Hommel", "hochberg"),
        (strategy.components == "fallback", "The fallback component", "holm"),
    ):
        largest = strategy.stages.rows.sizes.max(initial=0, where=slow)
        if largest > MAX_QUADRATIC_FAMILY:
            raise InputError(
                f"{name} takes families of up to {MAX_QUADRATIC_FAMILY:,} rows, and one has "
                f'{largest:,}. Use component="{remedy}", which has no limit.'
            )
