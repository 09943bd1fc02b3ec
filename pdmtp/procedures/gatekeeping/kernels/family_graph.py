"""Families on a graph, whose edges pass on the level that a family does not use."""

from __future__ import annotations

import numpy as np

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.stepwise import Ranking
from pdmtp.procedures.gatekeeping.kernels.ordered import (
    Components,
    passed_parts,
    truncated,
    truncated_steps,
)
from pdmtp.procedures.gatekeeping.kernels.stages import Stages
from pdmtp.procedures.graphs.kernels.flow import reaching_shares
from pdmtp.procedures.graphs.kernels.sequential import weighted_p


def along_graph(
    p: FloatArray,
    stages: Stages,
    components: Components,
    truncation: FloatArray,
    flow: FloatArray,
    *,
    serial: bool,
) -> FloatArray:
    """Adjust groups that each have a stage for every node of `flow`, in its order.

    Each turn rejects, in every group, the row that needs the smallest alpha. That raises the part
    which its family passes on, and lowers no share.
    """
    families = stages.rows
    if leads_back(flow):
        # What comes back can lift a family's share above 1, so the levels must not be capped.
        by_p = Ranking.of(p, families)
        within = by_p.adjusted(truncated_steps(by_p, truncation), "down", cap=np.inf)
    else:
        within = truncated(p, families, components, truncation)
    ranking = Ranking.of(within, families)
    passes, frees = 1 - truncation, truncation * (components == "fallback")
    parts = passed_parts(ranking, families, passes, frees)
    if serial:
        parts = np.floor(parts)

    upcoming = families.starts.reshape(-1, len(flow) - 1).copy()
    ends = upcoming + families.sizes.reshape(upcoming.shape)
    passed, highest = np.zeros(upcoming.shape), np.zeros(len(upcoming))
    p_adj = np.ones(p.size)
    running = np.arange(len(upcoming))
    while running.size:
        # A finished family has the share 0, so its place, which is past its end, is never chosen.
        places = np.minimum(upcoming[running], ends[running] - 1)
        ratio = weighted_p(ranking.values[places], reaching_shares(flow, passed[running]))
        going_on = ratio.min(axis=1) < 1
        running, ratio = running[going_on], ratio[going_on]
        family = ratio.argmin(axis=1)
        place = upcoming[running, family]
        p_adj[place] = highest[running] = np.maximum(highest[running], ratio.min(axis=1))
        passed[running, family] = parts[place]
        upcoming[running, family] += 1
    return ranking.unsort(p_adj)


def leads_back(flow: FloatArray) -> bool:
    """Tell whether some edge leads to an earlier family."""
    return bool(np.tril(flow[1:, 1:]).any())
