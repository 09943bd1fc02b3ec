"""A call's method, guarantee and assumptions in plain words."""

from __future__ import annotations

from typing import cast

import pandas as pd

from pdmtp.catalogue.calls import raw_test, title_of, wording_of
from pdmtp.catalogue.error_rates import NO_RATE, error_rate_named
from pdmtp.catalogue.guarantees import ANY_DEPENDENCE, PROOF_IN_WORDS, Proof
from pdmtp.catalogue.registry import METHODS
from pdmtp.catalogue.wording import Nouns
from pdmtp.reporting.blocks import Code, Facts
from pdmtp.reporting.cells import text
from pdmtp.table.record import Call, is_only_described


def describe(df: pd.DataFrame, call: Call, nouns: Nouns, *more: tuple[str, str]) -> Facts:
    """List what was done, what it guarantees and when, and then `more`."""
    method, own = METHODS.get(call["method"]), wording_of(df, call, nouns)
    given = ", ".join(
        f"{name}={'...' if is_only_described(value) else repr(value)}"
        for name, value in call["arguments"].items()
        if name not in ("prefix", "overwrite", *own.unused) and value is not None and value != []
    )
    title = title_of(call)
    return Facts(
        [
            ("Method", f"{title}. Source: {method.source}." if method else title),
            ("Selection", own.selection),
            ("Testing", own.testing),
            ("Guarantee", _guarantee(call, nouns)),
            ("Assumptions", _assumptions(call, nouns)),
            ("Caution", own.caution),
            *more,
            ("Settings", Code(f"{call['method']}({given})")),
        ]
    )


def raw_p_values(df: pd.DataFrame, call: Call, nouns: Nouns, sides: str = "") -> tuple[str, str]:
    """The labelled statement of where the p-values come from; empty if that is not known."""
    test = raw_test(df, call)
    sentences = [f"{title_of(test)}{sides}." if test else "", wording_of(df, call, nouns).p_values]
    return "Raw p-values", " ".join(filter(None, sentences))


def _guarantee(call: Call, nouns: Nouns) -> str:
    arguments = call["arguments"]
    claim = error_rate_named(call["error_rate"]).in_words(arguments, nouns)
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
    if call["error_rate"] != NO_RATE.name:
        sentences.append("The method and its settings must be chosen before the data are seen.")
    return " ".join(sentences)
