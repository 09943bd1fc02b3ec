"""The page for a medical reviewer: the counts, the overview, the findings and the events."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import decides
from pdmtp.catalogue.wording import Nouns, counted
from pdmtp.procedures.safety.study import missing_terms, study
from pdmtp.reporting import cells, wording
from pdmtp.reporting.blocks import Block, Bullets, Findings, Heading, Paragraph, Strong
from pdmtp.reporting.forest import Forest
from pdmtp.reporting.notices import notices
from pdmtp.reporting.safety_counts import counting, hidden
from pdmtp.reporting.safety_data import (
    Comparison,
    Event,
    comparisons,
    rate_columns,
    strata_label,
    treatments,
)
from pdmtp.reporting.safety_tables import MAX_SIDE_BY_SIDE, Panel, rates_table, systems_table
from pdmtp.table.columns import labels_of
from pdmtp.table.record import Call, recorded_keys

TITLE = "Safety review of adverse events"
NOUNS = Nouns(
    "event",
    "events",
    "flag",
    "body system",
    "body systems",
    counts=True,
    correlated=", as when the same subjects have nausea and vomiting",
)
_NEEDED = {"body_system", "term", "x1", "n1", "x2", "n2"}
_MAX_UNFLAGGED = 3
_MAX_ROWS_RUN_ON = 25  # a longer table starts a page
_READING = (
    "A flag is a statistical signal that calls for medical judgement. An event without a flag has "
    "not been shown to be safe: a trial seldom has enough subjects to detect rare harms."
)


def applies(df: pd.DataFrame, calls: Sequence[Call]) -> bool:
    """Tell whether this is one adjustment of adverse events, with body systems as any families."""
    call, *others = calls
    if others or df.empty or not decides(call) or _NEEDED - set(labels_of(df)):
        return False
    if "selected" not in call["columns"]:
        return True
    return set(recorded_keys(df, call, "family")) - {"treatment"} == {"body_system"}


def body(
    df: pd.DataFrame, call: Call, arms: Sequence[str] | None, min_percent: float, side_by_side: bool
) -> Iterator[Block]:
    """The page below its title."""
    alpha, stratified = call["arguments"]["alpha"], strata_label(df, call) is not None
    compared = comparisons(df, call, arms, min_percent)
    panels = _panels(df, compared, alpha, side_by_side)
    yield from notices(df, [call], NOUNS)
    yield counting(df, call, NOUNS, compared, min_percent)
    if with_overview := [p for p in panels if any(one.overview for one in p.comparisons)]:
        yield Heading(2, "Overview")
        yield Paragraph([_overview_key(compared)], "key")
        for panel in with_overview:
            yield from [Heading(3, panel.title)] if len(panels) > 1 else []
            yield panel.overview()
    yield Heading(2, "Findings")
    yield Findings([block for one in compared for block in _findings(one, alpha, stratified)])
    yield Paragraph([_READING])
    yield Heading(2, "Method and guarantee")
    yield wording.describe(df, call, NOUNS, ("Treatments", _pooled(df, call)))
    for panel in (panel for panel in panels if any(one.systems for one in panel.comparisons)):
        long = len(panel.comparisons[0].all_rows) > _MAX_ROWS_RUN_ON
        yield Heading(2, panel.title, new_page=long or panel is not panels[0])
        yield from _section(panel, hidden(compared, min_percent))
        for one in panel.comparisons if rate_columns(df) else ():
            yield from _rates(df, one)


def _panels(
    df: pd.DataFrame, compared: Sequence[Comparison], alpha: float, side_by_side: bool
) -> list[Panel]:
    drawn = [e for one in compared for e in one.all_rows if not (e.hidden or math.isnan(e.low))]
    forest = Forest.covering(
        min((event.low for event in drawn), default=-100),
        max((event.high for event in drawn), default=100),
    )
    facts = study(df)
    whole = "terms" in facts and not missing_terms(df, np.ones(len(df), dtype=bool))[0]
    complete = whole and facts["min_subjects"] <= 1
    if not side_by_side:
        return [Panel([one], forest, alpha, complete) for one in compared]
    panels = []
    for group in dict.fromkeys(one.group for one in compared):
        doses = [one for one in compared if one.group == group]
        size = math.ceil(len(doses) / math.ceil(len(doses) / MAX_SIDE_BY_SIDE))
        panels += [doses[start : start + size] for start in range(0, len(doses), size)]
    return [Panel(doses, forest, alpha, complete) for doses in panels]


def _overview_key(compared: Sequence[Comparison]) -> str:
    adjusted = any(not math.isnan(e.p_adj) for one in compared for e in one.overview)
    return (
        "Each row counts the subjects with at least one such event. Risk differences are in "
        "percentage points. "
        + (
            "Totals were adjusted too."
            if adjusted
            else "Totals are not adjusted, and are never flagged."
        )
    )


def _pooled(df: pd.DataFrame, call: Call) -> str:
    if treatments(df) < 2 or "treatment" in call["arguments"]["by"]:
        return ""
    return (
        "The comparisons of all treatments were adjusted together. They share the control arm, "
        "so their p-values are not independent."
    )


def _findings(comparison: Comparison, alpha: float, stratified: bool) -> Iterator[Block]:
    systems, events = comparison.systems, comparison.events

    def item(event: Event, where: str) -> list[str]:
        rates = ""
        if not math.isnan(event.difference):
            side = "more" if event.difference > 0 else "less" if event.difference < 0 else "as"
            within = " within the strata; in all" if stratified else ""
            first, second = (
                cells.affected(x, n).replace(" ", "\u00a0")
                for x, n in ((event.x1, event.n1), (event.x2, event.n2))
            )
            rates = f"{side} frequent with {comparison.arms[0]}{within}, {first} against {second}; "
        kind, p = ("adjusted", event.p_adj) if event.flagged else ("raw", event.p)
        words = (
            f"{f' ({where})' if where else ''}: {rates}{kind} p-value {cells.p_value(p, alpha)}."
        )
        return [Strong(event.term) if event.flagged else event.term, words]

    yield Heading(3, comparison.title)
    if systems and systems[0].selected is not None and systems[0].name:
        names = [system.name for system in systems if system.selected]
        share = f"{len(names):,} of {counted(len(systems), 'body system')} selected"
        yield Paragraph([Strong(share), f": {'; '.join(names)}." if names else "."])
    placed = [(event, system.title) for system in systems for event in system.events]
    placed.sort(key=lambda place: math.inf if math.isnan(place[0].p) else place[0].p)
    flagged = [item(*place) for place in placed if place[0].flagged]
    share = f"{len(flagged):,} of {counted(len(events), 'event')} flagged"
    untested = sum(math.isnan(event.p_adj) for event in events)
    rest = f" ({untested:,} without a p-value)" if untested > 0 else ""
    yield Paragraph([Strong(share), rest, ":" if flagged else "."])
    yield from [Bullets(flagged)] if flagged else []
    totals = [(e, "") for e in comparison.overview] + [
        (s.total, s.title) for s in systems if s.total
    ]
    if flagged := [item(*place) for place in totals if place[0].flagged]:
        yield Paragraph([Strong(f"{counted(len(flagged), 'total')} flagged"), ":"])
        yield Bullets(flagged)
    if near := [place for place in placed if place[0].p <= alpha and not place[0].flagged]:
        strongest = [place for place in near if not place[0].hidden][:_MAX_UNFLAGGED]
        which = " that are shown" if any(event.hidden for event, _ in near) else ""
        words = (
            f"Not flagged, but with a raw p-value of at most {alpha:g}, which chance can give: "
            f"{counted(len(near), 'event')}."
        )
        yield Paragraph(
            [words, f" The strongest{which}:" if 0 < len(strongest) < len(near) else ""]
        )
        yield from [Bullets([item(*place) for place in strongest])] if strongest else []


def _section(panel: Panel, not_shown: str) -> Iterator[Block]:
    single = len(panel.comparisons) == 1
    systems = [system for one in panel.comparisons for system in one.systems]
    selects, totals = systems[0].selected is not None, any(system.total for system in systems)
    ranked = bool(systems[0].name) and (selects or not totals)
    for one in (one for one in panel.comparisons if ranked and one.systems):
        order = "The selected ones come first. " if selects else ""
        order += "Smaller p-values are stronger evidence."
        if not math.isnan(cut := one.systems[0].cut):
            order += f" The rule selects a body system if its p is at most {cells.rounded(cut)}."
        yield Heading(3, "Body systems" if single else f"Body systems, {one.arms[0]}")
        yield Paragraph([order], "key")
        yield systems_table(one.systems)
    treated, control = panel.comparisons[0].arms
    key = [
        f"An event is flagged ({cells.FLAG}, bold) if its adjusted p-value (Adj. p) is at most "
        f"{panel.alpha:g}.",
        "In a body system that is not selected, it is set to 1." if selects else "",
        "A body system's row counts each subject once, and so is not a sum." if totals else "",
        f"The risk difference is {treated if single else 'the treatment'} minus {control}, in "
        "percentage points. Its 95% confidence interval (Miettinen-Nurminen) is not adjusted, so "
        "it can exclude 0 for an event that is not flagged.",
        not_shown,
    ]
    yield from [Heading(3, "Events")] if ranked else []
    yield Paragraph([" ".join(filter(None, key))], "key")
    yield panel.events()


def _rates(df: pd.DataFrame, comparison: Comparison) -> Iterator[Block]:
    facts = study(df)
    key = (
        f"A rate is the number of records per 100 years of exposure (ADSL's {facts['exposure']}). "
        "These rates are not tested, since one subject's records are not independent."
    )
    if facts["onset"] is not None:
        key = (
            "A rate is the number of affected subjects per 100 years at risk. A subject is at risk "
            f"until the day of the first such event (ADAE's {facts['onset']}), or else for the "
            f"days of exposure (ADSL's {facts['exposure']}). The 95% confidence interval "
            "(Miettinen-Nurminen) is not adjusted."
        )
    yield Heading(3, f"Rates per 100 years: {comparison.title}")
    yield Paragraph([key], "key")
    yield rates_table(comparison, facts["onset"] is not None)
