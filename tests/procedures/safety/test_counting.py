"""Totals, filters, pools, strata and rates, against plain counts and their defining equations."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import optimize, stats

import pdmtp
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.safety.kernels.risk_difference import risk_difference
from pdmtp.procedures.safety.kernels.score_limits import rate_difference, stratified_risk_difference
from tests.procedures.safety.trials import ARMS, random_trial, records, subjects

ADAE, ADSL = random_trial()
POOLS = {"High": ["High"], "Any": ["Low", "High"]}
OVERVIEW = {"Serious": {"AESER": "Y"}, "Fatal": {"AESDTH": "Y"}}
Z = stats.norm.isf(0.025)
arms = st.integers(1, 400).flatmap(
    lambda n: st.tuples(st.sampled_from([0, n]) | st.integers(0, n), st.just(n))
)
tables = st.tuples(arms, arms).map(lambda both: [*both[0], *both[1]])


def table(**arguments):
    arguments = {"treatment": POOLS, "control": "Placebo", "totals": True} | arguments
    return pdmtp.adverse_event_table(ADAE, ADSL, **arguments)


def behind(row, counted):
    """For each of a row's two arms, its subjects and their records."""
    if row.scope != "any":
        counted = counted[counted["AEBODSYS"] == row.body_system]
    if row.scope == "term":
        counted = counted[counted["AEDECOD"] == row.term]
    elif pd.notna(row.term):
        counted = counted[counted[next(iter(OVERVIEW[row.term]))] == "Y"]
    for names in (POOLS[row.treatment], ["Placebo"]):
        members = ADSL[ADSL["TRT01A"].isin(names)].set_index("USUBJID")
        yield members, counted[counted["USUBJID"].isin(members.index)]


def test_every_row_counts_its_own_subjects_and_times():
    arguments = {"overview": OVERVIEW, "events": {"aesev": [b"MODERATE", "SEVERE"]}}
    by_onset = table(**arguments, exposure="DAYS", onset="ASTDY")
    by_exposure, by_sex = table(**arguments, exposure="DAYS"), table(**arguments, strata="SEX")
    counted = ADAE.query("TRTEMFL == 'Y' and AESEV != 'MILD'")
    assert by_onset["scope"].value_counts().to_dict() == {"term": 38, "body_system": 6, "any": 6}
    for row in by_onset.itertuples():
        found, plain, strata = row._asdict(), by_exposure.loc[row.Index], [[], []]
        for arm, (members, own) in zip("12", behind(row, counted), strict=True):
            first = own.groupby("USUBJID")["ASTDY"].min()
            at_risk = first.reindex(members.index).fillna(members["DAYS"]).sum()
            expected = [len(first), len(members), len(own), at_risk, 36525 * len(first) / at_risk]
            assert_allclose([found[n + arm] for n in ("x", "n", "events", "t", "rate")], expected)
            assert plain["rate" + arm] == pytest.approx(36525 * len(own) / members["DAYS"].sum())
            for stratum, (_, alike) in zip(strata, members.groupby("SEX"), strict=True):
                stratum += [alike.index.isin(first.index).sum(), len(alike)]
        assert json.loads(by_sex["strata"][row.Index]) == strata
    assert_allclose(by_onset["rate_diff"], by_onset["rate1"] - by_onset["rate2"], atol=1e-9)
    stored = pd.read_parquet(io.BytesIO(by_sex.to_parquet()))
    assert stored.attrs == by_sex.attrs
    assert stored["strata"].tolist() == by_sex["strata"].tolist()


def test_totals_come_before_what_they_count_and_ignore_min_subjects():
    found = table(treatment="High", overview=OVERVIEW, min_subjects=17).fillna("")
    assert found.loc[:4, "scope":"term"].to_numpy().tolist() == [
        ["any", "", ""],
        ["any", "", "Serious"],
        ["any", "", "Fatal"],
        ["body_system", "a", ""],
        ["term", "a", "a0"],
    ]
    totals = (
        t.query("scope != 'term'")["x1"].tolist()
        for t in (found, table(treatment="High", overview=OVERVIEW))
    )
    assert next(totals) == next(totals)


def test_without_body_systems_a_term_has_one_row():
    adae = records(("Heart", "Syncope", range(5)), ("Nerves", "Syncope", range(4, 10)))
    adsl = subjects(("Drug", 40), ("Placebo", 40))
    found = pdmtp.adverse_event_table(
        adae.drop(columns="AEBODSYS"), adsl, **ARMS, body_system=None, totals=True
    )
    assert found[["scope", "x1"]].to_numpy().tolist() == [["any", 10], ["term", 10]]
    assert found["body_system"].isna().all()


@pytest.mark.parametrize("more", [{}, {"strata": "SEX"}, {"exposure": "DAYS", "onset": "ASTDY"}])
def test_a_trial_without_events_still_has_its_total(more):
    arguments = {"treatment": "High", "control": "Placebo", **more}
    found = pdmtp.adverse_event_table(ADAE.iloc[:0], ADSL, **arguments, totals=True)
    assert found[["scope", "x1", "x2", "risk_diff"]].to_numpy().tolist() == [["any", 0, 0, 0]]
    assert found["risk_diff_low"][0] < -0.05
    assert pdmtp.safety_review(ADAE.iloc[:0], ADSL, **arguments, totals=False).empty


