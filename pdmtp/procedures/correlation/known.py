"""Read `corr=` for a rule, and refuse the families that are too large for it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.joint.one_factor import find_loadings
from pdmtp.procedures.correlation.kernels import rules
from pdmtp.procedures.correlation.kernels.stepping import (
    CorrelatedRule,
    Matrix,
)
from pdmtp.procedures.correlation.rows import match_rows
from pdmtp.table.correlation import (
    Corr,
    check_common_correlation,
    common_correlation,
    correlation_block,
    correlation_matrix,
)
from pdmtp.table.hypotheses import Hypotheses

MAX_ROWS_WITH_MATRIX = 500
MAX_ROWS_WITH_NUMBER = 10**7
MAX_T_ROWS = {"number": 10_000, "one factor": 200, "other": 50, "step-up": 50}


def check_size(m: int, most: int, what: str) -> None:
    if m > most:
        raise InputError(
            f"The limit for {what} is {most:,} hypotheses in a family, and this one has {m:,}. "
            f"correlated_holm() takes a matrix of {MAX_ROWS_WITH_MATRIX}, or "
            f"{MAX_ROWS_WITH_NUMBER:,} rows of one correlation; beyond that, use holm() or "
            "westfall_young()."
        )


def _with_number(rule: CorrelatedRule, rho: float, m: int) -> float:
    """Check that m statistics can share this correlation, and that the rule can handle them."""
    check_common_correlation(rho, m)
    if not isinstance(rule, rules.MaxT):
        check_size(m, MAX_ROWS_WITH_NUMBER, "a single correlation")
    elif rho >= 0:
        check_size(m, MAX_T_ROWS["number"], "max_t() with a single correlation")
    else:
        check_size(m, MAX_T_ROWS["other"], "max_t() with a negative correlation")
    return max(rho, -1 / max(m - 1, 1))


def _with_matrix(rule: CorrelatedRule, matrix: FloatArray) -> float | Matrix:
    """Check that the rule can handle this matrix. One of equal correlations becomes a number."""
    between = matrix[np.triu_indices(len(matrix), 1)]
    if not between.size or np.ptp(between) == 0:
        return _with_number(rule, float(between[0]) if between.size else 0.0, len(matrix))
    if isinstance(rule, rules.MaxT):
        if find_loadings(matrix) is None:
            check_size(len(matrix), MAX_T_ROWS["other"], "max_t() with a general matrix")
        check_size(len(matrix), MAX_T_ROWS["one factor"], "max_t() with a one-factor matrix")
    return Matrix(matrix)


def known_correlation(
    rule: CorrelatedRule, tests: Hypotheses, corr: Corr
) -> tuple[float | Matrix, IntArray]:
    """Give the correlations, and each tested row's place among them if they are a matrix."""
    rho, m = common_correlation(corr), int(tests.groups.sizes.max(initial=0))
    if rho is not None or not len(tests.df):
        return _with_number(rule, rho or 0.0, m), np.empty(0, dtype=np.int64)
    check_size(m, MAX_ROWS_WITH_MATRIX, "a correlation matrix")
    matrix, places = match_rows(tests, corr)
    return _with_matrix(rule, matrix), places


def for_step_up(corr: float | Matrix, m: int) -> float:
    """Check that the step-up constants are known for these correlations."""
    if isinstance(corr, Matrix) or corr < 0:
        raise InputError(
            "The step-up and step-up-down tests need one correlation of 0 or more for all pairs, "
            "as in equal groups compared with one control. Use step='down' for any other."
        )
    check_size(m, MAX_T_ROWS["step-up"], "max_t() with a step other than 'down' or 'single'")
    return corr


def in_step_order(rule: CorrelatedRule, m: int, corr: Corr) -> float | Matrix:
    rho = common_correlation(corr)
    if rho is not None:
        return _with_number(rule, rho, m)
    check_size(m, MAX_ROWS_WITH_MATRIX, "a correlation matrix")
    names = corr.index if isinstance(corr, pd.DataFrame) and len(corr) == m else pd.RangeIndex(m)
    matrix = correlation_block(correlation_matrix(corr, names), names)
    return _with_matrix(rule, matrix)
