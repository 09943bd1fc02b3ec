"""Blocks as a Word file, with native tables and drawings.

python-docx gives the package, the styles and the page. The body is written as WordprocessingML,
since its cell by cell interface takes minutes on a table of thousands of terms.
"""

from __future__ import annotations

import datetime
import html
import itertools
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pdmtp.extras import require_extra
from pdmtp.reporting import blocks as b
from pdmtp.reporting.forest import Forest, Interval

# Lengths are in twentieths of a point. The page is A4 in landscape, and fits US Letter too.
_PAGE_WIDTH, _PAGE_HEIGHT, _MARGIN = 16838, 11906, 1000
_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_PROSE_INDENT, _LABEL_WIDTH, _PADDING, _LINE = 2400, 1700, 60, 230
_EMU = 635  # DrawingML's units in one of these
_SHARES = {"label": 35, "count": 12, "interval": 16, "forest": 16, "number": 9, "mark": 10}
_SHARES_ON_A_LINE = 100  # a table of fewer is not stretched

_RING = [(math.cos(n * math.pi / 6), math.sin(n * math.pi / 6)) for n in range(12)]

_FONT = "Arial"
_INK, _SOFT, _RULE, _BAND, _FLAG, _TINT = "1B1F24", "515A64", "D5D9DE", "EEF1F4", "8F2D00", "FDF0E6"
_STYLES = {"Normal": 9.5, "Title": 17, "Heading 1": 12.5, "Heading 2": 10.5, "Footer": 8}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SCHEMAS = "http://schemas.openxmlformats.org"
_SHAPE = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape"
_NAMESPACES = (
    f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:a="{_SCHEMAS}/drawingml/2006/main" '
    f'xmlns:wp="{_SCHEMAS}/drawingml/2006/wordprocessingDrawing" xmlns:wps="{_SHAPE}"'
)


def write(path: Path, title: str, blocks: Sequence[b.Block], credit: str) -> None:
    """Write a document whose every page has the title, the `credit` and its number at the foot."""
    docx = require_extra("docx", "word")
    document = docx.Document()
    _set_up(docx, document)
    properties = document.core_properties
    properties.title, properties.author, properties.comments = _legal(title)[:255], "", credit
    properties.created = properties.modified = datetime.datetime.now(datetime.timezone.utc)

    def parsed(xml: str) -> Any:
        return docx.oxml.parse_xml(f"<w:document {_NAMESPACES}><w:body>{xml}</w:body></w:document>")

    def number(field: str) -> str:
        return f'<w:fldSimple w:instr="{field}">{_run("1")}</w:fldSimple>'

    foot = f"{_run(f'{title}. {credit}')}<w:r><w:tab/></w:r>{_run('Page ')}{number('PAGE')}"
    footer = document.sections[0].footer.paragraphs[0]._p
    footer.extend(list(parsed(foot + _run(" of ") + number("NUMPAGES"))[0]))
    writer = _Writer()
    body = parsed("".join(map(writer.block, [b.Heading(1, title), *blocks])))
    # The page moves to the body, since lxml is slow to move a large body to another document.
    body[0].append(document.element.body.sectPr)
    document.part._element = body
    document.save(str(path))


