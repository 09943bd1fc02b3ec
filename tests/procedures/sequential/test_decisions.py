"""The decisions, against the paper, the closed test, and the algorithm in plain loops."""

import datetime
import functools
import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

import pdmtp
from pdmtp import Graph
from tests.procedures.sequential.studies import BACK, BACK_DESIGN, DESIGN, LOOKS, analysed, single

NUMBERS = ["p_repeated", "p_sequential", "level", "bound", "p_adj", "reject"]
ALPHA, TRIALS = 0.1, 12


def test_the_example_of_maurer_and_bretz():
    result = analysed()
    repeated = [
        0.1140577,
        0.0023934,
        0.1682137,
        0.0171607,
        0.1315366,
        0.0116485,
        0.3820272,
        0.1284601,
    ]
    adjusted = [0.228115, 0.004787, 0.228115, 0.022881, 0.263073, 0.023297, 0.382027, 0.128460]
    assert_allclose(result["p_repeated"], repeated, atol=5e-8)
    assert_allclose(result["p_adj"], adjusted, atol=5e-7)
    assert_allclose(result["level"][1::2], [0.0125, 0.01875, 0.0125, 0.025])
    assert_allclose(result["bound"][1::2], [0.0022149, 0.00397633, 0.0022149, 0.0060122], atol=5e-9)
    assert result["rejected_at"].tolist() == [2] * 6 + [pd.NA] * 2
    assert result["reject"].tolist() == [False, True] * 3 + [False, False]


def random_graph(rng, m):
    edges = rng.random((m, m)) * (rng.random((m, m)) < 0.7) * (1 - np.eye(m))
    weights = rng.dirichlet(np.ones(m)) * np.append(True, rng.random(m - 1) < 0.7)
    totals = edges.sum(axis=1, keepdims=True)
    names = [f"h{i}" for i in range(m)]
    return Graph(weights / weights.sum(), edges / np.where(totals > 0, totals, 1), names)


def random_trials(seed, look_back):
    """Trials with gaps and missing p-values, each as a list of its result's rows."""
    rng = np.random.default_rng(seed)
    graph = random_graph(rng, rng.integers(2, 5))
    keys = pd.MultiIndex.from_product([graph.names, [1, 2, 3]], names=["name", "look"])
    plan = keys.to_frame(index=False).assign(
        events=lambda df: df["look"] * 100 - rng.integers(50, size=len(df))
    )
    plan = plan.sample(frac=1, random_state=seed)
    plan = plan[~plan["name"].duplicated() | (rng.random(len(plan)) < 0.8)]
    df = pd.concat([plan.assign(trial=trial) for trial in range(TRIALS)], ignore_index=True)
    df["p"] = np.where(rng.random(len(df)) < 0.1, np.nan, 10 ** rng.uniform(-3, -0.7, len(df)))
    design = DESIGN | {"graph": graph, "alpha": ALPHA, "spending": "hsd(-1)"}
    if look_back is None:
        look_back = {name: bool(rng.integers(2)) for name in graph.names}
    result = df.mtp.group_sequential(**design, by="trial", look_back=look_back)
    trials = [list(one.sort_values("look").itertuples()) for _, one in result.groupby("trial")]
    return graph, pdmtp.sequential_bounds(plan, **design), trials, look_back


def weights_without(graph, gone):
    return updated_weights(graph, tuple(gone))


@functools.cache
def updated_weights(graph, gone):
    """Algorithm 1 of Bretz et al. (2009), as printed."""
    w, g = graph.weights.to_dict(), graph.transitions.to_dict("index")
    for j in gone:
        w = {i: w[i] + w[j] * g[j][i] for i in w if i != j}
        loop = {i: 1 - g[i][j] * g[j][i] for i in w}
        g = {
            i: {
                k: (g[i][k] + g[i][j] * g[j][k]) / loop[i] if i != k and loop[i] > 1e-12 else 0
                for k in w
            }
            for i in w
        }
    return w


def bound_at(table, row, weight):
    if weight == 0:
        return 0.0
    (bound,) = (
        line.bound
        for line in table
        if (line.hypothesis, line.analysis) == (row.name, row.look)
        and abs(line.level / (ALPHA * weight) - 1) < 1e-10
    )
    return bound


def end_of_span(rows, row):
    later = [r.look for r in rows if r.name == row.name and r.look > row.look and r.p == r.p]
    return min(later, default=4) - 1


