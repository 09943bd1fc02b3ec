"""The discrete procedures, against their definitions and by enumerating whole experiments."""

from fractions import Fraction
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.procedures.discrete import oracles as oracle

ARMS = {"x1": "x1", "n1": "n1", "x2": "x2", "n2": "n2"}
BH_FORMS = [
    {"direction": direction, "adaptive": adaptive}
    for direction, adaptive in product(["up", "down"], [False, True])
]
CDNA = [(8, 11, 1, 10), (5, 7, 0, 8), (4, 10, 0, 11), (3, 9, 1, 11), (4, 10, 2, 11)]
CDNA += [(3, 10, 1, 10), (2, 8, 2, 9), (2, 9, 2, 9), (2, 9, 2, 9)]

# Few and round values, so that ties, and sums of exactly alpha, are common.
POINTS = [Fraction(n, 1000) for n in (0, 1, 2, 4, 5, 10, 15, 20, 25, 40, 50, 100, 300, 600)]
POINTS += [Fraction(1, 10**40), Fraction(3, 10**200)]
alphas = st.sampled_from([Fraction(1, 50), Fraction(1, 20), Fraction(1, 10), Fraction(1, 2)])


@st.composite
def studies(draw, continuous=True):
    """A few families, each as its p-values and supports, in fractions."""
    points = st.sets(st.sampled_from(POINTS), max_size=7).map(lambda some: [*sorted(some), 1])
    pool = draw(st.lists(points, min_size=1, max_size=5)) + [None] * continuous
    family = st.lists(st.sampled_from(pool), min_size=1, max_size=9)
    return [
        ([draw(st.sampled_from(support or POINTS)) for support in supports], supports)
        for supports in draw(st.lists(family, min_size=1, max_size=4))
    ]


def frame(study):
    rows = [
        (key, float(p), support and [float(point) for point in support])
        for key, family in enumerate(study)
        for p, support in zip(*family, strict=True)
    ]
    return pd.DataFrame(rows, columns=["key", "p", "support"])


def each(definition, study, *arguments, **options):
    return [value for family in study for value in definition(*family, *arguments, **options)]


def fisher(rows, **options):
    return pd.DataFrame(rows, columns=list(ARMS)).mtp.fisher_exact(**ARMS | options)


@given(studies())
def test_adjusted_values_follow_their_definitions(study):
    df = frame(study)
    for method, definition in oracle.ADJUSTED.items():
        expected = np.array(each(definition, study), dtype=float)
        assert_allclose(df.mtp.adjust(method, by="key").p_adj, expected, rtol=1e-12)


@given(studies(), alphas)
def test_roth_follows_its_definition(study, alpha):
    result = frame(study).mtp.roth(alpha=float(alpha), by="key")
    assert result.reject.tolist() == each(oracle.roth, study, alpha)


@given(studies(continuous=False), alphas)
def test_discrete_bh_follows_its_critical_values(study, alpha):
    df = frame(study)
    for form in BH_FORMS:
        result = df.mtp.discrete_bh(alpha=float(alpha), by="key", **form)
        assert result.reject.tolist() == each(oracle.discrete_bh, study, alpha, **form)


@given(studies(), alphas)
def test_each_procedure_rejects_all_that_the_simpler_ones_do(study, alpha):
    df = frame(study)
    chains = [
        ["bonferroni", "tarone", "discrete_bonferroni", "discrete_holm", "discrete_hochberg"],
        ["holm", "tarone_holm", "discrete_holm"],
        ["tarone", "tarone_holm"],
        ["sidak", "discrete_sidak"],
        ["discrete_bonferroni", "discrete_sidak"],
        ["hochberg", "discrete_hochberg"],
        ["hochberg", "roth"],
    ]
    methods = {method for chain in chains for method in chain}
    reject = {name: df.mtp.adjust(name, alpha=float(alpha), by="key").reject for name in methods}
    for chain in chains:
        assert (np.diff([reject[name].astype(int) for name in chain], axis=0) >= 0).all(), chain


@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_every_pair_of_small_tables_against_fractions(alternative):
    tables = [(x1, 5, x2, 5) for x1, x2 in product(range(6), repeat=2)]
    exact = {table: oracle.fisher(*table, alternative) for table in tables}
    pairs = list(product(tables, repeat=2))
    df = fisher([table for pair in pairs for table in pair], alternative=alternative)
    df["pair"] = df.index // 2
    study = [list(zip(*map(exact.get, pair), strict=True)) for pair in pairs]
    for method, definition in oracle.ADJUSTED.items():
        expected = np.array(each(definition, study), dtype=float)
        assert_allclose(df.mtp.adjust(method, by="pair").p_adj, expected, rtol=1e-13)


def test_points_that_differ_by_rounding_alone_are_equal():
    result = fisher([(2, 5, 2, 5), (5, 5, 1, 5)]).mtp.discrete_holm()
    assert result.p_adj.tolist() == pytest.approx([1, 2 / 21], rel=1e-13)


@pytest.mark.parametrize("method", ["bonferroni", "sidak", "holm", "hochberg"])
def test_without_supports_the_classical_procedures_come_back(method):
    df = pd.DataFrame({"p": np.random.default_rng(0).random(3000) ** 40, "support": None})
    expected = df.mtp.adjust(method).p_adj
    assert_allclose(df.mtp.adjust(f"discrete_{method}").p_adj, expected, rtol=1e-11)


