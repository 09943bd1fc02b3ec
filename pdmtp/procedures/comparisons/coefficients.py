"""`contrasts`: from the coefficients of a fitted model to a table of tests."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pdmtp.catalogue.docstrings import cites
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.tails import p_values
from pdmtp.procedures.intervals.estimates import DEGREES_OF_FREEDOM
from pdmtp.table.columns import listing, shown
from pdmtp.table.numbers import read_number

_ROUNDING = 1e-6  # forgives a covariance matrix that has been through single precision
_CANCELLED = 1e-13  # of the variances that a contrast combines, so little is rounding error


@cites("Hothorn, Bretz and Westfall (2008)")
def contrasts(
    estimates: Mapping[Any, float] | ArrayLike,
    covariance: pd.DataFrame | ArrayLike,
    matrix: pd.DataFrame | Mapping[Any, Any] | ArrayLike | None = None,
    dof: float | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Test linear combinations of a model's coefficients, and give their correlations.

    Labelled inputs are matched by their labels, and bare arrays by position. The p-values are
    two-sided and not adjusted: pass both results on to `max_t` or `simultaneous_ci`, with `dof`.

    Parameters
    ----------
    estimates : Series, dict or array
        The coefficients, such as statsmodels' ``fit.params``.
    covariance : DataFrame or array
        Their covariance matrix, such as ``fit.cov_params()``. A frame may hold further labels.
    matrix : DataFrame, dict or array, optional
        A row of weights for each contrast, or ``{name: {coefficient: weight}}``. A coefficient
        that is not named has the weight 0. By default each coefficient is tested by itself, the
        intercept too.
    dof : float, optional
        The residual degrees of freedom of a linear model. Normal statistics if None.

    Returns
    -------
    table : DataFrame
        A row for each contrast, with ``estimate``, ``se``, ``t``, ``dof`` (if given) and ``p``.
    corr : DataFrame
        The correlations of the contrasts, labelled like `table`.

    Examples
    --------
    >>> estimates = pd.Series({"low": 1.0, "high": 3.0})
    >>> weights = {"high": {"high": 1}, "high - low": {"high": 1, "low": -1}}
    >>> table, corr = contrasts(estimates, [[1.0, 0.5], [0.5, 1.0]], weights, dof=30)
    >>> table.mtp.max_t(corr=corr, sides=2, dof=30).round(4)
                estimate   se    t   dof       p   p_adj  reject
    high             3.0  1.0  3.0  30.0  0.0054  0.0102    True
    high - low       2.0  1.0  2.0  30.0  0.0546  0.0546   False
    """
    dofs = None if dof is None else np.array(read_number(dof, "dof", DEGREES_OF_FREEDOM))
    values, labels = _read_estimates(estimates, covariance)
    weights, names = _read_matrix(matrix, labels)
    used = np.flatnonzero(weights.any(axis=0))
    if not (finite := np.isfinite(values[used])).all():
        raise InputError(
            f"estimates has no finite value for {listing(labels[used[~finite]])}. Leave such "
            "coefficients out of matrix=, or fit the model without them."
        )
    block, weights = _read_covariance(covariance, labels, used), weights[:, used]
    combined = weights @ block @ weights.T
    if (flat := np.diag(combined) <= _CANCELLED * (weights**2 @ np.diag(block))).any():
        raise InputError(
            f"There is no variance in the contrasts {listing(names[flat])}, so they cannot be "
            "tested. Check their weights, or leave them out of matrix=."
        )
    estimate, se = weights @ values[used], np.sqrt(np.diag(combined))
    table = pd.DataFrame({"estimate": estimate, "se": se, "t": estimate / se}, index=names)
    if dofs is not None:
        table["dof"] = float(dofs)
    table["p"] = p_values(estimate / se, dofs, "two-sided")
    corr = np.clip((combined + combined.T) / 2 / np.outer(se, se), -1, 1)
    np.fill_diagonal(corr, 1)
    return table, pd.DataFrame(corr, index=names, columns=names)


