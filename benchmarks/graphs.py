"""Graphical tests, each against the same algorithm in plain loops."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from benchmarks.harness import Figure, peak_bytes, speedup
from pdmtp import Graph

Weights = dict[int, float]
Edges = dict[int, Weights]


def figures() -> Iterator[Figure]:
    rng = np.random.default_rng(0)

    graph, df = dense(500, rng), pd.DataFrame({"p": rng.uniform(0, 2e-4, 500)})
    yield speedup(
        "Dense graph of 500, all rejected, to plain loops",
        partial(df.mtp.graphical, graph=graph),
        partial(plain_shortcut, df["p"].tolist(), *as_dicts(graph)),
    )
    graph, df = dense(16, rng), pd.DataFrame({"p": rng.uniform(0, 0.05, 16)})
    yield speedup(
        "Closed Simes test of 16, to plain loops",
        partial(df.mtp.graphical, graph=graph, test="simes"),
        partial(plain_closed_simes, df["p"].tolist(), *as_dicts(graph)),
    )
    graph = dense(6, rng)
    yield speedup(
        "Power of a graph of 6 from 1e5 draws, to plain loops",
        partial(graph.power, 0.8, corr=0.5),
        partial(plain_power, 0.8, 0.5, *as_dicts(graph)),
    )
    graph, df = dense(20, rng), pd.DataFrame({"p": rng.uniform(0, 0.05, 20)})
    peak = peak_bytes(partial(df.mtp.graphical, graph=graph, test="simes"))
    yield Figure("Peak memory of a closed test of 20, the limit", peak / 1e6, "MB")


def dense(m: int, rng: np.random.Generator) -> Graph:
    edges = rng.random((m, m)) * (1 - np.eye(m))
    return Graph(np.full(m, 1 / m), edges / edges.sum(axis=1, keepdims=True))


def as_dicts(graph: Graph) -> tuple[Weights, Edges]:
    rows = graph.transitions.to_numpy().tolist()
    return dict(enumerate(graph.weights)), {i: dict(enumerate(row)) for i, row in enumerate(rows)}


def plain_remove(w: Weights, g: Edges, j: int) -> tuple[Weights, Edges]:
    left = [i for i in w if i != j]
    edges = {}
    for i in left:
        row, onward, kept = g[i], g[j], 1 - g[i][j] * g[j][i]
        edges[i] = {k: (row[k] + row[j] * onward[k]) / kept for k in left if k != i}
    return {i: w[i] + w[j] * g[j][i] for i in left}, edges


def plain_shortcut(p: Sequence[float], w: Weights, g: Edges) -> list[float]:
    p_adj, highest = [1.0] * len(p), 0.0
    while w:
        ratio, j = min((p[i] / w[i], i) for i in w)
        p_adj[j] = highest = min(1.0, max(highest, ratio))
        w, g = plain_remove(w, g, j)
    return p_adj


def plain_closed_simes(p: Sequence[float], w: Weights, g: Edges) -> list[float]:
    p_adj = [0.0] * len(p)

    def visit(w: Weights, g: Edges, last_removed: int) -> None:
        reached, local = 0.0, 1.0
        for i in sorted(w, key=p.__getitem__):
            reached += w[i]
            local = min(local, p[i] / reached)
        for i in w:
            p_adj[i] = max(p_adj[i], local)
            if i > last_removed:
                visit(*plain_remove(w, g, i), i)

    visit(w, g, -1)
    return p_adj


def plain_power(power: float, rho: float, w: Weights, g: Edges) -> np.ndarray:
    mean = np.full(len(w), ndtri(power) - ndtri(0.05))
    corr = rho + (1 - rho) * np.eye(len(w))
    z = np.random.default_rng(0).multivariate_normal(mean, corr, 100_000)
    p_adj = np.array([plain_shortcut(p, w, g) for p in ndtr(-z).tolist()])
    return (p_adj <= 0.05).mean(axis=0)
