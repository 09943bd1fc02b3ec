"""The chance that any statistic exceeds its bound, against independent calculations."""

import numpy as np
import pytest
from scipy import integrate, stats

from pdmtp.kernels.joint.multinormal import any_exceeds, any_exceeds_scaled, any_of_equal_exceeds
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.kernels.joint.one_factor import find_loadings
from pdmtp.kernels.joint.quasi_random import sampled_union

LAWS = [NullLaw(1), NullLaw(2), NullLaw(1, 7), NullLaw(2, 3.5)]
SERIAL = 0.7 ** np.abs(np.subtract.outer(np.arange(4), np.arange(4)))


def from_loadings(loadings):
    corr = np.outer(loadings, loadings)
    np.fill_diagonal(corr, 1)
    return corr


def all_pairs(groups):
    first, second = np.triu_indices(groups, 1)
    contrasts = np.eye(groups)[first] - np.eye(groups)[second]
    return contrasts @ contrasts.T / 2


@pytest.mark.parametrize("sides", [1, 2])
def test_independent_normal_statistics_give_sidak(sides):
    levels = np.array([[1e-200, 3e-200, 0], [1e-12, 1e-13, 1e-12], [0.01, 0.2, 0.9]])
    expected = -np.expm1(np.log1p(-levels).sum(axis=1))
    np.testing.assert_allclose(any_exceeds(levels, np.eye(3), NullLaw(sides)), expected, rtol=1e-9)


def test_equal_correlation_of_a_half_at_the_median_is_exact():
    # The last of n + 1 exchangeable values is the largest with chance 1 / (n + 1).
    count = np.array([2.0, 9.0, 1000.0])
    for law in (NullLaw(1), NullLaw(1, 4)):
        union = any_of_equal_exceeds(np.full(3, 0.5), count, 0.5, law)
        np.testing.assert_allclose(union, count / (count + 1), rtol=1e-9)


@pytest.mark.parametrize("rho", [-0.999, -0.4, 0.8, 0.999999])
@pytest.mark.parametrize("dof", [1, 12])
def test_a_pair_with_unequal_levels_matches_the_conditional_t(rho, dof):
    levels = np.array([3e-9, 2e-9])
    first, second = stats.t.isf(levels, dof)

    def only_second(u):
        x = stats.t.isf(u * levels[1], dof)
        spread = np.sqrt((1 - rho**2) * (dof + x**2) / (dof + 1))
        return stats.t.cdf((first - rho * x) / spread, dof + 1)

    assert first < second
    expected = levels[0] + levels[1] * integrate.tanhsinh(only_second, 1e-12, 1).integral
    union = any_exceeds(levels, np.array([[1, rho], [rho, 1]]), NullLaw(1, dof))
    assert union == pytest.approx(expected, rel=1e-7, abs=0)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("scale", [1e-100, 1e-8, 0.03, 0.6])
def test_sampling_agrees_with_the_integral(law, scale):
    corr = from_loadings([0.9, -0.6, 0.3, 0.75])
    levels = scale * np.array([0.5, 1, 0.2, 0.7])
    exact = any_exceeds(levels, corr, law)
    assert abs(sampled_union(levels, corr, law) - exact) < min(1e-4, 1e-3 * exact)


@pytest.mark.parametrize("p", [1e-4, 0.01, 0.3])
def test_all_pairs_give_the_studentized_range(p):
    expected = stats.studentized_range.sf(stats.t.isf(p / 2, 16) * np.sqrt(2), 4, 16)
    union = any_exceeds(np.full(6, p), all_pairs(4), NullLaw(2, 16))
    assert abs(union - expected) < min(1e-4, 1e-3 * expected)


@pytest.mark.parametrize("levels", [[0.01, 0.03, 0.02], [0.3, 0.2, 0.4]])
def test_copies_and_mirror_images(levels):
    levels, corr = np.array(levels), from_loadings([1.0, 1.0, -1.0])
    for sides, expected in ((1, levels[:2].max() + levels[2]), (2, levels.max())):
        for law in (NullLaw(sides), NullLaw(sides, 5)):
            assert any_exceeds(levels, corr, law) == pytest.approx(expected, rel=1e-8)
            assert sampled_union(levels, corr, law) == pytest.approx(expected, abs=1e-4)


def test_a_singular_one_sided_family_matches_simulation():
    draws = np.random.default_rng(1).standard_normal((400_000, 3))
    first, second = np.triu_indices(3, 1)
    p = stats.norm.sf((draws[:, first] - draws[:, second]) / np.sqrt(2))
    for levels in ([0.05, 0.02, 0.1], [0.7, 0.1, 0.3]):
        union = any_exceeds(np.array(levels), all_pairs(3), NullLaw())
        assert union == pytest.approx((p <= levels).any(axis=1).mean(), abs=0.002)


def test_levels_of_zero_and_one():
    levels = np.array([[[0, 0, 0, 0], [0, 0.02, 0, 0]], [[1, 0.1, 0, 0.1], [0.1, 3, 0.1, 0.1]]])
    assert any_exceeds(levels, SERIAL, NullLaw()).tolist() == [[0, 0.02], [1, 1]]
    assert any_exceeds(np.empty((0, 4)), SERIAL, NullLaw()).shape == (0,)


def test_a_row_does_not_depend_on_its_batch():
    levels = np.random.default_rng(2).uniform(0, 0.2, (3, 4))
    alone = [any_exceeds(row, SERIAL, NullLaw()) for row in levels]
    assert any_exceeds(levels, SERIAL, NullLaw()).tolist() == alone


@pytest.mark.parametrize(
    ("corr", "atol"), [(from_loadings([0.9, 0.5, 0.7, 0]), 1e-9), (SERIAL, 1e-4)]
)
def test_long_batches_are_interpolated_accurately(corr, atol):
    scale = np.r_[0, 1e-50, 2, np.random.default_rng(3).uniform(size=5000) ** 3]
    weights = np.array([0.5, 0.2, 0.2, 0.1])
    union = any_exceeds_scaled(scale, weights, corr, NullLaw())
    direct = any_exceeds(scale[:15, None] * weights, corr, NullLaw())
    np.testing.assert_allclose(union[:15], direct, rtol=0, atol=atol)
    np.testing.assert_allclose(union[:15], direct, rtol=10 * atol)


def test_loadings_are_found_only_where_they_exist():
    for loadings in ([0.2, -0.9, 0.5, 0.0], [0.0, 0.7, -0.7], [1.0, 0.3, 0.4], [0, 0], [0.5, -0.8]):
        corr = from_loadings(loadings)
        np.testing.assert_allclose(from_loadings(find_loadings(corr)), corr, atol=1e-14)
    assert find_loadings(SERIAL) is None
    assert find_loadings(1.2 * np.eye(3) - 0.2) is None
