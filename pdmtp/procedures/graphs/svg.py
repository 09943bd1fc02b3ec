"""Writing a picture as SVG."""

from html import escape

from pdmtp.procedures.graphs.shapes import Box, Ellipse, Line, Picture, Shape, Style


def to_svg(picture: Picture) -> str:
    """Write the picture on white, which also serves a dark notebook."""
    (left, top), (width, height) = picture.low, picture.size
    size = f'width="{width:.0f}" height="{height:.0f}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
            f'viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}" role="img" '
            'font-family="Helvetica, Arial, sans-serif" text-anchor="middle">',
            "<title>Graph of hypotheses</title>",
            f'<rect x="{left:.0f}" y="{top:.0f}" {size} fill="white"/>',
            *map(_element, picture.shapes),
            "</svg>",
        ]
    )


def _element(shape: Shape) -> str:
    if isinstance(shape, Line):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in shape.at)
        return _outline("polygon" if shape.closed else "polyline", shape.style, points=points)
    x, y = shape.at
    if isinstance(shape, Ellipse):
        return _outline("ellipse", shape.style, cx=x, cy=y, rx=shape.radii[0], ry=shape.radii[1])
    if isinstance(shape, Box):
        width, height = shape.size
        return _outline(
            "rect", shape.style, x=x, y=y, width=width, height=height, rx=shape.rounding
        )
    look = _attributes(
        font_size=shape.size,
        fill=shape.colour,
        font_weight="bold" if shape.bold else None,
        text_anchor=None if shape.centred else "start",
    )
    return f"<text {_attributes(x=x, y=y)} {look}>{escape(shape.words)}</text>"


def _outline(tag: str, style: Style, **geometry: float | str) -> str:
    look = _attributes(
        fill=style.fill,
        stroke=style.stroke,
        stroke_width=style.width,
        stroke_dasharray=" ".join(map(str, style.dashes)) if style.dashes else None,
    )
    return f"<{tag} {_attributes(**geometry)} {look}/>"


def _attributes(**values: float | str | None) -> str:
    return " ".join(
        f'{name.replace("_", "-")}="{escape(value) if isinstance(value, str) else round(value, 1)}"'
        for name, value in values.items()
        if value is not None
    )
