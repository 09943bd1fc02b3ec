"""Stagewise testing against its steps, one family at a time."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pdmtp

FAMILIES = st.lists(
    st.lists(st.sampled_from([0.0003, 0.004, 0.011, 0.023, 0.07, 0.6]), min_size=1, max_size=4),
    min_size=1,
    max_size=5,
)


@given(FAMILIES, st.integers(0, 2))
def test_decisions_are_those_of_the_two_stages(families, known):
    simes = [min(len(p) * q / j for j, q in enumerate(sorted(p), 1)) for p in families]
    count, slack = len(families), 1 + 1e-12
    passed = [r for r, q in enumerate(sorted(simes), 1) if q <= slack * 0.05 * r / count]
    level = slack * 0.05 * max(passed, default=0) / count
    expected = []
    for p, screen in zip(families, simes, strict=True):
        cut = -1
        for step, q in enumerate(sorted(p)):
            if screen > level or q * min(len(p) - step, len(p) - known) > level:
                break
            cut = q
        expected += [q <= cut for q in p]
    df = pd.DataFrame([(g, q) for g, p in enumerate(families) for q in p], columns=["gene", "p"])
    assert df.mtp.stagewise(family="gene", false_at_least=known)["reject"].tolist() == expected


TABLE = pd.DataFrame(
    {"gene": list("aaabb"), "p": [0.001, 0.02, 0.5, 0.2, 0.6], "f": [0.01, None, 0.01, 0.3, 0.3]}
)


def test_a_missing_p_value_gives_up_the_known_false_null():
    assert_allclose(TABLE.mtp.stagewise(family="gene", screen="f")["p_adj"][:2], [0.004, 0.08])
    lacking = TABLE.assign(p=TABLE["p"].where(TABLE.index != 2))
    result = lacking.mtp.stagewise(family="gene", screen="f")
    assert_allclose(result["p_adj"], [0.004, 0.04, np.nan, 1, 1])
    assert result.mtp.families()["selected"].tolist() == [True, False]


def test_a_screen_named_family_p_is_no_clash():
    df = TABLE.rename(columns={"f": "family_p"})
    assert df.mtp.stagewise(family="gene", screen="family_p")["reject"].sum() == 1


@pytest.mark.parametrize(
    ("screen", "message"),
    [
        ([0.01, 0.02, 0.01, 0.3, 0.3], "one value within each family.*row 1"),
        ([0.01, 0.01, 0.01, None, None], "a value in each family.*row 3"),
        ([7, 7, 7, 0.3, 0.3], "between 0 and 1"),
    ],
)
def test_a_bad_screen_is_refused(screen, message):
    with pytest.raises(pdmtp.InputError, match=message):
        TABLE.assign(f=screen).mtp.stagewise(family="gene", screen="f")
