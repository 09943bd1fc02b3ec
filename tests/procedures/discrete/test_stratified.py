"""The stratified exact test, against a convolution in fractions."""

import io
import json
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pdmtp
from pdmtp.procedures.discrete.kernels import stratified
from tests.procedures.discrete import oracles as oracle

SIDES = ["two-sided", "greater", "less"]
arms = st.integers(0, 9).flatmap(lambda n: st.tuples(st.integers(0, n), st.just(n)))
tables = st.tuples(arms, arms).map(lambda both: [*both[0], *both[1]])


def run(*cells, **arguments):
    return pd.DataFrame({"strata": list(cells)}).mtp.mantel_haenszel_exact(**arguments)


def by_convolution(strata, alternative):
    law = {0: 1}
    for x1, n1, x2, n2 in strata:
        before, law = law, Counter()
        for x, chance in oracle.hypergeometric(n1, n2, x1 + x2).items():
            law.update({x + total: chance * other for total, other in before.items()})
    return oracle.exact_test(dict(sorted(law.items())), sum(t[0] for t in strata), alternative)


@settings(max_examples=40)
@given(st.lists(st.lists(tables, min_size=1, max_size=4), min_size=1), st.sampled_from(SIDES))
def test_p_values_and_supports_equal_an_exact_convolution(rows, alternative):
    result = run(*rows, alternative=alternative)
    for strata, p, support in zip(rows, result["p"], result["support"], strict=True):
        expected, points = by_convolution(strata, alternative)
        assert p == pytest.approx(float(expected), rel=1e-12)
        assert_allclose(json.loads(support), np.array(points, float), rtol=1e-12)


@pytest.mark.parametrize("alternative", SIDES)
def test_one_stratum_is_fishers_test(alternative):
    rows = [[3, 9, 0, 7], [0, 5, 0, 5], [5210, 50_000, 4965, 50_000], [900, 900, 0, 900]]
    counts = pd.DataFrame(rows, columns=["x1", "n1", "x2", "n2"])
    fisher = counts.mtp.fisher_exact(**{name: name for name in counts}, alternative=alternative)
    result = run(*([row] for row in rows), alternative=alternative)
    assert result["p"].tolist() == fisher["p"].tolist()
    assert result["support"].tolist() == fisher["support"].tolist()


@pytest.mark.parametrize("shift", [0, 150, 900])
def test_wide_laws_lose_nothing_by_their_shortcut(monkeypatch, shift):
    strata = [[1300 + shift, 10**5, 130_000, 10**7], [5000 + shift, 20_000, 5000, 20_000]] * 2
    quick = run(strata, support=False)
    monkeypatch.setattr(stratified, "_MIN_SMOOTH", np.inf)
    assert list(quick) == ["strata", "p"]
    assert 0 < quick["p"][0] == pytest.approx(run(strata)["p"][0], rel=1e-11, abs=0)


def test_a_table_in_several_blocks(monkeypatch):
    rows = [[[x, 20, 3, 20], [1, 9, x % 4, 7]] for x in range(15)] + [[[0, 3, 0, 3]]]
    whole = run(*rows)
    monkeypatch.setattr(stratified, "_AT_ONCE", 30)
    pd.testing.assert_frame_equal(run(*rows).astype(str), whole.astype(str))


def test_stored_cells_and_missing_ones():
    text = "[[11, 40, 6, 53], [15, 44, 2, 33]]"
    lists = pd.read_parquet(io.BytesIO(pd.DataFrame({"strata": [json.loads(text)]}).to_parquet()))
    result = run(text, lists["strata"][0], None, "", "[]")
    assert_allclose(result["p"], [0.00082871370163] * 2 + [np.nan] * 3)
    assert result["support"].isna().tolist() == [False] * 2 + [True] * 3


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        *((cell, "a list of tables") for cell in ["[1, 2, 1, 2]", "[[1, 2, 1]]", "[[1, 2", "F", 3]),
        *((cell, "a list of tables") for cell in ["[[true, 2, 1, 2]]", '[["1", 2, 1, 2]]', "{}"]),
        *((cell, "hold counts, whole") for cell in ["[[0.5, 2, 1, 2]]", "[[NaN, 2, 1, 2]]"]),
        ("[[1, 2, 1, 2], [3, 2, 1, 2]]", "no larger than their totals"),
        (json.dumps([[5 * 10**11, 10**12] * 2]), "within the limit"),
    ],
)
def test_bad_cells_are_refused(cell, message):
    with pytest.raises(pdmtp.InputError, match=f"'strata' must .*{message}.* row 1 has"):
        run("[[1, 2, 1, 2]]", cell, support=False)
