"""The graph in a result's record: on the report's page, and behind `steps` and the plot."""

import json
import re
from html import unescape

import pandas as pd
import pytest
from matplotlib.figure import Figure

from pdmtp import Graph, InputError, PdmtpWarning

TRIAL = pd.DataFrame({"p": [0.004, 0.02, 0.3]}, index=["PFS", "<b>OS", "QoL"])
GRAPH = Graph(
    {"PFS": 0.3125, "<b>OS": 0.6875, "QoL": 0},
    {"PFS": {"<b>OS": 1 - 1e-9, "QoL": 1e-9}, "<b>OS": {"PFS": 1 / 3, "QoL": 2 / 3}},
)
CHAIN = Graph.fixed_sequence(GRAPH.names[::-1])


@pytest.fixture
def page(tmp_path):
    def write(result, **options):
        result.mtp.report(tmp_path / "page.html", **options)
        text = (tmp_path / "page.html").read_text(encoding="utf-8")
        assert "<Graph>" not in unescape(text)
        assert "<b>" not in text
        return text

    return write


def rows(page):
    """Each row of the page's tables, without its empty cells."""
    found = [re.findall(r">([^<]+)</t[hd]>", row) for row in re.findall("<tr.*?</tr>", page)]
    return [list(map(unescape, row)) for row in found]


@pytest.mark.parametrize("stored", [False, True])
def test_the_page_draws_the_graph_and_lists_its_weights_and_edges(page, tmp_path, stored):
    result = TRIAL.mtp.graphical(graph=GRAPH, alpha=0.025)
    if stored:
        result.to_parquet(tmp_path / "result.parquet")
        result = pd.read_parquet(tmp_path / "result.parquet")
    text = page(result)
    assert (text.count("<ellipse"), text.count("<polygon")) == (3, 4)
    for row in [
        ["PFS", "0.3125", "0.0078125"],
        ["QoL", "0", "0"],
        ["PFS", "<b>OS", "1 - 1e-9"],
        ["PFS", "QoL", "1e-9"],
        ["<b>OS", "QoL", "2/3"],
    ]:
        assert row in rows(text)


def test_the_page_shows_each_entangled_graph_with_its_requirements(page):
    requires = {"QoL": [["PFS", "<b>OS"]]}
    graphs = [Graph(each.weights, each.transitions, requires=requires) for each in (GRAPH, CHAIN)]
    text = page(TRIAL.mtp.graphical(graph=graphs, shares=[0.8, 0.2]))
    assert text.count("<ellipse") == 6
    assert "share 0.2 of alpha" in text
    assert ["QoL", "1", "0.01", "PFS or <b>OS"] in rows(text)
    assert ["QoL", "<b>OS", "1"] in rows(text)


def test_the_page_shows_each_compared_graph(page):
    methods = {"a": {"method": "graphical", "graph": GRAPH}, "b": {"method": "holm"}}
    text = page(TRIAL.mtp.compare(methods))
    assert text.count("<ellipse") == 3
    assert "Edges (a)" in text


def test_a_graph_too_large_to_draw_is_listed(page):
    result = pd.DataFrame({"p": [0.5] * 31}).mtp.graphical(graph=Graph.holm(31))
    text = page(result, max_rows=40)
    assert "There is no picture" in text
    assert ["H1", "H2", "0.0333333"] in rows(text)
    assert "of the 930 edges" in text


@pytest.mark.parametrize("graph", [Graph.holm(32), Graph.holm(["a" * 50_000, "b"])])
def test_a_graph_too_large_to_record_gets_a_sentence(page, graph):
    result = pd.DataFrame({"p": 0.5}, index=graph.names).mtp.graphical(graph=graph)
    assert len(json.dumps(result.attrs)) < 2000
    assert "The graph is too large to show" in page(result)
    assert graph.steps(result).rejected == ((),)


def test_a_record_of_version_1_has_no_graph_to_show(page):
    result = TRIAL.mtp.graphical(graph=GRAPH)
    record = result.attrs["mtp"]
    kept = [
        "method",
        "label",
        "arguments",
        "columns",
        "error_rate",
        "assumption",
        "proof",
        "alpha_dependent",
    ]
    call = {key: record["calls"][0][key] for key in kept}
    result.attrs["mtp"] = {"version": 1, "rows": 3, "calls": [call], "added": record["added"]}
    assert "did not record it" in page(result)
    assert GRAPH.steps(result).rejected == (("PFS", "<b>OS"), ())


