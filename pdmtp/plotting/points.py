"""What the plots of -log10 p share: the line at the last rejection, and the names of points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from pdmtp.extras import require_extra
from pdmtp.kernels.arrays import FloatArray
from pdmtp.plotting import canvas

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_NAMES = 50

_FONT = 8.0  # points
_OFFSETS = [(side, rise) for rise in (0, 1, -1, 2, -2, 3, -3, -4, -5, -6) for side in (1, -1)]


def draw_cut(ax: Axes, rejected: FloatArray, others: FloatArray) -> None:
    """Draw the largest rejected p-value, if it alone tells the decisions."""
    cut = rejected.min(initial=np.inf)
    if others.max(initial=-1) < cut < 300:
        ax.axhline(cut, label=f"largest rejected p: {10**-cut:.2g}", **canvas.GUIDE)


def name_points(ax: Axes, x: FloatArray, y: FloatArray, names: Sequence[object]) -> None:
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
