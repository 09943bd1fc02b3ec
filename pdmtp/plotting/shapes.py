"""Painting a graph's SVG on an Axes, so that one drawing serves both. Imports matplotlib."""

from __future__ import annotations

from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Ellipse, Polygon, Rectangle
from matplotlib.text import Text

from pdmtp.kernels.arrays import FloatArray
from pdmtp.plotting.canvas import literal

_NARROWING = 0.88  # matplotlib's own font is wider than those that the picture is laid out for


class _ScaledText(Text):
    """Text whose size is in data units, so that it fits its node on an Axes of any size."""

    height = 1.0

    def draw(self, renderer: Any) -> None:
        (left, _), (right, _) = self.get_transform().transform([(0, 0), (self.height, 0)])
        self.set_fontsize(max(1.0, abs(right - left) / renderer.points_to_pixels(1.0)))
        super().draw(renderer)


def write(ax: Axes, place: FloatArray, words: str, height: float, **look: Any) -> None:
    """Write on a baseline, centred unless `look` says otherwise."""
    text = _ScaledText(place[0], place[1], literal(words, 200), **{"ha": "center", **look})
    text.height = _NARROWING * height
    text.set(in_layout=False, zorder=1)
    ax.add_artist(text)
    text.set_clip_on(False)


def frame(ax: Axes, corner: FloatArray, size: FloatArray) -> None:
    """Set one picture off from its neighbours."""
    ax.add_artist(Rectangle((corner[0], corner[1]), *size, fill=False, color="#CCCCCC", lw=0.8))


def paint(ax: Axes, picture: Element, shift: FloatArray) -> None:
    """Paint the shapes of `svg.draw`, in their order, moved by `shift`."""
    for shape in picture:
        kind = shape.tag.rpartition("}")[2]
        look: dict[str, Any] = {
            "facecolor": shape.get("fill", "black"),
            "edgecolor": shape.get("stroke", "none"),
            "linewidth": 0.75 * float(shape.get("stroke-width", 1)),
            "linestyle": "--" if "stroke-dasharray" in shape.attrib else "-",
            "zorder": 1,
        }
        if kind == "text":
            write(
                ax,
                _pair(shape, "x", "y") + shift,
                shape.text or "",
                float(shape.get("font-size", picture.attrib["font-size"])),
                color=look["facecolor"],
                fontweight=shape.get("font-weight", "normal"),
                ha="left" if shape.get("text-anchor") == "start" else "center",
            )
        elif kind == "ellipse":
            (x, y), (width, height) = _pair(shape, "cx", "cy") + shift, 2 * _pair(shape, "rx", "ry")
            ax.add_artist(Ellipse((x, y), width, height, **look))
        elif kind == "rect":
            x, y = _pair(shape, "x", "y") + shift
            ax.add_artist(Rectangle((x, y), *_pair(shape, "width", "height"), **look))
        elif kind != "title":
            points = np.array([pair.split(",") for pair in shape.attrib["points"].split()], float)
            ax.add_artist(Polygon(points + shift, closed=kind == "polygon", **look))


def _pair(shape: Element, first: str, second: str) -> FloatArray:
    return np.array([shape.attrib[first], shape.attrib[second]], dtype=np.float64)
