"""Carry a file's own cells over into the output, beside the columns that a method added."""

import os
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from pdmtp.atomic import written_whole
from pdmtp.errors import warn
from pdmtp.files.cells import as_text
from pdmtp.files.columns import cells_where, matching
from pdmtp.files.excel_output import check_sheet_size
from pdmtp.files.parquet import append_to_parquet
from pdmtp.files.tables import Table
from pdmtp.files.writing import has_row_labels, output_format, write_table
from pdmtp.kernels.arrays import BoolArray
from pdmtp.table.columns import Label


@dataclass(frozen=True, eq=False)
class Carried:
    """A result that starts with the columns of a table, and has its rows, or those `kept`."""

    result: pd.DataFrame
    table: Table
    added: Collection[Label]
    read: Collection[Label]  # the columns that the method was given
    kept: BoolArray | None = None

    def write(self, path: str | os.PathLike[str]) -> None:
        suffix = output_format(path)
        if suffix == ".parquet" and self.table.arrow is not None:
            with written_whole(path) as scratch:
                append_to_parquet(self.table.arrow, self.result, self.added, self.kept, scratch)
        elif suffix == ".parquet":
            write_table(self._typed(), path)
        elif suffix == ".xlsx":
            check_sheet_size(*self.result.shape)
            write_table(self._as_in_sheet(), path)
        else:
            write_table(self.as_text(), path)

    def as_read(self) -> pd.DataFrame:
        """The result under the table's own index."""
        index = self.table.frame.index
        return self.result.set_axis(index if self.kept is None else index[self.kept])

    def as_text(self) -> pd.DataFrame:
        """The result with the table's cells as they were typed."""
        table, own = self.table, {}
        for place, cells in table.cells.items():
            if place in table.in_doubt and self._name(place) not in self.read:
                cells = table.codes[place]
                self._warn_of_points(place)
            own[place] = pd.arrays.ArrowExtensionArray(cells)
        return self._with(own | self._nested())

    def _warn_of_points(self, place: int) -> None:
        cells = self.table.codes[place]
        cell = cells_where(cells, matching(cells, r"\d\.\d"))[0].as_py()
        warn(
            f"Column {self._name(place)!r} is written as typed, though {cell!r} now stands beside "
            "decimal points. If it holds numbers above a thousand, give decimal=','; if it holds "
            "codes, name it in text=."
        )

    def _typed(self) -> pd.DataFrame:
        """The result with possible codes as text, unless the method read them as numbers."""
        codes = self.table.codes.items()
        unread = {place: cells for place, cells in codes if self._name(place) not in self.read}
        return self._with({place: as_text(cells).values.array for place, cells in unread.items()})

    def _as_in_sheet(self) -> pd.DataFrame:
        stored = self.table.stored
        if stored is None:
            return self._with(self._nested()) if self.table.arrow is not None else self._typed()
        return self._with({p: pd.Series(stored(p), dtype=object).array for p in self.table.cells})

    def _nested(self) -> dict[int, Any]:
        """A Parquet file's lists and records, whose integers pandas may have rounded."""
        source, names = self.table.arrow, self.table.frame.columns
        if source is None or names.has_duplicates:
            return {}
        return {
            names.tolist().index(field.name): pd.arrays.ArrowExtensionArray(source[field.name])
            for field in source.schema
            if pa.types.is_nested(field.type) and field.name in names
        }

    def _name(self, place: int) -> Label:
        return "" if place < 0 else self.table.frame.columns[place]

    def _with(self, own: dict[int, Any]) -> pd.DataFrame:
        """The result with these arrays in the place of the table's columns or index."""
        rows = slice(None) if self.kept is None else np.flatnonzero(self.kept)
        frame = self.table.frame
        labelled = has_row_labels(frame)
        index = frame.index[rows] if labelled else pd.RangeIndex(len(self.result))
        if labelled and isinstance(index, pd.RangeIndex) and index.name is None:
            index = pd.Index(index.to_numpy())
        if -1 in own:
            index = pd.Index(own[-1][rows], tupleize_cols=False)
        columns = {
            place: own[place][rows] if place in own and name not in self.added else values.array
            for place, (name, values) in enumerate(self.result.items())
        }
        carried = pd.DataFrame({p: _series(values) for p, values in columns.items()}, copy=False)
        carried.index, carried.columns = index, self.result.columns
        carried.attrs = self.result.attrs
        return carried


def _series(values: Any) -> "pd.Series[Any]":
    """Wrap an array, and keep pandas from inferring another type for objects."""
    return pd.Series(values, dtype=object if values.dtype.name == "object" else None, copy=False)
