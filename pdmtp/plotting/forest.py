"""Intervals, a row of the plot for each."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import decides, kind_of
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.plotting import canvas
from pdmtp.plotting.reading import Mark, Source, key_text, read_source
from pdmtp.plotting.volcano import find_estimate
from pdmtp.procedures.discrete.counts import read_arms
from pdmtp.procedures.safety.kernels.risk_difference import risk_difference_where_known
from pdmtp.table import arguments as check
from pdmtp.table.changes import latest_calls
from pdmtp.table.columns import Keys, Label, column, labels_of
from pdmtp.table.groups import group_keys, key_labels, read_groups
from pdmtp.table.numbers import numeric, read_numbers
from pdmtp.table.record import Call, recorded_keys
from pdmtp.table.validation import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_ROWS = 300

_COUNTS = ("x1", "n1", "x2", "n2")
_RISKS = ("risk_diff", "risk_diff_low", "risk_diff_high")
_RISK_AXIS = "risk difference, percentage points\n95% intervals, not adjusted"
_ROW_INCHES = 0.185


class _Intervals(NamedTuple):
    estimate: FloatArray
    low: FloatArray
    high: FloatArray
    null: FloatArray
    axis: str


def forest(
    df: pd.DataFrame,
    *,
    estimate: Label | None = None,
    low: Label | None = None,
    high: Label | None = None,
    reject: Label | None = None,
    label: Label | None = None,
    by: Keys = None,
    top: int = 40,
    group: object = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw estimates with their intervals, and mark the rejected rows.

    By default it draws the limits of the last call that gave any, such as `simultaneous_ci`,
    `tukey` or `fcr_ci`. Failing those, it draws the risk differences of an adverse event table,
    or of the counts ``x1``, ``n1``, ``x2`` and ``n2``, with Miettinen and Nurminen's 95%
    intervals, which are not adjusted.

    The dashed line is the null value, such as a non-inferiority margin, and an arrow stands for
    an infinite limit. Simultaneous limits keep the table's order; others are sorted by estimate.

    Parameters
    ----------
    estimate, low, high : label, optional
        The columns of the estimates and of their limits.
    reject, label, group, ax : optional
        As in `volcano`.
    by : label or list of labels, optional
        Put the rows under these headings. By default, the last call's `by=` groups and families,
        or ``treatment`` and ``body_system``. ``[]`` gives none.
    top : int, default 40
        The most rows to show, up to 300: rejected ones first, and then those that lie furthest
        from the null value for the length of their interval.
    """
    top = check.count("top", top, most=MAX_ROWS)
    with_limits = low is None and bool(latest_calls(df, _gave_limits))
    source = read_source(df, group, wanted=_gave_limits if with_limits else decides)
    intervals = _read_intervals(source, estimate, low, high)
    marks, calls = source.marks(reject)
    names = source.row_names(label)
    present = np.flatnonzero(~np.isnan(intervals[:3]).any(axis=0))
    rows = _strongest(intervals, present, marks, top)
    keys = _headings(source) if by is None else key_labels(source.df, by)
    ranked = not with_limits or kind_of(source.calls[0]).ranks_limits
    rows, places, headings = _arrange(source.df, keys, rows, intervals.estimate if ranked else None)
    lines = rows.size + len(headings)
    texts = [key_text(name) for name in names.iloc[rows]]
    width = 5.6 + 0.075 * max(map(len, texts), default=0)

    ax = canvas.axes(ax, (width, 1.5 + _ROW_INCHES * max(lines, 4)))
    shown = [values[rows] for values in intervals[:3]]
    null = intervals.null[rows] if rows.size else np.zeros(1)
    finite = np.append(np.extract(np.isfinite(shown), shown), null)
    left, right = finite.min(), finite.max()
    margin = 0.06 * (right - left) or 1.0
    below, above = (margin * (2.5 if np.isinf(limits).any() else 1) for limits in shown[1:])
    ends = left - below, right + above
    used = [mark for mark in marks if mark.rows[rows].any()]
    for mark in used:
        own = mark.rows[rows]
        _draw(ax, np.array(shown)[:, own], places[own], ends, mark)
    _draw_null(ax, null, places)
    ax.set(xlim=(ends[0] - margin / 3, ends[1] + margin / 3), ylim=(max(lines, 1) - 0.4, -0.6))
    ax.set_yticks(places, texts, fontsize="small")
    ax.tick_params(axis="y", length=0)
    for place, heading in headings.items():
        ax.axhspan(place - 0.45, place + 0.45, color="#EBEBEB", linewidth=0, zorder=2)
        look: dict[str, Any] = {"fontsize": "small", "fontweight": "bold", "va": "center_baseline"}
        ax.text(0.01, place, heading, transform=ax.get_yaxis_transform(), clip_on=True, **look)

    title = source.title(source.guarantee(source.calls if with_limits else calls))
    note = f"the strongest {rows.size:,} of {present.size:,}" if rows.size < present.size else ""
    canvas.finish(ax, title, intervals.axis, "", None, note if present.size else "no intervals")
    if any(calls or mark.style is canvas.MUTED for mark in used):
        across = 3 if null.any() else 2
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=across, fontsize="small",
                  frameon=False, borderaxespad=0)  # fmt: skip
        ax.set_title(title, fontsize="medium", pad=9 + 13 * ((len(used) + 1) // 2))
    return ax


def _gave_limits(call: Call) -> bool:
    return kind_of(call).limits(call) is not None


def _read_intervals(
    source: Source, estimate: Label | None, low: Label | None, high: Label | None
) -> _Intervals:
    df = source.df
    if (low is None) != (high is None):
        raise InputError("Pass both low= and high=, or neither.")
    null, words = np.zeros(len(df)), ""
    if low is None:
        low, high = "ci_low", "ci_high"
        for call in filter(_gave_limits, source.calls[:1]):
            kind = kind_of(call)
            low, high = kind.limits(call) or (low, high)
            null, words = kind.null_values(df, call), kind.limits_in_words(call)
        if low not in df.columns or high not in df.columns:
            return _risk_differences(source, estimate)
    estimate = find_estimate(source, estimate)
    named = {"estimate": estimate, "low": low, "high": high}
    centre, lower, upper = (read_numbers(df, name, role, numeric()) for role, name in named.items())
    require(column(df, low, "low"), ~(lower > upper), "not exceed the upper limit", "Swap the two.")
    return _Intervals(
        centre, lower, upper, null, f"{canvas.literal(estimate)}\n{words}".strip("\n")
    )


def _risk_differences(source: Source, estimate: Label | None) -> _Intervals:
    df, labels = source.df, labels_of(source.df)
    if estimate in (None, "risk_diff") and all(name in labels for name in _RISKS):
        centre, low, high = (read_numbers(df, name, name, numeric()) for name in _RISKS)
    elif estimate is None and all(name in labels for name in _COUNTS):
        centre, low, high = risk_difference_where_known(read_arms(df))
    else:
        raise InputError(
            "plot.forest() found no intervals. Run fcr_ci(), simultaneous_ci() or tukey() first, "
            "name your own with estimate=, low= and high=, or give counts in the columns x1, n1, "
            "x2 and n2."
        )
    return _Intervals(100 * centre, 100 * low, 100 * high, np.zeros(len(df)), _RISK_AXIS)


def _strongest(intervals: _Intervals, rows: IntArray, marks: list[Mark], top: int) -> IntArray:
    if rows.size <= top:
        return rows
    centre, low, high = (values[rows] - intervals.null[rows] for values in intervals[:3])
    with np.errstate(all="ignore"):
        arm = np.where(centre > 0, centre - low, high - centre)  # the one that points to the null
        strength = np.nan_to_num(np.abs(centre) / arm)
    return np.sort(rows[np.lexsort([-strength, marks[-1].rows[rows]])[:top]])


def _headings(source: Source) -> list[Label]:
    df = source.df
    families = recorded_keys(df, source.calls[0], "family") if source.calls else []
    labels = labels_of(df)
    arms = "treatment" in labels and read_groups(df, "treatment").count > 1
    keys = [*source.by, *(["treatment"] if arms else []), *(families or ["body_system"])]
    return [key for key in dict.fromkeys(keys) if key in labels]


def _arrange(
    df: pd.DataFrame, keys: list[Label], rows: IntArray, estimate: FloatArray | None
) -> tuple[IntArray, IntArray, dict[int, str]]:
    """Order the rows by heading, and any falling estimate; give their lines, and the headings'."""
    table = df.iloc[rows]
    groups = read_groups(table, keys)
    order = np.lexsort([rows if estimate is None else -estimate[rows], groups.codes])
    if not keys:
        return rows[order], np.arange(rows.size), {}
    titles = [key_text(key, keys) for key in group_keys(table, keys, groups)]
    lines = (groups.starts + np.arange(groups.count)).tolist()
    places = np.arange(rows.size) + groups.codes[order] + 1
    return rows[order], places, dict(zip(lines, titles, strict=True))


def _draw_null(ax: Axes, null: FloatArray, places: IntArray) -> None:
    """Draw the null value: one line, or a piece in each row. Beside a margin, 0 is marked too."""
    if null.any():
        ax.axvline(0, color="#CCCCCC", linewidth=0.9, zorder=1.4)
    if np.ptp(null):
        look: dict[str, Any] = canvas.GUIDE | {"linestyle": (0, (2.5, 1.2)), "linewidth": 1.2}
        ax.vlines(null, places - 0.5, places + 0.5, label="null value", **look)
    else:
        ax.axvline(null[0], label=f"null value, {null[0]:g}" if null[0] else None, **canvas.GUIDE)


def _draw(
    ax: Axes, values: FloatArray, places: IntArray, ends: tuple[float, float], mark: Mark
) -> None:
    """Draw intervals: unfilled where not rejected, and with an arrowhead at an infinite limit."""
    unfilled = mark.style is canvas.MUTED
    colour = "#777777" if unfilled else mark.style.colour
    centre, low, high = np.clip(values, *ends)
    ax.hlines(places, low, high, color=colour, linewidth=1 if unfilled else 1.8)
    look: dict[str, Any] = {"color": colour, "linestyle": "none", "markersize": 5}
    face = "white" if unfilled else colour
    ax.plot(centre, places, marker=mark.style.marker, mfc=face, label=mark.label, **look)
    for limits, end, arrow in zip(values[1:], ends, "<>", strict=True):
        if (endless := np.isinf(limits)).any():
            ax.plot(np.full(endless.sum(), end), places[endless], marker=arrow, **look)
