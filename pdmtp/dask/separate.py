"""The calls that the pandas methods serve piece by piece: `by=` groups, and single rows."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from dask.dataframe.utils import UNKNOWN_CATEGORIES

from pdmtp.catalogue.kinds import INTERVAL
from pdmtp.catalogue.kinds.null_share import WithNullShare
from pdmtp.catalogue.registry import METHODS
from pdmtp.dask.groups import Grouped
from pdmtp.dask.job import Job, record_only
from pdmtp.dask.results import Pending
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.survey import survey
from pdmtp.kernels.arrays import IntArray
from pdmtp.kernels.plans import StepPlan
from pdmtp.procedures.gatekeeping import gatekeeping
from pdmtp.procedures.gatekeeping.strategy import needs_all_families, spelled_out
from pdmtp.procedures.intervals.selection_rules import check_whole_table
from pdmtp.table.columns import column
from pdmtp.table.groups import read_order
from pdmtp.table.hypotheses import read_hypotheses

# Dask takes the width of a Parquet file's codes from the number of categories that it knows of.
_WIDE_CODES = 2**15


def by_group(table: DaskFrame, job: Job) -> Pending:
    """Run any method with `by=`."""
    if METHODS[job.method].function is gatekeeping and needs_all_families(job.arguments):
        job = _with_every_family(table, job)
    grouped = Grouped.by(job.arguments["by"], table, job)
    kind = METHODS[job.method].kind
    plan = kind.plan(job.arguments) if isinstance(kind, WithNullShare) else job.plan
    if plan is not None and plan.factor is not None and plan.marks is not None:
        found, _ = grouped.survey(partial(_count_marked, job, plan))
        if found:  # the factor's warnings count the groups of the whole table
            plan.factor(np.hstack([one[1] for one in found]), np.hstack([one[2] for one in found]))
        return grouped.finish(job.run, sum(one[0] for one in found))
    sizes, warnings = grouped.survey(partial(_trial_run, job))
    if kind is INTERVAL and not job.arguments.get("conditional"):
        # A batch cannot tell whether rows have been dropped since an earlier call.
        check_whole_table(record_only(job.source, sum(sizes)), job.arguments["m"])
        warnings = [one for one in warnings if str(one) not in map(str, job.warnings)]
        grouped = replace(grouped, job=replace(job, warnings=[]))
    return grouped.finish(job.run, sum(sizes), warnings)


def by_row(table: DaskFrame, job: Job) -> Pending:
    """Run a method whose result for a row depends on no other, such as an exact test."""
    sizes, warnings = survey(table, partial(_trial_run, job))
    if "support" not in job.columns:
        return Pending(job.run, sum(sizes), warnings=warnings)
    result = job.result.copy()
    unknown = [UNKNOWN_CATEGORIES, *map(str, range(_WIDE_CODES))]
    result[job.columns["support"]] = pd.Categorical([], categories=unknown)
    work = partial(_with_text_categories, job)
    return Pending(work, sum(sizes), warnings=warnings, meta=result)


def _trial_run(job: Job, df: pd.DataFrame, _: int) -> int:
    return len(job.run(df))


def _with_text_categories(job: Job, part: pd.DataFrame) -> pd.DataFrame:
    """Categories must have one dtype to be united, even those of a partition that has none."""
    result, name = job.run(part), job.columns["support"]
    supports = result[name].cat
    result[name] = pd.Categorical.from_codes(supports.codes, supports.categories.astype(str))
    return result


def _count_marked(
    job: Job, plan: StepPlan, df: pd.DataFrame, _: int
) -> tuple[int, IntArray, IntArray]:
    tests = read_hypotheses(df, job.arguments["p"], job.arguments["by"])
    return len(df), plan.counts(tests.p, tests.groups), tests.family_sizes(job.arguments.get("m"))


def _with_every_family(table: DaskFrame, job: Job) -> Job:
    """Spell out the arguments that are for the table's families, of which a batch has some."""
    found, _ = survey(table, partial(_one_row_of_each_family, job))
    if not found:
        return job
    families = pd.concat(found, ignore_index=True).drop_duplicates()
    return replace(job, arguments=spelled_out(families, job.arguments))


def _one_row_of_each_family(job: Job, part: pd.DataFrame, _: int) -> pd.Series[Any]:
    if job.arguments["graph"] is None:  # a graph can put text in order
        read_order(part, job.arguments["family"], "family", job.arguments["order"])
    return column(part, job.arguments["family"], "family").drop_duplicates()
