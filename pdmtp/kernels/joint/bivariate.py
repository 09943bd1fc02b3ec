"""The chance that two correlated normal or t statistics both reach the same p-value."""

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.batches import batches
from pdmtp.kernels.joint.null_law import NullLaw

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_DEPTH = 27.0  # the integrand is followed until it has fallen by exp(-_DEPTH)


def both_exceed(p: FloatArray, rho: FloatArray, law: NullLaw) -> FloatArray:
    """Return P(both p-values <= p), with small relative error; `p` and `rho` broadcast."""
    # A one-sided p above a half is the mirror image of one below.
    near = np.minimum(p, 1 - p) if law.sides == 1 else p
    bound = law.bound(np.maximum(near, law.smallest_p))
    quadrant = _upper_quadrant(bound, rho, law.dof)
    if law.sides == 2:
        quadrant += _upper_quadrant(bound, -rho, law.dof)
    share = np.where(rho == 1, 1.0, np.minimum(quadrant / law.tail(bound), 1))
    return np.asarray(near * share + (p - near))


def _upper_quadrant(bound: FloatArray, rho: FloatArray, dof: float | None) -> FloatArray:
    """Return P(X > bound, Y > bound) for bound >= 0.

    In polar form this is the integral of S(bound * cosh v) / (pi cosh v) over the v with
    cosh(v)**2 >= 2 / (1 + rho), where S is the survival function of the radius. The integrand is
    positive, so nothing cancels in the far tail.
    """
    bound, rho = np.broadcast_arrays(bound, rho)
    squares, correlations = bound.ravel() ** 2 + 1e-40, rho.ravel()
    quadrant = np.empty(squares.size)
    for part in batches(squares.size, _NODES.size, 2**14):
        square = squares[part]
        slope = (1 - correlations[part]) / np.maximum(1 + correlations[part], 1e-100)
        if dof is None:
            rise = 2 * _DEPTH / square
        else:
            rise = (dof / square + 1 + slope) * np.expm1(2 * _DEPTH / (dof + 1))
        start = np.arcsinh(np.sqrt(slope))
        half = np.minimum(np.arcsinh(np.sqrt(slope + rise)) - start, _DEPTH) / 2
        cosh = np.cosh(start[:, None] + half[:, None] * (1 + _NODES))
        radius = square[:, None] * cosh * cosh
        log_survival = -0.5 * radius if dof is None else -dof / 2 * np.log1p(radius / dof)
        quadrant[part] = half * np.einsum("ij,j->i", np.exp(log_survival) / cosh, _WEIGHTS)
    return np.where(rho > -1, quadrant.reshape(bound.shape) / np.pi, 0.0)
