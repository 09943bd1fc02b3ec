"""A folder of Parquet files as a Dask frame, and back, with every column as it was stored."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import dask.dataframe as dd
import pandas as pd
import pyarrow as pa
import pyarrow.dataset
import pyarrow.parquet

from pdmtp.dask.partitions import DaskFrame
from pdmtp.errors import InputError
from pdmtp.files.parquet import lost_orders
from pdmtp.table.columns import listing
from pdmtp.table.ordering import LOST_ORDER_KEY
from pdmtp.table.record import KEY

_SUFFIXES = (".parquet", ".parq", ".pq")
_ATTRS = b"PANDAS_ATTRS"  # where pandas keeps ``df.attrs`` in a file
_PARTITION_ROWS = 2_000_000
_PARTITION_BYTES = 64 * 2**20
_MIN_PARTITIONS = 16  # if there are as many row groups


class _Piece(NamedTuple):
    """One row group of a file."""

    fragment: Any
    number: int
    rows: int
    load: float  # as a share of a full partition
    labels: pd.Index[int] | None  # of a named index that pandas stored as a range


def read_folder(folder: Path) -> tuple[DaskFrame, pa.Schema]:
    """Give the table, in the order of the files' names and with their record, and its schema."""
    dataset = pyarrow.dataset.dataset(
        _files(folder), format="parquet", partitioning="hive", partition_base_dir=str(folder)
    )
    fragments = list(dataset.get_fragments())
    schema = _common_schema(fragments, dataset.schema)
    meta = _to_pandas(schema.empty_table(), 0)
    meta.attrs = json.loads((schema.metadata or {}).get(_ATTRS, "{}"))
    if lost := {name for file in fragments for name in lost_orders(file.metadata)}:
        meta.attrs[LOST_ORDER_KEY] = sorted(lost.union(meta.attrs.get(LOST_ORDER_KEY, [])))
    partitions = list(_partitions([piece for file in fragments for piece in _pieces(file)]))
    table = dd.from_map(  # type: ignore[no-untyped-call]
        partial(_read, schema), *zip(*partitions, strict=True), meta=meta, enforce_metadata=False
    )
    return table, schema


def _files(folder: Path) -> list[str]:
    """The files, with part.9 before part.10. Names that begin with _ or . are not data."""
    files = [
        str(path)
        for path in folder.rglob("*")
        if path.suffix.lower() in _SUFFIXES
        and path.is_file()
        and not any(name[0] in "_." for name in path.relative_to(folder).parts)
    ]
    if not files:
        raise InputError(f"{folder} holds no files that end in {', '.join(_SUFFIXES)}.")
    return sorted(files, key=lambda name: re.sub("[0-9]+", lambda n: n[0].zfill(20), name))


def _named_range(fragment: Any) -> pd.Index[int] | None:
    for index in (fragment.physical_schema.pandas_metadata or {}).get("index_columns", []):
        if isinstance(index, dict) and index["name"] is not None:
            return pd.RangeIndex(index["start"], index["stop"], index["step"], name=index["name"])
    return None


def _common_schema(fragments: list[Any], with_folder_names: pa.Schema) -> pa.Schema:
    """Types that hold the values of every file, all of which must have the same columns."""
    schemas = []
    for fragment in fragments:
        schema, labels = fragment.physical_schema, _named_range(fragment)
        if labels is not None and labels.name not in schema.names:
            schema = schema.append(pa.field(labels.name, pa.int64()))
        schemas.append(schema)
        if odd := set(schema.names) ^ set(schemas[0].names):
            raise InputError(
                f"{fragments[0].path} and {fragment.path} have different columns: only one has "
                f"{listing(sorted(odd))}. Keep one table in the folder."
            )
    schema = pa.unify_schemas([*schemas, with_folder_names], promote_options="permissive")
    return pa.schema(map(_with_wide_codes, schema), schema.metadata)


def _with_wide_codes(field: pa.Field) -> pa.Field:
    """Files have different numbers of categories, but must share one type."""
    if not pa.types.is_dictionary(field.type):
        return field
    return field.with_type(pa.dictionary(pa.int32(), field.type.value_type, field.type.ordered))


def _pieces(fragment: Any) -> Iterator[_Piece]:
    labels, start = _named_range(fragment), 0
    for group in fragment.row_groups:
        rows = group.num_rows
        load = max(rows / _PARTITION_ROWS, group.total_byte_size / _PARTITION_BYTES)
        own = None if labels is None else labels[start : start + rows]
        yield _Piece(fragment, group.id, rows, load, own)
        start += rows


def _partitions(pieces: list[_Piece]) -> Iterator[tuple[list[_Piece], int]]:
    """Gather consecutive row groups into partitions, each with the count of the rows before it."""
    full = min(1.0, sum(piece.load for piece in pieces) / _MIN_PARTITIONS)
    gathered: list[_Piece] = []
    load, start = 0.0, 0
    for piece in pieces:
        if gathered and load + piece.load > full * 1.001:
            yield gathered, start
            gathered, load, start = [], 0.0, start + sum(one.rows for one in gathered)
        gathered.append(piece)
        load += piece.load
    yield gathered, start


def _read(schema: pa.Schema, pieces: list[_Piece], start: int) -> pd.DataFrame:
    tables = [schema.empty_table()]
    for piece in pieces:
        group = piece.fragment.subset(row_group_ids=[piece.number])
        table = group.to_table(schema=schema, use_threads=False)
        if piece.labels is not None and piece.labels.name not in group.physical_schema.names:
            place = schema.get_field_index(piece.labels.name)
            labels = pa.array(piece.labels.to_numpy(), schema.field(place).type)
            table = table.set_column(place, schema.field(place), labels)
        tables.append(table)
    return _to_pandas(pa.concat_tables(tables), start)


def _to_pandas(table: pa.Table, start: int) -> pd.DataFrame:
    # Integers with gaps become Python objects, as floats would round the large ones.
    df: pd.DataFrame = table.to_pandas(integer_object_nulls=True, use_threads=False)
    if isinstance(df.index, pd.RangeIndex) and df.index.name in (None, *df.columns):
        df.index = pd.RangeIndex(start + 1, start + 1 + len(df))  # messages count rows from 1
    return df


def written_to(folder: Path, result: DaskFrame, stored: pa.Schema) -> DaskFrame:
    """The result again, but computing a partition now also writes it into the folder."""
    meta = result._meta
    added = meta[list(meta.attrs[KEY]["calls"][0]["columns"].values())]
    fields = {field.name: field for field in stored}
    for field in pa.Schema.from_pandas(added, preserve_index=False):
        fields[field.name] = _with_wide_codes(field)
    digits = len(str(result.npartitions))  # so that every reader lists the files in order
    write = partial(_write, folder, digits, pa.schema(fields.values()))
    return result.map_partitions(write, meta=meta, enforce_metadata=False)


def _write(
    folder: Path, digits: int, schema: pa.Schema, part: pd.DataFrame, partition_info: Any = None
) -> pd.DataFrame:
    stores_index = any(name not in part.columns for name in schema.names)
    table = pa.Table.from_pandas(part, schema, preserve_index=stores_index, nthreads=1)
    metadata = {**table.schema.metadata, _ATTRS: json.dumps(part.attrs).encode()}
    path = folder / f"part.{partition_info['number']:0{digits}}.parquet"
    pyarrow.parquet.write_table(table.replace_schema_metadata(metadata), path)
    return part
