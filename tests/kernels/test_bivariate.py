"""Chances of pairs, and the bounds that are built from them."""

import numpy as np
import pytest
from scipy import integrate, optimize, sparse, stats

from pdmtp.kernels.joint.bivariate import both_exceed
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.procedures.correlation.kernels.pair_bounds import at_least_k, heaviest_tree

P = np.array([0, 1e-200, 1e-12, 1e-4, 0.05, 0.5, 0.8, 1])


def quadrant(tail, rho, dof):
    """Integrate the law of Y given X over the tail of X."""
    law = stats.norm() if dof is None else stats.t(dof)
    bound = law.isf(tail)

    def given(depth):
        x = law.isf(tail * np.exp(-depth))
        z = (bound - rho * x) / np.sqrt(1 - rho**2)
        if dof is None:
            return np.exp(-depth) * stats.norm.sf(z)
        return np.exp(-depth) * stats.t.sf(z * np.sqrt((dof + 1) / (dof + x**2)), dof + 1)

    return tail * integrate.tanhsinh(given, 0, 40, rtol=1e-11, minlevel=6).integral


@pytest.mark.parametrize("dof", [None, 1, 5.5, 200])
@pytest.mark.parametrize("p", [1e-12, 1e-3, 0.3, 0.9])
def test_pairs_have_small_relative_error(dof, p):
    for rho in (-0.9, 0.2, 0.99):
        one, two = (both_exceed(np.array(p), np.array(rho), NullLaw(n, dof)) for n in (1, 2))
        np.testing.assert_allclose(one, quadrant(p, rho, dof), rtol=1e-8)
        expected = 2 * (quadrant(p / 2, rho, dof) + quadrant(p / 2, -rho, dof))
        np.testing.assert_allclose(two, expected, rtol=1e-7)


@pytest.mark.parametrize("dof", [None, 1, 10])
def test_correlations_of_one_and_minus_one(dof):
    for sides, rho, expected in [
        (1, 1, P),
        (1, -1, np.maximum(2 * P - 1, 0)),
        (2, 1, P),
        (2, -1, P),
    ]:
        both = both_exceed(P, np.array(float(rho)), NullLaw(sides, dof))
        np.testing.assert_allclose(both, expected, rtol=1e-9)


@pytest.mark.parametrize("sides", [1, 2])
def test_independent_normal_statistics_multiply(sides):
    np.testing.assert_allclose(both_exceed(P, np.array(0.0), NullLaw(sides)), P**2, rtol=1e-9)


def test_two_moment_bound_solves_the_linear_programme():
    rng = np.random.default_rng(0)
    for _ in range(150):
        n = int(rng.integers(2, 14))
        k, count = int(rng.integers(2, n + 1)), np.arange(n + 1)
        moments = np.array([count**0, count, count * (count - 1) / 2])
        known = moments @ rng.dirichlet(np.full(n + 1, 0.2))
        best = optimize.linprog(-1.0 * (count >= k), A_eq=moments, b_eq=known)
        assert at_least_k(known[1], known[2], n, k) == pytest.approx(-best.fun, abs=1e-6)


def test_heaviest_tree_agrees_with_scipy():
    weights = np.random.default_rng(1).uniform(-1, 1, (20, 7, 7)).round(1)
    weights = np.maximum(weights, weights.transpose(0, 2, 1))
    expected = [12 - sparse.csgraph.minimum_spanning_tree(2 - graph).sum() for graph in weights]
    np.testing.assert_allclose(heaviest_tree(weights).sum(axis=1), expected)
