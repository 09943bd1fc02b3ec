"""Ordered and selective procedures as their definitions read: one alpha, plain loops."""

from itertools import combinations

import numpy as np


def smallest_alphas(rejects, size):
    """Find each row's adjusted p-value by bisection on ``rejects(alpha)``."""
    found = []
    for row in range(size):
        low, high = 0.0, 1.0
        for _ in range(36):
            middle = (low + high) / 2
            low, high = (low, middle) if rejects(middle)[row] else (middle, high)
        found.append(high)
    return np.array(found)


def closed_test(p, component, truncation):
    """Adjust one family by the closure of a truncated local test."""
    n, p_adj = len(p), np.zeros(len(p))
    for k in range(1, n + 1):
        rank = np.arange(1, k + 1)
        regular = {
            "bonferroni": np.full(k, 1 / n),
            "holm": np.full(k, 1 / k),
            "hochberg": 1 / (k - rank + 1),
            "hommel": rank / k,
        }[component]
        fractions = truncation * regular + (1 - truncation) / n
        for members in map(list, combinations(range(n), k)):
            p_adj[members] = np.maximum(p_adj[members], min(np.sort(p[members]) / fractions))
    return p_adj


def multistage(families, component, truncations, retest):
    """Give parallel gatekeeping's decisions as a function of alpha."""
    if component == "bonferroni":
        component, truncations = "holm", [0] * len(families)
    truncated = [closed_test(p, component, g) for p, g in zip(families, truncations, strict=True)]
    regular = [closed_test(p, component, 1) for p in families]

    def rejects(alpha):
        levels, rejected = [alpha], []
        for values, g in zip(truncated, truncations, strict=True):
            level = levels[-1]
            rejected.append((values <= level) & (level > 0))
            levels.append(level if rejected[-1].all() else level * (1 - g) * rejected[-1].mean())
        for family in reversed(range(len(families) - 1)):
            if not (retest and rejected[family + 1].all()):
                break
            rejected[family] = regular[family] <= levels[family]
        return np.concatenate(rejected)

    return rejects


def weighted_blocks(blocks, weights):
    """Give the decisions of Yu's Definition 6; with blocks of one it is the fallback test."""

    def rejects(alpha):
        passed, rejected = 0.0, []
        for p, weight in zip(blocks, weights, strict=True):
            level = weight * alpha + passed
            rejected.append((np.asarray(p) <= level / len(p)) & (level > 0))
            passed = level * rejected[-1].mean()
        return np.concatenate(rejected)

    return rejects
