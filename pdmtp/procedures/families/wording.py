"""How the family methods explain themselves in a report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pdmtp.catalogue.wording import Nouns, Wording, percent
from pdmtp.procedures.discrete.supports import find_support
from pdmtp.table.record import Call

_COMBINATIONS = {
    "minp": "its smallest p-value times the number of p-values in it",
    "simes": "Simes' combination of its p-values",
    "fisher": "Fisher's combination of its p-values",
    "stouffer": "Stouffer's combination of its p-values",
    "discrete": "the sum of its tests' chances of a p-value as small as its smallest",
    "smallest": "its smallest p-value",
}


def conditional_fdr(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    arguments = call["arguments"]
    p_values = doubt = ""
    if arguments["support"] is not None:
        p_values = "The method allows for the fact that each can take only certain values."
    elif n.counts or find_support(df, "auto", arguments["p"]) is not None:
        doubt = (
            "The p-values were treated as continuous, but tests on small counts can take only "
            "a few values. The error rate can then be several times the stated level. Run an "
            "exact test, and let conditional_fdr use its support."
        )
    return Wording(
        selection=_selection(arguments, arguments["combine"], n),
        testing=f"In a selected {n.family}, a p-value that the selection rested on is enlarged to "
        f"allow for that. All are then adjusted for the number of {n.rows} there "
        "(Benjamini-Hochberg).",
        caution=f"If {n.rows} within a {n.family} are correlated{n.correlated}, the guarantee can "
        "fail badly: at a correlation of 0.5, a nominal 5% can be 70%. The Benjamini-Bogomolov "
        "procedure (benjamini_bogomolov) allows for positive correlation.",
        p_values=p_values,
        doubt=doubt,
        unused=("select", "k") if arguments["threshold"] else (),
    )


def benjamini_bogomolov(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    arguments = call["arguments"]
    testing = f"{_within(n)}, the more strictly the fewer {n.families} are selected."
    if arguments.get("support") is None:
        return Wording(selection=_selection(arguments, arguments["combine"], n), testing=testing)
    return Wording(
        selection=_selection({**arguments, "combine": "discrete"}, "discrete", n),
        testing=f"{testing} The {n.rows} whose p-value could not have reached "
        f"{arguments['alpha']:g} are not counted, and neither is a {n.family} that has no others.",
        unused=("combine",),
    )


def double_fdr(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    combine = "smallest" if call["arguments"]["version"] == 2004 else "simes"
    return Wording(
        selection=_selection(call["arguments"], combine, n),
        testing=f"{_within(n)}, with no allowance for the selection.",
    )


def group_bh(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    return Wording(
        selection=f"A {n.family} is selected if it shows a signal when taken by itself. The more "
        f"it shows, the more weight its {n.rows} get.",
        caution=f"Where few {n.rows} have a real effect, the true rate can be many times higher.",
    )


def p_filter(df: pd.DataFrame, call: Call, n: Nouns) -> Wording:
    return Wording(
        selection=f"A {n.family} is selected if it holds a {n.rejection}. On average, at most "
        f"{_selection_level(call['arguments'])} of the selected {n.families} have no real effect."
    )


def _within(n: Nouns) -> str:
    return (
        f"In a selected {n.family}, the p-values are adjusted for the number of {n.rows} there "
        "(Benjamini-Hochberg)"
    )


def _selection(arguments: Mapping[str, Any], combine: str, n: Nouns) -> str:
    combined = f"The p-value of a {n.family} is {_COMBINATIONS[combine]}."
    if threshold := arguments.get("threshold"):
        rule = f"A {n.family} is selected if its p-value is at most {threshold:g}."
        if combine == "minp":
            rule = f"A {n.family} is selected if any of its raw p-values is at most {threshold:g}."
        rule += f" This fixed cut does not limit how many {n.families} are selected by chance."
        return f"{rule} {combined}"
    return f"{combined} {_selection_rule(arguments, n)}"


def _selection_rule(arguments: Mapping[str, Any], n: Nouns) -> str:
    select, level = arguments.get("select", "bh"), _selection_level(arguments)
    if select == "bh":
        return f"The Benjamini-Hochberg rule at {level} selects among these."
    k = arguments["k"]
    wrong = f"even one {n.family}" if k == 1 else f"{k} or more {n.families}"
    independent = [f"the {n.families}"] if select == "sidak" else []
    if arguments["combine"] in ("fisher", "stouffer"):
        independent.append(f"the {n.rows} within a {n.family}")
    proviso = f", if {' and '.join(independent)} are independent" if independent else ""
    return (
        f"{select.title()}'s rule selects among these, so that the chance of selecting {wrong} "
        f"without any real effect is at most {level}{proviso}."
    )


def _selection_level(arguments: Mapping[str, Any]) -> str:
    return percent(arguments["alpha_select"] or arguments["alpha"])
