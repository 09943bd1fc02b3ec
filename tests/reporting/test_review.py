"""The page of `safety_review`, as HTML and as a Word file."""

import io
import sys

import docx
import pandas as pd
import pytest

import pdmtp
from pdmtp.reporting import cells
from tests.procedures.safety.trials import records, subjects
from tests.reporting.report_cases import COUNTS, MARKUP
from tests.reporting.test_report import Page

ADSL = subjects(("High", 100), ("Low", 100), ("Placebo", 100), SEX=["F", "M"] * 150, DAYS=365.25)
ADAE = records(
    ("Skin", "Itch", [*range(30), 100, 200, 201]),
    ("Skin", "Acne", [0, 1, 2, 3]),
    ("Skin", "Blister", range(100, 105)),
    ("Eye", "Glaucoma", [40]),
    ASTDY=36.525,
    AESEV="MILD",
)
ADAE["AESER"] = ADAE["AEDECOD"].map({"Glaucoma": "Y"})


def review(adae=ADAE, **arguments):
    arguments = {"treatment": ["Low", "High"], "control": "Placebo"} | arguments
    return pdmtp.safety_review(adae, ADSL, **arguments)


@pytest.fixture
def page(tmp_path):
    return lambda result, **more: Page(result.mtp.report(tmp_path / "review.html", **more))


def test_totals_come_first_and_are_not_flagged(page):
    written = page(review(treatment="High"))
    assert written.text.index("31 (31.0%)") < written.text.index("Itch")
    assert [row[:3] for row in written.rows("overview")[1:]] == [
        ["Any event", "31 (31.0%)", "2 (2.0%)"],
        ["Serious AESER is Y", "1 (1.0%)", "0 (0.0%)"],
    ]
    assert [row[0] for row in written.rows("events")[1:]] == [
        *["Any event", "Eye", "Glaucoma", "Skin", "Acne", "Itch"]
    ]
    assert written.event("Skin") == ["30 (30.0%)", "2 (2.0%)", "28.0 (19.1, 37.9)", "<0.0001"]
    assert "1 of 3 events flagged:" in written.text
    assert "Fisher's exact test, two-sided" in written.text
    assert not written.root.findall(".//p[@class='warning']")


def test_it_states_its_filters_pools_strata_and_test(page):
    result = review(
        treatment={"Any dose": ["Low", "High"]},
        events={"AESEV": "MILD", "AEBODSYS": ["Skin", "Eye"]},
        strata="SEX",
        min_subjects=2,
        alternative="greater",
    )
    text = page(pd.read_parquet(io.BytesIO(result.to_parquet()))).text
    for words in [
        "the safety population (SAFFL)",
        "Only the records in which AESEV is MILD and AEBODSYS is Skin or Eye are counted.",
        "Any dose is Low + High.",
        "fewer than 2 subjects",
        "within the strata of ADSL's SEX",
        "Exact Mantel-Haenszel test, one-sided",
    ]:
        assert words in text
    assert "ignore the strata" not in text


def test_a_selection_of_records_is_not_passed_off_as_the_study(page):
    text = page(review(ADAE[ADAE["AESER"] == "Y"])).text
    assert "that were supplied, which may be a selection from the study's" in text


def test_the_difference_is_the_stratified_one_and_a_crude_test_is_called_so(page):
    adsl = subjects(("Drug", 300), ("Placebo", 100), ("Drug", 100), ("Placebo", 300))
    adae = records(("a", "x", [*range(90), *range(300, 330), 400, 401, *range(500, 506)]))
    adsl["STUDYID"] = adsl["USUBJID"] // 400
    counts = pdmtp.adverse_event_table(
        adae, adsl, treatment="Drug", control="Placebo", strata="STUDYID"
    )
    written = page(counts.mtp.fisher_exact(**COUNTS).mtp.holm())
    assert written.event("x")[2].startswith("0.0 (-")
    assert "The p-values ignore the strata." in written.text


def test_the_warnings_of_the_counting_are_repeated(page):
    with pytest.warns(pdmtp.DoubtfulInputWarning):
        result = review(ADAE.assign(TRTA="Low"))
    assert "TRTA names another arm" in page(result).text


def test_min_percent_hides_only_what_is_rare_in_every_arm_and_not_flagged(page):
    whole, cut = page(review()), page(review(), min_percent=5)
    assert [row[0] for row in cut.rows("events")[1:]] == ["Any event", "Eye", "Skin", "Itch"]
    assert cut.event("Blister", 0)[0] == "5 (5.0%)"
    assert cut.event("Itch", 0) == whole.event(
        "Itch", 0
    )  # 1% here, but common under the other dose
    assert "Acne" not in cut.text
    assert "below 5% in every arm are hidden: 2 events" in cut.text
    assert "1 of 3 events flagged" in cut.text
    assert page(review(), min_percent=50).event("Itch")[-1].endswith("Flagged")


