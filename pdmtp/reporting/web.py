"""Blocks as HTML."""

from __future__ import annotations

from collections.abc import Sequence

from pdmtp.reporting import blocks as b
from pdmtp.reporting.forest import Forest, Interval
from pdmtp.reporting.markup import Html, facts, join, lines, tag

_PARAGRAPHS = {"text": None, "note": "note", "key": "note lead-in", "warning": "warning"}
_COLUMNS = {"label": "", "count": "number arm", "interval": "number"}


def html(block: b.Block) -> Html:
    """One block's markup."""
    match block:
        case b.Heading(level, text, new_page):
            return tag(f"h{level}", text, class_="new-page" if new_page else None)
        case b.Paragraph(parts, kind):
            return tag("p", _text(parts), class_=_PARAGRAPHS[kind])
        case b.Bullets(items):
            return tag("ul", lines(tag("li", _text(item)) for item in items))
        case b.Facts(pairs):
            return facts((label, _text([text])) for label, text in pairs)
        case b.Findings(inner):
            return tag("div", lines(map(html, inner)), class_="findings")
        case b.Table():
            return _table(block)


def _text(parts: Sequence[str]) -> Html:
    names: dict[type[str], str] = {b.Strong: "strong", b.Code: "code"}
    return join(tag(names[type(part)], part) if type(part) in names else part for part in parts)


def _table(table: b.Table) -> Html:
    head = [
        tag("tr", *(_cell(table, *cell, "col") for cell in b.placed(row))) for row in table.head
    ]
    groups = [tag("tbody", lines(_row(table, row) for row in rows)) for rows in table.groups]
    markup = tag("table", lines([tag("thead", lines(head)), *groups]), class_=table.name)
    return tag("div", markup, class_="scroll side-by-side" if table.wide else "scroll")


def _row(table: b.Table, row: b.Row) -> Html:
    scope = "rowgroup" if row.heads else "row"
    cells = (_cell(table, at, cell, None if at else scope) for at, cell in b.placed(row.cells))
    marks = {"marked": row.marked, "flagged": row.flagged}
    classes = [row.kind if row.kind != "plain" else "", *(name for name in marks if marks[name])]
    return tag("tr", *cells, class_=" ".join(filter(None, classes)) or None)


def _cell(table: b.Table, column: int, cell: b.Cell, scope: str | None) -> Html:
    kind = table.columns[column]
    classes = ["over" if column and cell.span > 1 else _COLUMNS.get(kind, kind)]
    classes += ["flagged"] if cell.flagged else []
    parts = [cell.text]
    if cell.small:
        parts += [" " if cell.text else "", tag("small", cell.small)]
    if cell.plot is not None:
        parts.append(_axis(cell.plot) if isinstance(cell.plot, Forest) else _interval(cell.plot))
    return tag(
        "th" if scope else "td",
        *parts,
        scope=scope,
        colspan=cell.span if cell.span > 1 else None,
        class_=" ".join(classes) or None,
    )


def _axis(forest: Forest) -> Html:
    marks = []
    for place, label in forest.ticks():
        x = f"{place:.2%}"
        marks += [tag("text", label, x=x, y=11), tag("line", x1=x, x2=x, y1=14, y2=18)]
    return tag("svg", *marks, class_="axis", aria_hidden="true")


def _interval(one: Interval) -> Html:
    zero, x, low, high = (f"{place:.2%}" for place in (one.zero, one.estimate, one.low, one.high))
    if one.flagged:
        marker = tag("rect", x=x, y="50%", width=9, height=9, class_="estimate")
    else:
        marker = tag("circle", cx=x, cy="50%", r=3, class_="estimate")
    return tag(
        "svg",
        tag("line", x1=zero, x2=zero, y1=0, y2="100%", class_="zero"),
        tag("line", x1=low, x2=high, y1="50%", y2="50%", class_="interval"),
        marker,
        role="img",
        aria_label=one.text,
    )
