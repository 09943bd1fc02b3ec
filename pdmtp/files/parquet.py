"""Read and write one Parquet file."""

from __future__ import annotations

import base64
import io
import json
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from pdmtp.errors import InputError
from pdmtp.table.ordering import LOST_ORDER_KEY, ordered_categorical

# Parquet keeps the categories of text only. Those of numbers go into this entry of its metadata.
_CATEGORIES = b"mtp_categories"
_ATTRS = b"PANDAS_ATTRS"  # where pandas keeps ``df.attrs``


def read_parquet(content: bytes) -> pd.DataFrame:
    """Read the file. Integers with gaps stay integers, where pandas would round them to floats."""
    from pyarrow import parquet  # slow to import

    try:
        frame = pd.read_parquet(io.BytesIO(content))
        file = parquet.ParquetFile(io.BytesIO(content))
        rounded = [
            field.name
            for field in file.schema_arrow
            if pa.types.is_integer(field.type)
            and field.name in frame
            and frame[field.name].dtype.kind == "f"
        ]
        if rounded:
            exact = pd.read_parquet(
                io.BytesIO(content), columns=rounded, dtype_backend="numpy_nullable"
            )
            for name in rounded:
                frame[name] = exact[name].array
        _restore_orders(frame, file.metadata)
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"the Parquet file is damaged ({error}). Write it again.") from error
    return frame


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
    try:
        table = pa.Table.from_pandas(frame)
        parquet.write_table(table.replace_schema_metadata(table.schema.metadata | entries), path)
    except (pa.ArrowException, ValueError) as error:
        raise InputError(
            f"Parquet cannot hold this table ({error}). Write .csv instead."
        ) from error
