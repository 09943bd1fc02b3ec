"""A column of text cells, held as Python strings or, several times as fast, as packed bytes.

Packed cells are ASCII without blanks, each followed by at least one NUL byte.
"""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.files.numbers import MISSING
from pdmtp.kernels.arrays import BoolArray

Cells: TypeAlias = NDArray[Any]

PACKED = np.dtype("S32")  # room for every digit of a float64
_WORD = np.dtype("S8")  # longer than any mark of a missing cell, and compared as one integer
_MISSING_WORDS = np.array(sorted(MISSING), _WORD).view(np.uint64)


def is_cut_short(cells: Cells) -> bool:
    """Say whether a cell may have been too long to pack."""
    return cells.dtype == PACKED and bool(_bytes(cells)[:, -1].any())


def trimmed(cells: Cells) -> Cells:
    """Take the blanks from around cells that are strings, or UTF-8 of any content."""
    if cells.dtype != PACKED:
        return np.array(list(map(str.strip, cells.tolist())), dtype=object)
    codes = _bytes(cells)
    if codes.max(initial=0) < 128 and np.count_nonzero(codes) == np.count_nonzero(codes > 32):
        return cells
    return np.array([cell.decode().strip() for cell in cells.tolist()], dtype=object)


def is_filled(cells: Cells) -> BoolArray:
    """Flag the cells that are not empty."""
    return np.asarray(_bytes(cells)[:, 0] != 0 if cells.dtype == PACKED else cells != "")


def is_missing(cells: Cells) -> BoolArray:
    """Flag the cells that would be missing among numbers."""
    if cells.dtype == PACKED:
        return np.isin(cells.astype(_WORD).view(np.uint64), _MISSING_WORDS)
    return pd.Series(cells, dtype=object, copy=False).isin(MISSING).to_numpy()


def joined(cells: Cells) -> str:
    """Give the cells with a line end between them."""
    if cells.dtype != PACKED:
        return "\n".join(cells.tolist())
    codes = _bytes(cells).copy()
    codes[:-1, -1] = ord("\n")
    return str(codes[codes != 0].tobytes(), "utf-8")


def strings(cells: Cells) -> Cells:
    """Give the cells as Python strings."""
    if cells.dtype != PACKED:
        return cells
    return np.array(joined(cells).split("\n")[: cells.size], dtype=object)


def _bytes(cells: Cells) -> NDArray[np.uint8]:
    return np.ascontiguousarray(cells).view(np.uint8).reshape(cells.size, PACKED.itemsize)
