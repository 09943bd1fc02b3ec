"""Pictures of graphs: the layout, SVG and DOT."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

from pdmtp import Graph
from pdmtp.procedures.graphs.drawing import draw, side_by_side
from pdmtp.procedures.graphs.figure import PAGE
from pdmtp.procedures.graphs.layout import edge_routes, node_positions
from pdmtp.procedures.graphs.painting import paint
from pdmtp.procedures.graphs.svg import to_svg
from pdmtp.procedures.graphs.text import share_text

AWKWARD = ["<script>x", 'a"];b\\N', "&lt; é", "two\nlines\x00"]


def texts(markup):
    root = ElementTree.fromstring(markup)
    return [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]


def positions(graph):
    return node_positions(graph.weights.to_numpy(), graph.transitions.to_numpy())


def test_secondary_hypotheses_stand_below_their_primaries():
    graph = Graph([0.5, 0.5, 0, 0], {("H1", "H4"): 1, ("H2", "H3"): 1})
    assert positions(graph).tolist() == [[-0.5, 0], [0.5, 0], [0.5, 1], [-0.5, 1]]


@pytest.mark.parametrize("seed", range(20))
def test_nodes_never_overlap_and_every_edge_is_drawn(seed):
    rng = np.random.default_rng(seed)
    m = rng.integers(2, 9)
    edges = (rng.random((m, m)) < rng.random()) * (1 - np.eye(m))
    graph = Graph((rng.random(m) < rng.random()) / m, edges / m)
    assert pdist(positions(graph)).min() >= 1
    assert graph._repr_svg_().count("<polygon") == edges.sum()


def test_an_edge_goes_around_a_node_in_its_way():
    centres = np.array([[0.0, 0], [1, 0], [2, 0]])
    (route,) = edge_routes(centres, np.eye(3, k=2), np.array([0.2, 0.2]), np.array([0.1, 0.05]))
    assert np.linalg.norm(route.points - centres[1], axis=1).min() > 0.2
    assert np.linalg.norm(route.points[-1] - centres[2]) == pytest.approx(0.2, abs=0.03)


def test_names_stay_text_in_svg():
    graph = Graph([0.25] * 4, {}, AWKWARD, requires={AWKWARD[1]: [[AWKWARD[0]]]})
    shown = texts(graph._repr_svg_())
    assert shown[:8:2] == [*AWKWARD[:3], "two lines"]
    assert shown[-1] == f"{AWKWARD[1]} requires {AWKWARD[0]}"


def test_each_step_is_drawn_with_names_as_text():
    graph = Graph.fixed_sequence(AWKWARD[:2])
    result = pd.DataFrame({"p": [0.01, 0.5]}, index=AWKWARD[:2]).mtp.graphical(graph=graph)
    first, last = ElementTree.fromstring(graph.steps(result)._repr_html_())
    assert first[0].text == "Step 1: reject <script>x"
    assert texts(ElementTree.tostring(last)) == [AWKWARD[0], "rejected", AWKWARD[1], "1"]


def test_a_graph_too_large_to_read_is_shown_as_brief_text():
    graph = Graph.holm(100)
    assert graph._repr_svg_() is None
    assert repr(graph).endswith("and 91 more\n  and 70 more")


def test_names_stay_text_in_dot():
    edges = {(AWKWARD[0], AWKWARD[1]): 1e-6}
    graph = Graph([1, 0, 0, 0], edges, AWKWARD, requires={AWKWARD[2]: [[AWKWARD[0]]]})
    assert graph.to_dot().splitlines() == [
        "digraph {",
        r'  n1 [label="<script>x\n1"];',
        r'  n2 [label="a\"];b\\N\n0"];',
        r'  n3 [label="&amp;lt; é\n0\nrequires <script>x"];',
        r'  n4 [label="two lines \n0"];',
        '  n1 -> n2 [label="1e-6", style=dashed];',
        "}",
    ]


@pytest.mark.parametrize(
    ("share", "text"),
    [
        (0.0, "0"),
        (1 - 2e-16, "1"),
        (0.125, "0.125"),
        (2 / 3, "2/3"),
        (0.333, "0.333"),
        (1e-12, "1e-12"),
        (1 - 1e-12, "1 - 1e-12"),
        (0.9999, "1 - 0.0001"),
    ],
)
def test_a_weight_near_zero_or_one_is_not_shown_as_either(share, text):
    assert share_text(share) == text


def test_both_renderers_put_the_same_shapes_in_the_same_places():
    graph = Graph([1, 0, 0], {("$a$", "b"): 1e-6}, ["$a$", "b", "c"], requires={"c": [["b"]]})
    picture = side_by_side([(caption, draw(graph._parts, graph._parts)) for caption in "xy"], PAGE)
    ax = Figure().subplots()
    paint(picture, ax)
    root = ElementTree.fromstring(to_svg(picture))

    def numbers(tag, *names):
        return [[float(each.get(name)) for name in names] for each in root.findall("{*}" + tag)]

    nodes = [patch for patch in ax.patches if isinstance(patch, Ellipse)]
    assert len(nodes) == 6
    painted = [[*node.center, node.width / 2, node.height / 2] for node in nodes]
    assert_allclose(painted, numbers("ellipse", "cx", "cy", "rx", "ry"), atol=0.051)
    assert_allclose([t.get_position() for t in ax.texts], numbers("text", "x", "y"), atol=0.051)
    assert [text.get_text() for text in ax.texts] == texts(to_svg(picture))
    dashed = [patch.get_linestyle() != "-" for patch in ax.patches]
    outlines = [each for each in root[2:] if not each.tag.endswith("text")]
    assert dashed == ["stroke-dasharray" in each.attrib for each in outlines]
    assert sum(dashed) == 4


@pytest.mark.parametrize("width", [450, 650, 950])
def test_steps_fit_the_width_of_a_page(width):
    parts = Graph.holm(2)._parts
    picture = side_by_side([("Step", draw(parts, parts))] * 5, np.array([width, 2000]))
    assert picture.size[0] <= width
    assert all(np.all((shape.at >= 0) & (shape.at <= picture.high)) for shape in picture.shapes)
