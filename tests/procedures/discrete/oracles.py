"""The discrete tests and procedures, straight from their definitions, in exact fractions."""

from fractions import Fraction
from math import comb, inf, prod


def p_values(chances, alternative):
    """The p-value of each outcome, given the outcomes' probabilities in order."""
    if alternative == "less":
        return [sum(chances[: x + 1]) for x in range(len(chances))]
    if alternative == "greater":
        return [sum(chances[x:]) for x in range(len(chances))]
    return [sum(other for other in chances if other <= chance) for chance in chances]


def hypergeometric(n1, n2, events):
    """The probability of each number of events in arm 1."""
    outcomes = range(max(0, events - n2), min(n1, events) + 1)
    total = comb(n1 + n2, events)
    return {x: Fraction(comb(n1, x) * comb(n2, events - x), total) for x in outcomes}


def binomial(n, prob):
    return {x: comb(n, x) * prob**x * (1 - prob) ** (n - x) for x in range(n + 1)}


def exact_test(distribution, x, alternative="two-sided"):
    """The p-value of outcome x, and the support."""
    values = p_values(list(distribution.values()), alternative)
    return values[x - min(distribution)], sorted(set(values))


def fisher(x1, n1, x2, n2, alternative="two-sided"):
    return exact_test(hypergeometric(n1, n2, x1 + x2), x1, alternative)


def cdf(support, x):
    """The null distribution function; a support of None is continuous."""
    return x if support is None else max((point for point in support if point <= x), default=0)


def single_step(bound):
    return lambda p, supports: [min(1, bound(value, supports)) for value in p]


def stepwise(bound, direction):
    def adjust(p, supports):
        order = sorted(range(len(p)), key=p.__getitem__)
        bounds = [bound(p[i], [supports[j] for j in order[step:]]) for step, i in enumerate(order)]
        steps = map(order.index, range(len(p)))
        if direction == "down":
            return [min(1, max(bounds[: step + 1])) for step in steps]
        return [min(1, *bounds[step:]) for step in steps]

    return adjust


def union_bound(x, supports):
    return sum(cdf(support, x) for support in supports)


def tarone_bound(x, supports):
    return x * sum(support is None or support[0] <= x for support in supports)


ADJUSTED = {
    "discrete_bonferroni": single_step(union_bound),
    "discrete_sidak": single_step(lambda x, supports: 1 - prod(1 - cdf(s, x) for s in supports)),
    "discrete_holm": stepwise(union_bound, "down"),
    "discrete_hochberg": stepwise(union_bound, "up"),
    "tarone": single_step(tarone_bound),
    "tarone_holm": stepwise(tarone_bound, "down"),
}


def roth(p, supports, alpha):
    """The rejections of Zhu's Procedure 1.5."""
    m = len(p)

    def able(j):
        return {i for i in range(m) if supports[i] is None or supports[i][0] <= alpha / j}

    def level(compared):
        return next((alpha / j for j, value in enumerate(compared, 1) if value <= alpha / j), -1)

    k = next(j for j in range(1, m + 1) if len(able(j)) <= j)
    core = sorted((p[i] for i in able(k)), reverse=True) + [0] * k
    first = level(sorted((p[i] for i in able(1)), reverse=True))
    second = level(max([core[j], *(p[i] for i in able(j + 1) - able(k))]) for j in range(k))
    return [value <= max(first, second) for value in p]


def discrete_bh(p, supports, alpha, direction, adaptive):
    """The rejections of Doehler, Durand and Roquain (2018), from their critical values."""
    m = len(p)
    grid = sorted({0, *(point for support in supports for point in support)})

    def total(t, at, count):
        terms = [inf if cdf(s, at) == 1 else cdf(s, t) / (1 - cdf(s, at)) for s in supports]
        return sum(sorted(terms, reverse=True)[:count])

    last = max(t for t in grid if total(t, t, m) <= alpha * m)

    def critical(k):
        count = m - k + 1 if adaptive else m
        if direction == "down":
            return max(t for t in grid if total(t, t, count) <= alpha * k)
        return max(t for t in grid if t <= last and total(t, last, count) <= alpha * k)

    passed = [value <= critical(k) for k, value in enumerate(sorted(p), 1)]
    if direction == "down":
        rejected = [*passed, False].index(False)
    else:
        rejected = max((k for k, ok in enumerate(passed, 1) if ok), default=0)
    return [rejected > 0 and value <= critical(rejected) for value in p]
