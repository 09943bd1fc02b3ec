import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import pdmtp

ARMS = {"treatment": "Drug", "control": "Placebo"}


@pytest.fixture
def adsl():
    arms = ["Drug"] * 11 + ["Placebo"] * 10 + ["Low"] * 4
    ids = [f"S{number}" for number in range(25)]
    return pd.DataFrame({"USUBJID": ids, "TRT01A": arms, "SAFFL": ["N"] + ["Y"] * 24})


@pytest.fixture
def adae():
    records = [
        *[("S1", "Nerves", "Headache", "Y"), ("S2", "Nerves", "Headache", "Y")] * 4,
        ("S11", "Nerves", "Headache", "Y"),
        ("S0", "Nerves", "Headache", "Y"),  # outside the safety population
        ("S3", "Nerves", "Headache", ""),  # before treatment
        ("S21", "Skin", "Rash", "Y"),
        ("S12", "Ears", "M\xe9ni\xe8re's disease", "Y"),
    ]
    return pd.DataFrame(records, columns=["USUBJID", "AEBODSYS", "AEDECOD", "TRTEMFL"])


def counts(table):
    return table[["term", "x1", "n1", "x2", "n2"]].to_numpy().tolist()


def test_subjects_are_counted_not_records(adae, adsl):
    before = adae.copy(), adsl.copy()
    table = pdmtp.adverse_event_table(adae, adsl, **ARMS)
    assert counts(table) == [["M\xe9ni\xe8re's disease", 0, 10, 1, 10], ["Headache", 2, 10, 1, 10]]
    assert " ".join(table) == (
        "treatment body_system term x1 n1 x2 n2 percent1 percent2 "
        "risk_diff risk_diff_low risk_diff_high"
    )
    assert table.loc[1, "percent1":"risk_diff"].tolist() == pytest.approx([20, 10, 0.1])
    assert table["risk_diff_low"][1] < 0 < 0.1 < table["risk_diff_high"][1]
    assert table.mtp.fisher_exact(x1="x1", n1="n1", x2="x2", n2="n2")["p"].tolist() == [1, 1]
    assert_frame_equal(adae, before[0])
    assert_frame_equal(adsl, before[1])
    assert pd.read_parquet(io.BytesIO(table.to_parquet())).attrs == table.attrs


def test_flags_can_be_switched_off(adae, adsl):
    table = pdmtp.adverse_event_table(adae, adsl, **ARMS, emergent=None)
    assert counts(table)[1] == ["Headache", 3, 10, 1, 10]
    table = pdmtp.adverse_event_table(adae, adsl, **ARMS, population=None)
    assert counts(table)[1] == ["Headache", 3, 11, 1, 10]


@pytest.mark.parametrize(("least", "rows"), [(0, [3, 3]), (1, [3, 2]), (2, [0, 1]), (9, [0, 0])])
def test_several_treatments_each_keep_the_terms_with_enough_subjects(adae, adsl, least, rows):
    arms = ["Low", "Drug"]
    table = pdmtp.adverse_event_table(
        adae, adsl, treatment=arms, control="Placebo", min_subjects=least
    )
    assert table["treatment"].tolist() == np.repeat(arms, rows).tolist()
    assert table["n1"].tolist() == np.repeat([4, 10], rows).tolist()


@pytest.mark.parametrize(
    "disguise",
    [
        lambda df: df.rename(columns=str.lower),
        lambda df: df.map(lambda text: text.encode("latin-1")),
        lambda df: df.map(lambda text: f"{text}  ".encode()),
        lambda df: df.astype("category"),
        lambda df: df.replace("", None).astype("string[pyarrow]"),
        lambda df: df.astype(object).replace({"Y": "y", "N": "No"}),
        lambda df: df.assign(**{name: df[name] == "Y" for name in df if name.endswith("FL")}),
        lambda df: df.set_index("USUBJID").iloc[::-1],
    ],
)
def test_the_form_of_the_data_sets_does_not_matter(adae, adsl, disguise):
    expected = pdmtp.adverse_event_table(adae, adsl, **ARMS)
    assert_frame_equal(pdmtp.adverse_event_table(disguise(adae), adsl, **ARMS), expected)
    assert_frame_equal(pdmtp.adverse_event_table(adae, disguise(adsl), **ARMS), expected)


def test_every_variable_can_be_renamed(adae, adsl):
    names = {"USUBJID": "subject", "TRT01A": "arm", "SAFFL": "population", "TRTEMFL": "emergent"}
    names |= {"AEBODSYS": "body_system", "AEDECOD": "term"}
    frames = [df.rename(columns=names) for df in (adae, adsl)]
    table = pdmtp.adverse_event_table(*frames, **ARMS, **{n: n.upper() for n in names.values()})
    assert_frame_equal(table, pdmtp.adverse_event_table(adae, adsl, **ARMS))


