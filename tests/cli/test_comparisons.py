"""From measurements or coefficients in files to adjusted comparisons."""

from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import pdmtp
from tests.procedures.comparisons.test_contrasts import B, L, V
from tests.procedures.comparisons.test_means import DATA


def test_pairwise_tukey_and_letters_make_a_pipe(run):
    pairs = run("pairwise - --value y --group arm --no-equal-var", DATA.to_csv(index=False))
    assert pairs.err == "pairwise: 6 p-values, not adjusted\n"
    tested = run("tukey -", pairs.out)
    assert "There is no proof" in tested.err
    expected = pdmtp.pairwise(DATA, "y", "arm", equal_var=False).mtp.tukey()
    assert_allclose(tested.table()["ci_low"], expected["ci_low"])
    assert run("letters -", tested.out).out == expected.mtp.letters().to_csv(lineterminator="\n")


@pytest.mark.parametrize("labels", [["2", "0", "x", "y"], [2.5, 0.0, 5, 10], [2, 0, 5, 10]])
def test_the_control_is_found_as_text_or_as_a_number(run, labels):
    data = DATA.assign(arm=DATA["arm"].map(dict(zip("abcd", labels, strict=True))))
    outcome = run("pairwise - --value y --group arm --control 0", data.to_csv(index=False))
    assert outcome.table()["n1"].tolist() == [5, 5, 5]


def test_contrasts_feed_max_t(run):
    for name, table in {"b": B.rename("Estimate"), "v": V, "l": L}.items():
        table.to_csv(f"{name}.csv")
    made = run("contrasts b.csv v.csv --matrix l.csv --dof 20 --corr r.csv -o t.csv")
    assert made.err == "contrasts: 2 p-values, not adjusted\n"
    table, corr = pdmtp.contrasts(B, V, L, 20)
    expected = table.mtp.max_t(corr=corr, sides=2, dof=20)["p_adj"]
    assert_allclose(run("max_t t.csv --corr r.csv --sides 2 --dof 20").table()["p_adj"], expected)


@pytest.mark.parametrize("outputs", ["--corr v.csv", "--corr t.csv -o ./t.csv", "-o b.csv"])
def test_contrasts_write_over_nothing(run, outputs):
    B.to_csv("b.csv"), V.to_csv("v.csv")
    assert run(f"contrasts b.csv v.csv {outputs}").status == 2
    assert sorted(path.name for path in Path().iterdir()) == ["b.csv", "v.csv"]
