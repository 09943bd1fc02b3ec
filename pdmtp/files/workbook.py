"""Take the filled cells from the XML of an Excel workbook, ordinary or strict.

openpyxl's reader makes an object of every empty cell up to the last that has a style, cannot tell
a formula that was never calculated from an empty cell, and warns of whatever it passes over.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.progress import Progress

ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")  # how a workbook writes a character that XML lacks

_DAMAGED = (
    *(KeyError, IndexError, ValueError, EOFError, OSError, RuntimeError),
    *(zlib.error, zipfile.BadZipFile, ElementTree.ParseError),
)


class Formatted(NamedTuple):
    """A number or a date, with the format in which its cell shows it."""

    value: Any
    format: str


class ErrorValue(str):
    """What a formula gives when it fails, such as #DIV/0!."""


@dataclass
class Sheet:
    """A sheet's filled cells, by column and then by row, both counted from 1."""

    cells: defaultdict[int, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))
    merges: list[tuple[int, int, int]] = field(default_factory=list)  # column, first and last row
    uncalculated: list[tuple[int, int]] = field(default_factory=list)  # row and column


def load_sheets(content: bytes, sheet: str | None) -> dict[str, Sheet]:
    """Load the sheet of that name, or all that are not hidden."""
    require_extra("openpyxl", "excel")
    try:
        book = _Workbook(zipfile.ZipFile(io.BytesIO(content)))
        wanted = book.visible if sheet is None else [name for name in book.parts if name == sheet]
        sheets = {name: book.sheet(name) for name in wanted}
    except _DAMAGED as error:
        raise InputError(f"the workbook is damaged ({error}). Save it again.") from error
    if sheet is None and not sheets:
        raise InputError(f"the workbook shows no sheet. Name one of {[*book.parts]} with sheet=.")
    if not sheets:
        raise InputError(f"sheet={sheet!r} is not in the workbook, which has {list(book.parts)}.")
    return sheets


def address(row: int, column: int) -> str:
    """Name a cell as Excel does."""
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(column)}{row}"


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

        self._archive = archive
        targets, kinds = {}, {}
        for link in self._root("xl/_rels/workbook.xml.rels"):
            part = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
            kind = link.attrib["Type"].rpartition("/")[2]
            kinds[kind] = part
            if kind == "worksheet":
                targets[link.attrib["Id"]] = part
        root = self._root("xl/workbook.xml")
        self.parts: dict[str, str] = {}
        self.visible: list[str] = []
        for page in root.iterfind("{*}sheets/{*}sheet"):
            link_id = next((v for key, v in page.attrib.items() if key.endswith("}id")), "")
            if link_id in targets:
                self.parts[page.attrib["name"]] = targets[link_id]
                if page.get("state", "visible") == "visible":
                    self.visible.append(page.attrib["name"])
        self._epoch = MAC_EPOCH if _is_set(root, "workbookPr", "date1904") else WINDOWS_EPOCH
        self._to_be_calculated = _is_set(root, "calcPr", "fullCalcOnLoad")
        present = {kind: part for kind, part in kinds.items() if part in archive.namelist()}
        shared = (
            self._elements(present["sharedStrings"], "si") if "sharedStrings" in present else []
        )
        self._strings = list(map(_text, shared))
        self._formats = _formats(self._root(present["styles"])) if "styles" in present else {}

    def _root(self, part: str) -> Element:
        return ElementTree.fromstring(self._archive.read(part))

    def _elements(self, part: str, *names: str) -> Iterator[Element]:
        """Yield the elements with these names one at a time, and empty each after its turn."""
        endings = tuple("}" + name for name in names)
        size = self._archive.getinfo(part).file_size
        with self._archive.open(part) as stream, Progress(size, "bytes", label="Reading") as bar:
            for _, element in ElementTree.iterparse(stream):
                if element.tag.endswith(endings):
                    yield element
                    element.clear()
                    bar.update(stream.tell())

    def sheet(self, name: str) -> Sheet:
        from openpyxl.utils import column_index_from_string, range_boundaries

        sheet, row = Sheet(), 0
        zeros, calculated = [], False
        for element in self._elements(self.parts[name], "row", "mergeCell"):
            if element.tag.endswith("mergeCell"):
                column, first, _, last = range_boundaries(element.attrib["ref"])
                if column and first and last > first:
                    sheet.merges.append((column, first, last))
                continue
            row, column = int(float(element.get("r", row + 1))), 0
            space = element.tag.removesuffix("row")
            for cell in element.iterfind(space + "c"):
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                saved = cell.findtext(space + "v")
                if (value := self._value(cell, saved)) is not None:
                    sheet.cells[column][row] = value
                if cell.find(space + "f") is None:
                    continue
                if saved == "0":
                    zeros.append((row, column))
                elif value is None and cell.get("t") != "str":
                    sheet.uncalculated.append((row, column))
                else:
                    calculated = True
        # A program that cannot calculate saves 0 for each formula, and leaves the rest to Excel.
        if self._to_be_calculated and not calculated:
            sheet.uncalculated += zeros
            for row, column in zeros:
                del sheet.cells[column][row]
        return sheet

    def _value(self, cell: Element, saved: str | None) -> Any:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return "".join(map(_text, cell.iterfind("{*}is"))) or None
        if not saved:
            return None
        if kind == "s":
            return self._strings[int(saved)] or None
        if kind == "b":
            return saved in ("1", "true")
        if kind == "e":
            return ErrorValue(saved)
        if kind not in ("n", "d"):
            return _unescaped(saved)
        return self._number(kind, saved, *self._formats.get(cell.get("s", "0"), ("", False)))

    def _number(self, kind: str, saved: str, shown_as: str, is_date: bool) -> Any:
        value: Any = None
        if kind == "n":
            value = int(saved) if saved.lstrip("-").isdigit() else float(saved)
        if kind == "d" or is_date:
            from openpyxl.styles.numbers import is_timedelta_format
            from openpyxl.utils.datetime import from_excel, from_ISO8601

            if kind == "d":
                value = from_ISO8601(saved)
            elif -600_000 < value < 2_900_000:  # the days that have a date
                value = from_excel(value, self._epoch, is_timedelta_format(shown_as))
        return Formatted(value, shown_as) if shown_as else value


def _is_set(root: Element, name: str, option: str) -> bool:
    return any(found.get(option) in ("1", "true") for found in root.iterfind("{*}" + name))


def _formats(styles: Element) -> dict[str, tuple[str, bool]]:
    """The number format of each style that has one, and whether it shows a date or a time."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

    east_asian_dates = dict.fromkeys([*range(27, 32), *range(34, 37), *range(50, 59)], "yyyy-mm-dd")
    codes = east_asian_dates | BUILTIN_FORMATS
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(own.attrib["numFmtId"])] = own.get("formatCode", "")
    used = [codes.get(int(xf.get("numFmtId", 0)), "") for xf in styles.iterfind("{*}cellXfs/{*}xf")]
    return {
        str(style): (code, is_date_format(code))
        for style, code in enumerate(used)
        if code and code.lower() != "general"
    }


def _text(element: Element) -> str:
    """The text of a string, of one run or several, without its phonetic guide."""
    space = element.tag[:-2]
    runs = [element, *element.findall(space + "r")]
    return _unescaped("".join(run.findtext(space + "t", "") for run in runs))


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    plain = ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return plain.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
