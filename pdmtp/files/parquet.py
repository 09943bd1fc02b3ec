"""Read and write one Parquet file."""

import io
from pathlib import Path

import pandas as pd
import pyarrow

from pdmtp.errors import InputError


def read_parquet(content: bytes) -> pd.DataFrame:
    """Read the file. Integers with gaps stay integers, where pandas would round them to floats."""
    from pyarrow import parquet  # slow to import

    try:
        frame = pd.read_parquet(io.BytesIO(content))
        schema = parquet.read_schema(io.BytesIO(content))
        rounded = [
            field.name
            for field in schema
            if pyarrow.types.is_integer(field.type)
            and field.name in frame
            and frame[field.name].dtype.kind == "f"
        ]
        if rounded:
            exact = pd.read_parquet(
                io.BytesIO(content), columns=rounded, dtype_backend="numpy_nullable"
            )
            for name in rounded:
                frame[name] = exact[name].array
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"the Parquet file is damaged ({error}). Write it again.") from error
    return frame


def write_parquet(frame: pd.DataFrame, path: Path) -> None:
    """Write a frame with its index, and with the record of the call that made it."""
    try:
        frame.to_parquet(path)
    except (pyarrow.ArrowException, ValueError) as error:
        raise InputError(
            f"Parquet cannot hold this table ({error}). Write .csv instead."
        ) from error
