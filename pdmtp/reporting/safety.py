"""The page for a medical reviewer: findings, method, body systems and events."""

from __future__ import annotations

import math
from collections.abc import Sequence

import pandas as pd

from pdmtp.catalogue.calls import decides, raw_test, wording_of
from pdmtp.catalogue.wording import Nouns, counted
from pdmtp.reporting import cells, wording
from pdmtp.reporting.forest import Forest
from pdmtp.reporting.markup import Html, join, lines, table, tag
from pdmtp.reporting.notices import notices
from pdmtp.reporting.safety_data import (
    Comparison,
    Event,
    System,
    comparisons,
    fisher_alternatives,
    study,
    treatments,
)
from pdmtp.table.columns import labels_of
from pdmtp.table.record import Call, recorded_keys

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
_STANDARD_FLAGS = {"SAFFL": "safety population", "TRTEMFL": "treatment-emergent events"}
_SELECTED = "\N{BLACK RIGHT-POINTING POINTER} Selected"
_MAX_UNFLAGGED = 3
_SIDES = {
    "two-sided": ", two-sided",
    "greater": ", one-sided: it looks only for events that are more frequent in the treated arm",
    "less": ", one-sided: it looks only for events that are less frequent in the treated arm, "
    "and so cannot show a harm",
}


def applies(df: pd.DataFrame, calls: Sequence[Call]) -> bool:
    """Tell whether this is one adjustment of adverse events, with body systems as any families."""
    call, *others = calls
    if others or df.empty or not decides(call) or _NEEDED - set(labels_of(df)):
        return False
    if "selected" not in call["columns"]:
        return True
    return set(recorded_keys(df, call, "family")) - {"treatment"} == {"body_system"}


def body(df: pd.DataFrame, call: Call, arms: Sequence[str] | None) -> list[Html]:
    """The page below its title."""
    alpha = call["arguments"]["alpha"]
    compared = comparisons(df, call, arms)
    drawn = [event for one in compared for event in one.events if not math.isnan(event.low)]
    forest = Forest.covering(
        min((event.low for event in drawn), default=-100),
        max((event.high for event in drawn), default=100),
    )
    reading = (
        "A flag is a statistical signal that calls for medical judgement. "
        "An event without a flag has not been shown to be safe: a trial seldom has enough "
        "subjects to detect rare harms."
    )
    return [
        *notices(df, [call], NOUNS),
        tag("h2", "Findings"),
        tag("div", lines(_findings(one, alpha) for one in compared), class_="findings"),
        tag("p", reading),
        tag("h2", "Method and guarantee"),
        wording.describe(
            df,
            call,
            NOUNS,
            ("Counts", _counted(df)),
            _raw_p_values(df, call),
            ("Treatments", _pooled(df, call)),
        ),
        *(_section(one, forest, alpha) for one in compared),
    ]


def _raw_p_values(df: pd.DataFrame, call: Call) -> tuple[str, str]:
    sides = fisher_alternatives(df, call)
    if sides == [] and not (raw_test(df, call) or call)["arguments"]:
        # An older record names the test but cannot vouch for it, and the counts disagree.
        return "Raw p-values", wording_of(df, call, NOUNS).p_values
    return wording.raw_p_values(
        df, call, NOUNS, _SIDES[sides[0]] if sides and not sides[1:] else ""
    )


def _counted(df: pd.DataFrame) -> str:
    facts = study(df)
    if not facts:
        return ""
    words = (
        f"Of the records and subjects that were supplied, which may be a selection from the "
        f"study's, the table counts {_flagged(facts['emergent'], 'records')} of "
        f"{_flagged(facts['population'], 'subjects')}. A subject counts once for each event."
    )
    if facts["min_subjects"] > 1:
        words += (
            f" Events in fewer than {facts['min_subjects']} subjects of the two arms together "
            "are left out."
        )
    return words


def _flagged(flag: object, noun: str) -> str:
    if flag is None:
        return f"all {noun}"
    return f"the {_STANDARD_FLAGS.get(str(flag).upper(), f'flagged {noun}')} ({flag})"


