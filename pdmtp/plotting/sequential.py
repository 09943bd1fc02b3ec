"""A group sequential test: each p-value against the bound of its analysis."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import kind_of
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.plotting import canvas
from pdmtp.plotting.reading import read_source
from pdmtp.procedures.sequential.exhibits import decision_words, rejected_at
from pdmtp.procedures.sequential.kind import SEQUENTIAL
from pdmtp.procedures.sequential.layout import analysis_text
from pdmtp.procedures.sequential.recorded import Outcome
from pdmtp.table.columns import listing
from pdmtp.table.groups import group_keys

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_LINES = 80
_LINE = 0.21  # inches
_LEFT_END = 1e-6  # the axis goes lower only if all bounds are near it
_BAR: dict[str, Any] = {"height": 0.7, "linewidth": 0.6, "edgecolor": canvas.STYLES[0].colour}
_FILL = "#C6DBEF"


def bounds(
    df: pd.DataFrame, *, hypothesis: object = None, group: object = None, ax: Axes | None = None
) -> Axes:
    """Draw the p-values of `group_sequential` against their bounds, a line for each analysis.

    A bar reaches up to the bound at the level shown on the right, so a p-value within its bar
    rejects. Where look-back decided, a hatched bar adds the bound at the level of rejection, unless
    the spending function was the user's own.

    Parameters
    ----------
    hypothesis : name or list of names, optional
        Which hypotheses to show; by default all.
    group : optional
        Which of the call's `by=` groups to show; needed if there are several.
    ax : Axes, optional
    """
    source = read_source(df, group, "bounds", lambda call: kind_of(call) is SEQUENTIAL)
    call = source.calls[0]
    if kind_of(call) is not SEQUENTIAL:
        raise InputError(
            f"plot.bounds() draws a result of group_sequential(), not {call['method']}()."
        )
    outcome = Outcome(df, call)
    source.p(None)  # refuses a table without them
    rows = _chosen(outcome, source.picked, hypothesis)
    series = outcome.layout.series.codes[rows]
    starts = np.diff(series, prepend=-1) != 0
    y = np.arange(rows.size) + 1.3 * np.cumsum(starts)  # with a line for each heading
    if y[-1] > MAX_LINES:
        raise InputError(
            f"One plot holds {MAX_LINES} lines, not {y[-1]:,.0f}. Pick some with hypothesis=."
        )
    ax = canvas.axes(ax, (canvas.SIZE[0], 1.6 + _LINE * y[-1]))
    bound, p = outcome.values("bound")[rows], outcome.p[rows]
    drawn = np.concatenate([bound, p, [call["arguments"]["alpha"]]])
    floor = min(_LEFT_END, (bound.max() or 1) / 1000)
    left = max(10 ** np.floor(np.log10(drawn[drawn > 0].min() / 2)), floor, 1e-300)
    ax.set(xscale="log", xlim=(left, 1.3), ylim=(y[-1] + 0.7, -0.4))

    _bars(ax, y, bound, left, color=_FILL, label="up to the bound")
    later = outcome.bound_at_rejection[rows]
    look: dict[str, Any] = {"color": "white", "hatch": "////", "zorder": 0.9}
    _bars(ax, y, np.where(later > bound, later, 0), left, **look, label="after look-back")
    _points(ax, y, p, left, crossed=outcome.crossed[series] == rows)
    _label(ax, outcome, rows, y, starts)
    note = "a bound below the axis has no bar" if ((bound > 0) & (bound <= left)).any() else ""
    title = source.title(source.guarantee(source.calls))
    canvas.finish(ax, title, "nominal one-sided p-value", "analysis", None, note)
    if ax.get_legend_handles_labels()[0]:
        _legend_above(ax, title)
    return ax


def _chosen(outcome: Outcome, picked: BoolArray | None, hypothesis: object) -> IntArray:
    """The rows to draw, in their order."""
    layout = outcome.layout
    rows = layout.in_order if picked is None else layout.in_order[picked[layout.in_order]]
    if np.unique(layout.trials.codes[rows]).size > 1:
        keys = listing(group_keys(outcome.df, layout.by, layout.trials))
        raise InputError(f"plot.bounds() shows one trial. Pass group=, one of {keys}.")
    if hypothesis is not None:
        asked = list(hypothesis) if isinstance(hypothesis, list | tuple) else [hypothesis]
        if unknown := [name for name in asked if name not in layout.names]:
            raise InputError(
                f"hypothesis= must be among {listing(layout.names)}, not {listing(unknown)}."
            )
        rows = rows[np.isin(layout.hypothesis[rows], [layout.names.index(n) for n in asked])]
    if not rows.size:
        raise InputError("plot.bounds() has no rows to draw.")
    return rows


def _bars(ax: Axes, y: FloatArray, bound: FloatArray, left: float, **look: Any) -> None:
    if (seen := bound > left).any():
        ax.barh(y[seen], bound[seen] - left, left=left, **_BAR, **look)


def _points(ax: Axes, y: FloatArray, p: FloatArray, left: float, crossed: BoolArray) -> None:
    """Mark the p-values. Those below the axis are triangles at its end."""
    for rows, style, face, label in (
        (~crossed, canvas.STYLES[2]._replace(marker="o"), "white", "p-value"),
        (crossed, canvas.STYLES[1], canvas.STYLES[1].colour, "p-value that rejected"),
    ):
        look = {"markerfacecolor": face, "markeredgewidth": 1, "clip_on": False, "zorder": 3}
        if (on := rows & (p >= left)).any():
            canvas.dots(ax, p[on], y[on], style, 6, label=label, **look)
        if (off := rows & (p < left)).any():
            ends, edge = np.full(off.sum(), left), style._replace(marker="<")
            canvas.dots(ax, ends, y[off], edge, 7, label=f"{label}, off the axis", **look)


def _label(ax: Axes, outcome: Outcome, rows: IntArray, y: FloatArray, starts: BoolArray) -> None:
    """Put the analyses on the left, the levels on the right, and each decision above its lines."""
    layout = outcome.layout
    ax.set_yticks(y, [canvas.literal(analysis_text(one), 20) for one in layout.labels.iloc[rows]])
    ax.tick_params(axis="y", length=0, pad=6, labelsize="small")
    ax.grid(axis="x", color="#E5E5E5", linewidth=0.6)
    ax.set_axisbelow(True)
    right = ax.secondary_yaxis("right")
    right.set_ticks(y, _levels(outcome, rows))
    right.tick_params(length=0, labelsize="small")
    right.spines["right"].set_visible(False)
    right.set_ylabel("level")
    words, when = decision_words(outcome), rejected_at(outcome)
    for row, height in zip(rows[starts], y[starts], strict=True):
        series = layout.series.codes[row]
        at = "" if when[series] is None else f" at analysis {canvas.literal(when[series], 20)}"
        text = f"{canvas.literal(layout.names[layout.hypothesis[row]], 32)}: {words[series]}{at}"
        place: dict[str, Any] = {"transform": ax.get_yaxis_transform(), "va": "center"}
        ax.text(0.01, height - 0.95, text, fontsize="small", fontweight="bold", **place)


def _levels(outcome: Outcome, rows: IntArray) -> list[str]:
    """Each row's level, and the one that it rose to where look-back decided."""
    level = outcome.values("level")
    risen = outcome.bound_at_rejection[rows] > outcome.values("bound")[rows]
    later = level[outcome.fell[outcome.layout.series.codes[rows]]]
    return [
        f"{then:.4g}" + (f" \N{RIGHTWARDS ARROW} {now:.4g}" if rose else "")
        for then, now, rose in zip(level[rows], later, risen, strict=True)
    ]


def _legend_above(ax: Axes, title: str) -> None:
    count = len(ax.get_legend_handles_labels()[0])
    columns = count if count <= 3 else -(-count // 2)
    ax.legend(
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=columns,
        fontsize="small",
        frameon=False,
        borderaxespad=0.1,
    )
    ax.set_title(title, fontsize="medium", pad=10 + 14 * -(-count // columns))
