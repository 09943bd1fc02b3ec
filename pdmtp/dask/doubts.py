"""The checks for doubtful input: all of them on a small table, and some on part of a large one."""

from __future__ import annotations

from functools import partial

import pandas as pd

from pdmtp.catalogue.registry import METHODS
from pdmtp.dask.job import Job, as_whole
from pdmtp.dask.partitions import gather
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.survey import Rows
from pdmtp.errors import DoubtfulInputWarning, PdmtpWarning, held_warnings
from pdmtp.table import doubts
from pdmtp.table.doubts import column, labels
from pdmtp.table.hypotheses import read_hypotheses
from pdmtp.table.record import peek_record

SMALL_TABLE = 100_000  # rows

# What these find in some rows is true of the table. That is not so of a cut, or of repeated rows.
_OF_THE_COLUMN = (
    column.equal_to_adjusted,
    column.above_its_statistic,
    column.nominal_beside_permutations,
    column.coarse_beside_logarithm,
)
_OF_THE_ROWS = (column.rounded_to_zero, labels.similar_groups)


def doubts_about(table: DaskFrame, job: Job, rows: int) -> list[PdmtpWarning]:
    """The doubts that values give rise to. Those about names need no rows, and are the job's."""
    if not (rows and "p" in job.arguments and METHODS[job.method].kind.decides):
        return []
    if rows > SMALL_TABLE:
        (texts,) = gather(table.partitions[0], partial(_in_a_part, job))
        return list(map(DoubtfulInputWarning, texts))
    parts = [part for part in gather(table, Rows.of_partition) if len(part.df)]
    with held_warnings():
        evidence = _evidence(job, Rows.joined(parts).df)
    with held_warnings() as held:
        doubts.tell(evidence)
    return held


def _evidence(job: Job, df: pd.DataFrame) -> doubts.Evidence:
    given, fixed = job.arguments, METHODS[job.method].fixed_strategy
    df = as_whole(df, peek_record(job.source))
    tests = read_hypotheses(df, given["p"], job.by, missing_as_one=fixed)
    return doubts.Evidence(tests, given, fixed)


def _in_a_part(job: Job, part: pd.DataFrame, _: int) -> list[str]:
    evidence = _evidence(job, part)
    first = next(filter(None, (check(evidence) for check in _OF_THE_COLUMN)), "")
    found = filter(None, [first, *(check(evidence) for check in _OF_THE_ROWS)])
    return [f"{text} (Only the first partition was examined.)" for text in found]
