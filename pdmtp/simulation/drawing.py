"""Drawing replicates, in pieces that do not depend on how they are batched."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from pdmtp.catalogue.claims import REPLICATE
from pdmtp.errors import InputError
from pdmtp.table import arguments as check
from pdmtp.table.columns import listing

MAX_REPLICATES = 10**9
MAX_ROWS_DRAWN = 10**9
PIECE_ROWS = 2**14  # part of the random stream: changing it changes every seeded result

DrawArrays: TypeAlias = Callable[[np.random.Generator, int], Mapping[str, ArrayLike]]
DrawTable: TypeAlias = Callable[[np.random.Generator], pd.DataFrame]
Piece: TypeAlias = tuple[pd.DataFrame, NDArray[np.int64]]
"""Whole replicates, one after the other, and the number of rows in each."""


@dataclass(frozen=True, eq=False, repr=False)
class Scenario:
    """A way to draw a table of hypotheses whose truth is known.

    The functions of `pdmtp.scenarios` make one; `assign` and `pipe` derive others from it.
    """

    _name: str
    _pieces: Callable[[np.random.Generator, int], Iterator[Piece]]
    _size: int | None = None  # rows in a replicate, where that is fixed
    _known: Mapping[str, Callable[[], Any]] = field(default_factory=dict)
    _steps: tuple[Callable[[pd.DataFrame], pd.DataFrame], ...] = ()

    def __repr__(self) -> str:
        return f"<Scenario: {self._name}{f', {self._size:,} hypotheses' if self._size else ''}>"

    def draw(self, replicates: int = 1, *, seed: int = 0) -> pd.DataFrame:
        """Give the first tables that `simulate` uses with this seed, numbered in ``replicate``."""
        replicates = check.count("replicates", replicates, most=MAX_ROWS_DRAWN // (self._size or 1))
        table, _ = next(batches(self, replicates, seed, check.MAX_EXACT_INTEGER))
        return table

    def pipe(self, function: Callable[..., pd.DataFrame], /, **arguments: Any) -> Scenario:
        """Pass the drawn tables through ``function(table, **arguments)``.

        The table holds many replicates, so the function must work row by row, or group by the
        column ``replicate``. It must keep that column, and draw no random numbers.
        """
        if not callable(function):
            raise InputError(f"pipe() takes a function of a table, not {function!r}.")
        return replace(self, _steps=(*self._steps, lambda table: function(table, **arguments)))

    def assign(self, **columns: Any) -> Scenario:
        """Add columns: one value, a value for each hypothesis, or a function as for `pipe`."""
        values = {
            name: self._repeated(name, value) if pd.api.types.is_list_like(value) else value
            for name, value in columns.items()
        }
        return self.pipe(lambda table: table.assign(**values))

    def _repeated(self, name: str, values: Any) -> Callable[[pd.DataFrame], Any]:
        cells = pd.Series(values).array
        if self._size not in (None, len(cells)):
            raise InputError(
                f"{name}= has {len(cells):,} values, but the scenario has {self._size:,} "
                "hypotheses. Give one value for each."
            )

        def repeated(table: pd.DataFrame) -> Any:
            replicates = table.groupby(REPLICATE)
            if (replicates.size() != len(cells)).any():
                raise InputError(
                    f"{name}= has {len(cells):,} values, but not every replicate has that many "
                    "rows. Add the column in the function that draws the table."
                )
            return cells.take(replicates.cumcount().to_numpy())

        return repeated


def of_arrays(name: str, draw: DrawArrays, size: int, **known: Callable[[], Any]) -> Scenario:
    """Draw `size` hypotheses at a time for many replicates. `known` gives methods' arguments."""
    count = max(1, PIECE_ROWS // size)

    def pieces(rng: np.random.Generator, replicates: int) -> Iterator[Piece]:
        for start in range(0, replicates, count):
            # The last piece is drawn whole too, so that a longer run extends a shorter one.
            drawn, used = draw(rng, count), min(count, replicates - start)
            columns = {
                label: _spread(label, values, (count, size))[:used].flatten()
                for label, values in drawn.items()
            }
            yield pd.DataFrame(columns, copy=False), np.full(used, size)

    return Scenario(name, pieces, size, known)


def _spread(label: str, values: ArrayLike, shape: tuple[int, int]) -> NDArray[Any]:
    try:
        return np.broadcast_to(values, shape)
    except ValueError:
        raise InputError(
            f"For {shape[0]:,} replicates of {shape[1]:,} hypotheses, {label!r} must have the "
            f"shape {shape} or {shape[1:]}, or be one value. It has {np.shape(values)}."
        ) from None


def of_tables(draw: DrawTable) -> Scenario:
    """Draw one replicate at a time."""

    def pieces(rng: np.random.Generator, replicates: int) -> Iterator[Piece]:
        columns = None
        for _ in range(replicates):
            table = draw(rng)
            if not isinstance(table, pd.DataFrame):
                raise InputError(
                    f"The scenario's function must return a DataFrame, not {type(table).__name__}."
                )
            if any(table.index.names):
                table = table.reset_index()
            columns = table.columns if columns is None else columns
            if set(table.columns) != set(columns):
                raise InputError(
                    f"The scenario's function gave the columns {listing(columns)}, and later "
                    f"{listing(table.columns)}. Return the same columns every time."
                )
            yield table.copy(), np.array([len(table)])  # the function may refill one frame

    return Scenario(getattr(draw, "__name__", "function"), pieces)


def batches(
    scenario: Scenario, replicates: int, seed: int, rows: int
) -> Iterator[tuple[pd.DataFrame, range]]:
    """Yield tables of about `rows` rows, in whole pieces, with the numbers of their replicates."""
    rng = np.random.default_rng(check.seed(seed))
    pieces = scenario._pieces(rng, replicates)
    done = 0
    for first in pieces:
        tables, sizes, held = [], [], 0
        for table, size in itertools.chain([first], pieces):
            tables.append(table)
            sizes.append(size)
            held += max(len(table), 64)  # a frame costs memory, however few its rows
            if held >= rows:
                break
        counts = np.concatenate(sizes)
        numbers = range(done, done + counts.size)
        done = numbers.stop
        yield (
            _finished(scenario, tables, np.repeat(np.arange(numbers.start, done), counts)),
            numbers,
        )


def _finished(
    scenario: Scenario, tables: list[pd.DataFrame], replicate: NDArray[Any]
) -> pd.DataFrame:
    table = pd.concat([table for table in tables if len(table)] or tables[:1], ignore_index=True)
    if REPLICATE in table.columns:
        raise InputError(f"The simulator adds the column {REPLICATE!r}. Give yours another name.")
    table.insert(0, REPLICATE, replicate)
    for step in scenario._steps:
        table = step(table)
        if not isinstance(table, pd.DataFrame) or REPLICATE not in table.columns:
            raise InputError(f"pipe()'s function must return a DataFrame with {REPLICATE!r} in it.")
    return table
