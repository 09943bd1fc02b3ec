"""A stepwise procedure in full: its rule, and what it does before and after the steps."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most
from pdmtp.kernels.familywise import normalised, over_weights, weighted_holm
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import StepRule, stepwise


@dataclass(frozen=True)
class StepPlan:
    """All that is needed to run a stepwise procedure, in one piece of memory or on many.

    Parameters
    ----------
    rule : StepRule
    largest : float
        Only p-values up to this one take a step. The others are adjusted to 1, and still count.
    marks : callable, optional
        ``f(p) -> masks`` of the p-values to count for `factor`. Each row is marked on its own.
    first_stage : float, optional
        In place of `marks`: count what the rule rejects at this level.
    factor : callable, optional
        ``f(counts, m)``: a positive number for each group, which multiplies its adjusted values
        before they are capped at 1. `counts` has a line for each mask, and a column a group.
    shares_weight : bool
        With weights, each step shares alpha among the weights that remain, as in Holm (1979).
        Otherwise the rule runs on the p-values over their weights.
    """

    rule: StepRule
    largest: float = np.inf
    marks: Callable[[FloatArray], Iterable[BoolArray]] | None = None
    first_stage: float | None = None
    factor: Callable[[IntArray, IntArray], FloatArray] | None = None
    shares_weight: bool = False

    @classmethod
    def of(cls, steps: StepRule | StepPlan) -> StepPlan:
        return steps if isinstance(steps, StepPlan) else cls(steps)

    def counts(self, p: FloatArray, groups: Groups) -> IntArray:
        """Count the marked p-values. The counts of the parts of a table add up."""
        lines = [groups.tally(marked) for marked in (self.marks(p) if self.marks else ())]
        return np.array(lines, dtype=np.int64).reshape(len(lines), groups.count)

    def adjust(
        self,
        p: FloatArray,
        groups: Groups,
        m: IntArray | None = None,
        weights: FloatArray | None = None,
    ) -> tuple[FloatArray, FloatArray | None]:
        """The adjusted p-values, and each group's factor if the plan has one."""
        m = groups.sizes if m is None else m
        if weights is not None and self.shares_weight:
            return weighted_holm(p, weights, groups), None
        values = p if weights is None else over_weights(p, normalised(weights, groups))
        cap = 1.0 if self.factor is None else np.inf
        if self.largest == np.inf:
            p_adj = stepwise(values, groups, self.rule, m, cap)
        else:
            rows = np.flatnonzero(values <= self.largest)
            p_adj = np.full(p.size, cap)
            p_adj[rows] = stepwise(values[rows], groups.subset(rows), self.rule, m, cap)
        if self.factor is None:
            return p_adj, None
        if self.first_stage is None:
            counts = self.counts(p, groups)
        else:
            counts = groups.tally(at_most(p_adj, self.first_stage))[None]
        factor = self.factor(counts, m)
        p_adj *= factor if groups.count == 1 else groups.spread(factor)
        return np.minimum(p_adj, 1.0, out=p_adj), factor
