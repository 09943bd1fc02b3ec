"""Adaptive Bonferroni behind the selected rows, against its definition at many levels."""

import numpy as np
import pandas as pd
import pytest


@pytest.mark.parametrize("lam", [0.2, 0.5])
def test_p_adj_is_the_smallest_alpha_that_rejects(lam):
    rng = np.random.default_rng(1)
    p, score = rng.random((300, 7)) ** 4, rng.random((300, 7)) * rng.uniform(0.4, 3, (300, 1))
    df = pd.DataFrame({"p": p.ravel(), "score": score.ravel(), "run": np.arange(p.size) // 7})
    result = df.mtp.selective_gatekeeping(
        selection="score", threshold=0.5, then="adaptive_bonferroni", lam=lam, by="run"
    )
    selected = score > 0.5
    s = np.maximum(selected.sum(axis=1, keepdims=True), 1)
    n0 = ((~selected & (p > lam)).sum(axis=1, keepdims=True) + 1) / (1 - lam)
    for alpha in (0.01, 0.05, 0.3, 0.9):
        first = selected & (p <= alpha / s)
        second = ~selected & (p <= alpha * first.sum(axis=1, keepdims=True) / s / n0)
        assert second.any()
        assert ((result["p_adj"] <= alpha) == (first | second).ravel()).all()
