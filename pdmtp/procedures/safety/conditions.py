"""Conditions on the records of ADAE, as `events=` and `overview=` state them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd

from pdmtp.errors import DoubtfulInputWarning, InputError, warn
from pdmtp.kernels.arrays import BoolArray
from pdmtp.procedures.safety import adam
from pdmtp.table.columns import listing, shown

Conditions: TypeAlias = Mapping[Any, Any]
"""For each variable, the value or the list of values that a record must have."""

_STANDARD_OVERVIEW = {"Serious": "AESER", "Fatal": "AESDTH"}


@dataclass(frozen=True, eq=False)
class Condition:
    """A variable, and the values of which it must have one. None stands for a blank."""

    variable: adam.Variable
    wanted: list[Hashable]

    def __str__(self) -> str:
        values = ("blank" if value is None else str(value) for value in self.wanted)
        return f"{self.variable.cells.name} is {' or '.join(values)}"

    @property
    def met(self) -> BoolArray:
        codes = [code for value in self.wanted for code in self.variable.codes_of(value)]
        return np.isin(self.variable.codes, codes)

    @property
    def absent(self) -> list[Hashable]:
        """The values, other than a blank, that no record has."""
        return [v for v in self.wanted if v is not None and not self.variable.codes_of(v)]

    @property
    def passed_over(self) -> list[Hashable]:
        """The variable's values that are not wanted, but are a wanted one in another spelling."""
        meant = {adam.plain(value) for value in self.wanted if value is not None}
        taken = {code for value in self.wanted for code in self.variable.codes_of(value)}
        values = enumerate(self.variable.values)
        return [value for code, value in values if code not in taken and adam.plain(value) in meant]


def read_conditions(adae: adam.DataSet, given: object, argument: str) -> list[Condition]:
    """Check the conditions of `events=`, or of one row of `overview=`."""
    if not isinstance(given, Mapping):
        raise InputError(
            f"{argument}= needs a dict from variables of ADAE to their values, such as "
            f"{{'AESEV': ['MODERATE', 'SEVERE']}}, where it has {shown(given)}."
        )
    conditions = []
    for name, value in given.items():
        values = as_list(value)
        if not values or not all(map(pd.api.types.is_scalar, values)):
            raise InputError(
                f"{argument}= must give {shown(name)} a value or a list of values, not "
                f"{shown(value)}."
            )
        wanted = [None if pd.isna(one) else adam.clean(one) for one in values]
        conditions.append(Condition(adae.variable(name, argument), list(dict.fromkeys(wanted))))
    return conditions


def as_list(value: object) -> list[Any]:
    """Give one value or several as a list."""
    several = pd.api.types.is_list_like(value)
    return list(cast("Iterable[object]", value)) if several else [value]


def meeting(conditions: Iterable[Condition], among: BoolArray) -> BoolArray:
    """Those of these records that meet all conditions."""
    return np.asarray(np.logical_and.reduce([among, *(one.met for one in conditions)]))


def tell_of_unmet(condition: Condition, argument: str, *, may_be_empty: bool) -> None:
    """Warn of values that no record has; if that may well be so, only of likely misspellings."""
    variable, absent = condition.variable, condition.absent
    if may_be_empty:
        known = [adam.plain(value) for value in variable.values]
        absent = [v for v in absent if any(_is_a_slip(adam.plain(v), one) for one in known)]
    name = shown(variable.cells.name)
    if absent:
        warn(
            f"{argument}= asks for {listing(absent)} in {name}, which no record of ADAE has. It "
            f"holds {listing(variable.values) or 'only blanks'}. Check the spelling.",
            DoubtfulInputWarning,
        )
    elif others := condition.passed_over:
        warn(
            f"{argument}= leaves out the records with {listing(others)} in {name}, which is a "
            "value that it asks for in another spelling. List that too, if it means the same.",
            DoubtfulInputWarning,
        )


def _is_a_slip(typed: str, meant: str) -> bool:
    """Tell whether two words differ by about a letter, and not as GRADE 3 and GRADE 4 do."""
    digits = [list(filter(str.isdigit, word)) for word in (typed, meant)]
    close = SequenceMatcher(None, typed, meant).ratio() > 0.85
    return close and digits[0] == digits[1] and abs(len(typed) - len(meant)) <= 1


def standard_overview(adae: adam.DataSet) -> dict[str, Conditions]:
    """The serious and the fatal events, as far as ADAE has their flags."""
    overview: dict[str, Conditions] = {}
    for title, name in _STANDARD_OVERVIEW.items():
        if not adae.has(name):
            continue
        variable = adae.variable(name, "overview")
        meanings = {value: adam.flag_value(value) for value in variable.values}
        overview[title] = {name: [value for value, yes in meanings.items() if yes] or "Y"}
        if unclear := [value for value, yes in meanings.items() if yes is None]:
            warn(
                f"ADAE's {name} holds {listing(unclear)}, which is neither 'Y' nor 'N', and is "
                f"not counted as {title.lower()}. If it should be, pass your own overview=.",
                DoubtfulInputWarning,
            )
    return overview
