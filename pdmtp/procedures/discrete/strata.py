"""The strata column: a row's 2 x 2 tables, as the JSON text ``[[x1, n1, x2, n2], ...]``."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.discrete.counts import MAX_COUNT
from pdmtp.procedures.discrete.kernels.stratified import Stratified
from pdmtp.procedures.discrete.supports import distinct_cells, text_column
from pdmtp.table.columns import Label, column
from pdmtp.table.numbers import MISSING_MARKS
from pdmtp.table.validation import Content, Rule

_NONE = np.empty((0, 4))


@dataclass(frozen=True, eq=False)
class Strata:
    """Each distinct set of tables once. `codes` has each row's set, or -1 if it has none."""

    cells: pd.Series[Any]
    tables: Stratified
    codes: IntArray
    unreadable: BoolArray

    def rows_with_only(self, sound_tables: BoolArray) -> BoolArray:
        """The rows all of whose tables are among these."""
        return np.append(self.tables.sets.tally(~sound_tables) == 0, True)[self.codes]

    def spread(self, values: FloatArray) -> FloatArray:
        """Give each row the value of its set."""
        return np.append(values, np.nan)[self.codes]


def _tables(cell: Any) -> FloatArray | None:
    """A line for each table of one cell; None if it is unreadable."""
    try:
        if isinstance(cell, str):
            if cell.strip() in MISSING_MARKS:
                return _NONE
            if "true" in cell or "false" in cell:
                return None
            if not isinstance(cell := json.loads(cell), list):
                return None
        elif pd.isna(cell) is True:
            return _NONE
        tables = np.array(list(cell))
    except (ValueError, TypeError, RecursionError):
        return None
    if tables.shape == (0,):
        return _NONE
    is_table = tables.ndim == 2 and tables.shape[1] == 4 and tables.dtype.kind in "iuf"
    return tables.astype(np.float64) if is_table else None


def _parse(cells: pd.Series[Any]) -> Strata:
    which, distinct = distinct_cells(cells)
    parsed = [*map(_tables, distinct), _NONE]  # the extra one is for missing cells
    sizes = np.array([0 if tables is None else len(tables) for tables in parsed])
    counts = np.concatenate([tables for tables in parsed if tables is not None])
    codes = np.where(sizes > 0, np.cumsum(sizes > 0) - 1, -1)
    unreadable = np.array([tables is None for tables in parsed])
    tables = Stratified(counts.T, Groups.of_sizes(sizes[sizes > 0]))
    return Strata(cells, tables, codes[which], unreadable[which])


def _are_counts(strata: Strata) -> BoolArray:
    counts = strata.tables.counts
    whole = (counts >= 0) & (counts <= MAX_COUNT) & (counts == np.floor(counts))
    return strata.rows_with_only(whole.all(axis=0))


def _within_totals(strata: Strata) -> BoolArray:
    x1, n1, x2, n2 = strata.tables.counts
    return strata.rows_with_only((x1 <= n1) & (x2 <= n2))


STRATA: Content[Strata] = Content(
    _parse,
    (
        Rule(
            "hold a list of tables [x1, n1, x2, n2], or that as JSON text",
            lambda strata: ~strata.unreadable,
            "Write two strata as [[3, 40, 1, 53], [8, 44, 1, 33]], or let "
            "adverse_event_table(strata=...) count them.",
        ),
        Rule(
            f"hold counts, whole numbers from 0 to {MAX_COUNT:,}",
            _are_counts,
            "Give counts, not rates or percentages, and leave an unknown stratum out.",
        ),
        Rule(
            "hold counts no larger than their totals",
            _within_totals,
            "A table is [x1, n1, x2, n2], where n1 and n2 are all subjects of the two arms.",
        ),
    ),
)


def read_strata(df: pd.DataFrame, label: Label) -> Strata:
    """Find and validate a strata column."""
    try:
        cells = column(df, label, "strata")
    except InputError as error:
        raise InputError(f"{error} adverse_event_table(strata=...) adds such a column.") from None
    return STRATA.read(cells)


def strata_texts(tables: IntArray) -> list[str]:
    """The text of each row, from an array of rows by strata by x1, n1, x2 and n2."""
    return [json.dumps(row.tolist()) for row in tables]


def strata_column(texts: list[str]) -> pd.Categorical[str]:
    """A categorical of the rows' texts."""
    return text_column(texts, np.arange(len(texts)))
