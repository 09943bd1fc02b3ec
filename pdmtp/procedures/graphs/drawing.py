"""Drawing a graph as a list of shapes, in black, white and grey."""

import textwrap
import unicodedata
from collections.abc import Collection, Sequence

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs.layout import Route, edge_routes, node_positions
from pdmtp.procedures.graphs.parts import GraphParts, Name
from pdmtp.procedures.graphs.shapes import Box, Ellipse, Line, Picture, Shape, Style, Text
from pdmtp.procedures.graphs.text import EPSILON, printable, requirement_text, share_text

MAX_NODES = 30
MAX_EDGES = 100

_LETTER = 7.5  # pixels, on the generous side: the reader's font is not known
_LINE = 16.0
_MARGIN = 12.0
_NAME_COLUMNS = 16
_ARROW = 10.0
_EDGE_COLOUR = "#444444"
_FAINT = "#cccccc"
_CAPTION_LETTER = 8
_CAPTION_LINE = 18
_MIN_PANEL_WIDTH = 200


def drawable(graph: GraphParts) -> bool:
    """Say whether a picture of the graph could be read."""
    edges = int(np.count_nonzero(graph.transitions))
    return 0 < len(graph.names) <= MAX_NODES and edges <= MAX_EDGES


def draw(graph: GraphParts, start: GraphParts, rejected: Collection[Name] = ()) -> Picture:
    """Draw `graph`, which is what remains of `start`, with the nodes in their places there.

    The nodes in `rejected` are filled, and those that are gone remain as faint outlines.
    """
    name_lines = [_wrapped(name) for name in start.names]
    weights = dict(zip(graph.names, map(share_text, graph.weights), strict=True))
    widest = max(_width(line) for lines in name_lines for line in lines)
    tallest = _LINE * (max(map(len, name_lines)) + 1)
    node_size = np.array([max(32.0, 0.62 * widest + 8), 0.62 * tallest + 6])
    edges_each = np.count_nonzero(start.transitions) / len(start.names)
    gap = 60 + 15 * edges_each + _label_width(start) * np.array([1.2, 0.6])
    centres = node_positions(start.weights, start.transitions) * (2 * node_size + gap)

    present = [start.names.index(name) for name in graph.names]
    shares = np.zeros_like(start.transitions)
    shares[np.ix_(present, present)] = graph.transitions
    label_size = np.array([_label_width(graph) / 2 + 2, _LINE / 2])
    routes = edge_routes(centres, shares, node_size, label_size)

    requires = graph.requires()
    edges = [(route, shares[route.source, route.target]) for route in routes]
    shapes = [shape for edge in edges for shape in _arrow(*edge)]
    shapes += [shape for edge in edges for shape in _edge_label(*edge)]
    for name, lines, centre in zip(start.names, name_lines, centres, strict=True):
        weight = weights.get(name)
        shapes += _node(centre, node_size, lines, weight, name in rejected, name in requires)
    corners = np.vstack(
        [centres - node_size, centres + node_size]
        + [route.points for route in routes]
        + [route.label + sign * label_size for route in routes for sign in (-1, 1)]
    )
    notes = [
        f"{printable(name)} requires {requirement_text(lists)}" for name, lists in requires.items()
    ]
    return _page(shapes, corners.min(axis=0), corners.max(axis=0), notes)


