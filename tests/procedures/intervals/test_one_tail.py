"""Intervals after a one-sided cutoff, against scipy's truncated normal law."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp

TRUNCATED = {"estimate": "z", "conditional": True, "dependence": "independent"}


def limits(z, cutoff=1.96, tail="upper", **more):
    result = pd.DataFrame({"z": z}).mtp.fcr_ci(cutoff=cutoff, tail=tail, **TRUNCATED, **more)
    return result[["ci_low", "ci_high"]].to_numpy()


def test_the_worked_example_and_its_mirror_image():
    expected = np.array([[-4.4577, 4.3291], [1.6544, 5.9594], [np.nan] * 2])
    assert_allclose(limits([2.5, 4, -4]), expected, atol=5e-5)
    assert_allclose(limits([-5, -8, 8], tail="lower", se=2), -2 * expected[:, ::-1], atol=1e-4)


@pytest.mark.parametrize("alpha", [1e-6, 0.05, 0.9])
@pytest.mark.parametrize("cutoff", [0, 1.96, 30])
def test_the_limits_leave_half_of_alpha_in_each_tail(cutoff, alpha):
    z = cutoff + np.array([0.02, 0.5, 3, 12, 500])
    low, high = limits(z, cutoff, alpha=alpha).T
    assert_allclose(stats.truncnorm.sf(z, cutoff - low, np.inf, low), alpha / 2, rtol=1e-6)
    assert_allclose(stats.truncnorm.cdf(z, cutoff - high, np.inf, high), alpha / 2, rtol=1e-6)


def test_near_the_cutoff_the_law_is_exponential_and_on_it_nothing_is_known():
    found = limits([2 + 2**-30, 2], 2)
    assert_allclose(found, [np.log([0.025, 0.975]) * 2**30, [-np.inf, np.inf]], rtol=1e-6)


@pytest.mark.parametrize("arguments", [{"cutoff": 2}, {"selected": "keep", "conditional": True}])
def test_a_tail_needs_a_conditional_cutoff(arguments):
    with pytest.raises(pdmtp.InputError, match="is for conditional=True with cutoff="):
        pd.DataFrame({"z": [3.0], "keep": True}).mtp.fcp_ci(estimate="z", tail="upper", **arguments)
