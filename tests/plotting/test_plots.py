"""What the plots draw, read back from their Axes."""

import inspect
import io
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot as plt
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse
from numpy.testing import assert_allclose, assert_array_equal
from scipy import spatial, stats

import pdmtp
from pdmtp import Graph, InputError, PdmtpWarning
from pdmtp.catalogue.registry import METHODS
from pdmtp.plotting import canvas
from tests.examples import all_examples

GENES = pd.DataFrame(
    {
        "gene": list("abcdefgh"),
        "arm": list("xxxxyyyy"),
        "logFC": [2.0, 0.3, -1.5, 0.1, -2.5, 1.0, 0.0, 1.2],
        "p": [0.0004, 0.3, 0.011, 0.62, 0.0021, 0.04, 0.87, 0.019],
    }
)
PLOTS = ["histogram", "qq", "thresholds", "rejections", "volcano"]
HOLM = Graph.holm(["a", "b", "c"])
TRIAL = pd.DataFrame({"p": [0.01, 0.02, 0.3]}, index=HOLM.names)


@pytest.fixture(autouse=True)
def without_windows():
    matplotlib.use("agg")


def series(ax, start):
    """The x and y of the one line or set of points whose legend entry starts so."""
    (line,) = [line for line in ax.lines if line.get_label().startswith(start)]
    return np.asarray(line.get_xydata()).T


def triangles(ax, marker):
    return np.vstack([line.get_xydata() for line in ax.lines if line.get_marker() == marker])


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def row_names(ax):
    return [text.get_text() for text in ax.get_yticklabels()]


def rendered_texts(ax):
    picture = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(picture, format="svg")
    texts = ElementTree.fromstring(picture.getvalue()).findall(".//{*}text")
    return [text.text.strip() for text in texts if text.text]


@pytest.mark.parametrize("plot", PLOTS)
def test_plot_takes_and_returns_an_axes_and_leaves_the_table(plot):
    result = GENES.mtp.bh()
    before, ax = result.copy(), Figure().subplots()
    assert getattr(result.mtp.plot, plot)(ax=ax) is ax
    assert ax.has_data()
    assert not plt.get_fignums()
    pd.testing.assert_frame_equal(result, before)
    assert result.attrs == before.attrs
    assert "df" not in inspect.signature(getattr(result.mtp.plot, plot)).parameters


