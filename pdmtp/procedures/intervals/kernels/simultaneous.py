"""Confidence limits that agree with a test's decisions (Strassburger and Bretz 2008).

A procedure gives each row a level, and the row's limit is the ordinary one at that level. A
stepwise procedure gives its rejected rows no level until all are rejected, so that their limits
stop at the null value.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most
from pdmtp.kernels.familywise import normalised
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.null_law import Alternative, upper_quantile
from pdmtp.kernels.stepwise import Ranking
from pdmtp.kernels.tails import p_values
from pdmtp.procedures.correlation.kernels.rules import MaxT
from pdmtp.procedures.correlation.kernels.stepping import Matrix


class Estimates(NamedTuple):
    """Normal or t estimates, each with the value that its null hypothesis states."""

    estimate: FloatArray
    se: FloatArray
    dof: FloatArray | None
    null: FloatArray

    def take(self, rows: BoolArray | IntArray) -> Estimates:
        """The same, of these rows."""
        dof = None if self.dof is None else self.dof[rows]
        return Estimates(self.estimate[rows], self.se[rows], dof, self.null[rows])

    def p(self, alternative: Alternative) -> FloatArray:
        """The raw p-values."""
        with np.errstate(over="ignore"):
            return p_values((self.estimate - self.null) / self.se, self.dof, alternative)

    def limits(
        self, levels: FloatArray, reject: BoolArray, alternative: Alternative
    ) -> tuple[FloatArray, FloatArray]:
        """The open intervals that miss with these chances; they exclude `null` just if `reject`."""
        two_sided, spent = alternative == "two-sided", levels > 0
        tails = np.where(spent, levels / (2 if two_sided else 1), 0.5)
        margin = np.where(spent, self.se * upper_quantile(tails, self.dof), np.inf)
        low = self.estimate - (np.inf if alternative == "less" else margin)
        high = self.estimate + (np.inf if alternative == "greater" else margin)
        upwards = self.estimate > self.null if two_sided else np.bool_(alternative == "greater")
        # A row that is not rejected is moved only by the error of an integral, if at all.
        just_below, just_above = np.nextafter(self.null, -np.inf), np.nextafter(self.null, np.inf)
        return (
            np.where(reject & upwards, np.maximum(low, self.null), np.minimum(low, just_below)),
            np.where(reject & ~upwards, np.minimum(high, self.null), np.maximum(high, just_above)),
        )


def holding_levels(reject: BoolArray, groups: Groups) -> BoolArray:
    """The rows that share alpha at the end: those not rejected, or all if there are none."""
    return np.asarray(~reject | groups.spread(groups.tally(~reject) == 0))


def shares_among(weights: FloatArray, holding: BoolArray, groups: Groups) -> FloatArray:
    """Divide 1 among the `holding` rows of each group, in proportion to their weights."""
    return np.asarray(normalised(weights * holding, groups) / groups.spread(groups.sizes))


def fallback_shares(weights: FloatArray, holding: BoolArray, groups: Groups) -> FloatArray:
    """Give each `holding` row its own share, and those of the rejected rows just above it."""
    ranking = Ranking.in_row_order(groups)
    own = shares_among(weights, np.ones_like(holding), groups)[ranking.order]
    ends = holding[ranking.order]
    stretches = np.cumsum((ranking.ranks == 1) | np.roll(ends, 1))
    return ranking.unsort(np.bincount(stretches, weights=own)[stretches] * ends)


def max_t_levels(
    rule: MaxT,
    alpha: float,
    p_adj: FloatArray,
    groups: Groups,
    corr: float | Matrix,
    places: IntArray,
) -> FloatArray:
    """The p-value at which a single step among the rows that hold a level just rejects."""
    holding = holding_levels(at_most(p_adj, alpha) & rule.step_down, groups)
    if isinstance(corr, Matrix):
        members = np.zeros((groups.count, len(corr.corr)), dtype=bool)
        members[groups.codes[holding], places[holding]] = True
        sets, which = np.unique(members, axis=0, return_inverse=True)
        orders = [np.flatnonzero(one)[None] for one in sets]
        cuts = [
            _cut(partial(rule.general, order=order, step=0, matrix=corr), order.size, alpha)
            for order in orders
        ]
    else:
        sizes, which = np.unique(groups.tally(holding), return_inverse=True)
        counts = sizes.astype(np.float64)[:, None]
        cuts = [_cut(partial(rule.common, left=n, m=n, rho=corr), n[0], alpha) for n in counts]
    return np.asarray(groups.spread(np.array(cuts)[which.ravel()]) * holding)


def _cut(union: Callable[[FloatArray], FloatArray], count: float, alpha: float) -> float:
    """Solve union(p) = alpha, between Bonferroni's level and alpha, where logs make it straight."""
    from scipy.optimize import brentq

    def excess(log_p: float) -> float:
        return float(np.log(union(np.exp([log_p]))[0] / alpha))

    if count <= 1:
        return alpha
    low, high = np.log(alpha / count) - 1e-9, np.log(alpha) + 1e-12
    return float(np.exp(brentq(excess, low, high, xtol=1e-10)))
