import numpy as np
import pytest
from scipy import special

from pdmtp.kernels.beta import beta_quantile
from pdmtp.kernels.familywise import cut_for_at_least


@pytest.mark.parametrize("k", [2, 999, 1000, 1001])
@pytest.mark.parametrize("alpha", [1e-6, 0.05, 0.975])
def test_cuts_among_very_many_tests_reach_the_poisson_limit(k, alpha):
    m = np.geomspace(7e7, 1e12, 40).round()
    expected = special.gammaincinv(k, alpha) / m
    np.testing.assert_allclose(cut_for_at_least(k, m, alpha), expected, rtol=2e-6)


@pytest.mark.parametrize("answer", [np.nan, 0.9])
def test_a_wrong_inverse_is_replaced(monkeypatch, answer):
    monkeypatch.setattr(special, "betaincinv", lambda a, b, q: np.full(np.shape(a), answer))
    a = np.array([1.0, 2.0, 50.0])
    for q in (1e-200, 0.05):  # Beta(a, 1) has the distribution function x ** a
        np.testing.assert_allclose(beta_quantile(a, np.ones(3), q), q ** (1 / a), rtol=1e-12)