def side_by_side(panels: Sequence[tuple[str, Picture]], page_width: float) -> Picture:
    """Frame pictures of one graph under their captions, in rows that fit the width if one does."""
    low = np.min([picture.low for _, picture in panels], axis=0)
    high = np.max([picture.high for _, picture in panels], axis=0)
    width = max(high[0] - low[0], _MIN_PANEL_WIDTH)
    low[0] = (low[0] + high[0] - width) / 2
    captions = [
        textwrap.wrap(caption, int(width / _CAPTION_LETTER), max_lines=4, placeholder="…")
        for caption, _ in panels
    ]
    heading = _CAPTION_LINE * max(map(len, captions)) + 6
    size = np.array([width, high[1] - low[1] + heading])
    cell = size + _MARGIN
    rows = -(-len(panels) // max(1, int(page_width / cell[0])))
    columns = -(-len(panels) // rows)
    shapes: list[Shape] = []
    for number, ((_, picture), lines) in enumerate(zip(panels, captions, strict=True)):
        corner = cell * [number % columns, number // columns]
        for row, line in enumerate(lines, 1):
            shapes.append(Text(np.add(corner, [width / 2, _CAPTION_LINE * row]), line, 14))
        shapes += picture.moved(np.add(corner, [0, heading]) - low).shapes
        shapes.append(Box(corner, size, Style(stroke=_FAINT)))
    return Picture(shapes, np.zeros(2), cell * [columns, rows] - _MARGIN)


def _page(shapes: list[Shape], low: FloatArray, high: FloatArray, notes: Sequence[str]) -> Picture:
    """Put the notes below the shapes, and a margin around both."""
    notes = [line for note in notes for line in textwrap.wrap(note, 80, subsequent_indent="\xa0")]
    captions = [
        Text(_baseline(low[0], high[1] + _LINE * (number + 1.5)), note, 13, centred=False)
        for number, note in enumerate(notes)
    ]
    width = max([high[0] - low[0], *map(_width, notes)])
    height = high[1] - low[1] + (_LINE * (len(notes) + 1) if notes else 0)
    return Picture([*shapes, *captions], low - _MARGIN, np.add(low, [width, height]) + _MARGIN)


def _node(
    centre: FloatArray,
    size: FloatArray,
    name: Sequence[str],
    weight: str | None,
    rejected: bool,
    restricted: bool,
) -> list[Shape]:
    if weight is None:
        fill, rim, ink = "white", _FAINT, "#767676"
    elif rejected:
        fill, rim, ink = "#333333", "black", "white"
    else:
        fill, rim, ink = "white" if weight == "0" else "#e2e2e2", "black", "black"
    x, top = centre[0], centre[1] - _LINE * len(name) / 2
    return [
        Ellipse(centre, size, Style(fill, rim, 1.4, (5, 3) if restricted else None)),
        *(
            Text(_baseline(x, top + _LINE * number), line, 13, ink, bold=True)
            for number, line in enumerate(name)
        ),
        Text(_baseline(x, top + _LINE * len(name)), weight or "rejected", 12, ink),
    ]


def _arrow(route: Route, share: float) -> list[Shape]:
    # The head is a polygon: an SVG marker needs an id, which would clash between notebook cells.
    tip, heading = route.points[-1], route.points[-1] - route.points[-3]
    heading = heading / np.linalg.norm(heading) * _ARROW
    wing = 0.4 * np.array([heading[1], -heading[0]])
    before_head = route.points[np.linalg.norm(route.points - tip, axis=1) > _ARROW]
    shaft = np.vstack([before_head, tip - heading])
    head = np.array([tip, tip - heading + wing, tip - heading - wing])
    return [
        Line(shaft, Style(stroke=_EDGE_COLOUR, dashes=(4, 3) if share <= EPSILON else None)),
        Line(head, Style(fill=_EDGE_COLOUR), closed=True),
    ]


def _edge_label(route: Route, share: float) -> list[Shape]:
    label = share_text(share)
    size = np.array([0.85 * _width(label) + 5, 14])
    return [
        Box(route.label - size / 2, size, Style(fill="white"), rounding=3),
        Text(_baseline(*route.label), label, 12),
    ]


def _baseline(x: float, y: float) -> FloatArray:
    """Where to write a line of text so that its middle is at this height."""
    return np.array([x, y + 4.5])


def _label_width(graph: GraphParts) -> float:
    return max(_width(share_text(share)) for share in np.unique(graph.transitions))


def _wrapped(name: Name) -> list[str]:
    return textwrap.wrap(printable(name), _NAME_COLUMNS, max_lines=6, placeholder="…") or [""]


def _width(text: str) -> float:
    return _LETTER * sum(
        1.8 if unicodedata.east_asian_width(letter) in "WF" else 1.3 if letter.isupper() else 1
        for letter in text
    )
