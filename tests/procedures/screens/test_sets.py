"""Bounds on true discoveries against the closed test itself."""

import itertools
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pdmtp

GRID = [0, 1, 2, 5, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 100, 200, 500, 1000]  # thousandths


def closed_bounds(p, alpha, arbitrary):
    """For every subset, its size less that of its largest subset that the closure keeps."""
    subsets = [s for k in range(len(p) + 1) for s in itertools.combinations(range(len(p)), k)]

    def rejects(subset):
        n = len(subset)
        factor = n * sum(Fraction(1, i) for i in range(1, n + 1)) if arbitrary else n
        return any(factor * q <= j * alpha for j, q in enumerate(sorted(p[i] for i in subset), 1))

    kept = [set(subset) for subset in subsets if not rejects(subset)]
    return {s: len(s) - max(len(one.intersection(s)) for one in kept) for s in subsets}


@given(
    st.lists(st.sampled_from(GRID), min_size=1, max_size=6),
    st.sampled_from([50, 100, 250]),
    st.booleans(),
    st.integers(0, 2),
)
def test_every_set_has_the_bound_of_the_closed_test(p, alpha, arbitrary, absent):
    expected = closed_bounds(p + [1000] * absent, alpha, arbitrary)
    sets = [subset for subset in expected if all(row < len(p) for row in subset)]
    df = pd.DataFrame(
        [(k, q / 1000, row in s) for k, s in enumerate(sets) for row, q in enumerate(p)],
        columns=["set", "p", "chosen"],
    )
    dependence = "arbitrary" if arbitrary else "positive"
    arguments = {"alpha": alpha / 1000, "dependence": dependence, "m": len(p) + absent}
    result = df.mtp.true_discoveries(selected="chosen", by="set", **arguments)
    assert result["true_at_least"].tolist() == [expected[subset] for subset in sets]
    assert result["tests"].tolist() == list(map(len, sets))
    alone = pd.DataFrame({"p": np.array(p) / 1000}).mtp.true_discoveries(**arguments)
    assert alone["true_at_least"].item() == expected[tuple(range(len(p)))]


def test_sets_of_one_row_are_hommels_rejections():
    genes = pdmtp.datasets.load("khan")
    bounds = genes.mtp.true_discoveries(family="gene")
    assert bounds["true_at_least"].tolist() == genes.mtp.hommel()["reject"].tolist()


TABLE = pd.DataFrame(
    {
        "p": [0.001, 0.002, None, 0.9, 0.003, None],
        "cluster": ["a", "a", "b", None, None, "a"],
        "up": [True, False, True, True, None, True],
    }
)


def test_families_with_a_selection_missing_labels_and_empty_sets():
    result = TABLE.mtp.true_discoveries(family="cluster", selected="up")
    assert result.index.name == "cluster"
    assert result["tests"].tolist() == [1, 0, 1]
    np.testing.assert_array_equal(result["tdp_at_least"], [1, np.nan, 0])
    (row,) = result.mtp.summary().to_dict("records")
    assert (row["sets"], row["tests"], row["missing"], row["true_at_least"]) == (3, 2, 2, 1)


def test_empty_tables():
    assert TABLE.iloc[:0].mtp.true_discoveries().empty
    assert TABLE.iloc[:0].mtp.true_discoveries(family="cluster").empty
    assert TABLE.iloc[:0].mtp.true_discoveries(by="cluster", selected="up").empty


def test_a_table_cut_to_its_rejections_is_warned_of_unless_m_is_given():
    genes = pdmtp.datasets.load("khan")
    found = genes.mtp.bh().query("reject")
    with pytest.warns(pdmtp.NoGuaranteeWarning, match="pass m="):
        found.mtp.true_discoveries()
    whole = genes.mtp.bh().mtp.true_discoveries(selected="reject")["true_at_least"].item()
    assert 0 < found.mtp.true_discoveries(m=len(genes))["true_at_least"].item() <= whole


def test_bad_input_is_refused():
    with pytest.raises(pdmtp.InputError, match="'cluster'"):
        TABLE.mtp.true_discoveries(selected="cluster")
    with pytest.raises(pdmtp.InputError, match="m=2 is less than"):
        TABLE.mtp.true_discoveries(m=2)
