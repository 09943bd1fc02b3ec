"""Fixed sequences, gatekeeping and subfamilies."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from pdmtp import scenarios
from pdmtp.procedures.gatekeeping.kernels import ordered as kernels
from validation.audit import laws
from validation.audit.checks import ALPHA, Call, Invalid, Setting, attaining, calls
from validation.audit.laws import disjoint, independent, p_values

SUBFAMILIES = calls("subfamilywise", variant=("improved", "2016"))
IN_ROW_ORDER = [*calls("fixed_sequence"), *calls("fallback", weight="w")]
COSTLY_SUBFAMILY = "disjoint, 20 rows whose false null has p = 0.0024, then one true null"
LONG_SEQUENCE = "disjoint, 102 rows, false and true in turn"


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
        any_dependence = IN_ROW_ORDER + SUBFAMILIES + _gatekeeping("bonferroni", "holm")
        within = _gatekeeping("hochberg", "hommel")
        if "F" not in truth:
            any_dependence = attaining(any_dependence)
            within = attaining(within, laws.bonferroni_share(3, alpha))
        yield Setting(
            f"disjoint, {truth}", p_values(truth, disjoint).assign(w=weights), any_dependence
        )
        yield Setting(
            f"independent within families, disjoint across, {truth}",
            p_values(truth, _independent_within(truth)),
            within,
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


def _costly_subfamily(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
    """The false null is only just rejected, and leaves 0.0044 of 0.05 for the last true null."""
    table = laws.drawn(f"F{'T' * 19} T", disjoint, rng, replicates)
    table["p"][:, 0] = 0.0024
    return table


def others() -> Iterator[Setting]:
    yield Setting(
        COSTLY_SUBFAMILY,
        scenarios.from_arrays(_costly_subfamily),
        attaining(calls("subfamilywise")) + calls("subfamilywise", variant="2016"),
    )
    # More than 100 rows take another path through the code.
    yield Setting(
        LONG_SEQUENCE,
        p_values("FT" * 51, disjoint).assign(w=1),
        attaining(calls("fallback", weight="w")),
    )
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


def _capped_charge(
    right: Callable, p: np.ndarray, stages: kernels.Stages, variant: str
) -> np.ndarray:
    """Give back, from the second subfamily on, what those before were charged beyond 4 q."""
    families, p_adj = stages.rows, right(p, stages, variant)
    excess = np.maximum(families.sizes - kernels.spared(variant) - 4, 0) * families.min(p)
    refund = families.spread(stages.running(np.add, excess) - excess)
    return np.where(p_adj < 1, np.maximum(p_adj - refund, p), 1.0)


def _doubled_fallback(
    _: Callable, p: np.ndarray, shares: np.ndarray, starts_group: np.ndarray
) -> np.ndarray:
    """Decide at the audit's level only, with p_adj 0 or 1."""
    p_adj, passed_on = np.ones(p.size), 0.0
    for row, (value, share, starts) in enumerate(zip(p, shares, starts_group, strict=True)):
        level = ALPHA * share + (0.0 if starts else passed_on)
        p_adj[row], passed_on = (0.0, 2 * level) if value <= level else (1.0, 0.0)
    return p_adj


def invalid() -> Iterator[Invalid]:
    yield Invalid(
        "charging a subfamily at most 4 times its smallest p-value",
        "subfamilywise",
        COSTLY_SUBFAMILY,
        kernels,
        "subfamilywise",
        _capped_charge,
    )
    yield Invalid(
        "passing on twice the level when there are more than 100 rows",
        "fallback",
        LONG_SEQUENCE,
        kernels,
        "_long_fallback",
        _doubled_fallback,
        replicates=5000,
    )
