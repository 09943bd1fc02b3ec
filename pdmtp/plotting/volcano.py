"""Effects against p-values."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.plotting import canvas, points
from pdmtp.plotting.reading import Source, find_column, left_out, read_source
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label
from pdmtp.table.numbers import numeric, read_numbers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_EFFECT = re.compile(
    "(avg)?log2?(fc|foldchanges?)|estimate|effect|beta|coef|coefficient|riskdiff|hedges"
)
_AVOIDED = 200  # the highest points, which no name may cover


def volcano(
    df: pd.DataFrame,
    *,
    estimate: Label | None = None,
    p: Label | None = None,
    reject: Label | None = None,
    label: Label | None = None,
    top: int = 5,
    group: object = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw each row's effect against -log10 of its raw p-value, and mark the rejected rows.

    Parameters
    ----------
    estimate : label, optional
        The column of effects. By default it is found by its name: ``logFC``, ``log2FoldChange``,
        ``estimate``, ``BETA``, ``risk_diff`` and their kin.
    p : label, optional
        The column of raw p-values; by default that of the last call, or found by its name.
    reject : label, optional
        The boolean column to mark. By default the decisions of the last call, or ``reject``.
    label : label, optional
        The column that names the rows. By default one such as ``gene``, or the index.
    top : int, default 5
        How many of the rejected rows to name, smallest p-values first; at most 50.
    group : optional
        Show only this one of the last call's `by=` groups.
    ax : Axes, optional
    """
    top = check.count("top", top, least=0, most=points.MAX_NAMES)
    source = read_source(df, group)
    estimate = find_estimate(source, estimate)
    effects, scores = read_numbers(source.df, estimate, "estimate", numeric()), source.scores(p)
    marks, calls = source.marks(reject)
    names = source.row_names(label)
    drawn = ~(np.isnan(effects) | np.isnan(scores))
    reach = canvas.above_all(np.abs(effects), least=0) or 1.0
    x, y = np.clip(effects, -reach, reach), np.minimum(scores, canvas.above_all(scores))
    beyond = {"<": effects == -np.inf, ">": effects == np.inf}
    beyond["^"] = np.isinf(scores) & np.isfinite(effects)
    inside = np.isfinite(effects) & np.isfinite(scores)

    ax = canvas.axes(ax)
    size = canvas.marker_size(int(drawn.sum()))
    for order, (name, rows, style) in enumerate(marks):
        key = name and f"{name} ({np.count_nonzero(rows & drawn):,})"
        layer = 2.5 - order / 20
        canvas.dots(ax, x[rows & inside], y[rows & inside], style, size, label=key, zorder=layer)
        for marker, outside in beyond.items():
            if (edge := rows & outside & drawn).any():
                canvas.dots(ax, x[edge], y[edge], style, 6, marker=marker, zorder=layer)
    for marker, words in (("^", "p = 0"), ("<", "effect -inf"), (">", "effect inf")):
        if (beyond[marker] & drawn).any():
            canvas.edge_key(ax, marker, words)
    marked = drawn & (~marks[-1].rows if marks[-1].label else True)
    if len(marks) == 2 and marks[0].label == "rejected":
        points.draw_cut(ax, scores[marked], scores[drawn & ~marked])
    ax.set_ylim(0, 1.06 * y.max(initial=1, where=drawn))
    highest = _highest(scores, effects, marked, _AVOIDED)
    points.name_points(ax, x[highest], y[highest], names.iloc[highest[:top]].tolist())
    note = left_out(int((~drawn).sum()), "a p-value or an effect")
    title = source.title(source.guarantee(calls))
    return canvas.finish(ax, title, canvas.literal(estimate), r"$-\log_{10}\,p$", note=note)


def find_estimate(source: Source, estimate: Label | None) -> Label:
    """Give `estimate`, or that of the last call, or the one column named like an effect."""
    estimate = source.label("estimate") if estimate is None else estimate
    if estimate is not None:
        return estimate
    return find_column(source.df, "estimate", "the effects", _EFFECT)


def _highest(scores: FloatArray, effects: FloatArray, among: BoolArray, count: int) -> IntArray:
    """The rows with the smallest p-values, and of tied ones those with the largest effects."""
    rows = np.flatnonzero(among)
    if rows.size > count:
        rows = rows[scores[rows] >= np.partition(scores[rows], -count)[-count]]
    return rows[np.lexsort([-np.abs(effects[rows]), -scores[rows]])[:count]]
