"""Turn the words on a command line into a function's arguments."""

import argparse
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd

from pdmtp.cli.flags import Flag
from pdmtp.errors import InputError
from pdmtp.files.encoding import decode
from pdmtp.files.matrix import read_matrix
from pdmtp.files.reading import naming_the_file, read_content
from pdmtp.table.columns import Label, column, labels_of

_TRUTH = {"yes": True, "true": True, "no": False, "false": False}


def read_arguments(
    flags: Sequence[Flag], given: argparse.Namespace, table: pd.DataFrame | None = None
) -> dict[str, Any]:
    """Give the value of each flag that was given. Names are looked up in `table`."""
    typed = {flag.name: getattr(given, flag.name) for flag in flags if flag.name in given}
    known = _known_names(flags, typed, table) if table is not None else {}
    arguments = {}
    for flag in flags:
        if flag.name in typed:
            value = typed[flag.name] if flag.is_switch else _value(flag, typed[flag.name], known)
            arguments[flag.name] = value
            if flag.stored_class:  # later flags may name a graph's hypotheses
                known = {str(name): name for name in getattr(value, "names", ())} | known
    return arguments


def files_named(flags: Iterable[Flag], given: argparse.Namespace) -> list[str]:
    """The words that may name a file to read."""
    return [
        word
        for flag in flags
        if flag.stored_class or flag.takes_matrix
        for word in getattr(given, flag.name, [])
    ]


def _known_names(
    flags: Sequence[Flag], typed: Mapping[str, Any], table: pd.DataFrame
) -> dict[str, Label]:
    """Map words to the table's column labels, and for --order and the like, to its cells."""
    known = {str(label): label for label in labels_of(table)}
    labelling = [flag for flag in flags if flag.takes_label]
    naming = [f for f in flags if f.takes_requirements or (f.takes_label and 0 not in f.depths)]
    if any(flag.name in typed for flag in naming):
        named = [typed.get(f.name, [f.default])[0] for f in labelling if f.depths == {0}]
        for label in [known[word] for word in named if word in known]:
            cells = column(table, label, str(label)).dropna().unique().tolist()
            known = {str(cell): cell for cell in cells} | known
    return known


def _value(flag: Flag, words: Sequence[str], known: Mapping[str, Label]) -> Any:
    """Each repetition of a flag adds to a list, and so does each comma outside a name."""
    if flag.takes_requirements:
        return _requirements(flag, words, known)
    if flag.takes_each and any("=" in word for word in words):
        return _by_name(flag, words, known)
    if flag.takes_matrix or flag.depths == {0}:
        if len(words) > 1:
            raise InputError(f"{flag.option} takes one value, but is given {len(words)} times.")
        return _single(flag, words[0], known)
    lists = [[_single(flag, part, known) for part in _split(flag, word, known)] for word in words]
    if 2 in flag.depths:
        return lists
    values = [value for inner in lists for value in inner]
    return values[0] if len(values) == 1 and 0 in flag.depths else values


def _requirements(
    flag: Flag, words: Sequence[str], known: Mapping[str, Label]
) -> dict[Label, list[list[Label]]]:
    """Read "c=a,b1|b2": c requires a, and one of b1 and b2. Repeating the flag adds more."""

    def parts(text: str, mark: str) -> list[str]:
        return [text] if text in known else [part.strip() for part in text.split(mark)]

    def name(word: str) -> Label:
        return known.get(word, int(word) if word.isdecimal() else word)

    requires: dict[Label, list[list[Label]]] = {}
    for word in words:
        # A name may hold "=" itself, as "PD-L1 >= 1" does.
        cuts = [place for place, letter in enumerate(word) if letter == "="]
        cut = next((place for place in cuts if word[:place].strip() in known), word.find("="))
        lists = [parts(each, "|") for each in parts(word[cut + 1 :].strip(), ",")]
        if cut < 1 or not all(map(all, lists)):
            raise InputError(f"{flag.option} must be {flag.placeholder}, not {word!r}.")
        needs = requires.setdefault(name(word[:cut].strip()), [])
        needs += [[name(each) for each in one_of] for one_of in lists]
    return requires


def _by_name(flag: Flag, words: Sequence[str], known: Mapping[str, Label]) -> dict[Label, Any]:
    """Read "os=pocock,pfs=hsd(-4)". A name may hold commas, and a value may not."""
    values: dict[Label, Any] = {}
    for word in words:
        pairs = re.findall(r"(.+?)=([^=,]+)(?:,|$)", word)
        if ",".join(map("=".join, pairs)) != word:
            raise InputError(f"{flag.option} must be {flag.placeholder}, not {word!r}.")
        for name, value in ((name.strip(), value.strip()) for name, value in pairs):
            if known.get(name, name) in values:
                raise InputError(f"{flag.option} names {name!r} twice. Give it one value.")
            values[known.get(name, name)] = _single(flag, value, known)
    return values


def _split(flag: Flag, word: str, known: Mapping[str, Label]) -> list[str]:
    is_whole = word in known or flag.stored_class
    return [word] if is_whole else [part.strip() for part in word.split(",")]


def _single(flag: Flag, word: str, known: Mapping[str, Label]) -> Any:
    if flag.stored_class:
        with naming_the_file(word):
            return flag.stored_class.from_json(decode(read_content(word), None))
    if flag.takes_each and bool in flag.accepts:
        if word.lower() not in _TRUTH:
            raise InputError(f"{flag.option} takes yes or no, or NAME=yes|no,..., not {word!r}.")
        return _TRUTH[word.lower()]
    for literal in flag.words:
        if word == str(literal):
            return literal
    if flag.takes_label and word in known:
        return known[word]
    if flag.takes_label and word.lower() == "none" and isinstance(flag.default, str):
        return None
    if flag.takes_number or flag.takes_label:
        for number in (int, float):
            with suppress(ValueError):
                return number(word)
    if flag.takes_matrix:
        return read_matrix(word)
    if flag.takes_label or str in flag.accepts:
        return word
    forms = [repr(literal) for literal in flag.words] + (["a number"] if flag.takes_number else [])
    raise InputError(f"{flag.option} must be {' or '.join(forms)}, not {word!r}.")
