"""Each scenario draws from the law that it states."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats

from pdmtp import InputError, scenarios

REPLICATES = 20_000
NOISE = 4.5 / np.sqrt(REPLICATES)  # of a mean or a correlation of standardised values
SINGULAR = np.array([[1, -1, 0.5], [-1, 1, -0.5], [0.5, -0.5, 1]])


def lines(scenario, *names):
    table = scenario.draw(REPLICATES)
    return [table[name].to_numpy().reshape(REPLICATES, -1) for name in names]


def equal(size, rho):
    return np.where(np.eye(size), 1, rho)


def decaying(size, rho):
    return linalg.toeplitz(rho ** np.arange(size))


@pytest.mark.parametrize(
    ("arguments", "matrix"),
    [
        ({}, np.eye(3)),
        ({"corr": 0.7}, equal(4, 0.7)),
        ({"corr": 1}, equal(3, 1)),
        ({"corr": -1 / 3}, equal(4, -1 / 3)),
        ({"corr": -1, "block_size": 2}, linalg.block_diag(equal(2, -1), equal(2, -1), 1)),
        ({"corr": 0.5, "block_size": [1, 3]}, linalg.block_diag(1, equal(3, 0.5))),
        ({"corr": -0.8, "structure": "autoregressive"}, decaying(5, -0.8)),
        (
            {"corr": 0.6, "structure": "autoregressive", "block_size": 3},
            linalg.block_diag(decaying(3, 0.6), decaying(2, 0.6)),
        ),
        ({"corr": SINGULAR}, SINGULAR),
        ({"corr": pd.DataFrame(SINGULAR, list("xyz"), list("xyz"))}, SINGULAR),
    ],
)
def test_means_and_correlations(arguments, matrix):
    effects = np.arange(len(matrix))
    scenario = scenarios.normal(effects, **arguments)
    (z,) = lines(scenario, "estimate")
    np.testing.assert_allclose(z.mean(axis=0), effects, atol=NOISE)
    np.testing.assert_allclose(np.cov(z.T), matrix, atol=np.sqrt(2) * NOISE)
    told = scenario._known["corr"]()
    np.testing.assert_allclose(equal(len(matrix), told) if np.isscalar(told) else told, matrix)


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize(
    ("make", "law"),
    [
        (lambda **more: scenarios.normal([0, 2], **more), stats.norm(2)),
        (lambda **more: scenarios.t([0, 2], 4, **more), stats.nct(4, 2)),
        (lambda **more: scenarios.t([0, 2], 4, corr=0.6, **more), stats.nct(4, 2)),
        (lambda **more: scenarios.t([0, 2], 4, pooled=True, **more), stats.nct(4, 2)),
        (lambda **more: scenarios.selection([0, 1], 4, **more), stats.nct(3, 2)),
    ],
)
def test_null_p_values_are_uniform_and_others_follow_their_law(make, law, sides):
    p, estimate, se = lines(make(sides=sides), "p", "estimate", "se")
    assert stats.kstest(p[:, 0], "uniform").pvalue > 1e-4
    assert stats.kstest((estimate / se)[:2000, 1], law.cdf).pvalue > 1e-4
    assert np.median(p[:, 1]) < 0.2


def test_variances_are_shared_or_correlated_as_squares():
    (shared,) = lines(scenarios.t([0, 0], 5, pooled=True), "se")
    assert (shared[:, 0] == shared[:, 1]).all()
    (own,) = lines(scenarios.t([0, 0], 5, corr=0.7), "se")
    assert np.corrcoef(own.T**2)[0, 1] == pytest.approx(0.49, abs=NOISE)


def test_selection_is_independent_of_p_under_the_null():
    p, squares, tail = lines(scenarios.selection([0, 1], 6), "p", "selection", "selection_p")
    assert abs(stats.spearmanr(p[:, 0], squares[:, 0]).statistic) < NOISE
    assert stats.kstest(tail[:, 0], "uniform").pvalue > 1e-4
    assert stats.kstest(squares[:, 1], stats.ncx2(6, 6).cdf).pvalue > 1e-4


def test_families_are_correlated_within_only():
    (z,) = lines(scenarios.families([[0, 0], [1, 0, 0]], corr=0.5), "estimate")
    expected = linalg.block_diag(equal(2, 0.5), equal(3, 0.5))
    np.testing.assert_allclose(np.corrcoef(z.T), expected, atol=NOISE)


def test_counts_and_their_tests():
    scenario = scenarios.binomial([0.4, 0.1], 0.2, n1=10, n2=[20, 30], alternative="greater")
    x1, x2, p = lines(scenario, "x1", "x2", "p")
    np.testing.assert_allclose([x1.mean(0), x2.mean(0)], [[4, 1], [4, 6]], atol=2.2 * NOISE)
    np.testing.assert_allclose(p, stats.hypergeom.sf(x1 - 1, [30, 40], x1 + x2, 10))
    x1, x2, p = lines(scenarios.poisson(2, [4, 1], alternative="less"), "x1", "x2", "p")
    np.testing.assert_allclose([x1.mean(0), x2.mean(0)], [[2, 2], [4, 1]], atol=2 * NOISE)
    np.testing.assert_allclose(p, stats.binom.cdf(x1, x1 + x2, 0.5))


@pytest.mark.parametrize(
    ("scenario", "null"),
    [
        (scenarios.normal([-1, 0, 1]), [False, True, False]),
        (scenarios.normal([-1, 0, 1], sides=1), [True, True, False]),
        (scenarios.poisson([0.2, 0.1 + 0.2, 1], 0.3), [False, True, False]),
        (scenarios.poisson([1, 2, 3], 2, alternative="greater"), [True, True, False]),
        (scenarios.binomial([0, 0.5, 1], 0.5, 5, 5, alternative="less"), [False, True, True]),
    ],
)
def test_truth(scenario, null):
    assert scenario.draw()["null"].tolist() == null


def test_assign_and_pipe_leave_the_original():
    plain = scenarios.normal([1, 0])
    order = pd.Categorical(["late", "early"], ["early", "late"], ordered=True)
    scenario = plain.assign(stage=order, one=1, twice=lambda table: 2 * table.effect)
    table = scenario.pipe(pd.DataFrame.drop, columns="se").draw(2)
    assert table.stage.tolist() == ["late", "early"] * 2
    assert table.stage.dtype == order.dtype
    assert table.twice.tolist() == [2, 0] * 2
    assert set(table) ^ set(plain.draw()) == {"stage", "one", "twice", "se"}


def test_from_arrays_spreads_lines_and_values():
    scenario = scenarios.from_arrays(
        lambda rng, n: {"p": rng.random((n, 2)), "a": [1, 2], "b": "x"}
    )
    table = scenario.draw(2, seed=4)
    assert table.p.tolist() == np.random.default_rng(4).random(4).tolist()
    assert table.drop(columns="p").to_numpy().tolist() == [
        [replicate, a, "x"] for replicate in (0, 1) for a in (1, 2)
    ]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: scenarios.normal([]), "flat list"),
        (lambda: scenarios.normal([[0], [0]]), "flat list"),
        (lambda: scenarios.normal([0, np.nan]), "finite numbers"),
        (lambda: scenarios.normal([0], sides=3), "sides="),
        (lambda: scenarios.normal([0] * 3, corr=-0.6), "positive semi-definite"),
        (lambda: scenarios.normal([0] * 3, corr=np.eye(2)), "wrong size"),
        (lambda: scenarios.normal([0] * 2, corr=np.eye(2), block_size=1), "not a matrix"),
        (lambda: scenarios.normal([0] * 3, block_size=[1, 1]), "adds up to 2"),
        (lambda: scenarios.normal([0], structure="ar"), "structure="),
        (lambda: scenarios.normal([0]).assign(w=[1, 2]), "has 2 values"),
        (lambda: scenarios.normal([0, 0]).pipe(lambda t: t[1:]).assign(w=[1, 2]).draw(), "rows"),
        (lambda: scenarios.t([0], 0), "dof="),
        (lambda: scenarios.selection([0], 1), "n="),
        (lambda: scenarios.families([0, 0]), "a list for each family"),
        (lambda: scenarios.binomial(1.5, 0.1, 5, 5), "at most 1, not 1.5"),
        (lambda: scenarios.binomial(0.1, 0.1, 5.5, 5), "whole numbers"),
        (lambda: scenarios.poisson([1, 2], [1, 2, 3]), "mean2= has 3"),
        (lambda: scenarios.poisson(1, 1, alternative="up"), "alternative="),
        (lambda: scenarios.from_arrays(lambda rng, n: rng.random((n, 2))), "dict of arrays"),
        (lambda: scenarios.from_arrays(lambda rng, n: {"p": np.ones((2, 3))}).draw(), "shape"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(InputError, match=message):
        make()
