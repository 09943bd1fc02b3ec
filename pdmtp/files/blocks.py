"""Split a block of regular lines at once, with Arrow's CSV engine. This is the quick way.

It takes only lines of which it can prove that `rows.split_rows` would make the same cells.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pdmtp.files.columns import TEXT, Cells, cells_where, is_filled
from pdmtp.files.dialect import Dialect
from pdmtp.files.rows import SPACES
from pdmtp.kernels.arrays import IntArray

_LINE_END, _QUOTE, _SPACE = b'\n" '


@dataclass(frozen=True)
class Block:
    """Some rows of a table, and the cells of its columns by place.

    Where each row is a line of nothing but its cells and separators, `bare` holds those lines,
    `ends` the places of their line ends, and `cells` only the columns that were asked for.
    """

    rows: int
    lines: int  # of the file, which include empty ones
    cells: dict[int, Cells]
    bare: bytes | None = None
    ends: IntArray | None = None


def split_quickly(data: bytes, dialect: Dialect, places: Sequence[int]) -> Block | None:
    """Split whole lines of UTF-8, or give None if they need care."""
    sep, width = dialect.sep, len(dialect.names)
    quoted = b'"' in data
    if sep == SPACES:
        squeezed = _with_single_spaces(data)
        if quoted and squeezed != data:
            return None
        data = squeezed
    has_remark = b"#" in data and (b"\n# " in data or b"\n#\n" in data or data.startswith(b"#"))
    if has_remark or data.startswith(b"\xef\xbb\xbf") or len(data) >= 2**31 - 1:
        return None
    few_columns = 2 * len(places) <= width == dialect.usual_cells
    if few_columns and not quoted and (picked := _pick_columns(data, dialect, places)):
        return picked

    bare: bytes | None = data
    if quoted:
        doubled = _has_doubled_quotes(data, ord(sep))
        if doubled is None:
            return None
        bare = None if doubled else data.translate(None, b'"')
    codes = np.frombuffer(data if bare is None else bare, np.uint8)
    ends = np.flatnonzero(codes == _LINE_END)
    if bare is not None and not (
        dialect.usual_cells == width and _is_bare(bare, ends, dialect, quoted)
    ):
        bare = None

    wanted = range(dialect.usual_cells) if bare is None else places
    try:
        cells = split_lines(data, sep, dialect.usual_cells, wanted, quoted=quoted)
    except pa.ArrowInvalid:  # a line with another number of cells
        return None
    rows = len(cells[wanted[0]])
    if quoted and rows != ends.size:
        return None
    if bare is not None:
        return Block(rows, rows, cells, bare, ends)

    columns = [pc.utf8_trim_whitespace(cells[place]) for place in wanted]
    filled = np.array(list(map(is_filled, columns)))
    if filled[width:].any():
        return None
    keep = np.asarray(filled.any(axis=0))
    kept = [column if keep.all() else cells_where(column, keep) for column in columns[:width]]
    return Block(len(kept[0]), ends.size, dict(enumerate(kept)))


def _pick_columns(data: bytes, dialect: Dialect, places: Sequence[int]) -> Block | None:
    """Cut a few columns out of printable ASCII without blanks, twice as fast as Arrow parses it."""
    codes, sep, width = np.frombuffer(data, np.uint8), ord(dialect.sep), len(dialect.names)
    is_mark = codes.view(np.int8) <= _SPACE
    marks = np.flatnonzero(is_mark | (codes == sep) if sep > _SPACE else is_mark)
    if marks.size % width:
        return None
    ends = marks[width - 1 :: width]
    line = bytes([sep] * (width - 1) + [_LINE_END])
    if codes.take(marks).tobytes() != line * ends.size or np.diff(ends, prepend=-1).min() <= width:
        return None
    cells = {}
    for place in places:
        # Seen as text, the block is a run of wanted cells and of the stretches between them.
        bounds = np.empty(2 * ends.size, np.int32)
        bounds[::2] = marks[place - 1 :: width] + 1 if place else np.append(0, ends[:-1] + 1)
        bounds[1::2] = marks[place::width]
        buffers = [None, pa.py_buffer(bounds), pa.py_buffer(data)]
        runs = pa.Array.from_buffers(TEXT, bounds.size - 1, buffers)
        cells[place] = runs.take(np.arange(0, bounds.size, 2))
    return Block(ends.size, ends.size, cells, data, ends)


def split_lines(
    data: bytes, sep: str, width: int, places: Sequence[int], *, quoted: bool = False
) -> dict[int, Cells]:
    """Give these columns of lines that each have `width` cells."""
    from pyarrow import csv

    wanted = list(map(str, places))
    table = csv.read_csv(
        pa.BufferReader(data),
        csv.ReadOptions(
            use_threads=False, block_size=len(data) + 1, column_names=list(map(str, range(width)))
        ),
        csv.ParseOptions(delimiter=sep, quote_char='"' if quoted else False),
        csv.ConvertOptions(
            check_utf8=False, column_types=dict.fromkeys(wanted, TEXT), include_columns=wanted
        ),
    )
    return dict(zip(places, table.columns, strict=True))


def _with_single_spaces(data: bytes) -> bytes:
    """Leave one space between cells, and none around a line."""
    codes = np.frombuffer(data.replace(b"\t", b" ") if b"\t" in data else data, np.uint8)
    keep, in_line = codes != _SPACE, codes != _LINE_END
    keep[1:-1] |= keep[:-2] & in_line[:-2] & in_line[2:]  # the first space after a cell
    if not keep.all():
        bits = pa.py_buffer(np.packbits(keep, bitorder="little"))
        mask = pa.Array.from_buffers(pa.bool_(), keep.size, [None, bits])
        codes = np.asarray(pa.array(codes).filter(mask))
    ends = np.flatnonzero(codes == _LINE_END)
    if (codes[ends - 1] == _SPACE).any():
        return codes.tobytes().replace(b" \n", b"\n")
    return codes.tobytes()


def _has_doubled_quotes(data: bytes, sep: int) -> bool | None:
    """Say whether a cell holds a quotation mark; None unless all marks enclose whole cells."""
    codes = np.frombuffer(data, np.uint8)
    marks = np.flatnonzero(codes == _QUOTE)
    if marks.size % 2 or (b"\\" in data and b'\\"' in data):
        return None
    # The place before the first byte is that of the last, which is a line end.
    around = np.concatenate([codes[marks[::2] - 1], codes[marks[1::2] + 1]])
    others = around[(around != sep) & (around != _LINE_END)]
    return bool(others.size) if (others == _QUOTE).all() else None


def _is_bare(data: bytes, ends: IntArray, dialect: Dialect, was_quoted: bool) -> bool:
    """Say whether no row is empty, no cell padded, and no separator was inside quotes."""
    codes, sep = np.frombuffer(data, np.uint8), ord(dialect.sep)
    between = len(dialect.names) - 1
    if (np.diff(ends, prepend=-1) - 1).min() <= between:
        return False
    if was_quoted and np.count_nonzero(codes == sep) != between * ends.size:
        return False
    unusual = codes.view(np.int8) <= _SPACE  # blanks, control characters, and all but ASCII
    if np.count_nonzero(unusual) == ends.size * (1 + between * (sep <= _SPACE)):
        return True
    is_edge = (codes == sep) | (codes == _LINE_END)
    unusual &= ~is_edge
    return not (unusual[0] or (unusual[1:] & is_edge[:-1] | unusual[:-1] & is_edge[1:]).any())