@pytest.mark.filterwarnings("error::UserWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize("plot", [*PLOTS, "forest"])
@pytest.mark.parametrize("p", [[], [np.nan], [0.0], [1.0, 1.0]], ids=str)
def test_corner_cases_have_finite_axes(plot, p):
    table = pd.DataFrame({"p": np.array(p, float), "logFC": 0.0, "ci_low": 0.0, "ci_high": 0.0})
    ax = getattr(table.mtp.holm().mtp.plot, plot)(ax=Figure().subplots())
    ax.figure.draw_without_rendering()
    assert np.isfinite(ax.axis()).all()


@pytest.mark.parametrize("plot", PLOTS)
def test_group_shows_what_that_group_alone_would(plot):
    picked = getattr(GENES.mtp.bh(by="arm").mtp.plot, plot)(group="y")
    alone = getattr(GENES.iloc[4:].mtp.bh().mtp.plot, plot)()
    assert picked.get_title() == f"y: {alone.get_title()}"
    for ours, theirs in zip(picked.lines, alone.lines, strict=True):
        assert_array_equal(ours.get_xydata(), theirs.get_xydata())


def test_group_of_two_keys_or_of_a_missing_key():
    table = GENES.assign(site=[1, 1, 1, None, 2, 2, 2, 2])
    ax = table.mtp.bh(by=["arm", "site"]).mtp.plot.histogram(group=("x", 1))
    assert ax.get_title() == "x, site 1.0: 3 p-values"
    ax = table.mtp.bh(by="site").mtp.plot.histogram(group=np.nan)
    assert ax.get_title() == "site (missing): 1 p-value"


def test_histogram_counts_and_null_level():
    ax = GENES.assign(p=[0, 0.1, 0.2, 0.6, 1, 1, None, 0.3]).mtp.plot.histogram(bins=4)
    assert [bar.get_height() for bar in ax.patches] == [3, 1, 1, 2]
    assert_allclose(series(ax, "if all")[1], 7 / 4)
    assert "1 row without a p-value" in ax.get_xlabel()


def test_histogram_of_groups_is_a_density():
    ax = GENES.mtp.plot.histogram(bins=2, by="arm")
    assert_allclose([patch.get_data().values for patch in ax.patches], [[1.5, 0.5]] * 2)


def test_qq_takes_m_from_the_call_and_has_the_beta_band():
    ax = GENES.mtp.bh(m=100).mtp.plot.qq()
    x, y = 10 ** -ax.lines[0].get_xydata().T
    assert_allclose(x, np.arange(1, 9) / 101)
    assert_allclose(y, np.sort(GENES["p"]))
    band = ax.collections[0].get_paths()[0].vertices
    at_first = 10 ** -band[np.isclose(band[:, 0], np.log10(101)), 1]
    assert_allclose([at_first.min(), at_first.max()], stats.beta(1, 100).ppf([0.025, 0.975]))


@pytest.mark.parametrize("plot", ["histogram", "qq"])
def test_distribution_of_a_filtered_result_warns(plot):
    kept = GENES.mtp.bh().query("reject")
    with pytest.warns(PdmtpWarning, match="4 have been dropped"):
        getattr(kept.mtp.plot, plot)()
    assert getattr(kept.mtp.plot, plot)(m=8).get_title() == "the smallest 4 of 8 p-values"


@pytest.mark.parametrize("plot", ["qq", "volcano"])
def test_zero_is_a_triangle_above_the_rest_and_log10p_keeps_its_range(plot):
    ax = getattr(pd.DataFrame({"p": [0, 1e-9], "beta": 1.0}).mtp.plot, plot)()
    ((_, height),) = triangles(ax, "^")
    assert 9 < height < ax.get_ylim()[1]
    assert "p = 0" in legend(ax)
    ax = getattr(pd.DataFrame({"LOG10P": [500, 2], "beta": 1.0}).mtp.plot, plot)()
    assert ax.lines[0].get_ydata().tolist() == [500, 2]


@pytest.mark.parametrize(
    ("method", "arguments", "expected"),
    [
        ("bh", {}, 0.05 * np.arange(1, 9) / 8),
        ("bh", {"m": 20, "alpha": 0.1}, 0.1 * np.arange(1, 9) / 20),
        ("BY", {}, 0.05 * np.arange(1, 9) / 8 / (761 / 280)),
        ("holm", {}, 0.05 / np.arange(8, 0, -1)),
        ("bonferroni", {"k": 2}, np.full(8, 0.1 / 8)),
    ],
)
def test_thresholds_are_the_critical_values(method, arguments, expected):
    with_missing = pd.concat([GENES, GENES.iloc[:1].assign(p=np.nan)])
    ax = with_missing.mtp.adjust(method, **arguments).mtp.plot.thresholds()
    assert_allclose(ax.patches[0].get_data().values, expected)


@pytest.mark.parametrize("example", all_examples(), ids=lambda example: example.method)
def test_thresholds_agree_with_the_decisions_of_every_method(example):
    result = example()
    if "reject" not in result:
        with pytest.raises(InputError, match="needs adjusted p-values"):
            result.mtp.plot.thresholds()
        return
    if other := METHODS[example.method].kind.own_plot:
        with pytest.raises(InputError, match=f"Use plot.{other}"):
            result.mtp.plot.thresholds()
        return
    ax = result.mtp.plot.thresholds(ax=Figure().subplots())
    count, (ranks, others) = result["reject"].sum(), series(ax, "not rejected")
    assert legend(ax)[0] == f"rejected ({count})"
    assert ranks[0] == count + 1
    if ax.patches:
        limits = ax.patches[0].get_data().values
        assert np.sort(result["p"])[count - 1] <= limits[count - 1]
        assert others[0] > limits[count]
    else:
        assert_array_equal(others, np.sort(result["p_adj"])[count:])
        assert others[0] > series(ax, "alpha")[1][0]


def test_thresholds_fall_back_on_adjusted_p_values_where_ranks_do_not_decide():
    weighted = GENES.assign(w=range(1, 9)).mtp.holm(weight="w")
    assert weighted.mtp.plot.thresholds().get_ylabel() == "adjusted p-value"
    with pytest.warns(PdmtpWarning, match="dropped"):
        assert GENES.mtp.bh().head(5).mtp.plot.thresholds().get_ylabel() == "adjusted p-value"
    assert GENES.mtp.bh(m=10**9).mtp.plot.thresholds().get_ylabel() == "adjusted p-value"
    ax = GENES.mtp.compare(["holm", "hommel"]).mtp.plot.thresholds()
    assert_allclose(series(ax, "hommel")[1], np.sort(GENES.mtp.hommel()["p_adj"]))


@pytest.mark.parametrize("plot", PLOTS)
def test_westfall_young_result(plot):
    data = pd.DataFrame([[1, 2, 3, 2, 7, 8, 9, 8], [4, 6, 5, 3, 5, 4, 7, 6]])
    ax = getattr(pdmtp.westfall_young(data, [0] * 4 + [1] * 4).mtp.plot, plot)()
    assert ax.get_title() in ("2 p-values", "westfall_young, FWER 0.05")


@pytest.mark.parametrize("method", ["holm", "BY", "bky", "rom"])
@pytest.mark.parametrize("named", [True, False])
def test_rejections_match_a_run_at_each_alpha(method, named):
    if named:
        ax = GENES.mtp.plot.rejections([method], by="arm", up_to=0.5)
    else:
        ax = GENES.mtp.adjust(method, by="arm", prefix="my_").mtp.plot.rejections(up_to=0.5)
    levels, counts = ax.lines[0].get_xydata().T
    assert 0.05 in levels
    assert len(set(counts)) > 2
    for level, count in zip(levels[1:], counts[1:], strict=True):
        assert GENES.mtp.adjust(method, by="arm", alpha=level)["reject"].sum() == count


def test_columns_of_two_levels():
    table = pd.concat({"study": GENES}, axis="columns")
    ax = table.mtp.bky(p=("study", "p")).mtp.plot.rejections()
    assert_array_equal(
        ax.lines[0].get_xydata(), GENES.mtp.bky().mtp.plot.rejections().lines[0].get_xydata()
    )
    ax = table.mtp.fcr_ci(estimate=("study", "logFC"), cutoff=2).mtp.plot.forest()
    assert ax.lines[0].get_xdata().tolist() == [2, -2.5]


def test_error_rate_is_named_with_its_parameter():
    ax = GENES.mtp.plot.rejections({"holm": {"k": 2}, "fdp": {"gamma": 0.2}})
    assert legend(ax) == ["holm (2-FWER)", "fdp (P(FDP > 0.2))"]


def test_volcano_marks_names_and_cuts_at_the_decisions():
    ax = GENES.mtp.bh(prefix="my_").mtp.plot.volcano(top=2)
    x, y = series(ax, "rejected (4)")
    assert_allclose([x, 10**-y], [[2, -1.5, -2.5, 1.2], [0.0004, 0.011, 0.0021, 0.019]])
    assert_allclose(10 ** -series(ax, "largest")[1], 0.019)
    assert [(text.get_text(), text.xy[0]) for text in ax.texts] == [("a", 2), ("e", -2.5)]


def test_volcano_has_no_cut_where_p_alone_does_not_decide():
    result = GENES.assign(w=[0, 1, 1, 1, 1, 1, 1, 1]).mtp.holm(weight="w")
    assert legend(result.mtp.plot.volcano()) == ["rejected (1)", "not rejected (7)"]


def test_volcano_of_a_comparison_and_of_a_table_that_lost_its_record():
    both = GENES.mtp.compare(["holm", "bh"])
    assert legend(both.mtp.plot.volcano()) == ["holm, bh (2)", "bh only (2)", "not rejected (4)"]
    assert both.mtp.plot.volcano(reject="reject_holm").get_title() == "holm, FWER 0.05"
    bare = GENES.mtp.bh()
    bare.attrs.clear()
    assert legend(bare.mtp.plot.volcano())[0] == "rejected (4)"


def test_volcano_keeps_infinite_effects_at_the_edge():
    ax = pd.DataFrame({"p": 0.1, "logFC": [np.inf, 3, None]}).mtp.plot.volcano()
    assert 3 < triangles(ax, ">")[0, 0] < ax.get_xlim()[1]
    assert "1 row without" in ax.get_xlabel()


def test_thinning_hides_no_point_and_no_count():
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"beta": rng.standard_t(3, 200_000), "p": rng.random(200_000)})
    ax = table.mtp.bh().mtp.plot.volcano()
    drawn, every = (
        series(ax, "not rejected (200,000)").T,
        np.c_[table["beta"], -np.log10(table["p"])],
    )
    assert len(drawn) < 30_000
    span = np.ptp(every, axis=0)
    distance, _ = spatial.KDTree(drawn / span).query(every / span, p=np.inf)
    assert distance.max() <= 1 / 500


