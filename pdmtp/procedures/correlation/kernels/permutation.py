"""Westfall and Young's (1993) step-down max-T, with one matrix product for each batch."""

from collections.abc import Iterator
from itertools import combinations, islice
from math import comb

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.kernels.batches import batches
from pdmtp.procedures.correlation.kernels.korn import KthLargest
from pdmtp.procedures.correlation.kernels.t_statistics import moments

_CELLS = 2**18  # statistics held at a time
_TIE = 1e-11  # scores lie in [0, 1]; closer ones differ by rounding alone


def count_arrangements(samples: int, second: BoolArray | None) -> int:
    """Count the ways to assign the group labels, or the signs if there is one group."""
    return int(2**samples) if second is None else comb(samples, int(second.sum()))


def varying_rows(values: FloatArray, two_groups: bool) -> BoolArray:
    """Flag the rows that have a t statistic under some arrangement.

    The labels must have no say here. Dropping a row whose values all fall in one group would
    lower the maximum of every arrangement but the observed one.
    """
    count, mean, squares = moments(values)
    return (count > 2) & (squares > 0) if two_groups else (count > 1) & (squares + mean**2 > 0)


def permutation_max_t(
    values: FloatArray,
    second: BoolArray | None,
    permutations: int,
    rng: np.random.Generator,
    k: int = 1,
) -> tuple[FloatArray, FloatArray]:
    """Return raw and adjusted two-sided p-values for `varying_rows`.

    All arrangements are used if there are at most `permutations`. Otherwise that many are drawn,
    and the observed one counts too, which keeps the test valid (Phipson and Smyth 2010).
    A `k` above 1 gives Korn's test; one above the number of rows acts as that number.
    """
    features, samples = values.shape
    observed_design = np.ones(samples) if second is None else second.astype(float)
    observed = _Scores(values, second is not None)(observed_design[None])[0]
    order = np.argsort(observed, kind="stable")
    scores, to_reach = _Scores(values[order], second is not None), observed[order] - _TIE

    arrangements = count_arrangements(samples, second)
    exact = arrangements <= permutations
    parts = batches(min(arrangements, permutations), max(features, samples), _CELLS)
    designs = _every(parts, samples, second) if exact else _drawn(parts, samples, second, rng)
    own, largest = np.zeros((2, features), np.int64)
    korn = KthLargest(to_reach[::-1], min(k, features)) if min(k, features) > 1 else None
    for design in designs:
        permuted = scores(design)
        own += (permuted >= to_reach).sum(axis=0)
        # Over this row and all weaker ones.
        maxima = np.maximum.accumulate(permuted, axis=1, out=None if korn else permuted)
        if korn:
            korn.add(permuted[:, ::-1], maxima[:, ::-1])
        else:
            largest += (maxima >= to_reach).sum(axis=0)
    if korn:
        largest = korn.counts()[::-1]
    if not exact:
        own, largest = own + 1, largest + 1

    p, p_adj = np.empty((2, features))
    total = arrangements if exact else permutations + 1
    p[order] = own / total
    p_adj[order] = np.maximum.accumulate(largest[::-1])[::-1] / total
    return p, p_adj


class _Scores:
    """|t| on a bounded scale: sqrt(t**2 / (t**2 + d)), with d the dof of a complete row.

    For a complete row this is the absolute cosine of the row with the design.
    """

    def __init__(self, values: FloatArray, two_groups: bool) -> None:
        present = ~np.isnan(values)
        if two_groups:
            # Twice, since the first mean of large values is rounded.
            for _ in range(2):
                values = values - moments(values)[1][:, None]
        values = np.where(present, values, 0)
        self.unit = np.ascontiguousarray((values / np.linalg.norm(values, axis=1)[:, None]).T)
        self.present = None if present.all() else present.T.astype(float)
        self.two_groups = two_groups

    def __call__(self, designs: FloatArray) -> FloatArray:
        """Score every feature (columns) under each design (rows) of 0 and 1, or of signs."""
        samples = designs.shape[1]
        if self.present is None:
            centred = designs - designs.mean(axis=1, keepdims=True) if self.two_groups else designs
            return np.asarray(np.abs(centred / np.linalg.norm(centred[0]) @ self.unit))
        count = self.present.sum(axis=0)
        if self.two_groups:
            in_second = designs @ self.present
            length = in_second * (count - in_second) / count
            length[length == 0] = np.inf  # a group with no values shows no difference
        else:
            length = count
        explained = np.minimum((designs @ self.unit) ** 2 / length, 1)
        fitted = 1 + self.two_groups
        weighted = explained * (count - fitted) / (samples - fitted)
        return np.asarray(np.sqrt(weighted / (weighted + 1 - explained)))


def _every(parts: Iterator[slice], samples: int, second: BoolArray | None) -> Iterator[FloatArray]:
    """Yield every design once."""
    subsets = combinations(range(samples), 0 if second is None else int(second.sum()))
    for part in parts:
        if second is None:
            yield 1.0 - 2 * (np.arange(part.start, part.stop)[:, None] >> np.arange(samples) & 1)
        else:
            chosen = np.array(list(islice(subsets, part.stop - part.start)))
            designs = np.zeros((len(chosen), samples))
            np.put_along_axis(designs, chosen, 1, axis=1)
            yield designs


def _drawn(
    parts: Iterator[slice], samples: int, second: BoolArray | None, rng: np.random.Generator
) -> Iterator[FloatArray]:
    """Yield random designs; the sequence does not depend on the size of the parts."""
    for part in parts:
        uniform = rng.random((part.stop - part.start, samples))
        if second is None:
            yield np.where(uniform < 0.5, -1.0, 1.0)
        else:
            yield (uniform.argsort(axis=1) < second.sum()).astype(float)
