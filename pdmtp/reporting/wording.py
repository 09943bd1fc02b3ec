"""A call's method, guarantee and assumptions in plain words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

from pdmtp.catalogue.guarantees import ANY_DEPENDENCE, PROOF_IN_WORDS, Proof
from pdmtp.catalogue.registry import METHODS
from pdmtp.reporting.cells import percent, text
from pdmtp.reporting.markup import Html, facts, tag
from pdmtp.table.record import Call


@dataclass(frozen=True)
class Nouns:
    """What the reader calls a row, a rejection and a family."""

    row: str
    rows: str
    rejection: str
    family: str
    families: str


GENERAL = Nouns("test", "tests", "rejection", "family", "families")
SAFETY = Nouns("event", "events", "flag", "body system", "body systems")

_GUARANTEES = {
    "FWER": "The chance of even one false {n.rejection} is at most {alpha} "
    "(familywise error rate).",
    "k-FWER": "The chance of {k} or more false {n.rejection}s is at most {alpha} (k-FWER).",
    "FDR": "On average, at most {alpha} of the {n.rejection}s are false (false discovery rate).",
    "P(FDP > gamma)": "The chance that more than {gamma} of the {n.rejection}s are false is at "
    "most {alpha}.",
    "conditional FDR": "Within each selected {n.family}, on average at most {alpha} of the "
    "{n.rejection}s are false, even allowing for the fact that the data selected it "
    "(conditional false discovery rate).",
    "average FDR over selected families": "The share of false {n.rejection}s in a {n.family}, "
    "averaged over the selected {n.families}, is expected to be at most {alpha} (average false "
    "discovery rate).",
    "per-comparison error rate": "Each {n.row} by itself has a chance of at most {alpha} of a "
    "false {n.rejection}. There is no allowance for the number of {n.rows}.",
    "FCR": "On average, at most {alpha} of the intervals miss their true value (false coverage "
    "rate).",
    "P(FCP > gamma)": "The chance that more than {gamma} of the intervals miss their true value "
    "is at most {alpha}.",
    "none": "None for the table as a whole: these p-values are not adjusted for the number of "
    "{n.rows}, so some will be small by chance.",
}
_OTHER_GUARANTEE = "The {rate} is at most {alpha}."

_COMBINATIONS = {
    "minp": "its smallest p-value times the number of p-values in it",
    "simes": "Simes' combination of its p-values",
    "fisher": "Fisher's combination of its p-values",
    "stouffer": "Stouffer's combination of its p-values",
    "smallest": "its smallest p-value",
}

_SECOND_STAGES = {
    "conditional_fdr": "In a selected {n.family}, a p-value that the selection rested on is "
    "enlarged to allow for that. All are then adjusted for the number of {n.rows} there "
    "(Benjamini-Hochberg).",
    "benjamini_bogomolov": "In a selected {n.family}, the p-values are adjusted for the number of "
    "{n.rows} there (Benjamini-Hochberg), the more strictly the fewer {n.families} are selected.",
    "double_fdr": "In a selected {n.family}, the p-values are adjusted for the number of {n.rows} "
    "there (Benjamini-Hochberg), with no allowance for the selection.",
}

_CAUTIONS = {
    "conditional_fdr": "If {n.rows} within a {n.family} are correlated{example}, the guarantee can "
    "fail badly: at a correlation of 0.5, a nominal 5% can be 70%. The Benjamini-Bogomolov "
    "procedure (benjamini_bogomolov) allows for positive correlation.",
    "group_bh": "Where few {n.rows} have a real effect, the true rate can be many times higher.",
}


def title(call: Call) -> str:
    """The method's name in prose."""
    method = METHODS.get(call["method"])
    return method.title if method else call["method"].replace("_", "-").title()


def describe(call: Call, nouns: Nouns, *more: tuple[str, str]) -> Html:
    """List what was done, what it guarantees and when, and then `more`."""
    method = METHODS.get(call["method"])
    arguments = call["arguments"]
    unused = ["prefix", "overwrite"]
    if call["method"] == "conditional_fdr" and arguments["threshold"]:
        unused += ["select", "k"]
    given = ", ".join(
        f"{name}={value!r}"
        for name, value in arguments.items()
        if name not in unused and value is not None and value != []
    )
    return facts(
        [
            ("Method", f"{title(call)}. Source: {method.source}." if method else title(call)),
            ("Selection", _selection(call, nouns)),
            ("Testing", _SECOND_STAGES.get(call["method"], "").format(n=nouns)),
            ("Guarantee", _guarantee(call, nouns)),
            ("Assumptions", _assumptions(call, nouns)),
            ("Caution", _caution(call, nouns)),
            *more,
            ("Settings", tag("code", f"{call['method']}({given})")),
        ]
    )


def _guarantee(call: Call, nouns: Nouns) -> str:
    arguments = call["arguments"]
    levels = {name: percent(arguments.get(name) or 0) for name in ("alpha", "gamma")}
    claim = _GUARANTEES.get(call["error_rate"], _OTHER_GUARANTEE).format(
        n=nouns, k=arguments.get("k"), rate=call["error_rate"], **levels
    )
    if caveat := PROOF_IN_WORDS[cast("Proof", call["proof"])]:
        claim = f"Not assured. The method's aim: {claim[0].lower()}{claim[1:]} {caveat}"
    if arguments.get("by"):
        by = " and ".join(map(text, arguments["by"])).replace("body_system", "body system")
        claim += f" Each {by} is analysed by itself; nothing is claimed for all of them together."
    if call["alpha_dependent"]:
        claim += f" The adjusted p-values may be compared with {arguments['alpha']:g} only."
    return claim


def _assumptions(call: Call, nouns: Nouns) -> str:
    assumption = call["assumption"]
    worded = assumption.replace("families", nouns.families).replace("family", nouns.family)
    sentences = [f"The method needs {worded}."]
    if assumption == ANY_DEPENDENCE:
        sentences = [f"The {nouns.rows} may depend on each other in any way."]
    elif "PRDS" in assumption:
        sentences.append(
            f"Positive dependence (PRDS) means, roughly, that {nouns.rows} tend to show an effect "
            "together, and not one at the expense of another."
        )
    elif assumption.startswith("independent p-values"):
        sentences.append(
            f"Independence means that one {nouns.row}'s result says nothing about another's."
        )
    if call["error_rate"] != "none":
        sentences.append("The method and its settings must be chosen before the data are seen.")
    return " ".join(sentences)


def _caution(call: Call, nouns: Nouns) -> str:
    example = ", as when the same subjects have nausea and vomiting" if nouns is SAFETY else ""
    return _CAUTIONS.get(call["method"], "").format(n=nouns, example=example)


def _selection(call: Call, n: Nouns) -> str:
    arguments, method = call["arguments"], call["method"]
    if method == "group_bh":
        return (
            f"A {n.family} is selected if it shows a signal when taken by itself. The more it "
            f"shows, the more weight its {n.rows} get."
        )
    if method == "p_filter":
        return (
            f"A {n.family} is selected if it holds a {n.rejection}. On average, at most "
            f"{_selection_level(arguments)} of the selected {n.families} have no real effect."
        )
    if method not in _SECOND_STAGES:
        return ""
    combine = arguments.get("combine", "smallest" if arguments.get("version") == 2004 else "simes")
    combined = f"The p-value of a {n.family} is {_COMBINATIONS[combine].format(n=n)}."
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
