"""Running a step rule on a table of hypotheses."""

from __future__ import annotations

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.plans import StepPlan
from pdmtp.kernels.stepwise import StepRule
from pdmtp.table.columns import Label
from pdmtp.table.hypotheses import Hypotheses


def adjust_by_rule(
    tests: Hypotheses,
    rule: StepRule | StepPlan,
    m: Label | int | None = None,
    weight: Label | None = None,
) -> FloatArray:
    """Apply the rule to the p-values, or to the p-values over their normalised weights."""
    weights = None if weight is None else tests.weights(weight, m)
    return StepPlan.of(rule).adjust(tests.p, tests.groups, tests.family_sizes(m), weights)[0]
