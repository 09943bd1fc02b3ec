"""Zhu (2017), appendix A: the error rate and power of procedures for discrete tests."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd
from scipy import stats

import pdmtp
from pdmtp import scenarios
from validation.reproduce.parts import ALPHA, PRINTED, Part, Setting, markdown

PRINTED_REPLICATES = 2_000
REPLICATES = 20_000
THREE_STANDARD_ERRORS = 0.0027  # as a two-sided p-value
PARAMETERS = ["m", "null_share", "n", "rho", "alpha"]
COUNTS = np.arange(61)  # of one Poisson variable of mean 10 or less; the rest has a chance of 1e-27


def _by_truth(m: int, null_share: float, true: float, false: float) -> np.ndarray:
    return np.where(np.arange(m) < round(m * null_share), true, false)


def binomial(m: int, null_share: float, n: int) -> scenarios.Scenario:
    return scenarios.binomial(0.1, _by_truth(m, null_share, 0.1, 0.2), n, n, alternative="less")


def poisson(m: int, null_share: float) -> scenarios.Scenario:
    return scenarios.poisson(2, _by_truth(m, null_share, 2, 10), alternative="less")


def correlated_poisson(m: int, null_share: float, rho: float) -> scenarios.Scenario:
    """Section A.2: a count shared by the first arm, and one by each kind of row in the second."""
    means = _by_truth(m, null_share, 2, 10)
    null = means == 2

    def draw(rng: np.random.Generator, count: int) -> dict:
        first, true, false = rng.poisson(rho * np.array([2, 2, 10]), (count, 1, 3)).T.swapaxes(1, 2)
        return {
            "null": null,
            "x1": rng.poisson((1 - rho) * 2, (count, m)) + first,
            "x2": rng.poisson((1 - rho) * means, (count, m)) + np.where(null, true, false),
        }

    return scenarios.from_arrays(draw).pipe(
        pdmtp.poisson_exact, x1="x1", x2="x2", alternative="less"
    )


DESIGNS = {binomial: "n", poisson: "null_share", correlated_poisson: "rho"}
"""Each scenario, with the parameter that runs across the columns of its printed tables."""


def printed_cells() -> pd.DataFrame:
    """A row for each legible cell. Tables with an odd number hold the FWER."""
    tables = []
    for scenario, across in DESIGNS.items():
        wide = pd.read_csv(PRINTED / f"zhu_{scenario.__name__}.csv")
        long = wide.melt(list(wide.columns[:4]), var_name=across, value_name="printed").dropna()
        tables.append(long.astype({across: float}).assign(design=scenario.__name__))
    cells = pd.concat(tables, ignore_index=True).fillna({"alpha": ALPHA})
    number = cells["table"].str.removeprefix("A.").astype(int)
    cells["measure"] = np.where(number % 2, "FWER", "minimal power")
    return cells.iloc[np.argsort(number, kind="stable")].reset_index(drop=True)


def _settings() -> Iterator[Setting]:
    cells = printed_cells()
    for scenario in DESIGNS:
        own = cells[cells["design"] == scenario.__name__].dropna(axis="columns")
        keys = [name for name in PARAMETERS if name in own]
        for values, rows in own.groupby(keys):
            at = {
                name: int(value) if name in ("m", "n") else float(value)
                for name, value in zip(keys, values, strict=True)
            }
            alpha = at.pop("alpha")
            yield Setting(scenario, at, list(rows["method"].unique()), REPLICATES, {"alpha": alpha})


@cache
def _chance_of_rejecting(level: float, null: bool, n: int | None) -> float:
    """Sum over all pairs of counts, with scipy's distributions and nothing of pdmtp's."""
    if n is None:
        x1, x2 = COUNTS[:, None], COUNTS
        chance = stats.poisson.pmf(x1, 2) * stats.poisson.pmf(x2, 2 if null else 10)
        p = stats.binom.cdf(x1, x1 + x2, 0.5)
    else:
        x1, x2 = np.ogrid[: n + 1, : n + 1]
        chance = stats.binom.pmf(x1, n, 0.1) * stats.binom.pmf(x2, n, 0.1 if null else 0.2)
        p = _fisher_p(n)
    return float(chance[p <= level].sum())


@cache
def _fisher_p(n: int) -> np.ndarray:
    x1, x2 = np.ogrid[: n + 1, : n + 1]
    return stats.hypergeom.cdf(x1, 2 * n, x1 + x2, n)


def exact_value(cell: pd.Series) -> float:
    """The true value of a cell of Bonferroni's or Sidak's procedure on independent counts."""
    if cell["method"] not in ("bonferroni", "sidak") or cell["rho"] > 0:
        return np.nan
    m, alpha, null = cell["m"], cell["alpha"], cell["measure"] == "FWER"
    level = alpha / m if cell["method"] == "bonferroni" else 1 - (1 - alpha) ** (1 / m)
    rows = round(m * (cell["null_share"] if null else 1 - cell["null_share"]))
    n = None if pd.isna(cell["n"]) else int(cell["n"])
    return 1 - (1 - _chance_of_rejecting(level, null, n)) ** rows


def compare(results: pd.DataFrame) -> pd.DataFrame:
    """Set our estimate beside each printed cell, with the exact test of their difference."""
    keys = [*PARAMETERS, "method", "measure"]
    ours = results.reindex(columns=[*keys, "estimate", "replicates"])
    cells = printed_cells().merge(ours, on=keys, validate="one_to_one")
    counts = cells.assign(
        theirs=(cells["printed"] * PRINTED_REPLICATES).round(),
        ours=(cells["estimate"] * cells["replicates"]).round(),
    )
    tested = counts.mtp.fisher_exact(x1="theirs", n1=PRINTED_REPLICATES, x2="ours", n2="replicates")
    pooled = (counts["theirs"] + counts["ours"]) / (PRINTED_REPLICATES + cells["replicates"])
    se = np.sqrt(pooled * (1 - pooled) * (1 / PRINTED_REPLICATES + 1 / cells["replicates"]))
    return cells.assign(
        exact=cells.apply(exact_value, axis="columns"),
        z=((cells["printed"] - cells["estimate"]) / se).fillna(0),
        p=tested["p"],
        holm=tested.mtp.holm()["p_adj"],
        differs=tested["p"] < THREE_STANDARD_ERRORS,
    )


def _setting_names(cells: pd.DataFrame) -> list[str]:
    return [
        ", ".join(f"{name}={value:g}" for name, value in row.dropna().items())
        for _, row in cells[PARAMETERS].iterrows()
    ]


def report(results: pd.DataFrame) -> Iterator[str]:
    cells = compare(results).rename(columns={"estimate": "pdmtp"})
    cells["setting"] = _setting_names(cells)
    yield (
        f"{cells['differs'].sum()} of {len(cells):,} cells differ by more than Monte Carlo error "
        f"(p < {THREE_STANDARD_ERRORS}); chance alone gives up to "
        f"{THREE_STANDARD_ERRORS * len(cells):.0f} on average. z is printed less pdmtp, in "
        "standard errors."
    )
    summary = cells.groupby(["table", "measure"], sort=False).agg(
        cells=("z", "size"),
        differ=("differs", "sum"),
        **{"mean z": ("z", "mean"), "sd of z": ("z", "std")},
    )
    yield markdown(summary.reset_index(), digits=2)
    shown = ["table", "setting", "method", "printed", "pdmtp", "exact", "p", "holm"]
    yield markdown(cells.loc[cells["differs"], shown])
    known = cells.dropna(subset="exact")
    for name, replicates in {"printed": PRINTED_REPLICATES, "pdmtp": known["replicates"]}.items():
        z = (known[name] - known["exact"]) / np.sqrt(
            known["exact"] * (1 - known["exact"]) / replicates
        )
        yield (
            f"Against the {len(known)} exact values, the {name} ones have a mean z of "
            f"{z.mean():.2f} and an sd of {z.std():.2f}; the largest is {z.abs().max():.1f}."
        )
    yield "### Every cell"
    yield markdown(cells[shown[:-1]])


def roth_less_tarone_holm(replicates: int = 4_000) -> dict[str, float]:
    """The difference in power with one false null of five, averaged over the ten correlations.

    Both methods see the same counts, so it has far less error than a cell. Zhu's R package seeks
    Roth's adjusted p-value from 1 downward, and stops at the first level that does not reject.
    """
    cells = printed_cells().query("table in ['A.12', 'A.14'] and m == 5 and null_share == 0.8")
    printed = cells.groupby("method")["printed"].mean()
    levels = [ALPHA, *np.arange(6, 10) / 100, *np.arange(1, 10) / 10]
    rejected = []
    for seed, rho in enumerate(cells["rho"].unique()):
        table = correlated_poisson(5, 0.8, rho).draw(replicates, seed=seed)
        results = [table.mtp.roth(alpha=level, by="replicate") for level in levels]
        results.append(table.mtp.tarone_holm(by="replicate"))
        rejected.append([result["reject"][~table["null"]] for result in results])
    *roth, tarone_holm = np.hstack(rejected)
    return {
        "printed": printed["roth"] - printed["tarone_holm"],
        "pdmtp": roth[0].mean() - tarone_holm.mean(),
        "rejected at every larger level too": np.all(roth, axis=0).mean() - tarone_holm.mean(),
    }


def _report_roth(_: pd.DataFrame) -> Iterator[str]:
    yield markdown(pd.DataFrame([roth_less_tarone_holm()]))


PARTS = [
    Part("Zhu (2017), Tables A.1 to A.14", report, list(_settings())),
    Part("Zhu (2017), Tables A.12 and A.14: Roth's power less Tarone-Holm's", _report_roth),
]
