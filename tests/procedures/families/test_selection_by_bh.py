"""`conditional_fdr(select="bh")`, against a search for the values that keep a family selected."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pdmtp

COMBINED = {
    "minp": lambda p: np.minimum(1, p.shape[1] * p.min(axis=1)),
    "fisher": lambda p: stats.chi2.sf(-2 * np.log(p).sum(axis=1), 2 * p.shape[1]),
}


@pytest.mark.parametrize("combine", COMBINED)
def test_p_cond_is_p_over_the_largest_value_that_keeps_the_family(combine):
    p = np.array([[0.004, 0.5], [0.02, 0.03], [0.001, 0.2], [0.4, 0.9], [0.6, 0.3]])

    def selected(p):
        return stats.false_discovery_control(COMBINED[combine](p)) <= 0.1

    df = pd.DataFrame({"p": p.ravel(), "family": np.arange(10) // 2})
    result = df.mtp.conditional_fdr(family="family", combine=combine, select="bh", alpha_select=0.1)
    assert result["selected"].tolist() == selected(p).repeat(2).tolist() == [True] * 6 + [False] * 4
    for row in range(6):
        varied, low, high = p.copy(), 0.0, 1.0
        for _ in range(40):
            varied.flat[row] = (low + high) / 2
            low, high = (
                (varied.flat[row], high) if selected(varied)[row // 2] else (low, varied.flat[row])
            )
        assert result["p_cond"][row] == pytest.approx(p.flat[row] / high)


def test_bh_takes_no_k():
    df = pd.DataFrame({"p": [0.01, 0.2], "family": [1, 2]})
    with pytest.raises(pdmtp.InputError, match="BH has no k"):
        df.mtp.conditional_fdr(family="family", select="bh", k=2)
