"""What all plots share: the Axes, the styles, plain text, and points by the million."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pdmtp.errors import InputError
from pdmtp.extras import plot_axes, require_extra
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.graphs.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Style(NamedTuple):
    """A series differs from the others in all three, so that colour is never needed."""

    colour: str
    marker: str
    dashes: Any


# After Okabe and Ito's palette for colour-blind readers. The first four are well darker than MUTED.
STYLES = (
    Style("#08519C", "o", "-"),
    Style("#D55E00", "s", (0, (5, 2))),
    Style("#000000", "D", (0, (1, 1.2))),
    Style("#009E73", "P", (0, (6, 1.5, 1, 1.5))),
    Style("#E69F00", "X", (0, (2.5, 1.5))),
    Style("#56B4E9", "*", (0, (10, 2))),
    Style("#CC79A7", "p", (0, (5, 1.2, 1, 1.2, 1, 1.2))),
    Style("#666666", "h", (0, (1, 3))),
)
MUTED = Style("#B8B8B8", "o", "-")
GUIDE: dict[str, Any] = {"color": "#555555", "linewidth": 0.9, "linestyle": "--", "zorder": 1.5}
SIZE = (6.4, 4.0)

MAX_POINTS = 20_000
_CELLS = 500  # along each axis; a marker covers several
_MAX_LABEL_LENGTH = 48


def axes(ax: Axes | None, size: tuple[float, float] = SIZE) -> Axes:
    """Give `ax`, or else the Axes of a new figure. Call it once the input has been checked."""
    return plot_axes(ax, size)


def styles(count: int, what: str, remedy: str) -> Sequence[Style]:
    """Give a style for each of `count` series, or refuse more than a reader can tell apart."""
    if count > len(STYLES):
        raise InputError(f"One plot tells {len(STYLES)} {what} apart, not {count:,}. {remedy}")
    return STYLES[:count]


def literal(value: object, longest: int = _MAX_LABEL_LENGTH) -> str:
    """Give users' text as one line that matplotlib shows as it stands.

    It would read ``$...$`` as mathematics, and leave ``_name`` out of a legend.
    """
    text = printable(str(value))
    text = text if len(text) <= longest else f"{text[: longest - 1]}…"
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def finish(ax: Axes, title: str, x: str, y: str, legend: Any = "best", note: str = "") -> Axes:
    """Label the plot. `note` says what is not shown."""
    ax.set_title(title, fontsize="medium")
    ax.set_xlabel(f"{x}\n({note})" if note else x)
    ax.set_ylabel(y)
    if legend and ax.get_legend_handles_labels()[0]:
        ax.legend(loc=legend, fontsize="small", edgecolor="#CCCCCC", handlelength=2.8)
    return ax


def count_ticks(axis: Any) -> None:
    """Tick an axis of counts at whole numbers."""
    ticker = require_extra("matplotlib.ticker", "plot")
    axis.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    axis.set_major_formatter("{x:,.0f}")


def marker_size(points: int) -> float:
    return float(np.interp(np.log10(max(points, 1)), [1.5, 3.5], [6, 3]))


def dots(ax: Axes, x: FloatArray, y: FloatArray, style: Style, size: float, **more: Any) -> None:
    """Draw finite points. Of very many, leave out those that others would hide."""
    if x.size > MAX_POINTS:
        kept = _visible(x, np.log(y) if ax.get_yscale() == "log" else y)
        x, y = x[kept], y[kept]
        more["rasterized"] = True
    look = {"color": style.colour, "marker": style.marker, "markeredgewidth": 0, **more}
    ax.plot(x, y, linestyle="none", markersize=size, **look)


def _visible(x: FloatArray, y: FloatArray) -> IntArray:
    """One point from each cell of a fine grid, and an even sample for those who zoom in."""
    owners = np.full((_CELLS + 1) ** 2, -1)
    owners[_cells(x) * (_CELLS + 1) + _cells(y)] = np.arange(x.size)
    return np.union1d(owners[owners >= 0], np.arange(0, x.size, 4 * x.size // MAX_POINTS))


def _cells(values: FloatArray) -> IntArray:
    low = values.min()
    return np.asarray((values - low) * (_CELLS / (values.max() - low or 1.0)), dtype=np.int64)


def edge_key(ax: Axes, marker: str, label: str) -> None:
    """Explain in the legend the triangles that stand for points beyond an axis."""
    ax.plot([], [], marker, color=GUIDE["color"], markersize=5, label=label)


def above_all(scores: FloatArray, least: float = 1.0) -> float:
    """The height at which to draw p = 0, whose -log10 is infinite."""
    return 1.08 * float(scores.max(initial=least, where=np.isfinite(scores)))
