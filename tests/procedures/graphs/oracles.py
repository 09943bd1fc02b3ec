"""Graphical tests written straight from their definitions, in exact fractions where possible."""

from fractions import Fraction
from itertools import combinations

import numpy as np
from hypothesis import strategies as st


def textbook_remove(weights, transitions, removed):
    """Algorithm 1 of Bretz et al. (2009). Removed hypotheses keep their places, with zeros."""
    nodes = range(len(weights))
    w, g = list(weights), [list(row) for row in transitions]
    for j in removed:
        w = [0 if i == j else w[i] + w[j] * g[j][i] for i in nodes]
        g = [
            [
                0
                if j in (i, k) or i == k or g[i][j] * g[j][i] == 1
                else (g[i][k] + g[i][j] * g[j][k]) / (1 - g[i][j] * g[j][i])
                for k in nodes
            ]
            for i in nodes
        ]
    return w, g


def subsets(m):
    return [set(members) for size in range(1, m + 1) for members in combinations(range(m), size)]


def is_met(node, requires, rejected):
    return all(rejected.intersection(one_of) for one_of in requires.get(node, []))


def weights_within(members, weights, transitions, requires):
    """The weights of an intersection's testable members."""
    rejected = set(range(len(weights))) - members
    while unmet := {node for node in rejected if not is_met(node, requires, rejected)}:
        rejected -= unmet
    testable = {node for node in members if is_met(node, requires, rejected)}
    left, _ = textbook_remove(weights, transitions, set(range(len(weights))) - testable)
    return {node: float(left[node]) for node in testable}


def bonferroni(p, w):
    return min((p[i] / w[i] for i in w if w[i] > 0), default=1)


def simes(p, w):
    return min((p[i] / sum(w[j] for j in w if p[j] <= p[i]) for i in w if w[i] > 0), default=1)


def closed_test(p, components, shares=(1,), requires=None, tests=None):
    """Adjusted p-values; `tests` pairs each local test with its group."""
    m, requires = len(p), requires or {}
    p_adj = [0.0] * m
    for members in subsets(m):
        parts = [weights_within(members, *component, requires) for component in components]
        w = {i: sum(s * part[i] for s, part in zip(shares, parts, strict=True)) for i in parts[0]}
        local = min(
            test(p, {i: w[i] for i in w if i in group})
            for test, group in tests or [(bonferroni, range(m))]
        )
        p_adj = [max(p_adj[i], min(local, 1)) if i in members else p_adj[i] for i in range(m)]
    for _ in range(m):
        for node, lists in requires.items():
            p_adj[node] = max(p_adj[node], *(min(p_adj[i] for i in one_of) for one_of in lists))
    return p_adj


def batch_rounds(p, weights, transitions, alpha):
    """The round that rejects each hypothesis (0 for none), and its level then or at the end."""
    step, level = [0] * len(p), [0.0] * len(p)
    while True:
        w, _ = textbook_remove(weights, transitions, np.flatnonzero(step))
        left = [i for i in range(len(p)) if not step[i]]
        this_round = max(step) + 1
        for i in left:
            level[i] = alpha * float(w[i])
            step[i] = this_round if w[i] > 0 and p[i] <= level[i] * (1 + 1e-12) else 0
        if this_round not in step:
            return step, level


@st.composite
def shares_of_one(draw, m, skip=None, tiny=False):
    """Exact shares that sum to at most 1, often to 1, and often with zeros."""
    sizes = [0, 0, 1, 1, 2, 3] + [Fraction(1, 10**12), Fraction(1, 10**6)] * tiny
    parts = [0 if i == skip else draw(st.sampled_from(sizes)) for i in range(m)]
    total = sum(parts) + (0 if tiny else draw(st.sampled_from([0, 0, 0, 1])))
    return [Fraction(part) / (total or 1) for part in parts]


@st.composite
def exact_graphs(draw, m, tiny=False):
    rows = [draw(shares_of_one(m, skip=i, tiny=tiny)) for i in range(m)]
    return draw(shares_of_one(m)), rows


@st.composite
def requirements(draw, m):
    order = draw(st.permutations(range(m)))
    requires = {}
    for place in range(1, m):
        one_of = st.lists(st.sampled_from(order[:place]), min_size=1, max_size=2, unique=True)
        if lists := draw(st.lists(one_of, max_size=2)):
            requires[order[place]] = lists
    return requires


def p_values(m):
    one = st.sampled_from([0.0, 0.005, 0.0125, 0.025, 1.0]) | st.floats(1e-6, 0.08)
    return st.lists(one, min_size=m, max_size=m)
