"""Comparisons of means, from raw measurements; and Shaffer's procedures, from p-values too."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

import pdmtp
from pdmtp.procedures.comparisons import adjustments
from pdmtp.procedures.comparisons.kernels import shaffer
from validation.audit import laws
from validation.audit.checks import Experiment, Invalid, Setting, attaining, calls

COVERAGE = ("joint non-coverage",)
BALANCED = "5 equal means, 4 values each"
ONE_APART = "disjoint, 3 equal groups and 1 certain to differ"


def _measured(
    method: str, means: Sequence[float], sizes: Sequence[int], sd: Any = 1.0, **design: Any
) -> Experiment:
    """Normal measurements in groups, which `pairwise` compares with the arguments `design`."""
    centre, arms = np.array(means, dtype=float), np.repeat(np.arange(len(sizes)), sizes)
    spread = np.broadcast_to(sd, centre.shape)

    def run(rng: np.random.Generator, replicates: int, **arguments: Any) -> dict[str, np.ndarray]:
        trials, arm = np.repeat(np.arange(replicates), arms.size), np.tile(arms, replicates)
        data = pd.DataFrame(
            {"trial": trials, "arm": arm, "y": rng.normal(centre[arm], spread[arm])}
        )
        table = pdmtp.pairwise(data, "y", "arm", by="trial", **design)
        result = pdmtp.adjust(table, method, by="trial", **arguments)
        effect = centre[result["group2"]] - centre[result["group1"]]
        errors = {"FWER": result["reject"] & (effect == 0)}
        if "ci_low" in result:
            errors[COVERAGE[0]] = (effect <= result["ci_low"]) | (effect >= result["ci_high"])
        return {
            rate: e.to_numpy().reshape(replicates, -1).any(axis=1) for rate, e in errors.items()
        }

    return Experiment(run)


def _pairs_of(blocks: str, law: laws.Law) -> Any:
    """P-values of all pairs; those within a block are true nulls, and the others certain."""
    first, second = np.triu_indices(len(blocks), 1)
    truth = "".join(
        "T" if blocks[a] == blocks[b] else "F" for a, b in zip(first, second, strict=True)
    )
    return laws.p_values(truth, law).assign(
        group1=lambda table: np.resize(first, len(table)),
        group2=lambda table: np.resize(second, len(table)),
    )


def at_level(alpha: float) -> Iterator[Setting]:
    tukey, stepwise = calls("tukey", COVERAGE), calls("shaffer", dynamic=(False, True))
    yield Setting(
        BALANCED, _measured("tukey", [0] * 5, [4] * 5), attaining(tukey), replicates=50_000
    )
    yield Setting(
        "means 0, 0, 0 and 2; 2 to 12 values",
        _measured("tukey", [0, 0, 0, 2], [2, 12, 3, 6]),
        tukey,
        replicates=50_000,
    )
    yield Setting(
        "4 equal means; 3 to 8 values",
        _measured("dunnett", [0] * 4, [3, 8, 4, 5], control=0),
        attaining(calls("dunnett", COVERAGE) + calls("dunnett", step="down")),
        replicates=50_000,
    )
    yield Setting(
        "3 equal means and 1 certain to be higher; one-sided",
        _measured("dunnett", [0, 0, 50, 0], [6, 3, 12, 4], control=0, alternative="greater"),
        attaining(calls("dunnett", sides=1, step="down")) + calls("dunnett", sides=1),
        replicates=50_000,
    )
    yield Setting(
        "means 0, 0, 2, 2 and 2; 4 values each",
        _measured("shaffer", [0, 0, 2, 2, 2], [4] * 5),
        stepwise,
        replicates=50_000,
    )
    yield Setting(ONE_APART, _pairs_of("aaab", laws.disjoint), attaining(stepwise))
    yield Setting(
        "disjoint, equal groups in blocks of 2 and 3",
        _pairs_of("ababb", laws.disjoint),
        attaining(stepwise),
    )


def others() -> Iterator[Setting]:
    yield Setting(
        "4 equal means; the smallest group varies 4 times as much",
        _measured("tukey", [0] * 4, [4, 12, 12, 12], [4, 1, 1, 1]),
        calls("tukey"),
        replicates=10_000,
        outside=True,
    )
    yield Setting(
        "Games-Howell; 10 equal means, 3 values each",
        _measured("tukey", [0] * 10, [3] * 10, equal_var=False),
        calls("tukey"),
        replicates=10_000,
        outside=True,
    )


def _one_mean_fewer(original: Callable, p: np.ndarray, means: np.ndarray, dof: Any) -> np.ndarray:
    return original(p, means - 1, dof)


def _without_three(original: Callable, means: int) -> np.ndarray:
    return np.setdiff1d(original(means), [3])


def invalid() -> Iterator[Invalid]:
    yield Invalid("one mean too few", "tukey", BALANCED, adjustments, "range_p", _one_mean_fewer)
    yield Invalid(
        "three true nulls are thought impossible",
        "shaffer",
        ONE_APART,
        shaffer,
        "possible_counts",
        _without_three,
    )
