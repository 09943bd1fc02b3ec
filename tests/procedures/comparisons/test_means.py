"""`pairwise`, `tukey` and `dunnett`, against scipy."""

import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal
from scipy import stats

import pdmtp
from pdmtp import InputError
from pdmtp.procedures.comparisons.kernels.studentized_range import range_cut, range_p

RNG = np.random.default_rng(5)
SAMPLES = [RNG.normal(*law) for law in [(0, 1, 9), (0.4, 2, 5), (2, 1, 7), (3, 1.5, 12)]]
DATA = pd.DataFrame({"arm": np.repeat(list("abcd"), list(map(len, SAMPLES)))})
DATA = DATA.assign(y=np.concatenate(SAMPLES)).sample(frac=1, random_state=1)
LOWER = np.triu_indices(4, 1)[::-1]


def pairs(data=DATA, **arguments):
    return pdmtp.pairwise(data, value="y", group="arm", **arguments)


def test_tukey_is_scipys():
    result, peer = pairs().mtp.tukey(), stats.tukey_hsd(*SAMPLES)
    assert_allclose(result["estimate"], peer.statistic[LOWER])
    assert_allclose(result["p_adj"], peer.pvalue[LOWER], atol=1e-9)
    assert_allclose(result["ci_low"], peer.confidence_interval().low[LOWER], atol=1e-7)
    assert_allclose(result["ci_high"], peer.confidence_interval().high[LOWER], atol=1e-7)
    assert result.attrs["mtp"]["calls"][0]["proof"] == "proved"


def test_the_chicks_of_r():
    """R's chickwts: the means, sizes and pooled standard deviation that summary(aov()) gives."""
    means = {"casein": 323.5833333, "horsebean": 160.2, "linseed": 218.75}
    means |= {"meatmeal": 276.9090909, "soybean": 246.4285714, "sunflower": 328.9166667}
    parts = []
    for (feed, mean), n in zip(means.items(), [12, 10, 12, 11, 14, 12], strict=True):
        noise = stats.zscore(np.arange(n), ddof=1) * np.sqrt(195556.02 / 65)
        parts.append(pd.DataFrame({"arm": feed, "y": mean + noise}))
    row = pairs(pd.concat(parts)).mtp.tukey().iloc[1]
    assert (row["group1"], row["group2"]) == ("casein", "linseed")
    expected = [-104.8333, -170.5875, -39.0792]
    assert_allclose(row[["estimate", "ci_low", "ci_high"]].astype(float), expected, atol=1e-4)
    assert row["p_adj"] == pytest.approx(0.000210, abs=5e-7)


def test_welchs_rows_give_games_howell_and_say_so(tmp_path):
    result = pairs(equal_var=False).mtp.tukey()
    tests = [stats.ttest_ind(b, a, equal_var=False) for a, b in itertools.combinations(SAMPLES, 2)]
    assert_allclose(result[["t", "p", "dof"]], [[t.statistic, t.pvalue, t.df] for t in tests])
    peer = stats.studentized_range.sf(np.sqrt(2) * result["t"].abs(), 4, result["dof"])
    assert_allclose(result["p_adj"], peer, atol=1e-9)
    assert "There is no proof" in result.mtp.summary()["assumption"].item()
    page = result.mtp.report(tmp_path / "page.html").read_text("utf-8")
    assert "Games and Howell&#x27;s procedure" in page
    assert "d \N{MINUS SIGN} a</text>" in page


@pytest.mark.parametrize("means", [3, 12, 100, 1000])
@pytest.mark.parametrize("dof", [1, 3.7, 60, np.inf])
def test_the_range_is_scipys(means, dof):
    t = np.array([0.8, 3.0, 4.6])
    found = range_p(2 * stats.t.sf(t, dof), np.full(3, means), np.full(3, float(dof)))
    assert_allclose(found, stats.studentized_range.sf(np.sqrt(2) * t, means, dof), atol=1e-7)


