"""The parts of a page, free of any format: `web` makes HTML of them, and `word` a Word file."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from pdmtp.reporting.forest import Forest, Interval


class Strong(str):
    """Text in bold type."""


class Code(str):
    """Text as it is typed."""


@dataclass(frozen=True)
class Heading:
    """Level 1 is the title."""

    level: int
    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    """A "key" is a note that stays with the table under it."""

    parts: Sequence[str]
    kind: Literal["text", "note", "key", "warning"] = "text"


@dataclass(frozen=True)
class Bullets:
    """A list, each item in parts."""

    items: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Facts:
    """Labelled statements. The empty ones are left out."""

    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Findings:
    """Blocks that stand out together."""

    blocks: Sequence[Block]


ColumnKind: TypeAlias = Literal["label", "count", "interval", "forest", "number", "mark"]
RowKind: TypeAlias = Literal["plain", "term", "total", "system", "selected system"]


@dataclass(frozen=True)
class Cell:
    """`small` is an aside, and `plot` an axis or one interval on it. `span` counts columns."""

    text: str = ""
    small: str = ""
    span: int = 1
    plot: Forest | Interval | None = None
    flagged: bool = False


@dataclass(frozen=True)
class Row:
    """A "system" row heads its group. A `marked` row is bold, a `flagged` one coloured too."""

    cells: Sequence[Cell]
    kind: RowKind = "plain"
    marked: bool = False
    flagged: bool = False

    @property
    def heads(self) -> bool:
        return self.kind.endswith("system")


@dataclass(frozen=True)
class Table:
    """Rows in groups, under headings that each page repeats. A `wide` one needs landscape."""

    name: str
    columns: Sequence[ColumnKind]
    head: Sequence[Sequence[Cell]]
    groups: Sequence[Sequence[Row]]
    wide: bool = False


Block: TypeAlias = Heading | Paragraph | Bullets | Facts | Findings | Table


def placed(cells: Sequence[Cell]) -> list[tuple[int, Cell]]:
    """Each cell of a row, after the first column that it covers."""
    found, column = [], 0
    for cell in cells:
        found.append((column, cell))
        column += cell.span
    return found
