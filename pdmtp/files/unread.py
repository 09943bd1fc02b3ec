"""A stand-in for a column that was not read, which gives notice if anything looks into it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np
from pandas.api.extensions import ExtensionArray, ExtensionDtype


class ColumnNeeded(BaseException):
    """The values of an unread column were asked for. No ``except Exception`` may swallow this."""


class UnreadDtype(ExtensionDtype):
    name = "unread"
    type = object

    @classmethod
    def construct_array_type(cls) -> Any:
        return Unread


class Unread(ExtensionArray):
    """It has a length, and can be copied and cut with its table."""

    def __init__(self, length: int) -> None:
        self._length = length

    @property
    def dtype(self) -> UnreadDtype:
        return UnreadDtype()

    @property
    def nbytes(self) -> int:
        return 0

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, rows: Any) -> Any:
        if isinstance(rows, tuple):  # pandas cuts a block as [..., rows]
            rows = rows[-1]
        if isinstance(rows, int | np.integer):
            raise ColumnNeeded
        return Unread(np.broadcast_to(False, self._length)[rows].size)

    def take(self, indexer: Any, *args: Any, **options: Any) -> Unread:
        return Unread(len(indexer))

    def copy(self) -> Unread:
        return Unread(self._length)

    @classmethod
    def _concat_same_type(cls, parts: Sequence[Unread]) -> Unread:
        return cls(sum(map(len, parts)))

    def _needed(self, *args: Any, **options: Any) -> NoReturn:
        raise ColumnNeeded

    isna = astype = __iter__ = __array__ = __eq__ = __setitem__ = _reduce = _needed
