import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.contingency_tables import Table2x2

import pdmtp

COUNTS = {name: name for name in ("x1", "n1", "x2", "n2")}


def measured(*rows):
    return pd.DataFrame(rows, columns=list(COUNTS)).mtp.disproportionality(**COUNTS)


@pytest.mark.parametrize("row", [(10, 200, 100, 10_000), (1, 3, 7, 9), (4e4, 9e5, 2e6, 3e7)])
def test_against_statsmodels_and_the_gamma_law(row):
    x1, n1, x2, n2 = row
    peer, found = Table2x2([[x1, n1 - x1], [x2, n2 - x2]]), measured(row).iloc[0]
    assert_allclose(found["prr":"prr_high"], [peer.riskratio, *peer.riskratio_confint()])
    assert_allclose(found["ror":"ror_high"], [peer.oddsratio, *peer.oddsratio_confint()])
    law = stats.gamma(x1 + 0.5, scale=1 / (n1 * (x1 + x2) / (n1 + n2) + 0.5))
    assert_allclose(found["ic":"ic_high"], np.log2([law.mean(), *law.interval(0.95)]))


def test_an_empty_cell_leaves_only_the_limits_of_the_information_component():
    found = measured((0, 9, 5, 90), (3, 9, 0, 90), (9, 9, 5, 90), (0, 9, 0, 90), (None, 9, 5, 90))
    assert found[["prr_low", "prr_high", "ror_low", "ror_high"]].isna().all(axis=None)
    assert_allclose(found["prr"], [0, np.inf, 18, np.nan, np.nan])
    assert found["ic_low"].notna().tolist() == [True] * 4 + [False]


def test_it_decides_nothing_and_leaves_that_to_a_test():
    found = measured((10, 200, 100, 10_000), (2, 200, 100, 10_000))
    with pytest.raises(pdmtp.InputError, match="decided nothing"):
        found.mtp.summary()
    assert found.mtp.fisher_exact(**COUNTS).mtp.discrete_bh()["reject"].tolist() == [True, False]
