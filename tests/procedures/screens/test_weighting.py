"""The conditions of the guarantee for covariate weights, and what the weights gain."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal
from scipy.special import ndtr

import pdmtp

RESULTS = ["covariate_weight", "fold", "p_adj", "reject"]


def screen(m, seed=0, kind="number", chance=lambda score: 0.6 * score**2):
    rng = np.random.default_rng(seed)
    score = rng.random(m)
    p = 2 * ndtr(-np.abs(rng.standard_normal(m) + 3 * (rng.random(m) < chance(score))))
    x = {
        "number": score,
        "tied": np.floor(4 * score),
        "label": np.array(list("dacbe"))[(5 * score).astype(int)],
    }[kind]
    return pd.DataFrame({"p": p, "x": x, "part": rng.integers(4, size=m), "g": np.arange(m) % 3})


SCREENS = st.builds(
    screen,
    st.sampled_from([24, 60, 400, 3300]),
    st.integers(0, 10**6),
    st.sampled_from(["number", "tied", "label"]),
)
METHODS = st.sampled_from(["covariate_bh", "covariate_bonferroni"])
GROUPS = st.sampled_from([None, "g"])


def plain_bh(values, m):
    ordered = np.sort(values)
    levels = m * ordered / np.arange(1, len(values) + 1)
    return np.array([min(1, levels[ordered >= value].min()) for value in values])


@given(SCREENS, METHODS, GROUPS, st.booleans())
def test_the_order_of_the_rows_does_not_matter(df, method, by, rounded):
    if rounded:  # rows then tie in both columns, and only their labels tell them apart
        df["p"] = np.ceil(df["p"] * 50) / 50
    shuffled = df.sample(frac=1, random_state=1)
    one, other = (table.mtp.adjust(method, covariate="x", by=by) for table in (df, shuffled))
    assert_frame_equal(one[RESULTS], other[RESULTS].sort_index(), rtol=1e-12)


def test_every_deal_is_equally_likely_whatever_the_p_values():
    df = pd.DataFrame({"p": [0.01, 0.02, 0.6, 0.6], "x": 1})
    deals = pd.Series(
        [tuple(df.mtp.covariate_bh(covariate="x", folds=2, seed=s)["fold"]) for s in range(300)]
    ).value_counts()
    assert len(deals) == 6
    assert deals.between(30, 70).all()


def test_without_ties_the_deal_ignores_the_p_values_and_is_even():
    df = screen(1003)
    folds = df.mtp.covariate_bh(covariate="x")["fold"]
    assert folds.equals(df.assign(p=df["p"].to_numpy()[::-1]).mtp.covariate_bh(covariate="x").fold)
    assert folds.value_counts().sort_index().to_dict() == {1: 201, 2: 201, 3: 201, 4: 200, 5: 200}


def test_with_ties_one_seed_does_not_tie_a_fold_to_the_rank_of_p():
    df = screen(20_000).assign(x=1, g=np.arange(20_000) // 10)
    result = df.mtp.covariate_bh(covariate="x", by="g")
    smallest = result.loc[result.groupby("g")["p"].idxmin(), "fold"]
    assert smallest.value_counts().between(330, 470).tolist() == [True] * 5


@given(SCREENS, METHODS, GROUPS)
def test_weights_come_from_the_other_folds_and_average_one(df, method, by):
    df.loc[:5, "part"] = [0, 0, 0, 1, 1, 1]
    result = df.mtp.adjust(method, covariate="x", fold="part", by=by)
    means = result.groupby([by or "part", "fold"])["covariate_weight"].mean()
    assert_allclose(means, 1, rtol=1e-12)
    own = df["part"] == 0
    changed = df.assign(p=df["p"].mask(own, np.random.default_rng(0).random(len(df)) ** 8))
    again = changed.mtp.adjust(method, covariate="x", fold="part", by=by)
    assert_allclose(again["covariate_weight"][own], result["covariate_weight"][own], rtol=1e-12)


@given(SCREENS, GROUPS, st.booleans(), st.sampled_from([0.01, 0.1, 0.5]))
def test_small_p_values_are_censored_and_only_they_are_rejected(df, by, adaptive, tau):
    arguments = {"covariate": "x", "fold": "part", "by": by, "adaptive": adaptive, "tau": tau}
    result = df.mtp.covariate_bh(**arguments)
    small = df["p"] <= tau
    other_values = np.random.default_rng(0).choice([0, tau / 3, tau], len(df))
    again = df.assign(p=df["p"].mask(small, other_values)).mtp.covariate_bh(**arguments, alpha=0.3)
    assert_array_equal(again["covariate_weight"], result["covariate_weight"])
    assert (result["p_adj"][~small] == 1).all()
    for _, group in result.groupby(by or np.zeros(len(df))):
        rows = group[group["p"] <= tau]
        expected = plain_bh((rows["p"] / rows["covariate_weight"]).to_numpy(), len(group))
        assert_allclose(rows["p_adj"], expected, rtol=1e-11)


@given(SCREENS, GROUPS, st.sampled_from([0.1, 0.5, 0.9]))
def test_adaptive_weights_are_divided_by_the_folds_share_of_nulls(df, by, lam):
    plain = df.mtp.covariate_bh(covariate="x", by=by)
    w, keys = plain["covariate_weight"], [plain[name] for name in ("fold", by) if name]
    counted = w.groupby(keys).transform("max") + (w * (df["p"] > lam)).groupby(keys).transform(
        "sum"
    )
    expected = w * w.groupby(keys).transform("size") * (1 - lam) / counted
    adaptive = df.mtp.covariate_bh(covariate="x", by=by, adaptive=True, lam=lam)
    assert_allclose(adaptive["covariate_weight"], expected, rtol=1e-12)


def test_bonferroni_is_m_p_over_w():
    result = screen(3000).mtp.covariate_bonferroni(covariate="x")
    assert result["covariate_weight"].std() > 0.3
    expected = np.minimum(1, 3000 * result["p"] / result["covariate_weight"])
    assert_allclose(result["p_adj"], expected, rtol=1e-12)


@pytest.mark.parametrize("kind", ["number", "tied", "label"])
def test_groups_of_any_size_learn_by_themselves(kind):
    parts = [screen(m, m, kind).assign(g=m) for m in (1, 7, 150, 1500, 160)]
    parts[3] = parts[3][parts[3]["x"] != parts[3]["x"].min()]
    together = pd.concat(parts, ignore_index=True).mtp.covariate_bh(covariate="x", by="g")
    alone = pd.concat([part.mtp.covariate_bh(covariate="x") for part in parts], ignore_index=True)
    assert_frame_equal(together[RESULTS], alone[RESULTS], rtol=1e-9)


@pytest.mark.parametrize("kind", ["number", "tied", "label"])
def test_an_informative_covariate_gains_and_noise_loses_nothing(kind):
    df = screen(20_000, kind=kind, chance=lambda score: 0.3 * score**4)
    plain = df.mtp.bh()["reject"].sum()
    assert df.mtp.covariate_bh(covariate="x")["reject"].sum() > 1.1 * plain
    noise = df.assign(x=df["x"].to_numpy()[::-1])
    assert noise.mtp.covariate_bh(covariate="x")["reject"].sum() > 0.98 * plain


def test_only_the_ranks_of_a_covariate_matter():
    df = screen(2000, kind="tied")
    expected = df.mtp.covariate_bh(covariate="x")[RESULTS]
    words = np.array(["none", "low", "high", "top"])
    for x in (
        np.exp(df["x"]) - 50,
        df["x"].astype("Int8"),
        df["x"].astype("double[pyarrow]"),
        (10 ** df["x"] + 8).astype(str),
        pd.to_datetime(df["x"], unit="D"),
        pd.Categorical(words[df["x"].astype(int)], words, ordered=True),
    ):
        assert_frame_equal(df.assign(x=x).mtp.covariate_bh(covariate="x")[RESULTS], expected)


def test_a_fold_column_of_that_name_is_kept_and_missing_p_needs_nothing():
    df = screen(40).rename(columns={"part": "fold"})
    df.loc[3, ["p", "x"]] = np.nan
    result = df.mtp.covariate_bh(covariate="x", fold="fold")
    assert result["fold"].equals(df["fold"])
    dealt = df.drop(columns="fold").mtp.covariate_bh(covariate="x")
    assert dealt.loc[3, RESULTS].isna().tolist() == [True, True, True, False]


@pytest.mark.parametrize(
    ("columns", "arguments", "message"),
    [
        ({"x": [1, np.nan, 2] * 400}, {}, "'x' must have a finite number.*row 1 has nan"),
        ({"x": [1, -np.inf, 2] * 400}, {}, "row 1 has -inf.*needs no logarithm"),
        ({"x": ["a", None, "b"] * 400}, {}, "or a label in every row"),
        ({"x": [*map(str, range(1199)), "n.d."]}, {}, "1,200 different labels.*'n.d.'"),
        ({"x": lambda df: df["p"]}, {}, "p-values themselves"),
        ({}, {"covariate": "p"}, "p-values themselves"),
        ({}, {"m": 5000}, "no m= here"),
        ({}, {"folds": 1}, "folds= must be"),
        ({}, {"seed": -1}, "seed= must be"),
        ({}, {"adaptive": True, "lam": 0.05}, "at least tau=0.1"),
        ({"part": [1, None] * 600}, {"fold": "part"}, "'part' must have a label"),
    ],
)
def test_bad_input_is_refused(columns, arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        screen(1200).assign(**columns).mtp.covariate_bh(**{"covariate": "x"} | arguments)


@pytest.mark.parametrize("name", ["logFC", "log2FoldChange", "stat", "t", "abs_z", "adj.P.Val"])
def test_a_covariate_named_like_a_result_is_warned_of(name):
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="named like an effect"):
        screen(50).rename(columns={"x": name}).mtp.covariate_bonferroni(covariate=name)


@pytest.mark.parametrize("name", ["baseMean", "AveExpr", "logCPM", "lfcSE", "N", "MAF", "variance"])
def test_usual_covariates_are_not(name):
    assert len(screen(50).rename(columns={"x": name}).mtp.covariate_bh(covariate=name)) == 50


def test_a_function_of_p_and_a_single_fold_are_warned_of():
    df = screen(5000)
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="order of their p-values"):
        df.assign(x=-np.log(df["p"])).mtp.covariate_bh(covariate="x")
    with pytest.warns(pdmtp.PdmtpWarning, match="only one fold"):
        result = df.assign(part=1).mtp.covariate_bh(covariate="x", fold="part")
    assert_allclose(result["covariate_weight"], 1)


def test_ihw_is_pointed_out_but_is_no_alias():
    with pytest.raises(pdmtp.InputError, match="covariate_bh"):
        screen(20).mtp.adjust("IHW", covariate="x")


def test_intervals_after_weighting_are_questioned_even_without_the_record():
    saved = pd.DataFrame({"z": [4.0, 0.1], "covariate_weight": [1.5, 0.5], "reject": [True, False]})
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="weighting by a covariate"):
        saved.mtp.fcr_ci(estimate="z", selected="reject")
    assert saved.mtp.fcr_ci(estimate="z", selected="reject", r_min=1)["ci_level"][0] == 0.975
