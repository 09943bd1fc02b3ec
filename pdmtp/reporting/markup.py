"""Build HTML so that text stays text: whatever is not `Html` already is escaped."""

from __future__ import annotations

import html
from collections.abc import Iterable
from importlib import resources


class Html(str):
    """Markup that is safe to put in a page as it is."""


def join(parts: Iterable[str]) -> Html:
    """Concatenate markup and text, escaping the text."""
    return Html("".join(part if isinstance(part, Html) else html.escape(part) for part in parts))


def tag(name: str, /, *children: str, **attributes: object) -> Html:
    """Return an element. In attribute names ``class_`` is class and ``aria_label`` aria-label."""
    settings = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{html.escape(str(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Html(f"<{name}{settings}>{join(children)}</{name}>")


def lines(parts: Iterable[str]) -> Html:
    """Join parts a line each, so that two reports can be compared with diff."""
    return Html("\n".join(join([part]) for part in parts if part))


def facts(pairs: Iterable[tuple[str, str]]) -> Html:
    """Return a list of labelled statements, without the empty ones."""
    return tag("dl", lines(join([tag("dt", key), tag("dd", text)]) for key, text in pairs if text))


def table(head: Iterable[str], groups: Iterable[Iterable[str]], kind: str) -> Html:
    """Return a table from its heading cells and groups of rows. It scrolls on a narrow screen."""
    parts = [tag("thead", tag("tr", *head)), *(tag("tbody", lines(rows)) for rows in groups)]
    return tag("div", tag("table", lines(parts), class_=kind), class_="scroll")


def document(title: str, body: Iterable[str]) -> str:
    """Return a whole page. Its policy lets it run no script and fetch nothing."""
    style = resources.files("pdmtp.reporting").joinpath("style.css").read_text(encoding="utf-8")
    head = [
        Html('<meta charset="utf-8">'),
        Html('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        Html(
            '<meta http-equiv="Content-Security-Policy" '
            "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        ),
        tag("title", title),
        tag("style", Html(style)),
    ]
    content = tag("main", lines([tag("h1", title), *body]))
    page = tag("html", lines([tag("head", lines(head)), tag("body", content)]), lang="en")
    return f"<!DOCTYPE html>\n{page}\n"
