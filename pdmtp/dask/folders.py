"""A folder of Parquet files as one table, with every column as it was stored."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from pdmtp.dask.hive import hive_columns
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.storage import Folder, table_files
from pdmtp.errors import InputError, warn
from pdmtp.files.parquet import lost_orders
from pdmtp.table.columns import listing
from pdmtp.table.ordering import LOST_ORDER_KEY

ATTRS = b"PANDAS_ATTRS"  # where pandas keeps ``df.attrs`` in a file

_PARTITION_ROWS = 2_000_000
_PARTITION_BYTES = 64 * 2**20
_MIN_PARTITIONS = 16  # if there are as many row groups
_READERS = 8  # of the files' footers, which at a URL take mostly waiting


class _Footer(NamedTuple):
    """What a file says of itself."""

    schema: pa.Schema
    groups: list[tuple[int, int]]  # the rows and the bytes of each row group
    lost_orders: list[str]


class Piece(NamedTuple):
    """One row group of a file."""

    name: str
    number: int
    rows: int
    load: float  # as a share of a full partition
    implied: dict[str, Any]  # the labels of its folders, and a named index stored as a range


@dataclass(frozen=True, eq=False)
class Partition:
    """Consecutive row groups, and the number of the rows before them."""

    pieces: list[Piece]
    start: int


@dataclass(frozen=True, eq=False)
class Reader:
    """Reads partitions of a folder, with types that hold the values of every file."""

    folder: Folder
    schema: pa.Schema
    int96_unit: str

    def arrow(self, partition: Partition, columns: Sequence[str] | None = None) -> pa.Table:
        schema = self.schema
        if columns is not None:
            wanted = {*columns, *(schema.pandas_metadata or {}).get("index_columns", [])}
            schema = pa.schema([one for one in schema if one.name in wanted], schema.metadata)
        tables = [self._piece(piece, schema) for piece in partition.pieces]
        return pa.concat_tables(tables) if tables else schema.empty_table()

    def pandas(self, partition: Partition, columns: Sequence[str] | None = None) -> pd.DataFrame:
        # Integers with gaps become Python objects, as floats would round the large ones.
        table = self.arrow(partition, columns)
        df: pd.DataFrame = table.to_pandas(integer_object_nulls=True, use_threads=False)
        if not (self.schema.pandas_metadata or {}).get("index_columns"):
            first = partition.start + 1  # messages count rows from 1
            df.index = pd.RangeIndex(first, first + len(df))
        return df if columns is None else df[list(columns)]

    def _piece(self, piece: Piece, schema: pa.Schema) -> pa.Table:
        stored = [name for name in schema.names if name not in piece.implied]
        with self.folder.open(piece.name) as opened:
            file = pq.ParquetFile(
                opened,
                coerce_int96_timestamp_unit=self.int96_unit,
                pre_buffer=not self.folder.is_local,
            )
            table = file.read_row_group(piece.number, stored, use_threads=False)
        cells = {name: table[name] for name in stored}
        for name in piece.implied.keys() & set(schema.names):
            value = piece.implied[name]
            if isinstance(value, range):
                cells[name] = pa.array(np.arange(value.start, value.stop, value.step))
            else:
                cells[name] = pa.repeat(value, piece.rows)
        return pa.table([cells[name] for name in schema.names], schema.names).cast(schema)


def read_folder(source: Folder) -> tuple[DaskFrame, Reader, list[Partition]]:
    """Give the table, in the order of the files' names and with their record, and its parts."""
    folder, names = table_files(source)
    unit = _int96_unit(folder, names[0])
    with ThreadPoolExecutor(_READERS) as pool:
        footers = list(pool.map(partial(_footer, folder, unit), names))
    ranges = _stored_ranges(footers, source.name)
    schema = _common_schema(names, footers, ranges)
    described = (schema.pandas_metadata or {}).get("columns", [])
    hive = hive_columns(names, schema.names, {one["name"]: one["pandas_type"] for one in described})
    schema = _described(schema, hive, {name for own in ranges for name in own})

    pieces: list[Piece] = []
    for number, (name, footer, own) in enumerate(zip(names, footers, ranges, strict=True)):
        labels = {key: cells[number] for key, cells in hive.items()}
        pieces += _pieces(name, footer, labels, own)
    reader, partitions = Reader(folder, schema, unit), list(_partitions(pieces))
    meta = reader.pandas(Partition([], 0))
    meta.attrs = json.loads((schema.metadata or {}).get(ATTRS, "{}"))
    if lost := {name for footer in footers for name in footer.lost_orders}:
        meta.attrs[LOST_ORDER_KEY] = sorted(lost.union(meta.attrs.get(LOST_ORDER_KEY, [])))
    named_as_stored = all(label in schema.names for label in meta.columns)
    table = dd.from_map(  # type: ignore[no-untyped-call]
        reader.pandas if named_as_stored else partial(_all_columns, reader),
        partitions,
        meta=meta,
        enforce_metadata=False,
    )
    return table, reader, partitions


def _all_columns(reader: Reader, partition: Partition) -> pd.DataFrame:
    """With no argument `columns`, Dask asks for all."""
    return reader.pandas(partition)


