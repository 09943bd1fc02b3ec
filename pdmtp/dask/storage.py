"""Folders on a disk or at a URL: finding a table's files, and making a folder whole."""

from __future__ import annotations

import os
import posixpath
import re
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import fsspec
import pyarrow as pa
from fsspec.implementations.local import LocalFileSystem

from pdmtp.atomic import written_whole
from pdmtp.errors import InputError, warn
from pdmtp.table.columns import listing

UNFINISHED = "0-UNFINISHED.parquet"
"""Lies in a folder at a URL until all its files do. It is not Parquet, so readers stop at it."""

_PARQUET = re.compile(r"\.(parquet|parq|pq)(\.(gz|gzip|snappy|zstd?|br|brotli|lz4))?$", re.I)
_MAX_PEEKS = 20  # at files with other names
# Such a table's folder also holds rows that have been deleted or replaced.
_TABLE_FORMATS = {
    "a Delta": (r"(^|/)_delta_log/", "deltalake.DeltaTable or dask_deltatable.read_deltalake"),
    "an Iceberg": (r"(^|/)metadata/[^/]*\.metadata\.json(\.gz)?$", "pyiceberg"),
    "a Hudi": (r"(^|/)\.hoodie(/|_partition_metadata)", "hudi.HudiTable"),
}


@dataclass(frozen=True)
class Folder:
    """A path in one of fsspec's file systems, and the user's name for it."""

    system: Any
    path: str
    name: str

    @classmethod
    def at(cls, where: str | os.PathLike[str], options: Mapping[str, Any] | None) -> Folder:
        """A path, or a URL that is opened with these storage options."""
        name = os.fspath(where)
        system, path = LocalFileSystem(), name
        if "://" in name:
            name = re.sub(r"://[^/]*@", "://", name)  # messages show no password
            try:
                system, path = fsspec.core.url_to_fs(path, **(options or {}))
            except (ImportError, ValueError, TypeError) as error:
                raise InputError(
                    f"Cannot open {name} ({error}). Check the URL and the storage options, and "
                    "install fsspec's package for it, such as s3fs for s3://."
                ) from error
            system.invalidate_cache()
        if isinstance(system, LocalFileSystem):
            path = Path(path).expanduser().resolve().as_posix()
        return cls(system, path.rstrip("/") or "/", name)

    @property
    def is_local(self) -> bool:
        return isinstance(self.system, LocalFileSystem)

    def holds(self, other: Folder) -> bool:
        """Tell whether the other folder is this one, or lies within it."""
        alike = type(self.system) is type(other.system)
        return alike and f"{other.path}/".startswith(f"{self.path.rstrip('/')}/")

    def file(self, name: str) -> str:
        return posixpath.join(self.path, name)

    def open(self, name: str, mode: str = "rb") -> Any:
        if self.is_local:
            return pa.OSFile(self.file(name), mode)
        if mode == "rb":  # Parquet's reader knows which bytes it needs
            return self.system.open(self.file(name), cache_type="none")
        return self.system.open(self.file(name), mode)

    def names(self) -> list[str]:
        """All files in it and below it, by their paths from here."""
        if self.is_local:
            return list(_through_links(Path(self.path), "", {}))
        self.system.invalidate_cache()
        return [posixpath.relpath(path, self.path) for path in self.system.find(self.path)]


def _through_links(folder: Path, prefix: str, seen: dict[Path, Path]) -> Iterator[str]:
    if (first := seen.setdefault(folder.resolve(), folder)) != folder:
        raise InputError(
            f"{first} and {folder} are one folder, whose rows would count twice. Remove the link."
        )
    for entry in sorted(folder.iterdir()):
        name = prefix + entry.name
        if not entry.is_dir():
            yield name
        elif _is_hidden(entry.name):
            yield f"{name}/"
        else:
            yield from _through_links(entry, f"{name}/", seen)


def _is_hidden(name: str) -> bool:
    """Names that begin with _ or . are not data, but for a folder such as ``_batch=1``."""
    *folders, file = name.split("/")
    if any(part[:1] in ("_", ".") and "=" not in part for part in [*folders, file]):
        return True
    return file[:1] in ("_", ".") and bool(_PARQUET.search(file) or file.endswith(".crc"))


