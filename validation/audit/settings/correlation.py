"""The procedures that know the correlations, or learn them by permutation."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np
import pandas as pd

import pdmtp
from pdmtp import scenarios
from pdmtp.procedures.correlation.kernels.rules import MaxT
from validation.audit.checks import Call, Experiment, Invalid, Setting, attaining, calls
from validation.audit.laws import bonferroni_share, counted, effects

PAIRWISE = [*calls("seneta_chen"), *calls("correlated_holm", k=(1, 2, 3))]
OTHER_BOUNDS = calls("correlated_holm", bound=("kounias", "average"))
JOINT = [*attaining(calls("max_t", step="down")), *calls("max_t", step="single")]
UNLIKE_PAIRS = "2-sided, two independent true nulls, then two false ones with correlation 0.99"


def _all_pairs(groups: int) -> np.ndarray:
    """The singular correlation matrix of all differences between equal groups."""
    unit = np.eye(groups)
    contrasts = np.array([a - b for a, b in itertools.combinations(unit, 2)])
    return contrasts @ contrasts.T / 2


def _stepping_up() -> Iterator[Setting]:
    """The constants are solved so that any number of true nulls uses all of alpha."""
    tried = attaining(calls("max_t", step=("up", 2, 4)))
    for truth, corr, sides in (("T" * 6, 0.5, 1), ("FFTTTTT", 0.9, 2)):
        yield Setting(
            f"stepping up, {sides}-sided, correlation {corr}, {counted(truth)}",
            scenarios.normal(effects(truth), corr=corr, sides=sides),
            tried,
        )
    yield Setting(
        "stepping up, 2-sided t on 5 degrees, correlation 0.3, 3 of 4 true",
        scenarios.t(effects("FTTT"), 5, pooled=True, corr=0.3),
        attaining(calls("max_t", step="up")),
    )


def _pairs_of_means() -> Iterator[Setting]:
    one, other = np.array(list(itertools.combinations(range(4), 2))).T
    for name, means in (
        ("3 equal", [0, 0, 0, 60]),
        ("2 and 2", [0, 0, 60, 60]),
        ("2 and 2, close", [0, 0, 2, 2]),
    ):
        differences = np.take(means, other) - np.take(means, one)
        joint = calls("max_t", pair=["one", "other"])
        yield Setting(
            f"all pairs of 4 means, {name}",
            scenarios.normal(differences, corr=_all_pairs(4)).assign(one=one, other=other),
            calls("correlated_holm", pair=["one", "other"])
            + (attaining(joint) if name == "3 equal" else joint),
            replicates=20_000,
            quick=name == "3 equal",
        )


def at_level(alpha: float) -> Iterator[Setting]:
    yield from _stepping_up()
    yield from _pairs_of_means()
    for truth, corr, sides in (
        ("TTT", 0.9, 2),
        ("TTTT", -1 / 3, 1),
        ("FFFTT", 0.99, 1),
        ("FFTTTT", 0.5, 2),
    ):
        yield Setting(
            f"{sides}-sided, correlation {corr:.2g}, {counted(truth)}",
            scenarios.normal(effects(truth), corr=corr, sides=sides),
            PAIRWISE + JOINT,
        )
    yield Setting(
        "1-sided t on 3 degrees, correlation 0.5, 3 of 4 true",
        scenarios.t(effects("FTTT"), 3, pooled=True, corr=0.5, sides=1),
        PAIRWISE + JOINT,
    )
    yield Setting(
        "2-sided t on 8 degrees, all pairs of 4 groups, all true",
        scenarios.t([0] * 6, 8, pooled=True, corr=_all_pairs(4)),
        PAIRWISE + OTHER_BOUNDS + JOINT,
        quick=False,
    )
    for name, scenario in (
        (
            "1-sided, autoregressive -0.9, FTFTT",
            scenarios.normal(effects("FTFTT"), corr=-0.9, structure="autoregressive", sides=1),
        ),
        (
            "2-sided, correlation 0.95 in pairs, FFTTTT",
            scenarios.normal(effects("FFTTTT"), corr=0.95, block_size=2),
        ),
    ):
        yield Setting(name, scenario, PAIRWISE + OTHER_BOUNDS + JOINT)
    corr = np.eye(4)
    corr[2, 3] = corr[3, 2] = 0.99
    yield Setting(
        UNLIKE_PAIRS,
        scenarios.normal(effects("TTFF"), corr=corr),
        [
            *attaining(calls("max_t correlated_holm")),  # Hunter's bound is exact for a pair
            *attaining(calls("seneta_chen"), bonferroni_share(2, alpha)),
        ],
    )


def _permutation_test(rng: np.random.Generator) -> pd.DataFrame:
    shift = effects("FFTTTTTTTT")[:, None] * (np.arange(12) < 5)
    values = shift + rng.exponential(size=(10, 12)) + rng.exponential(size=12)
    groups = ["a"] * 5 + ["b"] * 7
    seed = int(rng.integers(2**32))
    result = pdmtp.westfall_young(pd.DataFrame(values), groups, permutations=99, seed=seed)
    return pd.DataFrame({"null": shift[:, 0] == 0, "p": result["p_adj"]})


def _korn(rng: np.random.Generator, replicates: int, alpha: float, k: int) -> bool:
    shift = effects("FFFTTTTTTT")[:, None] * (np.arange(12) < 5)
    values = shift + rng.exponential(size=(10, 12)) + rng.exponential(size=12)
    seed = int(rng.integers(2**32))
    result = pdmtp.westfall_young(
        pd.DataFrame(values), np.arange(12) < 5, permutations=99, seed=seed, alpha=alpha, k=k
    )
    return result["reject"][3:].sum() >= k


def others() -> Iterator[Setting]:
    yield Setting(
        "2-sided, correlation 0.5, all 50 true",
        scenarios.normal([0] * 50, corr=0.5),
        calls("seneta_chen max_t") + calls("correlated_holm", k=(1, 5)),
    )
    for corr in (0.75, 0.9):
        yield Setting(
            f"1-sided, correlation {corr}, all 10 true",
            scenarios.normal([0] * 10, corr=corr, sides=1),
            calls("correlated_holm", k=2, published=(False, True)),
        )
    yield Setting(
        "skewed and correlated values, groups of 5 and 7, 8 of 10 true",
        _permutation_test,
        # Drawing the observed arrangement again, one of 792, costs a little of the level.
        attaining([Call("westfall_young", {"permutations": 99}, ("FWER",), applied=True)], 0.95),
        replicates=5000,
    )
    yield Setting(
        "k-FWER, skewed and correlated values, groups of 5 and 7, 7 of 10 true",
        Experiment(_korn, batch=1),
        [Call("westfall_young", {"k": 2}, ("k-FWER",))],
        replicates=5000,
    )


def invalid() -> Iterator[Invalid]:
    yield Invalid(
        "dropping the matrix's rows in table order",
        "max_t",
        UNLIKE_PAIRS,
        MaxT,
        "general",
        lambda general, rule, p, order, *rest: general(rule, p, np.sort(order), *rest),
    )
