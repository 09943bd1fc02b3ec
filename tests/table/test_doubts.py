"""Input that is probably not what was meant is told of, and sound input is not."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pdmtp
from pdmtp.table import doubts


def told(df, method="bh", **arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        pdmtp.adjust(df, method, **arguments)
    assert all(one.category is pdmtp.DoubtfulInputWarning for one in caught)
    return " ".join(str(one.message) for one in caught)


def screen(rows=2000, seed=0, effect=3.5, share=0.1):
    rng = np.random.default_rng(seed)
    z = rng.normal(size=rows) + effect * (rng.random(rows) < share)
    p = 2 * stats.norm.sf(np.abs(z))
    genes = np.char.add("gene", np.arange(rows).astype(str))
    return pd.DataFrame({"gene": genes, "p": p, "padj": stats.false_discovery_control(p)})


@pytest.mark.parametrize("rows", [4, 30, 300, 20_000])
@pytest.mark.parametrize(("effect", "share"), [(0, 0), (3.5, 0.1), (6, 1), (40, 0.3)])
def test_whole_tables_are_sound(rows, effect, share):
    for seed in range(4):
        df = screen(rows, seed, effect, share)
        assert not told(df)
        assert not told(df.drop(columns="padj"), "holm")


@pytest.mark.parametrize("dependence", ["bh", "by"])
def test_a_whole_table_with_another_adjustment_is_sound(dependence):
    df = screen().assign(bonferroni=lambda df: (df["p"] * len(df)).clip(upper=1))
    df["padj"] = stats.false_discovery_control(df["p"], method=dependence)
    assert not told(df)
    assert not told(df.assign(half=np.arange(len(df)) % 2), by="half")


@pytest.mark.parametrize("rows", [2000, 200_000])
@pytest.mark.parametrize("cut", ["p < 0.05", "padj < 0.25", "padj < 0.01"])
def test_a_cut_table(rows, cut):
    df = screen(rows).query(cut)
    assert f"Pass m={rows}," in told(df)
    assert "or holm() with m=" in told(df, "bky")
    assert "end abruptly" in told(df.drop(columns="padj"))
    assert not told(df, m=rows)


def test_a_short_top_table_is_known_by_its_adjusted_column():
    df = screen().nsmallest(10, "p")
    assert "m=2000" in told(df.assign(padj=df["p"] * 2000))
    assert not told(df.drop(columns="padj"))


@pytest.mark.parametrize(
    ("p", "step"),
    [
        (screen()["p"].round(4), "0.0001"),
        (screen(50_000)["p"].round(3), "0.001"),
        (screen()["p"].round(3).astype("float32"), "0.001"),
        ([".000", ".012", ".4"], "0.001"),
        (np.array([0, 3, 40, 500, 998]) / 999, "0.001"),
        ([0, *np.float32([1 / 749, 1 / 701, 1 / 650, 0.2345678])], "0.0013"),
    ],
)
def test_zeros_among_rounded_or_counted_p_values(p, step):
    assert f"as much as {step}." in told(pd.DataFrame({"p": p}), "holm")


@pytest.mark.parametrize(
    "p", [[0, 1e-300, 0.5], [0, 0.31273410958, 0.8341], [0, 1.2e-6, 0.067, 0.45], [0, 1], [0.01, 1]]
)
def test_other_zeros_are_sound(p):
    assert not told(pd.DataFrame({"p": p}))


def test_an_underflow_in_text_is_sound():
    assert not told(pd.DataFrame({"p": ["1e-400", "0.02", "0.5"]}))


def test_the_wrong_column():
    df = screen(50)
    assert "equals 'FDR'" in told(df.assign(p=df["padj"], FDR=df["padj"]).drop(columns="padj"))
    best = df.assign(pval_perm=1 - (1 - df["p"]) ** 300).drop(columns="padj")
    assert "Pass p='pval_perm'" in told(best)
    assert not told(best, p="pval_perm")
    assert not told(best.assign(pval_perm=df["p"] * 0.99, BP=np.arange(50) + 1))
    powers = df.assign(**{"Log P-value": np.log(df["p"]), "p": 10 ** np.log10(df["p"]).round()})
    assert "p_from(statistic='Log P-value')" in told(powers.drop(columns="padj"))


def test_emmeans_adjusts_by_default():
    t = np.array([3.2, 1.1, -2.5, 0.4])
    df = pd.DataFrame({"df": 48, "t.ratio": t, "p.value": 2 * stats.t.sf(np.abs(t), 48)})
    assert not told(df)
    df["p.value"] = 1 - (1 - df["p.value"]) ** 4
    assert "p_from(statistic='t.ratio', scale='t', dof='df')" in told(df)
    assert not told(df.mtp.p_from(statistic="t.ratio", scale="t", dof="df"))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        *((name, "adjusted twice") for name in ("padj_mlm", "lrt.FDR", "adj.P.Val_AvsB", "qValue")),
        *((name, "adjusted twice") for name in ("p_corr", "AdjustedP", "pos|fdr", "p_holm")),
        *((name, "p_from()") for name in ("-Log p-value", "lnP", "-Log Student's T-test p-value")),
        *((name, "p_from()") for name in ("logp", "p_log", "-10*log10(pvalue)", "-log(P)")),
        *((name, "") for name in ("p_unadj", "uncorrected p", "corr_p", "p_stockholm", "q1_p")),
        *((name, "") for name in ("log-rank p", "logFC_pvalue", "p_logistic", "p_log_income")),
        *((name, "") for name in ("p_adjuvant", "LOG10P", "unadjusted_p", "adj_beta_pval")),
    ],
)
def test_what_the_name_says(name, words):
    found = told(pd.DataFrame({name: [0.004, 0.3, 0.9]}), p=name)
    assert words in found
    assert bool(found) == bool(words)


def test_a_logarithm_out_of_range_is_refused_with_the_remedy():
    df = pd.DataFrame({"Log P-value": [-3.2, -0.1]})
    for given in ({}, {"p": "Log P-value"}):
        with pytest.raises(pdmtp.InputError, match=r"p_from\(\)"):
            df.mtp.bh(**given)


def test_further_names_are_found_or_listed():
    assert pd.DataFrame({"Sig. (2-tailed)": [0.01]}).mtp.bh()["reject"].all()
    df = pd.DataFrame({"neg|p-value": [0.1], "neg|fdr": [0.1], "lrt-pvalue": [0.1], "TRT01P": [1]})
    with pytest.raises(pdmtp.InputError, match=r"p-values: 'neg\|p-value', 'lrt-pvalue'\. Name"):
        df.mtp.bh()


def test_rows_repeated_by_a_join():
    df = pd.DataFrame({"id": list("xxxxyz"), "go": list("abcdab"), "p": [0.03] * 4 + [0.5, 0.8]})
    assert "Column 'id' repeats 'x'" in told(df)
    assert "The index repeats 'x'" in told(df.set_index("id").rename_axis(None))
    assert not told(df.drop(columns="id"))
    assert not told(df, by="go")
    assert not told(df, "benjamini_bogomolov", family="id")
    assert not told(df.assign(p=[1, 1, 1, 1, 0.5, 0.8]))
    assert not told(df.assign(id=["1/50"] * 4 + ["2/50", "3/50"]))
    assert not told(df.rename(columns={"id": "group1", "go": "group2"}))
    large = screen(100_000).drop(columns="padj")
    assert not told(large.assign(p=large["p"].round(2).clip(lower=0.01)))
    assert "'gene' repeats" in told(pd.concat([large, large.nsmallest(1, "p")]))


@pytest.mark.parametrize("other", ["LIVER \u00e9", "liver  \u00e9 ", "liver e\u0301"])
@pytest.mark.parametrize("dtype", [object, "category", "string"])
def test_labels_that_look_alike_stay_apart(other, dtype):
    tissue = pd.Series(["liver \u00e9", other, "lung", None], dtype=dtype)
    df = pd.DataFrame({"tissue": tissue, "p": [0.01, 0.02, 0.3, 0.4]})
    with pytest.warns(pdmtp.DoubtfulInputWarning, match="differ only in letter case"):
        assert df.mtp.holm(by="tissue")["p_adj"].tolist() == df["p"].tolist()
    assert not told(df.iloc[1:], by="tissue")


def test_a_files_other_columns_are_fetched_only_in_a_sample():
    df, asked = screen(200_000).query("p < 0.05").reset_index(drop=True), []
    with doubts.rest_of_table(list(df), lambda rows: asked.append(rows) or df.iloc[rows]):
        assert told(df[["p"]]) == told(df)
    assert max(map(len, asked)) < 4000


def test_a_doubt_is_on_the_page_and_told_once_by_compare(tmp_path):
    with pytest.warns(pdmtp.DoubtfulInputWarning) as caught:
        result = screen().query("p < 0.05").mtp.compare(["bh", "bky"])
    assert len(caught) == 1
    assert "seems to be cut" in result.mtp.report(tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize("mark", ["NULL", "None", "#N/A", "-nan", " null "])
def test_a_frame_has_the_missing_marks_of_a_file(mark):
    assert pd.DataFrame({"p": ["0.01", mark]}).mtp.holm()["p_adj"].isna().tolist() == [False, True]


def test_the_zero_of_a_sas_transport_file():
    zero = 5.397605346934028e-79
    counts = pd.DataFrame({"x": [zero, 0.0]}).mtp.binomial_exact(x="x", n=4)
    assert counts["p"].tolist() == [0.125, 0.125]
    weighted = pd.DataFrame({"p": [1e-90, 0.5], "w": [zero, 1]}).mtp.holm(weight="w")
    assert weighted["p_adj"].tolist() == [1, 0.5]


def test_a_numbered_level_of_the_index_gets_a_remedy():
    with pytest.raises(pdmtp.InputError, match="rename_axis"):
        pd.DataFrame({"p": [0.1, 0.2]}, index=["a", "a"]).mtp.bh(by=0)
