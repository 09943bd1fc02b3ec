"""What a reader must know about the p-values that went into a call."""

from __future__ import annotations

import pandas as pd

from pdmtp.catalogue.registry import METHODS
from pdmtp.procedures.families.adjustments import find_support
from pdmtp.reporting.markup import Html, tag
from pdmtp.table.record import Call, Record


def raw_p_values(record: Record, call: Call, sides: str = "") -> tuple[str, str]:
    """The labelled statement of where the p-values come from; empty if that is not known."""
    test = METHODS.get(record["added"].get(str(call["arguments"].get("p")), ""))
    sentences = [f"{test.title}{sides}."] if test else []
    if call["method"] == "conditional_fdr" and call["arguments"]["support"] is not None:
        sentences.append("The method allows for the fact that each can take only certain values.")
    return "Raw p-values", " ".join(sentences)


def ignored_discreteness(df: pd.DataFrame, record: Record, counts: bool = False) -> list[Html]:
    """A warning if conditional p-values took discrete ones, or tests on `counts`, as continuous."""
    for call in record["calls"]:
        arguments = call["arguments"]
        if call["method"] != "conditional_fdr" or arguments["support"] is not None:
            continue
        if counts or find_support(df, "auto", arguments["p"]) is not None:
            words = (
                "The p-values were treated as continuous, but tests on small counts can take only "
                "a few values. The error rate can then be several times the stated level. Run an "
                "exact test, and let conditional_fdr use its support."
            )
            return [tag("p", tag("strong", "The guarantee may fail. "), words, class_="warning")]
    return []
