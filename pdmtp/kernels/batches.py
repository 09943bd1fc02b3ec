"""Cut work into pieces of bounded memory."""

from collections.abc import Iterator


def batches(count: int, cells_each: int, cells: int = 2**16) -> Iterator[slice]:
    """Yield slices of ``range(count)`` that hold about `cells` cells, and one item at least."""
    size = max(1, cells // max(1, cells_each))
    for start in range(0, count, size):
        yield slice(start, min(start + size, count))
