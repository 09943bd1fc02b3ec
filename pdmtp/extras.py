"""Optional dependencies."""

from __future__ import annotations

import importlib
from types import ModuleType


def require_extra(module: str, extra: str) -> ModuleType:
    """Import `module`, or raise an ImportError with the line that installs `extra`."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(
            f'This needs {package}, an optional part of pdmtp: pip install "pdmtp[{extra}]"',
            name=package,
        ) from error
