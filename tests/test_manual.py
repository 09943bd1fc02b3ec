"""The manual's links lead somewhere, every page can be reached, and the generated ones are true."""

import re

import pytest

from pdmtp.catalogue.registry import METHODS
from tools.manual import evidence
from tools.manual.places import GENERATED, ROOT
from validation import checked

PAGES = sorted((ROOT / "docs").rglob("*.md"))


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        yield (page.parent / target).resolve() if target else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert [
        (target.name, anchor)
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ] == []


def test_the_index_lists_every_page():
    index = ROOT / "docs" / "index.md"
    assert {page.resolve() for page in PAGES if page != index} == dict(links(index)).keys()


def test_the_generated_pages_are_current():
    """If this fails, run ``make pages``."""
    kept = {page.name: page.read_text(encoding="utf-8") for page in GENERATED.glob("*.md")}
    assert kept == evidence.kept_pages()


def test_every_method_was_checked_against_something():
    assert set(METHODS) - set(checked.comparisons()) == set()


def test_the_listed_tests_exist():
    places = (found.where.split("::") for _, found in checked.tests())
    absent = [
        name for file, name in places if f"def {name}(" not in (ROOT / file).read_text("utf-8")
    ]
    assert absent == []
