"""Checks of the arguments that are not columns. Each returns the value in its plain type."""

from __future__ import annotations

from collections.abc import Collection
from numbers import Integral, Real
from typing import TypeVar

import numpy as np

from pdmtp.errors import InputError

Choice = TypeVar("Choice")

MAX_EXACT_INTEGER = 2**53  # beyond it, floats cannot count


def fraction(name: str, value: object, *, zero: bool = False, one: bool = False) -> float:
    """A number between 0 and 1; `zero` and `one` admit the ends."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if 0 < number < 1 or (zero and number == 0) or (one and number == 1):
            return number
    low, high = "at least" if zero else "above", "at most" if one else "below"
    raise InputError(f"{name}= must be a number {low} 0 and {high} 1, not {value!r}.")


def count(name: str, value: object, *, least: int = 1, most: int = MAX_EXACT_INTEGER) -> int:
    """A whole number within bounds; 1e6 is one."""
    if isinstance(value, Real) and not isinstance(value, bool) and value % 1 == 0:
        number = int(value) if isinstance(value, Integral) else int(float(value))
        if number > most:
            raise InputError(f"{name}= must be at most {most:,}, not {value!r}.")
        if number >= least:
            return number
    raise InputError(f"{name}= must be a whole number of at least {least}, not {value!r}.")


def seed(value: object) -> int:
    """The seed of a random generator."""
    return count("seed", value, least=0, most=2**128)


def choice(name: str, value: object, options: Collection[Choice]) -> Choice:
    """One of a few words or numbers."""
    if isinstance(value, str | Real) and not isinstance(value, bool):
        for option in options:
            if option == value:
                return option
    raise InputError(f"{name}= must be one of {', '.join(map(repr, options))}, not {value!r}.")


def flag(name: str, value: object) -> bool:
    """True or False, and nothing that merely looks like them."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise InputError(f"{name}= must be True or False, not {value!r}.")


def text(name: str, value: object) -> str:
    """A string."""
    if isinstance(value, str):
        return value
    raise InputError(f"{name}= must be text, not {value!r}.")