def test_forest_draws_the_selected_intervals():
    result = GENES.mtp.bh().mtp.fcr_ci(estimate="logFC", se=0.5, selected="reject", prefix="my_")
    ax = result.mtp.plot.forest()
    assert row_names(ax) == ["a", "h", "c", "e"]
    limits = result.set_index("gene").loc[row_names(ax), ["my_ci_low", "my_ci_high"]]
    segments = np.array(ax.collections[0].get_segments())
    assert_allclose(segments[:, :, 0], limits)
    assert_array_equal(segments[:, 0, 1], ax.get_yticks())
    assert ax.get_title() == "fcr_ci, FCR 0.05"
    ax = result.mtp.plot.forest(top=2)
    assert row_names(ax) == ["a", "e"]
    assert "2 of 4" in ax.get_xlabel()


def test_forest_of_one_sided_intervals_has_arrows():
    ax = GENES.mtp.fcr_ci(estimate="logFC", cutoff=2, alternative="less").mtp.plot.forest()
    assert len(triangles(ax, "<")) == 2


def test_forest_of_counts_has_headings_and_keeps_the_rejected():
    events = pdmtp.datasets.load("mmrv").mtp.fisher_exact(x1="x1", n1="n1", x2="x2", n2="n2")
    ax = events.mtp.discrete_holm().mtp.plot.forest()
    (x,), (y,) = series(ax, "rejected")
    assert_allclose(x, 100 * (75 / 148 - 43 / 132))
    assert dict(zip(ax.get_yticks(), row_names(ax), strict=True))[y] == "Irritability"
    assert {text.get_position()[1]: text.get_text() for text in ax.texts}[y - 1] == "body_system 8"
    assert "not adjusted" in ax.get_xlabel()
    marked = events.assign(reject=events["term"] == "Laryn")
    assert row_names(marked.mtp.plot.forest(top=2)) == ["Irritability", "Laryn"]


