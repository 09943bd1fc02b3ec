"""Output that is written whole or not at all."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pdmtp.errors import InputError


@contextmanager
def written_whole(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path of the same name, and move it to `path` if the block succeeds.

    The block may make a file or a folder there. A file that is replaced keeps its permissions.
    """
    target = Path(path).expanduser().resolve()
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist. Create it first.")
    if target.exists() and not target.is_file():
        raise InputError(f"Cannot write {path}: it exists and is not a file. Choose another name.")
    try:
        with tempfile.TemporaryDirectory(prefix=".pdmtp-", dir=target.parent) as folder:
            scratch = Path(folder) / target.name
            yield scratch
            if target.exists():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
    except OSError as error:
        if error.filename and not str(error.filename).startswith(str(target.parent / ".pdmtp-")):
            raise  # it is about a file that the block read
        raise _not_written(path, error) from error


def _not_written(path: str | os.PathLike[str], error: OSError) -> OSError:
    """The same kind of error, in words that name the file."""
    reason = os.strerror(error.errno).lower() if error.errno else str(error).rstrip(".")
    kind = type(OSError(error.errno, ""))
    named = kind(
        f"Cannot write {path}: {reason}. Nothing was changed. Check the free space and your "
        "permissions there, or choose another place."
    )
    named.errno = error.errno
    return named
