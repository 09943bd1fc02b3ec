"""Interim analyses on the command line."""

from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import pdmtp
from tests.procedures.sequential.studies import BACK, BACK_DESIGN

FLAGS = (
    "looks.csv --graph graph.json --hypothesis name --analysis look --information events "
    "--planned 300 --alpha 0.025"
)


@pytest.fixture(autouse=True)
def files(run):
    BACK.to_csv("looks.csv", index=False)
    Path("graph.json").write_text(BACK_DESIGN["graph"].to_json())


@pytest.mark.parametrize(
    ("words", "arguments", "rejected"),
    [
        ("", {"look_back": False}, 1),
        ("--look-back", {}, 2),
        ("--look-back A=no,B=yes", {"look_back": {"A": False, "B": True}}, 2),
        ("--look-back A=true --look-back B=False", {"look_back": {"A": True, "B": False}}, 1),
        (
            "--look-back --spending 'A=hsd(-4), B=pocock'",
            {"spending": {"A": "hsd(-4)", "B": "pocock"}},
            2,
        ),
    ],
)
def test_choices_by_hypothesis_and_a_line_that_counts_hypotheses(run, words, arguments, rejected):
    outcome = run(f"group_sequential {FLAGS} {words}")
    expected = BACK.mtp.group_sequential(**BACK_DESIGN | arguments)
    assert_allclose(outcome.table()["p_adj"], expected["p_adj"])
    assert f"{rejected} of 2 hypotheses rejected at alpha 0.025" in outcome.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--look-back A=yes", "--look-back is given for 'A', and leaves out 'B'"),
        ("--look-back A=maybe,B=no", "takes yes or no"),
        ("--spending A=pocock,pocock", "--spending must be TEXT|NAME=TEXT"),
        ("--spending A=pocock,A=pocock", "names 'A' twice"),
    ],
)
def test_a_faulty_choice_is_refused(run, words, message):
    outcome = run(f"group_sequential {FLAGS} {words}")
    assert outcome.status == 2
    assert message in outcome.err


def test_the_protocols_table(run):
    outcome = run(f"sequential_bounds {FLAGS}")
    design = {name: value for name, value in BACK_DESIGN.items() if name != "look_back"}
    assert_allclose(outcome.table()["bound"], pdmtp.sequential_bounds(BACK, **design)["bound"])
    assert outcome.err == "sequential_bounds: 8 one-sided bounds for 2 hypotheses\n"
