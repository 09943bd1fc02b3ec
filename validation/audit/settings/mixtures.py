"""Mixtures, graphs of families, co-primary endpoints, and arms dropped at an interim."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import ndtr

from pdmtp import Graph, combination_test, scenarios
from pdmtp.procedures.gatekeeping.kernels import family_graph, mixture
from pdmtp.procedures.graphs import combination
from validation.audit import laws
from validation.audit.checks import Experiment, Invalid, Setting, attaining, calls
from validation.audit.laws import disjoint, independent, p_values

COLUMNS = {"dose": list("ababab"), "name": ["a1", "b1", "a2", "b2", "a3", "b3"]}
REQUIRES = {"a2": [["a1"]], "b2": [["a1", "b1"]], "b3": [["a2", "b2"], ["b1"]]}
FORWARD = Graph([0.7, 0.3, 0], [[0, 0.4, 0.6], [0, 0, 1], [0, 0, 0]])
BACK = Graph([0.6, 0.3, 0.1], [[0, 0.7, 0.3], [0.5, 0, 0.5], [0.8, 0.2, 0]])
SEQUENCES = "two sequences, disjoint, FT TT TT"
LEADING_BACK = "families with edges that lead back, disjoint, FT FT TT"
BEST_ARM = "3 arms against a control, the best continued, TTT"


def _mixtures(*components: str) -> list:
    restricted = {"component": components, "exhaustive": (False, True)}
    return [
        *calls("gatekeeping", **restricted, sequence="dose", mixture=("standard", "modified")),
        *calls("gatekeeping", **restricted, hypothesis="name", requires=REQUIRES),
    ]


def _two_stages(
    truth: str, kept: int, rng: np.random.Generator, replicates: int, **arguments: object
) -> np.ndarray:
    """Arms share a control. The `kept` best go on, and the second stage's p-values are new."""
    null = laws.nulls_of(truth)
    noise = rng.standard_normal((2, replicates, null.size + 1))
    first, second = ndtr((noise[..., :1] - noise[..., 1:]) / np.sqrt(2) - laws.effects(truth, 8))
    second[first.argsort(axis=1).argsort(axis=1) >= kept] = np.nan
    trial = np.repeat(np.arange(replicates), null.size)
    df = pd.DataFrame({"trial": trial, "one": first.ravel(), "two": second.ravel()})
    result = combination_test(df, first="one", second="two", by="trial", **arguments)
    return (result["reject"].to_numpy().reshape(first.shape) & null).any(axis=1)


def at_level(alpha: float) -> Iterator[Setting]:
    # With disjoint true nulls the chance of an error is at least the sum of their first levels.
    # In FT TT TT the second dose has 3/4 of alpha, and the first gets 3/4 of the rest or more.
    for truth, share in (("TT TT TT", 1), ("FT TT TT", 15 / 16), ("FF FT TT", 15 / 16)):
        scenario = p_values(truth, disjoint).assign(**COLUMNS)
        yield Setting(
            f"two sequences, disjoint, {truth}", scenario, attaining(_mixtures("holm"), share)
        )
    for truth, corr in (("TT TT TT", 0), ("FT TT TT", 0), ("FT FT TT", 0.6)):
        normal = scenarios.normal(laws.effects(truth), corr=corr, sides=1)
        yield Setting(
            f"two sequences, correlation {corr}, {truth}",
            normal.assign(family=laws.families_of(truth), **COLUMNS),
            _mixtures("hommel") + calls("gatekeeping", component="hochberg", exhaustive=True),
            replicates=40_000,
        )
    for truth in ("TT TT TT", "FT FT TT", "TF TF FF"):
        scenario = p_values(truth, disjoint)
        back = calls("gatekeeping", graph=BACK, component=("holm", "bonferroni"))
        yield Setting(
            f"families with edges that lead back, disjoint, {truth}", scenario, attaining(back)
        )
        listed = (["fallback", "holm", "fallback"], ["holm", "all", "holm"], "fallback", "all")
        forward = calls("gatekeeping", graph=FORWARD, component=listed)
        yield Setting(f"families with edges forward, disjoint, {truth}", scenario, forward)
        in_order = calls("gatekeeping", component=listed, retest=True)
        yield Setting(f"co-primary and fallback families, disjoint, {truth}", scenario, in_order)
    claims = {"graph": Graph.holm(["high", "low"]), "hypothesis": "claim", "co_primary": True}
    for truth, law in (("FTFT", disjoint), ("FFFT", independent)):
        yield Setting(
            f"two doses with two co-primary endpoints, {law.__name__}, {truth}",
            p_values(truth, law).assign(claim=["high", "high", "low", "low"]),
            attaining(calls("graphical", **claims)),
        )
    holm = calls("combination_test", graph=Graph.holm(3), share=(0.2, 0.5))
    yield Setting(BEST_ARM, Experiment(partial(_two_stages, "TTT", 1)), holm)
    yield Setting(
        "3 arms against a control, two continued, FTT",
        Experiment(partial(_two_stages, "FTT", 2)),
        holm,
    )
    # The one true null is tested alone, by a combination that is exact.
    yield Setting(
        "3 arms against a control, all continued, FFT",
        Experiment(partial(_two_stages, "FFT", 3)),
        attaining(holm),
    )


def _without_the_dropped(
    right: Callable, test: object, first: np.ndarray, second: np.ndarray, share: float
) -> np.ndarray:
    """Test each intersection as if the arms that were dropped had never been there."""
    continued = ~np.isnan(second) @ (1 << np.arange(second.shape[1]))
    members = np.arange(1 << second.shape[1]) & continued[:, None]
    return np.take_along_axis(right(test, first, second, share), members, axis=1)


def invalid() -> Iterator[Invalid]:
    yield Invalid(
        "leaving the dropped arms out of the first stage",
        "combination_test",
        BEST_ARM,
        combination,
        "combined",
        _without_the_dropped,
    )
    yield Invalid(
        "passing on the whole level once half of a family is rejected",
        "gatekeeping",
        SEQUENCES,
        mixture.Mixture,
        "adjust",
        lambda adjust, test, p: adjust(replace(test, passes=np.full(len(test.passes), 2.0)), p),
    )
    yield Invalid(
        "passing on a rejected hypothesis's whole share along the edges",
        "gatekeeping",
        LEADING_BACK,
        family_graph,
        "reaching_shares",
        lambda shares, flow, passed: shares(
            flow, np.where(passed < 1, np.minimum(2 * passed, 0.9), 1)
        ),
    )
