"""The protocol's figure: positions, colours, levels and the page."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.patches import Ellipse
from numpy.testing import assert_allclose

from pdmtp import Graph, InputError, PdmtpWarning

GRAPH = Graph.successive(["PFS", "OS"], ["ORR", "QoL"], [0.4, 0.6])
TRIAL = pd.DataFrame({"p": [0.004, 0.02, 0.009, None]}, index=GRAPH.names)
RESULT = TRIAL.mtp.graphical(graph=GRAPH, alpha=0.025)


@pytest.fixture(autouse=True)
def without_windows():
    plt.switch_backend("Agg")


def nodes(ax):
    return [patch for patch in ax.patches if isinstance(patch, Ellipse)]


def below(ax, name, count=1):
    texts = [text.get_text().replace("\N{GREEK SMALL LETTER ALPHA}", "a") for text in ax.texts]
    return texts[texts.index(name) + 1 :][:count]


def test_a_node_shows_its_weight_or_its_level():
    assert below(GRAPH.plot(), "PFS") == ["0.4"]
    ax = GRAPH.plot(alpha=0.025)
    assert [below(ax, name)[0] for name in GRAPH.names] == ["a = 0.01", "a = 0.015", *["a = 0"] * 2]


def test_after_a_test_a_node_shows_its_level_then_and_its_p_value():
    ax = RESULT.iloc[::-1].mtp.plot.graph(GRAPH, alpha=0.025, step=3)
    assert below(ax, "OS", 2) == ["a = 0.025", "p = 0.02"]
    assert below(ax, "PFS", 2) == ["rejected", "p = 0.004"]
    assert below(ax, "QoL", 2) == ["a = 0", "p missing"]


def test_an_entangled_graph_shows_its_own_part_of_the_level():
    result = TRIAL.mtp.graphical(graph=[GRAPH, Graph.holm(GRAPH.names)], shares=[0.5, 0.5])
    assert below(result.mtp.plot.graph(GRAPH, alpha=0.05, step=1), "PFS") == ["a = 0.01"]


@pytest.mark.parametrize(
    "positions",
    [
        [["QoL", None, "PFS"], ["OS"], [None, None, "ORR"]],
        {"QoL": (0, 200), "PFS": (200, 200), "OS": (100, 100), "ORR": (200, 0)},
    ],
)
def test_nodes_stand_where_they_are_put(positions):
    for ax in GRAPH.plot(None, positions), RESULT.mtp.plot.graph(GRAPH, positions=positions):
        shown = ax.transData.transform([node.center for node in nodes(ax)[:4]])
        shown = (shown - shown.min(axis=0)) / np.ptp(shown, axis=0)
        assert_allclose(shown, [[1, 1], [0.5, 0.5], [1, 0], [0, 1]], atol=1e-9)


def test_colours_fill_the_nodes_and_the_text_stays_legible():
    ax = GRAPH.plot(colors={"PFS": "navy", "ORR": (1, 0, 0, 0.2)})
    fills = [to_hex(node.get_facecolor()) for node in nodes(ax)]
    assert fills == ["#000080", "#e2e2e2", "#ffcccc", "#ffffff"]
    inks = {text.get_text(): text.get_color() for text in ax.texts}
    assert (inks["PFS"], inks["ORR"]) == ("white", "black")
    for colors in "gold", ["gold"] * 4:
        assert {to_hex(n.get_facecolor()) for n in nodes(GRAPH.plot(colors=colors))} == {"#ffd700"}


@pytest.mark.parametrize("m", [1, 3, 6, 9])
def test_the_default_figure_fits_the_page(m):
    graph = Graph.fixed_sequence([f"Overall survival in subgroup {i}" for i in range(m)])
    result = pd.DataFrame({"p": 0.01}, index=graph.names).mtp.graphical(graph=graph)
    for ax in graph.plot(alpha=0.05), result.mtp.plot.graph(graph, alpha=0.05):
        assert ax.figure.get_figwidth() <= 6.5


def test_text_too_small_to_read_is_told():
    graph = Graph.fixed_sequence(25)
    with pytest.warns(PdmtpWarning, match="very small"):
        graph.plot(positions=[graph.names])


def test_levels_given_as_weights_are_told():
    with pytest.warns(PdmtpWarning, match="almost surely levels"):
        Graph({"PFS": 0.006, "OS": 0.019}, {}).plot(alpha=0.025)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"positions": [["PFS", "OS"]]}, "Missing from positions: 'ORR', 'QoL'"),
        ({"positions": list(GRAPH.names)}, "Each row of positions"),
        ({"positions": dict.fromkeys(GRAPH.names, (0, 0))}, "'PFS', 'OS' too close"),
        ({"positions": dict.fromkeys(GRAPH.names, (0, np.nan))}, "two numbers"),
        ({"colors": {"pfs": "red"}}, "Unknown hypothesis in colors: 'pfs'"),
        ({"colors": "reddish"}, "'reddish'"),
        ({"colors": ["red", "blue", "gold"]}, "3 colours for 4"),
        ({"alpha": 2.5}, "alpha="),
    ],
)
def test_bad_arguments_open_no_figure(options, message):
    with pytest.raises(InputError, match=message):
        GRAPH.plot(**options)
    assert not plt.get_fignums()


def test_levels_of_another_alpha_are_refused():
    with pytest.raises(InputError, match=r"ran at alpha=0\.025"):
        RESULT.mtp.plot.graph(GRAPH, alpha=0.05)


@pytest.mark.parametrize("graph", [GRAPH, Graph.holm(4)])
def test_two_analyses_of_each_hypothesis_are_sent_to_group_sequential(graph):
    with pytest.raises(InputError, match=r"use group_sequential\(\)"):
        pd.concat([TRIAL, TRIAL]).mtp.graphical(graph=graph)
