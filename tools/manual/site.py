"""Gather the written pages, the notebooks and the generated pages as Sphinx's source."""

import json
import re
import shutil
from pathlib import Path

from tools.manual import evidence, menus, reference
from tools.manual.places import DOCS, ROOT

# Fenced code, a heading or a link is left as it is; any other code span may name a function.
_SPANS = re.compile(r"(?ms)^```.*?^```|^#[^\n]*|\[[^]\n]*\]\([^)]*\)|`(?P<code>[^`]+)`")
_CALL = re.compile(r"(?:pdmtp\.|df\.mtp\.)?(?P<name>(?:plot\.)?\w+)(?P<call>\([^`]*\))?")
_ALSO_COLUMNS = {"rejected", "letters", "methods", "families", "scenarios"}


def assemble(source: Path) -> None:
    """Write the whole source into a new folder."""
    shutil.copytree(DOCS, source, ignore=shutil.ignore_patterns("__pycache__", "draw.py"))
    shutil.copytree(ROOT / "datasets", source / "datasets", ignore=_all_but_pages)
    shutil.copytree(ROOT / "notebooks", source / "notebooks", ignore=_all_but_pages)
    for name, text in (reference.pages() | evidence.site_pages()).items():
        (source / name).parent.mkdir(exist_ok=True)
        (source / name).write_text(text, encoding="utf-8")
    for name, text in menus.pages().items():
        (source / name).write_text(text, encoding="utf-8")
    for page in [*source.glob("*.md"), *source.glob("generated/*.md")]:
        text = page.read_text(encoding="utf-8").replace("](../notebooks/", "](notebooks/")
        text = text.replace("](../datasets/", "](datasets/")
        text = re.sub(r"(?ms)^(```pycon.*?)\n*^```", r"\1\n```", text)  # doctest's empty last line
        up = "" if page.parent == source else "../"
        page.write_text(linked(text, up), encoding="utf-8")
    for notebook in source.glob("notebooks/*.ipynb"):
        cells = json.loads(notebook.read_text(encoding="utf-8").replace("](../docs/", "](../"))
        notebook.write_text(json.dumps(cells), encoding="utf-8")


def _all_but_pages(folder: str, names: list[str]) -> list[str]:
    return [name for name in names if not name.endswith((".md", ".ipynb"))]


def linked(text: str, up: str) -> str:
    """Turn each function's name in a page into a link to its reference."""
    entries = reference.entries()

    def link(span: re.Match[str]) -> str:
        named = _CALL.fullmatch(span["code"] or "")
        if not named or named["name"] not in entries:
            return span[0]
        if named["name"] in _ALSO_COLUMNS and span["code"] == named["name"]:
            return span[0]
        return f"[{span[0]}]({up}reference/{entries[named['name']].page}.rst)"

    return _SPANS.sub(link, text)
