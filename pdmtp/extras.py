"""Optional dependencies."""

from __future__ import annotations

import importlib
import re
import sys
from types import ModuleType


def require_extra(module: str, extra: str, oldest: str | None = None) -> ModuleType:
    """Import `module`, or raise an ImportError with the line that installs `extra`.

    `oldest` refuses earlier versions, which may have been installed without the extra.
    """
    package, line = module.partition(".")[0], f'pip install "pdmtp[{extra}]"'
    try:
        imported = importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"This needs {package}, an optional part of pdmtp: {line}", name=package
        ) from error
    if oldest and _release(found := sys.modules[package].__version__) < _release(oldest):
        raise ImportError(
            f"This needs {package} {oldest} or later, not {found}: {line}", name=package
        )
    return imported


def _release(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)[:3]]
