"""The stepwise methods over the whole table, as their step rules declare them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from pdmtp.catalogue.kinds.null_share import WithNullShare
from pdmtp.catalogue.registry import METHODS
from pdmtp.dask.job import Job
from pdmtp.dask.ranking import (
    Sketch,
    Steps,
    at_level,
    levels_by_rule,
    levels_by_weight,
    range_starts,
)
from pdmtp.dask.results import Pending
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.survey import survey
from pdmtp.dask.values import Values, family_size
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.plans import StepPlan
from pdmtp.kernels.stepwise import stepwise
from pdmtp.table.hypotheses import read_hypotheses


class _Census(NamedTuple):
    """What the first pass finds in one partition."""

    rows: int
    tested: int
    counts: IntArray  # those of the plan
    sketch: Sketch | None  # of the values that are ranked


@dataclass(frozen=True, eq=False)
class Adjustment:
    """A plan with all that it must know of the whole table, but for the ranks."""

    job: Job
    plan: StepPlan
    read: Values
    tested: int
    m: int
    factor: float  # 1 where it follows from a first stage

    def steps(self, largest: float = np.inf) -> Steps | None:
        """The steps on the values up to `largest`, unless there is but one."""
        rule, stage = self.plan.rule, self.plan.first_stage
        if rule.direction == "single":
            return None
        levels = levels_by_weight if self.read.by_weight else partial(levels_by_rule, rule, self.m)
        probe = None if stage is None else at_level(stage)
        largest = min(largest, self.plan.largest)
        return Steps(self.read, levels, rule.direction, self.tested, probe, largest)

    def second_factor(self, rejected: int) -> float:
        """The factor, given what the first stage rejects if there is one."""
        if self.plan.factor is None or self.plan.first_stage is None:
            return self.factor
        return float(self.plan.factor(np.array([[rejected]]), np.array([self.m]))[0])

    def result(
        self, steps: Steps | None, part: pd.DataFrame, parcels: pd.DataFrame | None = None
    ) -> pd.DataFrame:
        tests = read_hypotheses(part, self.read.p, None)
        values = self.read.of(tests)[0]
        if steps is None or parcels is None:
            p_adj = stepwise(values, tests.groups, self.plan.rule, np.array([self.m]), np.inf)
            p_adj[values > self.plan.largest] = np.inf
            p_adj *= self.factor
        else:
            p_adj, passed = steps.adjusted(values, parcels)
            p_adj *= self.second_factor(passed.rejected)
        return tests.result(np.minimum(p_adj, 1.0, out=p_adj), *self.job.output)


def over_whole_table(table: DaskFrame, job: Job, plan: StepPlan) -> Pending:
    """Run a stepwise method, with all rows as one family."""
    read = Values.for_job(job, table, plan.shares_weight)
    censuses, _ = survey(table, partial(_census, plan, read))
    rows, tested = sum(one.rows for one in censuses), sum(one.tested for one in censuses)
    m, factor = family_size(job, table, tested), np.ones(1)
    if censuses:
        factor = first_factor(plan, np.sum([one.counts for one in censuses], axis=0), np.array([m]))
    adjustment = Adjustment(job, plan, read, tested, m, float(factor[0]))
    steps = adjustment.steps()
    cuts = partial(range_starts, [one.sketch for one in censuses if one.sketch])
    answers = None if steps is None else partial(steps.answers, cuts)
    details = details_of_factor(job, factor, tested)
    return Pending(partial(adjustment.result, steps), rows, answers, details=details)


def first_factor(plan: StepPlan, counts: IntArray, m: IntArray) -> FloatArray:
    """Each group's factor, as far as it is known before any step."""
    if plan.factor is None or plan.first_stage is not None:
        return np.ones(m.size)
    return plan.factor(counts, m)


def details_of_factor(job: Job, factor: FloatArray, tested: int) -> dict[str, float]:
    """What the record keeps of a factor that is a share of true nulls."""
    kept = isinstance(METHODS[job.method].kind, WithNullShare) and tested and not job.by
    return {"factor": float(factor[0])} if kept else {}


def _census(plan: StepPlan, read: Values, part: pd.DataFrame, number: int) -> _Census:
    tests = read_hypotheses(part, read.p, None)
    sketch = None
    if plan.rule.direction != "single":
        values = read.of(tests)[0]
        stepping = values if plan.largest == np.inf else values[values <= plan.largest]
        sketch = Sketch.of(stepping, number)
    return _Census(len(part), tests.p.size, plan.counts(tests.p, tests.groups), sketch)