def _numbers(given: Any, argument: str) -> FloatArray:
    try:
        if isinstance(given, pd.Series | pd.DataFrame):
            return np.asarray(given.astype("Float64").to_numpy(np.float64, na_value=np.nan))
        return np.array(given, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(
            f"{argument} must hold only numbers, with any names as its labels. Of a statsmodels "
            "fit, pass fit.params and fit.cov_params()."
        ) from None


def _read_estimates(estimates: Any, covariance: Any) -> tuple[FloatArray, pd.Index[Any]]:
    if isinstance(estimates, Mapping):
        estimates = pd.Series(estimates)
    values = _numbers(estimates, "estimates")
    if values.ndim != 1:
        raise InputError(
            f"estimates must be one list of coefficients, not of the shape {values.shape}. Pass "
            "a Series, such as one column of a table."
        )
    labels: pd.Index[Any] = pd.RangeIndex(values.size)
    if isinstance(estimates, pd.Series):
        labels = estimates.index
    elif isinstance(covariance, pd.DataFrame) and len(covariance) == values.size:
        labels = covariance.index
    _require_distinct(labels, "estimates")
    return values, labels


def _read_matrix(matrix: Any, labels: pd.Index[Any]) -> tuple[FloatArray, pd.Index[Any]]:
    """The weights, with a column for each coefficient, and the names of the contrasts."""
    if matrix is None:
        return np.eye(len(labels)), labels
    if isinstance(matrix, Mapping) and not any(map(pd.api.types.is_list_like, matrix.values())):
        matrix = pd.Series(matrix, name="contrast")
    if isinstance(matrix, pd.Series):
        matrix = matrix.to_frame().T
    if isinstance(matrix, Mapping):
        lines = [_read_matrix(line, labels)[0] for line in matrix.values()]
        matrix = pd.DataFrame(np.vstack(lines), pd.Index(list(matrix), tupleize_cols=False), labels)
    given = np.atleast_2d(_numbers(matrix, "matrix"))
    names: pd.Index[Any] = pd.RangeIndex(len(given))
    if isinstance(matrix, pd.DataFrame):
        names = matrix.index
        _require_distinct(names, "matrix")
    if isinstance(matrix, pd.DataFrame) and not _is_unlabelled(matrix.columns, labels):
        _require_distinct(matrix.columns, "matrix")
        weights = np.zeros((len(given), len(labels)))
        weights[:, _places(matrix.columns, labels, "matrix", "estimates")] = given
    elif given.shape[1:] == labels.shape:
        weights = given
    else:
        raise InputError(
            f"matrix has the shape {given.shape}, but needs a row for each contrast and a column "
            f"for each of the {len(labels)} coefficients: {listing(labels)}."
        )
    if not (finite := np.asarray(np.isfinite(weights).all(axis=1))).all():
        raise InputError(
            f"matrix has a missing or infinite weight in {listing(names[~finite])}. Use 0 for a "
            "coefficient that a contrast leaves out."
        )
    return weights, names


def _read_covariance(covariance: Any, labels: pd.Index[Any], used: IntArray) -> FloatArray:
    """The valid covariance matrix of the coefficients that are used."""
    given, rows, columns = _numbers(covariance, "covariance"), used, used
    if isinstance(covariance, pd.DataFrame) and not _is_unlabelled(covariance.columns, labels):
        for axis in covariance.axes:
            _require_distinct(axis, "covariance")
        rows, columns = (
            _places(labels[used], axis, "estimates", "covariance") for axis in covariance.axes
        )
    elif given.shape != labels.shape * 2:
        raise InputError(
            f"covariance has the shape {given.shape}, but {len(labels)} coefficients need "
            f"{labels.shape * 2}, a row and a column for each."
        )
    block = given[np.ix_(rows, columns)]
    if (broken := ~np.isfinite(block).all(axis=1) | (np.diag(block) < 0)).any():
        raise InputError(
            f"covariance has a missing entry or a negative variance for "
            f"{listing(labels[used[broken]])}. Check that the model converged."
        )
    spread = np.sqrt(np.where(np.diag(block) > 0, np.diag(block), 1))
    scaled = block / np.outer(spread, spread)
    symmetric = np.allclose(scaled, scaled.T, rtol=0, atol=_ROUNDING)
    if not symmetric or np.linalg.eigvalsh(scaled).min(initial=0) < -_ROUNDING * len(scaled):
        raise InputError(
            f"covariance is not {'positive semi-definite' if symmetric else 'symmetric'}, so no "
            "estimates have it. Give the whole matrix, with all its digits."
        )
    return block


def _is_unlabelled(axis: pd.Index[Any], labels: pd.Index[Any]) -> bool:
    """Tell whether a frame has only pandas' default labels, and they are not the coefficients'."""
    return isinstance(axis, pd.RangeIndex) and not set(axis) & set(labels)


def _require_distinct(labels: pd.Index[Any], argument: str) -> None:
    if labels.has_duplicates:
        repeated = shown(labels[labels.duplicated()][0])
        raise InputError(f"{argument} has the label {repeated} twice. Give each its own.")


def _places(wanted: pd.Index[Any], offered: pd.Index[Any], asker: str, owner: str) -> IntArray:
    place = {label: number for number, label in enumerate(offered)}
    if absent := [label for label in wanted if label not in place]:
        raise InputError(
            f"{asker} has the labels {listing(absent)}, which {owner} lacks: it has "
            f"{listing(offered)}. Use the same labels, or pass .to_numpy() to match by position."
        )
    return np.array([place[label] for label in wanted], dtype=np.int64)
