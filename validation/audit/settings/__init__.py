"""The audit's settings: every module here is found, and may define any of three functions.

``at_level(alpha)`` yields small settings, which run at both levels. ``others()`` yields those that
run at the usual level only: large families, and the counterexamples. ``invalid()`` yields wrong
versions of methods, each with the name of a setting that must catch it.
"""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from validation.audit.checks import ALPHA, HIGH_ALPHA, HOLD, Invalid, Setting


def _from_topics(function: str, *arguments: Any) -> Iterator[Any]:
    for module in pkgutil.iter_modules(__path__):
        topic = importlib.import_module(f"{__name__}.{module.name}")
        if hasattr(topic, function):
            yield from getattr(topic, function)(*arguments)


def all_settings() -> list[Setting]:
    valid = [*_from_topics("others"), *at_level(ALPHA), *at_level(HIGH_ALPHA)]
    return [*valid, *(with_invalid(version, valid) for version in _from_topics("invalid"))]


def at_level(alpha: float) -> list[Setting]:
    return [replace(one, alpha=alpha) for one in _from_topics("at_level", alpha)]


def with_invalid(version: Invalid, settings: Sequence[Setting]) -> Setting:
    """Put the version into the setting that it names, in which the real method must hold."""
    for one in settings:
        own = [
            call
            for call in one.calls
            if call.method == version.method and one.expectation(call) == HOLD
        ]
        if own and (one.name, one.alpha) == (version.setting, version.alpha):
            replicates = min(version.replicates, one.replicates)
            return replace(one, calls=own, invalid=version, replicates=replicates)
    raise LookupError(
        f"No setting {version.setting!r} holds {version.method} to alpha = {version.alpha}."
    )
