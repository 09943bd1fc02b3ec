"""A graph as text: JSON to store it, DOT for Graphviz, and labels for people."""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from pdmtp.errors import InputError
from pdmtp.procedures.graphs.parts import GraphParts, Name, positions, read_names
from pdmtp.table.columns import listing

FORMAT = "pdmtp.graph"
VERSION = 1
EPSILON = 1e-3  # edges up to this weight are drawn dashed

_LISTED = 30
_FIELDS = ("format", "version", "names", "weights", "transitions", "requires")


def to_json(graph: GraphParts) -> str:
    """Write the stored format, with a line for each row so that two versions compare well."""

    def block(rows: Sequence[Any]) -> str:
        lines = ",\n".join(f"    {json.dumps(row)}" for row in rows)
        return f"[\n{lines}\n  ]" if rows else "[]"

    requires = [
        {"hypothesis": name, "one_of": one_of}
        for name, lists in graph.requires().items()
        for one_of in lists
    ]
    values = (
        json.dumps(FORMAT),
        json.dumps(VERSION),
        json.dumps(graph.names if graph.named else None),
        json.dumps(graph.weights.tolist()),
        block(graph.transitions.tolist()),
        block(requires),
    )
    fields = ",\n".join(f'  "{key}": {value}' for key, value in zip(_FIELDS, values, strict=True))
    return f"{{\n{fields}\n}}\n"


def from_json(text: str | bytes) -> dict[str, Any]:
    """Read the stored format, and return the arguments of `Graph`."""
    stored = _parse(text)
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise InputError(f'This JSON is not a graph: it lacks "format": "{FORMAT}".')
    version = stored.get("version")
    if version != VERSION or isinstance(version, bool):
        raise InputError(
            f"The graph is stored in version {version!r} of the format, and this release of pdmtp "
            f"reads version {VERSION}. If a later release wrote it, upgrade pdmtp."
        )
    # A misspelt "requires" must not pass for a graph without restrictions.
    if unknown := [key for key in stored if key not in _FIELDS]:
        raise InputError(
            f"Unknown field {listing(unknown)}. A graph's JSON has {listing(_FIELDS)}."
        )
    for key in ("weights", "transitions"):
        if not isinstance(stored.get(key), list):
            raise InputError(f'A graph\'s JSON must have an array "{key}".')
    names = stored.get("names")
    known = read_names(len(stored["weights"]) if names is None else names)
    return {
        "weights": stored["weights"],
        "transitions": stored["transitions"],
        "names": names,
        "requires": _stored_requirements(stored.get("requires", []), known),
    }


def _parse(text: str | bytes) -> Any:
    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError(f"a field is repeated among {listing([key for key, _ in pairs])}")
        return dict(pairs)

    try:
        text = text.removeprefix("\ufeff") if isinstance(text, str) else text
        return json.loads(text, object_pairs_hook=distinct)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(
            f"The graph is not valid JSON ({error}). Pass the text that Graph.to_json wrote; for "
            "a file, that is Path(name).read_text()."
        ) from None


def _stored_requirements(entries: Any, names: Sequence[Name]) -> dict[Name, list[Any]]:
    if not isinstance(entries, list) or not all(
        isinstance(entry, dict) and set(entry) == {"hypothesis", "one_of"} for entry in entries
    ):
        raise InputError(
            '"requires" must be an array of objects such as {"hypothesis": "H3", "one_of": ["H1"]}.'
        )
    requires: dict[Name, list[Any]] = {}
    for entry in entries:
        (node,) = positions([entry["hypothesis"]], names, "requires")
        requires.setdefault(names[node], []).append(entry["one_of"])
    return requires


def to_dot(graph: GraphParts) -> str:
    """Write Graphviz's DOT. Nodes are numbered, so that names appear only in quoted labels."""
    requires = graph.requires()
    lines = []
    for node, name in enumerate(graph.names):
        label = [printable(name), share_text(graph.weights[node])]
        if name in requires:
            label.append(f"requires {requirement_text(requires[name])}")
        lines.append(f"  n{node + 1} [label={_quoted(label)}];")
    for source, target in np.argwhere(graph.transitions > 0):
        share = graph.transitions[source, target]
        style = ", style=dashed" if share <= EPSILON else ""
        lines.append(f'  n{source + 1} -> n{target + 1} [label="{share_text(share)}"{style}];')
    return "\n".join(["digraph {", *lines, "}", ""])


def _quoted(lines: Sequence[str]) -> str:
    # Graphviz reads backslash escapes and character entities even within quotes.
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "\\n".join(line.translate(escapes) for line in lines) + '"'


def describe(graph: GraphParts) -> str:
    """List each hypothesis with its weight, its edges and its requirements."""
    m, requires = len(graph.names), graph.requires()
    lines = [f"Graph of {m} {'hypothesis' if m == 1 else 'hypotheses'}"]
    for node, name in enumerate(graph.names[:_LISTED]):
        weight, row = graph.weights[node], graph.transitions[node]
        targets = np.flatnonzero(row)
        edges = [f"{printable(graph.names[i])}: {share_text(row[i])}" for i in targets[:8]]
        lines.append(
            f"  {printable(name)} ({share_text(weight)})"
            + (f" -> {', '.join(edges)}" if edges else "")
            + (f" and {len(targets) - len(edges)} more" if len(targets) > len(edges) else "")
            + (f"; requires {requirement_text(requires[name])}" if name in requires else "")
        )
    if m > _LISTED:
        lines.append(f"  and {m - _LISTED} more")
    return "\n".join(lines)


def printable(name: Name) -> str:
    """Return a name on one line, with a space for each character that cannot be shown."""
    return "".join(letter if letter.isprintable() else " " for letter in str(name))


def share_text(share: float, digits: int = 3) -> str:
    """Show a weight briefly, but never one that is merely close to 0 or 1 as 0 or 1."""
    if 1e-14 < 1 - share < EPSILON / 2:
        return f"1 - {1 - share:.{min(digits - 1, 3)}g}".replace("e-0", "e-")
    decimal = f"{share:.{digits}g}".replace("e-0", "e-")
    fraction = Fraction(share).limit_denominator(12)
    is_fraction = abs(fraction - share) < 1e-14 * share < abs(float(decimal) - share)
    return str(fraction) if is_fraction else decimal


def requirement_text(lists: Sequence[Sequence[Name]]) -> str:
    """Put requirements into words: ``H1 and (H2 or H3)``."""
    parts = [" or ".join(printable(name) for name in one_of) for one_of in lists]
    return " and ".join(
        f"({part})" if len(one_of) > 1 and len(lists) > 1 else part
        for part, one_of in zip(parts, lists, strict=True)
    )
