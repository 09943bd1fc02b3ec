"""The lines of a table of adverse events, and the subjects that each line counts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from pdmtp.errors import DoubtfulInputWarning, warn
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.safety import adam
from pdmtp.procedures.safety.study import ANY, BODY_SYSTEM, TERM
from pdmtp.table.columns import listing, shown
from pdmtp.table.doubts import tell_of_similar_labels

UNCODED = "Uncoded"


class Coding(NamedTuple):
    """Each record's place among `labels`, the last of which may stand for blanks."""

    codes: IntArray
    labels: list[str]

    @classmethod
    def of(cls, variable: adam.Variable) -> Coding:
        texts = [UNCODED if value == adam.R_BLANK else str(value) for value in variable.values]
        labels = list(
            dict.fromkeys([*(str(v) for v in variable.values if v != adam.R_BLANK), UNCODED])
        )
        place = {label: code for code, label in enumerate(labels)}
        return cls(np.array([place[text] for text in [*texts, UNCODED]])[variable.codes], labels)


@dataclass(frozen=True, eq=False)
class Tally:
    """`lines` has scope, body_system and term. The arrays have an entry for each affected subject
    of each line: the number of that subject's records there, and the day of the first.
    """

    lines: pd.DataFrame
    line: IntArray
    subject: IntArray
    records: IntArray
    first_day: FloatArray

    def total(self, members: BoolArray, values: FloatArray | IntArray | None = None) -> IntArray:
        """For each line, the number of its affected `members`, or the sum of their `values`."""
        own = members[self.subject]
        return np.bincount(self.line[own], None if values is None else values[own], len(self.lines))

    def by_stratum(self, members: BoolArray, strata: IntArray, count: int) -> IntArray:
        """The affected `members`, with a row for each line and a column for each stratum."""
        own = members[self.subject]
        cells = self.line[own] * count + strata[self.subject[own]]
        return np.bincount(cells, minlength=len(self.lines) * count).reshape(-1, count)


def tally(
    systems: Coding | None,
    terms: Coding,
    subject: IntArray,
    days: FloatArray | None,
    counted: BoolArray,
    totals: bool,
    overview: Mapping[str, BoolArray],
) -> Tally:
    """Count the `counted` records. Any event comes first, and a total before its terms."""
    rows, width = np.flatnonzero(counted), len(terms.labels) + 1
    system = np.zeros_like(rows) if systems is None else systems.codes[rows]
    # A key sorts the lines. Its remainder is 0 for a body system's total, and then counts terms.
    parts = [(rows, system * width + terms.codes[rows] + 1)]
    if totals and systems is not None:
        parts.append((rows, system * width))
    coded = [(rows, *pd.factorize(own)) for rows, own in parts]
    keys = np.sort(np.concatenate([distinct for _, _, distinct in coded]))
    wide: dict[str | None, BoolArray] = {None: counted} if totals else {}
    wide.update(overview.items())
    placed = [(rows, len(wide) + np.searchsorted(keys, own)[at]) for rows, at, own in coded]
    placed += [(np.flatnonzero(met), np.full(met.sum(), n)) for n, met in enumerate(wide.values())]
    records, line = map(np.concatenate, zip(*placed, strict=True))

    span = int(subject.max(initial=0)) + 1
    codes, pairs = pd.factorize(line * span + subject[records])
    affected = Groups(codes, pairs.size)
    first_day = np.empty(0) if days is None else affected.min(days[records])

    def named(labels: list[str], codes: IntArray) -> pd.Series[str]:
        return pd.Series(labels).reindex(codes).reset_index(drop=True)

    titles = [title for title in wide if title is not None]
    first = np.r_[[-1] * totals, len(terms.labels) + np.arange(len(titles))].astype(np.int64)
    systems_of = np.full(keys.size, -1) if systems is None else keys // width
    lines = {
        "scope": named([BODY_SYSTEM, TERM, ANY], np.r_[np.full(len(wide), 2), keys % width > 0]),
        "body_system": named((systems or terms).labels, np.r_[np.full(len(wide), -1), systems_of]),
        "term": named([*terms.labels, *titles], np.r_[first, keys % width - 1]),
    }
    return Tally(pd.DataFrame(lines), pairs // span, pairs % span, affected.sizes, first_day)


def tell_of_coding(system: adam.Variable | None, term: adam.Variable, counted: BoolArray) -> None:
    """Warn of blank terms, and of one event that is split between several rows."""
    blank = counted & np.isin(term.codes, term.codes_of(None))
    if blank.any():
        warn(
            f"ADAE's {term.cells.name} is blank in {blank.sum():,} of the {counted.sum():,} "
            f"counted records, which make up the term {UNCODED!r}. If they are no events, as after "
            "a left join with ADSL, or lie outside a query such as SMQ01NAM, list the terms to "
            "count with events=, or drop these records.",
            DoubtfulInputWarning,
        )
    tell_of_similar_labels(term.distinct(counted), "terms")
    if system is None:
        return
    tell_of_similar_labels(system.distinct(counted), "body systems")
    coded, width = counted & ~blank, len(system.values) + 1
    pairs = pd.unique(term.codes[coded] * width + system.codes[coded] + 1)
    if (split := np.flatnonzero(np.bincount(pairs // width) > 1)).size:
        under = np.sort(pairs[pairs // width == split[0]] % width)
        names = [system.values[code - 1] if code else UNCODED for code in under]
        others = (
            f", and so it is with {listing(term.values[split[1:]], 3)}" if split[1:].size else ""
        )
        warn(
            f"The term {shown(term.values[split[0]])} stands under several body systems, "
            f"{listing(names, 3)}{others}. Its subjects are split between rows, which can hide a "
            "signal. Give each term its primary body system, or count by term alone with "
            "body_system=None.",
            DoubtfulInputWarning,
        )
