"""Intervals after selection."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtri

import pdmtp
from pdmtp import scenarios
from validation.audit import laws
from validation.audit.checks import ALPHA, Setting, attaining, calls

BOTH = "fcr_ci fcp_ci"
TRUNCATED = {"conditional": True, "dependence": "independent"}
SELECTED_APART = {"selected": "chosen", "conditional": True, "independent_selection": True}


def _errors(means: list[float], law: laws.Law) -> scenarios.Scenario:
    """Normal estimates whose errors have two-sided p-values from `law`; `chosen` is independent."""

    def draw(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
        shape = (replicates, len(means))
        error = ndtri(law(rng, *shape) / 2) * rng.choice([-1, 1], shape)
        chosen = rng.random(shape) < 0.8
        return {"effect": np.array(means), "estimate": means + error, "chosen": chosen}

    return scenarios.from_arrays(draw)


def _staircase(m: int, level: float) -> tuple[scenarios.Scenario, float]:
    """Also give the cutoff that selects just the estimates which Hommel's law makes extreme."""
    return _errors([0.0] * m, laws.staircase(level)), float(-ndtri(level / 2))


def _rejected_by(table: pd.DataFrame, method: str, alpha: float) -> pd.DataFrame:
    return pdmtp.adjust(table, method, alpha=alpha, by="replicate")


def _largest(alpha: float) -> Iterator[Setting]:
    # With equal means, any estimate above the outer bound is among the largest.
    yield Setting(
        "independent, 20 means of 0",
        scenarios.normal([0] * 20),
        attaining(calls("top_ci", top=(1, 5)), laws.bonferroni_share(20, alpha / 2) / 2),
    )
    yield Setting(
        "independent, 2 of 20 means far above the rest",
        scenarios.normal([60] * 2 + [0] * 18),
        calls("top_ci", top=(2, 3)),
    )
    yield Setting(
        "pooled t on 4 degrees, 20 means of 10",
        scenarios.t([10] * 20, 4, pooled=True),
        calls("top_ci", top=2, dof=4),
    )


def at_level(alpha: float) -> Iterator[Setting]:
    yield from _largest(alpha)
    yield Setting(
        "independent, means of 60, -60, 1 and -1",
        scenarios.normal([60, -60, 1, -1, 1, -1]),
        attaining(calls(BOTH, cutoff=1.0, tail=("upper", "lower"), **TRUNCATED)),
    )
    for name, means in (("0", [0] * 10), ("1", [1] * 10), ("0 to 4", np.linspace(0, 4, 10))):
        yield Setting(
            f"independent, 10 means of {name}",
            scenarios.normal(means),
            [
                *calls(BOTH, cutoff=(1.0, 2.5)),
                *calls("fcp_ci", cutoff=1.0, gamma=(0.0, 0.4)),
                *calls(BOTH, cutoff=2.0, **TRUNCATED),
            ],
        )
    yield Setting(
        "independent t on 4 degrees, 10 means of 0.5",
        scenarios.t([0.5] * 10, 4),
        calls(BOTH, cutoff=2.0, alternative=("two-sided", "greater", "less")),
    )
    for method in ("bh", "holm", "bky"):
        yield Setting(
            f"independent, means 0 to 3, selected by {method}",
            scenarios.normal(np.linspace(0, 3, 10)).pipe(_rejected_by, method=method, alpha=alpha),
            calls(BOTH, selected="reject"),
        )
    yield Setting(
        "independent, 20 means of 0, only the selected shown",
        scenarios.normal([0] * 20).pipe(lambda table: table[table["estimate"].abs() >= 2]),
        calls(BOTH, cutoff=2.0, m=20),
    )
    for corr in (0.3, 0.9):
        yield Setting(
            f"correlation {corr}, 10 means of 0, the large ones selected",
            scenarios.normal([0] * 10, corr=corr).assign(
                chosen=lambda table: table["estimate"] > 1
            ),
            calls(BOTH, selected="chosen", alternative="greater"),
        )
    scenario, cutoff = _staircase(10, alpha / laws.harmonic(10))
    yield Setting(
        "staircase, 10 means of 0",
        scenario,
        attaining(calls("fcr_ci", cutoff=cutoff, dependence="arbitrary"))
        + calls("fcp_ci", cutoff=cutoff, dependence="arbitrary"),
    )
    yield Setting(
        "disjoint, 10 means of 0",
        _errors([0.0] * 10, laws.disjoint),
        calls(BOTH, cutoff=2.0, dependence="arbitrary")
        + calls(BOTH, **SELECTED_APART, dependence=("arbitrary", "positive")),
    )
    yield Setting(
        "independent, 15 means of 1, selected independently",
        _errors([1.0] * 15, laws.independent),
        attaining(calls(BOTH, **SELECTED_APART, dependence="independent")),
    )


def others() -> Iterator[Setting]:
    yield Setting(
        "independent, 200 means of 0.5",
        scenarios.normal([0.5] * 200),
        calls(BOTH, cutoff=2.0),
    )
    yield Setting(
        "independent, 100 means of 1",
        scenarios.normal([1] * 100),
        calls(BOTH, cutoff=1.96, **TRUNCATED),
    )
    yield Setting(
        "correlation 0.5, 100 means of 1",
        scenarios.normal([1] * 100, corr=0.5),
        calls(BOTH, cutoff=1.96, conditional=True),
    )
    yield Setting(
        "t on 4 degrees with separate variance estimates, 50 means of 20",
        scenarios.t([20] * 50, 4),
        calls("top_ci", top=1),
        replicates=20_000,
        outside=True,
    )
    scenario, cutoff = _staircase(10, ALPHA)
    yield Setting(
        "staircase, 10 means of 0", scenario, calls("fcr_ci", cutoff=cutoff), outside=True
    )
