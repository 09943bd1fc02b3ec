"""`sequential_bounds`: the table of bounds that a protocol prints."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import ROUNDING, FloatArray, concatenated_ranges
from pdmtp.procedures.graphs.closure import MAX_CLOSED
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.kernels.flow import intersection_weights
from pdmtp.procedures.graphs.levels import warn_of_levels
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.sequential.layout import read_layout
from pdmtp.procedures.sequential.schedule import read_graph, read_schedule, read_time
from pdmtp.procedures.sequential.spending import Spending
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, column, listing
from pdmtp.table.groups import key_labels

MAX_BOUNDS = 200_000
_INSTEAD = "group_sequential() gives the bounds at the levels in force, even with no p-value yet."


@on_accessor
@cites("Maurer and Bretz (2013); Lan and DeMets (1983)")
def sequential_bounds(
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
    order: Sequence[Label] | None = None,
    alpha: float = 0.05,
    by: Keys = None,
) -> pd.DataFrame:
    """Give the bounds of every analysis, at each level that a hypothesis can reach in the graph.

    This is the protocol's table, and needs no p-values. The bounds are one-sided. They hold for the
    information in the plan; `group_sequential` computes them again from what was observed.

    Parameters
    ----------
    df : DataFrame
        The plan: one row for each hypothesis at each analysis.
    analysis : label
        The column that tells the analyses apart: numbers, dates or an ordered categorical.
    information : label
        The column of events, subjects or 1 / variance that are expected by each analysis.
    graph : Graph, optional
        The strategy, of at most 20 hypotheses. By default the rows are of one hypothesis.
    hypothesis : label, optional
        The column of the hypotheses' names, as in `group_sequential`.
    planned : label or number, optional
        The information at the final analysis. Either this or `spending_time` is required.
    spending_time : label, optional
        A column of spending times, above 0 and at most 1.
    final : label, optional
        A boolean column that marks the analyses whose spending time is 1.
    spending : str, function or dict, default "obrien_fleming"
        The spending function: "obrien_fleming", "pocock", "hsd(-4)" with any number, "power(3)"
        with any number above 0, or one of these for each hypothesis.

        A function ``f(level, s)`` is taken as in `group_sequential`.
    order : list, optional
        The analyses from first to last, which text labels need.
    {alpha}
    {by}

    Returns
    -------
    DataFrame
        A row for each hypothesis, each positive level from the lowest up, and each analysis, at
        most 200,000 in all: the `by` columns, ``hypothesis``, ``level``, ``analysis``,
        ``spending_time``, ``spent`` (the error spent by then), ``z`` (the critical value) and
        ``bound`` (the same as a nominal p-value).

    See Also
    --------
    group_sequential : The test itself.

    Examples
    --------
    >>> plan = pd.DataFrame({"look": [1, 2, 3], "events": [100, 200, 300]})
    >>> sequential_bounds(
    ...     plan, analysis="look", information="events", planned=300, alpha=0.025
    ... ).round(4)
      hypothesis  level  analysis  spending_time   spent       z   bound
    0         H1  0.025         1         0.3333  0.0001  3.7103  0.0001
    1         H1  0.025         2         0.6667  0.0060  2.5114  0.0060
    2         H1  0.025         3         1.0000  0.0250  1.9930  0.0231
    """
    require_frame(df, "sequential_bounds")
    alpha, parts = check.fraction("alpha", alpha), read_graph(graph)
    time = read_time(df, information, planned, spending_time, final)
    layout = read_layout(df, parts, hypothesis, analysis, order, key_labels(df, by))
    schedule = read_schedule(layout, information, time, spending)
    weights = [np.ones(1)] * len(layout.names) if parts is None else _reachable(parts)
    if parts is not None:
        warn_of_levels([parts], np.ones(1), alpha)

    counts = np.array([each.size for each in weights])
    each_row = counts[layout.hypothesis]
    if each_row.sum() > MAX_BOUNDS:
        raise InputError(
            f"The hypotheses can reach so many levels that the table would have {each_row.sum():,} "
            f"rows, and the limit is {MAX_BOUNDS:,}. {_INSTEAD}"
        )
    rows = np.repeat(np.arange(len(df)), each_row)
    starts = (np.cumsum(counts) - counts)[layout.hypothesis]
    level = alpha * np.concatenate(weights)[concatenated_ranges(starts, each_row)]
    in_order = np.lexsort([layout.analysis[rows], level, layout.series.codes[rows]])
    rows, level = rows[in_order], level[in_order]
    table = pd.DataFrame(
        {
            "hypothesis": layout.index[layout.hypothesis[rows]],
            "level": level,
            "analysis": layout.labels.iloc[rows].reset_index(drop=True),
            "spending_time": time[rows],
            **schedule.bounds(rows, level)._asdict(),
        }
    )
    keys = [key for key in layout.by if not key == layout.source == "hypothesis"]
    if clashes := [key for key in keys if key in table.columns]:
        raise InputError(
            f"The table of bounds has its own {listing(clashes)}. Rename that by= column."
        )
    for place, key in enumerate(dict.fromkeys(keys)):
        table.insert(place, key, column(df, key, "by").iloc[rows].reset_index(drop=True))
    return table


def _reachable(graph: GraphParts) -> list[FloatArray]:
    """Each hypothesis's positive weights over all intersections, ascending, and each once."""
    if len(graph.names) > MAX_CLOSED:
        raise InputError(
            f"The graph has {len(graph.names):,} hypotheses, and the levels they can reach are "
            f"listed for at most {MAX_CLOSED}. {_INSTEAD}"
        )
    distinct = (np.unique(weights) for weights in intersection_weights(graph.flow).T)
    return [weights[np.diff(weights, prepend=0.0) > ROUNDING * weights] for weights in distinct]
