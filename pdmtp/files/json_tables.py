"""Read a table from JSON: records in a list or one to a line, or as pandas writes a frame."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from pdmtp.errors import InputError
from pdmtp.files.columns import MAX_COLUMNS, cells_of
from pdmtp.files.rows import too_wide
from pdmtp.files.tables import Grid
from pdmtp.table.names import is_raw

_START = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:(?://|```)[^\n]*\n\s*)*"  # a comment or a fence, which JSON forbids
    rb'(?:\{\s*["}]|\[\s*[{\[\]]|\[[-+.,\deE\s]+\]\s*\Z)'
)
_BETWEEN = re.compile(r"[\s\x1a\x1e]*")
_MAX_EMPTY_CELLS = 10**7  # of a table that is nearly all empty


class _Number(str):
    """A number as it was written, which may be more than a float holds."""


def is_json(content: bytes) -> bool:
    """Say whether UTF-8 text starts as JSON does."""
    return _START.match(content) is not None


def read_json(content: bytes) -> Grid:
    """Give the table's cells. A record within a record gives columns such as "test.p"."""
    try:
        values = list(_values(content.decode("utf-8-sig")))
        columns = _columns(values[0] if len(values) == 1 else values)
        if len(columns) > MAX_COLUMNS:
            raise too_wide("a record")
        cells = [cells_of(map(_spell, column)) for column in columns.values()]
    except json.JSONDecodeError as error:
        raise InputError(
            f"it is JSON, but not valid at line {error.lineno}, column {error.colno} "
            f"({error.msg.removesuffix(' at')}). Correct it there, or copy it again if it is cut "
            "short."
        ) from error
    except RecursionError:
        raise InputError("it is JSON, but nested too deeply to be a table.") from None
    except UnicodeEncodeError as error:
        raise InputError("it is JSON, but has half of a character's \\u escape.") from error
    kinds = [set(map(type, column)) - {type(None)} for column in columns.values()]
    return Grid(
        list(columns),
        cells,
        decimal="." if any(_Number in kind for kind in kinds) else None,
        texts=[place for place, kind in enumerate(kinds) if kind == {str}],
    )


def _values(text: str) -> Iterator[Any]:
    decoder = json.JSONDecoder(
        parse_float=_Number, parse_int=_Number, parse_constant=_Number, object_pairs_hook=_record
    )
    at = 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        value, at = decoder.raw_decode(text, gap.end())
        yield value


def _record(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        keys = [key for key, _ in pairs]
        twice = next(key for key in keys if keys.count(key) > 1)
        raise InputError(f"it is JSON, and a record has the key {twice!r} twice. Rename one.")
    return record


def _columns(value: Any) -> dict[str, Sequence[Any]]:
    """Find the table in a document. The name "" stands for row labels."""
    if _are(value, dict):
        return _of_records(value)
    if isinstance(value, dict) and value:
        inner = list(value.values())
        tables = [key for key, item in value.items() if _are(item, dict)]
        if isinstance(value.get("columns"), list) and _are(value.get("data"), list):
            return _of_split(value)
        if _are(inner, list) and len(set(map(len, inner))) == 1 and not tables:
            return dict(value)
        if len(tables) == 1:
            return _of_records(value[tables[0]])
        if tables:
            raise InputError(f"it is JSON with several tables, {tables}. Keep one to a file.")
        if _are(inner, dict):
            return _of_mappings(value)
        return _of_records([value])
    if not value:
        raise InputError("there is no table in it: it is JSON without any record.")
    raise InputError(
        'it is JSON, but no table. Write a record for each row: [{"gene": "A", "p": 0.01}, ...].'
    )


def _are(values: Any, kind: type) -> bool:
    return isinstance(values, list) and bool(values) and all(isinstance(v, kind) for v in values)


def _of_records(records: Sequence[dict[str, Any]]) -> dict[str, Sequence[Any]]:
    flat = [_record(list(_flattened(record, ""))) for record in records]
    names = dict.fromkeys(name for record in flat for name in record)
    if len(names) * len(flat) > _MAX_EMPTY_CELLS + 20 * sum(map(len, flat)):
        raise InputError("it is JSON, but no table: its records have hardly any key in common.")
    return {name: [record.get(name) for record in flat] for name in names}


def _flattened(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key.strip(), value


def _of_split(value: dict[str, Any]) -> dict[str, Sequence[Any]]:
    names, rows = list(map(_spell, value["columns"])), value["data"]
    labels = value.get("index", rows)
    if {len(row) for row in rows} != {len(names)} or len(labels) != len(rows):
        raise InputError('it is JSON, but the rows in "data" do not fit "columns" and "index".')
    columns = _record(list(zip(names, zip(*rows, strict=True), strict=True)))
    return _labelled(labels, columns) if "index" in value else columns


def _of_mappings(value: dict[str, dict[str, Any]]) -> dict[str, Sequence[Any]]:
    """Read a mapping of mappings, whose outer keys name either the columns or the rows."""
    records = _of_records(list(value.values()))
    outer, inner = _names_p_values(value), _names_p_values(records)
    if (inner and not outer) or (outer == inner and all(map(str.isdigit, value))):
        return _labelled(list(value), records)
    rows = zip(*records.values(), strict=True)
    return _labelled(list(records), dict(zip(value, rows, strict=False)))


def _names_p_values(keys: dict[str, Any]) -> bool:
    return any(map(is_raw, keys))


def _labelled(labels: Sequence[Any], columns: dict[str, Any]) -> dict[str, Sequence[Any]]:
    counted = list(map(_spell, labels)) == list(map(str, range(len(labels))))
    return columns if counted else {"": labels, **columns}


def _spell(value: Any) -> str:
    if isinstance(value, list | dict):
        return _as_json(value)
    return "" if value is None else str(value).strip()


def _as_json(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_json, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_as_json(k)}: {_as_json(v)}" for k, v in value.items()) + "}"
    return value if isinstance(value, _Number) else json.dumps(value, ensure_ascii=False)
