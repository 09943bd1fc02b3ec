import base64
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pdmtp
from tests.browser.chromium import Chromium
from tests.procedures.safety.trials import random_trial
from tests.reporting import report_cases as cases

pytestmark = pytest.mark.browser

A4 = 703  # CSS pixels between the margins
A4_LANDSCAPE = 1031
LONG = "GENERAL DISORDERS AND ADMINISTRATION SITE CONDITIONS " + "X" * 80
BOX = "e.getBoundingClientRect()"
CENTRE = f"({BOX}.left + {BOX}.right) / 2"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with Chromium(tmp_path_factory.mktemp("profile")) as chromium:
        yield chromium


@pytest.fixture
def show(browser, tmp_path):
    return lambda result, *view: browser.open(result.mtp.report(tmp_path / "report.html"), *view)


def compared_genes():
    return pdmtp.datasets.load("khan").head(60).mtp.compare(["holm", "bh", "BY", "bky"])


def doses(count):
    adae, adsl = random_trial()
    pools = dict(list({"Low": "Low", "High": "High", LONG: ["Low", "High"]}.items())[:count])
    times = {"exposure": "DAYS", "onset": "ASTDY"}
    adae["AEBODSYS"] += LONG
    return pdmtp.safety_review(adae, adsl, treatment=pools, control="Placebo", **times)


@pytest.mark.parametrize(("count", "paper"), [(1, A4), (2, A4_LANDSCAPE), (3, A4_LANDSCAPE)])
def test_doses_side_by_side_fit_the_screen_and_the_paper(browser, tmp_path, count, paper):
    path = doses(count).mtp.report(tmp_path / "review.html", side_by_side=True)
    for view in [(1280, "screen"), (375, "screen"), (paper, "print")]:
        browser.open(path, *view)
        assert browser.evaluate("document.documentElement.scrollWidth") <= view[0]
        assert not any(browser.each("th, td", "e.scrollWidth > e.clientWidth + 1"))
    assert max(browser.each("table", f"{BOX}.right")) <= paper + 0.5


def test_the_page_needs_no_other_file_and_logs_no_error(browser, show):
    show(cases.mmrv_review())
    assert browser.evaluate("document.compatMode + document.characterSet") == "CSS1CompatUTF-8"
    assert len(browser.heard("Network.requestWillBeSent")) == 1
    assert browser.heard("Log.entryAdded") == []
    assert browser.each("script, link, img, [href], [src]", "e.outerHTML") == []


@pytest.mark.parametrize("view", [(1280, "screen"), (A4, "print")])
def test_the_forest_plot_reads_true_against_its_axis(browser, show, view):
    result = cases.mmrv_review()
    show(result, *view)
    ticks = browser.each(".axis text", "+e.textContent.replace('\\u2212', '-')")
    places = browser.each(".axis line", CENTRE)
    labels = np.array(browser.each(".axis text", f"[{BOX}.left, {BOX}.right]"))
    assert (np.diff(labels.ravel()) > 0).all()

    def read(selector, place):
        return np.interp(browser.each(f"td.forest {selector}", place), places, ticks)

    differences = 100 * (result["x1"] / result["n1"] - result["x2"] / result["n2"])
    assert_allclose(read(".estimate", CENTRE), differences, atol=0.1)
    assert_allclose(read(".zero", CENTRE), 0, atol=0.1)
    printed = browser.each("td.forest", "e.previousSibling.innerText.replaceAll('\\u2212', '-')")
    limits = np.array([re.findall(r"-?[\d.]+", text)[1:] for text in printed], float)
    assert_allclose(read(".interval", f"{BOX}.left"), limits[:, 0], atol=0.15)
    assert_allclose(read(".interval", f"{BOX}.right"), limits[:, 1], atol=0.15)
    assert min(browser.each(".estimate", f"{BOX}.height")) >= 6


def test_flags_and_selections_do_not_rest_on_colour(browser, show):
    result = cases.mmrv_review()
    show(result, A4, "print")
    signs = (
        "[e.innerText.includes('Flagged'), getComputedStyle(e).fontWeight == 700,"
        " e.querySelector('.estimate').tagName == 'rect']"
    )
    assert browser.each("tr:has(td.forest)", signs) == [[flag] * 3 for flag in result["reject"]]
    headings = browser.each("tr.system", "e.innerText")
    assert [text.split()[2] for text in headings if "Selected" in text] == ["3", "8", "10"]


@pytest.mark.parametrize("make", [cases.review_full_of, cases.plain_full_of])
def test_markup_in_the_data_is_shown_and_not_run(browser, show, make):
    show(make(cases.MARKUP))
    assert browser.evaluate("document.title") != "ran"
    assert browser.each("b, script, img", "e.outerHTML") == []
    assert cases.MARKUP in browser.each("tbody th", "e.innerText")


@pytest.mark.parametrize(
    ("make", "paper"),
    [
        (cases.mmrv_review, A4),
        (lambda: cases.review_full_of(LONG), A4),
        (lambda: cases.plain_full_of(LONG), A4),
        (compared_genes, A4_LANDSCAPE),
    ],
)
def test_nothing_runs_off_the_screen_or_the_paper(browser, show, make, paper):
    result = make()
    for view in [(1280, "screen"), (375, "screen"), (paper, "print")]:
        show(result, *view)
        assert browser.evaluate("document.documentElement.scrollWidth") <= view[0]
        assert not any(browser.each("th, td", "e.scrollWidth > e.clientWidth + 1"))
    assert max(browser.each("table", f"{BOX}.right")) <= paper + 0.5


@pytest.mark.parametrize(
    ("make", "landscape"), [(cases.mmrv_review, False), (compared_genes, True)]
)
def test_it_prints_on_a_few_pages_turned_to_fit(browser, show, make, landscape):
    show(make(), 1280, "")
    pdf = base64.b64decode(browser.send("Page.printToPDF", preferCSSPageSize=True)["data"])
    pages = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", pdf)
    assert 2 <= len(pages) <= 4
    assert {float(width) > float(height) for width, height in pages} == {landscape}
