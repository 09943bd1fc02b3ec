"""Read a SAS transport file of version 5, as SAS's paper TS-140 lays it out."""

import re
import struct
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import InputError, warn
from pdmtp.files.encoding import decode, detect_encoding
from pdmtp.kernels.arrays import FloatArray

_CARD = 80  # the file is a sequence of cards of this many bytes
_MEMBER = b"HEADER RECORD*******MEMBER  HEADER RECORD"
_MEMBER_CARD, _VARIABLES_CARD = 3, 7
_TEXT = 2  # the type of a variable that is not a number
_CUT_CHARACTER = re.compile(rb"(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})\Z")


def read_transport(content: bytes, encoding: str | None) -> pd.DataFrame:
    """Read the file's one data set. Blank text is missing, as it is in SAS."""
    if content.count(_MEMBER) > 1:
        raise InputError("the transport file holds several data sets. Export one to a file.")
    try:
        names, columns = _parse(content)
    except (ValueError, ZeroDivisionError, struct.error) as error:
        raise InputError(f"the transport file is damaged ({error}). Export it again.") from error

    texts = {p: pd.factorize(cells) for p, cells in enumerate(columns) if cells.dtype == object}
    values = {raw for _, distinct in texts.values() for raw in distinct}
    decoded = _decoded({*values, *names}, encoding)
    for place, (codes, distinct) in texts.items():
        cells = [decoded[raw] or np.nan for raw in distinct]
        is_blank = not any(map(decoded.get, distinct))
        columns[place] = np.array(cells, dtype=float if is_blank else object)[codes]
    frame = pd.DataFrame(dict(enumerate(columns)))
    return frame.set_axis(_told_apart([decoded[name] for name in names]), axis=1)


def _parse(content: bytes) -> tuple[list[bytes], list[NDArray[Any]]]:
    """Give the variables' names, and their values: floats, or bytes without the padding."""
    if len(content) % _CARD:
        raise ValueError("it is cut short")
    first = (_VARIABLES_CARD + 1) * _CARD
    size = int(content[_MEMBER_CARD * _CARD : first][74:78])  # of the description of a variable
    count = int(content[_VARIABLES_CARD * _CARD : first][54:58])
    variables = [struct.unpack_from(">hhhh8s", content, first + n * size) for n in range(count)]
    marker = first + -(-count * size // _CARD) * _CARD
    if not content.startswith(b"HEADER RECORD*******OBS", marker):
        raise ValueError("its rows are not where they should be")
    records, length = content[marker + _CARD :], sum(width for _, _, width, _, _ in variables)
    rows = _count_rows(records, length)
    grid = np.frombuffer(records, np.uint8, rows * length).reshape(rows, length)
    columns, start = [], 0
    for kind, _, width, _, _ in variables:
        cells = np.ascontiguousarray(grid[:, start : start + width])
        columns.append(_texts(cells) if kind == _TEXT else _numbers(cells))
        start += width
    return [name.rstrip(b" \x00") for *_, name in variables], columns


def _count_rows(records: bytes, length: int) -> int:
    """Count the rows, which are followed by less than a card of blanks."""
    used = max(len(records.rstrip(b" ")), len(records) - _CARD + 1, 0)
    count = -(-used // length)
    if count * length > len(records):
        raise ValueError("it is cut short")
    return count


def _texts(cells: NDArray[np.uint8]) -> NDArray[Any]:
    return np.asarray(np.char.rstrip(cells.view(f"S{cells.shape[1]}")[:, 0], b" ").astype(object))


def _numbers(cells: NDArray[np.uint8]) -> FloatArray:
    """Convert IBM's floats: a sign, a power of 16, and a fraction. A letter alone is missing."""
    padded = np.zeros((len(cells), 8), np.uint8)
    padded[:, 1 : cells.shape[1]] = cells[:, 1:]
    first, fraction = cells[:, 0].astype(np.int32), padded.view(">i8")[:, 0]
    values = np.ldexp(fraction.astype(np.float64), 4 * (first % 128 - 64) - 56)
    missing = (fraction == 0) & np.isin(first, list(b"._ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    return np.where(missing, np.nan, np.where(first >= 128, -values, values))


def _decoded(values: set[bytes], encoding: str | None) -> dict[bytes, str]:
    """Decode each value. SAS cuts a long one at a byte, which may be inside a character."""
    whole = {raw: raw if raw.isascii() else _CUT_CHARACTER.sub(b"", raw) for raw in values}
    cut = [raw for raw in values if whole[raw] != raw]
    if cut and _is_cut_utf8(b"\n".join(whole.values()), cut, encoding):
        warn(
            f"Some text, such as {whole[min(cut)].decode()[-30:]!r}, was cut inside its last "
            "character, which is dropped. Export it with a longer variable if that matters."
        )
        return {raw: text.decode().strip() for raw, text in whole.items()}
    encoding = encoding or detect_encoding(b"\n".join(values).replace(b"\x00", b""))
    return {raw: decode(raw, encoding).strip(" \t\r\n\x00") for raw in values}


def _is_cut_utf8(rest: bytes, cut: Sequence[bytes], encoding: str | None) -> bool:
    try:
        rest.decode()
    except UnicodeDecodeError:
        return False
    if encoding is not None:
        return encoding.lower().replace("_", "-") in ("utf-8", "utf8")
    # Where nothing else shows UTF-8, a last byte such as 0xE9 is a letter of Windows-1252.
    return not rest.isascii() or all(raw[-1] <= 0xC5 and raw[-1] != 0xC4 for raw in cut)


def _told_apart(names: Sequence[str]) -> list[str]:
    """Number the names that version 5 has cut to the same eight letters."""
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name}_{seen[name]}")
        if seen[name] > 1:
            warn(
                f"Several variables are named {name!r}, as a transport file keeps only eight "
                f"letters of a name. A later one is read as {distinct[-1]!r}."
            )
    return distinct
