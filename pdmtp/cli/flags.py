"""A flag for each argument of a function, made from its annotation and its docstring."""

import argparse
import inspect
import re
import types
import typing
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NoReturn, get_args, get_origin, get_type_hints

import pandas as pd

from pdmtp.cli.docstrings import parameter_help
from pdmtp.errors import InputError

REQUIRED = inspect.Parameter.empty


class Parser(argparse.ArgumentParser):
    """Reports a mistake as any other bad input, and takes no abbreviations."""

    def __init__(self, command: str, usage: str, description: str) -> None:
        super().__init__(
            prog=f"pdmtp {command}",
            usage=f"%(prog)s {usage}".rstrip(),
            description=description,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # a new flag must not change what an old command line means
        )

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Let a value begin with a dash, as in ``--scale -log10``."""
        options, words = self._option_string_actions, [""]
        for word in args:
            awaited = words[-1] in options and options[words[-1]].nargs is None
            if awaited and re.match("-[^-]", word) and word not in options:
                words[-1] += f"={word}"
            else:
                words.append(word)
        return super().parse_known_args(words[1:], namespace)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See '{self.prog} --help'.")


@dataclass(frozen=True)
class Flag:
    """One argument of a function.

    `accepts` holds the types in its annotation, out of any unions and lists, and `words` its
    literal values. `depths` says how they may be nested: 0 is one value, 1 a list, 2 a list of
    lists.
    """

    name: str
    default: Any
    help: str
    accepts: frozenset[Any]
    words: tuple[Any, ...]
    depths: frozenset[int]

    @property
    def option(self) -> str:
        return option_for(self.name)

    @property
    def is_switch(self) -> bool:
        return self.accepts == {bool} and not self.words

    @property
    def takes_label(self) -> bool:
        return Hashable in self.accepts or {str, int} <= self.accepts

    @property
    def takes_number(self) -> bool:
        return float in self.accepts or (int in self.accepts and str not in self.accepts)

    @property
    def takes_requirements(self) -> bool:
        """It takes a dict from a name to lists of names, as `requires` does."""
        dicts = [get_args(kind) for kind in self.accepts if get_origin(kind) is Mapping]
        return any(depth == 2 for _, values in dicts for _, depth in _leaves(values, 0))

    @property
    def takes_each(self) -> bool:
        """It takes one word or truth value, or else a dict of these by name."""
        has_dict = any(get_origin(kind) is Mapping for kind in self.accepts)
        return has_dict and self.depths == {0} and bool(self.accepts & {str, bool})

    @property
    def takes_matrix(self) -> bool:
        return pd.DataFrame in self.accepts

    @property
    def stored_class(self) -> Any:
        """The class, such as `Graph`, that is read from a JSON file, if it takes one."""
        return next((kind for kind in self.accepts if hasattr(kind, "from_json")), None)

    @property
    def placeholder(self) -> str:
        if self.stored_class:
            return "FILE"
        if self.takes_matrix:
            return "NUMBER|FILE"
        if self.takes_requirements:
            return "NAME=THIS,AND,EITHER|OR"
        if self.takes_each:
            return "NAME=yes|no,..." if bool in self.accepts else "TEXT|NAME=TEXT,..."
        forms = [str(word) for word in self.words]
        if self.takes_label:
            forms.append("COLUMN" if Hashable in self.accepts and 0 in self.depths else "NAME")
        elif str in self.accepts:
            forms.append("TEXT")
        if self.takes_number:
            forms.append("NUMBER")
        return ("|".join(forms) or "VALUE") + (",..." if max(self.depths) > 0 else "")


def option_for(name: str) -> str:
    return "--" + name.replace("_", "-")


def flags_of(function: Callable[..., Any], *, tables: int = 1, **narrower: Any) -> list[Flag]:
    """Describe the function's arguments, but for the tables that it takes first.

    `narrower` replaces annotations that take more than a command line can say.
    """
    annotated = types.SimpleNamespace(__annotations__=function.__annotations__ | narrower)
    hints = get_type_hints(annotated, inspect.unwrap(function).__globals__)
    helps = parameter_help(function)
    flags = []
    for name, parameter in list(inspect.signature(function).parameters.items())[tables:]:
        if parameter.kind is parameter.VAR_KEYWORD:
            continue
        leaves = [leaf for leaf in _leaves(hints[name], 0) if leaf[0] is not types.NoneType]
        literals = [kind for kind, _ in leaves if get_origin(kind) is Literal]
        flags.append(
            Flag(
                name=name,
                default=parameter.default,
                help=helps.get(name, ""),
                accepts=frozenset(kind for kind, _ in leaves if kind not in literals),
                words=tuple(dict.fromkeys(word for kind in literals for word in get_args(kind))),
                depths=frozenset(depth for _, depth in leaves),
            )
        )
    return flags


def _leaves(hint: Any, depth: int) -> Iterator[tuple[Any, int]]:
    """Yield each type in an annotation, with the number of lists around it."""
    origin = get_origin(hint)
    if origin in (typing.Union, types.UnionType):
        for member in get_args(hint):
            yield from _leaves(member, depth)
    elif origin in (list, Collection, Iterable, Sequence):
        yield from _leaves(get_args(hint)[0], depth + 1)
    else:
        yield hint, depth


def add_flags(parser: Parser, title: str, flags: Iterable[Flag]) -> None:
    """Add flags that keep their words as typed, and leave no trace if they are not given."""
    group = parser.add_argument_group(title)
    for flag in flags:
        shown = flag.default not in (REQUIRED, None, "", ()) and not flag.is_switch
        note = (f" Default: {flag.default}." if shown else "") + (
            " Required." if flag.default is REQUIRED else ""
        )
        options: dict[str, Any] = {
            "help": (flag.help + note).replace("%", "%%"),
            "default": argparse.SUPPRESS,
        }
        if not flag.is_switch:
            options |= {"action": "append", "metavar": flag.placeholder}
            options["required"] = flag.default is REQUIRED
            if flag.takes_each and bool in flag.accepts:  # by itself, it is a switch
                options |= {"nargs": "?", "const": "yes"}
        else:
            options["action"] = argparse.BooleanOptionalAction if flag.default else "store_true"
        group.add_argument(flag.option, **options)


def in_flags(message: str, names: Collection[str]) -> str:
    """Reword a message about Python arguments: ``overwrite=True`` becomes ``--overwrite``."""

    def reword(match: re.Match[str]) -> str:
        name, value = match["name"], match["value"]
        if name not in names:
            return match[0]
        if value in (None, "True"):
            return option_for(name)
        if value.startswith("{"):
            value = re.sub(r"""[{}"']""", "", value).replace(": ", "=")
        if value.startswith("["):
            value = value[1:-1].replace(", ", ",")
        return f"{option_for(name)} {'none' if value == 'None' else value}"

    def as_command(match: re.Match[str]) -> str:
        flags = re.sub(r"(?:^|, )(\w+)=", r" --\1 ", match["given"])
        return f"`pdmtp p_from FILE{flags}`" + (", giving --scale" if match["scale"] else "")

    message = re.sub(
        r"p_from\((?P<given>(?:'[^']*'|[^')])*)\)(?P<scale>, giving scale=)?", as_command, message
    )
    value = r"""'[^']*'|"[^"]*"|\[[^]]*\]|\{[^{}]*\}|-?\w+(?:\.\d+)?"""
    message = re.sub(rf"(?<![\w'\"/-])(?P<name>[a-z]\w*)=(?P<value>{value})?", reword, message)
    return message.replace("pdmtp.methods()", "'pdmtp methods'")
