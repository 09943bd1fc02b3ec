"""Safety data that mislead unless the user is told, and their sound twins, which get no warning."""

import json

import pandas as pd
import pytest

import pdmtp
from tests.procedures.safety.trials import ARMS, records, subjects

ADSL = subjects(("Drug", 20), ("Placebo", 20))
COUNTS = {name: name for name in ("x1", "n1", "x2", "n2")}


def review(adae, adsl=ADSL, **arguments):
    return pdmtp.safety_review(adae, adsl, **ARMS | {"totals": False} | arguments)


def told(words):
    return pytest.warns(pdmtp.DoubtfulInputWarning, match=words)


def test_a_crossover():
    adsl = ADSL.assign(TRT02A=ADSL["TRT01A"].to_numpy()[::-1])
    adae = records(("Skin", "Rash", range(20, 32)), TRTA="Drug", APERIOD=2)
    with told(r'12 of the 12 counted records.*arm="TRT02A", events=\{"APERIOD": 2\}'):
        assert review(adae, adsl)["x2"].tolist() == [12]
    assert review(adae, adsl, arm="TRT02A", events={"APERIOD": 2})["x1"].tolist() == [12]
    review(adae, adsl, record_arm=None)
    review(adae.assign(TRTA="Washout"), adsl)
    with told("ADAE's TRTP names another arm"):
        review(adae.assign(TRTP="DRUG"), adsl, record_arm="TRTP")


def test_a_change_of_dose_within_a_pool_is_no_crossover():
    adsl, adae = (
        subjects(("Low", 3), ("High", 3), ("Placebo", 3)),
        records(("a", "x", [0]), TRTA="High"),
    )
    review(adae, adsl, treatment={"Any": ["Low", "High"]})
    with told("such as 'High' for 'Low'"):
        review(adae, adsl, treatment=["Low", "High"])


def test_two_pooled_studies_without_an_effect():
    adsl = subjects(("Drug", 300), ("Placebo", 100), ("Drug", 100), ("Placebo", 300))
    adsl = adsl.assign(STUDYID=["A"] * 400 + ["B"] * 400, SEX=["F", "M"] * 400)
    adae = records(("a", "x", [*range(90), *range(300, 330), 400, 401, *range(500, 506)]))
    with told("several studies, 'A', 'B'.*strata=\"STUDYID\""):
        assert review(adae, adsl)["p"][0] < 1e-7
    with told("each lie within one study"):
        review(adae, adsl, strata="SEX")
    with told("Add STUDYID to ADSL"):
        review(adae.merge(adsl[["USUBJID", "STUDYID"]]), adsl.drop(columns="STUDYID"))
    within = review(adae, adsl, strata="STUDYID").iloc[0]
    assert (within["p"], within["risk_diff"]) == (1, 0)


def test_a_stratum_that_lacks_an_arm():
    adsl = ADSL.assign(SITE=[10] * 3 + [9, 100] * 18 + [9])
    with told("'SITE', 10 lacks .* These 3 of the 40 subjects"):
        found = review(records(("a", "x", range(6))), adsl, strata="SITE").iloc[0]
    assert (found["x1"], json.loads(found["strata"])) == (6, [[2, 9, 0, 10], [1, 8, 0, 10]])
    with pytest.raises(pdmtp.InputError, match="give the stratum of every subject"):
        review(records(), adsl.assign(SITE=adsl["SITE"].mask(adsl["SITE"] == 10)), strata="SITE")


def test_the_blanks_of_r():
    adsl = subjects(("Drug", 2), ("Placebo", 2), ("NA", 1), SAFFL=[*"YYYY", "NA"])
    adae = records(("NA", "x", [0, 1]), TRTEMFL=["Y", "NA"])
    assert review(adae, adsl).loc[0, "body_system":"n1"].tolist() == ["Uncoded", "x", 1, 2]


@pytest.mark.parametrize(
    ("in_adsl", "in_adae"),
    [(["0101", "0102", "1001", "A7"], [101, 1001.0]), ([101, 102, 1001, 7], ["0101", "1001"])],
)
def test_identifiers_that_are_text_in_one_data_set_only(in_adsl, in_adae):
    adsl = subjects(("Drug", 2), ("Placebo", 2), USUBJID=in_adsl)
    assert review(records(("a", "x", in_adae)), adsl).loc[0, "x1":"n2"].tolist() == [1, 2, 1, 2]


@pytest.mark.parametrize(("who", "message"), [(101, "fits several"), ("00101", "missing from")])
def test_identifiers_are_not_guessed(who, message):
    adsl = subjects(("Drug", 1), ("Placebo", 1), USUBJID=["0101", "101"])
    with pytest.raises(pdmtp.InputError, match=message):
        review(records(("a", "x", [who])), adsl)


