"""What a safety review says of its counts: the population, the filters, the strata and the test."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pandas as pd

from pdmtp.catalogue.calls import raw_test, wording_of
from pdmtp.catalogue.wording import Nouns, counted
from pdmtp.procedures.safety.study import study
from pdmtp.reporting import wording
from pdmtp.reporting.blocks import Facts, Strong
from pdmtp.reporting.safety_data import Comparison, alternatives, strata_label
from pdmtp.table.record import Call

_STANDARD_FLAGS = {"SAFFL": "safety population", "TRTEMFL": "treatment-emergent events"}
_SIDES = {
    "two-sided": ", two-sided",
    "greater": ", one-sided: it looks only for events that are more frequent in the treated arm",
    "less": ", one-sided: it looks only for events that are less frequent in the treated arm, "
    "and so cannot show a harm",
}


def counting(
    df: pd.DataFrame, call: Call, nouns: Nouns, compared: Sequence[Comparison], min_percent: float
) -> Facts:
    """All that is known of how the rows came about."""
    facts = study(df)
    only = (
        f"Only the records in which {facts['events']} are counted." if facts.get("events") else ""
    )
    return Facts(
        [
            ("Counts", _population(facts)),
            ("Filter", Strong(only) if only else ""),
            ("Arms", _arms(facts, compared)),
            ("Left out", _left_out(facts, compared)),
            ("Strata", _strata(df, call, facts)),
            _raw_p_values(df, call, nouns),
            ("Not shown", hidden(compared, min_percent)),
        ]
    )


def hidden(compared: Sequence[Comparison], min_percent: float) -> str:
    """Say which terms `min_percent` hides."""
    if not min_percent:
        return ""
    places = [(s.name, e) for one in compared for s in one.systems for e in s.events]
    names = {(system, event.term) for system, event in places if event.hidden}
    totals = any(event.is_total for one in compared for event in one.all_rows)
    return (
        f"Events that are not flagged and are below {min_percent:g}% in every arm are hidden: "
        f"{counted(len(names), 'event')}. They still count in the adjustment"
        f"{' and in the totals' if totals else ''}."
    )


def _population(facts: dict[str, Any]) -> str:
    if not facts:
        return ""
    return (
        f"Of the records and subjects that were supplied, which may be a selection from the "
        f"study's, the table counts {_flagged(facts['emergent'], 'records')} of "
        f"{_flagged(facts['population'], 'subjects')}. A subject counts once in each row."
    )


def _flagged(flag: object, noun: str) -> str:
    if flag is None:
        return f"all {noun}"
    return f"the {_STANDARD_FLAGS.get(str(flag).upper(), f'flagged {noun}')} ({flag})"


def _arms(facts: dict[str, Any], compared: Sequence[Comparison]) -> str:
    if "arm" not in facts:
        return ""
    shown = {one.treatment for one in compared}
    pools = [
        f" {name} is {' + '.join(arms)}." for name, arms in facts["pools"].items() if name in shown
    ]
    return f"Each subject's arm is ADSL's {facts['arm']}.{''.join(pools)}"


def _left_out(facts: dict[str, Any], compared: Sequence[Comparison]) -> str:
    if facts.get("min_subjects", 1) <= 1:
        return ""
    totals = " The totals count them." if any(one.overview for one in compared) else ""
    return (
        f"Events in fewer than {facts['min_subjects']} subjects of the two arms together are "
        f"neither listed nor tested.{totals}"
    )


def _strata(df: pd.DataFrame, call: Call, facts: dict[str, Any]) -> str:
    if strata_label(df, call) is None:
        return ""
    name = (
        f"the strata of ADSL's {facts['strata']}" if facts.get("strata") is not None else "strata"
    )
    test = raw_test(df, call)
    ignored = (
        " The p-values ignore the strata." if test and "strata" not in test["arguments"] else ""
    )
    return (
        f"The arms are compared within {name}. The risk difference is the Mantel-Haenszel mean "
        f"over these, and so need not be the difference of the two percentages.{ignored}"
    )


def _raw_p_values(df: pd.DataFrame, call: Call, nouns: Nouns) -> tuple[str, str]:
    sides = alternatives(df, call)
    if sides == [] and not (raw_test(df, call) or call)["arguments"]:
        # An older record names the test but cannot vouch for it, and the counts disagree.
        return "Raw p-values", wording_of(df, call, nouns).p_values
    return wording.raw_p_values(
        df, call, nouns, _SIDES[sides[0]] if sides and not sides[1:] else ""
    )
