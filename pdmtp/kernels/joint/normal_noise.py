"""Standard normal statistics with a given correlation, drawn for many replicates at once."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups


@dataclass(frozen=True, eq=False)
class Noise:
    """`size` statistics. `mix` correlates the columns of independent ones; None leaves them."""

    size: int
    mix: Callable[[FloatArray], FloatArray] | None = None

    def draw(self, rng: np.random.Generator, count: int) -> FloatArray:
        """A line of statistics for each of `count` replicates."""
        independent = rng.standard_normal((count, self.size))
        return independent if self.mix is None else self.mix(independent)

    def squares(self, rng: np.random.Generator, count: int, dof: int) -> FloatArray:
        """The sums of squares of `dof` independent draws: the diagonal of a Wishart matrix."""
        if self.mix is None:
            return rng.chisquare(dof, (count, self.size))
        total = np.zeros((count, self.size))
        for _ in range(dof):
            total += self.draw(rng, count) ** 2
        return total


def equally_correlated(rho: float, sizes: IntArray) -> Noise:
    """Independent consecutive blocks; within one of n, `rho` is at least -1 / (n - 1)."""
    blocks = Groups.of_sizes(sizes)
    # The matrix has the eigenvalue 1 + (n - 1) rho along a block's mean, and 1 - rho across it.
    along, across = np.sqrt(np.maximum(1 + (sizes - 1) * rho, 0)), np.sqrt(1 - rho)

    def mix(independent: FloatArray) -> FloatArray:
        means = np.add.reduceat(independent, blocks.starts, axis=1) / sizes
        return np.asarray(across * independent + ((along - across) * means)[:, blocks.codes])

    return Noise(blocks.codes.size, mix)


def autoregressive(rho: float, sizes: IntArray) -> Noise:
    """Independent consecutive blocks, with the correlation ``rho ** abs(i - j)`` within each."""
    from scipy.signal import lfilter

    blocks = Groups.of_sizes(sizes)
    scale = np.full(blocks.codes.size, np.sqrt(1 - rho**2))
    scale[blocks.starts] = 1
    runs = [columns for _, columns in blocks.runs()]

    def mix(independent: FloatArray) -> FloatArray:
        values: FloatArray = independent * scale
        for columns in runs:
            values[:, columns] = lfilter([1.0], [1.0, -rho], values[:, columns])
        return values

    return Noise(blocks.codes.size, mix)


def with_matrix(matrix: FloatArray) -> Noise:
    """Any correlation matrix, singular ones too."""
    values, vectors = np.linalg.eigh(matrix)
    # The symmetric root is unique, whichever eigenvectors the library returns.
    root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
    return Noise(len(matrix), lambda independent: np.asarray(independent @ root))
