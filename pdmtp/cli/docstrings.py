"""Help text, taken from a function's numpydoc docstring."""

import inspect
import re
from collections.abc import Callable
from typing import Any

_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_PARAMETER = re.compile(r"^(\S.*?)(?: :.*)?\n((?:[ ].*\n|\n)*)", re.MULTILINE)


def description(function: Callable[..., Any]) -> str:
    """The text above the docstring's first section."""
    return _plain(_SECTION.split(inspect.getdoc(function) or "")[0]).strip()


def parameter_help(function: Callable[..., Any]) -> dict[str, str]:
    """Map each documented parameter to its description, on one line."""
    _, *parts = _SECTION.split(f"{inspect.getdoc(function)}\n")
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    return {
        name.strip(): _plain(" ".join(text.split()))
        for names, text in _PARAMETER.findall(sections.get("Parameters", ""))
        for name in names.split(",")
    }


def _plain(text: str) -> str:
    return re.sub(r"`| \[\d+\]_", "", text)