def test_labels_in_two_spellings():
    adae = records(("Nerves", "Headache", [0]))
    with told("'DRUG', 'Drug' differ only.* 1 of the subjects are left out"):
        review(adae, subjects(("Drug", 2), ("DRUG", 1), ("Placebo", 2)))
    review(adae, subjects(("Drug", 2), ("Low", 1), ("LOW", 1), ("Placebo", 2)))
    with told("'HEADACHE', 'Headache' .* separate terms"):
        review(pd.concat([adae, records(("Nerves", "HEADACHE", [1]))]))
    with told("separate body systems"):
        review(records(("Eye  disorders", "x", [0]), ("Eye disorders", "y", [1])))
    review(records(("a", "x", [0]), ("a", "X", [1]), TRTEMFL=["Y", "N"]))


def test_one_term_under_two_body_systems():
    adae = records(("Heart", "Syncope", range(5)), ("Nerves", "Syncope", range(5, 10)))
    adsl = subjects(("Drug", 40), ("Placebo", 40))
    with told("'Syncope' stands under several body systems, 'Heart', 'Nerves'.*body_system=None"):
        assert not review(adae, adsl)["reject"].any()
    assert review(adae, adsl, body_system=None)["p"].round(3).tolist() == [0.001]


@pytest.mark.parametrize("blank", [None, " ", "NA"])
def test_blank_terms(blank):
    adae = records(("a", "x", range(4)), SMQ01NAM=["Hepatic", blank, blank, blank])
    with told("SMQ01NAM is blank in 3 of the 4 counted records.*events="):
        assert review(adae, term="SMQ01NAM")["term"].tolist() == ["Hepatic", "Uncoded"]
    assert len(review(adae, term="SMQ01NAM", events={"SMQ01NAM": "Hepatic"})) == 1


def test_a_flag_that_was_never_derived():
    for blank in ("", None, "NA"):
        with told("blank in every record.*emergent=None"):
            assert review(records(("a", "x", [0]), TRTEMFL=blank)).empty
    assert review(records(("a", "x", [0]), TRTEMFL="N")).empty


def test_conditions_that_miss():
    adae = records(("a", "x", [0, 1]), AESEV=["SEVERE", "Severe"], GRADE="GRADE 3", AESER="Yes")
    with told("events= asks for 'MILD' in 'AESEV', which no record"):
        review(adae, events={"AESEV": "MILD"})
    with told("leaves out the records with 'Severe'"):
        review(adae, events={"AESEV": "SEVERE"})
    for condition in ({"AESEV": "SEVER"}, {"AESER": "Y"}):
        with told("overview= asks for"):
            review(adae, overview={"Mine": condition})
    review(adae, overview={"Mild": {"AESEV": "MILD"}, "Grade 4": {"GRADE": "GRADE 4"}})
    assert review(adae, totals=True).query("term == 'Serious'")["x1"].tolist() == [2]
    with told("AESER holds 'Serious', which is neither"):
        review(adae.assign(AESER="Serious"), totals=True)


def test_a_subgroup_taken_for_a_filter():
    adsl = ADSL.assign(SEX=["F", "M"] * 20)
    adae = records(("a", "x", range(6))).merge(adsl)
    with told("denominators still count every subject.*population="):
        review(adae, adsl, events={"SEX": "F"})
    review(adae, adsl, events={"SAFFL": "Y"})


@pytest.fixture(scope="module")
def counts():
    others = [("a", f"t{n}", [*range(6), *range(200, 206)]) for n in range(20)]
    adae = records(("a", "x", [*range(10), 200]), *others)
    adsl = subjects(("Drug", 200), ("Placebo", 200), ("Low", 9))
    return pdmtp.adverse_event_table(
        adae, adsl, treatment=["Drug", "Low"], control="Placebo", totals=True
    )


def test_terms_that_were_dropped_before_the_adjustment(counts):
    terms = counts.query("scope == 'term' and treatment == 'Drug'")
    tested = terms.mtp.fisher_exact(**COUNTS)
    assert tested.mtp.discrete_holm()["p_adj"].min().round(4) == 0.1235
    common = terms["percent1"] >= 5
    for cut in (
        terms[common].mtp.fisher_exact(**COUNTS),
        tested[common].assign(treatment="Renamed"),
        tested[common].drop(columns="treatment"),
        tested.assign(p=tested["p"].where(common)),
    ):
        with told(r"20 of the 21 terms.*min_subjects= or events=.*report\(min_percent=5\)"):
            assert cut.mtp.discrete_holm()["p_adj"].min().round(4) == 0.0107
    with told("20 of the 21 terms"):
        tested[common].mtp.compare(["bh", "holm"])
    tested[common].mtp.holm(m=21)


def test_totals_among_the_discoveries(counts):
    tested = counts.mtp.fisher_exact(**COUNTS)
    with told("totals were adjusted as if they were terms"):
        tested.mtp.discrete_bh(by="treatment")
    tested.mtp.discrete_bh(by=["treatment", "scope"])
    tested.query("scope == 'body_system'").mtp.discrete_bh(by="treatment")
