from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import pdmtp
from pdmtp.catalogue.registry import METHODS
from pdmtp.reporting import cells
from tests.examples import all_examples
from tests.reporting import report_cases as cases

EXAMPLES = all_examples()


class Page:
    """A report's body, which is well-formed XML too."""

    def __init__(self, path):
        source = path.read_text(encoding="utf-8")
        self.root = ElementTree.fromstring(source[source.index("<body>") : source.index("</html>")])
        self.text = "".join(self.root.itertext()).replace("\u00a0", " ")

    def rows(self, kind, table=-1):
        found = self.root.findall(f".//table[@class='{kind}']")[table]
        return [["".join(cell.itertext()) for cell in row] for row in found.iter("tr")]

    def column(self, name, table=-1):
        head, *rows = self.rows("plain", table)
        return [row[head.index(name)] for row in rows]

    def event(self, term, table=-1):
        (row,) = (row[1:] for row in self.rows("events", table) if row[0] == term)
        return [cell.replace("\N{MINUS SIGN}", "-") for cell in row if cell]


@pytest.fixture
def page(tmp_path):
    return lambda result, **more: Page(result.mtp.report(tmp_path / "report.html", **more))


def test_mmrv_review(page):
    review = page(cases.mmrv_review(), arms=("MMRV", "MMR"), title="Study 1")
    for words in [
        "Study 1",
        "MMRV against MMR",
        "3 of 8 body systems selected: 3; 8; 10.",
        "1 of 40 events flagged",
        "Irritability (Body system 8): more frequent with MMRV, 75 (50.7%) against 43 (32.6%)",
        "any of its raw p-values is at most 0.1",
        "on average at most 10% of the flags are false",
        "independent p-values within each body system",
        "before the data are seen",
        "benjamini_bogomolov",
        "Fisher's exact test",
        "N = 148",
    ]:
        assert words in review.text
    assert "sidak" not in review.text.lower()
    assert "may fail" not in review.text
    assert " | ".join(review.event("Irritability")) == (
        f"75 (50.7%) | 43 (32.6%) | 18.1 (6.5, 29.1) | 0.0025 | 0.0826 | {cells.FLAG} Flagged"
    )
    assert review.event("Nausea")[2:] == ["-4.0 (-9.4, 0.2)", "0.0889", "0.3110"]
    systems = review.rows("systems")[1:]
    assert [row[0] for row in systems] == ["8", "10", "3", "6", "11", "1", "9", "5"]
    assert [row[-1] != "Not selected" for row in systems] == [True] * 3 + [False] * 5


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "exact test, two-sided."),
        ({"alternative": "greater"}, "one-sided: it looks only for events that are more frequent"),
        ({"alternative": "less"}, "cannot show a harm"),
        ({"alternative": "greater", "x1": "x2", "n1": "n2", "x2": "x1", "n2": "n1"}, "cannot show"),
        ({"n1": 500}, "Fisher's exact test.\n"),
    ],
)
def test_the_review_says_which_sides_were_tested(page, arguments, words):
    tests = pdmtp.datasets.load("mmrv").mtp.fisher_exact(**cases.COUNTS | arguments)
    assert words in page(tests.mtp.holm()).text


def test_a_review_without_flags_names_its_strongest_events_and_its_cut(page):
    result = cases.mmrv().mtp.conditional_fdr(family="body_system")
    review = page(result)
    assert "0 of 40 events flagged" in review.text
    assert "which chance can give: 4 events. The strongest:" in review.text
    items = ["".join(item.itertext()) for item in review.root.iter("li")]
    assert [item.split(" (")[0] for item in items] == ["Irritability", "Rash", "Diarrhea"]
    assert items[0].endswith("against 43\u00a0(32.6%); raw p-value 0.0025.")
    assert f"if its p is at most {1 - 0.95 ** (1 / 8):.4g}." in review.text
    with pytest.warns(pdmtp.PdmtpWarning, match="dropped"):
        assert "if its p is at most" not in page(result.head(20)).text


def test_selection_by_fishers_combination_is_said_to_need_independent_events(page):
    result = cases.mmrv().mtp.benjamini_bogomolov(
        family="body_system", combine="fisher", select="bonferroni"
    )
    assert "at most 5%, if the events within a body system are independent." in page(result).text


def test_each_treatment_has_its_section_and_a_flag_says_its_direction(page):
    tests = cases.trial("Cough", min_subjects=2)
    review = page(tests.mtp.benjamini_bogomolov(family="body_system", by="treatment"))
    assert review.event("Cough", 0)[:2] == ["20 (66.7%)", "20 (66.7%)"]
    assert review.event("Cough", 1)[:2] == ["0 (0.0%)", "20 (66.7%)"]
    for words in [
        "Low against Placebo",
        "less frequent with High, 0 (0.0%) against 20 (66.7%); adjusted p-value <0.0001",
        "Each treatment is analysed by itself",
        "the treatment-emergent events (TRTEMFL) of the safety population (SAFFL)",
        "fewer than 2 subjects",
    ]:
        assert words in review.text
    assert "adjusted together" not in review.text


