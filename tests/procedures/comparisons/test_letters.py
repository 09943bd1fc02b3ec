"""The letters say just what the decisions do."""

import itertools

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pdmtp


def decisions(means, rejects):
    rows = [(a, b, rejects(a, b)) for a, b in itertools.combinations(range(means), 2)]
    return pd.DataFrame(rows, columns=["group1", "group2", "reject"])


@given(st.lists(st.integers(2, 9), min_size=1, max_size=3), st.floats(0, 1), st.randoms())
def test_groups_share_a_letter_exactly_when_their_pair_is_not_rejected(sizes, chance, random):
    parts = [decisions(means, lambda a, b: random.random() < chance) for means in sizes]
    df = pd.concat(part.assign(site=site) for site, part in enumerate(parts))
    df = df.sample(frac=1, random_state=random.randrange(99))
    found = df.mtp.letters(by="site")["letters"].map(set).to_dict()
    assert len(found) == sum(sizes)
    assert all(found.values())
    for a, b, reject, site in df.itertuples(index=False):
        assert bool(found[site, a] & found[site, b]) != reject


def test_one_critical_difference_gives_the_textbook_lines():
    means = {"v": 0, "w": 9, "x": 3, "y": 6, "z": 30}
    data = pd.DataFrame([(arm, y + e) for arm, y in means.items() for e in (-1, 1)])
    found = pdmtp.pairwise(data, 1, 0).mtp.tukey().mtp.letters()
    assert found.index.name == "group"
    assert found["letters"].to_dict() == {"v": "d", "w": "b", "x": "cd", "y": "bc", "z": "a"}


def test_more_than_52_letters_are_spaced():
    found = decisions(60, lambda a, b: b - a > 1).mtp.letters()["letters"]
    assert found[[0, 26, 52, 59]].tolist() == ["a", "z A", "Z a1", "g1"]


def test_the_record_gives_the_groups_the_pair_and_the_decisions():
    df = pd.DataFrame({"a": list("xxy") * 2, "b": list("yzz") * 2, "site": list("nnnsss")})
    df["p"] = [0.001, 0.002, 0.5, 0.9, 0.02, 0.8]
    result = df.mtp.shaffer(pair=("a", "b"), by="site", prefix="s_")
    assert result.mtp.letters()["letters"].tolist() == list("abbaaa")
    compared = df.mtp.compare(["holm", "unadjusted"], by="site")
    with pytest.raises(pdmtp.InputError, match="Pass reject=, one of 'reject_holm'"):
        compared.mtp.letters(pair=("a", "b"))
    found = compared.mtp.letters(pair=("a", "b"), reject="reject_unadjusted")
    assert found.loc["s", "letters"].tolist() == ["a", "ab", "b"]


def test_absent_and_untested_pairs():
    df = decisions(3, lambda a, b: True)
    with pytest.raises(pdmtp.InputError, match=r"every pair.*lacks 1, such as 1 with 2"):
        df.iloc[:2].mtp.letters()
    with pytest.raises(pdmtp.InputError, match="needs decisions"):
        df.drop(columns="reject").mtp.letters()
    with pytest.warns(pdmtp.PdmtpWarning, match="1 of the pairs were not tested"):
        df.drop(columns="reject").assign(p=[0.001, None, 0.002]).mtp.holm().mtp.letters()