def test_conditions_match_numbers_as_text_and_blanks():
    adae = records(("a", "x", range(4)), APERIOD=[1.0, 2.0, 2.0, 2.0], AEREL=["Y", "NA", None, "N"])
    adsl = subjects(("Drug", 9), ("Placebo", 9))
    for period in (2, "2"):
        events = {"APERIOD": period, "AEREL": ["Y", None]}
        assert pdmtp.adverse_event_table(adae, adsl, **ARMS, events=events)["x1"].tolist() == [2]


def test_limits_of_the_r_package_lrstat():
    counts = np.array([[11, 40, 6, 53], [15, 44, 2, 33]], float).T
    found = stratified_risk_difference(counts, Groups.single(2))
    assert_allclose(found.ravel(), [0.2154448, 0.096565, 0.334232], atol=2e-6)
    found = 36525 * rate_difference(*np.array([[26.0], [6432], [8], [11945]]))
    assert_allclose(found.ravel(), [123.18247, 71.87378, 193.32900], atol=5e-5)


@given(st.lists(tables, min_size=1))
@settings(max_examples=30)
def test_one_stratum_gives_the_plain_limits(rows):
    counts = np.array([*rows, [0, 10**5, 0, 10**5], [1, 10**6, 0, 50]], float).T
    found = stratified_risk_difference(counts, Groups.of_sizes(np.ones(len(rows) + 2, int)))
    assert_allclose(found, risk_difference(*counts), atol=1e-7)


@given(st.lists(tables, min_size=2, max_size=3))
@settings(max_examples=25)
def test_stratified_limits_solve_their_equation(rows):
    estimate, *limits = stratified_risk_difference(
        np.array(rows, float).T, Groups.single(len(rows))
    )[:, 0]
    weights = np.array([n1 * n2 / (n1 + n2) for _, n1, _, n2 in rows])

    def variance(x1, n1, x2, n2, shift):
        def score(p):
            return (x1 - n1 * (p + shift)) / ((p + shift) * (1 - p - shift)) + (x2 - n2 * p) / (
                p * (1 - p)
            )

        low, high = max(0, -shift) + 1e-13, min(1, 1 - shift) - 1e-13
        p = (
            low
            if score(low) <= 0
            else high
            if score(high) >= 0
            else optimize.brentq(score, low, high)
        )
        return ((p + shift) * (1 - p - shift) / n1 + p * (1 - p) / n2) * (n1 + n2) / (n1 + n2 - 1)

    assert limits[0] <= estimate <= limits[1]
    for limit in (limit for limit in limits if abs(limit) < 1 - 1e-12):
        spread = np.sqrt((weights / weights.sum()) ** 2 @ [variance(*row, limit) for row in rows])
        assert abs(estimate - limit) / spread == pytest.approx(Z, rel=1e-5)


def test_rate_limits_without_events():
    found = rate_difference(*np.array([[0.0], [200], [0], [5e6]]))
    assert_allclose(found.ravel(), [0, -(Z**2) / 5e6, Z**2 / 200], rtol=1e-7)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"onset": "ASTDY"}, "onset= needs exposure="),
        ({"exposure": "DAYS", "strata": "SEX"}, "cannot be combined with strata="),
        ({"exposure": "SEX"}, "ADSL: Column 'SEX' must hold a number of days above 0"),
        ({"exposure": "DAYS", "onset": "DAY"}, "ADAE: onset='DAY' is not a column"),
        ({"strata": "TRT01A"}, "No stratum of ADSL's 'TRT01A'"),
        ({"events": "AESER"}, "events= needs a dict"),
        ({"events": {"AESER": []}}, "a value or a list of values"),
        ({"events": {"AESR": "Y"}}, "ADAE: events='AESR' is not a column.*'AESER'"),
        ({"overview": {"AESER": "Y"}}, "overview= needs a dict"),
        ({"overview": ["Serious"]}, "overview= must be a dict"),
        ({"treatment": {"Any": ["Low", "Placebo"]}}, "must all be different"),
        ({"treatment": {"Any": []}}, "a dict that pools"),
        ({"totals": "yes"}, "totals= must be True or False"),
        ({"record_arm": "TRTP"}, "record_arm='TRTP' is not a column"),
        ({"body_system": "AESOC"}, "pass body_system=None"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(pdmtp.InputError, match=message):
        table(**arguments)


@pytest.mark.parametrize("bad", [None, 0, -3, np.inf])
def test_only_the_times_that_are_counted_must_be_sound(bad):
    adsl = subjects(("Drug", 2), ("Placebo", 2), ("Other", 1), DAYS=[9, 9, 9, 9, bad])
    adae = records(("a", "x", [0, 1, 4]), TRTEMFL=["Y", "", "Y"], ASTDY=[3, bad, bad])
    times = {"exposure": "DAYS", "onset": "ASTDY"}
    assert pdmtp.adverse_event_table(adae, adsl, **ARMS, **times)["t1"].tolist() == [12]
    with pytest.raises(pdmtp.InputError, match=r"'ASTDY' must .* counted record, but row 1"):
        pdmtp.adverse_event_table(adae, adsl, **ARMS, **times, emergent=None)
    with pytest.raises(pdmtp.InputError, match=r"'DAYS' must .* compared subject, but row 4"):
        pdmtp.adverse_event_table(adae, adsl, treatment="Other", control="Drug", **times)
