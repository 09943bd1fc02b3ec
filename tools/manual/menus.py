"""The site's menus: a page for each section of ``docs/index.md``, with the tree of its pages."""

import json
import re

from tools.manual.places import DOCS, ROOT

_LINK = re.compile(r"(?m)^- \[(.*?)\]\((.*?)\)$")
_ONLY_ON_THE_SITE = {
    "Reference": [
        ("Functions by task", "reference/index.rst"),
        ("The pdmtp command", "reference/command.rst"),
        ("Bibliography", "reference/bibliography.rst"),
    ]
}


def pages() -> dict[str, str]:
    """The index and the sections' pages, by their paths in the site's source."""
    opening, *sections = (DOCS / "index.md").read_text(encoding="utf-8").split("\n## ")
    found, index = {}, opening
    for section in sections:
        title = section.partition("\n")[0]
        links = _ONLY_ON_THE_SITE.get(title, []) + _LINK.findall(section)
        links += {"Start": _notebooks, "Project": _datasets}.get(title, list)()
        listed = "".join(f"- [{name}]({path})\n" for name, path in links)
        index += f"\n## {title}\n\n{listed}"
        found[f"section-{title.lower()}.md"] = f"# {title}\n\n{listed}{_tree(links)}"
    return {"index.md": index + _tree([("", name) for name in found]), **found}


def _tree(links: list[tuple[str, str]]) -> str:
    lines = "".join(f"{name} <{path}>\n" if name else f"{path}\n" for name, path in links)
    return f"\n```{{toctree}}\n:hidden:\n\n{lines}```\n"


def _title(text: str) -> str:
    return text.partition("\n")[0].removeprefix("# ")


def _notebooks() -> list[tuple[str, str]]:
    links = []
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        first = json.loads(path.read_text(encoding="utf-8"))["cells"][0]["source"]
        links.append((f"Notebook: {_title(''.join(first))}", f"notebooks/{path.name}"))
    return links


def _datasets() -> list[tuple[str, str]]:
    return [
        (f"Data: {_title(path.read_text(encoding='utf-8'))}", f"datasets/{path.name}")
        for path in sorted((ROOT / "datasets").glob("*.md"))
    ]
