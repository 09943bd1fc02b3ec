"""The exact test of 2 x 2 tables in strata: the law of the events in arm 1, summed over strata.

Laws are convolved directly, since a Fourier transform would lose the small probabilities.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray, concatenated_ranges
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.discrete.kernels.exact import (
    NEGLIGIBLE,
    Hypergeometric,
    exact_test,
    similar_sizes,
)
from pdmtp.procedures.discrete.kernels.supports import Supports, blocks, offsets_of

_AT_ONCE = 2**21  # outcomes of strata
_TOTAL_EXPONENT = 500  # a law's likelihoods sum to about 2**500, so that no product overflows
_MIN_SMOOTH = 2_500  # outcomes; that is a standard deviation of 32 or more

Law = tuple[float, FloatArray]
"""The first outcome, and the likelihoods from there on."""


@dataclass(frozen=True, eq=False)
class Stratified:
    """Sets of 2 x 2 tables: `counts` has the lines x1, n1, x2 and n2, in order of set."""

    counts: FloatArray
    sets: Groups

    @cached_property
    def strata(self) -> tuple[Hypergeometric, IntArray]:
        """The distinct laws of the strata, and the one that each has."""
        x1, n1, x2, n2 = self.counts
        arms, arm = np.unique(n1 + 1j * n2, return_inverse=True)
        margins, which = np.unique(arm + 1j * (x1 + x2), return_inverse=True)
        arms = arms[margins.real.astype(np.intp)]
        return Hypergeometric(arms.real, arms.imag, margins.imag), which

    @property
    def sizes(self) -> IntArray:
        """About the number of outcomes of each set's sum that are not negligible."""
        null, which = self.strata
        return np.sqrt(self.sets.sum(null.sizes[which].astype(np.float64) ** 2)).astype(np.intp)


@dataclass(frozen=True, eq=False)
class _Listed:
    """Laws whose likelihoods are at hand."""

    laws: list[Law]

    @cached_property
    def sizes(self) -> IntArray:
        return np.array([values.size for _, values in self.laws], dtype=np.intp)

    @property
    def window(self) -> tuple[FloatArray, FloatArray]:
        first = np.array([start for start, _ in self.laws])
        return first, first + self.sizes - 1

    def likelihoods(self, which: IntArray, width: int) -> FloatArray:
        padded = np.zeros((which.size, width))
        values = np.concatenate([self.laws[index][1] for index in which])
        padded[np.arange(width) < self.sizes[which, None]] = values
        return padded


def stratified_test(
    tables: Stratified, alternative: Alternative
) -> Iterator[tuple[FloatArray, Supports]]:
    """The p-values and supports of the sets, none of them empty, some sets at a time."""
    (null, which), sets = tables.strata, tables.sets
    least, _, greatest = null.landmarks()
    varies = (greatest > least)[which]
    x = sets.sum(np.where(varies, tables.counts[0], 0.0))
    which, sets = which[varies], sets.subset(varies)
    for block in blocks(
        1 + sets.sum(null.sizes[which].astype(np.float64)).astype(np.intp), _AT_ONCE
    ):
        own = which[concatenated_ranges(sets.starts[block], sets.sizes[block])]
        laws = _laws(null, np.unique(own))
        parts = np.split(own, offsets_of(sets.sizes[block])[1:-1])
        keys = [tuple(sorted(part.tolist())) for part in parts]
        places = {key: place for place, key in enumerate(dict.fromkeys(keys))}
        sums = _Listed([_sum_of([laws[index] for index in key]) for key in places])
        yield exact_test(sums, np.array([places[key] for key in keys]), x[block], alternative)


def _laws(null: Hypergeometric, wanted: IntArray) -> dict[int, Law]:
    wanted = wanted[np.argsort(null.sizes[wanted], kind="stable")]
    sizes, first = null.sizes[wanted], null.window[0]
    laws = {}
    for block in similar_sizes(sizes):
        lines = null.likelihoods(wanted[block], int(sizes[block].max()))
        for index, size, line in zip(wanted[block].tolist(), sizes[block], lines, strict=True):
            laws[index] = first[index], _scaled(line[:size])
    return laws


def _sum_of(laws: list[Law]) -> Law:
    return reduce(_add, laws) if laws else (0.0, np.ones(1))


def _add(one: Law, other: Law) -> Law:
    """The law of a sum, cut after the first negligible outcome on either side."""
    values = _scaled(_convolved(one[1], other[1]))
    cut = np.exp(NEGLIGIBLE + _TOTAL_EXPONENT * np.log(2)) / values.size
    if values[0] > cut and values[-1] > cut:
        return one[0] + other[0], values
    kept = np.flatnonzero(values > cut)
    start = max(int(kept[0]) - 1, 0)
    return one[0] + other[0] + start, values[start : kept[-1] + 2]


def _convolved(one: FloatArray, other: FloatArray) -> FloatArray:
    """A multiple of the convolution.

    Two wide laws are so smooth that terms an eighth of the narrower one's standard deviation apart
    have the same sum as all terms, up to a factor and far beyond double precision.
    """
    narrow, wide = (one, other) if one.size <= other.size else (other, one)
    if narrow.size < _MIN_SMOOTH:
        return np.convolve(narrow, wide)
    spread = narrow.sum() / narrow.max() / np.sqrt(2 * np.pi)
    values = np.zeros(narrow.size + wide.size - 1)
    for start in range(0, narrow.size, int(spread / 8)):
        values[start : start + wide.size] += narrow[start] * wide
    return values


def _scaled(values: FloatArray) -> FloatArray:
    """Scale by a power of two, which changes no digit."""
    return np.asarray(np.ldexp(values, _TOTAL_EXPONENT - np.frexp(values.sum())[1]))