def _set_up(docx: Any, document: Any) -> None:
    twips, page = docx.shared.Twips, document.sections[0]
    page.orientation = docx.enum.section.WD_ORIENT.LANDSCAPE
    page.page_width, page.page_height = twips(_PAGE_WIDTH), twips(_PAGE_HEIGHT)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = twips(_MARGIN)
    page.footer_distance = twips(_MARGIN // 2)
    for name, size in _STYLES.items():
        style = document.styles[name]
        for themed in style.element.xpath("w:rPr/w:rFonts | w:pPr/w:pBdr | w:pPr/w:tabs"):
            themed.getparent().remove(themed)
        style.font.name, style.font.size = _FONT, docx.shared.Pt(size)
        style.font.color.rgb = docx.shared.RGBColor.from_string(_SOFT if name == "Footer" else _INK)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = (
            twips(240 if "Heading" in name else 0),
            twips(90),
        )
        spacing.line_spacing = 1.0
    document.styles["Title"].font.bold = True
    stops = document.styles["Footer"].paragraph_format.tab_stops
    stops.add_tab_stop(twips(_WIDTH), docx.enum.text.WD_TAB_ALIGNMENT.RIGHT)
    for mode in document.settings.element.xpath('.//*[@w:name="compatibilityMode"]'):
        mode.set(docx.oxml.ns.qn("w:val"), "15")


class _Writer:
    """The XML of blocks. Each drawing of a document needs a number of its own."""

    def __init__(self) -> None:
        self._numbers = itertools.count(1)

    def block(self, block: b.Block) -> str:
        prose = f'<w:ind w:right="{_PROSE_INDENT}"/>'
        match block:
            case b.Heading(level, text, new_page):
                style = f'<w:pStyle w:val="{f"Heading{level - 1}" if level > 1 else "Title"}"/>'
                start = "<w:pageBreakBefore/>" if new_page else ""
                return _paragraph(style + start, _run(text))
            case b.Paragraph(parts, "warning"):
                sides = "".join(
                    _border(side, _FLAG, 12, 4) for side in ("top", "left", "bottom", "right")
                )
                return _paragraph(
                    f"<w:keepLines/><w:pBdr>{sides}</w:pBdr>{prose}", *map(_run, parts)
                )
            case b.Paragraph(parts, "text"):
                return _paragraph(prose, *map(_run, parts))
            case b.Paragraph(parts, kind):
                keep = "<w:keepNext/><w:keepLines/>" if kind == "key" else ""
                return _paragraph(keep, *(_run(part, _SOFT, 8.5) for part in parts))
            case b.Bullets(items):
                style = f'<w:pStyle w:val="ListBullet"/>{prose}'
                return "".join(_paragraph(style, *map(_run, item)) for item in items)
            case b.Facts(pairs):
                left = f'w:left="{_LABEL_WIDTH}" w:hanging="{_LABEL_WIDTH}"'
                hanging = f'<w:ind {left} w:right="{_PROSE_INDENT}"/>'
                return "".join(
                    _paragraph(hanging, _run(b.Strong(label)), "<w:r><w:tab/></w:r>", _run(text))
                    for label, text in pairs
                    if text
                )
            case b.Findings(inner):
                return "".join(self.block(one) for one in inner)
            case b.Table():
                return "".join(self._table(block))
        raise AssertionError(block)

    def _table(self, table: b.Table) -> Iterator[str]:
        shares = [_SHARES[kind] for kind in table.columns]
        widths = [int(_WIDTH * share / max(sum(shares), _SHARES_ON_A_LINE)) for share in shares]
        size = 8.5 if sum(shares) < 130 else 7.5 if sum(shares) < 170 else 7
        rules = _border("top", _INK, 8) + _border("bottom", _INK, 8) + _border("insideH", _RULE, 4)
        margins = "".join(
            f'<w:{side} w:w="{_PADDING}" w:type="dxa"/>' for side in ("left", "right")
        )
        yield (
            f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblBorders>{rules}</w:tblBorders><w:tblLayout w:type="fixed"/>'
            f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>"
        )
        yield from (f'<w:gridCol w:w="{width}"/>' for width in widths)
        yield "</w:tblGrid>"
        for cells in table.head:
            yield "<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>"
            for column, cell in b.placed(cells):
                width, ruled = sum(widths[column : column + cell.span]), cells is table.head[-1]
                yield _heading_cell(cell, table.columns[column], width, size, ruled)
            yield "</w:tr>"
        for row in itertools.chain(*table.groups):
            yield "<w:tr><w:trPr><w:cantSplit/></w:trPr>"
            for column, cell in b.placed(row.cells):
                width = sum(widths[column : column + cell.span])
                yield self._cell(row, cell, table.columns[column], width, size)
            yield "</w:tr>"
        yield "</w:tbl>" + _paragraph('<w:spacing w:after="0" w:line="120" w:lineRule="exact"/>')

    def _cell(self, row: b.Row, cell: b.Cell, kind: b.ColumnKind, width: int, size: float) -> str:
        flagged, heads = row.flagged or cell.flagged, row.heads
        fill = _TINT if flagged else _BAND if heads else ""
        shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' if fill else ""
        keep = "<w:keepNext/>" if heads else ""
        if isinstance(cell.plot, Interval):
            drawing = _drawing(cell.plot, width - 2 * _PADDING, next(self._numbers))
            content = _paragraph(f'{keep}<w:spacing w:after="0"/>', drawing)
        else:
            bold = flagged or row.marked or (kind == "label" and (heads or row.kind == "total"))
            colour = _FLAG if flagged and kind == "mark" else ""
            runs = [_run(b.Strong(cell.text) if bold else cell.text, colour, size)]
            runs += [_run(f"  {cell.small}", _SOFT, size)] if cell.small else []
            indent = '<w:ind w:left="200"/>' if kind == "label" and row.kind == "term" else ""
            content = _cell_paragraph(keep, indent + _alignment(kind), size, *runs)
        return _table_cell(cell, width, f'{shading}<w:vAlign w:val="center"/>', content)


def _heading_cell(cell: b.Cell, kind: b.ColumnKind, width: int, size: float, ruled: bool) -> str:
    keep, side = "<w:keepNext/>", '<w:jc w:val="center"/>' if cell.span > 1 else _alignment(kind)
    runs = [_run(b.Strong(cell.text), "", size), _run(cell.small, _SOFT, size)]
    content = "".join(_cell_paragraph(keep, side, size, run) for run in runs if run)
    if isinstance(cell.plot, Forest):
        ticks = cell.plot.ticks()
        inner = width - 2 * _PADDING
        stops = "".join(f'<w:tab w:val="center" w:pos="{round(x * inner)}"/>' for x, _ in ticks)
        labels = ("<w:r><w:tab/></w:r>" + _run(label, "", size - 1.5) for _, label in ticks)
        content += _cell_paragraph(f"{keep}<w:tabs>{stops}</w:tabs>", "", size, *labels)
    rule = (
        f"<w:tcBorders>{_border('bottom', _INK, 8)}</w:tcBorders>" if ruled or cell.span > 1 else ""
    )
    content = content or _cell_paragraph(keep, "", size)
    return _table_cell(cell, width, f'{rule}<w:vAlign w:val="bottom"/>', content)


def _table_cell(cell: b.Cell, width: int, properties: str, content: str) -> str:
    span = f'<w:gridSpan w:val="{cell.span}"/>' if cell.span > 1 else ""
    size = f'<w:tcW w:w="{width}" w:type="dxa"/>'
    return f"<w:tc><w:tcPr>{size}{span}{properties}</w:tcPr>{content}</w:tc>"


def _cell_paragraph(before: str, after: str, size: float, *runs: str) -> str:
    """Word wants a paragraph's properties in a fixed order: `before` and `after` the spacing."""
    mark = f'<w:rPr><w:sz w:val="{round(2 * size)}"/></w:rPr>'
    return _paragraph(f'{before}<w:spacing w:before="25" w:after="25"/>{after}{mark}', *runs)


def _alignment(kind: b.ColumnKind) -> str:
    return {"label": "", "mark": '<w:ind w:left="120"/>'}.get(kind, '<w:jc w:val="right"/>')


def _border(side: str, colour: str, eighths: int, space: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{space}" w:color="{colour}"/>'


def _paragraph(properties: str, *runs: str) -> str:
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(runs)}</w:p>"


def _run(text: str, colour: str = "", size: float = 0) -> str:
    """Text, which is never read as markup or as a field."""
    if not text:
        return ""
    properties = [
        '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>'
        if isinstance(text, b.Code)
        else "",
        "<w:b/>" if isinstance(text, b.Strong) else "",
        f'<w:color w:val="{colour}"/>' if colour else "",
        f'<w:sz w:val="{round(2 * size)}"/>' if size else "",
    ]
    content = f'<w:t xml:space="preserve">{html.escape(_legal(text))}</w:t>'
    return f"<w:r><w:rPr>{''.join(properties)}</w:rPr>{content}</w:r>"


def _legal(text: str) -> str:
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def _drawing(one: Interval, width: int, number: int) -> str:
    """One shape: the line of no difference, the interval, and the estimate's marker."""
    zero, x, low, high = (round(width * at) for at in (one.zero, one.estimate, one.low, one.high))
    middle, half = _LINE // 2, 55 if one.flagged else 38
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)] if one.flagged else _RING
    marker = [(x + round(half * dx), middle + round(half * dy)) for dx, dy in corners]
    strokes = [[(zero, 0), (zero, _LINE)], [(low, middle), (high, middle)], [*marker, marker[0]]]
    paths = []
    for points in strokes:
        start, *rest = (f'<a:pt x="{px}" y="{py}"/>' for px, py in points)
        steps = "".join(f"<a:lnTo>{point}</a:lnTo>" for point in rest)
        fill, close = ("", "<a:close/>") if points is strokes[-1] else (' fill="none"', "")
        path = f"<a:moveTo>{start}</a:moveTo>{steps}{close}"
        paths.append(f'<a:path w="{width}" h="{_LINE}"{fill}>{path}</a:path>')
    ink, inside = (_FLAG, _FLAG) if one.flagged else (_INK, "FFFFFF")
    extent = f'cx="{width * _EMU}" cy="{_LINE * _EMU}"'
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {extent}/>'
        f'<wp:docPr id="{number}" name="Interval {number}" descr="{html.escape(one.text)}"/>'
        f'<a:graphic><a:graphicData uri="{_SHAPE}"><wps:wsp><wps:cNvSpPr/><wps:spPr>'
        f'<a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm><a:custGeom><a:avLst/><a:gdLst/>'
        f'<a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/><a:pathLst>{"".join(paths)}'
        f'</a:pathLst></a:custGeom><a:solidFill><a:srgbClr val="{inside}"/></a:solidFill>'
        f'<a:ln w="7620"><a:solidFill><a:srgbClr val="{ink}"/></a:solidFill></a:ln></wps:spPr>'
        "<wps:bodyPr/></wps:wsp></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
