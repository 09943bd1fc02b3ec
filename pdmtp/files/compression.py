"""Unpack a compressed file, which is known by its first bytes and not by its name."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib

from pdmtp.errors import InputError

ZIP_SIGNATURE = b"PK\x03\x04"
_GZIP, _BZIP2, _XZ = b"\x1f\x8b", re.compile(rb"BZh\d1AY&SY"), b"\xfd7zXZ\x00"
_DAMAGED = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


def is_packed(content: bytes) -> bool:
    """Say whether a file starts as a compressed one, or a workbook, does."""
    return content.startswith((_GZIP, _XZ, ZIP_SIGNATURE)) or bool(_BZIP2.match(content))


def unpack(content: bytes) -> bytes:
    """Undo gzip, bzip2, xz or zip. Anything else, a workbook too, comes back as it is."""
    try:
        if content.startswith(_GZIP):
            # gzip.decompress takes quadratic time on bgzip's many small members.
            return gzip.GzipFile(fileobj=io.BytesIO(content)).read()
        if _BZIP2.match(content):
            return bz2.decompress(content)
        if content.startswith(_XZ):
            return lzma.decompress(content)
        if content.startswith(ZIP_SIGNATURE):
            return _unzip(content)
    except InputError:
        raise
    except (*_DAMAGED, RuntimeError) as error:  # zipfile's word for a password is RuntimeError
        raise InputError(
            f"the file cannot be unpacked ({error}). If it is cut short, copy it again."
        ) from error
    return content


def _unzip(content: bytes) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(content))
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        return content
    if "mimetype" in names or "[Content_Types].xml" in names:
        raise InputError("this kind of office document cannot be read. Save it as .xlsx or .csv.")
    files = [name for name in names if not name.endswith("/") and not name.startswith("__MACOSX/")]
    if len(files) != 1:
        raise InputError(
            f"the archive holds {len(files)} files, not one: {files[:5]}. Unpack the one you mean."
        )
    return archive.read(files[0])
