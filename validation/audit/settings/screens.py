"""Covariate weights, the share of true nulls, bounds for sets, and tests of whole groups."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

import pdmtp
from pdmtp import scenarios
from pdmtp.procedures.screens.kernels import weighting
from validation.audit import laws
from validation.audit.checks import Experiment, Invalid, Setting, attaining, calls
from validation.audit.laws import counted, disjoint, effects, independent, p_values

WEIGHTED_BH = calls("covariate_bh", covariate="x", adaptive=(False, True))
WEIGHTED = WEIGHTED_BH + calls("covariate_bonferroni", covariate="x")
LABELS = "independent, all 240 true, 12 labels of which half have p = 1"

# Each makes the covariate from a uniform score on which the chance of an effect rises.
COVARIATES: dict[str, Callable[[np.random.Generator, np.ndarray], np.ndarray]] = {
    "informative": lambda rng, score: score,
    "useless": lambda rng, score: rng.random(score.shape),
    "tied": lambda rng, score: np.floor(3 * score),
}


def _screen(m: int, covariate: str, false: float, corr: float = 0) -> scenarios.Scenario:
    """One-sided z tests, a share `false` of which have a mean of 2.5."""

    def draw(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
        score = rng.random((replicates, m))
        null = rng.random(score.shape) >= 3 * false * score**2
        z = np.sqrt(1 - corr) * rng.standard_normal(score.shape) + 2.5 * ~null
        z += np.sqrt(corr) * rng.standard_normal((replicates, 1))
        return {"null": null, "p": ndtr(-z), "x": COVARIATES[covariate](rng, score)}

    return scenarios.from_arrays(draw)


def _unlike_labels() -> scenarios.Scenario:
    """The labels differ so much that the learner trusts each one's own rows."""
    labels = pd.Categorical(np.arange(240) // 20)

    def draw(rng: np.random.Generator, replicates: int) -> dict[str, np.ndarray]:
        p = np.where(np.arange(240) < 120, rng.random((replicates, 240)), 1.0)
        return {"null": np.ones(240, dtype=bool), "p": p}

    return scenarios.from_arrays(draw).assign(x=labels)


def _stacked(truth: str, law: laws.Law, rng: np.random.Generator, count: int) -> pd.DataFrame:
    table = laws.drawn(truth, law, rng, count)
    return pd.DataFrame(
        {
            "p": table["p"].ravel(),
            "null": np.tile(table["null"], count),
            "replicate": np.repeat(np.arange(count), table["null"].size),
        }
    )


def _bound_on_the_nulls(truth: str, law: laws.Law) -> Experiment:
    """Some set's bound is too high just when the set of the true nulls has a bound above 0."""

    def run(rng: np.random.Generator, count: int, **arguments: Any) -> pd.Series[bool]:
        table = _stacked(truth, law, rng, count)
        bounds = pdmtp.true_discoveries(table, selected="null", by="replicate", **arguments)
        return bounds["true_at_least"] > 0

    return Experiment(run)


def _combined(m: int, law: laws.Law) -> Experiment:
    def run(rng: np.random.Generator, count: int, alpha: float, **arguments: Any) -> Any:
        table = _stacked("T" * m, law, rng, count)
        return pdmtp.combine(table, by="replicate", **arguments)["p"] <= alpha

    return Experiment(run)


def _correlated(rng: np.random.Generator, replicates: int, m: int) -> np.ndarray:
    noise = rng.standard_normal((replicates, m)) + rng.standard_normal((replicates, 1))
    return np.asarray(ndtr(noise / np.sqrt(2)))


def _weights(alpha: float) -> Iterator[Setting]:
    yield Setting(
        "independent, all 10 true, a constant covariate",
        p_values("T" * 10, independent).assign(x=1),
        attaining(calls("covariate_bh", covariate="x", tau=0.5))
        + attaining(calls("covariate_bonferroni", covariate="x"), laws.bonferroni_share(10, alpha))
        + calls("covariate_bh", covariate="x", adaptive=True),
        replicates=40_000,
    )
    for covariate in COVARIATES:
        for false in (0, 0.2):
            name = f"20 tests, {false:.0%} false, {covariate} covariate"
            if false or covariate != "informative":
                yield Setting(name, _screen(20, covariate, false), WEIGHTED, replicates=20_000)
    strict = calls("covariate_bh", covariate="x", tau=0.01)  # one small p-value then counts most
    yield Setting(LABELS, _unlike_labels(), strict + WEIGHTED, replicates=4000)
    yield Setting(
        "independent folds of 10 disjoint tests, all 30 true",
        p_values("T" * 30, _disjoint_tens).assign(x=np.arange(30) % 3, part=np.arange(30) // 10),
        calls("covariate_bonferroni", covariate="x", fold="part"),
        replicates=20_000,
    )


def _disjoint_tens(rng: np.random.Generator, replicates: int, m: int) -> np.ndarray:
    return disjoint(rng, replicates * m // 10, 10).reshape(replicates, m)


def _null_shares(alpha: float) -> Iterator[Setting]:
    # It rejects whatever adaptive Bonferroni does, and qvalue with the true share attains alpha.
    least = float(laws.adaptive_rate(10, alpha, 0.5)) / alpha
    yield Setting(
        "independent, all 10 true, estimated share",
        p_values("T" * 10, independent),
        attaining(calls("adaptive_bh"), least) + calls("adaptive_bh", lam=(0.1, 0.8)),
    )
    yield Setting(
        "independent, 5 of 10 true, estimated share",
        p_values("FFFFFTTTTT", independent),
        calls("adaptive_bh", lam=(0.1, 0.5)) + attaining(calls("qvalue", pi0=0.5)),
    )
    yield Setting(
        "independent, 5 of 10 true, local rates",
        p_values("FFFFFTTTTT", independent),
        calls("qvalue", pi0=0.5, local=True),
        replicates=10_000,
    )


def _sets(alpha: float) -> Iterator[Setting]:
    for truth in ("T" * 10, "FFFFTTTTTT"):
        yield Setting(
            f"independent, {counted(truth)}",
            _bound_on_the_nulls(truth, independent),
            attaining(calls("true_discoveries", dependence=("positive", "independent"))),
        )
    yield Setting(
        "correlation 0.5, 6 of 10 true",
        _bound_on_the_nulls("FFFFTTTTTT", _correlated),
        calls("true_discoveries"),
    )
    yield Setting(
        "staircase, all 10 true",
        _bound_on_the_nulls("T" * 10, laws.staircase(alpha / laws.harmonic(10))),
        attaining(calls("true_discoveries", dependence="arbitrary")),
    )
    exact = calls("combine", method=("simes", "fisher", "stouffer", "cauchy"))
    exact += calls("combine", method="cai_sarkar", share=(0, 0.5))
    for m in (2, 10):
        yield Setting(f"independent, a group of {m}", _combined(m, independent), attaining(exact))
    yield Setting(
        "disjoint, a group of 10",
        _combined(10, disjoint),
        attaining(calls("combine", method="bonferroni")),
    )
    yield Setting(
        "correlation 0.5, a group of 10",
        _combined(10, _correlated),
        calls("combine") + calls("combine", method="brown", corr=0.5),
    )


def _stages() -> Iterator[Setting]:
    selection = ("FDR of selection",)
    plain = calls("stagewise", selection, false_at_least=(0, 1))
    yield Setting("independent, T T T", p_values("T T T", independent), attaining(plain))
    for truth, more in (
        ("FTTT FTTT TTTT", []),
        ("FFTT FFTT TTTT", calls("stagewise", false_at_least=2)),
        ("FFT FFT TTT TTT", calls("stagewise", within="none")),
    ):
        yield Setting(f"independent, {truth}", p_values(truth, independent), plain + more)
    yield Setting("disjoint, FTTTT", _one_family("FTTTT"), attaining(calls("stagewise")))
    yield Setting(
        "staircase, one family of 10 true nulls",
        p_values("T" * 10, laws.staircase(0.25)).assign(family=1),
        calls("stagewise", false_at_least=0),
    )
    parts = [effects(part, 2) for part in ("FTTT", "FFTT", "TTTT")]
    yield Setting(
        "correlation 0.7 within, FTTT FFTT TTTT",
        scenarios.families(parts, sides=1, corr=0.7),
        plain,
    )


def _one_family(truth: str) -> scenarios.Scenario:
    return p_values(truth, disjoint).assign(family=1)


def at_level(alpha: float) -> Iterator[Setting]:
    yield from _weights(alpha)
    yield from _null_shares(alpha)
    yield from _sets(alpha)
    yield from _stages()


def others() -> Iterator[Setting]:
    for m, replicates in ((200, 4000), (2000, 600), (20_000, 100)):
        for covariate in COVARIATES:
            name = f"{m:,} tests, 20% false, {covariate} covariate"
            yield Setting(name, _screen(m, covariate, 0.2), WEIGHTED_BH, replicates=replicates)
    yield Setting(
        "2,000 tests, 0% false, tied covariate", _screen(2000, "tied", 0), WEIGHTED, replicates=2000
    )
    correlated = _screen(1000, "informative", 0.02, corr=0.3)
    name = "1,000 tests, 2% false, informative covariate, correlation 0.3"
    yield Setting(name, correlated, WEIGHTED_BH[:1], replicates=2000)
    adaptive = WEIGHTED_BH[1:] + calls("adaptive_bh")
    yield Setting(name, correlated, adaptive, replicates=2000, outside=True)
    yield Setting(
        "1,000 tests, 0% false, the statistic as the covariate",
        _screen(1000, "useless", 0).assign(x=lambda table: (table["p"] * 10).round()),
        WEIGHTED_BH[:1],
        replicates=500,
        outside=True,
    )
    yield Setting(
        "correlation 0.5, a group of 50",
        _combined(50, _correlated),
        calls("combine", method=("fisher", "cauchy")),
        replicates=20_000,
        outside=True,
    )
    yield Setting(
        "disjoint, FTTT, where one null is false alone",
        _one_family("FTTT"),
        calls("stagewise", false_at_least=2) + calls("stagewise", within="none"),
        outside=True,
    )


def invalid() -> Iterator[Invalid]:
    yield Invalid(
        "weights learnt from all rows, their own too",
        "covariate_bh",
        LABELS,
        weighting,
        "_of_other_folds",
        lambda right, counts, parents: right(counts, parents) + counts,
        replicates=3000,
    )
