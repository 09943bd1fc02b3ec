"""The errors and warnings that pdmtp raises."""

from __future__ import annotations

import inspect
import warnings


class InputError(ValueError):
    """The table or an argument cannot be used. The message says what to do."""


class PdmtpWarning(UserWarning):
    """A result was given, but there is something to know about it."""


class NoGuaranteeWarning(PdmtpWarning):
    """The procedure, as called, does not control its error rate."""


def warn(message: str, category: type[PdmtpWarning] = PdmtpWarning) -> None:
    """Warn, pointing at the caller's own line however deep in the package this is."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("pdmtp."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