def _pooled(df: pd.DataFrame, call: Call) -> str:
    if treatments(df) < 2 or "treatment" in call["arguments"]["by"]:
        return ""
    return (
        "The comparisons of all treatments were adjusted together. They share the control arm, "
        "so their p-values are not independent."
    )


def _findings(comparison: Comparison, alpha: float) -> Html:
    systems, events = comparison.systems, comparison.events
    parts = [tag("h3", comparison.title)]
    if systems[0].selected is not None:
        names = [system.name for system in systems if system.selected]
        share = f"{len(names):,} of {counted(len(systems), 'body system')} selected"
        listed = f": {'; '.join(names)}." if names else "."
        parts.append(tag("p", tag("strong", share), listed))
    placed = [(event, system) for system in systems for event in system.events]
    flagged = [_item(*place, comparison.arms, alpha) for place in placed if place[0].flagged]
    share = f"{len(flagged):,} of {counted(len(events), 'event')} flagged"
    untested = sum(math.isnan(event.p_adj) for event in events)
    rest = f" ({untested:,} without a p-value)" if untested > 0 else ""
    parts.append(tag("p", tag("strong", share), rest, ":" if flagged else "."))
    parts += [tag("ul", lines(flagged))] if flagged else []
    if near := [place for place in placed if place[0].p <= alpha and not place[0].flagged]:
        strongest = sorted(near, key=lambda place: place[0].p)[:_MAX_UNFLAGGED]
        words = (
            f"Not flagged, but with a raw p-value of at most {alpha:g}, which chance can give: "
            f"{counted(len(near), 'event')}."
        )
        parts.append(tag("p", words, (" The strongest:" if len(strongest) < len(near) else "")))
        parts.append(tag("ul", lines(_item(*place, comparison.arms, alpha) for place in strongest)))
    return lines(parts)


def _item(event: Event, system: System, arms: tuple[str, str], alpha: float) -> Html:
    rates = ""
    if not math.isnan(event.difference):
        side = "more" if event.difference > 0 else "less" if event.difference < 0 else "as"
        first, second = _percent(event.x1, event.n1), _percent(event.x2, event.n2)
        rates = f"{side} frequent with {arms[0]}, {first}% against {second}%; "
    kind, p = ("adjusted", event.p_adj) if event.flagged else ("raw", event.p)
    words = f" ({_named(system)}): {rates}{kind} p-value {cells.p_value(p, alpha)}."
    return tag("li", tag("strong", event.term) if event.flagged else event.term, words)


def _named(system: System) -> str:
    return f"Body system {system.name}" if system.name.isdigit() else system.name


def _percent(x: float, n: float) -> str:
    return cells.one_decimal(100 * x / n)


def _section(comparison: Comparison, forest: Forest, alpha: float) -> Html:
    selects = comparison.systems[0].selected is not None
    key = (
        f"An event is flagged ({cells.FLAG}, bold) if its adjusted p-value (Adj. p) is at "
        f"most {alpha:g}. "
        + ("In a body system that is not selected, it is set to 1. " if selects else "")
        + f"The risk difference is {comparison.arms[0]} minus {comparison.arms[1]}, in percentage "
        "points. Its 95% confidence interval (Miettinen-Nurminen) is not adjusted, so it can "
        "exclude 0 for an event that is not flagged."
    )
    order = (
        "The selected ones come first. " if selects else ""
    ) + "Smaller p-values are stronger evidence."
    if not math.isnan(cut := comparison.systems[0].cut):
        order += f" The rule selects a body system if its p is at most {cells.rounded(cut)}."
    parts = [
        tag("h2", comparison.title),
        tag("h3", "Body systems"),
        tag("p", order, class_="note lead-in"),
        _systems_table(comparison.systems),
        tag("h3", "Events"),
        tag("p", key, class_="note lead-in"),
        _events_table(comparison, forest, alpha),
    ]
    return tag("section", lines(parts), class_="comparison")