def test_forest_of_an_adverse_event_table_tells_the_treatments_apart():
    adsl = pd.DataFrame({"USUBJID": range(30), "TRT01A": ["Low", "High", "Placebo"] * 10})
    adae = pd.DataFrame({"USUBJID": [0, 1, 4, 7], "AEBODSYS": "Nerves", "AEDECOD": "Ache"})
    table = pdmtp.adverse_event_table(
        adae, adsl, treatment=["Low", "High"], control="Placebo", population=None, emergent=None
    )
    ax = table.mtp.plot.forest()
    assert [text.get_text() for text in ax.texts] == ["Low, Nerves", "High, Nerves"]
    segments = np.array(ax.collections[0].get_segments())[:, :, 0]
    assert_allclose(segments, 100 * table[["risk_diff_low", "risk_diff_high"]])


def black_nodes(ax):
    nodes = [patch for patch in ax.patches if isinstance(patch, Ellipse)]
    return [sum(node.get_facecolor()[:3]) < 1 for node in nodes]


def test_graph_shows_the_weights_at_each_step():
    result = TRIAL.mtp.graphical(graph=HOLM)
    ax = result.mtp.plot.graph(HOLM)
    assert black_nodes(ax) == [True, False, False, False, True, False, False, False, False]
    assert "End: not rejected: c" in rendered_texts(ax)
    texts = [text.get_text() for text in result.mtp.plot.graph(HOLM, step=2).texts]
    assert texts == ["Step 2: reject b", "1", "1", "a", "rejected", "b", "0.5", "c", "0.5"]


