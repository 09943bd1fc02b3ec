"""Tables that show only some of the tests: `m=` as a column, and `rejected`."""

import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats

import pdmtp


@pytest.fixture
def screen():
    z = np.array([5, 0.2, 4, 1, np.nan, 0.5, -0.3, 3.9, 0.1, -1.1])
    df = pd.DataFrame({"z": z, "p": 2 * stats.norm.sf(np.abs(z)), "site": list("aaaaabbccc")})
    return df.set_axis(np.arange(10)[::-1] // 2)


@pytest.mark.parametrize("method", ["bh", "holm", "hommel", "sidak"])
def test_a_column_gives_each_group_its_own_m(screen, method):
    sizes = {"a": 40, "b": 2, "c": 700}
    result = screen.assign(made=screen["site"].map(sizes)).mtp.adjust(method, by="site", m="made")
    for site, m in sizes.items():
        in_site = (screen["site"] == site).to_numpy()
        alone = screen.loc[in_site].mtp.adjust(method, m=m)
        assert_allclose(result.loc[in_site]["p_adj"], alone["p_adj"], rtol=1e-14)
    assert result.mtp.summary()["tests"].to_dict() == sizes
    assert result.mtp.plot.thresholds(group="c").get_xlabel() == "rank, first 3 of 700"
    limits = result.mtp.fcr_ci(estimate="z", selected="reject", by="site", m="made")
    assert_allclose(limits["ci_level"].iloc[0], 1 - 0.05 * 2 / 40)


@pytest.mark.parametrize(
    ("made", "message"),
    [
        ([9] * 9 + [8], "one value within each by= group, but row 1 has 9"),
        ([9] * 5 + [None] * 2 + [9] * 3, "a value in each group"),
        ([2.5] * 10, "whole numbers"),
        ([3] * 10, "m=3 is less than the 4 p-values in the group site='a'"),
    ],
)
def test_a_bad_column_of_m_is_refused(screen, made, message):
    with pytest.raises(pdmtp.InputError, match=message):
        screen.assign(made=made).mtp.bh(by="site", m="made")


@pytest.mark.parametrize("alpha", [0.05, 1e-12])
@pytest.mark.parametrize("arguments", [{}, {"m": 50}, {"by": "site"}, {"by": ["site", "day"]}])
def test_rejected_rows_stand_for_the_whole_table(screen, arguments, alpha):
    screen = screen.assign(day=[1.5] * 7 + [None] * 3)
    whole = screen.mtp.bh(alpha=alpha, **arguments)
    found = screen.mtp.rejected("fdr_bh", alpha=alpha, **arguments)
    assert_frame_equal(found, whole[whole["reject"]])
    found = pd.read_parquet(io.BytesIO(found.to_parquet()))
    assert_frame_equal(found.mtp.summary(), whole.mtp.summary())
    expected = whole.mtp.fcr_ci(estimate="z", selected="reject", **arguments)
    limits = found.mtp.fcr_ci(estimate="z", selected="reject", by=arguments.get("by"))
    assert_frame_equal(limits, expected[expected["reject"]], check_dtype=False)
    assert_frame_equal(limits.mtp.summary(), expected.mtp.summary())


def test_rejected_rows_remember_each_groups_share_of_true_nulls(screen):
    found = screen.mtp.rejected("adaptive_bh", by="site")
    assert_frame_equal(found.mtp.summary(), screen.mtp.adaptive_bh(by="site").mtp.summary())


def test_what_the_rejected_rows_cannot_stand_for_is_told(screen, tmp_path):
    found = screen.mtp.rejected("bh")
    page = found.mtp.report(tmp_path / "page.html").read_text("utf-8")
    assert "3 of 9 hypotheses rejected" in page
    assert "Only the rejected rows were kept" in page
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="rejected among 10"):
        found.mtp.holm()
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="by other groups"):
        found.mtp.fcr_ci(estimate="z", selected="reject", by="site")
    with pytest.warns(pdmtp.PdmtpWarning, match="1 have been dropped"):
        found.iloc[1:].mtp.summary()
    with pytest.raises(pdmtp.InputError, match="rejects no rows"):
        screen.mtp.rejected("fcr_ci", estimate="z", cutoff=2)
