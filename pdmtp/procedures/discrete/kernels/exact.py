"""Exact tests on counts: the p-value of every outcome of a null distribution.

Probabilities come from the ratios of neighbouring outcomes, multiplied outward from the mode.
Unlike differences of log-factorials, these lose no digits when the margins are large.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.discrete.kernels.supports import (
    Supports,
    blocks,
    count_at_most,
    offsets_of,
    widen,
)

SMALLEST_P = np.finfo(np.float64).tiny  # below this, digits are lost: such a p-value is 0
NEGLIGIBLE = -760.0  # the log of a likelihood ratio whose whole tail is far below SMALLEST_P
_LIFT = 2.0**250  # keeps the likelihoods of far outcomes from underflowing
_MIN_STIRLING = 15.0  # from here on, five terms of the series give every digit


class Enumerable(Protocol):
    """Distributions of a count whose outcomes can be listed, as those of `Null` can."""

    @property
    def window(self) -> tuple[FloatArray, FloatArray]: ...

    @property
    def sizes(self) -> IntArray: ...

    def likelihoods(self, which: IntArray, width: int) -> FloatArray: ...


@dataclass(frozen=True, eq=False)
class Null(ABC):
    """Unimodal distributions of a count, one for each entry of the parameter arrays.

    Counts are held as floats, so that their products cannot overflow.
    """

    @abstractmethod
    def landmarks(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The least, the likeliest and the greatest outcome."""

    @abstractmethod
    def log_likelihood(self, x: FloatArray) -> FloatArray:
        """Roughly log P(X = x), up to a constant."""

    @abstractmethod
    def log_probability(self, x: FloatArray) -> FloatArray:
        """Accurately log P(X = x), continued between the outcomes. It takes longer."""

    @abstractmethod
    def mirrored(self) -> tuple["Null", FloatArray]:
        """The distributions of a total less the count, and those totals."""

    @abstractmethod
    def ratio(self, x: FloatArray, which: IntArray) -> FloatArray:
        """P(X = x + 1) / P(X = x), with a row of `x` for each distribution in `which`."""

    def take(self, which: IntArray) -> "Null":
        """Some of the distributions."""
        return type(self)(*(getattr(self, field.name)[which] for field in fields(self)))

    @cached_property
    def window(self) -> tuple[FloatArray, FloatArray]:
        """The first and last outcome to compute. Those further out have the same p-values."""
        least, mode, greatest = self.landmarks()
        return self._edge(mode, least), self._edge(mode, greatest)

    @property
    def sizes(self) -> IntArray:
        """The number of outcomes in each window."""
        first, last = self.window
        return (last - first + 1).astype(np.intp)

    def likelihoods(self, which: IntArray, width: int) -> FloatArray:
        """Multiples of the probabilities in some windows, a row for each, padded with zeros."""
        first, last = (edge[which, None] for edge in self.window)
        mode = self.landmarks()[1][which, None]
        x = first + np.arange(width)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):  # at and past the ends
            ratio = self.ratio(x, which)
            falling = np.where(x < mode, 1 / ratio, 1.0)[:, ::-1]
        rising = np.ones_like(x)
        rising[:, 1:] = np.where(x < mode, 1.0, np.where(x < last, ratio, 0.0))[:, :-1]
        rising[:, 0] *= _LIFT
        falling[:, 0] *= _LIFT
        return np.cumprod(rising, axis=1) * np.cumprod(falling, axis=1)[:, ::-1]

    def _edge(self, mode: FloatArray, end: FloatArray) -> FloatArray:
        """The first negligible outcome on the way from `mode` to `end`, or else `end`."""
        cut = self.log_likelihood(mode) + NEGLIGIBLE
        inside, outside = np.where(self.log_likelihood(end) < cut, mode, end), end
        while np.any(np.abs(outside - inside) > 1):
            middle = inside + np.trunc((outside - inside) / 2)
            negligible = self.log_likelihood(middle) < cut
            inside = np.where(negligible, inside, middle)
            outside = np.where(negligible, middle, outside)
        return outside


