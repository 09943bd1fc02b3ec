"""The bibliography, and the sections that docstrings get from it and from the registry."""

import re

import pytest

import pdmtp
from pdmtp.catalogue import docstrings
from pdmtp.catalogue.references import WORKS, cited
from pdmtp.catalogue.registry import METHODS

SOURCES = {name: method.source for name, method in METHODS.items()} | docstrings.SOURCES


def sections(function):
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", function.__doc__, flags=re.M)
    assert len(set(parts[::2])) == len(parts[::2])
    return dict(zip(parts[::2], parts[1::2], strict=True))


@pytest.mark.parametrize("name", SOURCES)
def test_every_cited_work_is_in_the_bibliography(name):
    works = cited(SOURCES[name])
    assert works
    assert not set(works) - set(WORKS), "add it to pdmtp/catalogue/references.py"


def test_one_citation_may_name_two_years():
    assert [key[:13] for key in cited("Bretz et al. (2009, 2011)")] == [
        "Bretz, Maurer",
        "Bretz, Posch,",
    ]


@pytest.mark.parametrize(
    "source", ["Holm (1980)", "Holm 1979", "Holm et al. (1979)", "Holm (1979) and Rom (1990)"]
)
def test_a_wrong_citation_is_not_passed_over(source):
    assert set(cited(source)) - set(WORKS)


@pytest.mark.parametrize("name", METHODS)
def test_sections_come_in_numpydoc_order(name):
    found = sections(getattr(pdmtp, name))
    last = [title for title in found if title in ("See Also", "References", "Examples")]
    assert last == ["See Also", "References", "Examples"]
    related = re.findall(r"^(\w+) :", found["See Also"], re.M)
    assert name not in related
    assert len(set(related)) == len(related)
    assert all(hasattr(pdmtp, other) for other in related)


def test_holm_names_its_paper_and_its_relatives():
    found = sections(pdmtp.holm)
    assert found["References"].startswith(".. [1] Holm (1979). A simple sequentially rejective")
    assert "bonferroni :" in found["See Also"]
    assert "bh :" not in found["See Also"]


def test_any_function_can_cite(monkeypatch):
    monkeypatch.setattr(docstrings, "SOURCES", {})

    @docstrings.cites("Westfall and Young (1993), chapter 2")
    def function():
        """Do it.

        Parameters
        ----------
        {by}
        """

    assert sections(function)["Parameters"].startswith("by : label")
    assert "Resampling-Based" in sections(function)["References"]
    assert len(docstrings.SOURCES) == 1
