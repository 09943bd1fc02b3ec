"""From a matrix of p-values to a table of hypotheses, and back."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pdmtp.catalogue.registry import on_accessor
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.table import arguments as check
from pdmtp.table.columns import Label, column, listing, shown
from pdmtp.table.frames import require_frame
from pdmtp.table.pvalues import read_p

_SYMMETRIC = "mtp_symmetric"  # in attrs: whether each pair stands for both of its cells
_SAME = 1e-6  # two triangles may differ by this share, as tools compute each cell by itself


def from_matrix(matrix: pd.DataFrame | ArrayLike, symmetric: bool | None = None) -> pd.DataFrame:
    """Turn a matrix of p-values into a table with a row for each test.

    Parameters
    ----------
    matrix : DataFrame or 2-D array
    symmetric : bool, optional
        True drops the diagonal, whatever it holds, and keeps each pair once; one triangle may be
        missing. False keeps every cell. By default, a matrix is symmetric if its index and its
        columns hold the same labels, as those of any square array do.

    Returns
    -------
    DataFrame
        With ``row``, ``column`` and ``p``, row by row. `to_matrix` goes back.

    Examples
    --------
    >>> p = [[0, 0.01, 0.4], [0.01, 0, 0.02], [0.4, 0.02, 0]]
    >>> from_matrix(pd.DataFrame(p, index=list("abc"), columns=list("abc"))).mtp.holm()
      row column     p  p_adj  reject
    0   a      b  0.01   0.03    True
    1   a      c  0.40   0.40   False
    2   b      c  0.02   0.04    True
    """
    frame = _as_frame(matrix)
    rows, columns = frame.index, frame.columns
    if symmetric is None:
        symmetric = len(rows) == len(columns) and bool(rows.isin(columns).all())
    if check.flag("symmetric", symmetric):
        if len(frame) > 1 and not rows.isin(columns).any():
            raise InputError(
                "symmetric=True needs rows and columns with the same labels, but the rows are "
                f"{listing(rows, 4)} and the columns {listing(columns, 4)}. Label them alike."
            )
        rows = columns = (
            columns.append(rows[~rows.isin(columns)]) if set(rows) != set(columns) else rows
        )
        frame = frame.reindex(index=rows, columns=columns)
        first, second = np.triu_indices(len(rows), 1)
        p = _either_triangle(frame, first, second)
    else:
        first, second = np.indices(frame.shape).reshape(2, -1)
        p = _read_cells(frame, first, second)
    table = pd.DataFrame({"row": rows[first], "column": columns[second], "p": p})
    table.attrs[_SYMMETRIC] = bool(symmetric)
    return table


def _as_frame(matrix: Any) -> pd.DataFrame:
    if not isinstance(matrix, pd.DataFrame):
        if hasattr(matrix, "to_pandas") or hasattr(matrix, "compute"):
            require_frame(matrix, "from_matrix")
        if np.asarray(matrix, dtype=object).ndim != 2:
            raise InputError("from_matrix() takes a DataFrame, or an array with two dimensions.")
    frame = pd.DataFrame(matrix)
    frame = frame.set_axis(frame.index.to_flat_index())
    frame = frame.set_axis(frame.columns.to_flat_index(), axis=1)
    for axis, labels in (("rows", frame.index), ("columns", frame.columns)):
        if labels.has_duplicates:
            repeated = listing(labels[labels.duplicated()].unique())
            raise InputError(f"The matrix has several {axis} labelled {repeated}. Rename them.")
    if frame.columns.inferred_type == "string" and set(frame.index.map(str)) == set(frame.columns):
        frame = frame.set_axis(frame.index.map(str))  # a file's header makes text of numbers
    return frame


def _read_cells(frame: pd.DataFrame, rows: Any, columns: Any) -> FloatArray:
    levels: list[Any] = [frame.index, frame.columns]
    places = pd.MultiIndex(levels, [rows, columns], verify_integrity=False)
    cells = pd.Series(frame.to_numpy()[rows, columns], places, name="p")
    return read_p(cells)[0]


def _either_triangle(frame: pd.DataFrame, first: Any, second: Any) -> FloatArray:
    both = _read_cells(frame, np.append(first, second), np.append(second, first))
    upper, lower = both.reshape(2, -1)
    if (differ := np.abs(upper - lower) > _SAME * np.maximum(upper, lower)).any():
        at = int(differ.argmax())
        pair = shown((frame.index[first[at]], frame.columns[second[at]]))
        raise InputError(
            f"The two triangles of the matrix differ in {differ.sum():,} of its pairs: {pair} has "
            f"{upper[at]:g} above the diagonal and {lower[at]:g} below. Some tools put adjusted "
            "values or correlations in one triangle: set that one to NaN. If every cell is a test "
            "of its own, pass symmetric=False."
        )
    return np.where(np.isnan(upper), lower, upper)


@on_accessor
def to_matrix(df: pd.DataFrame, values: Label = "p_adj") -> pd.DataFrame:
    """Lay a column out as the matrix that `from_matrix` took.

    Parameters
    ----------
    df : DataFrame
        With the columns ``row`` and ``column``.
    values : label, default "p_adj"

    Returns
    -------
    DataFrame
        A symmetric matrix has each pair in both triangles. Its diagonal, and any cell without a
        row, is missing, or False for a boolean column.

    Examples
    --------
    >>> from_matrix([[0, 0.01], [0.01, 0]]).mtp.holm().mtp.to_matrix("reject")
           0      1
    0  False   True
    1   True  False
    """
    require_frame(df, "to_matrix")
    if df.index.dtype.kind in "iu":  # the matrix's own order, even if the rows have been sorted
        df = df.sort_index(kind="stable")
    cells = column(df, values, "values")
    row, other = (pd.Index(column(df, name, name)).rename(None) for name in ("row", "column"))
    labels = row.append(other).unique()
    pairs = np.sort([labels.get_indexer(row), labels.get_indexer(other)], axis=0)
    symmetric = df.attrs.get(_SYMMETRIC)
    if symmetric is None:  # a file has lost the note
        once = not pd.MultiIndex.from_arrays(list(pairs)).has_duplicates
        symmetric = once and (pairs[0] != pairs[1]).all() and row.isin(other).any()
    if symmetric:
        rows = columns = labels
    else:
        rows, columns = row.unique(), other.unique()
    first, second = rows.get_indexer(row), columns.get_indexer(other)
    source, places = np.full((len(rows), len(columns)), -1), np.arange(len(df))
    source[first, second] = places
    if symmetric:
        source[second, first] = places
    if (lost := source[first, second] != places).any():
        at = int(lost.argmax())
        raise InputError(
            f"The pair {shown((row[at], other[at]))} is in several rows. Keep one matrix's rows, "
            "as with df.query(...)."
        )
    fill = False if cells.dtype == bool else None
    laid = pd.api.extensions.take(
        cells.to_numpy(), source.ravel(), allow_fill=True, fill_value=fill
    )
    return pd.DataFrame(np.asarray(laid).reshape(source.shape), rows, columns)
