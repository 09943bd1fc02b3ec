"""Upper bounds on the chance of one, or of k, among equally likely events, from their pairs."""

import numpy as np

from pdmtp.kernels.arrays import FloatArray


def heaviest_tree(weights: FloatArray) -> FloatArray:
    """Return the n - 1 edge weights of each maximum spanning tree, for shape (graphs, n, n).

    Prim's algorithm, run on all graphs at once.
    """
    count, size, _ = weights.shape
    graph = np.arange(count)
    edges = np.empty((count, size - 1))
    joined = np.zeros((count, size))  # -inf at the nodes that are in the tree
    best = np.full((count, size), -np.inf)
    node = np.zeros(count, dtype=np.intp)
    for edge in range(size - 1):
        joined[graph, node] = -np.inf
        best = np.maximum(best, weights[graph, node]) + joined
        node = best.argmax(axis=1)
        edges[:, edge] = best[graph, node]
    return edges


def at_least_k(
    singles: FloatArray, pairs: FloatArray, n: FloatArray | float, k: FloatArray | int
) -> FloatArray:
    """Return the sharp bound on P(at least k of n events), for 2 <= k <= n.

    `singles` sums the chances of the events, and `pairs` those of their pairs. Each candidate of
    Boros and Prekopa (1989) is the mean of a parabola in the count that lies above the indicator
    of "at least k": one through 0, k and n, the others through i, i + 1 and k.
    """
    bound = np.minimum(((k + n - 1) * singles - 2 * pairs) / (k * n), 1)
    room = np.maximum(k - singles, 1e-12)
    i = np.clip(np.floor(((k - 1) * singles - 2 * pairs) / room), 0, k - 2)
    parabola = (2 * pairs - 2 * i * singles + i * (i + 1)) / ((k - i) * (k - i - 1))
    return np.asarray(np.clip(parabola, 0, bound))