def test_far_in_the_tail_the_range_is_bonferronis_or_the_mean_range():
    """On one degree of freedom, the tail is in proportion to the mean range: 3 / 2 for three."""
    p = np.array([1e-40, 1e-200, 1e-310, 0])
    assert_allclose(range_p(p, np.full(4, 5), np.full(4, np.inf)), 10 * p, rtol=1e-8)
    assert_allclose(range_p(p, np.full(4, 3), np.ones(4)), 1.5 * p, rtol=1e-8)
    assert_array_equal(range_p(np.ones(1), np.array([7]), np.array([9.0])), 1)


@pytest.mark.parametrize(("means", "alpha"), [(3, 0.05), (60, 0.001)])
def test_cuts_for_many_degrees_of_freedom_invert_the_range(means, alpha):
    dof, counts = np.append(np.geomspace(1, 1e6, 80), np.inf), np.full(81, means)
    assert_allclose(range_p(range_cut(alpha, counts, dof), counts, dof), alpha, rtol=1e-7)


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_dunnett_is_scipys(alternative):
    table = pairs(control="b", alternative=alternative)
    result = table.mtp.dunnett(sides=2 if alternative == "two-sided" else 1)
    others = [SAMPLES[i] for i in (0, 2, 3)]
    peer = stats.dunnett(*others, control=SAMPLES[1], alternative=alternative, rng=0)
    assert_allclose(result["t"], peer.statistic)
    assert_allclose(result["p_adj"], peer.pvalue, atol=5e-4)  # scipy's is a random integral
    assert ("ci_low" in result) == (alternative == "two-sided")


def test_dunnett_is_max_t_with_the_limits_of_simultaneous_ci():
    table = pairs(control="a").set_index("group2")
    known = {"corr": pdmtp.many_to_one_corr(DATA["arm"].value_counts(), control="a"), "dof": 29}
    down = table.mtp.max_t(sides=2, **known)
    assert_allclose(table.mtp.dunnett(step="down")["p_adj"], down["p_adj"], rtol=1e-9)
    limits = table.mtp.simultaneous_ci(
        estimate="estimate",
        se="se",
        method="max_t",
        step="single",
        alternative="two-sided",
        **known,
    )
    assert_frame_equal(table.mtp.dunnett(), limits, rtol=1e-8)


@pytest.mark.parametrize("options", [{}, {"equal_var": False}, {"control": "c"}])
def test_by_is_each_group_by_itself(options):
    sites = {"north": DATA, None: DATA[DATA["arm"] != "a"], "east": DATA.iloc[3:], "west": DATA}
    data = pd.concat(part.assign(site=site) for site, part in sites.items())
    method = "dunnett" if "control" in options else "tukey"
    together = pairs(data, by="site", **options).mtp.adjust(method, by="site")
    apart = [pairs(part, **options).mtp.adjust(method) for part in sites.values()]
    assert_frame_equal(together.iloc[:, 1:], pd.concat(apart, ignore_index=True), rtol=1e-8)
    assert together["site"].dropna().unique().tolist() == ["north", "east", "west"]


@pytest.mark.parametrize("ordered", [False, True])
def test_a_categorical_gives_the_order_and_keeps_its_dtype(ordered):
    dtype = pd.CategoricalDtype(list("dxcba"), ordered)
    table = pairs(DATA.astype({"arm": dtype}))
    assert "".join(table["group1"]) == "dddccb"
    assert table["group2"].dtype == dtype


@pytest.mark.parametrize("dtype", [object, "string", "string[pyarrow]", "category"])
def test_rows_without_a_value_or_a_group_are_left_out(dtype):
    gaps = pd.DataFrame({"arm": [None, "a", "e"], "y": [99, np.nan, np.nan]})
    table = pairs(pd.concat([gaps, DATA]).astype({"arm": dtype}))
    assert_frame_equal(table.iloc[:, 2:], pairs().iloc[:, 2:])
    assert "".join(table["group2"]) == "bcdcdd"


def test_a_large_offset_costs_no_digits():
    data = DATA.assign(y=(DATA["y"] * 64).round())
    assert_allclose(pairs(data.assign(y=data["y"] + 2**44))["t"], pairs(data)["t"], rtol=1e-12)


