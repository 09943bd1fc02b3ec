"""Supports as text: JSON arrays of numbers with 15 significant digits.

Python takes about a microsecond to print a float, many times the cost of computing it. So the
digits of all points are looked up at once, in fixed cells whose unused bytes are then dropped.
"""

import io
import re
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.discrete.kernels.supports import Supports, blocks, offsets_of

_DIGITS = 15
_PLAIN = 4  # as in Python, 0.0001 is the last power of ten without an exponent
_PLACES = 309  # no point lies between 0 and 1e-308

# From 3.1 on, pandas' parser rounds as Python's does, and is several times as fast.
_PANDAS_READS_EXACTLY = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)
_UNLIKE_OURS = re.compile(rb"\n(?!\d(?:\.\d|e))")


def support_texts(supports: Supports) -> list[str]:
    """The text of each distinct support. Points that print alike are printed once."""
    texts: list[str] = []
    for block in blocks(np.diff(supports.offsets)):
        start, stop = supports.offsets[[block.start, block.stop]]
        digits, place = _decimal(supports.points[start:stop])
        last = supports.offsets[1:][block] - start - 1
        cells = _cells(digits, place)
        cells[:, -1] = b", "
        cells[last, -1] = b"]\n["
        repeated = (digits == np.roll(digits, -1)) & (place == np.roll(place, -1))
        repeated[last] = False
        cells[repeated] = b""
        texts += ("[" + cells.tobytes().translate(None, b"\0").decode()).split("\n")[:-1]
    return texts


def read_in_bulk(cells: list[Any], sizes: IntArray) -> list[bytes] | None:
    """The packed points of cells that are all spelled as by `support_texts`, or else None."""
    if not _PANDAS_READS_EXACTLY or not all(
        isinstance(cell, str) and cell[:1] + cell[-1:] == "[]" and cell.isascii() for cell in cells
    ):
        return None
    lines = ", ".join(["point", *(cell[1:-1] for cell in cells)]).encode().replace(b", ", b"\n")
    if lines.translate(None, b"0123456789.e-\n") != b"point" or _UNLIKE_OURS.search(lines):
        return None
    try:
        points = pd.read_csv(io.BytesIO(lines), dtype=np.float64, na_filter=False)["point"]
    except ValueError:
        return None
    if len(points) != sizes.sum():
        return None
    packed = points.to_numpy(np.float64).tobytes()
    return [packed[start:stop] for start, stop in pairwise((8 * offsets_of(sizes)).tolist())]


def as_printed(p: FloatArray) -> FloatArray:
    """The numbers that are read back from the text of `p`."""
    distinct, which = np.unique(p, return_inverse=True)
    cells = _cells(*_decimal(distinct))
    cells[:, -1] = b" "
    return np.array(cells.tobytes().translate(None, b"\0").split(), dtype=np.float64)[which]


def _decimal(x: FloatArray) -> tuple[NDArray[np.int64], IntArray]:
    """The leading digits of numbers in [0, 1] as an integer, and the first one's decimal place."""

    def scaled(place: IntArray) -> FloatArray:
        powers = 10.0 ** np.arange(_PLACES)
        shift = place + (_DIGITS - 1)
        first = np.minimum(shift, _PLACES - 1)  # one factor alone might overflow
        return np.asarray(x * powers[first] * powers[shift - first])

    place = -np.floor(np.log10(np.where(x > 0, x, 1.0))).astype(np.intp)
    place += (x > 0) & (scaled(place) < 10.0 ** (_DIGITS - 1))  # the logarithm was rounded up
    digits = np.rint(scaled(place)).astype(np.int64)
    carried = digits >= 10**_DIGITS
    return np.where(carried, 10 ** (_DIGITS - 1), digits), place - carried


def _cells(digits: NDArray[np.int64], place: IntArray) -> NDArray[np.bytes_]:
    """A row of 4-byte cells for each number, the last of them left for a separator."""
    heads, groups, exponents = _tables()
    first, rest = np.divmod(digits, 10 ** (_DIGITS - 1))
    cells = np.zeros((digits.size, 9), dtype="S4")
    cells[:, :2] = heads[np.minimum(place, _PLAIN + 1), first, np.sign(rest), None].view("S4")
    rest *= 100  # four groups of four digits
    for column, unit in enumerate((10**12, 10**8, 10**4, 1), start=2):
        group, rest = np.divmod(rest, unit)
        cells[:, column] = groups[np.sign(rest), group]
    cells[:, 6:8] = exponents[place, None].view("S4")
    return cells


@cache
def _tables() -> tuple[NDArray[np.bytes_], NDArray[np.bytes_], NDArray[np.bytes_]]:
    """The text up to a first digit, of four further digits, and of an exponent.

    The first two depend on whether any digit but 0 follows.
    """

    def head(place: int, digit: int, more: int) -> str:
        if place == 0:
            return f"{digit}.0"
        if place <= _PLAIN:
            return f"0.{digit:0{place}}"
        return f"{digit}." if more else str(digit)

    heads = [head(*index) for index in np.ndindex(_PLAIN + 2, 10, 2)]
    groups = [f"{group:04}" for group in range(10**4)]
    exponents = [f"e-{place:02}" if place > _PLAIN else "" for place in range(_PLACES)]
    return (
        np.array(heads, dtype="S8").reshape(-1, 10, 2),
        np.array([[group.rstrip("0") for group in groups], groups], dtype="S4"),
        np.array(exponents, dtype="S8"),
    )
