"""Fixed sequences, gatekeeping and subfamilies."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from pdmtp import scenarios
from validation.audit import laws
from validation.audit.checks import ALPHA, Call, Setting, calls
from validation.audit.laws import disjoint, independent, p_values

SUBFAMILIES = calls("subfamilywise", variant=("improved", "2016"))
IN_ROW_ORDER = [*calls("fixed_sequence"), *calls("fallback", weight="w")]


def _gatekeeping(*components: str) -> list[Call]:
    return [
        *calls("gatekeeping", component=components, retest=(False, True)),
        *calls("gatekeeping", component=components, kind="serial"),
        *calls("gatekeeping", component=components[-1], truncation=0.9, retest=True),
    ]


def _independent_within(truth: str) -> laws.Law:
    """Independent within a family, with the families' smallest p-values disjoint."""
    sizes = [count for family in truth.split() if (count := family.count("T"))]

    def draw(rng: np.random.Generator, replicates: int, m: int) -> np.ndarray:
        parts = []
        for size, uniform in zip(sizes, disjoint(rng, replicates, len(sizes)).T, strict=True):
            smallest = 1 - (1 - uniform[:, None]) ** (1 / size)
            rest = rng.uniform(smallest, 1, (replicates, size - 1))
            parts.append(rng.permuted(np.hstack([smallest, rest]), axis=1))
        return np.hstack(parts)

    return draw


def at_level(alpha: float) -> Iterator[Setting]:
    weights = [3, 1, 2, 0, 1, 2, 1]
    for truth in ("TTT TT TT", "FFT FT TT", "FFF FT TT", "FTT FT FF"):
        yield Setting(
            f"disjoint, {truth}",
            p_values(truth, disjoint).assign(w=weights),
            IN_ROW_ORDER + SUBFAMILIES + _gatekeeping("bonferroni", "holm"),
        )
        yield Setting(
            f"independent within families, disjoint across, {truth}",
            p_values(truth, _independent_within(truth)),
            _gatekeeping("hochberg", "hommel"),
        )
    truth = "FTT FT TT"
    yield Setting(
        f"correlation 0.8, {truth}",
        scenarios.normal(laws.effects(truth), corr=0.8, sides=1).assign(
            family=laws.families_of(truth)
        ),
        _gatekeeping("hochberg", "hommel"),
    )
    yield Setting(
        f"disjoint, {truth}, false nulls borderline",
        p_values(truth, disjoint, false_p=alpha / 4),
        SUBFAMILIES,
    )
    truth = "FT FT FF"
    for call in [
        *calls("fallback", weight="w"),
        *calls("gatekeeping", family="family", component=("bonferroni", "holm"), retest=True),
    ]:
        yield Setting(
            f"adversary, {truth}", laws.adversary(truth, call, alpha, w=weights[:6]), [call]
        )


def others() -> Iterator[Setting]:
    yield Setting(
        "disjoint, 20 families of 5, all but the last with a false null",
        p_values("FTTTT " * 19 + "TTTTT", disjoint, false_p=ALPHA / 100).assign(w=1),
        IN_ROW_ORDER + SUBFAMILIES + calls("gatekeeping"),
    )
    truth = f"{'F' * 30} {'F' * 10}{'T' * 20} {'T' * 30}"
    yield Setting(
        "independent within families, disjoint across, 3 families of 30 with 0, 20 and 30 true",
        p_values(truth, _independent_within(truth)),
        calls("gatekeeping", component=("hochberg", "hommel"), retest=True),
    )

    def entangled(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
        table = laws.drawn("FT T", independent, rng, replicates)
        p = table["p"]
        p[:, 0] = np.where(p[:, 1] <= ALPHA / 2, 1, laws.CERTAIN_P)
        return table

    yield Setting(
        "FT T, the false null failing when its neighbour is small",
        scenarios.from_arrays(entangled),
        calls("subfamilywise"),
        outside=True,
    )
