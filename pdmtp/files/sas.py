"""Read a SAS transport file (XPT, version 5)."""

import io
import struct
from typing import Any

import pandas as pd

from pdmtp.errors import InputError
from pdmtp.files.encoding import decode, detect_encoding

_CARD = 80  # the file is a sequence of cards of this many bytes
_MEMBER = b"HEADER RECORD*******MEMBER  HEADER RECORD"
_IBM_ZERO = 16.0**-65  # what pandas makes of the eight zero bytes that stand for 0


def read_transport(content: bytes, encoding: str | None) -> pd.DataFrame:
    """Read the file's one data set. Blank text is missing, as it is in SAS."""
    if content.count(_MEMBER) > 1:
        raise InputError("the transport file holds several data sets. Export one to a file.")
    try:
        frame = _parse(content)
    except (ValueError, TypeError, KeyError, ZeroDivisionError, struct.error) as error:
        raise InputError(f"the transport file is damaged ({error}). Export it again.") from error

    numeric = frame.select_dtypes("number").columns
    frame[numeric] = frame[numeric].mask(frame[numeric].abs() == _IBM_ZERO, 0.0)
    texts = {name: frame[name].unique() for name in frame.columns.difference(numeric)}
    encoding = encoding or detect_encoding(b"\n".join(b"\n".join(t) for t in texts.values()))
    for name, distinct in texts.items():
        decoded = {raw: decode(raw, encoding).strip() for raw in distinct if raw}
        frame[name] = frame[name].map(decoded)
    return frame


def _parse(content: bytes) -> pd.DataFrame:
    if len(content) % _CARD:
        raise ValueError("it is cut short")
    reader: Any = pd.read_sas(io.BytesIO(content), format="xport", iterator=True, encoding=None)
    with reader:
        # pandas takes any eight blanks in the last card for padding, and so can lose short rows.
        reader.nobs = _count_rows(content[reader.record_start :], reader.record_length)
        if not reader.nobs:
            return pd.DataFrame(columns=reader.columns, dtype=float)
        return pd.DataFrame(reader.read())


def _count_rows(records: bytes, length: int) -> int:
    """Count the rows, which are followed by less than a card of blanks."""
    used = max(len(records.rstrip(b" ")), len(records) - _CARD + 1, 0)
    count = -(-used // length)
    if count * length > len(records):
        raise ValueError("it is cut short")
    return count
