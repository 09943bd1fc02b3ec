"""Selecting families over the whole table, each family on one worker."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from pdmtp.dask.groups import Grouped, batch_rows
from pdmtp.dask.job import Job
from pdmtp.dask.ranking import Sketch, Steps, at_level, levels_by_rule, range_starts
from pdmtp.dask.results import Pending
from pdmtp.dask.running import DaskFrame
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, at_most
from pdmtp.kernels.false_discovery import bh
from pdmtp.procedures.discrete.kernels.supports import Supports
from pdmtp.procedures.discrete.supports import find_support, read_supports
from pdmtp.procedures.families.adjustments import given_selection
from pdmtp.procedures.families.kernels import adjustments as kernel
from pdmtp.procedures.families.rows import Families, read_families, require_families
from pdmtp.table.groups import key_labels


def conditional_fdr(table: DaskFrame, job: Job) -> Pending:
    """The selection needs only the number of families from other workers, or BH's count."""
    grouped = _by_family(table, job)
    counts, _ = grouped.survey(partial(_count_conditional, job))
    rows, m = map(sum, zip((0, 0), *counts, strict=True))
    if job.arguments["threshold"] is not None:
        return grouped.finish(job.run, rows)
    if job.arguments["select"] == "bh":
        found, _ = grouped.survey(partial(_sketch, job))
        selected, _ = _selected_by_bh(job, grouped, [sketch for _, sketch in found])
        cut = _level(job) * selected / max(m, 1)
    else:
        cut = _cut(job, m)
    return grouped.finish(partial(_conditional, job, cut), rows)


def benjamini_bogomolov(table: DaskFrame, job: Job) -> Pending:
    """The families' p-values are themselves a column that no process holds whole."""
    if job.arguments["support"] is not None:
        raise InputError(
            "benjamini_bogomolov(support=) cannot be distributed over a whole Dask table. Pass "
            "by=, or call .compute() first."
        )
    grouped = _by_family(table, job)
    found, _ = grouped.survey(partial(_sketch, job))
    sketches = [sketch for _, sketch in found]
    m = sum(sketch.size for sketch in sketches)
    if job.arguments["select"] == "bh":
        selected, largest = _selected_by_bh(job, grouped, sketches)
    else:
        counts, _ = grouped.survey(partial(_count_selected, job, _cut(job, m)))
        selected = sum(count for count, _ in counts)
        largest = max((value for _, value in counts), default=-np.inf)
    run = partial(_penalised, job, largest, m / max(selected, 1))
    return grouped.finish(run, sum(rows for rows, _ in found))


def _selected_by_bh(job: Job, grouped: Grouped, sketches: list[Sketch]) -> tuple[int, float]:
    """The number of selected families, and the largest of their p-values."""
    m = sum(sketch.size for sketch in sketches)
    levels = partial(levels_by_rule, bh(), m)
    steps = Steps(partial(_in_batch, job), levels, "up", m, at_level(_level(job)))
    return steps.passed(partial(range_starts, sketches), grouped.batches)


def _by_family(table: DaskFrame, job: Job) -> Grouped:
    return Grouped.by(key_labels(job.source, job.arguments["family"]), table, job)


def _level(job: Job) -> float:
    return float(job.arguments["alpha_select"] or job.arguments["alpha"])


def _cut(job: Job, m: int) -> float:
    select, k = job.arguments["select"], job.arguments["k"]
    if m:
        require_families(k, m, "the table")
    return float(kernel.selection_cut(select, k, np.array([m]), _level(job))[0])


def _read(job: Job, df: pd.DataFrame) -> Families:
    return read_families(df, job.arguments["p"], None, job.arguments["family"])


def _supports(job: Job, table: Families) -> Supports | None:
    support = find_support(table.tests.df, job.arguments["support"], job.arguments["p"])
    return None if support is None else read_supports(table.tests, support)


def _count_conditional(job: Job, df: pd.DataFrame, _: int) -> tuple[int, int]:
    table = _read(job, df)
    _supports(job, table)
    return len(df), table.members.count


def _conditional(job: Job, cut: float, df: pd.DataFrame) -> pd.DataFrame:
    table = _read(job, df)
    cuts = np.full(table.members.count, cut)
    p_adj, columns = given_selection(table, job.arguments["combine"], cuts, _supports(job, table))
    return table.tests.result(p_adj, *job.output, columns)


def _combined(job: Job, table: Families) -> FloatArray:
    return kernel.combine(table.tests.p, table.members, job.arguments["combine"])


def _sketch(job: Job, df: pd.DataFrame, number: int) -> tuple[int, Sketch]:
    return len(df), Sketch.of(_combined(job, _read(job, df)), number)


def _in_batch(job: Job, parcels: pd.DataFrame) -> tuple[FloatArray, None]:
    rows = batch_rows(parcels)
    return np.empty(0) if rows is None else _combined(job, _read(job, rows.df)), None


def _count_selected(job: Job, cut: float, df: pd.DataFrame, _: int) -> tuple[int, float]:
    family_p = _combined(job, _read(job, df))
    selected = family_p[at_most(family_p, cut)]
    return selected.size, selected.max(initial=-np.inf)


def _penalised(job: Job, largest: float, penalty: float, df: pd.DataFrame) -> pd.DataFrame:
    table = _read(job, df)
    family_p = _combined(job, table)
    selected = family_p <= largest
    penalties = np.full(selected.size, penalty)
    p_adj = kernel.bh_within(table.tests.p, table.members, selected, penalties)
    return table.tests.result(p_adj, *job.output, table.columns(selected, family_p))
