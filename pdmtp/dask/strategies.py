"""Which calls can be distributed, and how."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from pdmtp.catalogue.registry import METHODS, Method
from pdmtp.dask import families
from pdmtp.dask.beside import Recipe, beside, narrowed
from pdmtp.dask.job import Job
from pdmtp.dask.partitions import with_fixed_partitions
from pdmtp.dask.rejections import only_rejections, without_the_table
from pdmtp.dask.results import Pending, finish
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.separate import by_group, by_row
from pdmtp.dask.summaries import counted
from pdmtp.dask.survey import may_hold_bounds, survey_bounds
from pdmtp.dask.whole import over_whole_table
from pdmtp.errors import InputError, noted_warnings
from pdmtp.procedures.rejections import require_decisions
from pdmtp.table.columns import column

Strategy = Callable[[DaskFrame, Job], Pending]

# These select among the families of a whole table.
BY_FAMILY: dict[Callable[..., object], Strategy] = {
    METHODS[strategy.__name__].function: strategy
    for strategy in (families.conditional_fdr, families.benjamini_bogomolov)
}


def recipe_for(
    df: DaskFrame, method: Method, given: dict[str, Any], *, rejected_only: bool = False
) -> Recipe:
    """Check the table now, and say how to make the result."""
    if rejected_only:
        require_decisions(method)
    if not method.kind.keeps_rows:
        raise needs_pandas(f"{method.name}()")
    job = Job.of(df, method, **given)
    strategy = _strategy(method, job)
    table = with_fixed_partitions(df)
    narrow, p = narrowed(table, job.reads), job.arguments.get("p")
    with noted_warnings() as noted:
        if p is not None and may_hold_bounds(column(job.source, p, "p")):
            survey_bounds(narrow, p)
        plan = job.plan if rejected_only else None
        found = None if plan is None else without_the_table(narrow, job, plan)
        pending, summary = found or (strategy(narrow, job), None)
        recipe = finish(table, job, pending, noted)
    if not rejected_only:
        return recipe
    return only_rejections(recipe, job, counted(beside(df, recipe)) if summary is None else summary)


def _strategy(method: Method, job: Job) -> Strategy:
    if method.kind.row_by_row:
        return by_row
    if job.by:
        return by_group
    if (plan := job.plan) is not None:
        return partial(over_whole_table, plan=plan)
    if method.function in BY_FAMILY:
        return BY_FAMILY[method.function]
    if "by" not in method.parameters:
        raise needs_pandas(f"{method.name}()")
    able = [name for name, other in METHODS.items() if other.steps and other is not method]
    which = " with these arguments" if method.steps else ""
    raise InputError(
        f"{method.name}(){which} cannot be distributed over a whole Dask table, as it needs all "
        "rows in one place. Pass by= to run each group on one worker, call .compute() first if the "
        f"table fits in memory, or use one of {', '.join(able)}."
    )


def needs_pandas(what: str) -> InputError:
    """The refusal of something that no arguments let run on Dask."""
    return InputError(
        f"{what} cannot be distributed: it needs a pandas frame. Call .compute() first, on a part "
        "of the table if the whole does not fit in memory."
    )
