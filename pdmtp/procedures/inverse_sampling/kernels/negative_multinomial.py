"""The extended negative multinomial distribution (Dhar 1995; Zhu 2017, section 4.2).

Trials go on until `k` of them have fallen in the special categories. The special counts are then
multinomial, the others are negative multinomial, and the two sets are independent. Categories run
along the last axis of `counts` and `probs`; `special` marks them.
"""

import numpy as np
from scipy.special import gammaln, xlogy

from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups


def log_probability(counts: FloatArray, probs: FloatArray, special: BoolArray) -> FloatArray:
    """Return the log of equation 4.2.2, with each sample's `k` read from its counts."""
    k = counts[..., special].sum(axis=-1)
    orderings = gammaln(counts.sum(axis=-1)) + np.log(k) - gammaln(counts + 1).sum(axis=-1)
    return np.asarray(orderings + xlogy(counts, probs).sum(axis=-1))


def expected_counts(k: FloatArray | float, probs: FloatArray, special: BoolArray) -> FloatArray:
    """Return the mean of each count (equation 4.2.1)."""
    return np.asarray(np.expand_dims(k, -1) * probs / probs[..., special].sum(-1, keepdims=True))


def count_variances(k: FloatArray | float, means: FloatArray, special: BoolArray) -> FloatArray:
    """Return the variance of each count: binomial if special, negative binomial if not."""
    other_special = means @ (special[:, None] & ~np.eye(special.size, dtype=bool))
    stop = np.expand_dims(k, -1)
    return np.asarray(means * np.where(special, other_special, stop + means) / stop)


def count_covariance(k: float, means: FloatArray, special: BoolArray) -> FloatArray:
    """Return the covariance matrix of one sample's counts."""
    sign = np.outer(~special, ~special).astype(float) - np.outer(special, special)
    return np.asarray(np.diag(means) + sign * np.outer(means, means) / k)


def draw(
    k: int, probs: FloatArray, special: BoolArray, size: int, rng: np.random.Generator
) -> IntArray:
    """Draw `size` samples, one to a row."""
    counts = np.zeros((size, probs.size), dtype=np.int64)
    stop, go_on = probs[special].sum(), probs[~special].sum()
    counts[:, special] = rng.multinomial(k, probs[special] / stop, size)
    if go_on > 0:
        others = rng.negative_binomial(k, stop / (stop + go_on), size)
        counts[:, ~special] = rng.multinomial(others, probs[~special] / go_on)
    return counts


def cut(is_special: BoolArray, groups: Groups, k: int) -> tuple[IntArray, Groups]:
    """Cut each group's trials, in row order, after every `k`-th special one (section 4.2.3).

    Return the rows that fall in a finished sample, and their samples, numbered group by group.
    """
    order = np.argsort(groups.codes, kind="stable")
    in_order, special = Groups.of_sizes(groups.sizes), is_special[order]
    totals = groups.tally(is_special)
    specials_before = np.cumsum(special) - special - in_order.spread(np.cumsum(totals) - totals)
    sample, finished = specials_before // k, totals // k
    kept = sample < in_order.spread(finished)
    codes = sample + in_order.spread(np.cumsum(finished) - finished)
    return order[kept], Groups(codes[kept], int(finished.sum()))
