"""Stepping down through statistics of known correlations, by any of `correlated_rules`.

A procedure is a `CorrelatedRule`: it turns the p-value of a step into the smallest alpha at which
the step passes. Adjusted p-values are their running maximum, and critical values their inverse.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.bivariate import both_exceed
from pdmtp.kernels.joint.null_law import NullLaw
from pdmtp.kernels.stepwise import Ranking

_FIRST_STEPS = 256


@dataclass(frozen=True)
class Matrix:
    """A correlation matrix. In its methods, row g of `members` lists hypotheses of family g."""

    corr: FloatArray

    @cached_property
    def _distinct(self) -> FloatArray:
        return np.unique(self.corr[np.triu_indices(len(self.corr), 1)])

    def among(self, members: IntArray) -> FloatArray:
        """Return each family's correlations."""
        return self.corr[members[:, :, None], members[:, None, :]]

    def both(self, p: FloatArray, members: IntArray, law: NullLaw) -> FloatArray:
        """Return each family's matrix of P(both p-values <= p), with zeros on the diagonal."""
        count, size = members.shape
        first, second = np.triu_indices(size, 1)
        rho = self.corr[members[:, first], members[:, second]]
        if self._distinct.size < first.size:  # a patterned matrix needs few integrals
            table = both_exceed(p[:, None], self._distinct, law)
            chances = np.take_along_axis(table, np.searchsorted(self._distinct, rho), axis=1)
        else:
            chances = both_exceed(p[:, None], rho, law)
        both = np.zeros((count, size, size))
        both[:, first, second] = both[:, second, first] = chances
        return both


class CorrelatedRule(Protocol):
    """The smallest alpha at which a step passes, for a batch of steps."""

    def common(self, p: FloatArray, left: FloatArray, m: FloatArray, rho: float) -> FloatArray:
        """Evaluate steps at which `left` of `m` hypotheses remain, all with correlation `rho`."""

    def general(self, p: FloatArray, order: IntArray, step: int, matrix: Matrix) -> FloatArray:
        """Evaluate one step (from 0) of families whose hypotheses are tested in `order`."""


def step_down(
    rule: CorrelatedRule, p: FloatArray, groups: Groups, corr: float | Matrix, places: IntArray
) -> FloatArray:
    """Adjust p-values within their groups; `places` gives each one's row of a matrix."""
    ranking = Ranking.of(p, groups)
    # Ties pass or fail together, on the set that holds them all: row order decides nothing.
    decisive = ranking.values > np.where(ranking.ranks > 1, np.roll(ranking.values, 1), 0)
    levels = np.zeros(p.size)
    if isinstance(corr, Matrix):
        for _, steps in ranking.groups.runs():
            order = places[ranking.order[steps]]
            levels[steps] = _walk(rule, ranking.values[steps], decisive[steps], order, corr)
    else:
        m = ranking.groups.spread(groups.sizes).astype(np.float64)
        last_step = _FIRST_STEPS
        while decisive.any():  # in growing stretches, since most families soon need an alpha of 1
            rows = np.flatnonzero(decisive & (ranking.ranks <= last_step))
            left = m[rows] + 1 - ranking.ranks[rows]
            levels[rows] = rule.common(ranking.values[rows], left, m[rows], corr)
            decisive[rows] = False
            decisive &= ranking.groups.spread(ranking.groups.max(levels) < 1)
            last_step *= 4
    return ranking.adjusted(levels, "down")


def _walk(
    rule: CorrelatedRule, p: FloatArray, decisive: BoolArray, order: IntArray, matrix: Matrix
) -> FloatArray:
    """Evaluate the steps of families of one size, each until it needs an alpha of 1."""
    levels, going = np.zeros_like(p), np.ones(len(p), dtype=bool)
    for step in range(p.shape[1]):
        families = np.flatnonzero(going & decisive[:, step])
        for part in batches(families.size, p.shape[1] ** 2, 2**22):
            rows = families[part]
            levels[rows, step] = rule.general(p[rows, step], order[rows], step, matrix)
        going &= levels[:, step] < 1
    return levels


def step_constants(rule: CorrelatedRule, m: int, alpha: float, corr: float | Matrix) -> FloatArray:
    """Return the p-value that passes each step at just alpha; a matrix is in step order."""
    from scipy.optimize.elementwise import find_root

    def excess(p: FloatArray, steps: IntArray) -> FloatArray:
        if isinstance(corr, Matrix):
            order = np.arange(m)[None]
            each = [rule.general(p[[i]], order, step, corr) for i, step in enumerate(steps)]
            return np.concatenate(each) / alpha - 1
        return rule.common(p, (m - steps).astype(float), np.full_like(p, m), corr) / alpha - 1

    constants = np.ones(m)
    steps = np.flatnonzero(excess(constants, np.arange(m)) > 0)
    if steps.size:
        found = find_root(
            excess,
            (alpha / (2 * m), 1.0),
            args=(steps,),
            tolerances={"xrtol": 1e-14, "fatol": 1e-14},
        )
        constants[steps] = found.x
    return constants
