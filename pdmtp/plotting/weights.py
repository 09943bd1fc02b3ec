"""The weights that were learnt from a covariate."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.plotting import canvas
from pdmtp.plotting.reading import key_text, read_source
from pdmtp.procedures.screens.covariates import parse_covariate
from pdmtp.table.columns import column, listing
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.record import Call, recorded_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_FOLDS_DRAWN = 50
_MAX_TICK_LABELS = 40
_POINTS_IN_A_LINE = 2000
_SKEWED = 10  # the largest value over the median, from which the axis is logarithmic


def weights(df: pd.DataFrame, *, group: object = None, ax: Axes | None = None) -> Axes:
    """Draw the weights of `covariate_bh` or `covariate_bonferroni` against the covariate.

    Each fold has its own line. Lines that agree show a trend that the data support; flat ones,
    that the covariate gave no help.

    Parameters
    ----------
    group : optional
        Which of the call's `by=` groups to show; needed if there are several.
    ax : Axes, optional
    """
    source = read_source(df, group, "weights", _has_weights)
    call, table = source.calls[0], source.df
    if not _has_weights(call):
        raise InputError(
            "plot.weights() needs the result of covariate_bh() or covariate_bonferroni(). "
            "Run one of them first."
        )
    groups = read_groups(table, source.by)
    if groups.count > 1:
        listed = listing(group_keys(table, source.by, groups))
        raise InputError(f"plot.weights() shows one group. Pass group=, one of {listed}.")
    learnt = source.result(call, "covariate_weight")
    table, learnt = table.iloc[~np.isnan(learnt)], learnt[~np.isnan(learnt)]
    name = recorded_label(table, call["arguments"]["covariate"])
    cells = column(table, name, "covariate")
    covariate = parse_covariate(cells)
    shown = cells.to_numpy() if cells.dtype.kind == "M" else covariate.values
    fold = source.label("fold")
    if fold is None:
        fold = call["columns"].get("fold", "fold")
    folds = read_groups(table, [fold], "fold")
    keys = group_keys(table, [fold], folds)

    ax = canvas.axes(ax)
    ax.axhline(1, label="equal weights", **canvas.GUIDE)
    few = folds.count <= len(canvas.STYLES)
    drawn = np.argsort(keys.astype(str))[:_MAX_FOLDS_DRAWN]
    for place, code in enumerate(drawn):
        rows = _spread_out(np.flatnonzero(folds.codes == code), covariate.values)
        colour, marker, dashes = canvas.STYLES[place if few else 0]
        look: dict[str, Any] = {"color": colour, "alpha": 1 if few else 0.4}
        look["label"] = key_text(keys[code], [fold]) if few else "each fold" if not place else None
        if covariate.labels is None:
            ax.plot(shown[rows], learnt[rows], linestyle=dashes, linewidth=1.3, **look)
        else:
            aside = 0.5 * ((place + 0.5) / drawn.size - 0.5)
            ax.plot(shown[rows] + aside, learnt[rows], marker, markersize=5, clip_on=False, **look)
    if covariate.labels is not None:
        _name_ticks(ax, covariate.labels)
    elif shown is covariate.values:
        _scale_to_fit(ax, covariate.values)
    ax.set_ylim(0, 1.1 * learnt.max(initial=1))
    note = f"{drawn.size} of {folds.count:,} folds" if drawn.size < folds.count else ""
    title = source.title(source.guarantee(source.calls))
    return canvas.finish(ax, title, canvas.literal(name), "weight", note=note)


def _has_weights(call: Call) -> bool:
    return "covariate_weight" in call["columns"]


def _spread_out(rows: IntArray, values: FloatArray) -> IntArray:
    """Some of these rows, with distinct and rising values, from the least to the greatest."""
    ends = rows[[values[rows].argmin(), values[rows].argmax()]]
    some = np.append(rows[:: rows.size // (50 * _POINTS_IN_A_LINE) + 1], ends)
    some = some[np.unique(values[some], return_index=True)[1]]
    return some[np.linspace(0, some.size - 1, min(some.size, _POINTS_IN_A_LINE)).astype(np.int64)]


def _name_ticks(ax: Axes, labels: list[Any]) -> None:
    places = np.arange(0, len(labels), -(-len(labels) // _MAX_TICK_LABELS) or 1)
    texts = [canvas.literal(labels[place], 20) for place in places]
    ax.set_xticks(places, texts, rotation=90 if sum(map(len, texts)) > 50 else 0)


def _scale_to_fit(ax: Axes, values: FloatArray) -> None:
    """Take logarithms of a skewed covariate, such as a count, and keep any zeros in view."""
    positive = values[values > 0]
    if not positive.size or values.min() < 0 or values.max() < _SKEWED * np.median(positive):
        return
    if positive.size == values.size:
        ax.set_xscale("log")
    else:
        ax.set_xscale("symlog", linthresh=10 ** np.floor(np.log10(positive.min())), linscale=0.5)
        ax.set_xlim(0, 1.3 * values.max())
