"""`compare`, `summary`, `critical_values` and the record that they read."""

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pdmtp


@pytest.fixture
def df():
    return pd.DataFrame({"method": ["a", "a", None, "a"], "p": [0.01, 0.03, 0.02, None]})


def test_compare_equals_the_single_calls(df):
    result = df.mtp.compare({"BH": {}, "holm2": {"method": "holm", "k": 2}}, alpha=0.025, m=3)
    assert list(result)[2:] == ["p_adj_BH", "reject_BH", "p_adj_holm2", "reject_holm2"]
    assert result["p_adj_BH"].equals(df.mtp.bh(m=3)["p_adj"])
    assert result["reject_holm2"].equals(df.mtp.holm(k=2, m=3, alpha=0.025)["reject"])
    assert result.mtp.summary()["error_rate"].tolist() == ["FDR", "k-FWER"]


def test_compare_replaces_only_its_own_columns(df):
    df = df.assign(p_adj="mine")
    result = df.mtp.compare(["holm"])
    assert_frame_equal(result.mtp.compare(["holm"]), result)
    with pytest.raises(pdmtp.InputError, match="already has 'p_adj'"):
        result.mtp.holm()


def test_compare_warns_once_of_text_and_keeps_it():
    with pytest.warns(pdmtp.PdmtpWarning) as caught:
        result = pd.DataFrame({"p": ["<.001", "0.5"]}).mtp.compare(["holm", "bh"])
    assert len(caught) == 1
    assert result["p"].tolist() == ["<.001", "0.5"]


@pytest.mark.parametrize(
    ("methods", "arguments", "message"),
    [([], {}, "empty"), (["bh", "rom"], {"m": 9}, "takes no m="), (["bh"], {"k": 2}, "'k'")],
)
def test_compare_drops_no_argument_silently(df, methods, arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        df.mtp.compare(methods, **arguments)


def test_summary_has_a_row_for_each_group(df):
    table = df.mtp.bh(by="method", dependence="arbitrary", prefix="x_").mtp.summary()
    assert table.index.isna().tolist() == [False, True]
    assert table.to_dict("list") == {
        "method": ["bh", "bh"],
        "alpha": [0.05, 0.05],
        "tests": [2, 1],
        "missing": [1, 0],
        "rejected": [2, 1],
        "error_rate": ["FDR", "FDR"],
        "assumption": ["any dependence"] * 2,
    }
    assert df.mtp.holm(m=50).mtp.summary()["tests"].item() == 50


def test_summary_says_when_the_table_has_changed(df):
    result = df.mtp.holm()
    with pytest.warns(pdmtp.PdmtpWarning, match="ran on 4 rows, and 3 have been dropped"):
        result.head(1).mtp.summary()
    with pytest.warns(pdmtp.PdmtpWarning, match="4 have been added"):
        pd.concat([result, result]).mtp.summary()
    with pytest.raises(pdmtp.InputError, match="merge"):
        result.merge(pd.DataFrame({"method": ["a"]})).mtp.summary()
    with pytest.raises(pdmtp.InputError, match="'reject'"):
        result.drop(columns="reject").mtp.summary()


@pytest.mark.parametrize(
    ("call", "options", "message"),
    [
        (("hommel", 5), {}, "no constants"),
        (("holm", 0), {}, "m="),
        (("holm", 10**9), {}, "at most"),
        (("holm", 5, 2), {}, "alpha="),
        (("holm", 5), {"weight": "w"}, "take 'k'"),
    ],
)
def test_critical_values_refuses(call, options, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pdmtp.critical_values(*call, **options)
