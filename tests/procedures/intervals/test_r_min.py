"""The computed R_min, against a search over each row's own p-value."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pdmtp

DF = pd.DataFrame({"p": [0.001, 0.002, 0.06, 0.7], "z": [3.3, 3.1, 1.9, 0.4], "site": list("abab")})


def counts(tested, m, /, **more):
    result = tested.mtp.fcr_ci(**{"estimate": "z", "selected": "reject"} | more)
    return ((1 - result["ci_level"]) * m / 0.05).to_numpy()


def test_the_worked_example():
    assert_allclose(counts(DF.mtp.bky(), 4), [2, 2, 3, np.nan])
    assert_allclose(counts(DF.mtp.compare(["bky"]), 4, selected="reject_bky"), [2, 2, 3, np.nan])


def test_bky_against_a_search():
    runs, m, alpha = 60, 6, 0.3
    p = (np.random.default_rng(2).random((runs, m)) ** 2.5).round(2) + 1e-4
    cuts = np.unique(np.outer(np.arange(1, m + 1), 1 / np.arange(1, m + 1)) * alpha / (1 + alpha))
    grid = np.append(cuts[cuts < 1] * (1 - 1e-9), 1)  # the outcome changes nowhere else
    varied = np.tile(p[:, None, None], (1, m, grid.size, 1))
    varied[:, np.arange(m), :, np.arange(m)] = grid

    def tested(p):
        df = pd.DataFrame({"p": p.ravel().clip(max=1), "z": 0.0, "run": np.arange(p.size) // m})
        return df.mtp.bky(alpha=alpha, by="run")

    reject = tested(varied)["reject"].to_numpy().reshape(varied.shape)
    least = np.where(np.einsum("rigi->rig", reject), reject.sum(axis=3), m).min(axis=2)
    rejected = tested(p)["reject"].to_numpy().reshape(p.shape)
    lost = np.where(rejected, rejected.sum(axis=1, keepdims=True) - least, np.nan)
    assert np.nansum(lost) > 10
    assert_allclose(counts(tested(p), m, by="run"), np.where(rejected, least, np.nan).ravel())
    assert_allclose(counts(tested(p), p.size), rejected.sum() - lost.ravel())


@pytest.mark.parametrize(
    ("change", "arguments"),
    [
        (lambda df: df[df["reject"]], {"m": 4}),
        (lambda df: df.drop(columns="p"), {}),
        (lambda df: df.assign(p=df["p"] / 2), {}),
        (lambda df: df.assign(reject=df["p"] < 0.01), {}),
        (lambda df: pd.concat([df, df]), {}),
        (lambda df: df, {"by": "site"}),
    ],
)
def test_it_is_not_computed_from_a_changed_table(change, arguments):
    with pytest.raises(pdmtp.InputError, match=r"only on the whole table.*Pass r_min="):
        counts(change(DF.mtp.bky()), 4, **arguments)


def test_arbitrary_dependence_uses_r_itself():
    found = counts(DF.mtp.bky(), 4, dependence="arbitrary")
    assert_allclose(found[:3], 3 / (1 + 1 / 2 + 1 / 3 + 1 / 4))


def test_the_rejections_of_p_filter_are_simple():
    assert_allclose(counts(DF.mtp.p_filter(family="site"), 4), [2, 2, np.nan, np.nan])
