"""Yu's selection and block procedures, against their definitions and by simulation."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp
from tests.procedures.gatekeeping.oracles import closed_test, smallest_alphas, weighted_blocks

CUT = stats.chi2.sf(20, 10)
CALLS = {
    "two_stage_bonferroni": {"selection": "u", "threshold": 20, "adaptive": True},
    "selective_gatekeeping": {"selection": "u", "top": 0.2},
    "weighted_selective": {"selection_p": "sp", "selection_level": CUT},
    "blockwise_bonferroni": {"selection": "u", "blocks": 4},
    "blockwise_gatekeeping": {"selection": "u", "blocks": 4},
    "blockwise_weighted": {"selection_p": "sp", "blocks": 4},
}


@st.composite
def screens(draw):
    """Tables with the most promising row first, and no ties in the selection statistic."""
    p_values = st.sampled_from([0.0, 0.5, 1.0]) | st.floats(1e-6, 0.02) | st.floats(1e-6, 1)
    p = draw(st.lists(p_values, min_size=2, max_size=9))
    sp = np.sort(np.random.default_rng(draw(st.integers(0, 99))).random(len(p))) ** 2
    return pd.DataFrame({"p": p, "sp": sp, "u": -sp})


def cut(df, count):
    count = min(count, len(df))
    return np.split(np.arange(len(df)), len(df) // count * np.arange(1, count))


def adaptive_at_shares(df, parts, shares):
    p_adj, shares = np.ones(len(df)), shares if sum(shares) else [1] * len(shares)
    for rows, share in zip(parts, shares, strict=True):
        p = df["p"].to_numpy()[rows]
        if share:
            p_adj[rows] = p * 2 * (np.sum(p > 0.5) + 1) * sum(shares) / share
    return np.minimum(p_adj, 1)


def false_share(sp, midpoint):
    return max(0, 1 - 2 * np.mean(sp > midpoint))


def simulated(means, runs):
    """One-sample t tests on samples of 10, with the sum of squares as the selection statistic."""
    rng, shape = np.random.default_rng(3), (runs, len(means))
    z, residual = rng.standard_normal(shape) + np.sqrt(10) * means, rng.chisquare(9, shape)
    u, t = (z**2 + residual).ravel(), (z / np.sqrt(residual / 9)).ravel()
    df = pd.DataFrame({"p": 2 * stats.t.sf(abs(t), 9), "u": u, "sp": stats.chi2.sf(u, 10)})
    return df.assign(
        run=df.index // len(means), null=np.tile(means == 0, runs), fold=abs(z).ravel()
    )


def error_rate(df, method, **options):
    result = df.mtp.adjust(method, by="run", **CALLS[method] | options)
    return (result["reject"] & result["null"]).groupby(result["run"]).any().mean()


@pytest.fixture(scope="module")
def all_null():
    return simulated(np.zeros(100), 4000)  # error rates have a standard error of 0.0035


@pytest.fixture(scope="module")
def half_null():
    return simulated(np.repeat([0, 1.5], 10), 4000)


@given(screens(), st.integers(1, 8), st.sampled_from(["bonferroni", "holm", "hochberg", "hommel"]))
def test_selective_gatekeeping_is_definition_3(df, top, then):
    p = df["p"].to_numpy()
    chosen, others = p[:top], closed_test(p[top:], then, 1)

    def rejects(alpha):
        first = chosen <= alpha / len(chosen)
        return np.append(first, first.any() & (others <= alpha * first.mean()))

    result = df.mtp.selective_gatekeeping(selection="u", top=top, then=then)
    assert_allclose(result["p_adj"], smallest_alphas(rejects, len(df)), atol=1e-10)


@given(screens(), st.integers(1, 8))
def test_two_stage_bonferroni_is_definition_2(df, top):
    chosen = np.arange(len(df))[:top]
    plain = df.mtp.two_stage_bonferroni(selection="u", top=top)
    assert_allclose(plain["p_adj"], (df["p"] * len(chosen)).where(df.index < top, 1).clip(upper=1))
    result = df.mtp.two_stage_bonferroni(selection="u", top=top, adaptive=True)
    assert_allclose(result["p_adj"], adaptive_at_shares(df, [chosen], [1]))


@given(screens(), st.floats(0.01, 0.99))
def test_weighted_selective_is_definition_4(df, place):
    sp = df["sp"].to_numpy()
    level = sp[0] + place * (sp[-1] - sp[0])
    parts = [sp < level, sp >= level]
    shares = [false_share(sp[parts[0]], level / 2), false_share(sp[parts[1]], (1 + level) / 2)]
    result = df.mtp.weighted_selective(selection_p="sp", selection_level=level)
    assert_allclose(result["p_adj"], adaptive_at_shares(df, parts, shares))


@given(screens(), st.integers(1, 11))
def test_blockwise_procedures_are_definitions_5_to_7(df, count):
    parts, p, sp = cut(df, count), df["p"].to_numpy(), df["sp"].to_numpy()
    result = df.mtp.blockwise_bonferroni(selection="u", blocks=count)
    assert result["block"].tolist() == [i + 1 for i, rows in enumerate(parts) for _ in rows]
    assert_allclose(result["p_adj"], adaptive_at_shares(df, parts, [1] * len(parts)))

    weights = np.array([1 / (rows[-1] + 1) for rows in parts[:-1]] + [len(parts) == 1])
    rejects = weighted_blocks([p[rows] for rows in parts], weights / weights.sum())
    result = df.mtp.blockwise_gatekeeping(selection="u", blocks=count)
    assert_allclose(result["p_adj"], smallest_alphas(rejects, len(df)), atol=1e-10)

    shares = [false_share(sp[rows], sp[rows[[0, -1]]].mean()) for rows in parts]
    result = df.mtp.blockwise_weighted(selection_p="sp", blocks=count)
    assert_allclose(result["p_adj"], adaptive_at_shares(df, parts, shares))


@pytest.mark.parametrize(
    ("method", "printed"), [("two_stage_bonferroni", 0.21), ("weighted_selective", 0.17)]
)
def test_printed_estimate_exceeds_alpha(all_null, method, printed):
    with pytest.warns(pdmtp.NoGuaranteeWarning):
        assert error_rate(all_null, method, published=True) == pytest.approx(printed, abs=0.02)


@pytest.mark.parametrize("method", CALLS)
def test_defaults_hold_the_error_rate(all_null, half_null, method):
    assert 0.01 < error_rate(all_null, method) < 0.05 + 3 * 0.0035
    assert 0 < error_rate(half_null, method) < 0.05 + 3 * 0.0035


def test_selecting_by_the_effect_breaks_the_guarantee(all_null):
    options = {"selection": "fold", "threshold": None, "top": 10, "adaptive": False}
    assert error_rate(all_null, "two_stage_bonferroni", **options) > 0.25


@pytest.mark.parametrize("method", list(CALLS)[:3])
@pytest.mark.doubtful
def test_nothing_selected_rejects_nothing(method):
    df = pd.DataFrame({"p": [0.0, 0.001], "u": [1, 2], "sp": [0.3, 0.4]})
    result = df.mtp.adjust(method, **CALLS[method])
    assert result["p_adj"].tolist() == [1, 1]
    assert not result["selected"].any()


def test_everything_selected_leaves_all_of_alpha_to_the_selected_rows():
    df = pd.DataFrame({"p": [0.001, 0.02, 0.7], "u": [1, 2, np.inf], "sp": [0.3, 0.4, 0.45]})
    plain, adaptive = df.mtp.bonferroni()["p_adj"], df.mtp.adaptive_bonferroni()["p_adj"]
    assert_allclose(df.mtp.two_stage_bonferroni(selection="u", top=1.0)["p_adj"], plain)
    assert_allclose(df.mtp.selective_gatekeeping(selection="u", top=99)["p_adj"], plain)
    weighted = df.mtp.weighted_selective(selection_p="sp", selection_level=0.5)
    assert_allclose(weighted["p_adj"], adaptive)


def test_top_is_a_count_or_a_fraction_of_the_tested_rows_and_keeps_ties():
    def selected(u, **options):
        df = pd.DataFrame({"p": np.where(np.isnan(u), np.nan, 0.01), "u": u})
        return df.mtp.two_stage_bonferroni(selection="u", **options)["selected"].tolist()

    assert sum(selected(np.arange(100.0), top=0.29)) == 29
    assert sum(selected(np.arange(100.0), top=1)) == 1
    assert selected([5, 3, np.nan, 3, 1], top=0.5) == [True, True, False, True, False]
    assert selected([5, 3, 1], threshold=3) == [True, False, False]


def test_ties_stay_in_one_block_and_empty_blocks_take_no_alpha():
    df = pd.DataFrame({"p": [0.001] * 6 + [np.nan], "u": [0.0, 9, 0, -0.0, -1, -2, 7]})
    result = df.mtp.blockwise_bonferroni(selection="u", blocks=3)
    assert result["block"].tolist() == [1, 1, 1, 1, 2, 2, pd.NA]
    assert_allclose(result["p_adj"], [0.004] * 6 + [np.nan])


def test_a_value_at_the_midpoint_is_not_above_it():
    df = pd.DataFrame({"p": 0.001, "sp": [0.1, 0.4, 0.7, 0.8, 0.9], "b": [1, 1, 1, 2, 2]})
    result = df.mtp.blockwise_weighted(selection_p="sp", block="b")
    assert_allclose(result["p_adj"], [0.002, 0.002, 0.002, 1, 1])


@pytest.mark.parametrize("method", list(CALLS)[3:])
def test_a_column_named_block_is_left_as_it_is(method):
    df = pd.DataFrame({"p": [0.01, np.nan, 0.02], "sp": 0.1, "block": [30, None, 10]})
    options = {"selection_p": "sp"} if method == "blockwise_weighted" else {}
    assert df.mtp.adjust(method, block="block", **options)["block"].equals(df["block"])
    prefixed = df.mtp.adjust(method, block="block", prefix="x_", **options)
    assert prefixed["x_block"].tolist() == [2, pd.NA, 1]


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("two_stage_bonferroni", {"threshold": None}, "Pass threshold= or top=[.]"),
        ("two_stage_bonferroni", {"top": 1}, "not both"),
        ("two_stage_bonferroni", {"threshold": np.nan}, "threshold= must be a number"),
        ("two_stage_bonferroni", {"selection": "p"}, "p-values itself"),
        ("selective_gatekeeping", {"top": 10.0}, "a count.*a fraction"),
        ("selective_gatekeeping", {"top": True}, "top= must be"),
        ("selective_gatekeeping", {"top": -1}, "top= must be"),
        ("selective_gatekeeping", {"selection": "gap"}, "'gap' must have a value.* row 1"),
        ("selective_gatekeeping", {"then": "bh"}, "then= must be one of"),
        ("weighted_selective", {"selection_p": "u"}, "'u' must hold p-values.* row 0 has 30"),
        ("weighted_selective", {"selection_level": 1}, "selection_level= must be"),
        ("blockwise_bonferroni", {"blocks": 0}, "blocks= must be"),
        ("blockwise_bonferroni", {"selection": None}, "selection= and blocks= go together"),
        ("blockwise_bonferroni", {"blocks": None, "block": "name"}, "or block= alone"),
        ("blockwise_bonferroni", {"blocks": None}, "Pass blocks= or block="),
        ("blockwise_gatekeeping", {"order": ["a"]}, "order= goes with block="),
        ("blockwise_gatekeeping", {"selection": None, "blocks": None, "block": "name"}, "order="),
        ("blockwise_weighted", {"block": "name"}, "not both"),
        ("blockwise_weighted", {"blocks": None, "block": "gap"}, "label in every row.* row 1"),
    ],
)
def test_bad_input_is_refused(method, options, message):
    df = pd.DataFrame({"p": 0.01, "u": [30, 4], "sp": 0.1, "gap": [1, None], "name": ["b", "a"]})
    with pytest.raises(pdmtp.InputError, match=message):
        df.mtp.adjust(method, **CALLS[method] | options)


def test_selection_p_values_may_be_printed_as_bounds():
    df = pd.DataFrame({"p": [0.01, 0.02], "sp": ["<.0001", ">.9999"]})
    with pytest.warns(pdmtp.PdmtpWarning, match="only a bound"):
        result = df.mtp.weighted_selective(selection_p="sp", selection_level=0.1)
    assert_allclose(result["p_adj"], [0.02, 1])