@pytest.mark.parametrize("seed", range(6))
def test_with_look_back_it_is_the_closed_test(seed):
    """An intersection falls once some member's p-value has met its bound at its weight there."""
    graph, table, trials, _ = random_trials(seed, look_back=True)
    table = list(table.itertuples())
    sets = itertools.chain(*(itertools.combinations(graph.names, n) for n in range(len(graph))))
    intersections = [weights_without(graph, gone) for gone in sets]
    for rows in trials:
        tested = [row for row in rows if row.p == row.p]
        for row in tested:
            so_far = [r for r in tested if r.look <= end_of_span(rows, row)]
            own = [w for w in intersections if row.name in w]
            falls = (any(r.p <= bound_at(table, r, w.get(r.name, 0)) for r in so_far) for w in own)
            assert row.reject == all(falls)
            needs = (
                min([1, *(r.p_repeated / w[r.name] for r in so_far if w.get(r.name))]) for w in own
            )
            assert row.p_adj == pytest.approx(max(needs), rel=1e-9)


def stepped(graph, rows, look_back, meets):
    """Maurer and Bretz's algorithm: when, and with which weight, each hypothesis is rejected."""
    fallen = {}
    for look in (1, 2, 3):
        usable = [r for r in rows if r.look == look or (r.look < look and look_back[r.name])]
        while True:
            w = weights_without(graph, fallen)
            batch = {
                r.name: (look, w[r.name]) for r in usable if w.get(r.name) and meets(r, w[r.name])
            }
            if not batch:
                break
            fallen |= batch
    return fallen


@pytest.mark.parametrize("seed", range(6, 12))
def test_with_or_without_look_back_it_is_the_algorithm_in_plain_loops(seed):
    graph, table, trials, look_back = random_trials(seed, look_back=None)
    table = list(table.itertuples())

    def rejects(rows, row, alpha):
        fallen = stepped(graph, rows, look_back, lambda r, w: r.p_repeated <= alpha * w)
        return row.name in fallen and fallen[row.name][0] <= end_of_span(rows, row)

    for rows in trials:
        fallen = stepped(graph, rows, look_back, lambda r, w: r.p <= bound_at(table, r, w))
        for row in rows:
            look, weight = fallen.get(row.name, (4, None))
            assert look == (4 if row.rejected_at is pd.NA else row.rejected_at)
            end = end_of_span(rows, row)
            assert row.reject == (look <= end and row.p == row.p)
            if look > end:
                until = end if look_back[row.name] else row.look
                weight = weights_without(graph, [n for n in fallen if fallen[n][0] <= until])[
                    row.name
                ]
            assert row.level == pytest.approx(ALPHA * weight, rel=1e-9)
            assert row.bound == pytest.approx(bound_at(table, row, weight), rel=1e-9)
            if row.p_adj < 1:
                assert rejects(rows, row, row.p_adj * (1 + 1e-9))
            assert not rejects(rows, row, row.p_adj * (1 - 1e-9))


@pytest.mark.doubtful
@pytest.mark.parametrize("seed", range(5))
def test_with_one_analysis_it_is_graphical(seed):
    rng = np.random.default_rng(seed)
    graph = random_graph(rng, 5)
    p = rng.choice([0, 0.005, 0.01, 0.025, 1, np.nan, *rng.uniform(0, 0.04, 6)], 5 * 40)
    df = pd.DataFrame({"trial": np.repeat(range(40), 5), "name": graph.names * 40, "p": p, "n": 7})
    shared = {"graph": graph, "hypothesis": "name", "by": "trial"}
    result = df.mtp.group_sequential(**shared, analysis="n", information="n", planned=7)
    expected = df.mtp.graphical(**shared)
    columns = ["level", "p_adj", "reject"]
    assert_frame_equal(result[columns], expected[columns], rtol=1e-14, atol=0)
    assert_array_equal(result["bound"], result["level"])
    assert_array_equal(result["p_repeated"], p)


def test_look_back_rejects_on_an_earlier_p_value_and_says_when():
    result = BACK.mtp.group_sequential(**BACK_DESIGN)
    assert result["rejected_at"].tolist() == [2] * 4
    assert result["reject"].tolist() == [False, True, False, True]
    last = result[1::2].set_index("name")[["p_sequential"]]
    verdict = last.mtp.graphical(graph=BACK_DESIGN["graph"], p="p_sequential", alpha=0.025)
    assert_array_equal(verdict["p_adj"], result["p_adj"][1::2])
    assert BACK.mtp.group_sequential(**BACK_DESIGN | {"look_back": False})["reject"].sum() == 1


