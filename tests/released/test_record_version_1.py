"""Results that release 67687f2 stored, with version 1 of the record, open whole."""

from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pdmtp
from tests.released.write import results

NOW = results()


def stored(name, read=pd.read_parquet):
    df = read(Path(__file__).with_name(f"{name}.parquet"))
    assert df.attrs["mtp"]["version"] == 1
    return df


@pytest.mark.parametrize("read", [pd.read_parquet, pdmtp.read_table])
@pytest.mark.parametrize("name", NOW)
def test_summary_and_report(name, read, tmp_path):
    df = stored(name, read)
    summary = df.mtp.summary()
    assert_frame_equal(summary, NOW[name].mtp.summary()[summary.columns])
    page = df.mtp.report(tmp_path / "page.html").read_text("utf-8")
    assert "Guarantee" in page
    assert 'class="warning"' not in page
    assert ("exact test, two-sided" in page) == (name == "safety")


def test_families_and_plots():
    assert_frame_equal(stored("families").mtp.families(), NOW["families"].mtp.families())
    assert stored("bh").mtp.plot.thresholds().get_title() == "bh, FDR 0.05"
    assert "FCR" in stored("intervals").mtp.plot.forest().get_title()


def test_a_new_call_replaces_old_columns_and_keeps_what_was_known():
    assert stored("two_calls").mtp.bh().attrs["mtp"]["version"] == 2
    with pytest.raises(pdmtp.InputError, match="r_min="):
        stored("two_calls").mtp.fcr_ci(estimate="z", selected="reject")
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="m=100"):
        stored("bh").mtp.holm(prefix="h_").mtp.fcr_ci(estimate="z", selected="reject")
