"""The exact tests, against exact fractions and against scipy."""

import json
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, product
from math import comb
from operator import mul

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp
from tests.procedures.discrete import oracles as oracle

ARMS = {"x1": "x1", "n1": "n1", "x2": "x2", "n2": "n2"}
alternatives = pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])


def fisher(rows, **options):
    return pd.DataFrame(rows, columns=list(ARMS)).mtp.fisher_exact(**ARMS | options)


def assert_exact(result, expected):
    for p, text, (exact_p, exact_support) in zip(result.p, result.support, expected, strict=True):
        assert p in json.loads(text)
        assert [p, *json.loads(text)] == pytest.approx([exact_p, *exact_support], rel=2e-14, abs=0)


@alternatives
def test_fisher_on_every_small_table(alternative):
    arms = [(x, n) for n in range(8) for x in range(n + 1)]
    rows = [(*first, *second) for first, second in product(arms, arms)]
    expected = [oracle.fisher(*row, alternative) for row in rows]
    assert_exact(fisher(rows, alternative=alternative), expected)


@alternatives
def test_binomial_on_every_small_count(alternative):
    chances = [Fraction(1, 2), Fraction(1, 3), Fraction(1, 5), Fraction(7, 10)]
    rows = [(x, n, prob) for n in range(12) for x in range(n + 1) for prob in chances]
    df = pd.DataFrame(rows, columns=["x", "n", "prob"]).astype(float)
    result = df.mtp.binomial_exact(x="x", n="n", prob="prob", alternative=alternative)
    expected = [oracle.exact_test(oracle.binomial(n, prob), x, alternative) for x, n, prob in rows]
    assert_exact(result, expected)


@alternatives
def test_poisson_is_binomial_given_the_sum(alternative):
    rows = list(product(range(6), range(6), [1, 3, 7]))
    df = pd.DataFrame(rows, columns=["x1", "x2", "years"])
    result = df.mtp.poisson_exact(x1="x1", x2="x2", t1="years", t2=3, alternative=alternative)
    nulls = [(oracle.binomial(x1 + x2, Fraction(t, t + 3)), x1) for x1, x2, t in rows]
    assert_exact(result, [oracle.exact_test(null, x, alternative) for null, x in nulls])


@alternatives
@pytest.mark.parametrize(
    "row",
    [(58, 1387, 86, 683_305), (3, 10**12, 30, 10**12), (40, 50, 2, 10**9), (150, 160, 9, 480)],
)
def test_tiny_p_values_and_large_margins_keep_their_digits(row, alternative):
    x1, n1, x2, n2 = row
    ways = [comb(n1, x) * comb(n2, x1 + x2 - x) for x in range(x1 + x2 + 1)]
    expected = Fraction(oracle.p_values(ways, alternative)[x1], sum(ways))
    got = fisher([row], alternative=alternative).p[0]
    assert got == pytest.approx(float(expected), rel=1e-13, abs=0)


def test_large_counts_agree_with_sums_in_28_digits():
    n, prob, first = 10**7, Decimal.from_float(0.3), 2_940_000  # 41 standard deviations down
    ratios = ((n - x) * prob / ((x + 1) * (1 - prob)) for x in range(first, 3_060_000))
    tails = list(accumulate(accumulate(ratios, mul, initial=Decimal(1))))
    df = pd.DataFrame({"x": 3_000_000 + np.array([-50_000, -9000, -1, 0, 2500, 40_000])})
    result = df.mtp.binomial_exact(x="x", n=n, prob=0.3, alternative="less")
    assert_allclose(result.p, [float(tails[x - first] / tails[-1]) for x in df.x], rtol=1e-11)


@alternatives
def test_supports_of_all_sizes_in_one_table_agree_with_scipy(alternative):
    rng = np.random.default_rng(1)
    n1, n2 = (10 ** rng.uniform(0, 4.5, (2, 150))).astype(int)
    rows = np.c_[rng.binomial(n1, 0.3), n1, rng.binomial(n2, 0.36), n2].tolist()
    tables = [[[x1, n1 - x1], [x2, n2 - x2]] for x1, n1, x2, n2 in rows]
    expected = [stats.fisher_exact(table, alternative).pvalue for table in tables]
    together = fisher(rows, alternative=alternative)
    assert_allclose(together.p, expected, rtol=1e-9)
    alone = fisher(rows[:7], alternative=alternative)
    assert alone.p.tolist() == together.p.tolist()[:7]
    assert alone.support.tolist() == together.support.tolist()[:7]