def test_steps_and_the_plot_find_the_call_that_tested_their_graph():
    result = TRIAL.mtp.graphical(graph=GRAPH, alpha=0.025)
    result = result.mtp.graphical(graph=CHAIN, prefix="c_").mtp.bh(prefix="b_")
    assert GRAPH.steps(result).rejected == (("PFS",), ("<b>OS",), ())
    assert CHAIN.steps(result).rejected == ((),)
    ax = result.mtp.plot.graph(GRAPH, step=2, ax=Figure().subplots())
    assert ax.get_title() == "graphical, FWER 0.025"
    assert ax.texts[0].get_text() == "Step 2: reject <b>OS"


def test_another_graph_is_told_after_a_closed_test():
    result = TRIAL.mtp.graphical(graph=GRAPH, test="simes")
    with pytest.warns(PdmtpWarning, match="another graph"):
        result.mtp.plot.graph(CHAIN, ax=Figure().subplots())


@pytest.mark.parametrize("edit", [{"reject": True}, {"p": 0.5}, {"step": [1, 1, 2]}])
def test_steps_and_the_plot_tell_of_edits(edit):
    result = TRIAL.mtp.graphical(graph=GRAPH).assign(**edit)
    for read in (GRAPH.steps, lambda df: df.mtp.plot.graph(GRAPH, ax=Figure().subplots())):
        with pytest.warns(PdmtpWarning, match="edited") as told:
            read(result)
        assert len(told) == 1


def test_picking_a_group_is_no_edit():
    result = pd.concat({"a": TRIAL, "b": TRIAL / 10}, names=["trial", "name"]).mtp.graphical(
        graph=GRAPH, by="trial"
    )
    assert GRAPH.steps(result.loc["b"]).rejected[1] == ("QoL",)
    ax = result.mtp.plot.graph(GRAPH, step=2, group="b", ax=Figure().subplots())
    assert ax.texts[0].get_text().startswith("Step 2: reject QoL")


def test_steps_need_only_their_own_columns():
    result = TRIAL.mtp.graphical(graph=GRAPH)[["step", "level"]]
    assert GRAPH.steps(result).rejected == (("PFS", "<b>OS"), ())


def black_nodes(ax):
    return [text.get_text() for text in ax.texts if text.get_color() == "white"][::2]


@pytest.mark.parametrize("test", ["simes", "bonferroni"])
def test_an_unnamed_graph_finds_its_rows_again_after_sorting(test):
    graph = Graph.holm(3)
    df = pd.DataFrame({"p": [0.5, 0.3, 0.001, 0.6, 0.002, 0.4], "trial": list("aaabbb")})
    result = df.mtp.graphical(graph=graph, test=test, by="trial")
    result = result.sort_values("p", ignore_index=True)
    for group, name in ("a", "H3"), ("b", "H2"):
        ax = result.mtp.plot.graph(graph, group=group, step=1, ax=Figure().subplots())
        assert black_nodes(ax) == [name]


def test_a_long_table_of_an_unnamed_graph_must_keep_its_order():
    graph = Graph.holm(3)
    df = pd.DataFrame({"p": [0.5, 0.3, 0.001] * 400, "trial": sorted([*range(400)] * 3)})
    result = df.mtp.graphical(graph=graph, test="simes", by="trial")
    assert black_nodes(result.mtp.plot.graph(graph, group=7, ax=Figure().subplots())) == ["H3"]
    with pytest.raises(InputError, match="sorted since"):
        result.sort_values("p").mtp.plot.graph(graph, group=7, ax=Figure().subplots())


@pytest.mark.filterwarnings("ignore::pdmtp.PdmtpWarning")
@pytest.mark.parametrize(
    ("rows", "shown"),
    [(slice(6), False), (slice(3, 6), False), (slice(3, 5), False), (slice(2), True)],
)
def test_joined_results_are_not_shown_with_the_first_graph(page, rows, shown):
    joined = pd.concat(TRIAL.mtp.graphical(graph=graph) for graph in (GRAPH, CHAIN))
    text = page(joined.iloc[rows])
    assert ("<ellipse" in text, "The graph is not shown" not in text) == (shown, shown)


def test_the_plot_of_joined_results_is_in_doubt():
    joined = pd.concat(
        TRIAL.assign(trial=key).mtp.graphical(graph=graph, test="simes", by="trial")
        for key, graph in enumerate([GRAPH, CHAIN])
    )
    with pytest.warns(PdmtpWarning) as told:
        joined.mtp.plot.graph(GRAPH, group=1, ax=Figure().subplots())
    assert any("another graph" in str(warning.message) for warning in told)
