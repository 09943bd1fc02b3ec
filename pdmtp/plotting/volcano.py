"""Effects against p-values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.plotting import canvas
from pdmtp.plotting.reading import Source, left_out, read_source
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label, labels_of, listing
from pdmtp.table.numbers import numeric, read_numbers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_NAMES = 50

_EFFECT = re.compile(
    "(avg)?log2?(fc|foldchanges?)|estimate|effect|beta|coef|coefficient|riskdiff|hedges"
)
_AVOIDED = 200  # the highest points, which no name may cover
_FONT = 8.0  # points
_OFFSETS = [(side, rise) for rise in (0, 1, -1, 2, -2, 3, -3, -4, -5, -6) for side in (1, -1)]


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
    top = check.count("top", top, least=0, most=MAX_NAMES)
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
        _draw_cut(ax, scores[marked], scores[drawn & ~marked])
    ax.set_ylim(0, 1.06 * y.max(initial=1, where=drawn))
    highest = _highest(scores, effects, marked, _AVOIDED)
    _name_points(ax, x[highest], y[highest], names.iloc[highest[:top]].tolist())
    note = left_out(int((~drawn).sum()), "a p-value or an effect")
    title = source.title(source.guarantee(calls))
    return canvas.finish(ax, title, canvas.literal(estimate), r"$-\log_{10}\,p$", note=note)


def find_estimate(source: Source, estimate: Label | None) -> Label:
    """Give `estimate`, or that of the last call, or the one column named like an effect."""
    estimate = source.label("estimate") if estimate is None else estimate
    if estimate is not None:
        return estimate
    labels = labels_of(source.df)
    found = [name for name in labels if _EFFECT.fullmatch(re.sub(r"[\W_]", "", str(name).lower()))]
    if len(found) == 1:
        return found[0]
    raise InputError(
        f"{'Several columns look' if found else 'No column looks'} like the effects. Name one "
        f"with estimate=, from: {listing(found or labels, 30) or 'no columns'}."
    )


def _draw_cut(ax: Axes, rejected: FloatArray, others: FloatArray) -> None:
    """Draw the largest rejected p-value, if it alone tells the decisions."""
    cut = rejected.min(initial=np.inf)
    if others.max(initial=-1) < cut < 300:
        ax.axhline(cut, label=f"largest rejected p: {10**-cut:.2g}", **canvas.GUIDE)


def _highest(scores: FloatArray, effects: FloatArray, among: BoolArray, count: int) -> IntArray:
    """The rows with the smallest p-values, and of tied ones those with the largest effects."""
    rows = np.flatnonzero(among)
    if rows.size > count:
        rows = rows[scores[rows] >= np.partition(scores[rows], -count)[-count]]
    return rows[np.lexsort([-np.abs(effects[rows]), -scores[rows]])[:count]]


def _name_points(ax: Axes, x: FloatArray, y: FloatArray, names: Sequence[object]) -> None:
    """Name the first points, each at the nearest free place within the Axes, if there is one."""
    box = require_extra("matplotlib.transforms", "plot").Bbox.from_bounds
    ax.autoscale_view()
    frame = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    places = ax.transLimits.transform(np.column_stack([x, y])) * frame
    taken = [box(left - 2, bottom - 2, 4, 4) for left, bottom in places]
    for point, place, name in zip(zip(x, y, strict=True), places, names, strict=False):
        text = canvas.literal(name, 28)
        width = 0.65 * _FONT * len(text)
        for side, rise in _OFFSETS:
            shift = np.array([side * (9 if rise else 4.5), 1.25 * _FONT * rise])
            left, middle = place + shift - [width * (side < 0), 0]
            own = box(left, middle - 0.55 * _FONT, width, 1.1 * _FONT)
            if (own.min >= 0).all() and (own.max <= frame).all() and not own.count_overlaps(taken):
                taken.append(own)
                leader = {"arrowstyle": "-", "lw": 0.5, "shrinkA": 0, "relpos": (side < 0, 0.5)}
                ax.annotate(
                    text,
                    point,
                    tuple(shift),
                    textcoords="offset points",
                    ha="left" if side > 0 else "right",
                    va="center",
                    fontsize=_FONT,
                    arrowprops=leader if rise else None,
                    bbox={"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5},
                )
                break
