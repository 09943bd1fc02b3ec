"""A first pass over the table, which gives the errors and warnings that pandas would."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic

import numpy as np
import pandas as pd
from dask.dataframe.dispatch import concat

from pdmtp.dask.partitions import Found, Work, gather
from pdmtp.dask.running import DaskFrame
from pdmtp.errors import InputError, PdmtpWarning, held_warnings, warn
from pdmtp.kernels.arrays import IntArray
from pdmtp.table.columns import Label, column, labels_of
from pdmtp.table.pvalues import is_minus_log10, read_bounded_p, warn_of_bounds
from pdmtp.table.validation import FAILURE_CASES, Failure

_ROW_BITS = 40
"""A row's place in the table is its partition's number, then this many bits of its position."""


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows of the table, in its order, with their places in it."""

    df: pd.DataFrame
    places: pd.Index[int]

    @classmethod
    def of_partition(cls, part: pd.DataFrame, number: int) -> Rows:
        start = number << _ROW_BITS
        return cls(part, pd.RangeIndex(start, start + len(part)))

    @classmethod
    def joined(cls, pieces: Sequence[Rows]) -> Rows:
        """Put pieces one after another, uniting categories as ``compute()`` does."""
        df = concat([piece.df for piece in pieces], uniform=True)  # type: ignore[no-untyped-call]
        return cls(df, pd.Index(np.concatenate([piece.places for piece in pieces])))

    def take(self, positions: IntArray) -> Rows:
        return Rows(self.df.iloc[positions], self.places[positions])


@dataclass(frozen=True, eq=False)
class _Passed(Generic[Found]):
    found: Found
    warnings: list[PdmtpWarning]


@dataclass(frozen=True, eq=False)
class _Refused:
    failure: Failure
    rows: Rows  # those of `failure.first`


def survey(
    table: DaskFrame, check: Work[Found], rows_of: Work[Rows | None] = Rows.of_partition
) -> tuple[list[Found], list[PdmtpWarning]]:
    """Run `check` on the rows of every partition that has any, and give what it found and said.

    If it refuses rows, the error names the first of the whole table, and counts them all.
    """
    outcomes = gather(table, partial(_attempt, check, rows_of), label="Checking")
    if refusals := [outcome for outcome in outcomes if isinstance(outcome, _Refused)]:
        raise _added_up(refusals, check)
    if errors := [outcome for outcome in outcomes if isinstance(outcome, InputError)]:
        raise errors[0]
    passed = [outcome for outcome in outcomes if isinstance(outcome, _Passed)]
    return [one.found for one in passed], [warning for one in passed for warning in one.warnings]


def _attempt(
    check: Work[Found], rows_of: Work[Rows | None], part: pd.DataFrame, number: int
) -> _Passed[Found] | _Refused | InputError | None:
    rows = rows_of(part, number)
    if rows is None or not len(rows.df):
        return None
    try:
        with held_warnings() as held:
            return _Passed(check(rows.df, number), held)
    except InputError as error:
        failure = Failure.behind(error)
        # Row labels may repeat, so the rows are found by running the check again with positions.
        located = failure and _failure_in(_by_position(rows.df), check)[0]
        if failure is None or located is None or _rule(located) != _rule(failure):
            return error
        return _Refused(failure, rows.take(located.first.index.to_numpy()))


def _by_position(df: pd.DataFrame) -> pd.DataFrame:
    numbered = df.reset_index(drop=True)
    for level in labels_of(df)[df.shape[1] :]:
        numbered[level] = column(df, level, "by").array
    return numbered


def _failure_in(
    df: pd.DataFrame, check: Work[object]
) -> tuple[Failure | None, BaseException | None]:
    """The rule that these rows break first, and pandera's report of it."""
    try:
        with held_warnings():
            check(df, 0)
    except InputError as error:
        return Failure.behind(error), error.__cause__
    return None, None


def _rule(failure: Failure) -> tuple[Label, str]:
    return failure.first.name, failure.must


def _added_up(refusals: list[_Refused], check: Work[object]) -> InputError:
    # Partitions may break different rules. Checking their failing rows together shows which of
    # those comes first, and every partition that breaks that rule has stopped at it.
    first, report = _failure_in(Rows.joined([one.rows for one in refusals]).df, check)
    broken = [_rule(one.failure) for one in refusals]
    rule = _rule(first) if first and _rule(first) in broken else broken[0]
    alike = [one for one in refusals if _rule(one.failure) == rule]
    earliest = np.argsort(np.concatenate([one.rows.places for one in alike]))[:FAILURE_CASES]
    error = replace(
        alike[0].failure,
        first=pd.concat([one.failure.first for one in alike]).iloc[earliest],
        count=sum(one.failure.count for one in alike),
    ).error()
    error.__cause__ = report
    return error


def warn_once_each(warnings: Iterable[PdmtpWarning]) -> None:
    """Show the warnings that were held, without repeats."""
    for message, category in dict.fromkeys((str(one), type(one)) for one in warnings):
        warn(message, category)


def may_hold_bounds(cells: pd.Series[Any]) -> bool:
    """Tell whether a column of p-values is text, in which "<.0001" can stand."""
    return not (pd.api.types.is_numeric_dtype(cells) or is_minus_log10(cells.name))


def survey_bounds(table: DaskFrame, p: Label) -> None:
    """Validate p-values that are text, with one warning for the bounds of the whole table."""

    bounds = [found for found in survey(table, partial(_count_bounds, p))[0] if found[0]]
    if bounds:
        warn_of_bounds(p, sum(count for count, _, _ in bounds), *bounds[0][1:])


def _count_bounds(p: Label, part: pd.DataFrame, _: int) -> tuple[int, object, float]:
    cells = column(part, p, "p")
    values, bounded = read_bounded_p(cells)
    first = int(bounded.argmax())
    return int(bounded.sum()), cells.iloc[first], values[first]
