"""Shaffer's procedures, against their definitions over all partitions."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pdmtp
from pdmtp.procedures.comparisons.kernels.shaffer import possible_counts


def by_definition(p, means, dynamic):
    """`p` maps every pair to its p-value."""
    blocks = itertools.product(range(means), repeat=means)
    sets = {frozenset((a, b) for a, b in p if block[a] == block[b]) for block in blocks} - {
        frozenset()
    }
    if dynamic:  # the closed Bonferroni test of the admissible sets, made monotone in p
        tests = [(min(p[pair] for pair in one), len(one)) for one in sets]
        return {pair: min(1, max(q * n for q, n in tests if q <= p[pair])) for pair in p}
    order = sorted(p, key=p.get)
    sizes = [max(len(one) for one in sets if len(one) <= len(p) - i) for i in range(len(p))]
    levels = np.maximum.accumulate(
        [p[pair] * size for pair, size in zip(order, sizes, strict=True)]
    )
    return dict(zip(order, np.minimum(levels, 1), strict=True))


@given(st.integers(2, 5), st.booleans(), st.randoms())
def test_shaffer_is_its_definition_with_ties_and_absent_pairs(means, dynamic, random):
    pairs = list(itertools.combinations(range(means), 2))
    p = {
        pair: random.choice([0.001, 0.01, 0.012, 0.02, random.random() / 9, 1.0]) for pair in pairs
    }
    kept = [pair for pair in pairs if p[pair] < 1 or pair[0] == 0]
    random.shuffle(kept)
    rows = [(*random.sample(pair, 2), p[pair]) for pair in kept]
    result = pd.DataFrame(rows, columns=["a", "b", "p"]).mtp.shaffer(
        pair=("a", "b"), dynamic=dynamic
    )
    expected = by_definition(p, means, dynamic)
    assert_allclose(result["p_adj"], [expected[pair] for pair in kept], rtol=1e-12)


def test_possible_counts_follow_shaffers_recursion():
    counts = [{0}]
    for g in range(1, 31):
        counts.append({j * (j - 1) // 2 + x for j in range(1, g + 1) for x in counts[g - j]})
        assert possible_counts(g).tolist() == sorted(counts[g])


def test_yangs_rats():
    rats = pdmtp.datasets.load("rats")
    static = [0.03075, 0.000295, 0.000006, 0.0487, 0.000694, 0.0487]
    dynamic = [0.0205, 0.000295, 0.000006, 0.04011, 0.000694, 0.02435]
    assert_allclose(rats.mtp.shaffer()["p_adj"], static, atol=5e-7)
    assert_allclose(rats.mtp.shaffer(dynamic=True)["p_adj"], dynamic, atol=5e-7)


def test_dynamic_takes_ten_groups_and_rejects_what_static_does():
    df = pd.DataFrame(itertools.combinations(range(11), 2), columns=["group1", "group2"])
    df["p"] = np.random.default_rng(0).random(55) ** 6
    with pytest.raises(pdmtp.InputError, match="is 10 groups to compare, and the table has 11"):
        df.mtp.shaffer(dynamic=True)
    ten = df[df["group2"] < 10]
    dynamic, static, holm = ten.mtp.shaffer(dynamic=True), ten.mtp.shaffer(), ten.mtp.holm()
    assert (dynamic["p_adj"] <= static["p_adj"]).all()
    assert (static["p_adj"] <= holm["p_adj"]).all()
    assert dynamic["p_adj"].sum() < static["p_adj"].sum() < holm["p_adj"].sum()
