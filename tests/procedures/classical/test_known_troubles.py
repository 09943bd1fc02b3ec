"""Inputs on which other tools go wrong."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pdmtp

NAN = np.nan


@pytest.mark.parametrize(
    ("method", "arguments", "p", "expected"),
    [
        ("bh", {}, [0.01, NAN, 0.04, 0.03], [0.03, NAN, 0.04, 0.04]),
        ("bh", {}, [0.02, NAN, 0.5], [0.04, NAN, 0.5]),
        ("bonferroni", {"m": 2000}, [1e-6, 1e-4, 0.002], [0.002, 0.2, 1]),
        ("holm", {"m": 5}, [0.004, 0.02], [0.02, 0.08]),
        ("holm", {"m": 2}, [0.004, 0.02], [0.008, 0.02]),
        ("bh", {}, [0.01, 1 + 2**-52], [0.02, 1]),
        ("bh", {}, [0.035] * 7 + [0.9] * 3, [0.05] * 7 + [0.9] * 3),
    ],
)
def test_right_answer(method, arguments, p, expected):
    result = pd.DataFrame({"p": p}).mtp.adjust(method, **arguments)
    assert_allclose(result["p_adj"], expected, rtol=1e-14)
    assert result["reject"].tolist() == [value <= 0.05 for value in expected]


def test_summary_says_whether_groups_were_pooled():
    df = pd.DataFrame({"group": list("aabb"), "p": [0.01, 0.04, 0.02, 0.5]})
    apart, pooled = df.mtp.bh(by="group"), df.mtp.bh()
    assert_allclose(apart["p_adj"], [0.02, 0.04, 0.04, 0.5])
    assert_allclose(pooled["p_adj"], [0.04, 0.16 / 3, 0.04, 0.5])
    assert apart.mtp.summary()["rejected"].to_dict() == {"a": 2, "b": 1}
    assert pooled.mtp.summary()["rejected"].to_dict() == {"all rows": 2}


def test_missing_keys_are_one_family():
    df = pd.DataFrame({"key": ["a", "a", None, None], "p": [0.01, 0.04, 0.02, 0.3]})
    assert_allclose(df.mtp.holm(by="key")["p_adj"], [0.02, 0.04, 0.04, 0.3])


def test_correlations_passed_by_mistake_are_refused():
    with pytest.raises(pdmtp.InputError, match=r"row 1 has -0\.4"):
        pd.DataFrame({"p": [0.8, -0.4, 0.03]}).mtp.bh()


def test_less_than_text_counts_as_its_bound():
    with pytest.warns(pdmtp.PdmtpWarning, match="only a bound") as caught:
        result = pd.DataFrame({"p": ["<.0001", "0.0200", "0.0400"]}).mtp.holm()
    assert [warning.filename for warning in caught] == [__file__]
    assert_allclose(result["p_adj"], [0.0003, 0.04, 0.04])


def test_minus_log10_column_may_underflow():
    result = pd.DataFrame({"LOG10P": [400, 350, 2, 0.1]}).mtp.bh()
    assert_allclose(result["p_adj"], [0, 0, 0.04 / 3, 10**-0.1])
    assert result["reject"].sum() == 3
