"""Functions of a frame as methods of an accessor."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from types import MethodType
from typing import Any


class Bound:
    """Binds a function to the accessor's frame, so that its signature and help are its own."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def __get__(self, accessor: Any, owner: type | None = None) -> Callable[..., Any]:
        return self._function if accessor is None else MethodType(self._function, accessor._df)


def bind(accessor: type, functions: Iterable[Callable[..., Any]]) -> None:
    """Make each function a method of the class, under the function's name.

    Editors do not run this. For them, ``make stubs`` declares the methods of a class ``X`` in
    ``pdmtp._signatures.XMethods``, which ``X`` inherits from under ``TYPE_CHECKING``.
    """
    for function in functions:
        setattr(accessor, function.__name__, Bound(function))
