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


def subsets(m):
    return [set(members) for size in range(1, m + 1) for members in combinations(range(m), size)]


def mixture_p(inside, p, family, components, truncations, requires, modified, exhaustive):
    """One intersection's p-value. Rows are in the order of their families, numbered from 0."""
    testable = set()
    for row in range(len(p)):
        if all((testable - inside).intersection(one_of) for one_of in requires.get(row, [])):
            testable.add(row)
    share, active = 1.0, []
    for j, (component, g) in enumerate(zip(components, truncations, strict=True)):
        g = 0 if component == "bonferroni" else g
        rows = {row for row in range(len(p)) if family[row] == j}
        counted = rows & testable if modified else rows
        n, k = len(counted), len(counted & inside)
        if share > 0 and (tested := rows & testable & inside):
            active.append([sorted(p[row] for row in tested), component, g, n, share])
        if k:
            share *= (1 - g) * (n - k) / n
    if exhaustive and active:
        active[-1][2] = 1
    found = [1.0]
    for values, component, g, n, share in active:
        h = len(values)
        for i, value in enumerate(values, 1):
            a = {"hochberg": 1 / (h - i + 1), "hommel": i / h}.get(component, 1 / h)
            found.append(value / (g * a + (1 - g) / n) / share)
    return min(found)


def closure(local, m, requires=None):
    """Adjusted p-values, from a function that gives an intersection's p-value."""
    found = [(inside, local(inside)) for inside in subsets(m)]
    p_adj = [max(value for inside, value in found if row in inside) for row in range(m)]
    for row, lists in sorted((requires or {}).items()):
        p_adj[row] = max([p_adj[row], *(min(p_adj[i] for i in one_of) for one_of in lists)])
    return p_adj


def family_graph_p(inside, p, family, truncations, weights, transitions):
    """One intersection's p-value under truncated Holm tests, by solving for the shares."""
    n = np.bincount(family)
    k = np.bincount([family[row] for row in inside], minlength=n.size)
    g = np.array(truncations, dtype=float)
    kept = np.where(k > 0, g + (1 - g) * k / n, 0)
    moves = (1 - kept)[:, None] * transitions
    leads = k > 0  # only what can reach a family with members matters
    for _ in n:
        leads = leads | (moves[:, leads] > 0).any(axis=1)
    shares = np.zeros(n.size)
    system = np.eye(leads.sum()) - moves[np.ix_(leads, leads)].T
    shares[leads] = np.linalg.solve(system, weights[leads])
    assert shares @ kept <= 1 + 1e-9
    each = shares * kept / np.maximum(k, 1)
    return min([1, *(p[row] / each[family[row]] for row in inside if each[family[row]] > 1e-14)])


def one_family(p, component, g, level):
    """The rejections at this level, and the part of it that is left."""
    n = len(p)
    if component == "all":
        rejected = np.full(n, level > 0 and max(p) <= level)
        return rejected, float(rejected.all())
    if component == "fallback":
        rejected, last = np.zeros(n, bool), 0
        for i in range(1, n + 1):
            rejected[i - 1] = level > 0 and p[i - 1] <= level * (g * (i - last) + 1 - g) / n
            last = last if rejected[i - 1] else i
        return rejected, 1 - (g * last / n + (1 - g) * (~rejected).sum() / n)
    g = 0 if component == "bonferroni" else g
    rejected = (closed_test(p, component, g) <= level) & (level > 0)
    return rejected, 1.0 if rejected.all() else (1 - g) * rejected.mean()


def forward_graph(families, components, truncations, weights, transitions, serial=False):
    """Give the decisions of families that are tested once each, as a function of alpha."""

    def rejects(alpha):
        levels, rejected = alpha * np.array(weights, dtype=float), []
        for j, (p, component, g) in enumerate(zip(families, components, truncations, strict=True)):
            found, left = one_family(p, component, 1 if serial else g, levels[j])
            levels += levels[j] * (found.all() if serial else max(left, 0)) * transitions[j]
            rejected.append(found)
        return np.concatenate(rejected)

    return rejects