@dataclass(frozen=True, eq=False)
class Hypergeometric(Null):
    """The events in arm 1, when `events` fall at random on arms of `n1` and `n2` subjects."""

    n1: FloatArray
    n2: FloatArray
    events: FloatArray

    def landmarks(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        least, greatest = np.maximum(self.events - self.n2, 0), np.minimum(self.events, self.n1)
        mode = np.floor((self.events + 1) * (self.n1 + 1) / (self.n1 + self.n2 + 2))
        return least, np.clip(mode, least, greatest), greatest

    def log_likelihood(self, x: FloatArray) -> FloatArray:
        cells = np.stack([x, self.n1 - x, self.events - x, self.n2 - self.events + x])
        return np.asarray(-gammaln(cells + 1).sum(axis=0))

    def log_probability(self, x: FloatArray) -> FloatArray:
        n1, n2, events = self.n1, self.n2, self.events
        share, rest = events / (n1 + n2), (n1 + n2 - events) / (n1 + n2)
        first = _log_poisson(x, n1 * share) + _log_poisson(n1 - x, n1 * rest)
        second = _log_poisson(events - x, n2 * share) + _log_poisson(n2 - events + x, n2 * rest)
        return first + second + self._log_constant

    @cached_property
    def _log_constant(self) -> FloatArray:
        total = self.n1 + self.n2
        margins = np.stack([self.n1, self.n2, self.events, total - self.events])
        return np.asarray(_stirling_rest(margins).sum(axis=0) - _stirling_rest(total))

    def mirrored(self) -> tuple[Null, FloatArray]:
        return Hypergeometric(self.n2, self.n1, self.events), self.events

    def ratio(self, x: FloatArray, which: IntArray) -> FloatArray:
        n1, n2, events = self.n1[which, None], self.n2[which, None], self.events[which, None]
        return (n1 - x) * (events - x) / ((x + 1) * (n2 - events + x + 1))


@dataclass(frozen=True, eq=False)
class Binomial(Null):
    """The successes in `n` trials.

    The chance of `failure` is given beside that of `success`, as 1 - success may lose digits.
    """

    n: FloatArray
    success: FloatArray
    failure: FloatArray

    def landmarks(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        mode = np.minimum(np.floor((self.n + 1) * self.success), self.n)
        return np.zeros_like(self.n), mode, self.n

    def log_likelihood(self, x: FloatArray) -> FloatArray:
        chance = xlogy(x, self.success) + xlogy(self.n - x, self.failure)
        return np.asarray(chance - gammaln(x + 1) - gammaln(self.n - x + 1))

    def log_probability(self, x: FloatArray) -> FloatArray:
        n = self.n
        cells = _log_poisson(x, n * self.success) + _log_poisson(n - x, n * self.failure)
        return cells + _stirling_rest(n)

    def mirrored(self) -> tuple[Null, FloatArray]:
        return Binomial(self.n, self.failure, self.success), self.n

    def ratio(self, x: FloatArray, which: IntArray) -> FloatArray:
        n, success = self.n[which, None], self.success[which, None]
        return (n - x) * success / ((x + 1) * self.failure[which, None])


def _log_poisson(x: FloatArray, mean: FloatArray) -> FloatArray:
    """The log of a Poisson probability, in terms that stay small however large the counts are."""
    excess = x - mean
    with np.errstate(divide="ignore", over="ignore"):
        relative = np.divide(excess, mean, out=np.zeros_like(excess), where=x > 0)
    return np.asarray(excess - xlog1py(x, relative) - _stirling_rest(x))


def _stirling_rest(x: FloatArray) -> FloatArray:
    """Give log(x!) - x log(x) + x."""
    large = np.maximum(x, _MIN_STIRLING)
    series = np.polyval([1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12], 1 / large**2) / large
    rest: FloatArray = np.log(2 * np.pi * large) / 2 + series
    small = x[x < _MIN_STIRLING]
    rest[x < _MIN_STIRLING] = gammaln(small + 1) - xlogy(small, small) + small
    return rest


def exact_test(
    null: Enumerable, which: IntArray, x: FloatArray, alternative: Alternative
) -> tuple[FloatArray, Supports]:
    """The p-values and supports of counts `x`, where ``x[i]`` follows distribution ``which[i]``."""
    first, last = null.window
    by_size = np.argsort(null.sizes, kind="stable")
    sizes = null.sizes[by_size]
    codes = np.argsort(by_size)[which]
    outcome = (np.clip(x, first[which], last[which]) - first[which]).astype(np.intp)
    rows = np.argsort(codes, kind="stable")
    row_offsets = offsets_of(np.bincount(codes, minlength=sizes.size))

    p = np.empty(x.size)
    points, lengths = [np.empty(0)], np.empty_like(sizes)
    for block in similar_sizes(sizes):
        width = int(sizes[block].max())
        p_values = _p_values(null.likelihoods(by_size[block], width), alternative)
        here = rows[row_offsets[block.start] : row_offsets[block.stop]]
        p[here] = p_values[codes[here] - block.start, outcome[here]]
        p_values[np.arange(p_values.shape[1]) >= sizes[block, None]] = 1.0  # the padding
        p_values.sort(axis=1)
        distinct = np.diff(p_values, axis=1, prepend=-1.0) > 0
        points.append(p_values[distinct])
        lengths[block] = distinct.sum(axis=1)
    return p, Supports(np.concatenate(points), offsets_of(lengths), codes)


def similar_sizes(sizes: IntArray) -> Iterator[slice]:
    """Cut ascending sizes into blocks that stay small when padded to their largest."""
    for block in blocks(sizes):
        if sizes[block.stop - 1] <= 2 * sizes[block.start]:
            yield block
        else:
            octave = np.frexp(sizes[block])[1]
            counts = np.unique(octave, return_counts=True)[1]
            edges = (block.start + offsets_of(counts)).tolist()
            yield from map(slice, edges, edges[1:])


def _p_values(likelihood: FloatArray, alternative: Alternative) -> FloatArray:
    """The p-value of each outcome. Sums start at the far end, so tiny values stay accurate."""
    if alternative == "less":
        tail = np.cumsum(likelihood, axis=1)
    elif alternative == "greater":
        tail = np.cumsum(likelihood[:, ::-1], axis=1)[:, ::-1]
    else:
        tail = _no_likelier(likelihood)
    p: FloatArray = tail / tail.max(axis=1, keepdims=True)
    p[p < SMALLEST_P] = 0.0
    return p


def _no_likelier(likelihood: FloatArray) -> FloatArray:
    """For each outcome, the sum of the likelihoods that exceed its own by rounding at most."""
    order = np.argsort(likelihood, axis=1, kind="stable")
    ascending = np.take_along_axis(likelihood, order, axis=1)
    sums = np.cumsum(ascending, axis=1)
    tied = ((ascending[:, 1:] <= widen(ascending[:, :-1])) & (ascending[:, 1:] > 0)).any(axis=1)
    last_tie = count_at_most(ascending[tied], widen(ascending[tied])) - 1
    sums[tied] = np.take_along_axis(sums[tied], last_tie, axis=1)
    tail = np.empty_like(sums)
    np.put_along_axis(tail, order, sums, axis=1)
    return tail
