"""Removing hypotheses from a graph (Bretz et al. 2009, Algorithm 1).

A graph of m hypotheses is held as its *flow*, a square array of side m + 1. Row 0 holds the
weights, column 0 the share of each row that no hypothesis receives, and the rest is the
transition matrix, so that every row sums to 1.

The textbook update divides by ``1 - g[l, j] * g[j, l]``, which cancels when both edges are
1 - epsilon. With the lost share on record, that denominator is the sum of the updated row.
Nothing is ever subtracted, so every entry keeps its relative accuracy and a zero stays a zero.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.batches import batches

Requirements = Sequence[tuple[int, tuple[int, ...]]]
"""Pairs of a hypothesis and those of which it needs one rejected; prerequisites come first."""

# A row that misses 1 by less than this was meant to sum to 1, as thirds typed to 15 digits are.
_FULL_ROW_SLACK = 1e-14


def as_flow(weights: FloatArray, transitions: FloatArray) -> FloatArray:
    """Build the flow of a valid graph. A row above 1 by rounding is scaled down."""
    rows = np.vstack([weights, transitions])
    total = rows.sum(axis=1, keepdims=True)
    lost = np.where(total < 1 - _FULL_ROW_SLACK, 1 - total, 0.0)
    return np.hstack([lost, rows / np.where(total > 1 + _FULL_ROW_SLACK, total, 1.0)])


def remove(flow: FloatArray, removed: Iterable[int]) -> FloatArray:
    """Return the flow among the hypotheses that are left, in their order."""
    gone = np.array(sorted(set(removed)), dtype=np.intp) + 1
    order = np.concatenate([np.setdiff1d(np.arange(len(flow)), gone), gone])
    flow = flow[np.ix_(order, order)]
    for _ in gone:
        flow = _bypass_last_row(flow)[:, :-1]
    return flow


def remove_as_published(flow: FloatArray, removed: BoolArray) -> FloatArray:
    """Remove a batch by Yu (2018), equations 2.7 and 2.8, which drop the paths within it.

    `flow` and `removed` may have a leading batch axis. Removed hypotheses keep their places,
    with nothing flowing to them.
    """
    gone = np.insert(removed, 0, False, axis=-1)[..., np.newaxis, :]
    updated = flow + (flow * gone) @ flow
    # An edge's row is rescaled for the dropped paths; the weights are not, and lose them.
    updated[..., 0, 0] += ((flow[..., :1, :] * gone) @ flow * gone).sum(axis=(-2, -1))
    updated *= ~gone
    _close_loops(updated, changed=np.ones((1, 1), dtype=bool))
    return updated


def intersection_weights(flow: FloatArray, requirements: Requirements = ()) -> FloatArray:
    """Return the weights of every intersection, with shape (2**m, m).

    Row ``s`` is the intersection of the hypotheses ``i`` whose bit ``1 << i`` is set in ``s``.
    Under `requirements`, only its testable members have weight.
    """
    # Decide the hypotheses from the last to the first, for all earlier decisions at once. The row
    # of a hypothesis that is kept is never needed again, so the stack thins as it doubles.
    stack = flow[np.newaxis]
    while stack.shape[1] > 1:
        doubled = np.stack([_bypass_last_row(stack), stack[:, :-1]], axis=1)
        stack = doubled.reshape(-1, *doubled.shape[2:])
    weights = stack[:, 0, 1:]
    return weights[testable_members(len(flow) - 1, requirements)] if requirements else weights


def in_printed_order(m: int) -> IntArray:
    """Count the intersections down with the first hypothesis as the highest bit, as tables do."""
    return np.arange(1 << m).reshape((2,) * m).T.ravel()[:0:-1]


def reaching_shares(flow: FloatArray, passed: FloatArray) -> FloatArray:
    """Solve ``c = w + (c * passed) @ G`` for each line of `passed`, with 0 where that is 1.

    Each node hands the part `passed` of its share along its edges, and keeps the rest. What it
    keeps flows to a column of its own, where it stays when the nodes are removed.
    """
    m, shares = len(flow) - 1, np.zeros(passed.shape)
    for run in batches(len(passed), 2 * flow.size):
        kept = 1 - passed[run]
        stack = np.zeros((len(kept), m + 1, 2 * m + 1))
        stack[:, :, : m + 1] = flow
        stack[:, 1:] *= passed[run, :, np.newaxis]
        stack[:, 1 + np.arange(m), m + 1 + np.arange(m)] = kept
        for _ in range(m):
            stack = _bypass_last_row(stack)
        np.divide(stack[:, 0, m + 1 :], kept, out=shares[run], where=kept > 0)
    return shares


def testable_members(m: int, requirements: Requirements) -> IntArray:
    """Return, for each intersection, the bits of its members that can be tested.

    The largest part of the complement that meets its own requirements counts as rejected.
    """
    members = np.arange(1 << m)
    rejected = ~members
    for node, one_of in requirements:
        unmet = (rejected & sum(1 << other for other in one_of)) == 0
        members[unmet] &= ~(1 << node)
        rejected[unmet] &= ~(1 << node)
    return members


class ShrinkingGraphs:
    """One graph per family, each of which loses a hypothesis of its own at every turn.

    All start as the entangled graph `flows` (one flow per component) with `shares`. Families that
    have removed the same hypotheses in the same order share their state.
    """

    def __init__(self, flows: FloatArray, shares: FloatArray, families: int) -> None:
        self._size = flows.shape[-1] - 1
        self._shares = shares
        self._flows = flows[np.newaxis]  # state, component, row, column
        self._nodes = np.arange(self._size)[np.newaxis]  # state, place -> hypothesis
        self._state = np.zeros(families, dtype=np.intp)

    def weights(self) -> FloatArray:
        """Return each family's weights, which are 0 for removed hypotheses."""
        weights = np.zeros((len(self._nodes), self._size))
        working = np.einsum("c,scn->sn", self._shares, self._flows[:, :, 0, 1:])
        np.put_along_axis(weights, self._nodes, working, axis=1)
        return weights[self._state]

    def remove(self, nodes: IntArray) -> None:
        """Remove one hypothesis, which must still be there, from each family's graph."""
        moves, self._state = np.unique(self._state * self._size + nodes, return_inverse=True)
        parent, node = np.divmod(moves, self._size)
        flows, left = self._flows[parent], self._nodes[parent]
        state = np.arange(len(moves))
        place = (left == node[:, np.newaxis]).argmax(axis=1)
        left[state, place] = left[:, -1]
        for axes in (flows, flows.swapaxes(2, 3)):  # move its row, then its column, to the end
            leaving = axes[state, :, place + 1]
            axes[state, :, place + 1] = axes[:, :, -1]
            axes[:, :, -1] = leaving
        self._flows, self._nodes = _bypass_last_row(flows)[..., :-1], left[:, :-1]


def _bypass_last_row(flow: FloatArray) -> FloatArray:
    """Drop the last row, and pass on along it whatever flowed to its hypothesis."""
    last = flow.shape[-2] - 1
    inflow = flow[..., :last, last, np.newaxis]
    updated = inflow * flow[..., last:, :]
    updated += flow[..., :last, :]
    updated[..., last] = 0.0
    _close_loops(updated, changed=inflow > 0)
    return updated


def _close_loops(flow: FloatArray, changed: BoolArray) -> None:
    """Delete, in place, what returns to its own row, and scale the changed rows to sum to 1."""
    diagonal = np.arange(1, flow.shape[-2])
    flow[..., diagonal, diagonal] = 0.0
    total = np.einsum("...i->...", flow)[..., np.newaxis]
    trapped = total == 0  # the row led only back to itself: all that reaches it is lost
    flow[..., :1] += trapped
    flow /= np.where(changed & ~trapped, total, 1.0)
