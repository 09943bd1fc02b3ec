"""The errors and warnings that pdmtp raises."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

__all__ = ["DoubtfulInputWarning", "InputError", "NoGuaranteeWarning", "PdmtpWarning"]


class InputError(ValueError):
    """The table or an argument cannot be used. The message says what to do."""


class PdmtpWarning(UserWarning):
    """A result was given, but there is something to know about it."""


class NoGuaranteeWarning(PdmtpWarning):
    """The procedure, as called, does not control its error rate."""


class DoubtfulInputWarning(PdmtpWarning):
    """The input is valid, but there is evidence that it is not what was meant."""


_HELD: ContextVar[list[PdmtpWarning] | None] = ContextVar("held_warnings", default=None)
_NOTED: ContextVar[tuple[list[str], ...]] = ContextVar("noted_warnings", default=())


@contextmanager
def held_warnings() -> Iterator[list[PdmtpWarning]]:
    """Collect what `warn` would show. Unlike ``catch_warnings``, this leaves other threads be."""
    held: list[PdmtpWarning] = []
    tokens = _HELD.set(held), _NOTED.set(())
    try:
        yield held
    finally:
        _HELD.reset(tokens[0])
        _NOTED.reset(tokens[1])


@contextmanager
def noted_warnings() -> Iterator[list[str]]:
    """Keep the text of each warning, which is still shown, so that a report can repeat it."""
    noted: list[str] = []
    token = _NOTED.set((*_NOTED.get(), noted))
    try:
        yield noted
    finally:
        _NOTED.reset(token)


def warn(message: str, category: type[PdmtpWarning] = PdmtpWarning) -> None:
    """Warn, pointing at the caller's own line however deep in the package this is."""
    for noted in _NOTED.get():
        noted.append(message)
    if (held := _HELD.get()) is not None:
        held.append(category(message))
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("pdmtp."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
