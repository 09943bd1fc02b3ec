"""Read CDISC ADaM data sets as pandas delivers them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.table.columns import Label, column, labels_of, listing, shown
from pdmtp.table.groups import read_groups
from pdmtp.table.numbers import MISSING_MARKS, SAS_ZERO, parse_numbers
from pdmtp.table.ordering import ordered_categorical
from pdmtp.table.validation import failure

R_BLANK = "NA"  # as R writes a missing value

_YES: tuple[object, ...] = ("Y", "YES", 1)
_NO: tuple[object, ...] = ("N", "NO", 0)
_NUMBER = re.compile(r"[0-9]{1,100}(\.[0-9]*)?")


@dataclass(frozen=True)
class Variable:
    """A column as codes into its distinct values, in sorted order; -1 where it is blank."""

    data_set: str
    cells: pd.Series[Any]
    codes: IntArray
    values: pd.Index[Any]

    def require(self, passed: BoolArray, must: str, remedy: str) -> None:
        """Enforce a rule, with an error that names the data set, the variable and the rows."""
        if not passed.all():
            raise InputError(f"{self.data_set}: {failure(self.cells, ~passed, must, remedy)}")

    def among(self, wanted: Iterable[object]) -> BoolArray:
        """Tell for each row whether its value is one of `wanted`."""
        return np.append(self.values.isin(list(wanted)), False)[self.codes]

    def distinct(self, rows: BoolArray) -> pd.Series[Any]:
        """The values that these rows have."""
        codes = np.flatnonzero(np.bincount(self.codes[rows] + 1)[1:])
        return pd.Series(self.values[codes], dtype=object, name=self.cells.name)

    def codes_of(self, value: Hashable) -> list[int]:
        """The codes that match a cleaned value, or a blank for None.

        A number matches the text that spells it, since a reader of files takes the identifiers
        0101 and 1001 for text, and 1001 alone for a number.
        """
        if value is None:
            return [-1, *self.codes_of(R_BLANK)]
        if value in self._places:
            return [self._places[value]]
        if not isinstance(value, str):
            return self._texts_by_number.get(value, [])
        return [self._places[number]] if (number := _as_number(value)) in self._places else []

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return {value: code for code, value in enumerate(self.values.tolist())}

    @cached_property
    def _texts_by_number(self) -> dict[Hashable, list[int]]:
        found: dict[Hashable, list[int]] = {}
        for value, code in self._places.items():
            if isinstance(value, str):
                found.setdefault(_as_number(value), []).append(code)
        return found


@dataclass(frozen=True)
class DataSet:
    """ADAE or ADSL, under the name that errors call it by."""

    name: str
    frame: pd.DataFrame

    @classmethod
    def of(cls, argument: str, frame: object) -> DataSet:
        """Check the argument `adae` or `adsl`."""
        if not isinstance(frame, pd.DataFrame):
            raise InputError(
                f"{argument} must be a DataFrame, not a {type(frame).__name__}. "
                "Read a file with pdmtp.read_table."
            )
        return cls(argument.upper(), frame)

    def has(self, name: Label) -> bool:
        """Tell whether there is such a variable, in either letter case."""
        return str(name).casefold() in {str(label).casefold() for label in labels_of(self.frame)}

    def variable(self, name: Label, argument: str) -> Variable:
        """Find a variable in either letter case, and clean its distinct values."""
        name, cells = self._cells(name, argument)
        try:
            groups = read_groups(self.frame, [name])
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        distinct = cells.iloc[groups.first_rows].astype(object)
        cleaned = list(map(clean, distinct.where(distinct.notna(), None).tolist()))
        present = dict.fromkeys(cleaned)  # in order of appearance, which is often sorted already
        present.pop(None, None)
        if (stated := ordered_categorical(cells)) is not None:
            ordered = [v for v in dict.fromkeys(map(clean, stated.categories)) if v in present]
        else:
            ordered = sorted(present, key=_alphabetical)
        place = {value: code for code, value in enumerate(ordered)}
        codes = np.array([place.get(value, -1) for value in cleaned], dtype=np.int64)[groups.codes]
        return Variable(self.name, cells, codes, pd.Index(ordered, dtype=object))

    def flag(self, name: Label | None, argument: str) -> BoolArray:
        """Read a flag such as SAFFL. Blank means no; without a name, every row has it."""
        if name is None:
            return np.ones(len(self.frame), dtype=bool)
        try:
            variable = self.variable(name, argument)
        except InputError as error:
            raise InputError(f"{error} To count every row, pass {argument}=None.") from None
        meanings = [*map(flag_value, variable.values), False]
        variable.require(
            np.array([meaning is not None for meaning in meanings])[variable.codes],
            "be a flag, with 'Y', 'N' or a blank",
            f"Recode these cells, or name another variable with {argument}=.",
        )
        return np.array(meanings, dtype=bool)[variable.codes]

    def days(
        self, name: Label, argument: str, rows: BoolArray, whose: str, remedy: str
    ) -> FloatArray:
        """Read a number of days, which these rows must have. The others get 0."""
        cells = self._cells(name, argument)[1]
        days = (
            cells.dt.total_seconds().to_numpy(np.float64, na_value=np.nan) / 86_400
            if cells.dtype.kind == "m"
            else parse_numbers(cells).values
        )
        if (bad := rows & ~((days > 0) & (days < np.inf))).any():
            problem = failure(
                cells, bad, f"hold a number of days above 0 for every {whose}", remedy
            )
            raise InputError(f"{self.name}: {problem}")
        return np.where(rows, days, 0.0)

    def _cells(self, name: Label, argument: str) -> tuple[Label, pd.Series[Any]]:
        try:
            name = self._spelled(name, argument)
            return name, pd.Series(column(self.frame, name, argument), name=name)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None

    def _spelled(self, name: Label, argument: str) -> Label:
        labels = labels_of(self.frame)
        if not isinstance(name, str) or name in labels:
            return name
        alike = [label for label in labels if str(label).casefold() == name.casefold()]
        if len(alike) > 1:
            raise InputError(f"{argument}={name!r} could be {listing(alike)}. Spell one exactly.")
        return alike[0] if alike else name


def clean(value: object) -> Hashable:
    """Undo what SAS files do to a value: bytes, padding, blanks for missing, floats for codes."""
    if type(value) is str:  # by far the commonest
        return value.strip() or None
    if isinstance(value, bytes):
        value = decoded(value)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str):
        return value.strip() or None
    if isinstance(value, float) and (value.is_integer() or value == SAS_ZERO):
        return int(value)
    return value


def flag_value(value: Hashable) -> bool | None:
    """What a cleaned value means in a flag; None if it is neither yes, no nor a blank."""
    word = _as_number(value.upper()) if isinstance(value, str) else value
    return True if word in _YES else False if word in _NO or value in MISSING_MARKS else None


def plain(value: Hashable) -> str:
    """A value without what spellings of it differ in: case, spacing, Unicode form, Y or YES."""
    if flag_value(value):
        return "y"
    return "".join(unicodedata.normalize("NFKC", str(value)).casefold().split())


def _as_number(text: str) -> Hashable:
    """The number that a text spells, or else the text."""
    if not _NUMBER.fullmatch(text):
        return text
    return int(text) if text.isdigit() else float(text)


def decoded(raw: bytes) -> str:
    """Read text of unknown encoding: as UTF-8 if it is valid, and else as Latin-1."""
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("latin-1")


def _alphabetical(value: Hashable) -> tuple[bool, float, str, str]:
    if isinstance(value, int | float):
        return False, value, "", ""
    return True, 0, str(value).casefold(), str(value)


def subject_rows(events: Variable, subjects: Variable) -> IntArray:
    """Return the row of ADSL that each record of ADAE belongs to."""
    for variable in (subjects, events):
        variable.require(variable.codes >= 0, "name a subject in every row", "Fill these cells in.")
    subjects.require(
        np.bincount(subjects.codes)[subjects.codes] == 1,
        "have no duplicate subject",
        "Keep one row for each subject, and pass ADAE first and ADSL second.",
    )
    matches = list(map(subjects.codes_of, events.values.tolist()))
    found = np.array([len(codes) for codes in matches], dtype=np.int64)[events.codes]
    events.require(
        found < 2,
        "have no number that fits several identifiers of ADSL, as 101 fits '101' and '0101'",
        "Read ADAE's identifiers as text.",
    )
    events.require(
        found > 0,
        "have no subject who is missing from ADSL",
        "Pass the whole ADSL, with identifiers written the same way. "
        "To analyse a subgroup, name its flag with population=.",
    )
    codes = np.array([codes[0] for codes in matches], dtype=np.int64)
    return np.argsort(subjects.codes)[codes[events.codes]]


def arm_codes(arm: Variable, included: BoolArray, wanted: Sequence[Hashable]) -> list[int]:
    """Return the codes of the wanted arms, each of which needs a subject in the population."""
    arm.require(
        (arm.codes >= 0) | ~included,
        "give the arm of every subject in the population",
        "Fill these cells in, or leave the subjects out by the flag that population= names.",
    )
    known = {arm.values[code]: int(code) for code in np.unique(arm.codes[included])}
    for value in wanted:
        if value not in known:
            raise InputError(
                f"Unknown arm {shown(value)}: no subject of the population has it in ADSL's "
                f"{shown(arm.cells.name)}, which holds {listing(known) or 'no arm for them'}. "
                "Choose from those, or name another variable with arm=."
            )
    return [known[value] for value in wanted]