def test_pairs_that_cannot_be_tested_are_told():
    with pytest.warns(pdmtp.PdmtpWarning, match="no p-value for 6 of the 6 pairs"):
        assert pairs(DATA.assign(y=0.1)).mtp.tukey()["p_adj"].isna().all()
    data = pd.concat([DATA.assign(site=1), DATA[DATA["arm"] != "a"].assign(site=2)])
    with pytest.warns(pdmtp.PdmtpWarning, match="compares 'a' with 'b' in the group site=2"):
        table = pairs(data, control="a", by="site")
    assert table.mtp.dunnett(by="site")["ci_low"].isna().tolist() == [False] * 3 + [True] * 3
    with pytest.warns(pdmtp.PdmtpWarning, match="no rows for them.*site=2"):
        assert len(pairs(data[(data["site"] == 1) | (data["arm"] == "b")], by="site")) == 6


def test_an_empty_table_stays_empty():
    table = pairs(DATA.iloc[:0], control="a")
    assert list(table.columns) == list(pairs().columns)
    assert table.mtp.dunnett().empty
    assert table.mtp.tukey().mtp.letters().empty


def test_p_values_that_are_not_those_of_the_estimates_get_no_limits():
    adjusted = pairs().assign(p=lambda table: np.minimum(6 * table["p"], 1))
    with pytest.warns(pdmtp.DoubtfulInputWarning, match="do not follow from 'estimate'"):
        assert adjusted.mtp.tukey()["ci_low"].isna().all()
    rounded = pairs().round({"estimate": 1, "se": 2})
    rounded["p"] = rounded["p"].round(3).clip(lower=0.001)
    assert rounded.mtp.tukey()["ci_low"].notna().all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pairs(control="z"), "control='z' is not among the groups.*'a', 'b'"),
        (lambda: pairs(DATA.assign(arm="a")), "at least two groups"),
        (lambda: pairs(DATA.assign(y=np.inf)), "'y' must be finite"),
        (lambda: pairs(by="arm"), "different columns"),
        (lambda: pairs(DATA.assign(t=1), by="t"), "by= names 't'"),
        (lambda: pairs(pd.DataFrame({"arm": range(1001), "y": 1})), "limits are 1,000 groups"),
        (lambda: pairs(alternative="greater").mtp.tukey(), "one-sided.*needs two-sided"),
        (lambda: pairs(alternative="less").mtp.shaffer(), "one-sided.*needs two-sided"),
        (lambda: pairs().drop(columns="dof").mtp.tukey(), "no column 'dof'. Pass dof="),
        (lambda: pairs().mtp.tukey(dof=0.5), "1 or more"),
        (lambda: pairs().mtp.dunnett(), "one control.*tukey"),
        (lambda: pairs(control="a", alternative="less").mtp.dunnett(), "one-sided.*sides=1"),
        (lambda: pairs(control="a").mtp.dunnett(sides=1), "two-sided.*sides=2"),
        (lambda: pairs(control="a", equal_var=False).mtp.dunnett(), "share one estimate"),
        (lambda: pairs(control="a", equal_var=False).mtp.dunnett(dof=29), "'se' does not follow"),
        (lambda: pairs(control="a").assign(n1=[9, 9, 8]).mtp.dunnett(), "one size of the control"),
        (lambda: pairs(control="a").drop(columns="n2").mtp.dunnett(), "needs the columns 'n2'"),
        (lambda: pd.concat([pairs(control="a")] * 2).mtp.dunnett(), "both compare.*by="),
    ],
)
def test_refusals_name_the_remedy(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_forest_plot_names_each_difference():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    ax = pairs(control="a").mtp.dunnett().mtp.plot.forest(ax=figure.subplots())
    names = [label.get_text() for label in ax.get_yticklabels()]
    assert names == [f"{arm} \N{MINUS SIGN} a" for arm in "bcd"]
    assert ax.get_xlabel() == "estimate\n95% simultaneous intervals"
