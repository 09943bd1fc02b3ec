"""The share of true nulls in the summary, and the local false discovery rate."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import pdmtp

GENES = pdmtp.datasets.load("khan").assign(half=lambda df: df["variance"] > 0.3)


@given(st.lists(st.sampled_from([0, 0.002, 0.03, 0.2, 0.5, 0.7, 1]), min_size=1, max_size=12))
def test_adaptive_bh_is_its_formula(p):
    n0, ordered = (sum(q > 0.5 for q in p) + 1) / 0.5, list(enumerate(sorted(p), 1))
    expected = [min([1, *(n0 * q / j for j, q in ordered if own <= q <= 0.5)]) for own in p]
    result = pd.DataFrame({"p": p}).mtp.adaptive_bh()
    assert_allclose(result["p_adj"], expected, rtol=1e-12)
    assert_allclose(result.mtp.summary()["pi0"], n0 / len(p))


def test_the_summary_has_each_groups_share():
    above = (GENES["p"] >= 0.5).groupby(GENES["half"], sort=False).mean()
    assert_allclose(GENES.mtp.qvalue(by="half").mtp.summary()["pi0"], 2 * above)
    assert GENES.mtp.qvalue(by="half", pi0=0.7).mtp.summary()["pi0"].tolist() == [0.7, 0.7]
    compared = GENES.mtp.compare(["bh", "qvalue"]).mtp.summary()["pi0"]
    assert_allclose(compared, [np.nan, 2 * (GENES["p"] >= 0.5).mean()])
    assert "pi0" not in GENES.mtp.bh().mtp.summary()


def test_the_share_is_never_estimated_from_the_rows_that_are_left():
    whole = GENES.mtp.adaptive_bh().mtp.summary()["pi0"].item()
    assert GENES.mtp.rejected("adaptive_bh").mtp.summary()["pi0"].item() == whole
    with pytest.warns(pdmtp.PdmtpWarning, match="dropped"):
        assert GENES.mtp.adaptive_bh().head(50).mtp.summary()["pi0"].item() == whole
    with pytest.warns(pdmtp.PdmtpWarning, match="dropped"):
        assert GENES.mtp.adaptive_bh(by="half").head(50).mtp.summary()["pi0"].isna().all()


@pytest.mark.parametrize("rows", [2, 9, 300])
def test_lfdr_against_the_exact_kernel_density(rows):
    df = GENES.head(2 * rows).assign(g=np.arange(2 * rows) % 2)
    df.loc[0, "p"] = 0
    result = df.mtp.qvalue(local=True, pi0=0.6, by="g")
    for _, group in result.sort_values("p").groupby("g"):
        z = stats.norm.ppf(group["p"].clip(1e-8, 1 - 1e-8))
        width = 1.35 * min(z.std(ddof=1), stats.iqr(z) / 1.34) * rows**-0.2
        density = stats.norm.pdf(z[:, None], z, width).mean(axis=1)
        expected = np.maximum.accumulate(np.minimum(1, 0.6 * stats.norm.pdf(z) / density))
        assert_allclose(group["lfdr"], expected, rtol=1e-3)
    assert result["p_adj"].equals(df.mtp.qvalue(pi0=0.6, by="g")["p_adj"])


@pytest.mark.parametrize(
    "p", [[0.3], [0.6] * 5, [1] * 9 + [0.001], [0.5, 0.5 + 1e-15, 0.5, 0.5, 1e-9]]
)
def test_lfdr_of_tied_p_values_is_a_probability(p):
    assert pd.DataFrame({"p": p}).mtp.qvalue(local=True, pi0=1)["lfdr"].between(0, 1).all()


@pytest.mark.parametrize("pi0", [0, 1.2, "smooth"])
def test_a_bad_share_is_refused(pi0):
    with pytest.raises(pdmtp.InputError, match="pi0="):
        GENES.mtp.qvalue(pi0=pi0)
