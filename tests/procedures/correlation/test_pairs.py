"""`pair=`, against a walk through every assignment of the means to blocks."""

from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pdmtp

PAIR = ("one", "other")


def comparisons(sizes, seed):
    df = pd.DataFrame(combinations(range(len(sizes)), 2), columns=list(PAIR))
    rows = (np.eye(len(sizes))[df["one"]] - np.eye(len(sizes))[df["other"]]) / np.sqrt(sizes)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    p = np.random.default_rng(seed).choice([0.001, 0.004, 0.01, 0.02, 0.03, 0.1, 0.4], len(df))
    return df.assign(p=p), rows @ rows.T


def brute_force(method, df, corr, **options):
    means = df["other"].max() + 1
    sets = {
        tuple(np.flatnonzero((blocks[df["one"]] == blocks[df["other"]]) & df["p"].notna()))
        for blocks in map(np.array, product(range(means), repeat=means))
    }
    p_adj = df["p"] * 0
    for members in map(list, sets - {()}):
        first = df.iloc[members].mtp.adjust(method, corr=corr[np.ix_(members, members)], **options)
        later = df["p"] >= first["p"].min()
        p_adj[later] = np.maximum(p_adj[later], first["p_adj"].min())
    return p_adj


@pytest.mark.parametrize("bound", ["hunter", "kounias", "average"])
@pytest.mark.parametrize("sizes", [[5, 5, 5], [2, 30, 9, 14], [3, 40, 5, 20, 9]], ids=len)
def test_bounds_from_pairs(sizes, bound):
    df, corr = comparisons(sizes, len(bound))
    options = {"sides": 2, "dof": 11, "bound": bound}
    found = df.mtp.correlated_holm(corr=corr, pair=PAIR, **options)["p_adj"]
    assert_allclose(found, brute_force("correlated_holm", df, corr, **options), rtol=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_max_t_with_an_untested_pair(seed):
    df, corr = comparisons([4, 12, 7, 20], seed)
    df.loc[seed, "p"] = None
    found = df.mtp.max_t(corr=corr, sides=2, pair=PAIR)["p_adj"]
    assert_allclose(found, brute_force("max_t", df, corr, sides=2), atol=1e-4)
    kept = np.flatnonzero(df["p"].notna())
    absent = df.iloc[kept].mtp.max_t(corr=corr[np.ix_(kept, kept)], sides=2, pair=PAIR)
    assert_allclose(absent["p_adj"], found[kept])


def test_groups_with_their_own_labels_and_orders():
    parts = [comparisons([1] * means, seed)[0] for seed, means in enumerate([4, 3, 4, 4, 5])]
    parts[2] = parts[2][::-1].replace({"one": {0: 7}})
    options = {"corr": 0.2, "sides": 2, "pair": PAIR}
    together = pd.concat(parts, keys=range(5), names=["run"]).mtp.max_t(**options, by="run")
    alone = pd.concat([part.mtp.max_t(**options) for part in parts])
    assert_allclose(together["p_adj"], alone["p_adj"])


@pytest.mark.parametrize(
    ("method", "means", "arguments", "message"),
    [
        ("max_t", 3, {"sides": 1}, "needs sides=2"),
        ("max_t", 3, {"step": "single"}, "needs step='down'"),
        ("correlated_holm", 3, {"k": 2}, "needs k=1"),
        ("correlated_holm", 11, {}, "is 10 groups"),
    ],
)
def test_refusals(method, means, arguments, message):
    df, corr = comparisons([1] * means, 0)
    with pytest.raises(pdmtp.InputError, match=message):
        df.mtp.adjust(method, **{"corr": corr, "sides": 2, "pair": PAIR} | arguments)
