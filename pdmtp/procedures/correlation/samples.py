"""Read a features-by-samples frame, the group of each sample, and known variances."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import is_float_dtype, is_integer_dtype

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.table.columns import listing
from pdmtp.table.numbers import PRESENT, numeric, read_number
from pdmtp.table.validation import Rule

SampleGroups: TypeAlias = (
    "pd.Series[Any] | pd.Index[Any] | Mapping[Any, Hashable] | Sequence[Hashable] | NDArray[Any]"
)

_LARGEST = 1e150  # its square is still a float
_MEASUREMENT = numeric(
    Rule(
        "hold finite measurements",
        lambda values: np.abs(values) < _LARGEST,
        "Correct these cells or leave them empty; the log of a zero count is infinite.",
    )
)
_VARIANCE = numeric(
    Rule(
        "hold positive, finite variances",
        lambda variances: (variances > 0) & (variances < np.inf),
        "The variance has to be known in advance, not estimated from the row.",
    ),
    PRESENT,
)


def read_samples(
    data: pd.DataFrame, groups: SampleGroups | None
) -> tuple[FloatArray, BoolArray | None]:
    """Give the values, and which samples are in the second group (None for one group).

    Samples without a group are left out. The values must not be written to.
    """
    if groups is None:
        return _values(data), None
    labels = _labels(data.columns, groups)
    grouped = labels.notna().to_numpy()
    try:
        codes, levels = pd.factorize(labels[grouped], sort=True)
    except TypeError:
        raise InputError("groups must hold a plain label for each column of data.") from None
    if len(levels) != 2:
        raise InputError(
            f"groups must hold two labels, but holds {len(levels)}: {listing(levels)}. Keep the "
            "samples of two groups, or give the others a missing label."
        )
    return _values(data.iloc[:, grouped]), codes == 1


def read_variance(variance: float | pd.Series[Any], features: pd.Index[Any]) -> FloatArray:
    """Give each feature's known variance, from a number or from a Series matched by label."""
    if not pd.api.types.is_list_like(variance):
        return np.full(len(features), read_number(variance, "variance", _VARIANCE))
    if not isinstance(variance, pd.Series) or not (
        variance.index.is_unique or variance.index.equals(features)
    ):
        raise InputError(
            "variance= must be a number, or a Series that holds each label of data's index once."
        )
    return _VARIANCE.read(variance.reindex(features).rename("variance")).values


def _values(data: pd.DataFrame) -> FloatArray:
    if all(is_float_dtype(dtype) or is_integer_dtype(dtype) for dtype in set(data.dtypes)):
        values = data.astype(np.float64).to_numpy()
        if not (np.abs(values) >= _LARGEST).any():
            return values
    try:
        return np.column_stack([_MEASUREMENT.read(cells).values for _, cells in data.items()])
    except InputError as error:
        raise InputError(
            f"{error} Every column is read as a sample: names of features belong in the index."
        ) from None


def _labels(samples: pd.Index[Any], groups: SampleGroups) -> pd.Series[Any]:
    """Put the group labels in the order of the samples."""
    if isinstance(groups, str) and groups in samples.names:
        return pd.Series(samples.get_level_values(groups))
    if isinstance(groups, set | pd.DataFrame) or not pd.api.types.is_list_like(groups):
        given = "a whole frame" if isinstance(groups, pd.DataFrame) else f"{groups!r:.80}"
        raise InputError(
            "groups must give a label for each column of data: a list, a Series or dict keyed by "
            f"the column names, or the name of a level of the columns; not {given}."
        )
    if getattr(groups, "ndim", 1) > 1:
        raise InputError("groups must have one dimension: a label for each column of data.")
    labels = pd.Series(groups)
    if isinstance(groups, pd.Series | Mapping) and not labels.index.equals(samples):
        absent = samples[~samples.isin(labels.index)]
        if absent.size or labels.index.has_duplicates:
            problem = f"has no entry for {listing(absent)}" if absent.size else "repeats a sample"
            raise InputError(
                f"groups {problem}. Index it by the column names of data (samples belong in the "
                "columns), or pass a list to match by position."
            )
        return labels.reindex(samples)
    if len(labels) != len(samples):
        raise InputError(
            f"groups has {len(labels):,} labels for the {len(samples):,} columns of data. "
            "Features belong in the rows and samples in the columns: try data.T."
        )
    return labels
