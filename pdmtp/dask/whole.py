"""The methods that adjust over the whole table."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from pdmtp.dask.job import Job
from pdmtp.dask.partitions import DaskFrame, gather
from pdmtp.dask.ranking import Sketch, Steps, levels_by_plan, levels_by_weight
from pdmtp.dask.survey import survey
from pdmtp.kernels import familywise
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.plans import StepPlan
from pdmtp.kernels.stepwise import stepwise
from pdmtp.table.columns import Label
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses


class _Census(NamedTuple):
    """What the first pass finds in one partition."""

    rows: int
    sketch: Sketch
    counts: IntArray  # those of the plan
    largest_weight: float
    relative_weight: float  # the sum of the weights over the largest


@dataclass(frozen=True)
class _Values:
    """Reads what is ranked: p, or p over its weight as normalised in the whole table."""

    p: Label
    weight: Label | None
    by_weight: bool
    largest: float = 1.0
    scale: float = 1.0

    def __call__(self, part: pd.DataFrame) -> tuple[FloatArray, FloatArray | None]:
        values, weights = self.of(read_hypotheses(part, self.p, None))
        return values, weights if self.by_weight else None

    def of(self, tests: Hypotheses) -> tuple[FloatArray, FloatArray | None]:
        if self.weight is None:
            return tests.p, None
        weights = tests.weights(self.weight) / self.largest * self.scale
        return familywise.over_weights(tests.p, weights), weights

    def normalised(self, censuses: list[_Census], tested: int) -> _Values:
        largest = max((census.largest_weight for census in censuses), default=0.0) or 1.0
        total = sum(one.relative_weight * (one.largest_weight / largest) for one in censuses)
        return replace(self, largest=largest, scale=tested / max(total, 1.0))

    def sketch(self, part: pd.DataFrame, number: int) -> Sketch:
        return Sketch.of(self(part)[0], number)


def over_whole_table(table: DaskFrame, job: Job, plan: StepPlan) -> DaskFrame:
    """Run a stepwise method, with all rows as one family."""
    given, rule = job.arguments, plan.rule
    weight = given.get("weight")
    censuses, _ = survey(table, partial(_census, job, plan))
    sketches = [census.sketch for census in censuses]
    rows, tested = sum(census.rows for census in censuses), sum(one.size for one in sketches)
    m = _family_size(job, tested)
    read = _Values(given["p"], weight, by_weight=weight is not None and plan.shares_weight)
    if weight is not None:
        read = read.normalised(censuses, tested)
    factor = 1.0
    if plan.factor is not None and plan.first_stage is None and censuses:
        factor = plan.factor(sum(census.counts for census in censuses), np.array([m]))[0]
    if rule.direction == "single":
        return job.finish(partial(_in_one_step, job, read, plan, m, factor), table, rows=rows)

    if weight is not None:
        sketches = gather(table, read.sketch)
    levels = levels_by_weight if read.by_weight else partial(levels_by_plan, plan, m)
    steps = Steps(read, levels, rule.direction, tested, plan.first_stage)
    work = partial(_from_answers, job, read, plan, steps, m, factor)
    return job.finish(work, table, steps.answers(table, sketches), rows=rows)


def _census(job: Job, plan: StepPlan, part: pd.DataFrame, number: int) -> _Census:
    tests = read_hypotheses(part, job.arguments["p"], None)
    counts = plan.counts(tests.p, tests.groups)
    largest = relative = 0.0
    if job.arguments.get("weight") is not None:
        weights = tests.weights(job.arguments["weight"])
        largest = float(weights.max(initial=0.0))
        relative = float((weights / (largest or 1.0)).sum())
    return _Census(len(part), Sketch.of(tests.p, number), counts, largest, relative)


def _family_size(job: Job, tested: int) -> int:
    """Check `m=` against the whole table. A single group of any size takes no memory."""
    tests = read_hypotheses(job.source, job.arguments["p"], None)
    whole = replace(tests, groups=Groups.single(tested))
    return int(whole.family_sizes(job.arguments.get("m"))[0])


def _in_one_step(
    job: Job, read: _Values, plan: StepPlan, m: int, factor: float, part: pd.DataFrame
) -> pd.DataFrame:
    tests = read_hypotheses(part, read.p, None)
    values = read.of(tests)[0]
    p_adj = factor * stepwise(values, tests.groups, plan.rule, np.array([m]), np.inf)
    p_adj[values > plan.largest] = 1.0
    return tests.result(np.minimum(p_adj, 1.0, out=p_adj), *job.output)


def _from_answers(
    job: Job,
    read: _Values,
    plan: StepPlan,
    steps: Steps,
    m: int,
    factor: float,
    part: pd.DataFrame,
    parcels: pd.DataFrame,
) -> pd.DataFrame:
    tests = read_hypotheses(part, read.p, None)
    p_adj, passed = steps.adjusted(read.of(tests)[0], parcels)
    if plan.factor is not None and plan.first_stage is not None:
        factor = plan.factor(np.array([[passed.rejected]]), np.array([m]))[0]
    p_adj *= factor
    return tests.result(np.minimum(p_adj, 1.0, out=p_adj), *job.output)
