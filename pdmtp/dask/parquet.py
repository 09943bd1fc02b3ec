"""Running a method from one folder of Parquet files to another."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import Any

import dask
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from pdmtp.dask.beside import beside, narrowed
from pdmtp.dask.folders import ATTRS, Partition, Reader, read_folder, with_wide_codes
from pdmtp.dask.storage import Folder, made_whole
from pdmtp.dask.strategies import recipe_for
from pdmtp.dask.summaries import counted
from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.procedures.by_name import resolve
from pdmtp.table.record import KEY

_SECONDS_TO_CONNECT = 10
_POSITION = "pdmtp: position in the partition"
_SHARED = "The workers must see both folders under the same names."


def run_on_parquet(
    method: str,
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    *,
    scheduler: str | None = None,
    arguments: Mapping[str, Any] | None = None,
    storage_options: Mapping[str, Any] | None = None,
    rejected_only: bool = False,
) -> pd.DataFrame:
    """Run a method on a folder of Parquet files, and write the result as a new folder.

    Parameters
    ----------
    method : str
        A name as for `pdmtp.adjust`.
    source, target : path or URL
        The folder to read, and the one to make, such as ``"s3://bucket/scan"``. A run that fails
        leaves no `target` that can be read.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers see both folders under the same names.
        By default the current Dask client does the work, or else this process.
    arguments : mapping, optional
        The method's arguments.
    storage_options : mapping, optional
        What fsspec needs to open a URL, such as ``{"anon": True}``. They hold for both folders.
    rejected_only : bool, default False
        Write only the rejected rows, as `pdmtp.rejected` gives them. That is much quicker.

    Returns
    -------
    DataFrame
        The result's ``summary()``. After an exact test, ``alpha`` and ``rejected`` are missing.
    """
    found, given = resolve(method, dict(arguments or {}))
    read, written = Folder.at(source, storage_options), Folder.at(target, storage_options)
    if read.holds(written):
        raise InputError(
            f"{written.name} would be written over or into the input. Choose another name."
        )
    # Dask would turn lists and other Python objects into text.
    as_stored = dask.config.set({"dataframe.convert-string": False})
    with as_stored, _explained(read), made_whole(written) as scratch, _client(scheduler):
        table, reader, partitions = read_folder(read)
        recipe = recipe_for(table, found, given, rejected_only=rejected_only)
        writer = _Writer(reader, partitions, scratch, recipe.meta)
        # The other columns go from Arrow to Arrow. The summary of intervals reads earlier results.
        needed = table if found.kind.follows_a_test else narrowed(table, recipe.reads)
        numbered = needed.map_partitions(
            _numbered, meta=_numbered(needed._meta), enforce_metadata=False
        )
        summary = counted(beside(numbered, replace(recipe, meta=_numbered(recipe.meta))), writer)
        if not set(scratch.names()).issuperset(map(writer.name, range(len(partitions)))):
            raise InputError(f"The files written for {written.name} are not there. {_SHARED}")
        return summary


@contextmanager
def _explained(source: Folder) -> Iterator[None]:
    try:
        yield
    except (MemoryError, PermissionError):
        raise
    except pa.ArrowException as error:
        raise InputError(
            f"The Parquet files in {source.name} are damaged or have different columns ({error}). "
            "Write them again."
        ) from error
    except FileNotFoundError as error:
        raise InputError(f"A file, folder or bucket is missing ({error}). {_SHARED}") from error


def _client(scheduler: str | None) -> AbstractContextManager[object]:
    if scheduler is None:
        return nullcontext()
    distributed = require_extra("distributed", "dask")
    try:
        client: AbstractContextManager[object] = distributed.Client(
            scheduler, timeout=_SECONDS_TO_CONNECT
        )
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {scheduler!r} ({error}). Check its address, such as "
            "tcp://127.0.0.1:8786."
        ) from error
    return client


def _numbered(part: pd.DataFrame) -> pd.DataFrame:
    return part.assign(**{_POSITION: np.arange(len(part), dtype=np.uint32)})


@dataclass(frozen=True, eq=False)
class _Writer:
    """Writes the stored rows of a partition with their results."""

    reader: Reader
    partitions: list[Partition]
    folder: Folder
    meta: pd.DataFrame  # the result's

    def name(self, number: int) -> str:
        digits = len(str(len(self.partitions)))  # so that every reader lists the files in order
        return f"part.{number:0{digits}}.parquet"

    def __call__(self, result: pd.DataFrame, number: int) -> None:
        if len(result):
            table = self.reader.arrow(self.partitions[number])
        else:
            table = self.reader.schema.empty_table()
        if len(result) < len(table):
            table = table.take(result[_POSITION].to_numpy())
        names = list(self.meta.attrs[KEY]["calls"][0]["columns"].values())
        added = pa.table({name: pa.Array.from_pandas(self.meta[name]) for name in names}).schema
        for field in map(with_wide_codes, added):
            cells = pa.Array.from_pandas(result[field.name]).cast(field.type)
            if field.name in table.column_names:
                table = table.set_column(table.column_names.index(field.name), field, cells)
            else:
                table = table.append_column(field, cells)
        entries = {**(table.schema.metadata or {}), ATTRS: json.dumps(self.meta.attrs)}
        if (noted := table.schema.pandas_metadata) is not None:
            others = [one for one in noted["columns"] if one["name"] not in names]
            entries[b"pandas"] = json.dumps({**noted, "columns": others, "attributes": {}})
        with self.folder.open(self.name(number), "wb") as file:
            pq.write_table(table.replace_schema_metadata(entries), file)