def test_p_values_below_the_range_of_floats_are_zero_and_in_the_support():
    df = pd.DataFrame({"x": [5000, 4990, 1000, 0], "n": [5000, 5000, 1000, 5000]})
    result = df.mtp.binomial_exact(x="x", n="n", alternative="greater")
    assert result.p.tolist() == pytest.approx([0, 0, 2.0**-1000, 1], rel=1e-13, abs=0)
    assert result.mtp.discrete_holm().reject.tolist() == [True, True, True, False]


@pytest.mark.parametrize(
    ("prob", "expected"), [(0, [1, 0, 0]), (1, [0, 0, 1]), (1e-300, [1, 2e-300, 0])]
)
def test_extreme_null_probabilities(prob, expected):
    result = pd.DataFrame({"x": [0, 1, 2]}).mtp.binomial_exact(x="x", n=2, prob=prob)
    assert_allclose(result.p, expected, rtol=1e-13)


def test_very_unequal_exposures_keep_their_digits():
    df = pd.DataFrame({"x1": [0], "x2": [2]})
    assert_allclose(df.mtp.poisson_exact(x1="x1", x2="x2", t1=1e20).p, 1e-40, rtol=1e-13)


@alternatives
def test_no_events_give_one(alternative):
    result = fisher([(0, 148, 0, 132), (0, 0, 0, 0)], alternative=alternative)
    assert (result.p.tolist(), result.support.tolist()) == ([1, 1], ["[1.0]", "[1.0]"])


@pytest.mark.parametrize("dtype", [float, "Int8", "int64[pyarrow]", object, "string"])
def test_a_missing_count_gives_a_missing_p_value(dtype):
    rows = [(None, 5, 1, 5), (5, 5, 1, 5), (1, 5, 1, None), (120, 125, 100, 125)]
    result = pd.DataFrame(rows, columns=list(ARMS)).astype(dtype).mtp.fisher_exact(**ARMS)
    assert_allclose(result.p, [np.nan, 1 / 21, np.nan, float(oracle.fisher(*rows[3])[0])])
    assert result.support.isna().tolist() == [True, False, True, False]
    assert fisher(rows[:1]).mtp.discrete_holm().p_adj.isna().all()


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ((6, 5, 1, 5), "'x1'.*no larger than their total, n1='n1'.*row 1 has 6"),
        ((1, 5, 9, 5), "'x2'.*no larger than their total.*row 1 has 9"),
        ((-1, 5, 1, 5), "'x1'.*whole numbers of 0 or more.*row 1 has -1"),
        ((1, 5.5, 1, 5), "'n1'.*whole numbers.*row 1 has 5.5"),
        ((1, 5, 1, np.inf), "'n2'.*at most.*row 1 has inf"),
        ((1, 5, "few", 5), "'x2'.*numbers.*row 1 has 'few'"),
        ((True, 5, 1, 5), "'x1'.*row 1 has True"),
    ],
)
def test_bad_counts_are_named(row, message):
    with pytest.raises(pdmtp.InputError, match=message):
        fisher([(1, 5, 1, 5), row])


@pytest.mark.parametrize(
    ("method", "name", "value"),
    [
        *(("binomial_exact", "n", value) for value in (-1, 2.5, np.nan, True, None, [5])),
        *(("binomial_exact", "prob", value) for value in (-0.1, 50)),
        ("binomial_exact", "alternative", "two.sided"),
        *(("poisson_exact", "t2", value) for value in (0, -1, np.inf)),
    ],
)
def test_bad_arguments_are_named(method, name, value):
    valid = {"x": "x", "n": 5} if method == "binomial_exact" else {"x1": "x", "x2": "x"}
    with pytest.raises(pdmtp.InputError, match=f"^{name}="):
        getattr(pdmtp, method)(pd.DataFrame({"x": [1]}), **valid | {name: value})


def test_supports_past_the_limits_are_refused_before_they_are_computed():
    with pytest.raises(pdmtp.InputError, match=r"5,000,000 points each.*row 1 has"):
        fisher([(1, 5, 1, 5), (4 * 10**11, 10**12, 4 * 10**11, 10**12)])
    with pytest.raises(pdmtp.InputError, match="the limit is 50,000,000"):
        fisher([(10**6 + row, 10**7, 10**6, 10**7) for row in range(2000)])


def test_rows_with_the_same_margins_count_once():
    rows = [(10**6 + row, 10**7, 10**6 - row, 10**7) for row in range(2000)]
    result = fisher(rows).mtp.discrete_holm()
    assert len(result.support.cat.categories) == 1
    assert_allclose(result.p_adj, result.mtp.holm().p_adj, rtol=1e-9)
