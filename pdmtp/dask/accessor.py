"""``.mtp`` on Dask frames, and which calls can be distributed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial, wraps
from typing import Any, NoReturn

from dask.dataframe.extensions import register_dataframe_accessor

from pdmtp.binding import Bound
from pdmtp.catalogue.registry import FRAME_FUNCTIONS, METHODS, Method
from pdmtp.dask import families
from pdmtp.dask.job import Job
from pdmtp.dask.partitions import DaskFrame, with_fixed_partitions
from pdmtp.dask.separate import by_group, by_row
from pdmtp.dask.summaries import summary
from pdmtp.dask.survey import may_hold_bounds, survey_bounds
from pdmtp.dask.whole import over_whole_table
from pdmtp.errors import InputError, noted_warnings
from pdmtp.procedures.by_name import resolve
from pdmtp.table.columns import column

Strategy = Callable[[DaskFrame, Job], DaskFrame]

_WITHOUT_GROUPS: dict[str, Strategy] = {
    "conditional_fdr": families.conditional_fdr,
    "benjamini_bogomolov": families.benjamini_bogomolov,
}


def run(method: Method, df: DaskFrame, /, *positional: object, **given: Any) -> DaskFrame:
    """Check the table now, and give the lazy result."""
    if not method.kind.keeps_rows:
        raise _needs_pandas(f"{method.name}()")
    job = Job.of(df, method, *positional, **given)
    strategy = _strategy(method, job)
    table = with_fixed_partitions(df)
    p = job.arguments.get("p")
    with noted_warnings() as noted:
        if p is not None and may_hold_bounds(column(job.source, p, "p")):
            survey_bounds(table, p)
        return strategy(table, replace(job, noted=noted))


def _strategy(method: Method, job: Job) -> Strategy:
    if method.kind.row_by_row:
        return by_row
    if job.arguments["by"]:
        return by_group
    if (plan := job.plan) is not None:
        return partial(over_whole_table, plan=plan)
    if method.name in _WITHOUT_GROUPS:
        return _WITHOUT_GROUPS[method.name]
    able = [name for name, other in METHODS.items() if other.steps and other is not method]
    which = " with these arguments" if method.steps else ""
    raise InputError(
        f"{method.name}(){which} cannot be distributed over a whole Dask table, as it needs all "
        "rows in one place. Pass by= to run each group on one worker, call .compute() first if the "
        f"table fits in memory, or use one of {', '.join([*able, *_WITHOUT_GROUPS])}."
    )


def adjust(df: DaskFrame, method: str, **arguments: Any) -> DaskFrame:
    """Run a method by its name."""
    found, arguments = resolve(method, arguments)
    return run(found, df, **arguments)


def _on_dask(name: str) -> Callable[..., Any]:
    """The function `name` for Dask frames, with the signature and help that it has for pandas."""

    @wraps(FRAME_FUNCTIONS[name])
    def function(df: DaskFrame, *positional: Any, **given: Any) -> Any:
        if name in METHODS:
            return run(METHODS[name], df, *positional, **given)
        if name == "adjust":
            return adjust(df, *positional, **given)
        if name == "summary":
            return summary(df, *positional, **given)
        raise _needs_pandas(f"{name}()")

    return function


def _needs_pandas(what: str) -> InputError:
    return InputError(
        f"{what} cannot be distributed: it needs a pandas frame. Call .compute() first, on a part "
        "of the table if the whole does not fit in memory."
    )


@register_dataframe_accessor("mtp")  # type: ignore[no-untyped-call]
class Accessor:
    """Multiple testing on a Dask frame, with the arguments and the results of pandas' ``.mtp``."""

    def __init__(self, df: DaskFrame) -> None:
        self._df = df

    @property
    def plot(self) -> NoReturn:
        """The plots are for pandas frames only."""
        raise _needs_pandas("A plot")


for _name in FRAME_FUNCTIONS:
    setattr(Accessor, _name, Bound(_on_dask(_name)))
