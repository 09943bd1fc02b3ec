"""Sequentially rejective tests of a graph.

`p` has one row per family and one column per hypothesis, in the graph's order, without NaN.
"""

from typing import NamedTuple

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, at_most
from pdmtp.kernels.batches import batches
from pdmtp.procedures.graphs.kernels.flow import Requirements, ShrinkingGraphs, remove_as_published

_BATCH_CELLS = 1 << 22


class Rounds(NamedTuple):
    """The round that rejected each hypothesis (0 for none), and its weight then or at the end."""

    step: IntArray
    weight: FloatArray


def weighted_p(p: FloatArray, weights: FloatArray) -> FloatArray:
    """Return p / weight, which is infinite without weight, even at p = 0."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(weights > 0, p / weights, np.inf)


def shortcut(p: FloatArray, flows: FloatArray, shares: FloatArray) -> FloatArray:
    """Adjust p-values by the shortcut of the closed test (Bretz et al. 2009, Algorithm 2)."""
    p_adj = np.empty_like(p)
    for run in batches(len(p), flows.size, _BATCH_CELLS):
        p_adj[run] = _shortcut(p[run], flows, shares)
    return p_adj


def _shortcut(p: FloatArray, flows: FloatArray, shares: FloatArray) -> FloatArray:
    graphs = ShrinkingGraphs(flows, shares, len(p))
    family = np.arange(len(p))
    p_adj = np.full_like(p, np.inf)
    highest = np.zeros(len(p))
    for _ in range(p.shape[1]):
        ratio = np.minimum(weighted_p(p, graphs.weights()), 1.0)
        node = np.where(np.isinf(p_adj), ratio, np.inf).argmin(axis=1)
        highest = np.maximum(highest, ratio[family, node])
        p_adj[family, node] = highest
        if highest.min() == 1.0:
            break
        graphs.remove(node)
    return np.minimum(p_adj, 1.0)


def rounds(p: FloatArray, flows: FloatArray, shares: FloatArray, alpha: float) -> Rounds:
    """Reject in batches (Yu 2018, Algorithm 1), removing each batch by the exact update."""
    step, weight = np.zeros(p.shape, dtype=np.int64), np.zeros_like(p)
    for run in batches(len(p), flows.size, _BATCH_CELLS):
        step[run], weight[run] = _rounds(p[run], flows, shares, alpha)
    return Rounds(step, weight)


def _rounds(p: FloatArray, flows: FloatArray, shares: FloatArray, alpha: float) -> Rounds:
    graphs = ShrinkingGraphs(flows, shares, len(p))
    step, weight = np.zeros(p.shape, dtype=np.int64), np.zeros_like(p)
    left = np.ones(p.shape, dtype=bool)
    running = np.ones((len(p), 1), dtype=bool)
    for _ in range(p.shape[1]):
        # A family starts a round once the hypotheses that it has rejected are all removed.
        starting = running & ~(left & (step > 0)).any(axis=1, keepdims=True)
        if starting.any():
            tested = starting & left
            weight = np.where(tested, graphs.weights(), weight)
            found = tested & at_most(weighted_p(p, weight), alpha)
            step = np.where(found, step.max(axis=1, keepdims=True) + 1, step)
            running &= ~starting | found.any(axis=1, keepdims=True)
        if not (running & (step == 0)).any():
            break
        # A family that has stopped removes any hypothesis, to keep pace with the others.
        node = np.where(running, left & (step > 0), left).argmax(axis=1)
        left[np.arange(len(p)), node] = False
        graphs.remove(node)
    return Rounds(step, weight)


def published(
    p: FloatArray, flow: FloatArray, requirements: Requirements, alpha: float
) -> tuple[FloatArray, Rounds]:
    """Run Yu's (2018) Algorithm 3 as printed, which is Algorithm 1 if nothing is required.

    The adjusted p-values hold for this `alpha` only.
    """
    p_adj, step, weight = np.empty_like(p), np.zeros(p.shape, dtype=np.int64), np.zeros_like(p)
    for run in batches(len(p), flow.size, _BATCH_CELLS):
        p_adj[run], (step[run], weight[run]) = _published(p[run], flow, requirements, alpha)
    return p_adj, Rounds(step, weight)


def _published(
    p: FloatArray, flow: FloatArray, requirements: Requirements, alpha: float
) -> tuple[FloatArray, Rounds]:
    p_adj, step, weight = np.zeros_like(p), np.zeros(p.shape, dtype=np.int64), np.zeros_like(p)
    running = np.arange(len(p))
    flows = np.broadcast_to(flow, (len(p), *flow.shape))
    while running.size:
        rejected = step[running] > 0
        lent = _reassigned_weights(flows, rejected, requirements)
        weight[running] = np.where(rejected, weight[running], lent)
        ratio = weighted_p(p[running], lent)
        earlier = (p_adj[running] * rejected).max(axis=1, keepdims=True)
        p_adj[running] = np.where(rejected, p_adj[running], np.clip(ratio, earlier, 1.0))
        found = at_most(ratio, alpha)
        step[running] += found * (step.max() + 1)
        going_on = found.any(axis=1)
        running, flows = running[going_on], remove_as_published(flows[going_on], found[going_on])
    return p_adj, Rounds(step, weight)


def _reassigned_weights(
    flows: FloatArray, rejected: BoolArray, requirements: Requirements
) -> FloatArray:
    """Lend the weights of untestable hypotheses along their direct edges (Yu, Definition 1)."""
    untestable = np.zeros_like(rejected)
    for node, one_of in requirements:
        untestable[:, node] |= ~rejected[:, one_of].any(axis=1)
    weights = flows[:, 0, 1:]
    borrowed = np.einsum("fi,fij->fj", weights * untestable, flows[:, 1:, 1:])
    return np.where(untestable, 0.0, weights + borrowed)
