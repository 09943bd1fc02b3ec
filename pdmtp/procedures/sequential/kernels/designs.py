"""From a level to the nominal bound of an analysis, and from a p-value back to a level."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.procedures.sequential.kernels.boundaries import last_critical_value
from pdmtp.procedures.sequential.kernels.sharing import alike, smooth_values
from pdmtp.procedures.sequential.kernels.spending import Spend

MAX_CHECKED_LEVEL = 0.3
"""Up to here every analysis must spend more at a higher level, as O'Brien-Fleming's just does."""

_TOP_LEVEL = 1 - 1e-9  # at 1 itself, a first analysis can leave nothing for the others
_SMALLEST_P = 1e-300  # a smaller one, but 0, counts as this: bounds underflow soon after
_BEYOND_ANY_P = 40.0  # as a z-value


class Bounds(NamedTuple):
    """The error spent so far, the critical z-value, and the nominal bound on the p-value."""

    spent: FloatArray
    z: FloatArray
    bound: FloatArray


@dataclass(frozen=True, eq=False)
class Designs:
    """A line for each test: its analyses up to the one in question, which is the last column."""

    information: FloatArray
    time: FloatArray
    spending: IntArray  # which of `functions`
    functions: Sequence[Spend]

    def take(self, lines: IntArray) -> Designs:
        """The designs of these lines."""
        return Designs(
            self.information[lines], self.time[lines], self.spending[lines], self.functions
        )

    @cached_property
    def distinct(self) -> Groups:
        """The lines, grouped by design."""
        return alike(self.spending, *self.information.T, *self.time.T)

    def bounds(self, level: FloatArray) -> Bounds:
        """The bounds at each line's own level, which may be 0."""
        from scipy.special import ndtr

        cases = alike(self.distinct.codes, level)
        designs = self.take(cases.first_rows)
        spent, shares = designs._spent(level[cases.first_rows])
        z = last_critical_value(designs.information, shares)
        bound = np.clip(ndtr(-z), shares[:, -1], spent)  # exact where nothing was spent before
        return Bounds(spent[cases.codes], z[cases.codes], bound[cases.codes])

    def repeated_p(self, p: FloatArray) -> FloatArray:
        """The smallest level whose bound each p-value meets, or 1 if there is none."""
        from scipy.special import ndtri

        cases = alike(self.distinct.codes, p)
        design, p = self.distinct.codes[cases.first_rows], p[cases.first_rows]
        designs = self.take(self.distinct.first_rows)
        checked, top = (
            designs._critical(np.full(len(designs.time), level))
            for level in (MAX_CHECKED_LEVEL, _TOP_LEVEL)
        )

        def log_level(design: IntArray, z: FloatArray) -> FloatArray:
            return designs._log_level(design, z, usual=z >= checked[design])

        z, lowest = -ndtri(np.maximum(p, _SMALLEST_P)), np.minimum(checked, top)[design]
        level = np.where((p == 0) & (lowest < np.inf), 0.0, 1.0)
        inside = (p > 0) & (z >= lowest)
        level[inside] = np.exp(smooth_values(log_level, design[inside], z[inside]))
        only_analysis = designs.time[design, 0] == 1
        return np.where(only_analysis, p, np.maximum(level, p))[cases.codes]

    def _spent(self, level: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The error spent by the last analysis, and the share of each."""
        levels = np.broadcast_to(level[:, None], self.time.shape)
        spent = levels.copy()
        interim = (levels > 0) & (self.time < 1)
        for number in np.unique(self.spending):
            cells = interim & (self.spending == number)[:, None]
            spent[cells] = self.functions[number](levels[cells], self.time[cells])
        spent = np.maximum.accumulate(spent.clip(0, levels), axis=1)
        return spent[:, -1], np.diff(spent, axis=1, prepend=0.0)

    def _critical(self, level: FloatArray) -> FloatArray:
        return last_critical_value(self.information, self._spent(level)[1])

    def _log_level(self, lines: IntArray, z: FloatArray, usual: BoolArray) -> FloatArray:
        """Solve for the level whose critical value is z, on the scale of z, where that is linear.

        The root is at most `MAX_CHECKED_LEVEL` where `usual`, and never below the p-value.
        """
        from scipy.optimize.elementwise import find_root
        from scipy.special import log_ndtr, ndtr, ndtri

        def excess(x: FloatArray, /, *cases: Any) -> FloatArray:
            lines, z = cases
            gap = np.minimum(self.take(lines)._critical(ndtr(-x)), _BEYOND_ANY_P) - z
            # A user's function may give one bound at many levels. Go on to the smallest.
            return np.where(gap == 0, -1e-20, gap)

        margin = 1e-3  # keeps a root at either end within the bracket
        low = -ndtri(np.where(usual, MAX_CHECKED_LEVEL + margin, _TOP_LEVEL))
        found = find_root(excess, (low, z + margin), args=(lines, z), tolerances={"xatol": 1e-14})
        return np.asarray(log_ndtr(-np.where(found.success, found.x, low)))
