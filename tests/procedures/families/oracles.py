"""The family procedures as their papers state them, in plain loops over lists of families."""

import itertools

import numpy as np
from scipy import optimize, stats


def bh_rejects(p, level):
    ordered = sorted(p)
    passed = [value for rank, value in enumerate(ordered, 1) if value <= rank * level / len(p)]
    return [bool(passed) and value <= passed[-1] for value in p]


def combined(p, combine):
    if combine == "minp":
        return min(1, len(p) * min(p))
    if combine == "simes":
        return min(len(p) * value / rank for rank, value in enumerate(sorted(p), 1))
    return stats.combine_pvalues(p, method=combine).pvalue


def cut(m, select, k, level):
    if select == "bonferroni":
        return k * level / m
    return optimize.brentq(lambda t: stats.binom.sf(k - 1, m, t) - level, 0, 1, xtol=1e-16)


def conditional_p(p, combine, t):
    """Divide each p-value by the largest value it could take with the family still selected."""

    def excess(value, row):
        return combined([*p[:row], value, *p[row + 1 :]], combine) - t

    top = 1 - 1e-15
    return [
        value
        if excess(top, row) <= 0
        else value / optimize.brentq(excess, value, top, args=(row,), xtol=1e-300)
        for row, value in enumerate(p)
    ]


def two_stage(families, selected, level):
    return [
        reject and chosen
        for p, chosen in zip(families, selected, strict=True)
        for reject in bh_rejects(p, level)
    ]


def benjamini_bogomolov(families, alpha, alpha_select, combine, select, k):
    family_p = [combined(p, combine) for p in families]
    if select == "bh":
        selected = bh_rejects(family_p, alpha_select)
    else:
        selected = [value <= cut(len(families), select, k, alpha_select) for value in family_p]
    return two_stage(families, selected, alpha * sum(selected) / len(families))


def double_fdr(families, alpha, alpha_select, version):
    family_p = [min(p) if version == 2004 else combined(p, "simes") for p in families]
    return two_stage(families, bh_rejects(family_p, alpha_select), alpha)


def group_bh(families, alpha, cap=np.inf):
    level = alpha / (1 + alpha)
    found = [sum(bh_rejects(p, level)) for p in families]
    weighted = [
        min(value * (len(p) - r) / r if r else np.inf, cap)
        for p, r in zip(families, found, strict=True)
        for value in p
    ]
    pooled_level = level * len(weighted) / sum(found) if sum(found) else np.inf
    return [
        reject and value < np.inf
        for reject, value in zip(bh_rejects(weighted, pooled_level), weighted, strict=True)
    ]


def p_filter(families, alpha, alpha_select):
    """Search the whole grid of thresholds (Barber and Ramdas 2017)."""
    n, m = sum(map(len, families)), len(families)
    simes = [combined(p, "simes") for p in families]
    best = [False] * n
    for rows, groups in itertools.product(range(1, n + 1), range(1, m + 1)):
        rejects = [
            [value <= alpha * rows / n and family_p <= alpha_select * groups / m for value in p]
            for p, family_p in zip(families, simes, strict=True)
        ]
        if sum(map(sum, rejects)) >= rows and sum(map(any, rejects)) >= groups:
            best = max(best, list(itertools.chain(*rejects)), key=sum)
    return best
