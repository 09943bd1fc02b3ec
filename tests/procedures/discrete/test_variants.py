"""Weights, the step-down Sidak and the discrete Benjamini-Yekutieli, against their definitions."""

from fractions import Fraction
from itertools import combinations
from math import prod

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pdmtp
from tests.procedures.discrete import oracles as oracle
from tests.procedures.discrete.test_procedures import studies


def frame(families):
    rows = [
        (number, float(p), support and list(map(float, support)))
        for number, family in enumerate(families)
        for p, support in zip(*family, strict=True)
    ]
    return pd.DataFrame(rows, columns=["group", "p", "support"])


def assert_adjusted(result, expected):
    assert_allclose(result["p_adj"], [float(p) for part in expected for p in part], rtol=1e-9)


def closed_weighted_bonferroni(p, supports, weights):
    live = [row for row, weight in enumerate(weights) if weight]
    adjusted = [0 if weight else 1 for weight in weights]
    for rows in (rows for size in range(len(live)) for rows in combinations(live, size + 1)):
        q = min(p[row] / weights[row] for row in rows)
        local = min(1, sum(oracle.cdf(supports[row], weights[row] * q) for row in rows))
        for row in rows:
            adjusted[row] = max(adjusted[row], local)
    return adjusted


@settings(max_examples=50)
@given(studies(), st.data())
def test_weighted_holm_is_the_closed_test(families, data):
    choices = st.sampled_from([Fraction(w) for w in (0, 1, 1, 2, 3, 5, 1000)])
    weights = [[data.draw(choices) for _ in p] for p, _ in families]
    df = frame(families).assign(w=[float(w) / 7 for part in weights for w in part])
    expected = [closed_weighted_bonferroni(*f, w) for f, w in zip(families, weights, strict=True)]
    assert_adjusted(df.mtp.discrete_holm(weight="w", by="group"), expected)


@settings(max_examples=50)
@given(studies())
def test_step_down_sidak(families):
    adjust = oracle.stepwise(lambda x, left: 1 - prod(1 - oracle.cdf(s, x) for s in left), "down")
    result = frame(families).mtp.discrete_sidak(step="down", by="group")
    assert_adjusted(result, [adjust(*family) for family in families])


@settings(max_examples=50)
@given(studies())
def test_discrete_benjamini_yekutieli(families):
    expected = []
    for p, supports in families:
        harmonic = sum(Fraction(1, k + 1) for k in range(len(p)))
        level = {x: oracle.union_bound(x, supports) / sum(y <= x for y in p) for x in p}
        expected.append([min(1, harmonic * min(level[y] for y in p if y >= x)) for x in p])
    result = frame(families).mtp.discrete_bh(dependence="arbitrary", by="group")
    assert_adjusted(result, expected)


def test_without_supports_they_are_the_classical_procedures():
    rng = np.random.default_rng(0)
    df = pd.DataFrame({"p": rng.random(300) ** 9, "w": rng.random(300), "support": None})
    for ours, classical in [
        (df.mtp.discrete_holm(weight="w"), df.mtp.holm(weight="w")),
        (df.mtp.discrete_sidak(step="down"), df.mtp.holm_sidak()),
        (df.mtp.discrete_bh(dependence="arbitrary"), df.mtp.bh(dependence="arbitrary")),
    ]:
        assert_allclose(ours["p_adj"], classical["p_adj"], rtol=1e-10)


def test_any_dependence_has_one_form_and_leaves_released_comparisons_alone():
    df = pd.DataFrame({"p": [0.01, 0.04], "support": [[0.01, 1], [0.04, 0.3, 1]]})
    for more in ({"adaptive": True}, {"direction": "down"}):
        with pytest.raises(pdmtp.InputError, match="has one form"):
            df.mtp.discrete_bh(dependence="arbitrary", **more)
    compared = df.mtp.compare(["bh", "discrete_bh"], dependence="arbitrary")
    assert compared["p_adj_discrete_bh"].tolist() == df.mtp.discrete_bh()["p_adj"].tolist()