def _systems_table(systems: Sequence[System]) -> Html:
    combined = any(not math.isnan(system.family_p) for system in systems)
    selects = systems[0].selected is not None
    numbers = [
        "Events tested",
        "Smallest raw\u00a0p",
        *(["Body system's\u00a0p"] if combined else []),
        "Flagged events",
    ]
    head = [
        tag("th", "Body system", scope="col"),
        *(tag("th", name, scope="col", class_="number") for name in numbers),
        *([tag("th", "Selection", scope="col")] if selects else []),
    ]
    rows = []
    for system in sorted(systems, key=_evidence):
        values = [
            f"{sum(not math.isnan(event.p) for event in system.events):,}",
            cells.p_value(system.min_p),
            *(
                [cells.p_value(system.family_p, None if math.isnan(system.cut) else system.cut)]
                if combined
                else []
            ),
            f"{sum(event.flagged for event in system.events):,}",
        ]
        row = [
            tag("th", system.name, scope="row"),
            *(tag("td", value, class_="number") for value in values),
            *([tag("td", _selection(system), class_="mark")] if selects else []),
        ]
        rows.append(tag("tr", *row, class_="marked" if system.selected else None))
    return table(head, [rows], "systems")


def _evidence(system: System) -> tuple[float, ...]:
    p_values = (math.inf if math.isnan(p) else p for p in (system.family_p, system.min_p))
    return (not system.selected, *p_values)


def _selection(system: System) -> str:
    return _SELECTED if system.selected else "Not selected"


def _events_table(comparison: Comparison, forest: Forest, alpha: float) -> Html:
    events = comparison.events
    sizes = [{event.n1 for event in events}, {event.n2 for event in events}]
    fixed = all(len(size) == 1 and not math.isnan(min(size)) for size in sizes)
    arms = [
        join([name, tag("small", f"N = {min(size):,.0f}; n (%)" if fixed else "n/N (%)")])
        for name, size in zip(comparison.arms, sizes, strict=True)
    ]
    sides = tag("small", f"More with {comparison.arms[0]}\u00a0\u2192")
    head = [
        tag("th", "Event", scope="col"),
        *(tag("th", arm, scope="col", class_="number arm") for arm in arms),
        tag("th", "Risk difference", tag("small", "(95% CI)"), scope="col", class_="number"),
        tag("th", sides, forest.axis(), scope="col", class_="forest"),
        *(tag("th", name, scope="col", class_="number") for name in ("Raw\u00a0p", "Adj.\u00a0p")),
        tag("th", "Flag", scope="col"),
    ]
    groups = []
    for system in comparison.systems:
        mark = [] if system.selected is None else [" ", tag("small", _selection(system))]
        name = tag("th", _named(system), *mark, scope="rowgroup", colspan=len(head))
        rows = [_event_row(event, forest, alpha, fixed) for event in system.events]
        groups.append(
            [tag("tr", name, class_="system" + (" selected" if system.selected else "")), *rows]
        )
    return table(head, groups, "events")


def _event_row(event: Event, forest: Forest, alpha: float, fixed_sizes: bool) -> Html:
    difference, plot = cells.ABSENT, ""
    if not math.isnan(event.difference):
        interval = event.difference, event.low, event.high
        difference = "{} ({}, {})".format(*map(cells.one_decimal, interval))
        plot = forest.interval(*interval, event.flagged, f"Risk difference {difference}")
    return tag(
        "tr",
        tag("th", event.term, scope="row"),
        tag("td", _affected(event.x1, event.n1, fixed_sizes), class_="number"),
        tag("td", _affected(event.x2, event.n2, fixed_sizes), class_="number"),
        tag("td", difference, class_="number"),
        tag("td", plot, class_="forest"),
        tag("td", cells.p_value(event.p), class_="number"),
        tag("td", cells.p_value(event.p_adj, alpha), class_="number"),
        tag("td", (f"{cells.FLAG} Flagged" if event.flagged else ""), class_="mark"),
        class_="marked flagged" if event.flagged else None,
    )


def _affected(x: float, n: float, fixed_sizes: bool) -> str:
    if math.isnan(x) or not n > 0:
        return cells.ABSENT
    return f"{x:,.0f}{'' if fixed_sizes else f'/{n:,.0f}'} ({_percent(x, n)})"
