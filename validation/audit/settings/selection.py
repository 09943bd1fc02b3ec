"""The procedures that select or cut the rows by a second statistic."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.special import chdtrc
from scipy.stats import binom

from pdmtp import scenarios
from pdmtp.procedures.selection.kernels import screening as kernels
from validation.audit import laws
from validation.audit.checks import Invalid, Setting, attaining, calls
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
    *calls("selective_gatekeeping", top=0.25, then="adaptive_bonferroni"),
    *calls("weighted_selective", selection_level=0.3, lam=(0.1, 0.5)),
    *calls("blockwise_bonferroni blockwise_weighted", blocks=2, lam=(0.1, 0.5)),
]
ALL_INDEPENDENT = "independent, all 16 true"


def _with_selection(truth: str, law: laws.Law) -> scenarios.Scenario:
    """Selection statistics that are chi-squared on 10 degrees, and larger for false nulls."""

    def draw(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
        table = laws.drawn(truth, law, rng, replicates)
        selection = rng.chisquare(10, table["p"].shape) + 10 * ~table["null"]
        return table | {"selection": selection, "selection_p": chdtrc(10, selection)}

    return scenarios.from_arrays(draw)


def _in_two_blocks(first: int, second: int, alpha: float, shares: np.ndarray) -> float:
    """The least share of alpha that adaptive Bonferroni uses, if the first block has `shares`."""
    one = laws.adaptive_rate(first, alpha * shares, 0.5)
    other = laws.adaptive_rate(second, alpha * (1 - shares), 0.5)
    return float(np.min(1 - (1 - one) * (1 - other))) / alpha


def _sharp(alpha: float) -> Iterator[Setting]:
    """Settings in which each method's error rate is known, or bounded over its random weights."""
    yield Setting(
        "disjoint, all 6 true",
        _with_selection("T" * 6, disjoint),
        attaining(
            calls("two_stage_bonferroni selective_gatekeeping", top=3)
            + calls("blockwise_gatekeeping", blocks=2)
        ),
    )
    half, any_share = np.array([0.5]), np.linspace(0, 1, 101)
    selected = np.arange(1, 16)
    by_size = [_in_two_blocks(size, 16 - size, alpha, any_share) for size in selected]
    yield Setting(
        ALL_INDEPENDENT,
        _with_selection("T" * 16, independent),
        [
            *attaining(calls("blockwise_bonferroni", blocks=2), _in_two_blocks(8, 8, alpha, half)),
            *attaining(
                calls("blockwise_weighted", blocks=2), _in_two_blocks(8, 8, alpha, any_share)
            ),
            *attaining(
                calls("weighted_selective", selection_level=0.5),
                binom.pmf(selected, 16, 0.5) @ by_size,
            ),
        ],
    )


def at_level(alpha: float) -> Iterator[Setting]:
    yield from _sharp(alpha)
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


def invalid() -> Iterator[Invalid]:
    yield Invalid(
        "never rejecting",
        "blockwise_bonferroni",
        ALL_INDEPENDENT,
        kernels,
        "blockwise_bonferroni",
        lambda _, p, *rest: np.ones(p.size),
        replicates=2000,
    )
