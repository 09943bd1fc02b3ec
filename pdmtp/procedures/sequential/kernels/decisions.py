"""A graph that is tested at one analysis after another (Maurer and Bretz 2013).

`q` has the shape (trial, analysis, hypothesis). It holds the level that a hypothesis needs there,
which is infinite where it is not tested.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray, at_most
from pdmtp.kernels.batches import batches
from pdmtp.procedures.graphs.kernels.flow import ShrinkingGraphs
from pdmtp.procedures.graphs.kernels.sequential import weighted_p

_BATCH_CELLS = 1 << 22


class Course(NamedTuple):
    """What became of each hypothesis of each trial."""

    p_adj: FloatArray  # like `q`: the smallest alpha that rejects it by the end of the analysis
    weight: FloatArray  # like `q`: at the end of the analysis, or when it was rejected
    rejected_at: IntArray  # (trial, hypothesis): the number of analyses if it never is


def course(q: FloatArray, flow: FloatArray, alpha: float) -> Course:
    """Test every trial by the same graph."""
    found = Course(np.empty_like(q), np.empty_like(q), np.empty(q.shape[::2], dtype=np.int64))
    for run in batches(len(q), flow.size + q.shape[1] * q.shape[2], _BATCH_CELLS):
        found.weight[run], found.rejected_at[run] = _rounds(q[run], flow, alpha)
        p_adj = np.ones_like(q[run, 0])
        for analysis in range(q.shape[1]):
            p_adj = found.p_adj[run, analysis] = _adjusted(q[run, analysis], p_adj, flow)
    return found


def _graphs(flow: FloatArray, trials: int) -> ShrinkingGraphs:
    return ShrinkingGraphs(flow[np.newaxis], np.ones(1), trials)


def _adjusted(q: FloatArray, earlier: FloatArray, flow: FloatArray) -> FloatArray:
    """The graph's shortcut, in which a hypothesis also falls once alpha reaches `earlier`."""
    graphs, trial = _graphs(flow, len(q)), np.arange(len(q))
    p_adj, highest = np.full_like(q, np.inf), np.zeros(len(q))
    for _ in range(q.shape[1]):
        needed = np.minimum(weighted_p(q, graphs.weights()), earlier)
        node = np.where(np.isinf(p_adj), needed, np.inf).argmin(axis=1)
        highest = p_adj[trial, node] = np.maximum(highest, needed[trial, node])
        graphs.remove(node)
    return p_adj


def _rounds(q: FloatArray, flow: FloatArray, alpha: float) -> tuple[FloatArray, IntArray]:
    """Reject in batches. Each trial moves on, at its own pace, to the next analysis with one."""
    trials, analyses, m = q.shape
    graphs, trial, analysis = _graphs(flow, trials), np.arange(trials), np.arange(analyses)
    weight, rejected_at = np.zeros_like(q), np.full((trials, m), analyses)
    now, left = np.zeros(trials, dtype=np.int64), np.ones((trials, m), dtype=bool)
    for _ in range(m):
        # A round starts once the hypotheses that the last one rejected are all removed.
        starting = ~(left & (rejected_at < analyses)).any(axis=1)
        ahead = starting[:, None] & (analysis >= now[:, None])
        tested = ahead[:, :, None] & left[:, None]
        weight = np.where(tested, graphs.weights()[:, None], weight)
        found = tested & at_most(weighted_p(q, weight), alpha)
        first = np.where(found.any(axis=2), analysis, analyses).min(axis=1)
        now = np.where(starting, first, now)
        batch = found[trial, np.minimum(now, analyses - 1)]
        rejected_at = np.where(batch, now[:, None], rejected_at)
        # A trial that has ended removes any hypothesis, to keep pace with the others.
        node = np.where((now < analyses)[:, None], left & (rejected_at < analyses), left).argmax(1)
        left[trial, node] = False
        graphs.remove(node)
    return weight, rejected_at
