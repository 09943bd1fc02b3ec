"""The edges describe the right call, and notice what has happened to the table since."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp
from pdmtp import InputError, NoGuaranteeWarning, PdmtpWarning
from pdmtp.table.fingerprints import fingerprint

COUNTS = {name: name for name in ("x1", "n1", "x2", "n2")}


@pytest.fixture
def page(tmp_path):
    return lambda df: df.mtp.report(tmp_path / "page.html").read_text("utf-8")


def scores(z=(4, 3.5, 0.1, 0.2)):
    return pd.DataFrame({"z": z, "p": 2 * stats.norm.sf(np.abs(z))})


def intervals(df, **given):
    return df.mtp.fcr_ci(estimate="z", **{"selected": "reject"} | given)


HARMLESS = {
    "sorted": lambda df: df.sort_values("p", ascending=False),
    "new index": lambda df: df.set_axis(list("wxyz")),
    "new column": lambda df: df.assign(note="seen"),
    "nullable": lambda df: df.convert_dtypes(),
    "Arrow": lambda df: df.convert_dtypes(dtype_backend="pyarrow"),
    "Parquet": lambda df: pd.read_parquet(io.BytesIO(df.to_parquet())),
    "p as index": lambda df: df.set_index("p"),
}


@pytest.mark.parametrize("change", HARMLESS)
def test_these_are_no_edits(change, page):
    result = HARMLESS[change](intervals(scores().mtp.bh()))
    assert result.mtp.summary()["test_rejected"].tolist() == [2]
    assert 'class="warning"' not in page(result)
    result.mtp.holm()


@given(st.lists(st.floats(0, 1) | st.just(np.nan), min_size=1, max_size=30), st.randoms())
def test_a_fingerprint_ignores_order_and_sees_any_one_value(values, random):
    before = fingerprint(np.array(values))
    random.shuffle(values)
    assert fingerprint(np.array(values)) == before
    values[0] = 0.25 if values[0] != 0.25 else 0.5
    assert fingerprint(np.array(values)) != before


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda df: df.assign(reject=df["p"] < 0.9), "The results were edited"),
        (lambda df: df.assign(p_adj=df["p_adj"].round(3)), "The results were edited"),
        (lambda df: df.assign(p=df["p"] / 2), "The data were edited"),
        (lambda df: df.assign(p=df["p"].to_numpy()[::-1]), "The data were edited"),
        (lambda df: df.iloc[:3], "The table has changed"),
    ],
)
def test_the_page_and_the_plots_tell_of_an_edit(edit, words, page):
    edited = edit(scores().mtp.holm())
    with pytest.warns(PdmtpWarning, match="since"):
        assert words in page(edited)
    with pytest.warns(PdmtpWarning, match="since"):
        title = edited.mtp.plot.thresholds().get_title()
    assert "edited since" in title or "run on 4 rows" in title


def test_rs_missing_value_is_no_edit_once_it_is_stored():
    na = np.array([0x7FF80000000007A2], np.uint64).view(float)
    result = pd.DataFrame({"p": np.append(na, 0.01)}).mtp.holm()
    for df in (result, HARMLESS["Parquet"](result)):
        assert df.mtp.summary()["missing"].tolist() == [1]


def test_a_rounded_p_adj_is_replaced_with_a_warning():
    rounded = scores().mtp.holm().round({"p_adj": 3})
    with pytest.warns(PdmtpWarning, match="'p_adj' were edited or rounded"):
        assert_allclose(rounded.mtp.bh()["p_adj"], scores().mtp.bh()["p_adj"])


@pytest.mark.parametrize("columns", [slice(None), list(COUNTS)], ids=["safety", "plain"])
@pytest.mark.parametrize("rows", [slice(None), slice(30)], ids=["whole", "filtered"])
def test_replaced_p_values_are_not_called_fishers(page, columns, rows):
    tests = pdmtp.datasets.load("mmrv").loc[:, columns].mtp.fisher_exact(**COUNTS).iloc[rows]
    tests = tests.drop(columns="support")
    assert "exact test" in page(tests.mtp.holm())
    assert "exact test" not in page(tests.assign(p=tests["p"] ** 1.1).mtp.holm())


def test_the_page_repeats_the_warnings_of_the_call(page):
    with pytest.warns(PdmtpWarning) as caught:
        result = pd.DataFrame({"p": ["<.0001", "0.2"]}).mtp.compare(["holm", "bh"])
    assert len(caught) == 1
    assert page(result).count("<strong>Warning. </strong>") == 1


def test_columns_left_by_an_earlier_call_are_told_of(page):
    df = pd.DataFrame({"p": [0.0001, 0.3, 0.02, 0.6], "family": list("aabb")})
    selected = df.mtp.conditional_fdr(family="family")
    with pytest.warns(PdmtpWarning, match="'family_p', 'selected'.* earlier call"):
        result = selected.mtp.bh()
    assert "still those of the earlier call" in page(result)
    beside = selected.mtp.bh(prefix="bh_")
    assert beside.mtp.families()["selected"].tolist() == [True, False]


def test_a_test_is_still_described_after_intervals(page):
    result = intervals(scores().mtp.bh(alpha=0.1).mtp.holm(prefix="h_"))
    (row,) = result.mtp.summary().to_dict("records")
    assert (row["method"], row["intervals"], row["error_rate"]) == ("fcr_ci", 2, "FCR")
    assert (row["test_method"], row["test_alpha"], row["test_rejected"]) == ("bh", 0.1, 2)
    assert "false discovery rate" in page(result)
    assert intervals(scores().mtp.bh()).mtp.plot.thresholds().get_title() == "bh, FDR 0.05"
    assert "fcr_ci" in result.mtp.holm(prefix="h_").mtp.plot.forest().get_title()


def test_a_call_between_hides_neither_m_nor_dropped_rows():
    with pytest.warns(NoGuaranteeWarning, match="m=100"):
        intervals(scores().mtp.bh(m=100).mtp.holm(prefix="h_"))
    for prefix in ("h_", ""):
        with pytest.warns(NoGuaranteeWarning, match=r"the ones that bh\(\) rejected among 4"):
            again = scores().mtp.bh().query("reject").mtp.holm(prefix=prefix)
        with pytest.warns(NoGuaranteeWarning, match="4 rows"):
            intervals(again)
    assert_allclose(intervals(again, m=4)["ci_level"], 0.975)


def test_a_replication_of_the_rejected_rows_is_sound():
    found = scores().mtp.bh().query("reject").assign(second=[0.001, 0.3])
    assert found.mtp.holm(p="second")["reject"].tolist() == [True, False]


def test_a_call_between_does_not_hide_a_rule_that_is_not_simple():
    with pytest.raises(InputError, match="r_min="):
        intervals(scores().mtp.adaptive_holm(lam=0.01).mtp.bh(prefix="b_"))
    intervals(scores().mtp.adaptive_holm(lam=0.5).mtp.bh(prefix="b_"))


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        ("selective_gatekeeping", {"selection": "v", "threshold": 5}),
        ("weighted_selective", {"selection_p": "s", "selection_level": 0.1}),
        ("blockwise_bonferroni", {"selection": "v", "blocks": 2}),
        ("blockwise_gatekeeping", {"selection": "v", "blocks": 2}),
        ("blockwise_weighted", {"selection_p": "s", "blocks": 2}),
    ],
)
def test_rules_with_a_selection_statistic_are_not_simple(method, arguments):
    df = pd.DataFrame({"z": [4.9, 2.05, 0.1], "p": [1e-6, 0.04, 0.9], "v": [1, 8, 2]})
    result = df.assign(s=[0.5, 0.01, 0.4]).mtp.adjust(method, **arguments)
    with pytest.raises(InputError, match="r_min="):
        intervals(result)
    assert_allclose(intervals(result, r_min=1)["ci_level"].dropna(), 1 - 0.05 / 3)
    if "selected" in result:  # by the statistic alone, which is simple
        intervals(result, selected="selected")


INDEPENDENT = {"conditional": True, "independent_selection": True}
Z = np.array([4.6, -3.9, 3.3, 0.4, -1.2, 2.2, 0.9, -5.5])


@pytest.mark.parametrize(
    "p",
    [
        2 * stats.norm.sf(np.abs(Z)),
        stats.norm.sf(Z),
        stats.norm.cdf(Z),
        2 * stats.t.sf(np.abs(Z), 7.3),
        [float(f"{p:.2g}") for p in 2 * stats.t.sf(np.abs(Z), 40)],
    ],
)
def test_a_selection_by_the_estimates_own_p_values_is_not_independent(p):
    result = pd.DataFrame({"z": Z / 5, "p": p}).mtp.bh()
    with pytest.raises(InputError, match="follow from 'z'"):
        intervals(result, se=0.2, **INDEPENDENT)


@pytest.mark.parametrize("rows", [2, 4, 8])
def test_a_replications_estimates_are_independent_of_the_selection(rows):
    rng = np.random.default_rng(rows)
    for _ in range(10):
        first, second = Z[:rows] + rng.normal(size=(2, rows))
        result = intervals(scores(first).mtp.bh().assign(z=second), **INDEPENDENT)
        assert (result["ci_level"].dropna() == 0.95).all()


def test_like_results_keep_their_record_through_concat():
    both = pd.concat([scores().mtp.bh(), scores([1, 2, 3, 4]).mtp.bh()])
    with pytest.warns(PdmtpWarning, match="4 have been added"):
        assert both.mtp.summary()["tests"].tolist() == [8]
