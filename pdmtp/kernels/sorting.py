"""The tuned sort, and the threaded passes, on which every stepwise method rests.

numpy sorts values several times as fast as it argsorts. So the group, the leading bits of the
value and the row number are packed into one 64-bit key, the keys are sorted, and the few rows that
the leading bits cannot tell apart are sorted again by their remaining bits. The result is exactly
that of `plain_sort`.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pdmtp.kernels.arrays import FloatArray, IntArray, concatenated_ranges

Bits: TypeAlias = NDArray[np.uint64]

CHUNK = 1 << 16  # rows whose temporaries stay in the processor's cache
_PACK_FROM = 512
_THREADS_FROM = 1 << 21
_MAX_THREADS = 4  # the passes are bound by memory, so more threads gain little
_MIN_VALUE_BITS = 8


def plain_sort(values: FloatArray, codes: IntArray) -> tuple[IntArray, FloatArray]:
    """Order rows by group, then value, then row; give the order and the sorted values."""
    order = np.lexsort((values, codes))
    return order, values[order]


def sort_in_groups(values: FloatArray, codes: IntArray, count: int) -> tuple[IntArray, FloatArray]:
    """Do as `plain_sort`, faster. `values` holds no NaN, and `codes` are below `count`."""
    if values.size < _PACK_FROM:
        return plain_sort(values, codes)
    bits = values.view(np.uint64)  # floats without a sign bit sort as their bits do
    low, high = int(bits.min()), int(bits.max())
    if high >> 63:
        signed = (values + 0.0).view(np.int64)
        bits = (signed ^ ((signed >> 63) | np.int64(-(1 << 63)))).view(np.uint64)
        order, _ = _sort_bits(bits, int(bits.min()), int(bits.max()), codes, count)
        return order, values[order]
    order, in_order = _sort_bits(bits, low, high, codes, count)
    return order, in_order.view(np.float64)


def in_chunks(work: Callable[[slice], None], rows: int) -> None:
    """Call `work` on slices that cover the rows, on several threads if the rows are many."""
    chunks = [slice(start, min(start + CHUNK, rows)) for start in range(0, rows, CHUNK)]

    def run(share: list[slice]) -> None:
        for chunk in share:
            work(chunk)

    threads = _threads(rows)
    if threads == 1:
        run(chunks)
        return
    each = -(-len(chunks) // threads)
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(run, [chunks[at : at + each] for at in range(0, len(chunks), each)]))


def running_extreme(ufunc: np.ufunc, values: NDArray[Any]) -> None:
    """Do ``ufunc.accumulate(values, out=values)`` for a minimum or maximum, on several threads."""

    def within(chunk: slice) -> None:
        ufunc.accumulate(values[chunk], out=values[chunk])

    in_chunks(within, values.size)
    carried = ufunc.accumulate(values[CHUNK - 1 :: CHUNK])

    def across(chunk: slice) -> None:
        before = carried[chunk.start // CHUNK - 1] if chunk.start else values[0]
        if ufunc(before, values[chunk.start]) != values[chunk.start]:
            ufunc(values[chunk], before, out=values[chunk])

    in_chunks(across, values.size)


def _threads(rows: int) -> int:
    if rows < _THREADS_FROM:
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_THREADS)


def _sort_bits(
    bits: Bits, low: int, high: int, codes: IntArray, count: int
) -> tuple[IntArray, Bits]:
    rows = bits.size
    row_bits = (rows - 1).bit_length()
    value_bits = 64 - row_bits - (count - 1).bit_length()
    if value_bits < _MIN_VALUE_BITS:
        order = np.lexsort((bits, codes))
        return order, bits[order]
    dropped = max(0, (high - low).bit_length() - value_bits)
    row_mask = np.uint64((1 << row_bits) - 1)
    keys, in_order = np.empty(rows, np.uint64), np.empty(rows, np.uint64)

    def pack(chunk: slice) -> None:
        key = np.subtract(bits[chunk], np.uint64(low), out=keys[chunk])
        key >>= np.uint64(dropped)
        if count > 1:
            key |= codes[chunk].astype(np.uint64) << np.uint64(value_bits)
        key <<= np.uint64(row_bits)
        key |= np.arange(chunk.start, chunk.stop, dtype=np.uint64)

    def gather(chunk: slice) -> None:
        np.take(bits, (keys[chunk] & row_mask).view(np.int64), out=in_order[chunk], mode="clip")

    def unpack(chunk: slice) -> None:
        keys[chunk] &= row_mask

    in_chunks(pack, rows)
    _sort_keys(keys)
    in_chunks(gather, rows)
    if dropped:
        for places, runs, run_count in _near_ties(keys, in_order, row_mask):
            rest = (in_order[places] - np.uint64(low)) & np.uint64((1 << dropped) - 1)
            mended, _ = _sort_bits(rest, 0, (1 << dropped) - 1, runs, run_count)
            in_order[places], keys[places] = in_order[places][mended], keys[places][mended]
    in_chunks(unpack, rows)
    return keys.view(np.int64), in_order


def _sort_keys(keys: Bits) -> None:
    if _threads(keys.size) == 1:
        keys.sort()
        return
    half = keys.size // 2
    keys.partition(half)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(np.ndarray.sort, [keys[:half], keys[half:]]))


def _near_ties(
    keys: Bits, in_order: Bits, row_mask: np.uint64
) -> Iterator[tuple[slice | IntArray, IntArray, int]]:
    """Find the runs of equal leading bits in which a value falls: places, codes and count.

    They come in batches of about a chunk, which sort within the cache.
    """
    falls = np.flatnonzero(in_order[1:] < in_order[:-1])
    last_keys = keys[falls] | row_mask
    new_run = keys[falls + 1] <= last_keys  # the other falls are the ends of groups
    last_keys = last_keys[new_run]
    new_run = np.ones(last_keys.size, dtype=bool)
    new_run[1:] = last_keys[1:] != last_keys[:-1]
    last_keys = last_keys[new_run]
    starts = np.searchsorted(keys, last_keys ^ row_mask)
    sizes = np.searchsorted(keys, last_keys, side="right") - starts
    long = sizes > CHUNK
    for start, size in zip(starts[long], sizes[long], strict=True):
        yield slice(start, start + size), np.broadcast_to(np.int64(0), (size,)), 1
    starts, sizes = starts[~long], sizes[~long]
    cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // CHUNK)) + 1
    for begin, size in zip(np.split(starts, cuts), np.split(sizes, cuts), strict=True):
        if size.size:
            yield concatenated_ranges(begin, size), np.repeat(np.arange(size.size), size), size.size
