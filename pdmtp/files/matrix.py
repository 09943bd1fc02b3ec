"""Read a square matrix, with or without labels."""

import io
import re

import numpy as np
import pandas as pd

from pdmtp.files.numbers import all_numbers, plain_spelling
from pdmtp.files.reading import Options, load_table, naming_the_file, read_content
from pdmtp.kernels.arrays import FloatArray
from pdmtp.table.numbers import MISSING_MARKS


def read_matrix(path: str) -> pd.DataFrame | FloatArray:
    """Read rows of bare numbers as an array, and a table with a header as a labelled frame.

    The labels are text. Those of the rows are in the first column, or else the header's.
    """
    with naming_the_file(path):
        content = read_content(path)
    if (bare := _bare_matrix(content)) is not None:
        return bare
    source = io.BytesIO(content)
    source.name = path
    table = load_table(source, Options.of())
    matrix, labels = table.frame, table.spelled.index
    if matrix.shape[1] == len(matrix) + 1:
        matrix, labels = matrix.iloc[:, 1:], pd.Index(table.spelled.iloc[:, 0])
    elif isinstance(labels, pd.RangeIndex) and matrix.shape[1] == len(matrix):
        labels = matrix.columns
    return matrix.set_axis(labels.map(str)).rename(columns=str)


def _bare_matrix(content: bytes) -> FloatArray | None:
    lines = content.decode("utf-8-sig", errors="replace").split("\n")
    for separator, decimal in ((r"\s*[,;]\s*|\s+", "."), (r"\s*;\s*|\s+", ",")):
        rows = [re.split(separator, line.strip()) for line in lines if line.strip()]
        is_square = bool(rows) and all(len(row) == len(rows) for row in rows)
        if is_square and rows[0][0] and all(all_numbers(row, decimal) for row in rows):
            cells = [["nan" if cell in MISSING_MARKS else cell for cell in row] for row in rows]
            try:
                return np.array([[float(plain_spelling(c, decimal)) for c in row] for row in cells])
            except ValueError:
                return None  # a bound such as "<0.1"
    return None
