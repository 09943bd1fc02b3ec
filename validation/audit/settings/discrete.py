"""Exact tests, and the procedures for their discrete p-values."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import pdmtp
from pdmtp import scenarios
from pdmtp.procedures.discrete.strata import strata_texts
from validation.audit import laws
from validation.audit.checks import Call, Experiment, Setting, attaining, calls
from validation.audit.laws import counted, disjoint, in_clumps, independent

ANY_DEPENDENCE = calls("discrete_bonferroni discrete_holm tarone tarone_holm")
FAMILYWISE = ANY_DEPENDENCE + calls("discrete_sidak discrete_hochberg roth")
FDR = calls("discrete_bh", direction=("up", "down"), adaptive=(False, True))
INDEPENDENT = FAMILYWISE + FDR


def on_supports(
    truth: str, law: laws.Law, supports: list[list[float] | None]
) -> scenarios.Scenario:
    """Round uniform p-values up to their supports, so each is as small as a valid one can be."""

    def draw(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
        table = laws.drawn(truth, law, rng, replicates)
        for p, support in zip(table["p"].T, supports, strict=True):
            if support:
                p[:] = np.take(support, np.searchsorted(support, p))
        return table

    texts = pd.Categorical([support and json.dumps(support) for support in supports])
    return scenarios.from_arrays(draw).assign(support=texts)


def at_level(alpha: float) -> Iterator[Setting]:
    # Every support has points exactly on critical values.
    two_points = [[alpha * share, 1] for share in (0.01, 0.1, 0.2, 0.3, 0.4, 1.5)]
    shared = [[*(alpha / np.arange(5, 0, -1)), 0.5, 1]] * 5
    shares = [(1 / 6, 1 / 3, 1), (1 / 4, 1 / 2), (1 / 3, 0.9), (1 / 2, 1), (1,)]
    mixed = [None, *([*(alpha * np.array(points)), 0.6, 1] for points in shares)]
    for name, supports, truths in (
        ("two-point supports", two_points, ("FTTTTT",)),
        ("one support", shared, ("TTTTT", "FFFTT")),
        ("mixed supports", mixed, ("TTTTTT", "TTFFFF", "FFFTTT")),
    ):
        for truth in truths:
            where = f"{name}, {counted(truth)}"
            scenario = on_supports(truth, independent, supports)
            yield Setting(f"independent, {where}", scenario, INDEPENDENT, proved=supports != mixed)
            step_up = calls("discrete_hochberg") * (supports is two_points)
            scenario = on_supports(truth, disjoint, supports)
            yield Setting(f"disjoint, {where}", scenario, ANY_DEPENDENCE + step_up, proved=True)
            scenario = on_supports(truth, in_clumps(2, independent), supports)
            step_up = calls("roth discrete_hochberg")
            yield Setting(
                f"independent pairs, {where}", scenario, step_up, proved=supports != mixed
            )
    yield Setting(
        "Fisher's test, rare events, all 10 true",
        scenarios.binomial(*[np.linspace(0.02, 0.2, 10)] * 2, 40, 60),
        INDEPENDENT,
    )
    yield Setting(
        "Poisson counts, one-sided, 4 of 8 true",
        scenarios.poisson([30] * 4 + [2, 4, 8, 16], [2] * 5 + [4, 8, 16], alternative="greater"),
        INDEPENDENT,
    )
    lower = alpha / (1 + alpha)  # the discrete FDR methods bound F / (1 - F), and not F
    yield Setting(
        "independent, support on Bonferroni's level, all 4 true",
        on_supports("TTTT", independent, [[lower / 4, alpha / 4, 0.5, 1]] * 4),
        attaining(FAMILYWISE, laws.bonferroni_share(4, alpha))
        + attaining(FDR, laws.bonferroni_share(4, lower) * lower / alpha),
        proved=True,
    )
    yield from _variants(alpha, mixed)
    yield from _exact_tests()


def _variants(alpha: float, mixed: list[list[float] | None]) -> Iterator[Setting]:
    weighted, by = calls("discrete_holm", weight="w"), calls("discrete_bh", dependence="arbitrary")
    step_down, weights = calls("discrete_sidak", step="down"), [1, 2, 3, 2, 4, 0]
    for truth in ("TTTTTT", "FFFTTT"):
        for name, law, tried in (
            ("independent", independent, step_down),
            ("disjoint", disjoint, []),
        ):
            yield Setting(
                f"{name}, mixed supports with weights, {counted(truth)}",
                on_supports(truth, law, mixed).assign(w=weights),
                weighted + by + tried,
            )
    # Each true null attains its share of alpha, and they never do so together.
    shares = [[1e-9, 1], *([alpha * share, 0.5, 1] for share in (0.2, 0.3, 0.5))]
    yield Setting(
        "disjoint, supports on the weighted levels, FTTT",
        on_supports("FTTT", disjoint, shares).assign(w=[5, 2, 3, 5]),
        attaining(weighted),
    )
    sidaks = [[1e-9, 1], *[[1 - (1 - alpha) ** (1 / 3), 0.5, 1]] * 3]
    yield Setting(
        "independent, supports on Sidak's level, FTTT",
        on_supports("FTTT", independent, sidaks),
        attaining(step_down),
    )
    # The first step passes at alpha / (3 (1 + 1/2 + 1/3)).
    yield Setting(
        "disjoint, support on Yekutieli's first level, all 3 true",
        on_supports("TTT", disjoint, [[alpha / 5.5, 0.9, 1]] * 3),
        attaining(by, 6 / 11),
    )


def _two_strata(rng: np.random.Generator, replicates: int, alpha: float, **arguments: Any) -> Any:
    """Two studies without an effect, randomised 3:1 and 1:3, whose risks differ."""
    sizes = np.array([[450, 150], [150, 450]])
    events = rng.binomial(sizes, [[0.4], [0.2]], (replicates, 2, 2))
    tables = np.stack([events, np.broadcast_to(sizes, events.shape)], axis=-1).reshape(-1, 2, 4)
    df = pd.DataFrame({"strata": strata_texts(tables)})
    return pdmtp.mantel_haenszel_exact(df, **arguments)["p"] <= alpha


def _exact_tests() -> Iterator[Setting]:
    """Large counts bring the size of a test close to its level.

    It falls short by less than the chance of one outcome, which here is below a third of alpha.
    """
    counts = scenarios.from_arrays(
        lambda rng, replicates: {"null": True, "x": rng.binomial(900, 0.3, (replicates, 1))}
    )
    for alternative in ("two-sided", "greater", "less"):
        side = {"alternative": alternative}
        for test, name, scenario in (
            ("fisher_exact", "arms of 300 and 500", scenarios.binomial(0.3, 0.3, 300, 500, **side)),
            ("poisson_exact", "means of 300", scenarios.poisson(300, 300, **side)),
            (
                "binomial_exact",
                "900 trials",
                counts.pipe(pdmtp.binomial_exact, x="x", n=900, prob=0.3, **side),
            ),
        ):
            tried = attaining([Call(test, side, ("FWER",), applied=True)], 2 / 3)
            yield Setting(f"one true null, {name}", scenario, tried)
    for test, scenario, arguments in (
        (
            "fisher_exact",
            scenarios.binomial(0.3, 0.3, 300, 500),
            {n: n for n in ("x1", "n1", "x2", "n2")},
        ),
        ("poisson_exact", scenarios.poisson(300, 300), {"x1": "x1", "x2": "x2"}),
        ("binomial_exact", counts, {"x": "x", "n": 900, "prob": 0.3}),
    ):
        bare = scenario.pipe(getattr(pdmtp, test), **arguments, support=False, overwrite=True)
        tried = attaining([Call(test, {"support": False}, ("FWER",), applied=True)], 2 / 3)
        yield Setting("one true null, large counts, p-values alone", bare, tried)
    forms = [{"alternative": side} for side in ("two-sided", "greater", "less")] + [
        {"support": False}
    ]
    yield Setting(
        "one true null, two studies of 600 with unlike risks and allocations",
        Experiment(_two_strata),
        attaining(
            [Call("mantel_haenszel_exact", form, ("FWER",), applied=True) for form in forms], 2 / 3
        ),
        replicates=20_000,
    )


def others() -> Iterator[Setting]:
    rates = np.geomspace(0.005, 0.2, 40)
    yield Setting(
        "Fisher's test, rare events, all 40 true",
        scenarios.binomial(rates, rates, 148, 132),
        INDEPENDENT,
    )