def test_zhu_example_of_mixed_rows():
    df = pd.DataFrame({"p": [0.03, 0.01], "support": [None, [0.01, 0.19, 1]]})
    assert_allclose(df.mtp.discrete_bonferroni().p_adj, [0.04, 0.02])


@pytest.mark.parametrize("form", BH_FORMS)
def test_continuous_rows_in_discrete_bh_are_the_limit_of_fine_supports(form):
    fine = np.arange(1, 10**5 + 1) / 10**5
    p = [0.001, 0.004, 0.02, 0.03, 0.2]
    coarse = [[0.001, 0.04, 1], [0.004, 0.3, 1]]
    continuous, nearly = (
        pd.DataFrame({"p": p, "support": coarse + [support] * 3}).mtp.discrete_bh(**form)
        for support in (None, fine)
    )
    assert_allclose(continuous.p_adj, nearly.p_adj, rtol=2e-5)


def test_a_family_of_many_blocks_against_all_pairs():
    rng = np.random.default_rng(2)
    n1, n2 = rng.integers(150, 400, (2, 1200))
    rates = np.where(np.arange(1200) < 600, 0.7, 0.3)
    df = fisher(np.c_[rng.binomial(n1, rates), n1, rng.binomial(n2, 0.3), n2]).sort_values("p")
    supports = [np.array(["0", *text[1:-1].split(",")], dtype=float) for text in df.support]
    cdf = np.array([s[s.searchsorted(df.p * (1 + 1e-7), "right") - 1] for s in supports])
    holm = np.maximum.accumulate(np.tril(cdf).sum(axis=0))
    assert_allclose(df.mtp.discrete_holm().p_adj, np.minimum(holm, 1), rtol=1e-11)
    odds = np.sort(cdf / np.maximum(1 - cdf, 1e-300), axis=0)
    adaptive = np.maximum.accumulate(np.tril(odds).sum(axis=0) / np.arange(1, 1201))
    result = df.mtp.discrete_bh(direction="down", adaptive=True)
    assert_allclose(result.p_adj, np.minimum(adaptive, 1), rtol=1e-11)


def experiment(margins, odds_ratios, alternative):
    """Every joint outcome of independent tables as a `by=` group, and each one's probability."""
    laws = []
    for (n1, n2, events), ratio in zip(margins, odds_ratios, strict=True):
        weights = {x: c * ratio**x for x, c in oracle.hypergeometric(n1, n2, events).items()}
        total = sum(weights.values())
        laws.append({(x, n1, events - x, n2): float(w / total) for x, w in weights.items()})
    df = fisher([row for outcome in product(*laws) for row in outcome], alternative=alternative)
    chances = np.prod(list(product(*(law.values() for law in laws))), axis=1)
    return df.assign(outcome=df.index // len(margins)), chances


@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
@pytest.mark.parametrize("odds_ratios", [(1, 1, 1, 1), (30, 1, 1, 1), (1, 1000, 8, 1)])
@pytest.mark.parametrize("alpha", [0.05, 0.2])
def test_exact_error_rates_are_at_most_alpha(alternative, odds_ratios, alpha):
    margins = [(8, 8, 6), (12, 7, 8), (5, 14, 4), (9, 10, 5)]
    df, chances = experiment(margins, odds_ratios, alternative)
    null = np.array(odds_ratios) == 1

    def rejections(method, **options):
        result = df.mtp.adjust(method, alpha=alpha, by="outcome", **options)
        return result.reject.to_numpy().reshape(-1, len(margins))

    for method in [*oracle.ADJUSTED, "roth"]:
        assert 0 < chances @ rejections(method)[:, null].any(axis=1) <= alpha, method
    for form in BH_FORMS:
        reject = rejections("discrete_bh", **form)
        share = reject[:, null].sum(axis=1) / np.maximum(reject.sum(axis=1), 1)
        assert 0 < chances @ share <= alpha, form


@pytest.mark.parametrize(
    "method", ["discrete_bonferroni", "discrete_holm", "tarone", "tarone_holm"]
)
def test_exact_fwer_under_the_worst_dependence(method):
    from scipy.optimize import linprog

    margins = [(8, 8, 6), (12, 7, 8), (5, 14, 4)]
    df, chances = experiment(margins, (1, 1, 1), "greater")
    errs = df.mtp.adjust(method, alpha=0.1, by="outcome").groupby("outcome").reject.any()
    outcomes = pd.DataFrame(df.x1.to_numpy().reshape(-1, 3)).astype("category")
    marginals = pd.get_dummies(outcomes).to_numpy(float).T
    worst = -linprog(-errs.to_numpy(float), A_eq=marginals, b_eq=marginals @ chances).fun
    assert chances @ errs < worst <= 0.1


def test_roth_is_not_monotone_in_alpha():
    df = fisher(CDNA, alternative="greater")
    assert [df.mtp.roth(alpha=alpha).reject[2] for alpha in (0.15, 0.17)] == [True, False]


def test_values_misprinted_in_zhu_tables():
    df = fisher(CDNA, alternative="greater")
    exact = [list(zip(*(oracle.fisher(*row, "greater") for row in CDNA), strict=True))]
    for method, corrected in [("tarone", 0.2105), ("discrete_holm", 0.0944)]:
        assert round(float(each(oracle.ADJUSTED[method], exact)[2]), 4) == corrected
        assert round(df.mtp.adjust(method).p_adj[2], 4) == corrected
    assert round(df.mtp.holm().p_adj[0], 4) == round(df.mtp.hochberg().p_adj[0], 4) == 0.0522