def test_graph_after_a_closed_test_or_with_all_rejected():
    ax = TRIAL.iloc[::-1].mtp.graphical(graph=HOLM, test="simes").mtp.plot.graph(HOLM)
    assert black_nodes(ax) == [True, True, False]
    assert all(black_nodes(TRIAL.assign(p=0).mtp.graphical(graph=HOLM).mtp.plot.graph(HOLM)))


def test_users_text_stays_text():
    name = r"_$\o{$\$"
    table = pd.DataFrame({"gene": [name], "arm": [name], name: [3.0], "p": [0.001]})
    graph = Graph.holm([name])
    for ax, times in [
        (table.mtp.bh().mtp.plot.volcano(estimate=name), 2),
        (table.mtp.fcr_ci(estimate=name, cutoff=1).mtp.plot.forest(), 2),
        (table.mtp.plot.qq(by="arm"), 1),
        (table.mtp.plot.rejections({name: {"method": "bh"}}), 1),
        (table.mtp.graphical(graph=graph, hypothesis="gene").mtp.plot.graph(graph), 2),
    ]:
        assert sum(name in text for text in rendered_texts(ax)) == times


def test_series_can_be_told_apart_in_grey():
    def grey(style):
        return np.dot(to_rgb(style.colour), [0.299, 0.587, 0.114])

    assert grey(canvas.MUTED) - grey(canvas.STYLES[0]) > 0.4
    assert all(grey(canvas.MUTED) - grey(style) > 0.25 for style in canvas.STYLES[:4])
    assert all(
        len(set(aspect)) == len(canvas.STYLES) for aspect in zip(*canvas.STYLES, strict=True)
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GENES.mtp.plot.thresholds(), "no method has run"),
        (lambda: GENES.mtp.bh(by="arm").mtp.plot.thresholds(), "group=, one of 'x', 'y'"),
        (lambda: GENES.mtp.bh(by="arm").mtp.plot.qq(group="z"), "not among the groups"),
        (lambda: GENES.mtp.bh().mtp.plot.qq(group="x"), "has none"),
        (lambda: GENES.mtp.bh(m=50).mtp.plot.qq(by="arm"), "Pass their m="),
        (lambda: GENES.mtp.plot.qq(m=3), "less than the 8"),
        (lambda: pd.DataFrame({"p": 0.5, "g": range(9)}).mtp.plot.qq(by="g"), "8 groups apart"),
        (lambda: GENES.assign(p=2).mtp.plot.histogram(), "between 0 and 1"),
        (lambda: GENES.mtp.plot.histogram(ax="left"), "one matplotlib Axes"),
        (lambda: GENES.mtp.bh().mtp.plot.rejections(alpha=0.1), "name the methods"),
        (lambda: GENES[["p"]].mtp.plot.volcano(), "estimate="),
        (lambda: GENES.assign(beta=1).mtp.plot.volcano(), "'logFC', 'beta'"),
        (lambda: GENES.mtp.plot.volcano(reject="p"), "boolean"),
        (lambda: GENES.mtp.plot.forest(), "no intervals"),
        (lambda: GENES.mtp.plot.forest(low="p"), "both low= and high="),
        (lambda: GENES.mtp.plot.forest(low="logFC", high="p"), "not exceed"),
        (lambda: TRIAL.mtp.holm().mtp.plot.graph(HOLM), "graphical"),
        (lambda: TRIAL.mtp.graphical(graph=HOLM).mtp.plot.graph(HOLM, step=4), "at most 3"),
    ],
)
def test_refusal_says_why_and_leaves_no_figure(call, message):
    with pytest.raises(InputError, match=message):
        call()
    assert not plt.get_fignums()


def test_without_matplotlib_only_drawing_fails_and_says_what_to_install():
    code = (
        "import sys; sys.modules['matplotlib'] = None; import pandas, pdmtp\n"
        "plot = pandas.DataFrame({'p': [0.5]}).mtp.plot; print(plot); plot.qq()"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert "volcano()" in run.stdout
    assert run.stderr.strip().endswith('pip install "pdmtp[plot]"')
