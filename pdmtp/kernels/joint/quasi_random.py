"""The chance that any statistic exceeds its bound, for any correlation matrix.

Genz's (1992) separation of variables turns the chance of a box into an integral over the unit
cube, taken here on fixed scrambled Sobol' points: the same input gives the same result.
"""

from functools import lru_cache

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.joint.null_law import NullLaw

_SCRAMBLES = 8  # independent copies of the points; their spread estimates the error
_FIRST_POINTS, _MAX_POINTS = 2**8, 2**15  # in each copy
_MAX_WORK = 2e7  # points times variables, past which no more points are added
_ABSOLUTE_ERROR, _RELATIVE_ERROR = 1e-5, 2e-4  # standard errors to aim for
_NEGLIGIBLE = 1e-6  # a smaller coefficient is rounding error in a singular matrix
_RARE = 0.4  # levels with a smaller sum are summed term by term


def sampled_union(levels: FloatArray, corr: FloatArray, law: NullLaw) -> float:
    """Return P(any p-value <= its level) for one vector of levels inside (0, 1).

    A rare union is the sum over i of P(i exceeds and no earlier one does), each term drawn from
    the tail of its statistic, so that its relative error stays small. A common one is the
    complement of a single box, which is cheaper.
    """
    order = np.argsort(-levels, kind="stable")
    levels, root = levels[order], _square_root(corr[np.ix_(order, order)])
    bounds = law.bound(levels)
    rare = levels.sum() < _RARE
    members = [np.roll(np.arange(i + 1), 1) for i in range(1, len(levels))]
    boxes = [
        _Box(root[rows], bounds[rows], law, levels[rows[0]] if rare else None)
        for rows in (members if rare else members[-1:])
    ]
    variables = sum(len(box.bounds) for box in boxes)
    dimensions = 8 * (len(levels) // 8 + 1)  # few sizes, so that the points can be kept

    total, start, stop = np.zeros(_SCRAMBLES), 0, _FIRST_POINTS
    while True:
        uniform = _points(start, stop, dimensions)
        chi = _chi(start, stop, dimensions, None if law.dof is None else law.dof + rare)
        for box in boxes:
            total += box.integrand(uniform[1:], chi).reshape(_SCRAMBLES, -1).sum(axis=1)
        estimates = levels[0] + total / stop if rare else 1 - total / stop
        union = float(estimates.mean())
        error = (estimates / union).std(ddof=1) / np.sqrt(_SCRAMBLES)
        accurate = error <= min(_ABSOLUTE_ERROR / union, _RELATIVE_ERROR)
        if accurate or stop >= _MAX_POINTS or _SCRAMBLES * stop * variables > _MAX_WORK:
            return union
        start, stop = stop, 2 * stop


class _Box:
    """The event that no statistic exceeds its bound, or, with `first_level`, only the first."""

    def __init__(
        self, root: FloatArray, bounds: FloatArray, law: NullLaw, first_level: float | None
    ) -> None:
        self.bounds, self.law, self.first_level = bounds, law, first_level
        self.factor = _triangular(root, bounds, law.sides, first_level is not None)
        # A statistic limits the last variable it depends on. If the matrix is singular,
        # some variables are limited by several (Genz and Kwong 2000).
        used = np.abs(self.factor) > _NEGLIGIBLE
        self.last = used.shape[1] - 1 - np.argmax(used[:, ::-1], axis=1)

    def integrand(self, uniform: FloatArray, chi: FloatArray) -> FloatArray:
        """Evaluate at points of the unit cube, one in each column of `uniform`."""
        dof, rank = self.law.dof, self.factor.shape[1]
        normal = np.empty((rank, uniform.shape[1]))
        if self.first_level is None:
            scale = chi if dof is None else chi / np.sqrt(dof)
            chance, first = np.ones_like(scale), 0
        else:
            # By symmetry the upper tail serves for both. Given a t statistic, the scale is a
            # chi variable with one more degree of freedom.
            statistic = self.law.bound(self.first_level * uniform[0])
            scale = chi if dof is None else chi / np.hypot(np.sqrt(dof), statistic)
            normal[0] = statistic * scale
            twins = 1 + np.flatnonzero(self.last[1:] == 0)
            values = self.factor[twins, :1] * statistic
            values = np.abs(values) if self.law.sides == 2 else values
            chance = self.first_level * (values <= self.bounds[twins, None]).all(axis=0)
            first = 1
        for variable in range(first, rank):
            below, inside = self._interval(variable, normal[:variable], scale)
            chance = chance * inside
            if variable + 1 < rank:
                drawn = np.clip(below + uniform[variable] * inside, 1e-300, 1 - 1e-16)
                normal[variable] = special.ndtri(drawn)
        return chance

    def _interval(
        self, variable: int, earlier: FloatArray, scale: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Give the chances that a variable lies below, and within, the range left to it."""
        lows, highs = [], []
        for row in np.flatnonzero(self.last == variable):
            slope = self.factor[row, variable]
            centre = -(self.factor[row, :variable] / slope) @ earlier
            margin = self.bounds[row] / abs(slope) * scale
            if self.law.sides == 2 or slope > 0:
                highs.append(centre + margin)
            if self.law.sides == 2 or slope < 0:
                lows.append(centre - margin)
        below = special.ndtr(np.max(lows, axis=0)) if lows else np.zeros_like(scale)
        up_to = special.ndtr(np.min(highs, axis=0)) if highs else np.ones_like(scale)
        return below, np.maximum(up_to - below, 0)


def _square_root(corr: FloatArray) -> FloatArray:
    """Return unit rows whose inner products are the correlations, with a column for each rank."""
    values, vectors = np.linalg.eigh(corr)
    kept = values > 1e-10
    root = vectors[:, kept] * np.sqrt(values[kept])
    return np.asarray(root / np.linalg.norm(root, axis=1, keepdims=True))


def _triangular(
    root: FloatArray, bounds: FloatArray, sides: int, first_exceeds: bool
) -> FloatArray:
    """Return a Cholesky factor that takes the statistics likeliest to exceed first."""
    residual, columns = root.copy(), []
    expected = np.zeros(len(root))
    pivot = 0 if first_exceeds else int(np.argmin(bounds))
    while True:
        direction = residual[pivot] / np.linalg.norm(residual[pivot])
        columns.append(residual @ direction)
        residual -= np.outer(columns[-1], direction)
        if first_exceeds and len(columns) == 1:
            expected = columns[0] * bounds[0]
            expected = np.abs(expected) if sides == 2 else expected
        spread = np.linalg.norm(residual, axis=1)
        free = np.flatnonzero(spread > _NEGLIGIBLE)
        if not free.size:
            return np.column_stack(columns)
        # Rounded, so that rounding error does not choose among equals.
        room = (np.minimum(bounds - expected, 1e100)[free] / spread[free]).round(6)
        pivot = int(free[np.argmin(room)])


@lru_cache(maxsize=16)
def _points(start: int, stop: int, dimensions: int) -> FloatArray:
    """Give this stretch of every scramble, a dimension in each row."""
    from scipy.stats import qmc

    stretches = []
    for scramble in range(_SCRAMBLES):
        engine = qmc.Sobol(dimensions, rng=scramble)
        stretches.append(engine.random(stop)[start:] + 2.0**-31)  # off the cube's faces
    return np.ascontiguousarray(np.vstack(stretches).T)


@lru_cache(maxsize=32)
def _chi(start: int, stop: int, dimensions: int, dof: float | None) -> FloatArray:
    """Turn the first dimension of the points into chi variables; ones for normal statistics."""
    uniform = _points(start, stop, dimensions)[0]
    if dof is None:
        return np.ones(uniform.size)
    return np.asarray(np.sqrt(2 * special.gammaincinv(dof / 2, uniform)))
