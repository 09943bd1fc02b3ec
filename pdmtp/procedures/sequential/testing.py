"""`group_sequential`: testing a graph at interim and final analyses."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.registry import procedure
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.levels import warn_of_levels
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.sequential.exhibits import sequential_exhibits, sequential_wording
from pdmtp.procedures.sequential.kernels.decisions import course
from pdmtp.procedures.sequential.kind import SEQUENTIAL
from pdmtp.procedures.sequential.layout import Layout, for_each_hypothesis, read_layout
from pdmtp.procedures.sequential.recorded import details_of, note_positions
from pdmtp.procedures.sequential.schedule import Schedule, read_graph, read_schedule, read_time
from pdmtp.procedures.sequential.spending import Spending
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, column
from pdmtp.table.fingerprints import with_plain_nan
from pdmtp.table.hypotheses import read_hypotheses
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.results import Values, attach, decide

_ASSUMPTION = (
    "one-sided normal statistics with independent increments and analyses timed without regard "
    "to the effects, under any dependence between hypotheses"
)


@procedure(
    "Group sequential test",
    Guarantee(FWER, _ASSUMPTION),
    topic="sequential",
    source="Maurer and Bretz (2013); Lan and DeMets (1983)",
    needs="p-values and the information at each analysis",
    kind=SEQUENTIAL,
    fixed_strategy=True,
    simple_selection=False,
    wording=sequential_wording,
    exhibits=sequential_exhibits,
)
def group_sequential(
    df: pd.DataFrame,
    *,
    analysis: Label,
    information: Label,
    graph: Graph | None = None,
    hypothesis: Label | None = None,
    planned: Label | float | None = None,
    spending_time: Label | None = None,
    final: Label | None = None,
    spending: Spending = "obrien_fleming",
    look_back: bool | Mapping[Any, bool] = False,
    order: Sequence[Label] | None = None,
    p: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test hypotheses at interim and final analyses, by a graph and spending functions.

    A row is one hypothesis at one analysis, with the nominal one-sided p-value of all data so
    far. Run a two-sided protocol at 0.05 with alpha=0.025. The last row is never taken to be
    final. Without a row a hypothesis is not tested, and its unspent error carries on. A row with
    a missing p-value spends its share and gets its bound: that is how to enter a coming analysis.

    {guarantee}

    Parameters
    ----------
    df : DataFrame
        One row for each hypothesis at each analysis. It is not changed.
    analysis : label
        The column that tells the analyses apart, at most 20: numbers, dates or an ordered
        categorical, shared by all hypotheses.
    information : label
        The column of events, subjects or 1 / variance so far. Only the ratios within a hypothesis
        matter; they give the correlations of its statistics.
    graph : Graph, optional
        The strategy, without logical restrictions. By default the rows are of one hypothesis.
    hypothesis : label, optional
        The column of the hypotheses' names. By default the index, or, for an unnamed graph, the
        order of the rows within each analysis.
    planned : label or number, optional
        The information planned for the final analysis. The spending time is the information over
        this, capped at 1. Either this or `spending_time` is required.
    spending_time : label, optional
        A column of spending times, above 0 and at most 1, such as calendar time.
    final : label, optional
        A boolean column that marks a final analysis, where the spending time is 1 even if the
        information fell short.
    spending : str, function or dict, default "obrien_fleming"
        The spending function: "obrien_fleming", "pocock", "hsd(-4)" with any number, "power(3)"
        with any number above 0, or one of these for each hypothesis.

        A function ``f(level, s)`` gives the error spent by the spending time s. It must spend the
        whole level at s = 1, and no less at any analysis as the level rises to 0.3.
    look_back : bool or dict, default False
        When a hypothesis's level rises, also hold its earlier p-values against their new bounds.
        It can be set for each hypothesis.
    order : list, optional
        The analyses from first to last, which text labels need.
    {common}

    Returns
    -------
    DataFrame
        The rows of `df`, with these columns. A row's *span* runs from its analysis to just before
        the hypothesis's next row with a p-value, so its last such row is the verdict.

        - ``p_repeated``: the smallest level whose bound the p-value meets.
        - ``p_sequential``: the smallest ``p_repeated`` of the hypothesis so far.
        - ``level``: its share of alpha when it was rejected, if that is by the end of the span;
          or else at the end of the row's analysis (with `look_back`, of the span).
        - ``bound``: the nominal p-value that this analysis needs at that level.
        - ``rejected_at``: the analysis that rejected the hypothesis, on all of its rows.
        - ``p_adj``, ``reject``: the smallest alpha that rejects it by the end of the span, and
          whether `alpha` does.

    See Also
    --------
    sequential_bounds : The bounds at every level that a hypothesis can reach, for the protocol.
    graphical : The same test at a single analysis.

    Examples
    --------
    >>> looks = pd.DataFrame(
    ...     {
    ...         "endpoint": ["pfs", "os", "pfs", "os"],
    ...         "look": [1, 1, 2, 2],
    ...         "events": [200, 110, 300, 190],
    ...         "planned": [300, 280, 300, 280],
    ...         "p": [0.004, 0.09, 0.002, 0.011],
    ...     }
    ... )
    >>> result = looks.mtp.group_sequential(
    ...     graph=Graph.holm(["pfs", "os"]),
    ...     hypothesis="endpoint",
    ...     analysis="look",
    ...     information="events",
    ...     planned="planned",
    ...     alpha=0.025,
    ... )
    >>> result[["endpoint", "look", "p", "level", "bound", "reject"]].round(4)
      endpoint  look      p   level   bound  reject
    0      pfs     1  0.004  0.0125  0.0022   False
    1       os     1  0.090  0.0125  0.0001   False
    2      pfs     2  0.002  0.0125  0.0118    True
    3       os     2  0.011  0.0250  0.0064   False
    """
    parts = read_graph(graph)
    time = read_time(df, information, planned, spending_time, final)
    tests = read_hypotheses(df, p, by, missing_as_one=True)
    layout = read_layout(df, parts, hypothesis, analysis, order, tests.by)
    schedule = read_schedule(layout, information, time, spending)
    backs = [
        check.flag("look_back", b) for b in for_each_hypothesis(layout, look_back, "look_back")
    ]
    if parts is not None:
        warn_of_levels([parts], np.ones(1), alpha)
    columns = _decided(schedule, parts, tests.all_p, backs, alpha)

    inputs = {"p": with_plain_nan(tests.all_p), "information": schedule.information}
    for argument, label in (("planned", planned), ("spending_time", spending_time)):
        if isinstance(label, str):
            inputs[argument] = parse_numbers(column(df, label, argument)).values
    details = details_of(layout, parts, order, spending, look_back)
    found: dict[str, Any] = {"p": tests.p_label, "by": tests.by, "hypothesis": layout.source}
    result = attach(df, columns, prefix, overwrite, inputs=inputs, details=details, **found)
    note_positions(result, layout, columns["p_repeated"])
    return result


