"""Sharing a costly function's values between the many rows that have the same design."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.polynomial import chebyshev

from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.groups import Groups

_POINTS = chebyshev.chebpts2(22)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_POINTS, _POINTS.size - 1)).T
_TOLERANCE = 2e-13
_MIN_WIDTH = 1 / 16


def alike(*columns: FloatArray | IntArray) -> Groups:
    """Group the rows that agree in all these columns."""
    order = np.lexsort(columns)
    new = np.zeros(order.size, dtype=bool)
    new[:1] = True
    for values in columns:
        new[1:] |= values[order[1:]] != values[order[:-1]]
    codes = np.empty(order.size, dtype=np.int64)
    codes[order] = np.cumsum(new) - 1
    return Groups(codes, int(new.sum()))


def smooth_values(
    function: Callable[[IntArray, FloatArray], FloatArray],
    curve: IntArray,
    x: FloatArray,
    width: float = 1.0,
) -> FloatArray:
    """Give ``function(curve, x)``, by interpolation where many x of a curve lie close together.

    A piece whose Chebyshev series has not converged, as at a kink, is cut up, and at last
    computed point by point.
    """
    values = np.full(x.size, np.nan)
    pieces = alike(curve, np.floor(x / width))
    low, high = pieces.min(x), pieces.max(x)
    crowded = np.flatnonzero((pieces.sizes > 2 * _POINTS.size) & (high > low))
    if crowded.size:
        middle, half = (high + low)[crowded] / 2, (high - low)[crowded] / 2
        points = middle[:, None] + half[:, None] * _POINTS
        curves = np.repeat(curve[pieces.first_rows[crowded]], _POINTS.size)
        known = function(curves, points.ravel()).reshape(points.shape)
        series = known @ _TO_COEFFICIENTS
        converged = np.abs(series[:, -3:]).max(axis=1) <= _TOLERANCE
        place = np.full(pieces.count, -1)
        place[crowded[converged]] = np.flatnonzero(converged)
        served = np.flatnonzero(place[pieces.codes] >= 0)
        for run in batches(served.size, _POINTS.size):
            rows = served[run]
            piece = place[pieces.codes[rows]]
            within = (x[rows] - middle[piece]) / half[piece]
            values[rows] = chebyshev.chebval(within, series[piece].T, tensor=False)
    if (rest := np.flatnonzero(np.isnan(values))).size:
        finer = crowded.size and width > _MIN_WIDTH
        solve = partial(smooth_values, function, width=width / 4) if finer else function
        values[rest] = solve(curve[rest], x[rest])
    return values
