"""The baseline-category logit model, fitted to counts (Zhu 2017, sections 4.3 and 4.4).

`counts` has a row per sample and a column per category, the reference last. Coefficients have a
row per category but the reference, and a column per term; flattened, they run category by category.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import kl_div, log_softmax

from pdmtp.kernels.arrays import FloatArray

_COLLINEAR = 1e-7  # the share of a covariate's spread that the earlier ones must leave unexplained
_CONSTANT = 1e-13  # a spread this small beside the values themselves is rounding
_FLAT = 1e-14  # curvature per trial below which the likelihood is flat to rounding
_CONVERGED = 1e-12  # the squared length of the last step, in standard errors
_MAX_STEPS = 200
_MAX_HALVINGS = 60
_LOG_ODDS_STEP = 5.0


class Basis(NamedTuple):
    """An intercept and covariates, recombined into uncorrelated columns of unit mean square.

    Fitting in this basis makes the result independent of the covariates' units and offsets.
    """

    design: FloatArray
    to_terms: FloatArray  # coefficients of the terms = to_terms @ coefficients of `design`


class Collinear(Exception):
    """A covariate is constant, or a linear combination of those before it."""

    def __init__(self, covariate: int) -> None:
        self.covariate = covariate


class Separated(Exception):
    """The likelihood has no maximum: it keeps rising along `direction`, given as coefficients."""

    def __init__(self, direction: FloatArray) -> None:
        self.direction = direction


def orthogonal_basis(covariates: FloatArray) -> Basis:
    """Build the basis for a samples-by-covariates array, or raise `Collinear`."""
    samples, width = covariates.shape
    centre = covariates.mean(axis=0)
    centred = np.column_stack([np.ones(samples), covariates - centre])
    q, r = np.linalg.qr(centred / np.sqrt(samples))
    unexplained = np.zeros(width)
    unexplained[: samples - 1] = np.abs(np.diag(r))[1:]
    needed = np.maximum(_COLLINEAR * covariates.std(axis=0), _CONSTANT * np.abs(centre))
    if (unexplained <= needed).any():
        raise Collinear(int(np.argmax(unexplained <= needed)))
    to_terms = np.linalg.inv(r)
    to_terms[0] -= centre @ to_terms[1:]
    return Basis(q * np.sqrt(samples), to_terms)


def log_probabilities(design: FloatArray, coefficients: FloatArray) -> FloatArray:
    """Return the log of each category's probability in each sample (equation 4.3.4)."""
    return np.asarray(log_softmax(_log_odds(design, coefficients), axis=1))


def information(
    design: FloatArray, probs: FloatArray, trials: FloatArray, *, published: bool = False
) -> FloatArray:
    """Return the information in samples of `trials` trials each, observed or expected.

    `published` keeps the stray factor p_G that equation 4.4.6 has in the blocks between categories.
    """
    free, terms = probs.shape[1] - 1, design.shape[1]
    between = -trials * probs[:, -1] if published else -trials
    blocks = np.empty((free, terms, free, terms))
    for j in range(free):
        within = trials * np.delete(probs, j, axis=1).sum(axis=1)  # 1 - p would cancel near 1
        for other in range(j + 1):
            weight = probs[:, j] * (within if other == j else between * probs[:, other])
            blocks[j, :, other] = blocks[other, :, j] = (design.T * weight) @ design
    return blocks.reshape(free * terms, free * terms)


def maximise(design: FloatArray, counts: FloatArray) -> FloatArray:
    """Return the maximum-likelihood coefficients for a `Basis.design`, or raise `Separated`.

    The log-likelihood is concave and no step lowers it, so the steps cannot diverge. A Newton step
    that moves no log odds by as much as 1/2 proves that a maximum exists: applied linearly, it
    gives positive fitted counts that solve the score equations, and under separation there are
    none (Stiemke's lemma). Every category must have been observed.
    """
    trials = counts.sum(axis=1)
    totals = counts.sum(axis=0)
    coefficients = np.outer(np.log(totals[:-1] / totals[-1]), design.mean(axis=0))
    flat = _FLAT * trials.sum()
    for _ in range(_MAX_STEPS):
        log_probs = log_probabilities(design, coefficients)
        probs = np.exp(log_probs)
        score = ((counts - trials[:, None] * probs)[:, :-1].T @ design).ravel()
        curvature, axes = np.linalg.eigh(information(design, probs, trials))
        step = (axes @ (score @ axes / np.maximum(curvature, flat))).reshape(coefficients.shape)
        change = _log_odds(design, step)
        if score @ step.ravel() < _CONVERGED:
            if curvature[0] < flat:
                break
            if np.abs(change).max() < 0.25:
                return np.asarray(coefficients + step)
        coefficients = coefficients + _step_length(counts, log_probs, change) * step
    raise Separated(coefficients)


def _step_length(counts: FloatArray, log_probs: FloatArray, change: FloatArray) -> float:
    """Shorten a step, which would add `change` to the log odds, until it does no harm."""
    likelihood = np.sum(counts * log_probs)
    rounding = 1e-14 * counts.sum()
    # An overlong step can raise the likelihood and still land where its curvature has underflowed,
    # so a sample's log odds may do little more than double.
    allowed = _LOG_ODDS_STEP - log_probs.min(axis=1, keepdims=True)
    length = 1 / max(1.0, float(np.max(np.abs(change) / allowed)))
    for _ in range(_MAX_HALVINGS):
        reached = np.sum(counts * log_softmax(log_probs + length * change, axis=1))
        if reached >= likelihood - rounding:
            break
        length /= 2
    return length


def _log_odds(design: FloatArray, coefficients: FloatArray) -> FloatArray:
    return np.column_stack([design @ coefficients.T, np.zeros(len(design))])


def deviance_residuals(counts: FloatArray, probs: FloatArray) -> FloatArray:
    """Return a residual for each count; their squares sum to the deviance (equation 4.4.9).

    Equation 4.4.10 takes the root of 2 y log(y / fitted), which can be negative. Subtracting
    2 (y - fitted), which sums to zero in each sample, makes every term non-negative.
    """
    fitted = counts.sum(axis=1, keepdims=True) * probs
    terms = np.maximum(2 * kl_div(counts, fitted), 0)
    return np.asarray(np.sign(counts - fitted) * np.sqrt(terms))


def pearson_statistic(counts: FloatArray, probs: FloatArray, means: FloatArray) -> float:
    """Sum each sample's squared distance from its `means`, in the metric of its covariance.

    The quadratic form reduces to the sum of (y - N p)^2 / mean, with N the sample's trials.
    """
    squares = (counts - counts.sum(axis=1, keepdims=True) * probs) ** 2
    with np.errstate(divide="ignore"):
        return float(np.divide(squares, means, out=np.zeros_like(means), where=squares > 0).sum())