def test_a_numeric_arm_of_zero_as_read_sas_returns_it(adae, adsl):
    adsl["TRT01AN"] = adsl["TRT01A"].map({"Placebo": 5.397605346934028e-79, "Low": 54, "Drug": 81})
    table = pdmtp.adverse_event_table(adae, adsl, treatment=81, control=0, arm="TRT01AN")
    assert counts(table) == counts(pdmtp.adverse_event_table(adae, adsl, **ARMS))


def test_uncoded_terms_stay_visible_and_come_last(adae, adsl):
    adae.loc[[0, 1, 2], ["AEBODSYS", "AEDECOD"]] = [[None, np.nan], [" ", ""], ["Zzz", None]]
    with pytest.warns(pdmtp.DoubtfulInputWarning, match="blank in 3 of"):
        table = pdmtp.adverse_event_table(adae, adsl, **ARMS)
    assert table[["body_system", "term", "x1"]].to_numpy().tolist()[2:] == [
        ["Zzz", "Uncoded", 1],
        ["Uncoded", "Uncoded", 2],
    ]


def test_an_ordered_categorical_sets_the_order_of_body_systems(adae, adsl):
    adae["AEBODSYS"] = pd.Categorical(adae["AEBODSYS"], ["Skin", "Nerves", "Ears"], ordered=True)
    table = pdmtp.adverse_event_table(adae, adsl, **ARMS)
    assert table["body_system"].tolist() == ["Nerves", "Ears"]


def test_no_events_give_an_empty_table(adae, adsl):
    table = pdmtp.adverse_event_table(adae.iloc[:0], adsl, **ARMS)
    assert table.empty
    assert list(table) == list(pdmtp.adverse_event_table(adae, adsl, **ARMS))


@pytest.mark.filterwarnings("ignore:The term")
@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(0, 8), *map(st.sampled_from, ["AB", "xyz", "YN"]))))
def test_counts_equal_a_count_by_sets(records):
    adsl = pd.DataFrame({"USUBJID": range(9), "TRT01A": list("abc") * 3, "SAFFL": "Y"})
    adae = pd.DataFrame(records, columns=["USUBJID", "AEBODSYS", "AEDECOD", "TRTEMFL"])
    expected = []
    for arm, system, term in [(a, s, t) for a in (1, 2) for s in "AB" for t in "xyz"]:
        affected = {who for who, *event in records if event == [system, term, "Y"]}
        x1, x2 = (sum(who % 3 == code for who in affected) for code in (arm, 0))
        expected += [["abc"[arm], system, term, x1, 3, x2, 3]] * (x1 + x2 > 0)
    table = pdmtp.adverse_event_table(adae, adsl, treatment=("b", "c"), control="a")
    assert table.loc[:, :"n2"].to_numpy().tolist() == expected


@pytest.mark.parametrize(
    ("data_set", "variable", "value", "message"),
    [
        ("adae", "USUBJID", "S99", "ADAE: .*missing from ADSL, but row 3 has 'S99'"),
        ("adae", "USUBJID", " ", "ADAE: .*name a subject in every row, but row 3"),
        ("adsl", "USUBJID", "S4 ", "ADSL: .*no duplicate subject, but row 3 .* row 4 has 'S4'"),
        ("adsl", "TRT01A", None, "ADSL: .*give the arm of every subject .* row 3"),
        ("adsl", "SAFFL", "maybe", "ADSL: Column 'SAFFL' must be a flag.* row 3 has 'maybe'"),
    ],
)
def test_bad_cells_are_refused(adae, adsl, data_set, variable, value, message):
    {"adae": adae, "adsl": adsl}[data_set].loc[3, variable] = value
    with pytest.raises(pdmtp.InputError, match=message):
        pdmtp.adverse_event_table(adae, adsl, **ARMS)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"treatment": "drug"}, "Unknown arm 'drug'.* holds 'Drug', 'Low', 'Placebo'"),
        ({"control": "Drug"}, "must all be different"),
        ({"treatment": ["Drug", "Drug"]}, "must all be different"),
        ({"treatment": []}, "an arm or a list of arms"),
        ({"control": ["Placebo", "Low"]}, "control= one arm"),
        ({"min_subjects": -1}, "min_subjects= must be"),
        ({"emergent": "TRTEMFN"}, "ADAE: emergent='TRTEMFN' is not a column.*emergent=None"),
        ({"adae": "adae.xpt"}, "adae must be a DataFrame"),
    ],
)
def test_bad_arguments_are_refused(adae, adsl, arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pdmtp.adverse_event_table(**{"adae": adae, "adsl": adsl} | ARMS | arguments)


def test_a_name_that_two_variables_share_but_for_case_is_refused(adae, adsl):
    with pytest.raises(pdmtp.InputError, match="could be 'TRT01A', 'trt01a'"):
        pdmtp.adverse_event_table(adae, adsl.assign(trt01a=1), **ARMS, arm="Trt01a")
