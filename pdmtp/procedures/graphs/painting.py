"""Painting a picture on an Axes. It imports matplotlib, so import it only when it is needed."""

from typing import Any

from matplotlib import patches, text
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from pdmtp.procedures.graphs.shapes import Ellipse, Line, Picture, Shape, Style, Text

_NARROWING = 0.88  # matplotlib's own font is wider than those that the picture is laid out for
_POINTS_PER_PIXEL = 0.75
_BORDER = 2  # pixels, so that a line along the page's edge is not cut


def paint(picture: Picture, ax: Axes) -> None:
    """Fill the Axes with the picture."""
    for shape in picture.shapes:
        ax.add_artist(_artist(shape)).set(zorder=1, clip_on=False, in_layout=False)
    (left, top), (right, bottom) = picture.low - _BORDER, picture.high + _BORDER
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()


def _artist(shape: Shape) -> Artist:
    if isinstance(shape, Text):
        return _ScaledText(shape)
    look = _look(shape.style)
    if isinstance(shape, Line):
        return patches.Polygon(shape.at, closed=shape.closed, **look)
    x, y = shape.at
    if isinstance(shape, Ellipse):
        return patches.Ellipse((x, y), *(2 * shape.radii), **look)
    corners = f"round, pad=0, rounding_size={shape.rounding}"
    return patches.FancyBboxPatch((x, y), shape.size[0], shape.size[1], corners, **look)


def _look(style: Style) -> dict[str, Any]:
    # matplotlib measures dashes in line widths.
    dashes = style.dashes and (0, [length / style.width for length in style.dashes])
    return {
        "facecolor": style.fill,
        "edgecolor": style.stroke,
        "linewidth": _POINTS_PER_PIXEL * style.width,
        "linestyle": dashes or "-",
    }


class _ScaledText(text.Text):
    """Text whose size is in data units, so that it fits its node on an Axes of any size."""

    def __init__(self, shape: Text) -> None:
        super().__init__(
            shape.at[0],
            shape.at[1],
            shape.words,
            color=shape.colour,
            fontweight="bold" if shape.bold else "normal",
            horizontalalignment="center" if shape.centred else "left",
            parse_math=False,
            usetex=False,
        )
        self._height = _NARROWING * shape.size

    def draw(self, renderer: Any) -> None:
        (left, _), (right, _) = self.get_transform().transform([(0, 0), (self._height, 0)])
        self.set_fontsize(max(1.0, abs(right - left) / renderer.points_to_pixels(1.0)))
        super().draw(renderer)
