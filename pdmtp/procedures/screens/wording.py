"""How the methods for large screens explain themselves in a report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pdmtp.catalogue.wording import Nouns, Wording
from pdmtp.table.record import Call

_COMBINATIONS = {
    "simes": "Simes' test",
    "bonferroni": "Bonferroni's test, which is the smallest times their number",
    "fisher": "Fisher's method",
    "stouffer": "Stouffer's method",
    "cauchy": "the Cauchy combination test",
    "brown": "Brown's method, which is Fisher's with an allowance for correlation",
    "cai_sarkar": "Cai and Sarkar's form of Simes' test",
}


def covariate_bh(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    arguments = call["arguments"]
    testing = (
        f"{_weights(arguments, n)} The p-values over their weights are then adjusted "
        f"(Benjamini-Hochberg). No {n.row} with a p-value above {arguments['tau']:g} is rejected."
    )
    if not arguments["adaptive"]:
        return Wording(testing=testing, unused=("lam", *_unused_for_folds(arguments)))
    return Wording(
        testing=f"{testing} The weights also allow for the estimated share of true nulls.",
        caution=f"If the {n.rows} are correlated{n.correlated}, the adaptive form can exceed its "
        "level. The plain form (adaptive=False) is the safer choice then.",
        unused=_unused_for_folds(arguments),
    )


def covariate_bonferroni(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    return Wording(
        testing=f"{_weights(call['arguments'], n)} Each p-value is then divided by its weight, and "
        f"multiplied by the number of {n.rows} (Bonferroni).",
        unused=_unused_for_folds(call["arguments"]),
    )


def _weights(arguments: Mapping[str, Any], n: Nouns) -> str:
    folds = f"at random into {arguments['folds']} folds"
    if arguments["fold"] is not None:
        folds = f"into folds by {arguments['fold']}"
    return (
        f"The {n.rows} are divided {folds}. Each {n.row} gets a weight by its "
        f"{arguments['covariate']}, according to how often such {n.rows} have small p-values in "
        "the other folds."
    )


def _unused_for_folds(arguments: Mapping[str, Any]) -> tuple[str, ...]:
    return () if arguments["fold"] is None else ("folds", "seed")


def true_discoveries(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    return Wording(
        testing=f"A true discovery is a {n.row} whose null hypothesis is false. The bounds come "
        "from all the p-values of the table, and say how many a set holds, but not which they "
        "are. tdp_at_least is the bound as a share of the set."
    )


def stagewise(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    arguments = call["arguments"]
    screen = "Simes' combination of its p-values"
    if arguments["screen"] is not None:
        screen = f"taken from {arguments['screen']}"
    within = f"are not adjusted for the number of {n.rows} there"
    if arguments["within"] == "holm":
        within = f"are adjusted for the number of {n.rows} there (Holm)"
        if known := arguments["false_at_least"]:
            within += f", given that at least {known} must have a real effect"
    return Wording(
        selection=f"The p-value of a {n.family} is {screen}. The Benjamini-Hochberg rule selects "
        "among these.",
        testing=f"In a selected {n.family}, the p-values {within}. They are then divided by the "
        f"share of the {n.families} that were selected.",
    )


def combine(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    method = call["arguments"]["method"]
    return Wording(
        testing=f"The p-values of each group are combined by {_COMBINATIONS[method]}.",
        unused=() if method == "cai_sarkar" else ("share",),
    )
