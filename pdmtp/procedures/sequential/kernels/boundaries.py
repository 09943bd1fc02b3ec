"""Critical values of a group sequential test, by Armitage, McPherson and Rowe's recursion.

The recursion carries P(no bound was crossed earlier | Z = z) in place of the density of Z. That
lies between 0 and 1 however far out z is, so tiny bounds keep their relative accuracy.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.batches import batches

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_TAIL = 7.0  # standard deviations beyond which paths are too rare to matter
_BAND = 9.0  # likewise for the step from one analysis to the next
_LOWEST = -9.0  # a critical value whose nominal bound rounds to 1
_MAX_STEPS = 100
_LAST_STEP = 1e-9  # Newton's method squares it
_LOG_ROOT_2PI = 0.5 * np.log(2 * np.pi)


class _Grid(NamedTuple):
    """Quadrature below a critical value: for each test, equal panels of Gauss-Legendre nodes."""

    low: FloatArray
    width: FloatArray
    z: FloatArray  # test, panel, node
    mass: FloatArray  # a node's weight, times the chance of no earlier crossing there


def last_critical_value(information: FloatArray, shares: FloatArray) -> FloatArray:
    """The z-value at the last analysis of each line that is first crossed with its last share.

    Both arrays have a line for each test and a column for each analysis. A share is the error that
    its analysis spends; one of 0 gives an infinite critical value.
    """
    from scipy.special import ndtri

    critical = np.asarray(-ndtri(shares[:, -1]))
    dependent = np.flatnonzero((shares[:, -1] > 0) & shares[:, :-1].any(axis=1))
    if not dependent.size:
        return critical
    information, shares = information[dependent], shares[dependent]
    spread = np.sqrt(np.diff(information, axis=1) / information[:, 1:])
    reach = _TAIL - ndtri(np.where(shares > 0, shares, 0.5).min(axis=1).clip(max=0.5))
    # Tests that are computed together get equally many panels, so like goes with like.
    size = np.ceil(np.log2(reach / np.minimum(1, 2 * spread.min(axis=1)))).astype(np.int64)
    for power in np.unique(size):
        alike = np.flatnonzero(size == power)
        for run in batches(alike.size, _NODES.size << power):
            some = alike[run]
            critical[dependent[some]] = _recursion(spread[some], shares[some], reach[some])
    return critical


def _recursion(spread: FloatArray, shares: FloatArray, reach: FloatArray) -> FloatArray:
    """`spread` is the standard deviation of each statistic, given the next or the one before."""
    from scipy.special import ndtri

    critical, grid = -ndtri(shares[:, 0]), None
    for k in range(spread.shape[1]):
        finest = spread[:, max(k - 1, 0) : k + 1].min(axis=1)
        before, grid = grid, _grid(np.minimum(critical, reach), np.minimum(1, 2 * finest))
        if before is not None:
            grid = grid._replace(mass=grid.mass * _not_crossed(before, grid, spread[:, k - 1]))
        critical = _solve(grid, spread[:, k], shares[:, k + 1])
    return np.asarray(critical)


def _grid(top: FloatArray, max_width: FloatArray) -> _Grid:
    low = np.minimum(top, 0) - _TAIL
    panels = int(np.ceil(((top - low) / max_width).max()))
    width = (top - low) / panels
    places = np.arange(panels)[:, None] + (_NODES + 1) / 2
    z = low[:, None, None] + width[:, None, None] * places
    return _Grid(low, width, z, np.broadcast_to(width[:, None, None] * _WEIGHTS / 2, z.shape))


def _not_crossed(before: _Grid, now: _Grid, spread: FloatArray) -> FloatArray:
    """The chance of no earlier crossing at each node, from the earlier panels that are near."""
    tests, panels, nodes = now.z.shape
    means = now.z * np.sqrt(1 - spread**2)[:, None, None]
    needed = np.ceil((2 * _BAND * spread + now.width) / before.width).max() + 1
    band = int(min(needed, before.z.shape[1]))
    start = (means[..., 0] - (_BAND * spread + before.low)[:, None]) // before.width[:, None]
    first = start.clip(0, before.z.shape[1] - band).astype(np.int64).ravel()
    test = np.repeat(np.arange(tests), panels)
    scale = (np.sqrt(0.5) / spread)[:, None, None]
    centres, earlier = (means * scale).reshape(-1, nodes, 1), before.z * scale
    chance = np.empty_like(centres)
    for run in batches(len(test), band * nodes**2):
        near = test[run, None], first[run, None] + np.arange(band)
        kernel = centres[run] - earlier[near].reshape(-1, 1, band * nodes)
        kernel *= -kernel
        np.exp(kernel.clip(min=-700, out=kernel), out=kernel)  # an underflow is slow
        chance[run] = kernel @ before.mass[near].reshape(-1, band * nodes, 1)
    return np.asarray(chance.reshape(now.z.shape) * scale / np.sqrt(np.pi))


def _solve(grid: _Grid, spread: FloatArray, share: FloatArray) -> FloatArray:
    """The next critical value, by Newton's method on the logarithm of the chance of crossing.

    That is concave, and a single test's critical value is too high, so the steps never overshoot.
    """
    from scipy.special import log_ndtr, ndtri

    z, mass = grid.z.reshape(len(share), -1), grid.mass.reshape(len(share), -1)
    with np.errstate(divide="ignore"):
        log_mass = np.log(mass) - z**2 / 2 - _LOG_ROOT_2PI
    means = z * np.sqrt(1 - spread**2)[:, None]
    critical = np.asarray(-ndtri(share))
    going = np.flatnonzero(share > 0)
    for _ in range(_MAX_STEPS):
        if not going.size:
            break
        gap = (means[going] - critical[going, None]) / spread[going, None]
        terms = log_mass[going] + log_ndtr(gap)
        peak = terms.max(axis=1, keepdims=True)
        chance = np.exp(terms - peak).sum(axis=1)
        density = np.exp(log_mass[going] - gap**2 / 2 - _LOG_ROOT_2PI - peak).sum(axis=1)
        short = np.log(share[going]) - np.log(chance) - peak[:, 0]
        step = short * chance * spread[going] / np.maximum(density, 1e-100)
        critical[going] = np.maximum(critical[going] - np.maximum(step, -_LAST_STEP), _LOWEST)
        going = going[(step > _LAST_STEP) & (critical[going] > _LOWEST)]
    return critical