def test_treatments_that_share_their_families_are_said_to(page):
    review = page(cases.trial("Cough").mtp.conditional_fdr(family="body_system"))
    assert "adjusted together" in review.text
    assert review.rows("systems", 0)[1][:3] == ["Cough", "1", "<0.0001"]  # from the other dose


@pytest.mark.parametrize("method", ["double_fdr", "group_bh", "p_filter", "discrete_holm", "bh"])
def test_any_adjustment_of_events_is_a_review_of_every_row(page, method):
    selects = method not in ("discrete_holm", "bh")
    arguments = {"family": "body_system"} if selects else {}
    tests = cases.mmrv().set_index("term").sample(frac=1, random_state=0)
    result = tests.mtp.adjust(method, alpha=0.1, prefix="x_", **arguments)
    review = page(result, max_rows=5)
    assert len(review.rows("events")) == 1 + 8 + 40
    assert review.event("Irritability")[4] == f"{result['x_p_adj']['Irritability']:.4f}"
    assert ("Not selected" in review.text) == selects
    assert ("Not assured" in review.text) == (method in ("double_fdr", "group_bh"))


def test_missing_counts_and_unequal_arms_are_shown_as_they_are(page):
    events = pdmtp.datasets.load("mmrv").head(3).assign(x1=[57, None, 0], n1=[100, 148, 0])
    review = page(events.mtp.fisher_exact(**cases.COUNTS).mtp.holm())
    assert review.event("Asthenia/fatigue")[:2] == ["57/100 (57.0%)", "40/132 (30.3%)"]
    assert review.event("Fever") == [cells.ABSENT, "26/132 (19.7%)", *[cells.ABSENT] * 3]
    assert review.event("Infection fungal")[2] == cells.ABSENT
    assert "(1 without a p-value)" in review.text


@pytest.mark.parametrize("dropped", [[], ["support"], ["term"]])
def test_discrete_p_values_taken_as_continuous_get_a_warning(page, dropped):
    tests = cases.mmrv().drop(columns=dropped)
    result = tests.mtp.conditional_fdr(family="body_system", support=None)
    assert "The guarantee may fail" in page(result).text


@pytest.mark.parametrize("example", EXAMPLES, ids=[example.method for example in EXAMPLES])
def test_every_method_has_a_plain_page_with_its_guarantee_in_words(page, example):
    result = example()
    call, plain = result.attrs["mtp"]["calls"][0], page(result)
    assert all(
        len(plain.column(name)) == len(result)
        for name in call["columns"].values()
        if name != "support"
    )
    assert f"The {call['error_rate']} is at most" not in plain.text
    assert ("not adjusted" in plain.text) == (call["error_rate"] == "none")
    if "reject" in result:
        assert [mark == cells.FLAG for mark in plain.column("")] == result["reject"].tolist()
        counts = result["reject"].sum(), len(result)
        if not METHODS[example.method].kind.counts_rows:
            counts = result.mtp.summary()[["rejected", "tests"]].iloc[0]
        assert "{} of {} hypotheses rejected".format(*counts) in plain.text
    assert len(page(example(example.frame().iloc[:0])).rows("plain")) == 1


def test_a_result_from_raw_data_has_a_page(page):
    data = pd.DataFrame(np.random.default_rng(0).standard_normal((3, 6)))
    assert "Westfall-Young" in page(pdmtp.westfall_young(data, list("aaabbb"))).text