def test_doses_side_by_side(page):
    written = page(review(), side_by_side=True)
    assert written.rows("events")[0][2:] == ["Low", "High"]
    assert [row[0] for row in written.rows("events")[3:]] == [
        *["Eye", "Glaucoma", "Skin", "Acne", "Blister", "Itch"]
    ]
    itch = written.event("Itch")
    assert [itch[0], itch[1], itch[5]] == ["2 (2.0%)", "1 (1.0%)", "30 (30.0%)"]
    assert [cells.FLAG in cell for cell in itch] == [False] * 8 + [True]
    assert written.event("Acne")[:3] == ["0 (0.0%)", "0 (0.0%)", "4 (4.0%)"]
    # The low dose may then have had one subject with the term.
    assert page(review(min_subjects=2), side_by_side=True).event("Acne")[1] == cells.ABSENT


def test_rates(page):
    by_records = page(review(exposure="DAYS")).rows("rates")
    assert by_records[-1] == ["Itch", "30", "100.0", "30.0", "2", "100.0", "2.0"]
    by_onset = page(review(exposure="DAYS", onset="ASTDY")).rows("rates")
    assert by_onset[-1][:7] == ["Itch", "30", "73.0", "41.1", "2", "98.2", "2.0"]
    assert by_onset[-1][7].startswith("39.1 (")


def test_a_family_method_selects_by_terms_alone(page):
    written = page(
        review(treatment="High", method="benjamini_bogomolov", support="support", select="sidak")
    )
    assert [row[:2] for row in written.rows("systems")[1:]] == [["Skin", "2"], ["Eye", "1"]]
    assert "1 of 2 body systems selected: Skin." in written.text
    assert "if its p is at most" not in written.text  # the eye does not count in m


def test_without_body_systems_or_events(page):
    written = page(review(treatment="High", body_system=None))
    assert [row[0] for row in written.rows("events")[1:]] == [
        "Any event",
        "Acne",
        "Glaucoma",
        "Itch",
    ]
    assert "0 of 0 events flagged" in page(review(ADAE.iloc[:0]), side_by_side=True).text


def test_totals_that_were_adjusted_by_hand_are_said_to_be(page):
    counts = pdmtp.adverse_event_table(ADAE, ADSL, treatment="High", control="Placebo", totals=True)
    text = page(counts.mtp.fisher_exact(**COUNTS).mtp.discrete_holm()).text
    assert "Totals were adjusted too." in text
    assert "2 totals flagged" in text


@pytest.mark.parametrize("layout", [{}, {"side_by_side": True, "min_percent": 2}])
def test_the_word_file_has_the_tables_of_the_page(page, tmp_path, layout):
    adae = ADAE.replace({"Itch": MARKUP, "Blister": "=1+1", "Skin": "{ PAGE }"})
    result = review(adae, exposure="DAYS", method="benjamini_bogomolov")
    written = page(result, **layout)
    word = docx.Document(result.mtp.report(tmp_path / "review.DOCX", title=MARKUP, **layout))
    tables = list(written.root.iter("table"))
    assert len(word.tables) == len(tables) > 4
    for native, markup in zip(word.tables, tables, strict=True):
        headings = len(markup.find("thead"))
        repeated = [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in native.rows]
        assert repeated == [True] * headings + [False] * (len(repeated) - headings)
        assert [[cell.text.split() for cell in row.cells] for row in native.rows[headings:]] == [
            ["".join(cell.itertext()).split() for cell in row]
            for row in list(markup.iter("tr"))[headings:]
        ]
    terms = {row.cells[0].text for table in word.tables for row in table.rows}
    assert {MARKUP, "=1+1"} <= terms
    assert word.paragraphs[0].text == MARKUP
    assert not word.element.xpath("//w:fldSimple | //w:instrText")
    numbers = word.element.xpath("//wp:docPr/@id")
    assert len(set(numbers)) == len(numbers) == len(written.root.findall(".//svg[@role='img']"))


def test_characters_that_word_cannot_hold_are_replaced(tmp_path):
    word = docx.Document(
        review(ADAE.replace({"Itch": "It\x00ch\x1b"})).mtp.report(tmp_path / "r.docx")
    )
    assert word.tables[-1].rows[-1].cells[0].text == "It\ufffdch\ufffd"


def test_refusals(tmp_path, monkeypatch):
    plain = pd.DataFrame({"p": [0.01]}).mtp.holm()
    for result, name, arguments, message in [
        (plain, "r.docx", {}, "A .docx file is for a safety review"),
        (plain, "r.html", {"min_percent": 5}, "min_percent= is for a safety review"),
        (review(), "r.html", {"min_percent": 101}, "a percentage from 0 to 100"),
        (review(), "r.html", {"min_percent": "5%"}, "a percentage from 0 to 100"),
    ]:
        with pytest.raises(pdmtp.InputError, match=message):
            result.mtp.report(tmp_path / name, **arguments)
    monkeypatch.setitem(sys.modules, "docx", None)
    with pytest.raises(ImportError, match=r"pdmtp\[word\]"):
        review().mtp.report(tmp_path / "r.docx")
    assert not list(tmp_path.iterdir())
