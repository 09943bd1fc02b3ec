"""A picture as a list of shapes, which `svg` writes and `painting` puts on a matplotlib Axes.

The unit is the pixel; x runs to the right and y downwards. Colours are spelled as both renderers
read them: a CSS name, ``#rrggbb`` or ``none``.
"""

from dataclasses import dataclass, replace

from pdmtp.kernels.arrays import FloatArray


@dataclass(frozen=True)
class Style:
    """A shape's fill and outline; `dashes` gives the lengths of a dash and a gap."""

    fill: str = "none"
    stroke: str = "none"
    width: float = 1.0
    dashes: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Ellipse:
    """An upright ellipse around the point `at`."""

    at: FloatArray
    radii: FloatArray
    style: Style


@dataclass(frozen=True, eq=False)
class Box:
    """A rectangle whose top left corner is `at`."""

    at: FloatArray
    size: FloatArray
    style: Style
    rounding: float = 0.0


@dataclass(frozen=True, eq=False)
class Line:
    """A line through the points `at`, one in each row; if `closed`, a polygon."""

    at: FloatArray
    style: Style
    closed: bool = False


@dataclass(frozen=True, eq=False)
class Text:
    """A line of plain text. `at` is the middle of its baseline if `centred`, else its start."""

    at: FloatArray
    words: str
    size: float
    colour: str = "black"
    bold: bool = False
    centred: bool = True


Shape = Ellipse | Box | Line | Text


@dataclass(frozen=True, eq=False)
class Picture:
    """Shapes, each covering those before it, on a page from the corner `low` to `high`."""

    shapes: list[Shape]
    low: FloatArray
    high: FloatArray

    @property
    def size(self) -> FloatArray:
        """The page's width and height."""
        return self.high - self.low

    def moved(self, shift: FloatArray) -> "Picture":
        """Return the same picture in another place."""
        shapes = [replace(shape, at=shape.at + shift) for shape in self.shapes]
        return Picture(shapes, self.low + shift, self.high + shift)
