"""The transition matrices of the usual strategies."""

import numpy as np

from pdmtp.kernels.arrays import FloatArray, IntArray


def holm(weights: FloatArray) -> FloatArray:
    """Pass each level to all the others, in proportion to their weights."""
    others = weights * (1 - np.eye(len(weights)))
    total = others.sum(axis=1, keepdims=True)
    transitions: FloatArray = others / np.where(total > 0, total, 1.0)
    return transitions


def chain(m: int) -> FloatArray:
    """Pass each level to the next hypothesis; the last passes nothing back."""
    return np.eye(m, k=1)


def tree(parents: IntArray) -> FloatArray:
    """Split each level over the node's children, in proportion to the leaves below them.

    Node 0 is the root, and node i has the parent ``parents[i - 1]``, which is less than i.
    """
    m = len(parents) + 1
    leaves = np.where(np.isin(np.arange(m), parents), 0.0, 1.0)
    for child in reversed(range(1, m)):
        leaves[parents[child - 1]] += leaves[child]
    transitions = np.zeros((m, m))
    transitions[parents, np.arange(1, m)] = leaves[1:] / leaves[parents]
    return transitions


def successive(pairs: int, gamma: float) -> FloatArray:
    """Pass a primary's level to its secondary, and that one's to the other primaries.

    The share `gamma` of a primary's level goes to the other primaries directly.
    """
    others = holm(np.ones(pairs))
    onward = 1 - gamma if pairs > 1 else 1.0
    return np.block([[gamma * others, onward * np.eye(pairs)], [others, np.zeros_like(others)]])


def parallel_gatekeeping(primary: int, secondary: int, epsilon: float) -> FloatArray:
    """Split a primary's level over the secondaries, which are tested by Holm's procedure.

    The share `epsilon` of a secondary's level returns to the primaries.
    """
    # A lone secondary has no other edge, so any epsilon stands for the whole level.
    back = 1.0 if secondary == 1 and epsilon > 0 else epsilon
    return np.block(
        [
            [np.zeros((primary, primary)), np.full((primary, secondary), 1 / secondary)],
            [np.full((secondary, primary), back / primary), (1 - back) * holm(np.ones(secondary))],
        ]
    )
