"""Requirements on the command line, and the command that explains a closed test."""

import pandas as pd
import pytest

TRIAL = pd.DataFrame(
    {"name": ["PD-L1 >= 1", "all", "OS, late"], "tier": [1, 1, 2], "p": [0.01, 0.3, 0.004]}
)
TEST = ["gatekeeping", "in.csv", "--family", "tier", "--hypothesis", "name"]


@pytest.mark.parametrize(
    ("words", "requires"),
    [
        (["OS, late=PD-L1 >= 1|all"], {"OS, late": [["PD-L1 >= 1", "all"]]}),
        (["OS, late = PD-L1 >= 1, all"], {"OS, late": [["PD-L1 >= 1"], ["all"]]}),
        (["OS, late=all", "OS, late=PD-L1 >= 1"], {"OS, late": [["all"], ["PD-L1 >= 1"]]}),
    ],
)
def test_a_result_in_parquet_is_explained(run, words, requires):
    TRIAL.to_csv("in.csv", index=False)
    assert run([*TEST, "-o", "out.parquet", *(f"--requires={word}" for word in words)]).status == 0
    assert (
        pd.read_parquet("out.parquet").attrs["mtp"]["calls"][0]["arguments"]["requires"] == requires
    )
    outcome = run(["intersections", "out.parquet", "--hypothesis", "PD-L1 >= 1"])
    assert outcome.err == "intersections: 4 of 4 intersections rejected\n"
    assert outcome.out.splitlines()[:2] == ["hypotheses,p,reject", "PD-L1 >= 1 & all,0.02,True"]


def test_a_requirement_needs_both_sides(run):
    TRIAL.to_csv("in.csv", index=False)
    for word in "all", "all=", "=all":
        assert "--requires must be NAME=" in run([*TEST, f"--requires={word}"]).err


def test_a_result_in_csv_has_no_record(run):
    TRIAL.mtp.holm().to_csv("out.csv", index=False)
    assert "-o result.parquet" in run(["intersections", "out.csv"]).err
