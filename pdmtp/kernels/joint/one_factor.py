"""The chance that any statistic exceeds its bound, when correlations are products of loadings.

With corr[i, j] = loading[i] * loading[j], the statistics are independent given one common
normal factor, so the chance is an integral over that factor (Dunnett 1955); for t statistics a
second integral runs over the estimated scale. Integrands are positive, which keeps the relative
accuracy of small probabilities.
"""

import numpy as np
from scipy import special

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.joint.null_law import NullLaw

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_DEPTH = 27.0  # an integrand is followed until it has fallen by exp(-_DEPTH)
_STEEP = 0.08  # a step narrower than this gets panels of its own
_AROUND_STEP = np.array([-8.0, -6.0, -4.5, -3.0, -1.5, 0.0, 2.5, 7.0])


def many_to_one(control: float, treatments: FloatArray) -> FloatArray:
    """Return the correlations of the differences of group means from one control's mean."""
    loadings = np.sqrt(treatments / (treatments + control))
    return np.where(np.eye(len(loadings), dtype=bool), 1.0, np.outer(loadings, loadings))


def find_loadings(corr: FloatArray) -> FloatArray | None:
    """Return loadings whose products are the correlations, or None if there are none."""
    between = corr - np.diag(np.diag(corr))
    i, j = np.unravel_index(np.argmax(np.abs(between)), between.shape)
    if between[i, j] == 0:
        return np.zeros(len(corr))
    third = np.argmax(np.abs(between[i] * between[j]))
    if between[i, third] * between[j, third] == 0:
        square = abs(between[i, j])
    else:
        square = between[i, j] * between[i, third] / between[j, third]
    if square <= 0:
        return None
    loadings: FloatArray = between[i] / np.sqrt(square)
    loadings[i] = np.sqrt(square)
    loadings = np.clip(loadings, -1, 1)
    rebuilt = np.outer(loadings, loadings) - np.diag(loadings**2)
    return loadings if np.allclose(rebuilt, between, rtol=0, atol=1e-12) else None


def one_factor_ratio(
    bounds: FloatArray, loadings: FloatArray, copies: FloatArray, law: NullLaw
) -> FloatArray:
    """Return P(any exceeds) over the largest single chance, for each row of `bounds`.

    Column j stands for ``copies[:, j]`` statistics that share a bound and ``loadings[j]``.
    The smallest bound of a row must be finite.
    """
    lowest = bounds.min(axis=1, keepdims=True)
    log_count = float(np.log(copies.sum(axis=1).max()))
    if law.dof is None:
        scales, weights = np.ones_like(lowest), np.ones_like(lowest)
    else:
        scales, weights = scale_rule(lowest, law.dof, log_count)
    union = np.zeros(len(bounds))
    for rows in batches(len(bounds), scales.shape[1] * bounds.shape[1]):
        scaled = (scales[rows, :, None] * bounds[rows, None, :]).reshape(-1, len(loadings))
        repeated = np.repeat(copies[rows], scales.shape[1], axis=0)
        given_scale = _normal_union(scaled, loadings, repeated, law.sides, log_count)
        union[rows] = (weights[rows] * given_scale.reshape(-1, scales.shape[1])).sum(axis=1)
    single = law.sides * (weights * special.ndtr(-scales * lowest)).sum(axis=1)
    return np.asarray(union / single)


def scale_rule(lowest: FloatArray, dof: float, log_count: float) -> tuple[FloatArray, FloatArray]:
    """Give nodes and relative weights for the estimated scale, by the trapezoid rule in its log.

    The nodes follow the scales at which the lowest bound is most often exceeded.
    """
    spacing = 1 / np.sqrt(3.5 * dof + 30 + 10 * log_count**2)
    reach = int((_DEPTH / dof + np.sqrt(2 * _DEPTH / dof)) / spacing) + 1
    grid = spacing * np.arange(-reach, reach + 1)
    depth = dof * (np.expm1(2 * grid) / 2 - grid)
    grid = grid[depth < _DEPTH + log_count * (grid > 0)]
    log_scale = grid - np.log1p(np.maximum(lowest, 0) ** 2 / dof) / 2
    log_density = dof * (log_scale - np.expm1(2 * log_scale) / 2)
    return np.exp(log_scale), np.exp(log_density - log_density.max(axis=1, keepdims=True))


def _normal_union(
    bounds: FloatArray, loadings: FloatArray, copies: FloatArray, sides: int, log_count: float
) -> FloatArray:
    """Integrate over the common factor, by Gauss-Legendre panels."""
    spread = np.sqrt((1 - loadings) * (1 + loadings))
    step_width = spread / np.sqrt(1 + loadings**2 * log_count)
    steep = step_width < _STEEP
    reach = np.sqrt(np.clip(bounds.min(axis=1), 0, 40) ** 2 + 2 * _DEPTH)[:, None]
    start = -1.0 if sides == 1 else 0.0  # two-sided integrands are even
    panel_width = 4 * step_width[~steep].min(initial=0.7)
    regular = np.linspace(start, 1, int((1 - start) * reach.max() / panel_width) + 2)
    signed = loadings if sides == 1 else np.abs(loadings)
    offsets = spread[steep, None] * _AROUND_STEP

    union = np.empty(len(bounds))
    for rows in batches(len(bounds), (regular.size + offsets.size) * _NODES.size):
        steps = (bounds[rows][:, steep, None] + offsets) / signed[steep, None]
        steps = steps.reshape(len(steps), -1)
        steps = np.clip(steps if sides == 1 else np.abs(steps), start * reach[rows], reach[rows])
        edges = np.sort(np.hstack([reach[rows] * regular, steps]), axis=1)[:, :, None]
        half = np.diff(edges, axis=1) / 2
        factor = edges[:, :-1] + half * (1 + _NODES)
        log_none = np.zeros_like(factor)
        for j, (loading, own) in enumerate(zip(signed, np.maximum(spread, 1e-100), strict=True)):
            bound = bounds[rows, j, None, None]
            exceeds = special.ndtr((loading * factor - bound) / own)
            if sides == 2:
                exceeds += special.ndtr((-loading * factor - bound) / own)
            log_none += copies[rows, j, None, None] * np.log1p(-np.minimum(exceeds, 1 - 1e-16))
        integrand = -np.expm1(log_none) * np.exp(-(factor**2) / 2)
        union[rows] = (integrand * half * _WEIGHTS).sum(axis=(1, 2))
    return np.asarray(union * sides / np.sqrt(2 * np.pi))
