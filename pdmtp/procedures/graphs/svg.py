"""Drawing a graph as SVG, in black, white and grey."""

import textwrap
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from html import escape

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs.layout import Route, edge_routes, node_positions
from pdmtp.procedures.graphs.parts import GraphParts, Name
from pdmtp.procedures.graphs.text import EPSILON, printable, requirement_text, share_text

MAX_NODES = 30
MAX_EDGES = 100

_LETTER = 7.5  # pixels, on the generous side: the reader's font is not known
_LINE = 16.0
_MARGIN = 12.0
_NAME_COLUMNS = 16
_ARROW = 10.0


def drawable(graph: GraphParts) -> bool:
    """Say whether a picture of the graph could be read."""
    edges = int(np.count_nonzero(graph.transitions))
    return 0 < len(graph.names) <= MAX_NODES and edges <= MAX_EDGES


def draw(graph: GraphParts, start: GraphParts, rejected: Collection[Name] = ()) -> str:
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
    shapes = [_edge(route, shares[route.source, route.target]) for route in routes]
    shapes += [_edge_label(route, shares[route.source, route.target]) for route in routes]
    for name, lines, centre in zip(start.names, name_lines, centres, strict=True):
        shapes.append(
            _node(centre, node_size, lines, weights.get(name), name in rejected, name in requires)
        )
    corners = np.vstack(
        [centres - node_size, centres + node_size]
        + [route.points for route in routes]
        + [route.label + sign * label_size for route in routes for sign in (-1, 1)]
    )
    notes = [
        f"{printable(name)} requires {requirement_text(lists)}" for name, lists in requires.items()
    ]
    return _page(shapes, corners.min(axis=0), corners.max(axis=0), notes)


def _page(shapes: Iterable[str], low: FloatArray, high: FloatArray, notes: Sequence[str]) -> str:
    """Frame the shapes on white, which also serves a dark notebook, with the notes below."""
    notes = [line for note in notes for line in textwrap.wrap(note, 80, subsequent_indent="\xa0")]
    captions = [
        _text(low[0], high[1] + _LINE * (number + 1.5), note, 'text-anchor="start"')
        for number, note in enumerate(notes)
    ]
    left, top = low - _MARGIN
    width = max([high[0] - low[0], *map(_width, notes)]) + 2 * _MARGIN
    height = high[1] - low[1] + (_LINE * (len(notes) + 1) if notes else 0) + 2 * _MARGIN
    size = f'width="{width:.0f}" height="{height:.0f}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
            f'viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}" role="img" '
            'font-family="Helvetica, Arial, sans-serif" font-size="13" text-anchor="middle">',
            "<title>Graph of hypotheses</title>",
            f'<rect x="{left:.0f}" y="{top:.0f}" {size} fill="white"/>',
            *shapes,
            *captions,
            "</svg>",
        ]
    )


def _node(
    centre: FloatArray,
    size: FloatArray,
    name: Sequence[str],
    weight: str | None,
    rejected: bool,
    restricted: bool,
) -> str:
    if weight is None:
        fill, rim, ink = "white", "#ccc", "#767676"
    elif rejected:
        fill, rim, ink = "#333", "black", "white"
    else:
        fill, rim, ink = "white" if weight == "0" else "#e2e2e2", "black", "black"
    x, y = centre
    dashes = ' stroke-dasharray="5 3"' if restricted else ""
    ellipse = (
        f'<ellipse cx="{x:.1f}" cy="{y:.1f}" rx="{size[0]:.1f}" ry="{size[1]:.1f}" '
        f'fill="{fill}" stroke="{rim}" stroke-width="1.4"{dashes}/>'
    )
    top = y - _LINE * len(name) / 2
    lines = [
        _text(x, top + _LINE * number, line, f'fill="{ink}" font-weight="bold"')
        for number, line in enumerate(name)
    ]
    below = _text(x, top + _LINE * len(name), weight or "rejected", f'fill="{ink}" font-size="12"')
    return "".join([ellipse, *lines, below])


def _edge(route: Route, share: float) -> str:
    # The arrowhead is a polygon: a marker needs an id, which would clash between notebook cells.
    tip, heading = route.points[-1], route.points[-1] - route.points[-3]
    heading = heading / np.linalg.norm(heading) * _ARROW
    wing = 0.4 * np.array([heading[1], -heading[0]])
    before_head = route.points[np.linalg.norm(route.points - tip, axis=1) > _ARROW]
    shaft = [*before_head, tip - heading]
    dashes = ' stroke-dasharray="4 3"' if share <= EPSILON else ""
    return (
        f'<polyline points="{_points(shaft)}" fill="none" stroke="#444"{dashes}/>'
        f'<polygon points="{_points([tip, tip - heading + wing, tip - heading - wing])}" '
        'fill="#444"/>'
    )


def _edge_label(route: Route, share: float) -> str:
    label = share_text(share)
    (x, y), width = route.label, 0.85 * _width(label) + 5
    return (
        f'<rect x="{x - width / 2:.1f}" y="{y - 7:.1f}" width="{width:.1f}" height="14" rx="3" '
        'fill="white"/>' + _text(x, y, label, 'font-size="12"')
    )


def _text(x: float, y: float, text: str, style: str) -> str:
    return f'<text x="{x:.1f}" y="{y + 4.5:.1f}" {style}>{escape(text)}</text>'


def _points(points: Iterable[FloatArray]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _label_width(graph: GraphParts) -> float:
    return max(_width(share_text(share)) for share in np.unique(graph.transitions))


def _wrapped(name: Name) -> list[str]:
    return textwrap.wrap(printable(name), _NAME_COLUMNS, max_lines=6, placeholder="…") or [""]


def _width(text: str) -> float:
    return _LETTER * sum(
        1.8 if unicodedata.east_asian_width(letter) in "WF" else 1.3 if letter.isupper() else 1
        for letter in text
    )