def table_files(folder: Folder) -> tuple[Folder, list[str]]:
    """The files of the table, with part.9 before part.10, and the folder that their names are in.

    A single Parquet file is a table too.
    """
    if _PARQUET.search(folder.path) and folder.system.isfile(folder.path):
        parent, name = posixpath.split(folder.path)
        return replace(folder, path=parent), [name]
    if not folder.system.isdir(folder.path):
        raise InputError(f"{folder.name} is not a folder. Name a folder of Parquet files.")
    names = folder.names()
    _refuse_table_formats(folder, [*names, *_logs_above(folder)])
    if UNFINISHED in names:
        raise InputError(f"{folder.name} is from a run that did not finish. Remove it, and rerun.")
    shown = [name for name in names if not _is_hidden(name)]
    files = list(filter(_PARQUET.search, shown))
    if not files:
        raise InputError(f"{folder.name} holds no files that end in .parquet, .parq or .pq.")
    others = [name for name in shown if not _PARQUET.search(name)][:_MAX_PEEKS]
    if skipped := [name for name in others if _starts_as_parquet(folder, name)]:
        warn(
            f"{listing(skipped, 3)} in {folder.name} seem to be Parquet, but are left out, as "
            "their names do not end in .parquet. Rename them if they belong to the table."
        )
    return folder, sorted(files, key=lambda name: (re.sub(r"\d+", _padded, name), name))


def _padded(number: re.Match[str]) -> str:
    return number[0].zfill(20)


def _starts_as_parquet(folder: Folder, name: str) -> bool:
    with suppress(OSError), folder.open(name) as file:
        return bool(file.read(4) == b"PAR1")
    return False


def _logs_above(folder: Folder) -> Iterator[str]:
    """The log of a table of which this folder, such as ``year=2024`` or ``data``, is a part."""
    path = folder.path
    while "=" in (last := posixpath.basename(path)) or last == "data":
        path = posixpath.dirname(path)
        with suppress(OSError):  # it need not be the user's to list
            for log in ("_delta_log", ".hoodie"):
                if last != "data" and folder.system.isdir(f"{path}/{log}"):
                    yield f"{log}/"
            if last == "data" and folder.system.isdir(f"{path}/metadata"):
                yield from folder.system.ls(f"{path}/metadata", detail=False)


def _refuse_table_formats(folder: Folder, names: list[str]) -> None:
    for kind, (log, reader) in _TABLE_FORMATS.items():
        if any(map(re.compile(log).search, names)):
            raise InputError(
                f"{folder.name} holds files of {kind} table, and only its log tells which of "
                f"their rows have been deleted or replaced. Read it with {reader}, and run the "
                "method on that frame."
            )


@contextmanager
def made_whole(target: Folder) -> Iterator[Folder]:
    """Yield a hidden folder, whose files become the target if the block succeeds."""
    if target.system.exists(target.path):
        raise InputError(f"Cannot write {target.name}: it exists already. Choose another name.")
    if target.is_local:
        with written_whole(target.path) as path:
            path.mkdir()
            yield replace(target, path=path.as_posix())
        return
    hidden = posixpath.join(posixpath.dirname(target.path), f".pdmtp-{uuid.uuid4().hex}")
    scratch = replace(target, path=hidden)
    try:
        _mark_as_unfinished(scratch)  # which also shows at once whether anything can be written
        yield scratch
        _publish(scratch, target)
    finally:
        _remove(scratch)


def _mark_as_unfinished(folder: Folder) -> None:
    if not folder.system.async_impl:  # object stores have no folders, and would make a bucket
        folder.system.makedirs(folder.path, exist_ok=True)
    with folder.open(UNFINISHED, "wb") as file:
        file.write(b"pdmtp did not finish writing this folder. Remove it, and run again.\n")


def _publish(scratch: Folder, target: Folder) -> None:
    """An object store cannot rename a folder, so the files are copied one by one."""
    if target.system.exists(target.path):
        raise InputError(f"Cannot write {target.name}: it has been made since the run began.")
    names = [name for name in scratch.names() if name != UNFINISHED]
    try:
        _mark_as_unfinished(target)
        for name in names:
            target.system.cp_file(scratch.file(name), target.file(name))
        target.system.rm_file(target.file(UNFINISHED))
    except BaseException:
        _remove(target)
        raise


def _remove(folder: Folder) -> None:
    """If this fails too, the mark is still there."""
    with suppress(Exception):
        for name in sorted(folder.names(), key=UNFINISHED.__eq__):
            folder.system.rm_file(folder.file(name))
        if not folder.system.async_impl:
            folder.system.rmdir(folder.path)
