"""The summary, the report, the plot and the simulator, which count hypotheses and not rows."""

import html
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy.special import ndtr

import pdmtp
from pdmtp import Graph, InputError, PdmtpWarning
from tests.procedures.sequential.studies import BACK, BACK_DESIGN, DESIGN, LOOKS, analysed, single

COUNTS = ["tests", "missing", "rejected"]
TWO = pd.concat([LOOKS.assign(trial="a"), LOOKS.assign(trial="b", p=LOOKS["p"][:6] * 3)])


def page_of(result, tmp_path):
    """The page's text, with a bar between cells."""
    page = result.mtp.report(tmp_path / "page.html").read_text("utf-8").partition("<body>")[2]
    return html.unescape(re.sub(r"(<[^>]+>)+", "|", page))


def drawn(result, **arguments):
    return result.mtp.plot.bounds(ax=Figure().subplots(), **arguments)


def test_the_summary_counts_hypotheses():
    result = analysed(TWO, by="trial")
    assert result.mtp.summary()[COUNTS].to_numpy().tolist() == [[4, 0, 3], [3, 1, 1]]
    assert result.sort_values("p").mtp.summary().loc["a", COUNTS].tolist() == [4, 0, 3]
    with pytest.warns(PdmtpWarning, match="dropped"):
        assert result[result["look"] == 1].mtp.summary()["rejected"].tolist() == [0, 0]
    kept = TWO.mtp.rejected("group_sequential", **DESIGN, by="trial")
    assert kept.mtp.summary()[COUNTS].to_numpy().tolist() == [[4, 0, 3], [3, 1, 1]]


def test_a_result_whose_hypotheses_cannot_be_told_apart_is_not_described():
    by_order = analysed(graph=Graph.holm(4), hypothesis=None)
    for moved in (by_order.sort_values("p"), by_order[::-1]):
        with pytest.raises(InputError, match="rows have been moved"):
            moved.mtp.summary()
    with pytest.raises(InputError, match="no longer be told apart"):
        analysed().drop(columns="name").mtp.summary()


def test_the_report_says_at_which_analysis_and_level_each_hypothesis_fell(tmp_path):
    page = page_of(analysed().sample(frac=1, random_state=0), tmp_path)
    for words in (
        "3 of 4 hypotheses rejected at one-sided alpha = 0.025.",
        "Rejected at analysis 2: H1, H2, H3.",
        "Still open to a later analysis: H4.",
        "|H2|rejected|2|0.01875|2|0.6667|0.0035|0.003976|0.02288|",
        "|H4|not yet rejected|\N{EN DASH}|0.025|2|0.6667|0.06|0.006012|0.1285|",
        "|H1|Lan-DeMets, O'Brien-Fleming type|no|",
        "|Edges|",
    ):
        assert words in page
    assert "|H4|not rejected|" in page_of(analysed(planned=200), tmp_path)
    assert "|b, H4|not yet tested|" in page_of(analysed(TWO, by="trial"), tmp_path)


def test_after_look_back_the_report_shows_the_p_value_and_the_bound_that_decided(tmp_path):
    bound = single([200, 300])["bound"][0]
    result = BACK.mtp.group_sequential(**BACK_DESIGN)
    assert f"|B|rejected|2|0.025|1|0.6667|0.004|{bound:.4g}|" in page_of(result, tmp_path)
    page = page_of(
        BACK.mtp.group_sequential(**BACK_DESIGN, spending=lambda a, s: a * s**3), tmp_path
    )
    assert "|B|rejected|2|0.025|1|0.6667|0.004|\N{EN DASH}|" in page
    assert "|B|the user's own|yes|" in page


@pytest.mark.parametrize(("look_back", "still_open"), [(False, "A."), (True, "A, B.")])
def test_a_finished_hypothesis_that_looks_back_is_open_while_another_is(
    look_back, still_open, tmp_path
):
    df = BACK.assign(events=[100, 200, 200, 300], p=[0.2, 0.1, 0.3, 0.02])
    page = page_of(df.mtp.group_sequential(**BACK_DESIGN | {"look_back": look_back}), tmp_path)
    assert f"Still open to a later analysis: {still_open}" in page


@pytest.mark.parametrize("name", ["events", "planned"])
def test_an_edit_of_the_design_is_noticed(name):
    result = analysed(LOOKS.assign(planned=300), planned="planned")
    with pytest.warns(PdmtpWarning, match=f"'{name}' have been edited"):
        result.assign(**{name: result[name] + 1}).mtp.summary()


def test_names_stay_text(tmp_path):
    names = {"A": "<script>", "B": "$x_$"}
    design = BACK_DESIGN | {"graph": Graph.holm(list(names.values()))}
    result = BACK.replace(names).mtp.group_sequential(**design)
    assert "<script>" not in result.mtp.report(tmp_path / "page.html").read_text("utf-8")
    drawn(result).figure.savefig(tmp_path / "plot.png", dpi=20)


def test_the_plot_has_each_p_value_and_bound_on_its_line():
    result = BACK.mtp.group_sequential(**BACK_DESIGN)
    ax = drawn(result[::-1])
    y, points = ax.get_yticks(), {line.get_label(): line.get_xydata() for line in ax.lines}
    assert_allclose(points["p-value"], [[0.2, y[0]], [0.04, y[3]]])
    assert_allclose(points["p-value that rejected"], [[0.005, y[1]], [0.004, y[2]]])
    ends = [[bar.get_x() + bar.get_width() for bar in bars] for bars in ax.containers]
    assert_allclose(ends[0], result["bound"])
    assert_allclose(ends[1], single([200, 300])["bound"][0])
    assert [text.get_text() for text in ax.texts] == [f"{n}: rejected at analysis 2" for n in "AB"]


def test_the_plot_shows_one_trial_and_the_hypotheses_asked_for():
    result = analysed(TWO, by="trial")
    ax = drawn(result, group="b", hypothesis=["H4", "H2"])
    assert [text.get_text() for text in ax.texts] == ["H2: not yet rejected", "H4: not yet tested"]
    with pytest.raises(InputError, match="Pass group=, one of 'a', 'b'"):
        drawn(result)
    with pytest.raises(InputError, match="not 'H9'"):
        drawn(result, group="a", hypothesis="H9")
    with pytest.raises(InputError, match="not holm"):
        drawn(LOOKS.mtp.holm())


@pytest.mark.parametrize("plot", ["thresholds", "rejections"])
def test_plots_that_count_rows_point_to_it(plot):
    with pytest.raises(InputError, match=r"Use plot\.bounds"):
        getattr(analysed().mtp.plot, plot)()


def test_the_simulator_counts_a_hypothesis_once():
    def draw(rng, replicates):
        z = rng.standard_normal((replicates, 2)).cumsum(axis=1) / np.sqrt([1, 2])
        p = np.column_stack([np.full((replicates, 2), 1e-9), ndtr(-z)])
        return {"p": p, "null": [False, False, True, True], "name": list("AABB"), "n": [1, 2] * 2}

    design = {"hypothesis": "name", "analysis": "n", "information": "n", "planned": 2}
    found = pdmtp.simulate(
        "group_sequential",
        pdmtp.scenarios.from_arrays(draw),
        replicates=4000,
        graph=Graph.holm(["A", "B"]),
        **design,
    ).set_index("measure")
    fwer = found.loc["FWER"]
    assert abs(fwer["estimate"] - 0.05) < 4 * fwer["se"]
    assert found.loc["complete power", "estimate"] == 1
    assert found.loc["rejections", "estimate"] == pytest.approx(1 + fwer["estimate"])
