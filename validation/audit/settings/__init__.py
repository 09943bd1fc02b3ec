"""The audit's settings, a module for each topic.

Each has ``at_level(alpha)``, small settings that run at both levels, and ``others()``, which run
at the usual level only: large families, and the counterexamples.
"""

from __future__ import annotations

import importlib
import pkgutil
from dataclasses import replace
from types import ModuleType

from validation.audit.checks import ALPHA, HIGH_ALPHA, Setting


def _topics() -> list[ModuleType]:
    names = [module.name for module in pkgutil.iter_modules(__path__)]
    return [importlib.import_module(f"{__name__}.{name}") for name in names]


def at_level(alpha: float) -> list[Setting]:
    return [replace(one, alpha=alpha) for topic in _topics() for one in topic.at_level(alpha)]


def others() -> list[Setting]:
    return [one for topic in _topics() for one in topic.others()]


def all_settings() -> list[Setting]:
    return [*others(), *at_level(ALPHA), *at_level(HIGH_ALPHA)]
