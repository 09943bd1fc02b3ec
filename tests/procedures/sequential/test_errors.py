"""What is refused: each message names the hypothesis, the analysis and the remedy."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import pdmtp
from pdmtp import Graph, InputError, PdmtpWarning
from tests.procedures.sequential.studies import DESIGN, LOOKS, SUCCESSIVE, analysed, single

EACH = dict.fromkeys(SUCCESSIVE.names, "pocock")
BY_TIME = {"planned": None, "spending_time": "s"}
RESTRICTED = Graph(SUCCESSIVE.weights, SUCCESSIVE.transitions, requires={"H3": [["H1"]]})


def with_cell(name, value, row=3):
    """Row 3 is H2 at the second analysis."""
    df = LOOKS.assign(s=LOOKS["events"] / 300, last=False).astype({"events": float})
    df.loc[row, name] = value
    return df


def own(function):
    return {"spending": EACH | {"H2": function}}


FAULTS = [
    (with_cell("look", 1), {}, "'H2' has more than one row at analysis 1: rows 2, 3. Keep one"),
    (with_cell("events", 100.009), {}, "'H2' has the information 100.009 at analysis 2.*so far"),
    (with_cell("events", 90), {}, "'H2' has the information 90 at analysis 2, after 100 at"),
    (with_cell("s", 0.2), BY_TIME, "'H2' has the spending time 0.2 at analysis 2.*never falls"),
    (with_cell("s", 1, 2), BY_TIME, "'H2' has a row at analysis 2.*1 at analysis 1.*Drop the"),
    (with_cell("last", True, 2), {"final": "last"}, "'H2' has a row at analysis 2.*final="),
    (LOOKS, {"planned": 100}, "'H1' has a row at analysis 2.*planned="),
    (LOOKS[:6], {}, r"has 'H4', but no analysis \(1, 2\).*add a row"),
    (LOOKS, {"graph": RESTRICTED}, "requires= for 'H3'.*analysis.*Drop requires="),
    (LOOKS, own(lambda a, s: a * s / 2), r"'H2'.*f\(0.3, 1\) = 0.15.*analysis 2.*Make f"),
    (LOOKS, own(lambda a, s: 0.025 * s), "'H2'.*equal the level"),
    (
        LOOKS,
        own(lambda a, s: a * s ** (1 if a < 0.025 else 5)),
        "'H2'.*at analysis 1 and level 0.03, spends less than it does at a lower level.*Make f",
    ),
    (LOOKS, own(lambda a, s: a * abs(1 - 1.9 * s) / 0.9), "'H2'.*analysis 2.*negative amount"),
    (LOOKS, own(lambda a, s: a if s == 1 else 2 * a * s), "'H2'.*analysis 2.*more than the whole"),
    (LOOKS, own(lambda a, s: np.nan), "spending= gives nan at level"),
    (LOOKS, own(lambda s: s), r"spending= fails.*f\(level, s\)"),
    (LOOKS, own("power(0)"), r"not 'power\(0\)' for 'H2'"),
    (LOOKS, {"spending": {"H1": "pocock"}}, "leaves out 'H2', 'H3', 'H4'.*analysis 1.*Add an"),
    *[(LOOKS, {"spending": s}, "spending= must be") for s in ("OF", "hsd", "hsd(1e999)", 3, None)],
    (LOOKS, {"by": "look"}, "by= includes 'look'.*whole trials"),
    (LOOKS, {"planned": None}, "not neither"),
    (with_cell("s", 0.7), {"spending_time": "s"}, "not both"),
    (LOOKS, {"planned": 0}, "planned= must be finite and above 0"),
    (with_cell("s", 67), BY_TIME, "Column 's' must be above 0 and at most 1, but row 3"),
    (with_cell("events", np.nan), {}, "Column 'events' must have a value.* row 3"),
    (with_cell("events", 0, 2), {}, "Column 'events' must be finite and above 0, but row 2"),
    (LOOKS, {"final": "look"}, "Column 'look' must be boolean.*final analysis"),
    (with_cell("name", "H9"), {}, "Column 'name' holds 'H9'"),
    (LOOKS, {"hypothesis": None}, "The index holds 0, 1.*hypothesis="),
    (LOOKS.astype({"look": str}), {}, "Pass order="),
    (LOOKS, {"graph": None}, "several hypotheses, 'H1'.*Pass graph="),
    (LOOKS, {"graph": None, "hypothesis": None}, "more than one row at analysis 1.*graph="),
    (LOOKS, {"graph": [SUCCESSIVE]}, "must be one pdmtp.Graph"),
    (LOOKS[:7], {"graph": Graph.holm(4), "hypothesis": None}, "analysis 2 has 3. Give the graph"),
    (
        pd.concat([LOOKS.assign(trial="a"), with_cell("events", 90).assign(trial="b")]),
        {"by": "trial"},
        "'H2' of the group trial='b' has the information 90 at analysis 2",
    ),
]


@pytest.mark.parametrize("function", [pdmtp.group_sequential, pdmtp.sequential_bounds])
@pytest.mark.parametrize(("df", "changes", "words"), FAULTS)
def test_a_faulty_design_is_refused(function, df, changes, words):
    with pytest.raises(InputError, match=words):
        function(df, **DESIGN | changes)


@pytest.mark.parametrize(
    ("look_back", "words"),
    [
        ({"H1": True, "H2": False, "H4": True}, "leaves out 'H3'.*analysis 1.*Add an entry"),
        ("yes", "look_back= must be True or False"),
        (EACH, "look_back= must be True or False"),
    ],
)
def test_look_back_is_true_or_false_for_every_hypothesis(look_back, words):
    with pytest.raises(InputError, match=words):
        analysed(look_back=look_back)


def test_twenty_analyses_are_the_limit():
    assert single(list(range(1, 21)))["bound"].is_monotonic_increasing
    with pytest.raises(InputError, match="analysis 20, which is the trial's 21st"):
        single(list(range(1, 22)))


def test_a_function_that_subtracts_from_one_is_accepted():
    result = single(
        [1, 5, 10], 0.01, spending=lambda a, s: 2 - 2 * norm.cdf(norm.ppf(1 - a / 2) / s**0.5)
    )
    assert np.allclose(result["p_adj"], single([1, 5, 10], 0.01)["p_adj"], rtol=1e-9)


@pytest.mark.parametrize("function", [pdmtp.group_sequential, pdmtp.sequential_bounds])
def test_levels_in_place_of_weights_are_told(function):
    graph = Graph(SUCCESSIVE.weights * 0.025, SUCCESSIVE.transitions)
    with pytest.warns(PdmtpWarning, match="almost surely levels"):
        function(LOOKS, **DESIGN | {"graph": graph})
