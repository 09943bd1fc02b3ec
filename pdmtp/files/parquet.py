"""Read and write one Parquet file."""

from __future__ import annotations

import base64
import json
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from pdmtp.errors import InputError
from pdmtp.files.tables import Table
from pdmtp.kernels.arrays import BoolArray
from pdmtp.table.columns import Label
from pdmtp.table.ordering import LOST_ORDER_KEY, ordered_categorical

# Parquet keeps the categories of text only. Those of numbers go into this entry of its metadata.
_CATEGORIES = b"mtp_categories"
_ATTRS = b"PANDAS_ATTRS"  # where pandas keeps ``df.attrs``


def read_parquet(content: bytes) -> Table:
    """Read the file. Integers with gaps stay integers, where pandas would round them to floats."""
    try:
        source, metadata = _read_arrow(content)
        frame = source.to_pandas()
        for field, cells in zip(source.schema, source.columns, strict=True):
            found = frame.get(field.name) if pa.types.is_integer(field.type) else None
            if isinstance(found, pd.Series) and found.dtype.kind == "f":
                exact = pd.Series(pd.array(np.asarray(cells.fill_null(0))))
                frame[field.name] = exact.mask(np.asarray(cells.is_null())).array
        frame.attrs = json.loads((metadata.metadata or {}).get(_ATTRS, "null")) or frame.attrs
        _restore_orders(frame, metadata)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"the Parquet file is damaged ({error}). Write it again.") from error
    return Table(frame, arrow=source)


def _read_arrow(content: bytes) -> tuple[Any, Any]:
    """Give the file's table and its metadata."""
    from pyarrow import parquet  # slow to import

    file = parquet.ParquetFile(pa.BufferReader(content))
    source = file.read(use_threads=False)
    if any(column.physical_type == "INT96" for column in file.schema):
        # Read as nanoseconds, such a time wraps round after 2262. Spark writes 9999-12-31 in it.
        coarse = parquet.ParquetFile(pa.BufferReader(content), coerce_int96_timestamp_unit="us")
        wide = coarse.read(use_threads=False)
        for place, (cells, field) in enumerate(zip(source.columns, wide.schema, strict=True)):
            if cells.type != field.type and not _fits_nanoseconds(wide[place]):
                source = source.set_column(place, field, wide[place])
    return source, file.metadata


def _fits_nanoseconds(times: Any) -> bool:
    if not pa.types.is_timestamp(times.type):
        return False
    microseconds = np.asarray(times.cast(pa.int64()).drop_null())
    return bool(np.abs(microseconds).max(initial=0) < 2**63 // 1000)


def lost_orders(metadata: Any) -> list[str]:
    """Name the columns that were written as ordered categoricals, and are read as plain values."""
    entries = metadata.metadata or {}
    ordered = {
        described.get("field_name")
        for described in json.loads(entries.get(b"pandas", "{}")).get("columns", [])
        if (described.get("metadata") or {}).get("ordered")
    }
    if stored := entries.get(b"ARROW:schema"):
        written = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(stored)))
        ordered |= {field.name for field in written if getattr(field.type, "ordered", False)}
    return [
        field.name
        for field in metadata.schema.to_arrow_schema()
        if field.name in ordered and not pa.types.is_dictionary(field.type)
    ]


def _restore_orders(frame: pd.DataFrame, metadata: Any) -> None:
    """Put back the orders that `write_parquet` stored, and note the others as lost."""
    stored = json.loads((metadata.metadata or {}).get(_CATEGORIES, "{}"))
    lost = dict.fromkeys([*frame.attrs.pop(LOST_ORDER_KEY, []), *lost_orders(metadata)])
    for name, categories in stored.items():
        if name in frame and frame[name].dropna().isin(categories).all():
            frame[name] = pd.Categorical(frame[name], categories, ordered=True)
            lost.pop(name, None)
    if lost:
        frame.attrs[LOST_ORDER_KEY] = list(lost)


def write_parquet(frame: pd.DataFrame, path: Path) -> None:
    """Write a frame with its index, and with the record of the call that made it."""
    from pyarrow import parquet

    with _refusing_what_does_not_fit():
        table = pa.Table.from_pandas(frame, nthreads=1)
        entries = table.schema.metadata | _entries(frame)
        parquet.write_table(table.replace_schema_metadata(entries), path)


def append_to_parquet(
    source: Any, result: pd.DataFrame, added: Collection[Label], kept: BoolArray | None, path: Path
) -> None:
    """Write a file's own table, or the rows `kept`, with the `added` columns of a result."""
    from pyarrow import parquet

    entries = dict(source.schema.metadata or {})
    described = json.loads(entries.get(b"pandas", "null"))
    # A range of row labels is only described, and so cannot lose rows.
    ranges = [item for item in (described or {}).get("index_columns", []) if isinstance(item, dict)]
    spelled_out = kept is not None and any(item["name"] is not None for item in ranges)
    with _refusing_what_does_not_fit():
        own = result[[name for name in result.columns if name in added]]
        new = pa.Table.from_pandas(own, preserve_index=spelled_out, nthreads=1)
        table = source if kept is None else source.filter(kept)
        for field, cells in zip(new.schema, new.columns, strict=True):
            if field.name in table.column_names:
                table = table.set_column(table.column_names.index(field.name), field, cells)
            else:
                table = table.append_column(field, cells)
        fresh = new.schema.pandas_metadata
        if described is not None:
            fields = {item.get("field_name"): item for item in described["columns"]}
            fields |= {item["field_name"]: item for item in fresh["columns"]}
            described |= {"columns": list(fields.values()), "attributes": result.attrs}
            if kept is not None and ranges:
                described["index_columns"] = fresh["index_columns"]
        entries |= {b"pandas": json.dumps(described or fresh)} | _entries(result)
        parquet.write_table(table.replace_schema_metadata(entries), path)


def _entries(frame: pd.DataFrame) -> dict[bytes, str]:
    """The metadata that keep a frame's attrs, and the order of categories that are numbers."""
    orders = {
        name: categorical.categories.tolist()
        for name, cells in frame.items()
        if isinstance(name, str)
        and (categorical := ordered_categorical(cells)) is not None
        and categorical.categories.inferred_type in {"integer", "floating"}
    }
    attrs, entries = dict(frame.attrs), {}
    if orders:
        entries[_CATEGORIES] = json.dumps(orders)
        # pd.read_parquet does not restore them, but it does read this note.
        attrs[LOST_ORDER_KEY] = list(dict.fromkeys([*attrs.get(LOST_ORDER_KEY, []), *orders]))
    if attrs:
        entries[_ATTRS] = json.dumps(attrs)
    return entries


@contextmanager
def _refusing_what_does_not_fit() -> Iterator[None]:
    try:
        yield
    except (MemoryError, OSError):
        raise
    except (pa.ArrowException, ValueError) as error:
        raise InputError(
            f"Parquet cannot hold this table ({error}). Write .csv instead."
        ) from error
