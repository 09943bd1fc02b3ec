"""The extended negative multinomial distribution, and cutting a sequence into its samples."""

from collections import Counter
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats

import pdmtp
from pdmtp import ExtendedNegativeMultinomial, InputError, PdmtpWarning, inverse_samples
from pdmtp.errors import held_warnings

PROBS = {"a": 0.25, "b": 0.2, "c": 0.15, "d": 0.4}
LAW = ExtendedNegativeMultinomial(2, PROBS, special=["b", "d"])


def test_pmf_adds_up_every_sequence_that_stops():
    chances = Counter()
    for length in range(2, 7):
        for events in product(PROBS, repeat=length):
            if events[-1] in "bd" and sum(event in "bd" for event in events) == 2:
                chances[tuple(map(events.count, PROBS))] += np.prod([PROBS[e] for e in events])
    assert_allclose(LAW.pmf(list(chances)), list(chances.values()), rtol=1e-12)


def test_moments_are_those_of_the_pmf():
    counts = np.array([(a, b, c, 2 - b) for a, b, c in product(range(45), range(3), range(45))])
    chances = LAW.pmf(counts)
    assert chances.sum() == pytest.approx(1, abs=1e-12)
    assert_allclose(LAW.mean(), chances @ counts, rtol=1e-12)
    covariance = np.cov(counts.T, aweights=chances, ddof=0)
    assert_allclose(LAW.cov(), covariance, atol=1e-12)
    assert_allclose(LAW.var(), np.diag(covariance), rtol=1e-12)


def test_the_multinomial_and_the_negative_binomial_are_special_cases():
    fixed = ExtendedNegativeMultinomial(6, [0.2, 0.3, 0.5], special=[0, 1, 2])
    assert fixed.pmf([1, 2, 3]) == pytest.approx(
        stats.multinomial.pmf([1, 2, 3], 6, [0.2, 0.3, 0.5])
    )
    assert (fixed.rvs(20).sum(axis=1) == 6).all()
    waiting = ExtendedNegativeMultinomial(3, [0.9, 0.1], special=1)
    assert waiting.logpmf([90_000, 3]) == pytest.approx(stats.nbinom.logpmf(90_000, 3, 0.1))


def test_impossible_counts_have_probability_zero():
    impossible = [[0, 0, 0, 0], [1, 1, 0, 2], [-1, 1, 0, 1], [0.5, 1, 0, 1], [np.inf, 1, 0, 1]]
    assert LAW.pmf(impossible).tolist() == [0] * 5
    assert np.isnan(LAW.pmf([np.nan, 1, 0, 1]))
    never = ExtendedNegativeMultinomial(1, [0, 1], special=1)
    assert never.pmf([[0, 1], [1, 1]]).tolist() == [1, 0]


def test_labelled_counts_are_matched_by_label():
    counts = {"d": 2, "c": 0, "b": 0, "a": 3}
    for labelled in (counts, pd.Series(counts), pd.DataFrame([counts])):
        assert LAW.pmf(labelled) == LAW.pmf([3, 0, 0, 2])
    for wrong in ([1, 2], {"a": 1}, "many"):
        with pytest.raises(InputError, match="a number for each category"):
            LAW.pmf(wrong)


@pytest.mark.filterwarnings("ignore:No sample was finished")
@pytest.mark.parametrize("source", ["draws", "a cut sequence"])
def test_samples_follow_the_pmf(source):
    if source == "draws":
        samples = LAW.rvs(30_000)
    else:
        events = np.random.default_rng(0).choice(list(PROBS), 100_000, p=list(PROBS.values()))
        samples = inverse_samples(
            pd.DataFrame({"e": events}), category="e", special=["b", "d"], k=2
        )
    seen = samples.value_counts()
    expected = len(samples) * LAW.pmf(seen.index.to_frame())
    common = expected > 20
    pooled = [np.append(n[common], len(samples) - n[common].sum()) for n in (seen, expected)]
    assert stats.chisquare(*pooled).pvalue > 0.01


def test_draws_are_repeatable():
    assert_frame_equal(LAW.rvs(30), LAW.rvs(30))
    assert_frame_equal(LAW.rvs(30, seed=1), LAW.rvs(30, seed=np.random.default_rng(1)))
    assert not LAW.rvs(30, seed=1).equals(LAW.rvs(30))


