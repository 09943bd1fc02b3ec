"""Turn a file's bytes into text."""

import codecs
import re

from pdmtp.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

# What West European text in Windows-1252 does not hold.
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]"  # bytes that the code page leaves undefined
    rb"|\x83"  # the first byte of Japanese katakana
    rb"|[\x80-\x9f\xa1-\xff]{3}"  # a whole word in another script
    rb"|[\xc2-\xd1][\x80-\x9f\xa1-\xbf]"  # a letter in UTF-8
)

# Mac Roman has accented letters where Windows-1252 has capitals and signs that no word holds.
_MAC_LETTER = re.compile(
    rb"[a-z][\x8a\x8c\x8e\x9f]|\x9f[a-z]|[A-Za-z][\x87\x88\x89\x8d\x8f\x90\x98][a-z]"
)
_WINDOWS_LETTER = re.compile(rb"[a-z][\xdf-\xff]|[\xdf-\xff][a-z]|[\x80-\xff]{3}")


def as_utf8(content: bytes, encoding: str | None) -> bytes:
    """Give text as UTF-8. The encoding is detected if it is None."""
    if encoding is None and not re.match(rb".?\x00", content, re.DOTALL) and _is_utf8(content):
        return content
    return decode(content, encoding).encode(errors="replace")


def decode(content: bytes, encoding: str | None) -> str:
    """Decode `content`, without its byte-order mark. The encoding is detected if it is None."""
    encoding = encoding or detect_encoding(content)
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except LookupError as error:
        raise InputError(
            f"encoding={encoding!r} is not known. Try 'utf-8', 'utf-16' or 'cp1252'."
        ) from error
    except UnicodeError as error:
        raise InputError(
            f"the text is not {encoding} ({error}). Name its encoding with encoding=."
        ) from error


def detect_encoding(content: bytes) -> str:
    """Name the encoding: a Unicode one if it fits, else a Western one if that is plausible."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    if re.match(rb"(?:[\t-~]\x00){3}", content):
        return "utf-16-le"
    if re.match(rb"(?:\x00[\t-~]){3}", content):
        return "utf-16-be"
    if _is_utf8(content):
        return "utf-8"
    if b"\x00" in content:
        raise InputError(
            "the file is not text, nor in another format that is known here. Save the table as "
            ".csv, .xlsx or .parquet."
        )
    if _MAC_LETTER.search(content) and not _WINDOWS_LETTER.search(content):
        return "mac_roman"
    if foreign := _NOT_WESTERN.search(content):
        line = len(content[: foreign.end()].splitlines())
        raise InputError(
            f"the text is not UTF-8, and line {line} does not look like Windows-1252 either. "
            "Name its encoding with encoding=, such as 'cp1251', 'gbk', 'cp932' or 'cp1252'."
        )
    return "cp1252"


def _is_utf8(content: bytes) -> bool:
    if content.isascii():
        return True
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True
