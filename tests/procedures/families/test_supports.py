"""Benjamini and Bogomolov's procedure on discrete p-values, against its definition."""

from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose

import pdmtp
from tests.procedures.discrete import oracles as discrete
from tests.procedures.discrete.test_procedures import alphas, studies
from tests.procedures.discrete.test_variants import frame


def bh(p):
    return [min(len(p) * y / sum(z <= y for z in p) for y in p if y >= x) for x in p]


@settings(max_examples=60)
@given(studies(), alphas, alphas)
def test_against_the_definition(families, alpha, alpha_select):
    family_p = [min(Fraction(1), discrete.union_bound(min(p), s)) for p, s in families]
    testable = [[row for row, s in enumerate(f[1]) if not s or s[0] <= alpha] for f in families]
    counted = [number for number, rows in enumerate(testable) if rows]
    adjusted = zip(counted, bh([family_p[number] for number in counted]), strict=True)
    chosen = [number for number, value in adjusted if value <= alpha_select]
    expected = []
    for number, (p, _) in enumerate(families):
        rows = testable[number] if number in chosen else []
        within = dict(zip(rows, bh([p[row] for row in rows]), strict=True))
        for row in range(len(p)):
            p_adj = min(1, within[row] * len(counted) / len(chosen)) if row in within else 1
            expected.append([float(family_p[number]), number in chosen, float(p_adj)])
    result = frame(families).mtp.benjamini_bogomolov(
        family="group", support="support", alpha=float(alpha), alpha_select=float(alpha_select)
    )
    assert_allclose(result[["family_p", "selected", "p_adj"]].to_numpy(float), expected, rtol=1e-9)


def test_supports_are_used_only_on_request():
    df = pd.DataFrame({"family": list("aab"), "p": [0.02, 1, 1]})
    df["support"] = [[0.02, 1], [0.5, 1], [0.5, 1]]
    assert not df.mtp.benjamini_bogomolov(family="family")["reject"].any()
    both = df.mtp.compare(
        ["discrete_holm", "benjamini_bogomolov"], family="family", support="support"
    )
    assert not both["reject_benjamini_bogomolov"].any()
    for select in ("bh", "sidak"):
        result = df.mtp.benjamini_bogomolov(family="family", support="auto", select=select)
        assert result["p_adj"].tolist() == [0.02, 1, 1]
    with pytest.warns(pdmtp.PdmtpWarning, match="combine='fisher' does not apply"):
        df.mtp.benjamini_bogomolov(family="family", support="support", combine="fisher")