@pytest.mark.parametrize(
    ("k", "probs", "special", "message"),
    [
        (0, [0.5, 0.5], 1, "k= must"),
        (1, [0.5, 0.4], 1, "sum of 1"),
        (1, [1.5, -0.5], 1, "sum of 1"),
        (1, [np.nan, 1], 1, "sum of 1"),
        (1, ["x", "y"], 1, "numbers"),
        (1, [0.5, 0.5], [], "at least one"),
        (1, [0.5, 0.5], 2, "the categories are 0, 1"),
        (1, [0.5, 0.5], [False, True], "the categories are 0, 1"),
        (1, [1, 0], 1, "no sample would end"),
    ],
)
def test_bad_parameters_are_refused(k, probs, special, message):
    with pytest.raises(InputError, match=message):
        ExtendedNegativeMultinomial(k, probs, special)


@pytest.mark.filterwarnings("ignore:No sample was finished")
@given(st.lists(st.tuples(st.sampled_from("uv"), st.sampled_from("abc"))), st.integers(1, 3))
def test_cutting_agrees_with_walking_along_the_sequence(rows, k):
    df = pd.DataFrame(rows, columns=["site", "event"]).assign(x=np.arange(len(rows)) ** 2)
    df["event"] = pd.Categorical(df["event"], categories=list("cab"))
    expected = []
    for site, part in df.groupby("site", sort=False):
        events, xs = [], []
        for event, x in zip(part["event"], part["x"], strict=True):
            events, xs = [*events, event], [*xs, x]
            if len(events) - events.count("a") == k:
                expected.append([site, *map(events.count, "cab"), np.mean(xs)])
                events, xs = [], []
    with held_warnings() as held:
        result = inverse_samples(
            df, category="event", special=["b", "c"], k=k, covariates="x", by="site"
        )
    has_long_sample = any(sum(sample[1:4]) > 1 for sample in expected)
    assert any("varies within" in str(warning) for warning in held) == has_long_sample
    assert list(result) == ["site", "c", "a", "b", "x"]
    assert result.to_numpy().tolist() == expected


def test_an_unfinished_sample_is_reported():
    df = pd.DataFrame({"group": [1, 3, 1, 1]}, index=list("wxyz"))
    with pytest.warns(PdmtpWarning, match="2 of the 4 observations.*row 'y', 'z'"):
        assert inverse_samples(df, category="group", special=3).to_dict("list") == {1: [1], 3: [1]}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"special": "z"}, "the categories are 'a', 'b'"),
        ({"category": "gappy"}, "'gappy' must have a value in every row, but row 1"),
        ({"covariates": "gappy"}, "'gappy' must have a value in every row, but row 1"),
        ({"covariates": "event"}, "'event' must hold finite numbers"),
        ({"covariates": "a"}, "two columns named 'a'"),
        ({"category": "lists"}, "plain labels"),
        ({"k": 0}, "k= must"),
    ],
)
def test_bad_sequences_are_refused(arguments, message):
    df = pd.DataFrame({"event": ["a", "b"], "gappy": [1, None], "a": 0, "lists": [[1], [2]]})
    with pytest.raises(InputError, match=message):
        inverse_samples(df, **{"category": "event", "special": "b"} | arguments)


def test_a_varying_covariate_is_told_and_the_advised_fit_runs():
    rng = np.random.default_rng(0)
    events = [*rng.choice(["mild", "severe"], 199), "severe"]
    df = pd.DataFrame({"event": events, "age": rng.normal(size=200), "site": 1.0})
    with pytest.warns(PdmtpWarning, match=r"is averaged: 'age'\. ") as caught:
        inverse_samples(df, category="event", special="severe", covariates=["age", "site"])
    assert len(caught) == 1
    with pytest.warns(PdmtpWarning) as caught:
        inverse_samples(df, category="event", special="severe", covariates="age")
    advice = str(caught[0].message).partition("instead: ")[2].rstrip(".")
    names = {"df": df, "pd": pd, "pdmtp": pdmtp}
    exec(advice.replace("; ", "; fit = "), names)
    assert names["fit"].coefficients["term"].tolist() == ["intercept", "age"]
