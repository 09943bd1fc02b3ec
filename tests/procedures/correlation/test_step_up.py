"""Dunnett and Tamhane's step-up and step-up-down tests."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp


def constants(m, alpha=0.05, **options):
    return pdmtp.critical_values("max_t", m, alpha, **options)


def test_the_constants_of_dunnett_and_tamhane():
    found = constants(6, corr=0.5, sides=1, step="up")[::-1]
    assert_allclose(found, [0.05, 0.026618, 0.019188, 0.015188, 0.012653, 0.010894], atol=5e-7)


@pytest.mark.parametrize("sides", [1, 2])
def test_independent_statistics_give_roms_constants(sides):
    assert_allclose(constants(50, corr=0, sides=sides, step="up"), pdmtp.critical_values("rom", 50))


def test_three_statistics_against_scipys_multivariate_t():
    low, middle, high = stats.t.isf(constants(3, corr=0.6, sides=1, dof=7, step="up"), 7)[::-1]
    law = stats.multivariate_t(shape=0.6 + 0.4 * np.eye(3), df=7)

    def within(lower, upper):
        return law.cdf(upper, lower_limit=lower, maxpts=100_000, random_state=0)

    # By the number of statistics below the lowest bound.
    none = (
        within([-np.inf] * 3, [low] * 3)
        + 3 * within([-np.inf, -np.inf, low], [low, low, high])
        + 3 * within([-np.inf, low, low], [low, middle, middle])
        + 6 * within([-np.inf, low, middle], [low, middle, high])
    )
    assert none == pytest.approx(0.95, abs=5e-5)


@pytest.mark.parametrize("step", ["up", 10])
def test_fifty_constants_fall_smoothly(step):
    """The textbook recursion leaves noise of 1e-4 in the last of them."""
    found = np.log(constants(50, 0.3, corr=0.9, sides=1, step=step))
    assert (np.diff(found) > 0).all()
    assert abs(np.diff(found[:15], 6)).max() < 1e-6


@pytest.mark.parametrize(("step", "dof"), [("up", None), (2, 9), (4, None)])
def test_p_adj_is_the_smallest_alpha_at_which_the_steps_reject(step, dof):
    options, r = {"corr": 0.4, "sides": 2, "dof": dof, "step": step}, 1 if step == "up" else step
    rng = np.random.default_rng(0)
    p = -np.sort(-(rng.random((200, 5)) ** 2 * rng.choice([1e-8, 0.03, 0.1, 1], (200, 1))))
    df = pd.DataFrame({"p": p.ravel(), "run": np.arange(p.size) // 5})
    p_adj = df.mtp.max_t(**options, by="run")["p_adj"].to_numpy().reshape(p.shape)
    for alpha in (1e-8, 0.02, 0.05, 0.6):
        passes = p <= constants(5, alpha, **options)[::-1]
        larger = np.logical_and.accumulate(passes[:, r - 1 :: -1], axis=1)[:, :0:-1]
        smaller = np.logical_or.accumulate(passes[:, r - 1 :], axis=1)
        assert ((p_adj <= alpha) == np.c_[larger, smaller]).all()


def test_an_order_of_m_or_more_steps_down_in_each_group():
    df = pd.DataFrame({"p": [0.03, 0.04, 0.02, 0.2, 0.001], "group": list("aabbb")})
    options = {"corr": 0.5, "sides": 1, "by": "group"}
    assert_allclose(df.mtp.max_t(step=3, **options)["p_adj"], df.mtp.max_t(**options)["p_adj"])
    assert_allclose(constants(3, corr=0.5, sides=1, step=9), constants(3, corr=0.5, sides=1))


def test_extreme_p_values_ties_and_identical_statistics():
    df = pd.DataFrame({"p": [0, 1e-300, 0.01, 0.01, 1]})
    found = df.mtp.max_t(corr=0.5, sides=2, step="up")["p_adj"]
    assert_allclose(found[[0, 1, 2, 4]], [0, 4e-300, found[3], 1], rtol=1e-6)
    assert_allclose(df.mtp.max_t(corr=1, sides=2, step="up")["p_adj"], df["p"])


@pytest.mark.parametrize(
    ("rows", "arguments", "message"),
    [
        (3, {"corr": -0.1}, "one correlation of 0 or more"),
        (3, {"corr": [[1, 0.2, 0.3], [0.2, 1, 0.4], [0.3, 0.4, 1]]}, "one correlation"),
        (51, {}, "is 50 hypotheses"),
        (3, {"step": 0}, "at least 1"),
        (3, {"step": True}, "must be one of"),
    ],
)
def test_refusals(rows, arguments, message):
    df = pd.DataFrame({"p": [0.1] * rows})
    with pytest.raises(pdmtp.InputError, match=message):
        df.mtp.max_t(**{"corr": 0.5, "sides": 1, "step": "up"} | arguments)
