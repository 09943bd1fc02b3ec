"""The classical and adaptive procedures, which need p-values only."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pdmtp import scenarios
from validation.audit import laws
from validation.audit.checks import ALPHA, Setting, attaining, calls
from validation.audit.laws import counted, disjoint, effects, in_clumps, independent, p_values

ANY_DEPENDENCE = [
    *calls("bonferroni holm", k=(1, 2)),
    *calls("bh fdp", dependence="arbitrary"),
    *calls("unadjusted"),
]
WEIGHTED = [*calls("bonferroni", weight="w", k=(1, 2)), *calls("holm", weight="w")]
POSITIVE = calls("sidak holm_sidak hochberg hommel bh fdp")
INDEPENDENT = [
    *calls("rom bky benjamini_liu qvalue"),
    *calls("sidak holm_sidak", k=2),
    *calls("adaptive_bonferroni adaptive_holm", k=(1, 2)),
]
TUNED = [
    *calls("adaptive_bonferroni adaptive_holm", lam=(0.1, 0.9)),
    *calls("sidak holm_sidak adaptive_holm", k=4),
    *calls("fdp", gamma=(0.0, 0.4)),
    *calls("bh", weight="w"),
    *calls("bh fdp", dependence="independent"),
]


def _weights(truth: str) -> np.ndarray:
    """Very unequal, with the most on the last rows, which are true nulls."""
    return np.arange(1, len(truth) + 1) ** 3.0


def _sharp(alpha: float) -> Iterator[Setting]:
    """Settings in which each method's error rate is known."""
    yield Setting(
        "independent, all 6 true",
        p_values("T" * 6, independent),
        [
            *attaining(calls("sidak holm_sidak", k=(1, 2))),
            *attaining(calls("rom bh benjamini_liu unadjusted")),
            *attaining(calls("hochberg hommel fdp"), laws.bonferroni_share(6, alpha)),
            *attaining(calls("bky"), 1 / (1 + alpha)),
            *attaining(calls("adaptive_bonferroni"), laws.adaptive_rate(6, alpha, 0.5) / alpha),
        ],
    )
    yield Setting(
        "independent, 1 of 3 true",
        p_values("FFT", independent),
        attaining(calls("holm holm_sidak hochberg hommel rom fdp adaptive_holm")),
    )
    yield Setting(
        "disjoint, all 4 true",
        p_values("TTTT", disjoint).assign(w=[1, 2, 3, 4]),
        attaining(calls("bonferroni holm", weight=(None, "w"))),
    )
    yield Setting(
        "disjoint pairs, all 6 true",
        p_values("T" * 6, in_clumps(2, disjoint)),
        attaining(calls("bonferroni holm", k=2)),
    )
    yield Setting(
        "staircase, all 5 true",
        p_values("T" * 5, laws.staircase(alpha / laws.harmonic(5))),
        attaining(calls("bh", dependence="arbitrary")),
    )


def at_level(alpha: float) -> Iterator[Setting]:
    yield from _sharp(alpha)
    for truth in ("TT", "FFFT", "FFFFFTTTTT", "T" * 10):
        yield Setting(
            f"independent, {counted(truth)}",
            p_values(truth, independent).assign(w=_weights(truth)),
            ANY_DEPENDENCE + POSITIVE + INDEPENDENT + TUNED,
        )
    yield Setting(
        "independent, 4 of 8 true, the rest borderline",
        p_values("FFFFTTTT", independent, false_p=alpha / 2),
        POSITIVE + INDEPENDENT,
    )
    for truth, corr in (("T" * 10, 0.3), ("T" * 10, 0.95), ("FFFFTTTT", 0.7), ("FFTTT", 1)):
        yield Setting(
            f"correlation {corr}, {counted(truth)}",
            scenarios.normal(effects(truth), corr=corr, sides=1).assign(w=_weights(truth)),
            POSITIVE + calls("bh", weight="w"),
        )
    yield Setting(
        "two-sided, correlation -0.2, all 6 true",
        scenarios.normal([0] * 6, corr=-0.2),
        calls("sidak holm_sidak"),
    )
    for truth in ("T" * 8, "FFFFTTTT"):
        for name, law in (("disjoint", disjoint), ("disjoint pairs", in_clumps(2, disjoint))):
            scenario = p_values(truth, law).assign(w=_weights(truth))
            yield Setting(f"{name}, {counted(truth)}", scenario, ANY_DEPENDENCE + WEIGHTED)
    yield Setting(
        "staircase, all 10 true",
        p_values("T" * 10, laws.staircase(alpha / laws.harmonic(10))).assign(w=_weights("T" * 10)),
        ANY_DEPENDENCE + calls("bh", dependence="arbitrary", weight="w"),
    )
    for call in [*calls("holm", k=(1, 2)), *calls("holm", weight="w")]:
        scenario = laws.adversary("FFFTT", call, alpha, w=[3, 1, 2, 1, 4])
        yield Setting("adversary, 2 of 5 true", scenario, [call])
    yield Setting(
        "independent, all 20 true, only p < 0.3 shown",
        p_values("T" * 20, independent).pipe(lambda table: table[table["p"] < 0.3]),
        calls("bonferroni holm sidak holm_sidak hochberg hommel bh", m=20),
    )


def others() -> Iterator[Setting]:
    stepwise = calls("holm holm_sidak hochberg hommel rom bh bky benjamini_liu qvalue fdp")
    adaptive = calls("adaptive_bonferroni adaptive_holm")
    yield Setting(
        "independent, all 1,000 true",
        p_values("T" * 1000, independent),
        stepwise + adaptive + calls("sidak"),
    )
    half = "F" * 100 + "T" * 100
    yield Setting(
        "independent, 100 of 200 true",
        p_values(half, independent),
        stepwise + adaptive + calls("holm_sidak", k=10) + calls("qvalue", lam="smooth"),
    )
    yield Setting(
        "autoregressive 0.9, all 200 true",
        scenarios.normal([0] * 200, corr=0.9, structure="autoregressive", sides=1),
        calls("hochberg bh qvalue"),
    )
    yield Setting("disjoint, all 500 true", p_values("T" * 500, disjoint), calls("bonferroni holm"))
    yield Setting(
        "disjoint tens, all 100 true",
        p_values("T" * 100, in_clumps(10, disjoint)),
        calls("bonferroni holm", k=10),
    )
    yield Setting(
        "staircase, all 100 true",
        p_values("T" * 100, laws.staircase(ALPHA / laws.harmonic(100))),
        calls("bh fdp", dependence="arbitrary"),
    )
    # Three false rejections beside 20 certain ones are the fewest that pass a tenth.
    truth = "F" * 20 + "T" * 30
    for name, law, dependence in (
        ("independent", independent, "positive"),
        ("disjoint", disjoint, "arbitrary"),
    ):
        yield Setting(
            f"{name} triples, {counted(truth)}",
            p_values(truth, in_clumps(3, law)),
            calls("fdp bh", dependence=dependence),
        )
    yield Setting(
        "independent, 5 of 10 true",
        p_values("FFFFFTTTTT", independent),
        calls("adaptive_holm", published=True),
    )
    yield Setting(
        "staircase, all 10 true",
        p_values("T" * 10, laws.staircase(ALPHA)),
        calls("bh"),
        outside=True,
    )
    yield Setting(
        "correlation 0.5, all 20 true",
        scenarios.normal([0] * 20, corr=0.5, sides=1),
        calls("adaptive_bonferroni"),
        outside=True,
    )
