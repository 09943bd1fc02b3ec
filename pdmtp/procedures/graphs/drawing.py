"""Drawing a graph as a list of shapes, in black, white and grey unless colours are given."""

import textwrap
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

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
_NARROW_NAME_COLUMNS = 9
_MIN_GAP = 40.0  # beside an edge's label
_ARROW = 10.0
_EDGE_COLOUR = "#444444"
_FAINT = "#cccccc"
_CAPTION_LETTER = 8
_CAPTION_LINE = 18
_MIN_PANEL_WIDTH = 200
_MIN_SCALE_FOR_HEIGHT = 0.6


@dataclass(frozen=True, eq=False)
class Look:
    """How to draw a graph, where that differs from the default."""

    positions: FloatArray | None = None  # as `node_positions` gives them
    alpha: float | None = None  # to show levels in place of weights
    fills: Mapping[Name, str] = field(default_factory=dict)  # as #rrggbb
    p: Mapping[Name, float] = field(default_factory=dict)
    width: float = np.inf  # that the nodes should keep within, if they can


_PLAIN = Look()


def drawable(graph: GraphParts) -> bool:
    """Say whether a picture of the graph could be read."""
    edges = int(np.count_nonzero(graph.transitions))
    return 0 < len(graph.names) <= MAX_NODES and edges <= MAX_EDGES


def draw(
    graph: GraphParts, start: GraphParts, rejected: Collection[Name] = (), look: Look = _PLAIN
) -> Picture:
    """Draw `graph`, which is what remains of `start`, with the nodes in their places there.

    The nodes in `rejected` are filled, and those that are gone remain as faint outlines.
    """
    name_lines, node_size, centres = _arranged(start, look)
    weights = dict(zip(graph.names, graph.weights.tolist(), strict=True))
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
        colours = _colours(weights.get(name), name in rejected, look.fills.get(name))
        facts = _facts(name, weights.get(name), look)
        shapes += _node(centre, node_size, lines, facts, colours, name in requires)
    corners = np.vstack(
        [centres - node_size, centres + node_size]
        + [route.points for route in routes]
        + [route.label + sign * label_size for route in routes for sign in (-1, 1)]
    )
    notes = [
        f"{printable(name)} requires {requirement_text(lists)}" for name, lists in requires.items()
    ]
    return _page(shapes, corners.min(axis=0), corners.max(axis=0), notes)


def _arranged(start: GraphParts, look: Look) -> tuple[list[list[str]], FloatArray, FloatArray]:
    """Give the lines of each name, the nodes' half width and half height, and their centres."""
    places = look.positions
    if places is None:
        places = node_positions(start.weights, start.transitions)
    # Any later level has at most as many letters as this one.
    level = None if look.alpha is None else 0.123
    facts = [_facts(name, level, look) for name in start.names]
    edges_each = np.count_nonzero(start.transitions) / len(start.names)
    gap = 60 + 15 * edges_each + _label_width(start) * np.array([1.2, 0.6])
    span = np.ptp(places[:, 0])
    for columns in (_NAME_COLUMNS, _NARROW_NAME_COLUMNS):
        name_lines = [_wrapped(name, columns) for name in start.names]
        widest = max(_width(line) for lines in name_lines for line in lines)
        if look.alpha is not None:
            widest = max(widest, *(0.9 * _width(line) for lines in facts for line in lines))
        tallest = _LINE * (max(map(len, name_lines)) + max(map(len, facts)))
        size = np.array([max(32.0, 0.62 * widest + 8), 0.62 * tallest + 6])
        room = (look.width - 2 * (_MARGIN + size[0])) / span - 2 * size[0] if span else np.inf
        if room >= (least := _MIN_GAP + _label_width(start)):
            break
    gap[0] = np.clip(room, least, gap[0])
    return name_lines, size, places * (2 * size + gap)


def side_by_side(panels: Sequence[tuple[str, Picture]], page: FloatArray) -> Picture:
    """Frame pictures of one graph under their captions, in the rows that best fit the page."""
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
    grids = np.array([(-(-len(panels) // rows), rows) for rows in range(1, len(panels) + 1)])
    columns, rows = max(grids, key=lambda grid: scale_on(page, cell * grid - _MARGIN))
    shapes: list[Shape] = []
    for number, ((_, picture), lines) in enumerate(zip(panels, captions, strict=True)):
        corner = cell * [number % columns, number // columns]
        for row, line in enumerate(lines, 1):
            shapes.append(Text(np.add(corner, [width / 2, _CAPTION_LINE * row]), line, 14))
        shapes += picture.moved(np.add(corner, [0, heading]) - low).shapes
        shapes.append(Box(corner, size, Style(stroke=_FAINT)))
    return Picture(shapes, np.zeros(2), cell * [columns, rows] - _MARGIN)


def scale_on(page: FloatArray, size: FloatArray) -> float:
    """How far a picture shrinks to fit the page. It runs on below rather than get too small."""
    across, down = page / size
    return float(min(1.0, across, max(down, _MIN_SCALE_FOR_HEIGHT)))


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


def _facts(name: Name, weight: float | None, look: Look) -> list[str]:
    """The lines below a node's name. A node that is gone has no weight."""
    if weight is None:
        lines = ["rejected"]
    elif look.alpha is None:
        lines = [share_text(weight)]
    else:
        lines = [f"\N{GREEK SMALL LETTER ALPHA} = {_brief(look.alpha * weight)}"]
    if name in look.p:
        lines.append("p missing" if np.isnan(look.p[name]) else f"p = {_brief(look.p[name])}")
    return lines


def _brief(number: float) -> str:
    return f"{number:.4g}".replace("e-0", "e-")


def _colours(weight: float | None, rejected: bool, fill: str | None) -> tuple[str, str, str]:
    """A node's fill, rim and ink."""
    if weight is None:
        return "white", _FAINT, "#767676"
    if rejected:
        return "#333333", "black", "white"
    if fill is None:
        return "#e2e2e2" if weight else "white", "black", "black"
    brightness = np.dot(list(bytes.fromhex(fill[1:])), [0.299, 0.587, 0.114])
    return fill, "black", "black" if brightness > 128 else "white"


def _node(
    centre: FloatArray,
    size: FloatArray,
    name: Sequence[str],
    facts: Sequence[str],
    colours: tuple[str, str, str],
    restricted: bool,
) -> list[Shape]:
    fill, rim, ink = colours
    lines = [*((line, 13, True) for line in name), *((line, 12, False) for line in facts)]
    x, top = centre[0], centre[1] - _LINE * (len(lines) - 1) / 2
    return [
        Ellipse(centre, size, Style(fill, rim, 1.4, (5, 3) if restricted else None)),
        *(
            Text(_baseline(x, top + _LINE * number), line, height, ink, bold)
            for number, (line, height, bold) in enumerate(lines)
        ),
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


def _wrapped(name: Name, columns: int) -> list[str]:
    """Break a name into lines, wider ones where a word or the whole name would else be cut."""
    text = printable(name)
    columns = min(max(columns, len(text) // 3, *map(len, text.split())), _NAME_COLUMNS)
    return textwrap.wrap(text, columns, max_lines=6, placeholder="…") or [""]


def _width(text: str) -> float:
    return _LETTER * sum(
        1.8 if unicodedata.east_asian_width(letter) in "WF" else 1.3 if letter.isupper() else 1
        for letter in text
    )
