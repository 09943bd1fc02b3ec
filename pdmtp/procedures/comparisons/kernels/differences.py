"""The differences of cell means, for the cells of all families at once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray, concatenated_ranges
from pdmtp.kernels.groups import Groups


@dataclass(frozen=True, eq=False)
class Cells:
    """Each cell's count, mean and sum of squares about it. The mean is `origin` plus `offset`."""

    count: IntArray
    origin: FloatArray
    offset: FloatArray
    squares: FloatArray

    @classmethod
    def of(cls, values: FloatArray, cells: Groups) -> Cells:
        """Summarise values without NaN. An empty cell has no mean."""
        count = cells.sizes
        # Measured from one of the cell's own values, a constant cell has exactly no variance.
        origin = np.where(count > 0, cells.max(values), np.nan)
        shifted = values - cells.spread(origin)
        offset = cells.sum(shifted) / np.maximum(count, 1)
        squares = cells.sum((shifted - cells.spread(offset)) ** 2)
        last_bits = count * (4 * np.finfo(float).eps * origin) ** 2
        return cls(count, origin, offset, np.where(squares <= last_bits, 0, squares))

    def difference(self, first: IntArray, second: IntArray) -> FloatArray:
        """The second cells' means less the first ones'."""
        origins = self.origin[second] - self.origin[first]
        return np.asarray(origins + (self.offset[second] - self.offset[first]))

    def pooled(
        self, families: Groups, first: IntArray, second: IntArray
    ) -> tuple[FloatArray, FloatArray]:
        """Standard errors and their degrees of freedom, from one variance in each family."""
        dof = families.sum(np.maximum(self.count - 1.0, 0))
        with np.errstate(divide="ignore", invalid="ignore"):
            variance = families.spread(families.sum(self.squares) / dof)[first]
            se = np.sqrt(variance * (1 / self.count[first] + 1 / self.count[second]))
        return se, families.spread(np.where(dof > 0, dof, np.nan))[first]

    def welch(self, first: IntArray, second: IntArray) -> tuple[FloatArray, FloatArray]:
        """Standard errors from each cell's own variance, with Satterthwaite's approximation."""
        dof = np.where(self.count > 1, self.count - 1, np.nan)
        variance = self.squares / dof / self.count
        total = variance[first] + variance[second]
        with np.errstate(invalid="ignore"):
            inverse = sum((variance[side] / total) ** 2 / dof[side] for side in (first, second))
        return np.sqrt(total), np.asarray(1 / inverse)


def all_pairs(families: Groups) -> tuple[IntArray, IntArray]:
    """The pairs 1-2, 1-3, ..., 2-3, ... of each family's cells, which are consecutive."""
    cells = np.arange(families.codes.size)
    later = families.spread(families.starts + families.sizes) - cells - 1
    return np.repeat(cells, later), concatenated_ranges(cells + 1, later)
