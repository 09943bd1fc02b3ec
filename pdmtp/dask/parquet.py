"""Running a method from one folder of Parquet files to another."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import dask
import pandas as pd
import pyarrow

from pdmtp.atomic import written_whole
from pdmtp.dask.accessor import adjust
from pdmtp.dask.folders import read_folder, written_to
from pdmtp.dask.partitions import DaskFrame
from pdmtp.dask.summaries import counted, with_stated_m
from pdmtp.errors import InputError
from pdmtp.extras import require_extra
from pdmtp.table.record import KEY, Call

_SECONDS_TO_CONNECT = 10


def run_on_parquet(
    method: str,
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    *,
    scheduler: str | None = None,
    arguments: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """Run a method on a folder of Parquet files, and write the result as a new folder.

    Parameters
    ----------
    method : str
        A name as for `pdmtp.adjust`.
    source, target : path
        The folder to read, and the one to make. `target` appears whole or not at all.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers see both folders under the same paths.
        By default the current Dask client does the work, or else this process.
    arguments : mapping, optional
        The method's arguments.

    Returns
    -------
    DataFrame
        The result's ``summary()``. After an exact test, ``alpha`` and ``rejected`` are missing.
    """
    source, target = _checked_folders(source, target)
    # Dask would turn lists and other Python objects into text.
    as_stored = dask.config.set({"dataframe.convert-string": False})
    with as_stored, written_whole(target) as scratch, _client(scheduler):
        scratch.mkdir()
        try:
            table, schema = read_folder(source)
            result = adjust(table, method, **(arguments or {}))
            return _summary(written_to(scratch, result, schema))
        except pyarrow.ArrowException as error:
            raise InputError(
                f"The Parquet files in {source} are damaged or have different columns ({error}). "
                "Write them again."
            ) from error


def _checked_folders(
    source: str | os.PathLike[str], target: str | os.PathLike[str]
) -> tuple[Path, Path]:
    read, written = Path(source).expanduser().resolve(), Path(target).expanduser().resolve()
    if not read.is_dir():
        raise InputError(f"{source} is not a folder. Name a folder of Parquet files.")
    if read == written or read in written.parents:
        raise InputError(f"{target} would be written over or into the input. Choose another name.")
    if written.exists():
        raise InputError(f"Cannot write {target}: it exists already. Choose another name.")
    return read, written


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


def _summary(result: DaskFrame) -> pd.DataFrame:
    call: Call = result._meta.attrs[KEY]["calls"][0]
    return with_stated_m(counted(result, call), call)
