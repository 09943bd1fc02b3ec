"""Reading `spending=`: the name of a spending function, or a user's own."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.sequential.kernels import spending
from pdmtp.procedures.sequential.kernels.designs import MAX_CHECKED_LEVEL
from pdmtp.procedures.sequential.kernels.spending import Spend
from pdmtp.procedures.sequential.layout import Layout, for_each_hypothesis
from pdmtp.table.columns import shown

OneSpending: TypeAlias = str | Callable[[float, float], float]
Spending: TypeAlias = OneSpending | Mapping[Any, OneSpending]

_PLAIN = {
    "obrien_fleming": (spending.obrien_fleming, "Lan-DeMets, O'Brien-Fleming type"),
    "pocock": (spending.pocock, "Lan-DeMets, Pocock type"),
}
_FAMILIES = {
    "hsd": (spending.hwang_shih_de_cani, "Hwang-Shih-De Cani, gamma = {:g}", -math.inf),
    "power": (spending.power, "power {:g} of the spending time", 0.0),
}
_WITH_NUMBER = r"(\w+)\( *([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?) *\)"
_CHECKED_LEVELS = np.append(np.geomspace(1e-6, 0.008, 15), np.linspace(0.01, MAX_CHECKED_LEVEL, 30))
_NOISE = 1e-14  # of a function that subtracts from 1
_FULL = 1e-6  # how nearly, in relative terms, the whole level must be spent at time 1


def named(name: object) -> tuple[Spend, str] | None:
    """The spending function of this name, and its name in prose."""
    if not isinstance(name, str):
        return None
    match = re.fullmatch(_WITH_NUMBER, name.strip())
    if match and match[1] in _FAMILIES:
        function, words, above = _FAMILIES[match[1]]
        if above < (number := float(match[2])) < math.inf:
            return partial(function, number), words.format(number)
    return _PLAIN.get(name.strip())


def read_spending(layout: Layout, given: object, time: FloatArray) -> tuple[IntArray, list[Spend]]:
    """The distinct spending functions, and which of them serves each row."""
    each = for_each_hypothesis(layout, given, "spending")
    for name, one in zip(layout.names, each, strict=False):
        if not callable(one) and named(one) is None:
            whose = "" if one is given else f" for {shown(name)}"
            raise InputError(
                "spending= must be 'obrien_fleming', 'pocock', 'hsd(g)' with any number g, "
                "'power(r)' with r above 0, a function f(level, s), or a dict of these by "
                f"hypothesis, not {shown(one)}{whose}."
            )
    distinct = [one for number, one in enumerate(each) if each.index(one) == number]
    which = np.array([distinct.index(one) for one in each], dtype=np.int64)[layout.hypothesis]
    functions: list[Spend] = []
    for number, one in enumerate(distinct):
        known = named(one)
        functions.append(known[0] if known else partial(_call_each, one))
        if not known and (rows := layout.in_order[which[layout.in_order] == number]).size:
            _check_own(functions[-1], layout, rows, time)
    return which, functions


def _call_each(function: Callable[..., Any], level: FloatArray, time: FloatArray) -> FloatArray:
    """A user's function need only take plain numbers."""
    spent = []
    for pair in zip(level.ravel().tolist(), time.ravel().tolist(), strict=True):
        try:
            spent.append(float(function(*pair)))
        except (TypeError, ValueError, ArithmeticError) as error:
            raise _unusable(pair, f"fails ({error})") from error
        if not math.isfinite(spent[-1]):
            raise _unusable(pair, f"gives {spent[-1]}")
    return np.reshape(spent, level.shape)


def _unusable(pair: tuple[float, float], what: str) -> InputError:
    return InputError(
        f"The function of spending= {what} at level {pair[0]:.6g} and spending time {pair[1]:.6g}. "
        "Make f(level, s) give a number for every level in (0, 1) and every s in (0, 1]."
    )


def _check_own(function: Spend, layout: Layout, rows: IntArray, time: FloatArray) -> None:
    """Refuse a function under which a rise in level could undo a rejection, or overspend."""
    levels = _CHECKED_LEVELS
    times = np.unique(np.append(time[rows], 1.0))
    table = function(*np.meshgrid(levels, times))
    if (wrong := np.abs(table[-1] - levels) > _FULL * levels).any():
        last, at = int(rows[time[rows].argmax()]), np.flatnonzero(wrong)[-1]
        raise InputError(
            f"{layout.name(last)} has a spending function with f({levels[at]:.4g}, 1) = "
            f"{table[-1, at]:.6g}, so its bounds up to {layout.when(last)} would not be those of "
            "its level. Make f(level, 1) equal the level."
        )
    previous = np.where(layout.look > 0, time[layout.before], 0.0)[rows]
    steps, firsts = np.unique(np.column_stack([previous, time[rows]]), axis=0, return_index=True)
    table = np.vstack([np.zeros_like(levels), table])
    start, end = (table[np.searchsorted(times, ends, side="right")] for ends in steps.T)
    faults = (
        (end - start < -_NOISE, "a negative amount", "rise with the spending time"),
        (end > levels * (1 + _FULL), "more than the whole level", "stay within the level"),
        (
            np.diff(end - start, prepend=0.0) < -_NOISE,
            "less than it does at a lower level",
            f"spend more at every analysis as the level rises to {MAX_CHECKED_LEVEL}",
        ),
    )
    for wrong, what, must in faults:
        if wrong.any():
            step, at = np.argwhere(wrong)[0]
            row = int(rows[firsts[step]])
            raise InputError(
                f"{layout.name(row)} has a spending function that, at {layout.when(row)} and level "
                f"{levels[at]:.4g}, spends {what}. That would void the guarantee. Make "
                f"f(level, s) {must}, or use a named function such as 'obrien_fleming'."
            )