def test_final_spends_what_is_left_and_an_overrun_no_more():
    short = pd.DataFrame({"n": [100, 290], "last": [False, True], "p": 0.5})
    design = {"analysis": "n", "information": "n", "planned": 300, "alpha": 0.025}
    assert pdmtp.sequential_bounds(short, **design)["spent"][1] < 0.023
    assert pdmtp.sequential_bounds(short, **design, final="last")["spent"][1] == 0.025
    assert pdmtp.sequential_bounds(short.assign(n=[100, 330]), **design)["spent"][1] == 0.025


def test_a_missing_p_value_spends_its_share_and_a_missing_row_does_not():
    spent, skipped = single([1, 2, 3], [0.5, np.nan, 0.5]), single([1, 3], 0.5)
    assert_array_equal(spent["bound"], single([1, 2, 3], 0.5)["bound"])
    assert spent.loc[1, ["p_repeated", "p_sequential", "p_adj"]].isna().all()
    assert skipped["bound"][1] > spent["bound"][2]


@pytest.mark.parametrize(
    ("labels", "order"),
    [
        (pd.to_datetime(["2024-12-01", "2025-02-01"]), None),
        (pd.to_datetime(["2024-12-01", "2025-02-01"], utc=True), None),
        (pd.Index([datetime.date(2024, 12, 1), datetime.date(2025, 2, 1)]), None),
        (pd.to_timedelta([90, 180], "D"), None),
        (pd.CategoricalIndex(["interim", "final"], ["interim", "final"], ordered=True), None),
        (pd.Index(["interim", "final"]), ["interim", "unused", "final"]),
        (pd.Index([7, 3], dtype="uint8"), [7, 3]),
        (pd.Index([0.5, 1.5], dtype="double[pyarrow]"), None),
    ],
)
def test_any_ordered_labels_name_the_analyses(labels, order, tmp_path):
    result = analysed(LOOKS.assign(look=labels[LOOKS["look"] - 1].array)[::-1], order=order)[::-1]
    assert_frame_equal(result[NUMBERS], analysed()[NUMBERS])
    assert result["rejected_at"][:6].tolist() == [labels[1]] * 6
    assert result["rejected_at"][6:].isna().all()
    result.to_parquet(tmp_path / "result.parquet")
    assert pd.read_parquet(tmp_path / "result.parquet").mtp.summary()["rejected"].tolist() == [3]
    assert "00:00:00+" not in result.mtp.report(tmp_path / "page.html").read_text("utf-8")


def test_rows_match_by_the_index_or_for_an_unnamed_graph_by_their_order():
    expected = analysed()[NUMBERS].to_numpy(float)
    unnamed = Graph(DESIGN["graph"].weights.to_numpy(), DESIGN["graph"].transitions.to_numpy())
    for result in (
        analysed(LOOKS.set_index("name"), hypothesis=None),
        analysed(LOOKS.set_index(["look", "name"]), hypothesis=None),
        analysed(LOOKS.set_index("name").rename_axis(None), hypothesis=None),
        analysed(LOOKS.drop(columns="name"), hypothesis=None, graph=unnamed),
    ):
        assert_array_equal(result[NUMBERS].to_numpy(float), expected)
        assert result.mtp.summary()[["tests", "rejected"]].to_numpy().tolist() == [[4, 3]]


def test_trials_have_analyses_of_their_own():
    many = pd.concat([LOOKS.assign(trial=n, look=LOOKS["look"] + 2 * n) for n in range(15)])
    result = analysed(many, by="trial")
    assert result["rejected_at"][::8].tolist() == list(range(2, 32, 2))


def test_without_a_graph_each_group_may_have_its_own_spending():
    spending = {"H1": "pocock", "H2": "power(2)", "H3": "pocock", "H4": "hsd(1)"}
    result = analysed(graph=None, by="name", spending=spending)
    alone = single([100, 200], [0.017, 0.0035], planned=300, spending="power(2)")
    assert_allclose(result["p_adj"][2:4], alone["p_adj"], rtol=1e-12)
