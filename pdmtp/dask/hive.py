"""Columns that the names of folders give, as in ``chromosome=7/part.0.parquet``."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any
from urllib.parse import unquote

import pyarrow as pa

_MISSING = "__HIVE_DEFAULT_PARTITION__"
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,9}")
_FLAGS = {"true": True, "false": False}


def hive_columns(
    names: Sequence[str], stored: Collection[str], pandas_types: Mapping[str, str]
) -> dict[str, Any]:
    """For each key that the files do not hold themselves, an Arrow array with a cell a file."""
    labels = [dict(_pairs(name)) for name in names]
    keys = dict.fromkeys(key for own in labels for key in own if key not in stored)
    return {key: _typed([own.get(key) for own in labels], pandas_types.get(key)) for key in keys}


def _pairs(name: str) -> list[tuple[str, str | None]]:
    folders = (folder.partition("=") for folder in name.split("/")[:-1])
    return [
        (unquote(key), None if text == _MISSING else unquote(text))
        for key, equals, text in folders
        if key and equals
    ]


def _typed(texts: list[str | None], pandas_type: str | None) -> Any:
    """Labels stay text, unless numbers or flags lose nothing of what was written."""
    present = {text for text in texts if text is not None}
    if pandas_type == "bool" and {text.lower() for text in present} <= _FLAGS.keys():
        return pa.array([text and _FLAGS[text.lower()] for text in texts], pa.bool_())
    whole = all(_PLAIN_INTEGER.fullmatch(text) and abs(int(text)) < 2**31 for text in present)
    if whole and pandas_type not in ("unicode", "object"):
        return pa.array([text and int(text) for text in texts], pa.int32())
    return pa.array(texts, pa.string())
