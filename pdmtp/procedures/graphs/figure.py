"""A graph as a matplotlib figure for a page, with the user's positions, colours and levels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from pdmtp.errors import InputError, warn
from pdmtp.extras import plot_axes, require_extra
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs import drawing
from pdmtp.procedures.graphs.parts import GraphParts, Name, as_list, each_once
from pdmtp.procedures.graphs.parts import positions as places_of
from pdmtp.procedures.graphs.shapes import Picture
from pdmtp.table import arguments as check
from pdmtp.table.columns import listing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Positions = Mapping[Any, Sequence[float]] | Sequence[Sequence[Name | None]]
Colors = str | Mapping[Any, Any] | Sequence[Any]

_PIXELS_PER_INCH = 100
_PADDING = np.array([0.1, 0.4])  # inches around the picture, with room for a title
PAGE = (np.array([6.5, 9.0]) - _PADDING) * _PIXELS_PER_INCH
_MIN_LEGIBLE_SCALE = 0.35  # at which names are set in 3 points
_MAX_SPAN = 30  # times the distance between the closest nodes


def read_look(graph: GraphParts, positions: object, alpha: object, colors: object) -> drawing.Look:
    """Check the arguments that the plots of a graph share."""
    return drawing.Look(
        positions=None if positions is None else _read_positions(positions, graph.names),
        alpha=None if alpha is None else check.fraction("alpha", alpha),
        fills={} if colors is None else _read_colors(colors, graph.names),
        width=PAGE[0],
    )


def check_drawable(*graphs: GraphParts) -> None:
    """Refuse graphs whose picture could not be read."""
    if not all(map(drawing.drawable, graphs)):
        raise InputError(
            f"A picture holds from 1 to {drawing.MAX_NODES} hypotheses, and at most "
            f"{drawing.MAX_EDGES} edges. graph.steps(result) gives an account in words, and "
            "graph.to_dot() serves Graphviz."
        )


def draw_steps(
    stages: Sequence[tuple[str, GraphParts, Sequence[Name]]], start: GraphParts, look: drawing.Look
) -> Picture:
    """Draw each caption, graph and its rejections; closer together if they then print larger."""

    def drawn(look: drawing.Look) -> Picture:
        panels = [(text, drawing.draw(part, start, gone, look)) for text, part, gone in stages]
        return drawing.side_by_side(panels, PAGE)

    wide = drawn(look)
    if drawing.scale_on(PAGE, wide.size) == 1:
        return wide
    narrow = drawn(replace(look, width=PAGE[0] / 2))
    return max(wide, narrow, key=lambda picture: drawing.scale_on(PAGE, picture.size))


def show(picture: Picture, ax: Axes | None) -> Axes:
    """Paint the picture on `ax`, or on a new figure that fits the page."""
    scale = drawing.scale_on(PAGE, picture.size)
    if ax is None and scale < _MIN_LEGIBLE_SCALE:
        warn(
            "The graph's text is very small on a page 6.5 inches wide. Put fewer hypotheses side "
            "by side with positions=, or pass the Axes of a larger figure as ax=."
        )
    width, height = (picture.size * scale / _PIXELS_PER_INCH + _PADDING).round(3)
    ax = plot_axes(ax, (width, height))
    from pdmtp.procedures.graphs.painting import paint  # needs matplotlib

    paint(picture, ax)
    return ax


def _read_positions(positions: object, names: Sequence[Name]) -> FloatArray:
    """Give the centres, y downwards, with the closest two a unit apart."""
    labels, points = (_of_points if isinstance(positions, Mapping) else _of_grid)(positions)
    centres = np.empty((len(names), 2))
    centres[each_once(labels, names, "positions")] = points
    if len(names) == 1:
        return np.zeros((1, 2))
    distances = np.linalg.norm(centres[:, np.newaxis] - centres, axis=-1)
    span = distances.max()
    np.fill_diagonal(distances, np.inf)
    if distances.min() * _MAX_SPAN < span or span == 0:
        pair = [names[i] for i in np.unravel_index(distances.argmin(), distances.shape)]
        raise InputError(
            f"positions= puts {listing(pair)} too close together for the size of the picture. "
            "Move them apart, and give x and y in the same unit."
        )
    return np.asarray((centres - centres.mean(axis=0)) / distances.min())


def _of_points(positions: Any) -> tuple[list[Any], list[Any]]:
    points = []
    for name, point in positions.items():
        try:
            pair = np.array(point, dtype=float)
        except (TypeError, ValueError):
            pair = np.empty(0)
        if pair.shape != (2,) or not np.isfinite(pair).all():
            raise InputError(f"positions[{name!r}] must be two numbers (x, y), not {point!r}.")
        points.append(pair * [1, -1])
    return list(positions), points


def _of_grid(positions: Any) -> tuple[list[Any], list[Any]]:
    grid = as_list(positions, "positions", '[["H1", "H2"], ["H3", None]], or a dict of (x, y)')
    rows = [as_list(row, "Each row of positions", '["H1", "H2"]') for row in grid]
    cells = [
        (name, (x - (len(row) - 1) / 2, y))
        for y, row in enumerate(rows)
        for x, name in enumerate(row)
        if name is not None
    ]
    return [name for name, _ in cells], [point for _, point in cells]


def _read_colors(colors: Any, names: Sequence[Name]) -> dict[Name, str]:
    palette = require_extra("matplotlib.colors", "plot")
    if hasattr(colors, "items"):
        given = dict(colors.items())
        places_of(given, names, "colors")
    elif isinstance(colors, str) or palette.is_color_like(colors):
        given = dict.fromkeys(names, colors)
    elif len(listed := as_list(colors, "colors", '["gold", "skyblue"]')) == len(names):
        given = dict(zip(names, listed, strict=True))
    else:
        raise InputError(
            f"colors= lists {len(listed)} colours for {len(names)} hypotheses. Give one for each, "
            "or a dict by name."
        )
    fills = {}
    for name, colour in given.items():
        if not palette.is_color_like(colour):
            raise InputError(
                f"colors= gives {name!r} the colour {colour!r}, which matplotlib does not know. "
                'Use a name such as "skyblue", or a code such as "#56B4E9".'
            )
        *rgb, opacity = palette.to_rgba(colour)
        fills[name] = palette.to_hex(1 - opacity * (1 - np.array(rgb)))  # as it looks on white
    return fills
