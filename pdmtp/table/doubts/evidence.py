"""What the checks may look at: the names of all columns, and a sample of the rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.table.columns import Label, labels_of
from pdmtp.table.hypotheses import Hypotheses
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.record import origin

Fetch: TypeAlias = Callable[[IntArray], pd.DataFrame]

MAX_ROWS = 3000  # a longer table is sampled
_SPREAD_ROWS = 1000

_REST: ContextVar[tuple[Sequence[Label], Fetch] | None] = ContextVar("rest", default=None)


@contextmanager
def rest_of_table(labels: Sequence[Label], fetch: Fetch) -> Iterator[None]:
    """Let the checks see a file's columns, `labels`, while a method is given only some of them.

    ``fetch(rows)`` gives all columns at a few thousand ascending positions. It is called at most
    once, and only if a check needs it.
    """
    token = _REST.set((labels, fetch))
    try:
        yield
    finally:
        _REST.reset(token)


@dataclass(frozen=True, eq=False)
class Evidence:
    """The hypotheses that a method read, and its arguments."""

    tests: Hypotheses
    arguments: Mapping[str, Any]
    fixed_strategy: bool = False

    @cached_property
    def labels(self) -> Sequence[Label]:
        rest = _REST.get()
        return labels_of(self.tests.df) if rest is None else rest[0]

    def others(self, says_so: Callable[[Label], bool]) -> list[Label]:
        """The user's other columns with a certain kind of name."""
        found = filter(says_so, self.labels)
        return [label for label in found if label != self.tests.p_label and self.is_users(label)]

    def is_users(self, label: Label) -> bool:
        """Tell whether pdmtp did not add this column."""
        return origin(self.tests.df, label) is None

    @cached_property
    def spread(self) -> FloatArray:
        """The p-values that are present in evenly spaced rows, ascending."""
        p = np.sort(self.tests.all_p[:: self._stride])
        return p[: np.searchsorted(p, 2.0)]

    @property
    def _stride(self) -> int:
        rows = self.tests.all_p.size
        return 1 if rows <= MAX_ROWS else rows // _SPREAD_ROWS

    @cached_property
    def smallest(self) -> IntArray:
        """The positions of the smallest p-values, ascending; a repeated row has its copies here."""
        p, spread = self.tests.all_p, self.spread
        if self._stride == 1 or not spread.size:
            return np.flatnonzero(p <= 1)[:MAX_ROWS]
        wanted = MAX_ROWS - _SPREAD_ROWS
        rows = np.flatnonzero(p <= spread[min(wanted // self._stride, spread.size - 1)])
        return np.sort(rows[np.argsort(p[rows], kind="stable")[:wanted]])

    @cached_property
    def rows(self) -> IntArray:
        """The sample: those rows, and the evenly spaced ones that have a p-value."""
        spaced = np.arange(0, self.tests.all_p.size, self._stride)
        return np.union1d(self.smallest, spaced[self.tests.all_p[spaced] <= 1])

    @cached_property
    def p(self) -> FloatArray:
        return self.tests.all_p[self.rows]

    @cached_property
    def table(self) -> pd.DataFrame:
        rest = _REST.get()
        return self.tests.df.iloc[self.rows] if rest is None else rest[1](self.rows)

    def numbers(self, label: Label) -> FloatArray:
        """A column in the sample's rows, with NaN for anything that is not a number."""
        cells = self.table.get(label)
        if not isinstance(cells, pd.Series):
            return np.full(self.rows.size, np.nan)
        return parse_numbers(cells, bounds=True).values
