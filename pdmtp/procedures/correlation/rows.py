"""Match the rows of a table of hypotheses with the rows of a correlation matrix."""

from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.table.correlation import Corr, correlation_block, correlation_matrix
from pdmtp.table.hypotheses import Hypotheses


def match_rows(tests: Hypotheses, corr: Corr) -> tuple[FloatArray, IntArray]:
    """Give the validated matrix of the tested hypotheses, and each tested row's place in it.

    The matrix applies within each group: an array in row order, and a frame by the row labels.
    """
    sizes = tests.all_groups.sizes
    if (sizes != sizes[0]).any():
        other = int(np.argmax(sizes != sizes[0]))
        raise InputError(
            f"corr applies within each group, so it has the wrong size for {tests.describe(0)} "
            f"({sizes[0]} rows) or for {tests.describe(other)} ({sizes[other]} rows). Give every "
            "group a row for each hypothesis; its p-value may be missing."
        )
    ((_, rows),) = tests.all_groups.stacks()
    names = _row_names(tests, corr)
    matrix = correlation_matrix(corr, names[rows[0]])
    places = np.empty(len(names), dtype=np.int64)
    places[rows] = np.arange(sizes[0])
    if isinstance(corr, pd.DataFrame):
        places = names[rows[0]].get_indexer(names).astype(np.int64)
        unlike = (np.sort(places[rows]) != np.arange(sizes[0])).any(axis=1)
        if unlike.any():
            raise InputError(
                f"The labels of corr do not match the rows of {tests.describe(unlike.argmax())}. "
                "Label the rows of every group alike (see set_index), or pass corr.to_numpy() to "
                "match by position."
            )
    used, places = np.unique(tests.take(places), return_inverse=True)
    return correlation_block(matrix, names[rows[0]], used), places


def _row_names(tests: Hypotheses, corr: Corr) -> "pd.Index[Any]":
    """The index, less the levels that hold the groups if the matrix does not name those."""
    index = tests.df.index
    if isinstance(corr, pd.DataFrame) and index.nlevels > corr.index.nlevels:
        keys: list[Any] = [name for name in index.names if name in tests.by]
        if index.nlevels - len(keys) == corr.index.nlevels:
            return index.droplevel(keys)
    return index
