"""Where to draw a graph's nodes, edges and labels, whatever draws them.

The unit is the distance between neighbouring nodes; x runs to the right and y downwards.
"""

from typing import NamedTuple

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray

_BENDS = (0.0, 0.14, -0.14, 0.28, -0.28, 0.42, -0.42, 0.56, -0.56, 0.75, -0.75)
_LABEL_PLACES = (0.4, 0.5, 0.3, 0.6, 0.22, 0.7, 0.15)  # as shares of the edge's visible part
_POINTS = 40
_MAX_NODES_IN_ROW = 6


class Route(NamedTuple):
    """An edge as a line of points from one node's rim to another's, and its label's centre."""

    source: int
    target: int
    points: FloatArray
    label: FloatArray


def node_positions(weights: FloatArray, transitions: FloatArray) -> FloatArray:
    """Return the centre (x, y) of each node, with shape (m, 2).

    The hypotheses with weight form the top row, and each later row holds those that the level
    reaches one rejection later. A single chain runs from left to right. A single row or chain
    becomes a ring if it is long, and so does a row in which edges join more than neighbours.
    """
    m = len(weights)
    linked = transitions > 0
    depth = _depths(weights > 0, linked)
    is_row, is_chain = not depth.any(), len(np.unique(depth)) == m
    is_tangled = is_row and np.triu(linked | linked.T, k=2).any()
    if is_tangled or ((is_row or is_chain) and m > _MAX_NODES_IN_ROW):
        angle = 2 * np.pi * ((depth if is_chain else np.arange(m)) - 0.5) / m
        radius = 0.51 / np.sin(np.pi / m)
        return np.column_stack([radius * np.sin(angle), -radius * np.cos(angle)])
    if is_chain:
        return np.column_stack([depth, np.zeros(m)])
    x = np.zeros(m)
    for level in np.unique(depth):
        row, above = np.flatnonzero(depth == level), np.flatnonzero(depth < level)
        pull = transitions[np.ix_(above, row)]
        below_parents = x[above] @ pull / np.maximum(pull.sum(axis=0), np.finfo(float).tiny)
        order = np.argsort(below_parents.round(2), kind="stable")
        x[row[order]] = np.arange(len(row)) - (len(row) - 1) / 2
    return np.column_stack([x, depth])


def _depths(start: BoolArray, linked: BoolArray) -> FloatArray:
    """Count the edges from `start` to each node; those out of reach share a last row."""
    depth = np.full(len(start), -1.0)
    front = start
    while front.any():
        depth[front] = depth.max() + 1
        front = linked[front].any(axis=0) & (depth < 0)
    return np.where(depth < 0, depth.max(initial=-1) + 1, depth)


def edge_routes(
    centres: FloatArray, transitions: FloatArray, node_size: FloatArray, label_size: FloatArray
) -> list[Route]:
    """Route each edge around the other nodes, and put its label where it hides least.

    Nodes are ellipses. `node_size` and `label_size` are half widths and half heights, in the
    units of `centres`.
    """
    edges = [(int(source), int(target)) for source, target in np.argwhere(transitions > 0)]
    curves = [
        _curve(centres, source, target, node_size, two_way=transitions[target, source] > 0)
        for source, target in edges
    ]
    routes: list[Route] = []
    for number, ((source, target), points) in enumerate(zip(edges, curves, strict=True)):
        others = np.vstack([centres, *curves[:number], *curves[number + 1 :]])
        labels = np.reshape([route.label for route in routes], (-1, 2))
        tips = np.array([curve[-1] for curve in curves])
        places = points[[int(share * len(points)) for share in _LABEL_PLACES]]
        cost = (
            100 * _count_near(places, labels, 2 * label_size)
            + 100 * _count_near(places, centres, 0.85 * node_size + label_size)
            + 20 * _count_near(places, tips, 1.5 * label_size)
            + _count_near(places, others, 1.1 * label_size)
        )
        routes.append(Route(source, target, points, places[cost.argmin()]))
    return routes


def _curve(
    centres: FloatArray, source: int, target: int, node_size: FloatArray, two_way: bool
) -> FloatArray:
    """Return the flattest arc that clears the other nodes, or else the one that touches least."""
    start, end = centres[source], centres[target]
    # The two edges of a pair bend to their own left, so that they never coincide.
    bends = [bend for bend in _BENDS if bend > 0 or not two_way]
    left = np.array([end[1] - start[1], start[0] - end[0]])

    def arc(bend: float, along: FloatArray) -> FloatArray:
        sideways = 2 * bend * along * (1 - along)
        return np.asarray(start + np.outer(along, end - start) + np.outer(sideways, left))

    def distances(points: FloatArray, nodes: FloatArray) -> FloatArray:
        """Each point's distance from each node, where 1 is the node's rim."""
        return np.asarray(np.linalg.norm((points[:, np.newaxis] - nodes) / node_size, axis=-1))

    others = np.delete(centres, [source, target], axis=0)
    coarse, fine = np.linspace(0, 1, 100), np.linspace(0, 1, 1000)
    bend = min(bends, key=lambda bend: (distances(arc(bend, coarse), others) < 1.25).sum())
    visible = fine[(distances(arc(bend, fine), centres[[source, target]]) > 1).all(axis=1)]
    return arc(bend, np.linspace(visible[0], visible[-1], _POINTS))


def _count_near(places: FloatArray, points: FloatArray, reach: FloatArray) -> FloatArray:
    """Count the points in a box around each place."""
    near = (np.abs(places[:, np.newaxis] - points) < reach).all(axis=2)
    return np.asarray(near.sum(axis=1), dtype=float)
