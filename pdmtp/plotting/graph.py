"""A graphical test, step by step, in the pictures that a notebook shows."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.plotting import canvas
from pdmtp.plotting.reading import Source, read_source
from pdmtp.procedures.graphs import drawing, figure
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.marks import recorded_rows
from pdmtp.procedures.graphs.recorded import call_that_tested, share_of
from pdmtp.procedures.graphs.shapes import Picture
from pdmtp.procedures.graphs.steps import captions, replay, warn_of_other_test
from pdmtp.table import arguments as check
from pdmtp.table.columns import listing
from pdmtp.table.groups import group_keys, read_groups

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_PANELS = 12


def graph(
    df: pd.DataFrame,
    graph: Graph,
    *,
    step: int | None = None,
    group: object = None,
    ax: Axes | None = None,
    positions: figure.Positions | None = None,
    alpha: float | None = None,
    colors: figure.Colors | None = None,
) -> Axes:
    """Draw a graph with its weights at each step of the test that gave this result.

    Nodes with weight are grey, and those that a step rejects are black. A closed test has no
    steps: it gives the initial graph, with all rejected nodes black.

    Parameters
    ----------
    graph : Graph
        The graph that `graphical` was given.
    step : int, optional
        Draw only the graph that this step tests, counting from 1 as the column ``step`` does.
        One more than the last step gives the graph that is left.
    group : optional
        Which of the call's `by=` groups to show; needed if there are several.
    ax : Axes, optional
        By default, a new figure that fits a page 6.5 inches wide.
    positions, colors : optional
        As in `Graph.plot`.
    alpha : float, optional
        The alpha of the test. Each node then shows its level and its raw p-value.
    """
    if not isinstance(graph, Graph):
        raise InputError(f"plot.graph() takes one pdmtp.Graph, not a {type(graph).__name__}.")
    call = call_that_tested(graph._parts, df, "plot.graph")
    source = read_source(df, group, "graph", lambda other: other["columns"] == call["columns"])
    figure.check_drawable(graph._parts)
    look = figure.read_look(graph._parts, positions, alpha, colors)
    if look.alpha not in (None, tested_at := call["arguments"]["alpha"]):
        raise InputError(
            f"The test ran at alpha={tested_at!r}, so the levels of {look.alpha:g} would not "
            f"explain its decisions. Pass alpha={tested_at!r}, or run the test again."
        )
    picture = _picture(source, graph, step, look)
    if len(df) == call["rows"]:
        recorded_rows(df, graph._parts, call)  # only the whole of a long table shows a new order
    warn_of_other_test(graph._parts, df, call)
    ax = figure.show(picture, ax)
    return canvas.finish(ax, source.title(source.guarantee(source.calls)), "", "", None)


def _picture(source: Source, graph: Graph, step: int | None, look: drawing.Look) -> Picture:
    """Draw the graph at each step, or at one."""
    df, start, call = source.df, graph._parts, source.calls[0]
    if call["method"] != "graphical" or "level" not in call["columns"]:
        raise InputError("plot.graph() needs all the columns that graphical() returned.")
    groups = read_groups(df, source.by)
    if df.empty:
        raise InputError("plot.graph() shows one test, and the table has no rows.")
    if groups.count > 1:
        keys = listing(group_keys(df, source.by, groups))
        raise InputError(f"plot.graph() shows one test. Pass group=, one of {keys}.")
    (rows,) = recorded_rows(df, start, call)
    if look.alpha is not None:
        p = dict(zip(start.names, source.p(None)[rows], strict=True))
        look = replace(look, alpha=look.alpha * share_of(start, call), p=p)
    if np.isnan(source.result(call, "level")).any():
        flags = source.flags(call["columns"]["reject"])[rows]
        rejected = tuple(name for name, flag in zip(start.names, flags, strict=True) if flag)
        stages = [(f"Closed test: {len(rejected)} of {len(graph)} rejected", start, rejected)]
    else:
        parts, rejections = replay(start, df, call)
        stages = list(zip(captions(parts, rejections), parts, rejections, strict=True))
    if not stages[-1][1].names:  # nothing is left to draw
        ending = stages.pop()[0]
        stages[-1] = (f"{stages[-1][0]}. {ending}", *stages[-1][1:])
    if step is not None:
        stages = [stages[check.count("step", step, most=len(stages)) - 1]]
    if len(stages) > MAX_PANELS:
        raise InputError(f"One plot holds {MAX_PANELS} steps, not {len(stages)}. Pass step=.")
    figure.check_drawable(*(part for _, part, _ in stages))
    return figure.draw_steps(stages, start, look)