def _decided(
    schedule: Schedule, graph: GraphParts | None, p: FloatArray, backs: list[bool], alpha: float
) -> dict[str, Values]:
    """Lay the rows out by trial, analysis and hypothesis, test them, and read the columns off."""
    layout = schedule.layout
    trial, analysis = layout.trials.codes, layout.analysis
    node = np.zeros_like(analysis) if graph is None else layout.hypothesis
    flow = (Graph.holm(1)._parts if graph is None else graph).flow
    shape = (layout.trials.count, int(analysis.max(initial=0)) + 1, len(flow) - 1)
    missing, looks_back = np.isnan(p), np.array(backs, dtype=bool)[layout.hypothesis]

    p_repeated = schedule.repeated_p(p)
    repeated = np.full(shape, np.inf)
    repeated[trial, analysis, node] = np.where(missing, np.inf, p_repeated)
    sequential = np.minimum.accumulate(repeated, axis=1)
    remembers = np.zeros((shape[0], 1, shape[2]), dtype=bool)
    remembers[trial, 0, node] = looks_back
    found = course(np.where(remembers, sequential, repeated), flow, alpha)

    end = _ends_of_spans(repeated)[trial, analysis, node]
    rejected_at = found.rejected_at[trial, node]
    counted_at = np.where(looks_back | (rejected_at <= end), end, analysis)
    level = alpha * found.weight[trial, counted_at, node]
    p_adj = np.where(missing, np.nan, found.p_adj[trial, end, node])
    return {
        "p_repeated": p_repeated,
        "p_sequential": np.where(missing, np.nan, sequential[trial, analysis, node]),
        "level": level,
        "bound": schedule.bounds(np.arange(p.size), level).bound,
        "rejected_at": _labels_of(layout, rejected_at),
        "p_adj": p_adj,
        "reject": decide(p_adj, alpha),
    }


def _ends_of_spans(repeated: FloatArray) -> IntArray:
    """The last analysis before each hypothesis's next p-value, or else the last of all."""
    count = repeated.shape[1]
    ends = np.full(repeated.shape, count - 1)
    for analysis in reversed(range(count - 1)):
        ends[:, analysis] = np.where(
            np.isfinite(repeated[:, analysis + 1]), analysis, ends[:, analysis + 1]
        )
    return ends


def _labels_of(layout: Layout, analysis: IntArray) -> Values:
    """The label of an analysis of each row's trial, in a dtype that can hold a missing one."""
    labels = layout.labels
    if isinstance(labels.dtype, np.dtype) and labels.dtype.kind in "iu":
        labels = labels.convert_dtypes()
    taken = pd.Series(
        labels.array.take(layout.row_at(layout.trials.codes, analysis), allow_fill=True)
    )
    return taken.to_numpy() if isinstance(taken.dtype, np.dtype) else taken.array
