"""The procedures that select or cut the rows by a second statistic."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.special import chdtrc

from pdmtp import scenarios
from validation.audit import laws
from validation.audit.checks import Setting, calls
from validation.audit.laws import counted, disjoint, effects, independent

ANY_DEPENDENCE = [
    *calls("two_stage_bonferroni", threshold=12),
    *calls("two_stage_bonferroni", top=3),
    *calls("selective_gatekeeping", threshold=12, then=("holm", "bonferroni")),
    *calls("selective_gatekeeping", top=0.25),
    *calls("blockwise_gatekeeping", blocks=(2, 4)),
]
INDEPENDENT = [
    *calls("two_stage_bonferroni", threshold=12, adaptive=True, lam=(0.1, 0.5)),
    *calls("selective_gatekeeping", top=0.25, then=("hochberg", "hommel")),
    *calls("weighted_selective", selection_level=0.3, lam=(0.1, 0.5)),
    *calls("blockwise_bonferroni blockwise_weighted", blocks=2, lam=(0.1, 0.5)),
]


def _with_selection(truth: str, law: laws.Law) -> scenarios.Scenario:
    """Selection statistics that are chi-squared on 10 degrees, and larger for false nulls."""

    def draw(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
        table = laws.drawn(truth, law, rng, replicates)
        selection = rng.chisquare(10, table["p"].shape) + 10 * ~table["null"]
        return table | {"selection": selection, "selection_p": chdtrc(10, selection)}

    return scenarios.from_arrays(draw)


def at_level(alpha: float) -> Iterator[Setting]:
    for truth in ("T" * 8, "FFTTTTTT", "FFFFFFTT"):
        scenario = _with_selection(truth, disjoint)
        yield Setting(f"disjoint, {counted(truth)}", scenario, ANY_DEPENDENCE)
    for truth in ("T" * 12, "FFFTTTTTTTTT"):
        yield Setting(
            f"t tests of 10, {counted(truth)}",
            scenarios.selection(effects(truth, 5), 10),
            ANY_DEPENDENCE + INDEPENDENT,
        )
    yield Setting(
        "independent, named blocks, FFT FTTT TTTTT",
        _with_selection("FFT FTTT TTTTT", independent),
        calls("blockwise_bonferroni blockwise_gatekeeping blockwise_weighted", block="family"),
    )


def others() -> Iterator[Setting]:
    both = (False, True)
    yield Setting(
        "t tests of 10, all 100 true",
        scenarios.selection([0] * 100, 10),
        [
            *calls("two_stage_bonferroni", threshold=20, adaptive=True, published=both),
            *calls("weighted_selective", selection_level=float(chdtrc(10, 20)), published=both),
            *calls("two_stage_bonferroni selective_gatekeeping", threshold=20),
            *calls("blockwise_bonferroni blockwise_gatekeeping blockwise_weighted", blocks=4),
        ],
    )
    yield Setting(
        "t tests of 10, all 20 true, selected by the estimate",
        scenarios.selection([0] * 20, 10).assign(selection=lambda table: table["estimate"].abs()),
        calls("two_stage_bonferroni", top=3),
        outside=True,
    )
