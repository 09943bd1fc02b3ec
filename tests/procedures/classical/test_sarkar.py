"""Sarkar's step-up for the k-FWER, against its definition and adaptive quadrature."""

from fractions import Fraction
from math import comb

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special

import pdmtp

DF = pd.DataFrame({"p": [0.001, 0.02, 0.06, 0.1, 0.4]})


def all_below(u, k, corr, sides):
    bound, loading, own = -special.ndtri(u / sides), np.sqrt(corr), np.sqrt(1 - corr)

    def integrand(z):
        one = special.ndtr((loading * z - bound) / own)
        one += (sides == 2) * special.ndtr((-loading * z - bound) / own)
        return one**k * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)

    points = np.clip([*range(-9, 30), bound / loading, -bound / loading], -39, 39)
    return integrate.quad(integrand, -40, 40, points=points, epsabs=0, epsrel=1e-11, limit=500)[0]


def test_the_worked_example():
    assert_allclose(DF.mtp.hochberg(k=2)["p_adj"], [0.00001, 0.004, 0.0216, 0.03, 0.16])


@pytest.mark.parametrize("k", [1, 2, 3, 7])
def test_rejections_follow_the_critical_values(k):
    p = np.sort(np.random.default_rng(k).random((200, 5)) ** 2, axis=1)
    m = max(5, k)
    constants = [(0.05 / comb(m - max(i, k) + k, k)) ** (1 / k) for i in range(1, 6)]
    expected = np.logical_or.accumulate((p <= constants)[:, ::-1], axis=1)[:, ::-1]
    df = pd.DataFrame({"p": p.ravel(), "run": np.arange(p.size) // 5})
    assert (df.mtp.hochberg(k=k, by="run")["reject"] == expected.ravel()).all()
    assert_allclose(pdmtp.critical_values("hochberg", 5, k=k), constants)


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize(("k", "corr"), [(2, 1e-6), (2, 0.5), (3, 0.9999), (5, 0.1), (200, 0.7)])
def test_the_joint_chance_keeps_its_relative_accuracy(k, corr, sides):
    p = [1e-30, 1e-7, 0.003, 0.2, 0.77, 0.999]
    df = pd.DataFrame({"p": [0, *p, 1], "alone": range(8)})
    found = df.mtp.hochberg(k=k, corr=corr, sides=sides, by="alone")["p_adj"]
    assert_allclose(found, [0, *(all_below(u, k, corr, sides) for u in p), 1], rtol=1e-7)


def test_critical_values_with_a_correlation():
    constants = pdmtp.critical_values("hochberg", 4, k=2, corr=0.5, sides=2)
    assert_allclose([all_below(u, 2, 0.5, 2) for u in constants], 0.05 / np.array([6, 6, 3, 1]))


def test_a_binomial_coefficient_too_large_for_a_float():
    found = pd.DataFrame({"p": [1.8e-4]}).mtp.hochberg(k=200, m=400_000)["p_adj"]
    assert_allclose(found, float(comb(400_000, 200) * Fraction(1.8e-4) ** 200), rtol=1e-7)


def test_released_comparisons_keep_their_results():
    shared = DF.mtp.compare(["correlated_holm", "hochberg"], k=2, corr=-0.2, sides=2)
    assert_allclose(shared["p_adj_hochberg"], DF.mtp.hochberg()["p_adj"])
    own = DF.mtp.compare({"holm": {}, "hochberg": {"k": 2}}, k=2)
    assert_allclose(own["p_adj_hochberg"], DF.mtp.hochberg(k=2)["p_adj"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"corr": 0.5}, "needs sides="),
        ({"corr": -0.1, "sides": 1}, "one number of 0 or more"),
        ({"corr": np.eye(5), "sides": 1}, "one number of 0 or more"),
        ({"corr": 0.5, "sides": 3}, "sides= must be one of"),
    ],
)
def test_correlations_without_a_proof_are_refused(arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        DF.mtp.hochberg(k=2, **arguments)
