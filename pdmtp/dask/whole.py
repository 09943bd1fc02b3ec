"""The methods that adjust over the whole table."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pdmtp.dask.job import Job
from pdmtp.dask.partitions import DaskFrame, gather
from pdmtp.dask.ranking import Sketch, Steps, levels_by_rule, levels_by_weight
from pdmtp.dask.survey import survey
from pdmtp.kernels import false_discovery, familywise
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import StepRule, stepwise
from pdmtp.procedures.classical.false_discovery import count_at_least, usable_null_share
from pdmtp.table.columns import Label
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses

RULES: dict[str, Callable[[Mapping[str, Any]], StepRule]] = {
    "bonferroni": lambda given: familywise.bonferroni(given["k"]),
    "sidak": lambda given: familywise.sidak(given["k"]),
    "holm": lambda given: familywise.holm(given["k"]),
    "holm_sidak": lambda given: familywise.holm_sidak(given["k"]),
    "hochberg": lambda given: familywise.hochberg(),
    "bh": lambda given: false_discovery.bh(given["dependence"] == "arbitrary"),
    "bky": lambda given: false_discovery.bh(),
    "qvalue": lambda given: false_discovery.bh(),
    "benjamini_liu": lambda given: false_discovery.benjamini_liu(),
    "fdp": lambda given: false_discovery.fdp(given["gamma"], given["dependence"] == "arbitrary"),
}


class _Census(NamedTuple):
    """What the first pass finds in one partition."""

    rows: int
    sketch: Sketch
    at_least: IntArray | None  # for `qvalue`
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


def over_whole_table(table: DaskFrame, job: Job) -> DaskFrame:
    """Run one of the methods in `RULES`, with all rows as one family."""
    given, rule = job.arguments, RULES[job.method](job.arguments)
    weight = given.get("weight")
    censuses, _ = survey(table, partial(_census, job))
    sketches = [census.sketch for census in censuses]
    rows, tested = sum(census.rows for census in censuses), sum(one.size for one in sketches)
    m = _family_size(job, tested)
    read = _Values(given["p"], weight, by_weight=weight is not None and job.method == "holm")
    if weight is not None:
        read = read.normalised(censuses, tested)
    if rule.direction == "single":
        return job.finish(partial(_in_one_step, job, read, rule, m), table, rows=rows)

    if weight is not None:
        sketches = gather(table, read.sketch)
    share = 1.0
    if job.method == "qvalue" and censuses:
        at_least = np.array([census.at_least for census in censuses]).sum(axis=0)
        share = usable_null_share(at_least, np.array([tested]), lam_of(job))[0]
    levels = levels_by_weight if read.by_weight else partial(levels_by_rule, rule, m)
    first_stage = given["alpha"] / (1 + given["alpha"]) if job.method == "bky" else None
    steps = Steps(read, levels, rule.direction, tested, first_stage)
    work = partial(_from_answers, job, read, steps, share)
    return job.finish(work, table, steps.answers(table, sketches), rows=rows)


def lam_of(job: Job) -> float | None:
    """The `lam` of `qvalue`, as the kernels take it."""
    return None if job.arguments["lam"] == "smooth" else float(job.arguments["lam"])


def _census(job: Job, part: pd.DataFrame, number: int) -> _Census:
    tests = read_hypotheses(part, job.arguments["p"], None)
    at_least = count_at_least(tests, lam_of(job)) if job.method == "qvalue" else None
    largest = relative = 0.0
    if job.arguments.get("weight") is not None:
        weights = tests.weights(job.arguments["weight"])
        largest = float(weights.max(initial=0.0))
        relative = float((weights / (largest or 1.0)).sum())
    return _Census(len(part), Sketch.of(tests.p, number), at_least, largest, relative)


def _family_size(job: Job, tested: int) -> int:
    """Check `m=` against the whole table. A single group of any size takes no memory."""
    tests = read_hypotheses(job.source, job.arguments["p"], None)
    whole = replace(tests, groups=Groups.single(tested))
    return int(whole.family_sizes(job.arguments.get("m"))[0])


def _in_one_step(
    job: Job, read: _Values, rule: StepRule, m: int, part: pd.DataFrame
) -> pd.DataFrame:
    tests = read_hypotheses(part, read.p, None)
    return tests.result(stepwise(read.of(tests)[0], tests.groups, rule, np.array([m])), *job.output)


def _from_answers(
    job: Job, read: _Values, steps: Steps, share: float, part: pd.DataFrame, parcels: pd.DataFrame
) -> pd.DataFrame:
    tests = read_hypotheses(part, read.p, None)
    p_adj, passed = steps.adjusted(read.of(tests)[0], parcels)
    if job.method == "bky":
        counts = np.array([passed.rejected]), np.array([steps.size])
        share = false_discovery.bky_factor(*counts, job.arguments["alpha"])[0]
    p_adj *= share
    return tests.result(np.minimum(p_adj, 1.0, out=p_adj), *job.output)