def _int96_unit(folder: Folder, name: str) -> str:
    """Spark's 9999-12-31 does not fit in nanoseconds, so they are kept only if they are used."""
    with folder.open(name) as opened:
        fine = pq.ParquetFile(opened)
        times = [one.path for one in fine.schema if one.physical_type == "INT96"]
        times = [path for path in times if path in fine.schema_arrow.names]
        if not (times and fine.num_row_groups):
            return "us"
        coarse = pq.ParquetFile(opened, coerce_int96_timestamp_unit="us")
        for pair in zip(*(file.read_row_group(0, times) for file in (fine, coarse)), strict=True):
            nano, micro = (np.asarray(cells.cast(pa.int64()).drop_null()) for cells in pair)
            if np.any((np.abs(micro) < 2**63 // 1000) & (nano != micro * 1000)):
                return "ns"
    return "us"


def _footer(folder: Folder, unit: str, name: str) -> _Footer:
    with folder.open(name) as opened:
        file = pq.ParquetFile(opened, coerce_int96_timestamp_unit=unit)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        sizes = [(group.num_rows, group.total_byte_size) for group in groups]
        return _Footer(file.schema_arrow, sizes, lost_orders(file.metadata))


def _stored_ranges(footers: list[_Footer], source: str) -> list[dict[str, range]]:
    """For each file, a named index that pandas kept as a range and not as a column."""
    found = [
        {
            str(index["name"]): range(index["start"], index["stop"], index["step"])
            for index in (footer.schema.pandas_metadata or {}).get("index_columns", [])
            if isinstance(index, dict) and index["name"] not in (None, *footer.schema.names)
        }
        for footer in footers
    ]
    for footer, own in zip(footers, found, strict=True):
        for name, labels in own.items():
            if len(labels) != sum(rows for rows, _ in footer.groups):
                warn(
                    f"The index {name!r} is left out: the files in {source} keep it as a range "
                    "that does not fit their rows, as after to_parquet(partition_cols=). To keep "
                    "it, call reset_index() before writing them."
                )
                return [{} for _ in footers]
    return found


def _common_schema(
    names: list[str], footers: list[_Footer], ranges: list[dict[str, range]]
) -> pa.Schema:
    """Types that hold the values of every file, all of which must have the same columns."""
    schemas = []
    for name, footer, own in zip(names, footers, ranges, strict=True):
        fields = [*footer.schema, *(pa.field(label, pa.int64()) for label in own)]
        schemas.append(pa.schema(map(with_wide_codes, fields), footer.schema.metadata))
        if odd := set(schemas[-1].names) ^ set(schemas[0].names):
            raise InputError(
                f"{names[0]} and {name} have different columns: only one has "
                f"{listing(sorted(odd))}. Keep one table in the folder."
            )
    return pa.unify_schemas(schemas, promote_options="permissive")


def with_wide_codes(field: pa.Field) -> pa.Field:
    """Files have different numbers of categories, but must share one type."""
    if not pa.types.is_dictionary(field.type):
        return field
    return field.with_type(pa.dictionary(pa.int32(), field.type.value_type, field.type.ordered))


def _described(schema: pa.Schema, hive: dict[str, Any], ranges: set[str]) -> pa.Schema:
    """Add the folders' columns, and make what pandas noted of the first file true of all."""
    entries = dict(schema.metadata or {})
    if (noted := schema.pandas_metadata) is not None:
        columns = [one for one in noted["columns"] if one["name"] not in hive]
        levels = [one["name"] if isinstance(one, dict) else one for one in noted["index_columns"]]
        stored = [one for one in noted["index_columns"] if one in schema.names]
        levels = stored or [str(level) for level in levels if str(level) in ranges]
        whole = {"pandas_type": "int64", "numpy_type": "int64", "metadata": None}
        columns += [{"name": n, "field_name": n, **whole} for n in levels if n not in stored]
        entries[b"pandas"] = json.dumps({**noted, "columns": columns, "index_columns": levels})
    return pa.schema([*schema, *((key, cells.type) for key, cells in hive.items())], entries)


def _pieces(
    name: str, footer: _Footer, labels: dict[str, Any], ranges: dict[str, range]
) -> Iterator[Piece]:
    start = 0
    for number, (rows, size) in enumerate(footer.groups):
        own = {label: whole[start : start + rows] for label, whole in ranges.items()}
        load = max(rows / _PARTITION_ROWS, size / _PARTITION_BYTES)
        yield Piece(name, number, rows, load, labels | own)
        start += rows


def _partitions(pieces: list[Piece]) -> Iterator[Partition]:
    """Gather consecutive row groups into partitions."""
    full = min(1.0, sum(piece.load for piece in pieces) / _MIN_PARTITIONS)
    gathered: list[Piece] = []
    load, start = 0.0, 0
    for piece in pieces:
        if gathered and load + piece.load > full * 1.001:
            yield Partition(gathered, start)
            gathered, load, start = [], 0.0, start + sum(one.rows for one in gathered)
        gathered.append(piece)
        load += piece.load
    yield Partition(gathered, start)
