"""Running a step rule on a table of hypotheses."""

from __future__ import annotations

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.familywise import normalised, over_weights
from pdmtp.kernels.stepwise import StepRule, stepwise
from pdmtp.table.columns import Label
from pdmtp.table.hypotheses import Hypotheses


def adjust_by_rule(
    tests: Hypotheses, rule: StepRule, m: Label | int | None = None, weight: Label | None = None
) -> FloatArray:
    """Apply the rule to the p-values, or to the p-values over their normalised weights."""
    p = tests.p
    if weight is not None:
        p = over_weights(p, normalised(tests.weights(weight, m), tests.groups))
    return stepwise(p, tests.groups, rule, tests.family_sizes(m))
