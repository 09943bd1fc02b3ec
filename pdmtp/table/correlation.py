"""Read and validate a `corr` argument: a number, an array or a labelled frame."""

from collections.abc import Hashable, Sequence
from numbers import Real
from typing import TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray

Corr: TypeAlias = float | npt.ArrayLike | pd.DataFrame
Labels: TypeAlias = Sequence[Hashable] | pd.Index

_ROUNDING = 1e-6  # forgives a matrix that has been through single precision


def common_correlation(corr: Corr) -> float | None:
    """Return `corr` if it is a single number, and None if it is meant as a matrix."""
    if isinstance(corr, np.ndarray) and corr.ndim == 0:
        corr = corr.item()
    if not pd.api.types.is_scalar(corr):
        return None
    if isinstance(corr, bool) or not isinstance(corr, Real) or not abs(float(corr)) <= 1 + 1e-12:
        raise InputError(
            f"corr must be a number from -1 to 1, a square array or a labelled frame, not {corr!r}."
        )
    return float(np.clip(float(corr), -1, 1))


def check_common_correlation(rho: float, size: int) -> None:
    """Refuse a negative correlation that `size` statistics cannot all share."""
    if 1 + (size - 1) * rho < -_ROUNDING:
        raise InputError(
            f"corr={rho:g} is not positive semi-definite for {size} hypotheses: their common "
            f"correlation cannot be below {-1 / (size - 1):.4g}."
        )


def correlation_matrix(corr: Corr, labels: Labels) -> FloatArray:
    """Return `corr` as a matrix in the order of `labels`, the names of the hypotheses.

    Only its size and labels are checked, and entries may be missing: pass the part that is
    needed to `correlation_block`.
    """
    size = len(labels)
    rho = common_correlation(corr)
    if rho is not None:
        return np.where(np.eye(size, dtype=bool), 1.0, rho)
    try:
        matrix = (
            corr.astype("Float64").to_numpy(dtype=float, na_value=np.nan)
            if isinstance(corr, pd.DataFrame)
            else np.array(corr, dtype=float)
        )
    except (TypeError, ValueError) as error:
        raise InputError(
            "corr must hold only numbers, in rows of equal length. In a frame, the names of the "
            "hypotheses belong in the index and the column labels."
        ) from error
    if matrix.shape != (size, size):
        raise InputError(
            f"corr has the wrong size: its shape is {matrix.shape}, but {size} hypotheses need "
            f"({size}, {size}), a row and a column for each."
        )
    if isinstance(corr, pd.DataFrame):
        rows = _positions(corr.index, labels, "index")
        return matrix[np.ix_(rows, _positions(corr.columns, labels, "columns"))]
    return matrix


def correlation_block(
    matrix: FloatArray, labels: Labels, members: npt.ArrayLike | None = None
) -> FloatArray:
    """Return the valid correlation matrix of `members` (positions or a mask; by default all)."""
    chosen = np.arange(len(matrix))
    if members is not None:
        chosen = chosen[np.asarray(members)]
    block = matrix[np.ix_(chosen, chosen)]
    every = _plain(labels)
    names = [every[position] for position in chosen]

    for broken, problem, remedy in (
        (np.isnan(block), "has a missing entry", "Give every correlation among these hypotheses."),
        (
            np.diag(np.abs(np.diag(block) - 1) > _ROUNDING),
            "must have 1 on its diagonal",
            "If it is a covariance matrix, divide it by the standard deviations.",
        ),
        (np.abs(block) > 1 + _ROUNDING, "has an entry outside [-1, 1]", "Correct that entry."),
        (
            ~np.isclose(block, block.T, rtol=0, atol=_ROUNDING),
            "is not symmetric",
            "Give both triangles of the matrix the same values.",
        ),
    ):
        if broken.any():
            i, j = np.argwhere(broken)[0]
            raise InputError(
                f"corr {problem}: row {names[i]!r}, column {names[j]!r} is {block[i, j]:g}. "
                + remedy
            )

    block = np.clip((block + block.T) / 2, -1, 1)
    np.fill_diagonal(block, 1)
    smallest = np.linalg.eigvalsh(block).min(initial=0)
    if smallest < -_ROUNDING:
        raise InputError(
            f"corr is not positive semi-definite (its smallest eigenvalue is {smallest:.3g}), so "
            "no statistics have these correlations. Check the signs, give more digits, or compute "
            "every entry from the same complete observations."
        )
    return block


def _plain(labels: Labels) -> list[Hashable]:
    return labels.tolist() if isinstance(labels, pd.Index) else list(labels)


def _positions(given: pd.Index, labels: Labels, axis: str) -> npt.NDArray[np.intp]:
    """Find each label on one axis of a labelled matrix."""
    wanted, offered = _plain(labels), given.tolist()
    position = {label: i for i, label in enumerate(offered)}
    if len(position) == len(offered) and set(wanted) == set(position):
        return np.array([position[label] for label in wanted], dtype=np.intp)
    absent = [label for label in wanted if label not in position]
    detail = (
        f"its {axis} should hold {absent[:5]}, and starts with {offered[:5]}"
        if absent
        else "a label is repeated"
    )
    raise InputError(
        f"The labels of corr do not match the hypotheses: {detail}. Give both the same unique "
        "labels (see set_index), or, if corr is already in the same order, pass corr.to_numpy()."
    )
