"""From what the first passes over a table found to the lazy result, with its record."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd

from pdmtp.dask.beside import Recipe
from pdmtp.dask.doubts import doubts_about
from pdmtp.dask.job import Job
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.survey import warn_once_each
from pdmtp.errors import PdmtpWarning, held_warnings
from pdmtp.table.record import KEY, Observed, add_warnings, followed_by, on_other_rows, peek_record


@dataclass(frozen=True, eq=False)
class Pending:
    """What is left to do once a table of `rows` rows has been checked. See `Recipe`."""

    work: Callable[..., pd.DataFrame]
    rows: int
    answers: Callable[[DaskFrame], DaskFrame] | None = None
    warnings: Sequence[PdmtpWarning] = ()
    details: Mapping[str, Any] = field(default_factory=dict)  # for the record
    meta: pd.DataFrame | None = None  # if it is not the job's
    size: int = 0


def finish(table: DaskFrame, job: Job, pending: Pending, noted: list[str]) -> Recipe:
    """Give the warnings, and make the record, which keeps all those that are `noted`."""
    warn_once_each([*pending.warnings, *job.warnings, *doubts_about(table, job, pending.rows)])
    call = on_other_rows(job.call, pending.rows)
    call["details"] = Observed(job.details, **pending.details)
    add_warnings(call, noted)
    record = followed_by(peek_record(job.source), [call], job.source.columns)
    meta = (job.result if pending.meta is None else pending.meta).copy()
    meta.attrs = {**job.result.attrs, KEY: record}
    work = partial(with_attrs, pending.work, meta.attrs)
    return Recipe(work, pending.answers, job.reads, meta, pending.size)


def with_attrs(
    work: Callable[..., pd.DataFrame], attrs: dict[Any, Any], *parts: pd.DataFrame
) -> pd.DataFrame:
    """Give each partition the record of the whole call, which ``compute()`` then keeps."""
    with held_warnings():
        result = work(*parts)
    result.attrs = deepcopy(attrs)
    return result
