"""The text that all procedures' docstrings share."""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar

from pdmtp.catalogue.guarantees import PROOF_IN_WORDS, Guarantee, Variant
from pdmtp.catalogue.references import cited, reference

Documented = TypeVar("Documented")

SOURCES: dict[str, str] = {}
"""What each user of `cites` cites, by its qualified name."""

_WIDTH = 92
_MAX_RELATED = 5
_LAST_SECTIONS = ("See Also", "Notes", "References", "Examples")  # in numpydoc's order

_PARTS = {
    "df": """\
df : DataFrame
    One row for each hypothesis. It is not changed. Where the method reads p-values, a Series, a
    list or an array of them will do.""",
    "p": """\
p : label, optional
    The column of raw p-values. By default, the one whose name says so.""",
    "alpha": """\
alpha : float, default 0.05
    The level at which the error rate is held.""",
    "by": """\
by : label or list of labels, optional
    Treat each group of rows by itself.""",
    "prefix": """\
prefix : str, default ""
    Put in front of the names of the new columns.
overwrite : bool, default False
    Replace columns of those names even if pdmtp did not add them.""",
    "k": """\
k : int, default 1
    Bound the chance of `k` or more false rejections.""",
    "m": """\
m : int or label, optional
    The number of tests made in each group, if the table shows only the smallest p-values. A
    column gives each `by` group its own number.""",
    "weight": """\
weight : label, optional
    A column of weights, 0 or more and of any scale, chosen without looking at the p-values.""",
    "returns": """\
Returns
-------
DataFrame
    The rows of `df`, with ``p_adj`` and ``reject`` (``p_adj <= alpha``).""",
}
_PARTS["common"] = "\n".join(_PARTS[name] for name in ("p", "alpha", "by", "prefix"))


def completed(
    docstring: str | None, guarantee: Guarantee, variants: Iterable[Variant], source: str
) -> str:
    """Replace each line such as ``{common}`` or ``{guarantee}`` by its text; add References."""
    sentences = [
        f"Controls: {guarantee.error_rate}. Assumes: {guarantee.assumption}.",
        PROOF_IN_WORDS[guarantee.proof],
        (
            "The steps depend on alpha, so ``p_adj`` holds for this alpha only."
            if guarantee.alpha_dependent
            else ""
        ),
        *map(str, variants),
        f"Source: {source}.",
    ]
    stated = "\n".join(textwrap.fill(sentence, _WIDTH) for sentence in sentences if sentence)
    return _with_references(_filled(docstring, guarantee=stated), source)


def cites(source: str) -> Callable[[Documented], Documented]:
    """Add References to the docstring of a function or class that is not a `procedure`.

    `source` is written as for `procedure`. In a function that `pdmtp` exports, lines such as
    ``{by}`` may stand for their shared text.
    """

    def complete(documented: Any) -> Any:
        SOURCES[f"{documented.__module__}.{documented.__qualname__}"] = source
        documented.__doc__ = _with_references(_filled(documented.__doc__), source)
        return documented

    return complete


def add_see_also(methods: Collection[Any]) -> None:
    """List each registered method's nearest relatives, after any that its docstring lists."""
    for method in methods:
        docstring = method.function.__doc__
        lines = [
            f"{other.name} : {other.title[0].upper()}{other.title[1:]}."
            for other in _related(method, methods)
            if not re.search(rf"^(\w+, )*{other.name}(, \w+)*( :|$)", _see_also(docstring), re.M)
        ]
        lines.append("methods : Every method, with its error rate and assumptions.")
        method.function.__doc__ = _extended(docstring, "See Also", lines)


def _see_also(docstring: str) -> str:
    return docstring.partition(_heading("See Also"))[2].partition("\n\n")[0]


def _related(method: Any, methods: Collection[Any]) -> list[Any]:
    """The topic's other methods: those with the same error rate first, then those declared near.

    A method that is alone in its topic gets those with its error rate that need only p-values.
    """

    def same_rate(other: Any) -> bool:
        return bool(other.guarantee.error_rate == method.guarantee.error_rate)

    topic = [other for other in methods if other.topic == method.topic]
    place = topic.index(method)
    others = sorted(
        topic, key=lambda other: (not same_rate(other), abs(topic.index(other) - place))
    )
    plain = [other for other in methods if other.needs == "p-values" and same_rate(other)]
    return (others[1:] or [other for other in plain if other is not method])[:_MAX_RELATED]


def _filled(docstring: str | None, **own: str) -> str:
    parts = {f"{{{name}}}": text for name, text in {**_PARTS, **own}.items()}
    lines = inspect.cleandoc(docstring or "").splitlines()
    return "\n".join(parts.get(line, line) for line in lines) + "\n"


def _with_references(docstring: str, source: str) -> str:
    entries = [
        textwrap.fill(
            f".. [{number}] {reference(key)}",
            _WIDTH,
            subsequent_indent="   ",
            break_on_hyphens=False,
        )
        for number, key in enumerate(cited(source), 1)
    ]
    return _extended(docstring, "References", entries) if entries else docstring


def _heading(title: str) -> str:
    return f"\n{title}\n{'-' * len(title)}\n"


def _extended(docstring: str, title: str, lines: list[str]) -> str:
    """Add lines to the end of a section, which is begun in its place if there is none."""
    later = _LAST_SECTIONS[_LAST_SECTIONS.index(title) + 1 :]
    starts = [docstring.find(_heading(section)) for section in later]
    end = min((start for start in starts if start >= 0), default=len(docstring))
    heading = "" if _heading(title) in docstring else _heading(title)
    return docstring[:end] + heading + "\n".join(lines) + "\n" + docstring[end:]
