"""Matrices and graphs from files, raw data, and the safety analysis."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from scipy import stats

import pdmtp
from tests.procedures.safety.trials import random_trial

DOSES = pd.DataFrame({"dose": [10, 20, 40], "p": [0.01, 0.02, 0.03]})
CORR = np.array([[1, 0.1, 0.4], [0.1, 1, 0.8], [0.4, 0.8, 1]])


@pytest.mark.parametrize(
    "saved",
    [
        "1,0.1,0.4\n0.1,1,0.8\n0.4,0.8,1\n",
        " 1   0.1 0.4\r\n 0.1 1   0.8\r\n 0.4 0.8 1\r\n",
        "1;0,1;0,4\n0,1;1;0,8\n0,4;0,8;1\n",
        ",40,10,20\n40,1,0.4,0.8\n10,0.4,1,0.1\n20,0.8,0.1,1\n",
        "dose,40,10,20\n10,0.4,1,0.1\n20,0.8,0.1,1\n40,1,0.4,0.8\n",
        "40,10,20\n1,0.4,0.8\n0.4,1,0.1\n0.8,0.1,1\n",
    ],
    ids=["bare", "aligned", "decimal commas", "R", "named labels", "header only"],
)
def test_a_correlation_matrix_from_a_file(run, saved):
    Path("corr.csv").write_text(saved)
    outcome = run("correlated_holm - --corr corr.csv --sides 2", stdin=DOSES.to_csv(index=False))
    assert_frame_equal(outcome.table(), DOSES.mtp.correlated_holm(corr=CORR, sides=2))


def test_a_labelled_matrix_is_never_matched_by_position(run):
    Path("corr.csv").write_text(",a,b\na,1,0.5\nb,0.5,1\n")
    outcome = run("max_t - --corr corr.csv --sides 2", stdin="name,p\nb,0.01\nA,0.5\n")
    assert outcome.status == 2
    assert "labelled 'a', 'b'" in outcome.err


def test_a_matrix_is_an_input_too(run):
    Path("corr.csv").write_text("1,0.5\n0.5,1\n")
    outcome = run("max_t - --corr corr.csv --sides 2 -o corr.csv", stdin="p\n0.01\n0.5\n")
    assert "over the input" in outcome.err


def test_a_graph_with_groups_named_by_digits(run):
    graph = pdmtp.Graph.holm(["40", "20", "10"])
    Path("graph.json").write_text(graph.to_json(), encoding="utf-16")
    flags = "--hypothesis dose --text dose --test simes,bonferroni --groups 20,10 --groups 40"
    outcome = run(f"graphical - --graph graph.json {flags}", stdin=DOSES.to_csv(index=False))
    expected = DOSES.astype({"dose": str}).mtp.graphical(
        graph=graph, hypothesis="dose", test=["simes", "bonferroni"], groups=[["20", "10"], ["40"]]
    )
    assert outcome.table()["p_adj"].tolist() == expected["p_adj"].tolist()


@pytest.mark.parametrize("labels", [("2", "1"), ("10", "high"), ("007", "1E5"), ("a,b", "p")])
def test_order_takes_the_labels_as_the_file_has_them(run, labels):
    first, second = labels
    saved = f'family,p\n"{second}",0.001\n"{first}",0.5\n'
    words = ["gatekeeping", "-", "--family", "family", "--order", first, "--order", second]
    assert run(words, stdin=saved).table()["p_adj"].tolist() == [0.5, 0.5]


def test_raw_data(run):
    values = np.random.default_rng(1).normal(size=(3, 6))
    data = pd.DataFrame(values, index=pd.Index(["007", "b", "c"], name="gene"), columns=[*"uvwxyz"])
    tested = run("t_tests - --groups a,a,a,b,b,b", stdin=data.to_csv()).table()
    assert tested["gene"].tolist() == ["007", "b", "c"]
    np.testing.assert_allclose(tested["p"], stats.ttest_ind(values[:, :3].T, values[:, 3:].T)[1])
    permuted = run("westfall_young - --groups 1,1,1,2,2,2", stdin=data.to_csv()).table()
    expected = pdmtp.westfall_young(data, [1, 1, 1, 2, 2, 2])
    assert permuted["p_adj"].tolist() == expected["p_adj"].tolist()


def write_trial(drug="Drug"):
    """Write ADaM data of 40 subjects an arm, in which the drug causes nausea."""
    subjects = [f"{number:03}" for number in range(80)]
    arms = [drug] * 40 + ["Placebo"] * 40
    pd.DataFrame({"USUBJID": subjects, "TRT01A": arms, "SAFFL": "Y"}).to_csv(
        "adsl.csv", index=False
    )
    affected = {
        ("Gut", "Nausea"): [*subjects[:20], subjects[0], subjects[79]],
        ("Gut", "Reflux"): subjects[38:42],
        ("Skin", "Rash"): subjects[37:44],
    }
    records = [(who, *event, "Y") for event, people in affected.items() for who in people]
    adae = pd.DataFrame(records, columns=["USUBJID", "AEBODSYS", "AEDECOD", "TRTEMFL"])
    adae.to_csv("adae.csv", index=False)


def test_safety(run):
    write_trial()
    line = "safety adae.csv adsl.csv --treatment Drug --control Placebo"
    table = run(f"{line} --alternative greater").table().set_index("term")
    assert table.loc["Nausea", ["x1", "n1", "x2", "n2"]].tolist() == [20, 40, 1, 40]
    expected = stats.fisher_exact([[20, 20], [1, 39]], alternative="greater")[1]
    assert table.loc["Nausea", "p"] == pytest.approx(expected, rel=1e-9)
    assert table.index[table["reject"]].tolist() == ["Nausea"]

    assert run(f"{line} -o report.html").status == 0
    assert "Nausea" in Path("report.html").read_text(encoding="utf-8")
    assert "over the input" in run(f"{line} -o adsl.csv").err


@pytest.mark.parametrize("drug", ["10", "Drug, 10 mg"])
def test_safety_takes_the_arm_as_the_file_has_it(run, drug):
    write_trial(drug)
    line = f"safety adae.csv adsl.csv --treatment '{drug}' --control Placebo --population none"
    assert run(line).table()["n1"].tolist() == [40, 40, 40]


def test_safety_is_the_review_by_conditional_fdr_and_says_which_to_prefer(run):
    write_trial()
    line = "adae.csv adsl.csv --treatment Drug --control Placebo --threshold 0.1"
    first, review = (
        run(f"safety {line}"),
        run(f"safety_review {line} --method conditional_fdr --no-totals"),
    )
    assert first.out == review.out
    assert "Prefer 'pdmtp safety_review'" in first.err
    assert "Prefer" not in review.err


def test_safety_review_takes_pools_conditions_and_the_methods_own_flags(run):
    adae, adsl = random_trial()
    adae = adae.assign(APERIOD=2).replace({"SEVERE": "SEVERE, GRADE=3"})
    adae.to_csv("adae.csv", index=False)
    adsl.to_csv("adsl.csv", index=False)
    line = (
        "safety_review adae.csv adsl.csv --treatment High --treatment 'Any dose=Low,High' "
        "--control Placebo --events AESEV=MODERATE --events 'AESEV=SEVERE, GRADE=3' "
        "--events APERIOD=2 --overview Both:AESER=Y --overview Both:AESEV=MODERATE --strata SEX "
        "--method discrete_bh --dependence arbitrary"
    )
    expected = pdmtp.safety_review(
        adae,
        adsl,
        treatment={"High": "High", "Any dose": ["Low", "High"]},
        control="Placebo",
        events={"AESEV": ["MODERATE", "SEVERE, GRADE=3"]},
        overview={"Both": {"AESER": "Y", "AESEV": "MODERATE"}},
        strata="SEX",
        method="discrete_bh",
        dependence="arbitrary",
    )
    outcome = run(line)
    assert outcome.out == expected.to_csv(index=False, lineterminator="\n")
    assert outcome.err.startswith("discrete_bh: ")
    assert "missing" not in outcome.err
    assert run(f"{line} -o review.docx --min-percent 5 --side-by-side --title Study").status == 0
    assert "--dependence" in run("safety_review --method discrete_bh --help").out
    for more, message in [
        ("--min-percent 5", "--min-percent is for a page"),
        ("--events AESER", "--events must be VARIABLE=VALUE"),
        ("--overview AESER=Y", "--overview must be NAME:VARIABLE=VALUE"),
        ("--threshold 0.1", "Unrecognized arguments"),
    ]:
        assert message in run(f"{line} {more}").err
    adae.assign(TRTA="Low").to_csv("adae.csv", index=False)
    assert "--events APERIOD=2." in run(line).err


def test_inverse_sampling_gives_the_coefficients(run):
    counts = pd.DataFrame({"a": [9, 4, 7], "b": [5, 6, 2], "c": [3, 3, 3], "x": [0, 1, 2]})
    line = "enmn_logit - --counts a,b,c --special c --covariates x"
    fit = pdmtp.enmn_logit(counts, counts=["a", "b", "c"], special=["c"], covariates=["x"])
    assert_frame_equal(run(line, stdin=counts.to_csv(index=False)).table(), fit.coefficients)


def test_demo(run):
    outcome = run("demo")
    assert (outcome.status, outcome.err) == (0, "")
    assert "FDR" in outcome.out
    assert "simulated trial" in outcome.out
    assert "Nausea" in Path("pdmtp-demo-report.html").read_text(encoding="utf-8")
