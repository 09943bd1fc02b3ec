"""The words in which a method explains itself on a report's page."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Nouns:
    """What the reader calls a row, a rejection and a family.

    `counts` says that the rows are tests on counts, and `correlated` gives a case of dependence.
    """

    row: str
    rows: str
    rejection: str
    family: str
    families: str
    counts: bool = False
    correlated: str = ""


GENERAL = Nouns("test", "tests", "rejection", "family", "families")


@dataclass(frozen=True)
class Wording:
    """What the page says of a call, besides its guarantee. Each part may be empty."""

    selection: str = ""  # how families or rows were selected
    testing: str = ""  # how the rows were then tested
    caution: str = ""  # where the method is known to fail
    p_values: str = ""  # what the method took the raw p-values to be
    doubt: str = ""  # why the guarantee may fail for this very table; it heads the page
    unused: tuple[str, ...] = ()  # arguments that had no effect


def percent(share: float) -> str:
    """Show a level: 0.025 as 2.5%."""
    return f"{100 * share:g}%"


def counted(number: int, one: str, many: str | None = None) -> str:
    """Give "1 event" or "1,200 events"."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"
