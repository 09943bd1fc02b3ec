import io

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pdmtp
from tests.procedures.safety.trials import random_trial

ADAE, ADSL = random_trial()
DOSES = {"treatment": ["Low", "High"], "control": "Placebo"}
COUNTS = {name: name for name in ("x1", "n1", "x2", "n2")}


@pytest.mark.parametrize("strata", [None, "SEX"])
@pytest.mark.parametrize(
    ("method", "own"),
    [
        ("discrete_holm", {}),
        ("BY", {"alpha": 0.1}),
        ("discrete_bh", {"dependence": "arbitrary"}),
        ("benjamini_bogomolov", {"support": "support"}),
        ("conditional_fdr", {"threshold": 0.01}),
    ],
)
def test_it_is_the_three_steps_on_the_terms_of_each_treatment(method, own, strata):
    arguments = {**DOSES, "strata": strata}
    review = pdmtp.safety_review(
        ADAE, ADSL, **arguments, method=method, alternative="greater", **own
    )
    counts = pdmtp.adverse_event_table(ADAE, ADSL, **arguments)
    test, read = ("mantel_haenszel_exact", {}) if strata else ("fisher_exact", COUNTS)
    family = {"family": "body_system"} if "selected" in review else {}
    tested = counts.mtp.adjust(test, **read, alternative="greater")
    steps = tested.mtp.adjust(method, by="treatment", **own, **family)
    terms = review[review["scope"] == "term"].drop(columns="scope").reset_index(drop=True)
    assert_frame_equal(terms, steps, check_categorical=False)
    assert terms.loc[terms["reject"], ["treatment", "term"]].to_numpy().tolist() == [["High", "a0"]]
    totals = review[review["scope"] != "term"]
    assert totals["p"].notna().all()
    assert totals["p_adj"].isna().all()
    assert not totals["reject"].any()
    stored = pd.read_parquet(io.BytesIO(review.to_parquet()))
    assert_frame_equal(stored.mtp.summary(), steps.mtp.summary())
    if family:
        assert_frame_equal(stored.mtp.families(), steps.mtp.families())


def test_the_overview_has_what_adae_flags():
    def overview(adae, **arguments):
        review = pdmtp.safety_review(adae, ADSL, treatment="High", control="Placebo", **arguments)
        return review.query("scope == 'any'")["term"].dropna().tolist()

    assert overview(ADAE.rename(columns=str.lower)) == ["Serious", "Fatal"]
    assert overview(ADAE.drop(columns="AESER")) == ["Fatal"]
    assert overview(ADAE, overview={"Severe": {"AESEV": "SEVERE"}}) == ["Severe"]
    assert overview(ADAE, overview={}) == []


def test_it_takes_every_argument_of_the_table():
    counting, whole = pdmtp.adverse_event_table.__kwdefaults__, pdmtp.safety_review.__kwdefaults__
    assert {name: whole[name] for name in counting} == counting | {"totals": True}


def test_counts_of_two_doses_can_be_joined():
    parts = [
        pdmtp.adverse_event_table(ADAE, ADSL, treatment=arm, control="Placebo")
        for arm in ("Low", "High")
    ]
    assert pd.concat(parts).attrs["mtp_study"]["control"] == "Placebo"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "fisher_exact"}, "adjusts nothing"),
        ({"method": "fixed_sequence"}, "in an order fixed in advance"),
        ({"method": "max_t"}, "needs 'corr', 'sides'"),
        ({"method": "hlom"}, "no method 'hlom'"),
        ({"by": "body_system"}, "sets 'by' itself"),
        ({"stratum": "SEX"}, r"Neither safety_review\(\) nor discrete_holm\(\) takes 'stratum'"),
        ({"alpha": 5}, "alpha= must be"),
        ({"alternative": "more"}, "alternative= must be"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        pdmtp.safety_review(ADAE, ADSL, **DOSES, **arguments)
