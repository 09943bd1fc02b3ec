"""Read CDISC ADaM data sets as pandas delivers them, and count the subjects with each event."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, IntArray
from pdmtp.table.columns import Label, column, labels_of, listing, shown
from pdmtp.table.groups import read_groups
from pdmtp.table.ordering import ordered_categorical
from pdmtp.table.validation import failure

UNCODED = "Uncoded"

STUDY_KEY = "mtp_study"
"""The entry of ``attrs`` that tells the report what a table of adverse events counted."""

_SAS_ZERO = 2.0**-260  # pandas.read_sas returns this for the 0 of a transport file
_YES: tuple[object, ...] = ("Y", "YES", 1)
_NO: tuple[object, ...] = ("N", "NO", 0)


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
        """Tell for each row whether its value is one of `wanted`, in any letter case."""
        listed = set(wanted)
        found = [(v.upper() if isinstance(v, str) else v) in listed for v in self.values.tolist()]
        return np.array([*found, False])[self.codes]


@dataclass(frozen=True)
class DataSet:
    """ADAE or ADSL, under the name that errors call it by."""

    name: str
    frame: pd.DataFrame

    def variable(self, name: Label, argument: str) -> Variable:
        """Find a variable in either letter case, and clean its distinct values."""
        try:
            name = self._spelled(name, argument)
            cells, groups = column(self.frame, name, argument), read_groups(self.frame, [name])
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        distinct = cells.iloc[groups.first_rows].astype(object)
        cleaned = [None if pd.isna(value) else clean(value) for value in distinct]
        present = {value for value in cleaned if value is not None}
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
        yes = variable.among(_YES)
        variable.require(
            yes | variable.among(_NO) | (variable.codes < 0),
            "be a flag, with 'Y', 'N' or a blank",
            f"Recode these cells, or name another variable with {argument}=.",
        )
        return yes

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
    if isinstance(value, bytes):
        value = decoded(value)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str):
        return value.strip() or None
    if isinstance(value, float) and (value.is_integer() or value == _SAS_ZERO):
        return int(value)
    return value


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
    rows = subjects.values[subjects.codes].get_indexer(events.values)[events.codes]
    events.require(
        rows >= 0,
        "have no subject who is missing from ADSL",
        "Pass the whole ADSL, with identifiers written the same way. "
        "To analyse a subgroup, name its flag with population=.",
    )
    return rows.astype(np.int64)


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


def count_subjects(
    system: Variable, term: Variable, subject: IntArray, arm: IntArray, counted: BoolArray
) -> pd.DataFrame:
    """Count distinct subjects: a row for each body system and term, a column for each arm code.

    `subject` and `arm` are given for each record. Blank codes are named, and sorted last.
    """
    system_codes, system_labels = _with_uncoded(system)
    term_codes, term_labels = _with_uncoded(term)
    records = pd.DataFrame(
        {"system": system_codes, "term": term_codes, "arm": arm, "subject": subject}
    )
    affected = records[counted].drop_duplicates()
    counts = affected.groupby(["system", "term", "arm"]).size().unstack(fill_value=0)
    counts.index = pd.MultiIndex.from_arrays(
        [
            system_labels[counts.index.get_level_values("system")],
            term_labels[counts.index.get_level_values("term")],
        ],
        names=["body_system", "term"],
    )
    return counts


def _with_uncoded(variable: Variable) -> tuple[IntArray, pd.Index[str]]:
    labels = list(dict.fromkeys([*map(str, variable.values), UNCODED]))
    place = {label: code for code, label in enumerate(labels)}
    recode = np.array([place[str(value)] for value in [*variable.values, UNCODED]])
    return recode[variable.codes], pd.Index(labels)