@pytest.mark.doubtful
def test_a_long_table_shows_its_strongest_rows_and_says_so(page):
    df = pd.DataFrame({"p": np.linspace(1, 0, 1201), "set": np.arange(1201) // 2})
    df.loc[0, "p"] = None
    plain = page(df.mtp.holm())
    assert "Only 1,000 of the 1,201 rows are shown" in plain.text
    assert "1 of 1,200 hypotheses rejected at alpha = 0.05. No p-value for 1 more row" in plain.text
    assert plain.column("row") == [str(row) for row in range(1200, 200, -1)]
    plain = page(df.mtp.double_fdr(family="set"), max_rows=2)
    assert "Only 2 of the 601 families" in plain.text
    assert plain.column("set", 0) == ["600", "599"]
    assert "Only 2 of the 601 groups" in page(df.mtp.holm(by="set"), max_rows=2).text


def test_capped_intervals_exact_tests_and_log_p_values_put_the_strongest_first(page):
    estimates = pd.DataFrame({"z": [0.1, 1.1, -6.0], "arm": "a"})
    plain = page(estimates.mtp.fcr_ci(estimate="z", cutoff=1, by="arm"), max_rows=2)
    assert plain.column("z") == ["-6", "1.1"]
    assert plain.column("exclude zero", 0) == ["1"]
    assert "Intervals for 2 of 3 rows, of which 1 excludes zero" in plain.text
    plain = page(cases.mmrv(), max_rows=2)
    assert plain.column("term") == ["Irritability", "Rash"]
    assert "1 column not shown: support" in plain.text
    scores = pd.DataFrame({"LOG10P": [0.1, 0.2, 0.15]})
    assert page(scores.mtp.holm(), max_rows=2).column("row") == ["1", "2"]


def test_a_wide_table_keeps_the_results_and_names_what_it_leaves_out(page):
    df = pd.DataFrame({f"c{number}": [number] for number in range(25)}).assign(p=0.01)
    plain = page(df.mtp.compare(["holm", "BY"]))
    assert plain.rows("plain")[0][-6:] == [
        *["c14", "p", "p_adj_holm", "reject_holm", "p_adj_BY", "reject_BY"]
    ]
    assert "10 columns not shown: c15, c16" in plain.text
    assert "BY: 1 of 1 hypothesis rejected" in plain.text


def test_cells_and_labels_of_any_kind(page):
    cells_of = {
        7: pd.array([0.01, None], dtype="Float32"),
        ("a", "b"): [b"caf\xe9", None],
        "when": pd.to_datetime(["2020-01-02", None]),
        "lists": [[1, 2], {}],
        "size": [np.inf, 123456.7],
        "long": "x" * 300,
    }
    df = pd.DataFrame(cells_of).set_axis(pd.MultiIndex.from_tuples([(1, "u"), (1, "u")]))
    first, second = page(df.mtp.holm(p=7, by=[("a", "b")])).rows("plain")[1:]
    assert first[1:7] == ["1, u", "0.01", "caf\xe9", "2020-01-02 00:00:00", "[1, 2]", "inf"]
    assert second[2:8] == [*[cells.ABSENT] * 3, "{}", "123457", "x" * 200 + "\u2026"]


def test_rounding_never_contradicts_a_decision(page):
    plain = page(pd.DataFrame({"p": [0.0500001, 0.0499999]}).mtp.unadjusted())
    assert plain.column("p_adj") == ["0.0500001", "0.05"]
    assert [cells.p_value(p, 0.05) for p in (0.05004, 0.05, 3e-5)] == [
        "0.05004",
        "0.0500",
        "<0.0001",
    ]
    assert cells.p_value(3e-5, 1e-5) == "3e-05"


def test_percentages_round_halves_up_and_keep_rare_events():
    values = [100 / 16, 100 * 23 / 2000, 100 / 30_000, 0.0]
    assert list(map(cells.one_decimal, values)) == ["6.3", "1.2", "0.003", "0.0"]


@pytest.mark.parametrize("make", [cases.review_full_of, cases.plain_full_of])
def test_users_text_stays_text(page, make):
    written = page(make(cases.MARKUP), title=cases.MARKUP)
    assert not {element.tag for element in written.root.iter()} & {"b", "script", "img"}
    assert written.text.count(cases.MARKUP) > 5


def test_dropped_rows_are_noted_on_the_page(page):
    with pytest.warns(pdmtp.PdmtpWarning, match="39 have been dropped"):
        assert "39 have been dropped" in page(cases.mmrv_review().query("reject")).text


def test_a_refused_report_leaves_the_old_file(tmp_path):
    path, result = tmp_path / "report.html", cases.trial("Cough").mtp.bh()
    path.write_text("old")
    for df, arguments, message in [
        (result.merge(pd.DataFrame({"term": ["Rash"]})), {}, "has none"),
        (result.drop(columns="p_adj"), {}, "dropped or renamed"),
        (result.assign(x1=99), {}, "no larger than their total"),
        (result, {"arms": ("a", "b")}, "the table has several"),
        (result, {"arms": "ab"}, "arms= must be two names"),
        (result, {"max_rows": 0}, "max_rows= must be"),
        (result, {"title": 1}, "title= must be text"),
        (result, {"path": None}, "path= must be"),
        (result, {"path": tmp_path / "review.PDF"}, "not a .pdf file. Name it 'review.html'"),
        (result, {"path": tmp_path / "absent" / "report.html"}, "folder does not exist"),
    ]:
        with pytest.raises(pdmtp.InputError, match=message):
            df.mtp.report(**{"path": path} | arguments)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
