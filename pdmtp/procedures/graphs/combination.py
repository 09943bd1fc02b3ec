"""`combination_test`: a graph over two stages, between which hypotheses may be dropped."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER
from pdmtp.catalogue.guarantees import Guarantee
from pdmtp.catalogue.kinds.adjustment import Adjustment
from pdmtp.catalogue.registry import procedure
from pdmtp.catalogue.wording import Nouns, Wording, percent
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs.closure import MAX_CLOSED, bonferroni_test
from pdmtp.procedures.graphs.exhibits import graph_exhibits
from pdmtp.procedures.graphs.explaining import Closed, check_listed, node_names
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.kernels.closure import close
from pdmtp.procedures.graphs.kernels.combination import combined
from pdmtp.procedures.graphs.levels import warn_of_levels
from pdmtp.procedures.graphs.marks import mark_rows, recorded_rows
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.graphs.recorded import graph_details, required_graphs
from pdmtp.procedures.graphs.rows import match_rows
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, column
from pdmtp.table.fingerprints import with_plain_nan
from pdmtp.table.groups import key_labels, read_groups
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import Call, recorded_label
from pdmtp.table.results import attach, decide

_STAGES = ("first", "second")


class _TwoStages(Adjustment):
    """An adjustment that reads two columns of p-values, so that it has no place in `compare`."""

    comparable = False


def _wording(df: pd.DataFrame, call: Call, nouns: Nouns) -> Wording:
    return Wording(
        testing="A closed test decided. Each intersection has a weighted Bonferroni test in each "
        "stage, and the inverse normal method combines the two, with "
        f"{percent(call['arguments']['share'])} of the information planned for the first stage. "
        "A hypothesis without a second p-value was dropped, and cannot be rejected."
    )


@procedure(
    "Two-stage combination test",
    Guarantee(FWER, "one-sided p-values from separate subjects in the two stages"),
    topic="graphs",
    source="Bauer and Kieser (1999); Bretz et al. (2009)",
    needs="the p-values of two stages, and a Graph",
    kind=_TwoStages(),
    fixed_strategy=True,
    wording=_wording,
    exhibits=graph_exhibits,
    checks={"share": check.fraction},
)
def combination_test(
    df: pd.DataFrame,
    *,
    graph: Graph,
    first: Label,
    second: Label,
    share: float = 0.5,
    hypothesis: Label | None = None,
    alpha: float = 0.05,
    by: Keys = None,
    prefix: str = "",
    overwrite: bool = False,
) -> pd.DataFrame:
    """Test a graph of hypotheses after two stages, between which arms may have been dropped.

    Arms may be dropped by any rule, and the second stage may change in size. Each intersection
    has a weighted Bonferroni test in each stage, in the second among its continued members, and
    the inverse normal method combines the two. The limit is 20 hypotheses.

    {guarantee}

    Parameters
    ----------
    {df}
    graph : Graph
        The strategy for all the hypotheses that started, without requirements.
    first, second : label
        The columns of one-sided p-values, each from the subjects of its own stage alone, and
        never from the data so far. `second` is missing for a hypothesis that was dropped. A
        missing `first` acts as 1.
    share : float, default 0.5
        The first stage's part of the information as it was planned, not as it turned out.
    hypothesis : label, optional
        The column of the hypotheses' names, as in `graphical`.
    {alpha}
    {by}
    {prefix}

    {returns}

    Examples
    --------
    >>> doses = pd.DataFrame({"stage1": [0.02, 0.1, 0.3], "stage2": [0.03, None, None]})
    >>> doses.mtp.combination_test(graph=Graph.holm(3), first="stage1", second="stage2")
       stage1  stage2     p_adj  reject
    0    0.02    0.03  0.007564    True
    1    0.10     NaN  1.000000   False
    2    0.30     NaN  1.000000   False
    """
    parts = _checked_graph(graph)
    one, two = _read_stages(df, first, second)
    keys = key_labels(df, by)
    rows = match_rows(df, parts, hypothesis, keys, read_groups(df, keys))
    warn_of_levels([parts], np.ones(1), alpha)
    test, stages = bonferroni_test(parts), np.stack([np.fmin(one, 1.0)[rows], two[rows]], axis=-1)
    p_adj = np.empty(len(df))
    p_adj[rows] = close(lambda p: combined(test, p[..., 0], p[..., 1], share), stages, ())
    p_adj[np.isnan(one)] = np.nan
    result = attach(
        df,
        {"p_adj": p_adj, "reject": decide(p_adj, alpha)},
        prefix,
        overwrite,
        inputs=_as_given(df, first=first, second=second),
        details=graph_details([parts], np.ones(1)),
        first=first,
        second=second,
        by=keys,
    )
    return mark_rows(result, _STAGES, rows if hypothesis is None and not parts.named else None)


def combination_closed(df: pd.DataFrame, call: Call, label: Label | None) -> Iterator[Closed]:
    """The intersections of a recorded call."""
    ((graph, _),) = required_graphs(call)
    one, two = _read_stages(df, *(recorded_label(df, call["arguments"][name]) for name in _STAGES))
    rows = recorded_rows(df, graph, call)
    check_listed(np.full(*rows.shape))
    share = call["arguments"]["share"]
    local = combined(bonferroni_test(graph), np.fmin(one, 1.0)[rows], two[rows], share)
    yield Closed(rows, node_names(df, graph, rows, label), local, ())


def _as_given(df: pd.DataFrame, **labels: Label) -> dict[str, FloatArray]:
    """The columns of numbers, whose later edits the record can notice."""
    columns = {name: column(df, label, name) for name, label in labels.items()}
    return {
        name: with_plain_nan(cells.to_numpy(np.float64, na_value=np.nan))
        for name, cells in columns.items()
        if pd.api.types.is_numeric_dtype(cells)
    }


def _checked_graph(graph: object) -> GraphParts:
    if not isinstance(graph, Graph) or not 0 < len(graph) <= MAX_CLOSED:
        raise InputError(
            f"graph= must be one pdmtp.Graph of 1 to {MAX_CLOSED} hypotheses, the limit for a "
            "closed test, such as Graph.holm(['high', 'low'])."
        )
    if graph.requires:
        raise InputError(
            "combination_test() takes no graph with requirements. Express them by weights and "
            "edges, as Graph.successive does."
        )
    return graph._parts


def _read_stages(df: pd.DataFrame, first: Label, second: Label) -> tuple[FloatArray, FloatArray]:
    one, two = column(df, first, "first"), column(df, second, "second")
    if first == second:
        raise InputError(
            f"first= and second= both name {first!r}. Each stage needs p-values from its own "
            "subjects; for a single stage, use graphical()."
        )
    return read_p(one)[0], read_p(two)[0]
