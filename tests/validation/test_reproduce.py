"""A short run of ``make reproduce``, and the parts of it that need no simulation."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from validation.reproduce import subfamilies, yang, zhu_discrete, zhu_families
from validation.reproduce.__main__ import STUDIES, main, paragraphs
from validation.reproduce.claims import Claim


@pytest.mark.parametrize("study", sorted(set(STUDIES) - {"zhu_discrete"}))
def test_each_study_runs_and_reports_on_all_its_claims(study):
    text = "\n".join(paragraphs(STUDIES[study], scale=0.01 if study == "zhu_families" else 1e-9))
    assert text.count("## ") == len(STUDIES[study])
    assert "| agrees |" in text
    assert "nan" not in text and "no result" not in text


def test_the_command_writes_its_report(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    main(["subfamilies", "--scale", "0.01", "--output", str(tmp_path / "new" / "report.md")])
    report = (tmp_path / "new" / "report.md").read_text()
    assert "| The FWER is not controlled | agrees |" in report
    assert capsys.readouterr().out.startswith(report)
    for wrong in (["zhou"], ["--scale", "0"]):
        with pytest.raises(SystemExit):
            main(wrong)


def test_appendix_cells_are_told_from_monte_carlo_error():
    part = zhu_discrete.PARTS[0]
    chosen = [s for s in part.settings if s.at.get("m") == 5 and s.at["null_share"] == 0.8]
    chosen = [s for s in chosen if s.at.get("n", 50) == 50 and s.at.get("rho", 0.5) == 0.5]
    results = pd.concat([setting.run(scale=0.1) for setting in chosen])
    cells = zhu_discrete.compare(results)
    assert cells["table"].nunique() == 14
    assert set(cells.loc[cells["differs"], "table"]) == {"A.4"}
    known = cells.dropna(subset="exact")
    se = np.sqrt(known["exact"] * (1 - known["exact"]) / known["replicates"])
    assert ((known["estimate"] - known["exact"]).abs() < 4 * se).all()
    assert "| A.4 | m=5, null_share=0.8, alpha=0.1 | bonferroni | 0.4520 |" in "".join(
        part.report(results)
    )


def test_the_search_for_roths_adjusted_p_value_loses_power():
    printed, ours, searched = zhu_discrete.roth_less_tarone_holm(300).values()
    assert abs(searched - printed) < 0.007 < abs(ours - printed)


def test_printed_cells_are_counts_of_two_thousand():
    counts = zhu_discrete.printed_cells()["printed"] * zhu_discrete.PRINTED_REPLICATES
    assert_allclose(counts, counts.round(), atol=1e-9)


def test_correlated_counts_have_the_stated_moments():
    table = zhu_discrete.correlated_poisson(4, 0.5, 0.6).draw(20_000)
    counts = np.hstack([table[arm].to_numpy().reshape(-1, 4) for arm in ("x1", "x2")])
    block = np.array([0, 0, 0, 0, 1, 1, 2, 2])
    assert_allclose(counts.mean(axis=0), [2] * 6 + [10] * 2, rtol=0.02)
    expected = 0.6 * (block[:, None] == block) + 0.4 * np.eye(8)
    assert_allclose(np.corrcoef(counts.T), expected, atol=0.03)


def test_flagged_events_differ_in_three_rows():
    rows = zhu_families.compare_flags().set_index(["table", "approach"])
    differing = rows[rows["printed"] != rows["pdmtp"]]
    assert list(differing.index) == [("3.2", "DFDR2"), ("3.2", "Original BB"), ("3.3", "GBH")]
    assert (differing["printed"] == differing["selecting at 0.1"]).tolist() == [True, True, False]


def test_yang_table_3_1():
    cells = yang.compare_critical_values()
    assert (len(cells), cells["differs"].sum()) == (128, 0)


@pytest.mark.parametrize(("last", "rate"), [("uniform", 0.0717), ("13 tosses", 0.0646)])
def test_the_coins_exactly(last, rate):
    assert subfamilies.exact_coin_error_rate(last) == pytest.approx(rate, abs=5e-5)


@pytest.mark.parametrize(
    ("kind", "where", "method", "agrees"),
    [
        ("held", "method != 'c'", None, True),  # 0.052 is within three standard errors
        ("held", "se > 0", None, False),
        ("exceeded", "method == 'c'", None, True),
        ("exceeded", "method != 'a'", None, False),
        ("highest", "se > 0", "c", True),
        ("highest", "se > 0", "b", False),
        ("lowest", "se > 0", "b", True),
        ("lowest", "se > 0", "c", False),
    ],
)
def test_a_claim_can_hold_or_fail(kind, where, method, agrees):
    results = pd.DataFrame({"method": ["a", "b", "c"], "estimate": [0.049, 0.052, 0.06]})
    results = results.assign(measure="FWER", se=0.001, setting="one")
    assert Claim("", kind, "FWER", where, method).judge(results)[0] == agrees
