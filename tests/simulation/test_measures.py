"""The measures on request, against exact enumeration of independent unadjusted tests."""

import numpy as np
import pytest
from scipy import stats

from pdmtp import InputError, scenarios, simulate

STUDY = scenarios.normal([1, 1, 0, 0, 0], sides=1)
NAMES = ["PFER", "pFDR", "k-FDR", "FNR"]


def test_each_has_its_exact_value():
    false, true = np.arange(4)[:, None], np.arange(3)
    power = stats.norm.sf(stats.norm.isf(0.2) - 1)
    chance = stats.binom.pmf(false, 3, 0.2) * stats.binom.pmf(true, 2, power)
    fdp = false / np.maximum(false + true, 1)
    expected = [
        0.6,
        (chance * fdp).sum() / (1 - chance[0, 0]),
        (chance * fdp)[2:].sum(),
        (chance * (2 - true) / np.maximum(5 - false - true, 1)).sum(),
    ]
    result = simulate("unadjusted", STUDY, alpha=0.2, k=2, measures=NAMES, replicates=50_000)
    found = result.set_index("measure").loc[NAMES]
    assert (abs(found["estimate"] - expected) < 4 * found["se"]).all()
    assert (found["se"] < 0.004).all()


def test_endless_runs_are_refused_at_once():
    with pytest.raises(InputError, match="at most 1,000,000,000"):
        simulate("holm", STUDY, replicates=10**12)
    with pytest.raises(InputError, match="at most 200,000,000"):
        STUDY.draw(10**9)


def test_they_come_only_on_request_and_only_for_rejections():
    assert not simulate("holm", STUDY, replicates=20)["measure"].isin(NAMES).any()
    result = simulate(["holm", "fcr_ci"], STUDY, cutoff=2, measures="FNR", replicates=20)
    assert result.query("measure == 'FNR'")["method"].tolist() == ["holm"]
    with pytest.raises(InputError, match="measures= must be one of 'PFER'"):
        simulate("holm", STUDY, measures=["power"])
