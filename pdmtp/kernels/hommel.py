"""Hommel's (1988) closed Simes test in m log m, after Meijer, Krebs and Goeman (2019).

Plot the sorted p-values against their ranks. Simes' p-value of the j largest is j times the
slope of the tangent from the point (m - j, 0) to the lower convex hull of that plot. With s(j)
for that p-value, a hypothesis has the adjusted value min over j of max(j p, s(j + 1)).
"""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most, harmonic
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking

_SCALE = 2.0**600  # exact, and keeps the slopes of subnormal p-values from underflowing
_ROWS_PER_CALL = 512  # a vectorised pass over this many rows costs about one call of scipy


def hommel(p: FloatArray, groups: Groups, m: IntArray | None = None) -> FloatArray:
    """Adjust within groups. `m` counts each group's tests, the absent ones having p = 1."""
    if not p.size:
        return p.copy()
    ranking = Ranking.of(p, groups)
    heights, runs = ranking.values, ranking.groups
    heights *= _SCALE
    slopes, sizes = _sets_of_largest(heights, runs, runs.sizes if m is None else m)
    # Slopes rise along a group. A row is bound by the first set whose slope reaches its p-value:
    # the larger sets are rejected by their own Simes test, and this one is the largest left.
    first = _search_in_groups(ranking.accumulate(np.maximum, slopes), heights, runs)
    simes = slopes * sizes
    own = heights * sizes[first]
    larger = np.where(first > runs.spread(runs.starts), simes[first - 1], 0.0)
    return ranking.unsort(np.minimum(np.maximum(own, larger) / _SCALE, 1.0))


def simes_multiplier(sizes: IntArray, arbitrary: bool) -> FloatArray:
    """What Simes' test of so many hypotheses multiplies p_(j) / j by (Hommel 1988)."""
    return np.asarray(sizes * harmonic(sizes) if arbitrary else sizes, dtype=np.float64)


def largest_unrejected(
    p: FloatArray, groups: Groups, m: IntArray, alpha: float, arbitrary: bool = False
) -> IntArray:
    """For each group, the size of the largest set that its Simes test does not reject."""
    small = np.flatnonzero(at_most(p, alpha))  # the others reject no set, just as if they were 1
    ranking = Ranking.of(p[small] * _SCALE, groups.subset(small))
    runs = ranking.groups
    if not small.size:
        return m
    slopes, sizes = _sets_of_largest(ranking.values, runs, m)
    kept = ~at_most(slopes * simes_multiplier(sizes, arbitrary), alpha * _SCALE)
    largest = runs.subset(kept).max(sizes[kept].astype(np.float64))
    return np.asarray(np.maximum(largest, m - runs.sizes), dtype=np.int64)


def _sets_of_largest(heights: FloatArray, runs: Groups, m: IntArray) -> tuple[FloatArray, IntArray]:
    """For the set of all p-values from each place on: the least p_(j) / j, and its size."""
    places = np.arange(heights.size)
    touched = _tangent_points(heights, runs)  # the foot of place a on the axis is at a - 1
    return heights[touched] / (touched - places + 1), runs.spread(runs.starts + m) - places


def _search_in_groups(slopes: FloatArray, heights: FloatArray, runs: Groups) -> IntArray:
    """For each height, find the first place of its group whose slope is at least as large."""
    if runs.count == 1:
        return np.searchsorted(slopes, heights)
    return np.searchsorted(runs.codes + 1j * slopes, runs.codes + 1j * heights)  # lexical order


def _tangent_points(heights: FloatArray, runs: Groups) -> IntArray:
    """For each place a, find the place b >= a of its group with the least height / (b - a + 1)."""
    corners = _lower_hull(heights, runs)
    codes = runs.codes[corners]
    rise, run = np.diff(heights[corners]), np.diff(corners)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        crossing = corners[:-1] - np.where(rise > 0, heights[corners[:-1]] / rise * run, np.inf)
    # A corner serves the feet that lie left of where its right-hand edge crosses the axis.
    stops = np.append(np.clip(np.ceil(crossing) + 1, 0, corners[:-1] + 1), 0).astype(np.int64)
    serves_to_itself = np.append(codes[1:] != codes[:-1], True) | (heights[corners] == 0)
    stops[serves_to_itself] = corners[serves_to_itself] + 1
    return np.repeat(corners, np.diff(np.maximum.accumulate(stops), prepend=0))


def _lower_hull(heights: FloatArray, runs: Groups) -> IntArray:
    """Find the places that are corners of their group's lower convex hull."""
    from scipy.optimize import isotonic_regression

    if runs.count == 1 and heights.size > 1:
        return np.asarray(isotonic_regression(np.diff(heights)).blocks, dtype=np.int64)
    corners = np.arange(heights.size)
    while True:
        # Dropping every point that lies above its neighbours' chord soon settles most groups.
        codes = runs.codes[corners]
        dents = _dents(heights[corners], corners, codes)
        dented = np.flatnonzero(np.bincount(codes[dents]))
        if dented.size * _ROWS_PER_CALL <= corners.size:
            break
        corners = corners[~dents]
    keep = np.ones(corners.size, dtype=bool)
    for start, stop in np.searchsorted(codes, dented[:, None] + [0, 1]):
        part = corners[start:stop]
        run = np.diff(part)
        keep[start:stop] = False
        keep[start + isotonic_regression(np.diff(heights[part]) / run, weights=run).blocks] = True
    return corners[keep]


def _dents(heights: FloatArray, places: IntArray, codes: IntArray) -> BoolArray:
    slopes = np.diff(heights) / np.diff(places)
    dents = np.zeros(places.size, dtype=bool)
    dents[1:-1] = (slopes[:-1] >= slopes[1:]) & (codes[:-2] == codes[2:])
    return dents
