"""The tables of a safety review. A panel is one comparison, or several doses side by side."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from pdmtp.errors import InputError
from pdmtp.procedures.safety.measures import DAYS_IN_100_YEARS
from pdmtp.procedures.safety.tally import UNCODED
from pdmtp.reporting import cells
from pdmtp.reporting.blocks import Cell, ColumnKind, Row, RowKind, Table
from pdmtp.reporting.forest import Forest
from pdmtp.reporting.safety_data import Comparison, Event, System

Item = TypeVar("Item")

MAX_SIDE_BY_SIDE = 3
_MAX_WITH_PLOTS = 2
_SELECTED = "\N{BLACK RIGHT-POINTING POINTER} Selected"
_RAW, _ADJUSTED = "Raw\u00a0p", "Adj.\u00a0p"


@dataclass(frozen=True)
class Panel:
    """Comparisons with one control. If the table is `complete`, an absent term was not seen."""

    comparisons: Sequence[Comparison]
    forest: Forest
    alpha: float
    complete: bool

    @property
    def title(self) -> str:
        *others, last = (one.arms[0] for one in self.comparisons)
        first = self.comparisons[0]
        doses = f"{', '.join(others)} and {last}" if others else last
        return f"{doses} against {first.arms[1]}{first.group}"

    def overview(self) -> Table:
        """Any event, and the further totals."""
        lines = _aligned([[(e.term, e) for e in one.overview] for one in self.comparisons])
        adjusted = any(e and not math.isnan(e.p_adj) for _, events in lines for e in events)
        layout = _Layout(self, adjusted)
        rows = [layout.row(Cell(name, _first(events).note), events) for name, events in lines]
        return layout.table("overview", "Event", [rows])

    def events(self) -> Table:
        """The terms that are shown, each body system under its total."""
        layout, groups = _Layout(self, adjusted=True), []
        firsts = [next(filter(lambda e: e.is_any, one.overview), None) for one in self.comparisons]
        if any(firsts):
            groups.append([layout.row(Cell(_first(firsts).term), firsts, "total")])
        for _, systems in _aligned(
            [[(s.name, s) for s in one.systems] for one in self.comparisons]
        ):
            terms = _aligned([[(e.term, e) for e in s.shown] if s else [] for s in systems])
            name, totals = _first(systems).title, [s.total if s else None for s in systems]
            rows = [layout.row(Cell(t), events, "term" if name else "plain") for t, events in terms]
            mark = _selection(_first(systems)) if len(systems) == 1 else ""
            kind: RowKind = "selected system" if mark == _SELECTED else "system"
            if any(totals):
                rows.insert(0, layout.row(Cell(name, mark), totals, kind))
            elif name and rows:
                heading = Cell(name, mark, span=len(layout.columns))
                rows.insert(0, Row([heading], kind))
            groups += [rows] if rows else []
        return layout.table("events", "Event", groups)


class _Layout:
    """The columns of a panel's table, and its rows in them."""

    def __init__(self, panel: Panel, adjusted: bool) -> None:
        self.panel, self.adjusted = panel, adjusted
        compared = panel.comparisons
        self.single, self.plots = len(compared) == 1, len(compared) <= _MAX_WITH_PLOTS
        self.sizes = [_only(e.n1 for e in one.all_rows) for one in compared]
        self.control_size = _only(e.n2 for one in compared for e in one.all_rows)
        self.fixed = not math.isnan(sum(self.sizes, self.control_size))
        each: list[ColumnKind] = ["count", "interval", "forest", "number", "number"]
        each = [k for k in each[: None if adjusted else -1] if self.plots or k != "forest"]
        self.columns: list[ColumnKind] = ["label", "count", *each * len(compared)]
        self.columns += ["mark"] if self.single and adjusted else []
        self.width = len(each)

    def table(self, name: str, label: str, groups: Sequence[Sequence[Row]]) -> Table:
        compared = self.panel.comparisons
        treated, control = compared[0].arms
        more = f"More with {treated if self.single else 'treatment'}\u00a0\u2192"
        rest = [Cell("Risk difference", "(95% CI)")]
        rest += [Cell(small=more, plot=self.panel.forest)] if self.plots else []
        rest += [Cell(_RAW), Cell(_ADJUSTED)] if self.adjusted else [Cell(_RAW)]
        if self.single:
            arms = [self._arm(treated, self.sizes[0]), self._arm(control, self.control_size)]
            head = [[Cell(label), *arms, *rest, *([Cell("Flag")] if self.adjusted else [])]]
        else:
            doses = [Cell(one.arms[0], span=self.width) for one in compared]
            each = [cell for size in self.sizes for cell in (self._arm("", size), *rest)]
            head = [
                [Cell(), Cell(), *doses],
                [Cell(label), self._arm(control, self.control_size), *each],
            ]
        return Table(name, self.columns, head, groups, wide=not self.single)

    def row(self, label: Cell, events: Sequence[Event | None], kind: RowKind = "plain") -> Row:
        first = _first(events)
        if len({(e.x2, e.n2) for e in events if e and not math.isnan(e.x2 + e.n2)}) > 1:
            raise InputError(
                f"The treatments differ in the control's counts of {label.text!r}, so they cannot "
                "stand side by side. Leave out side_by_side=."
            )
        control = Cell(self._affected(first.x2, first.n2))
        parts = [self._cells(event, size) for event, size in zip(events, self.sizes, strict=True)]
        if not self.single:
            flagged = any(event and event.flagged for event in events)
            label = replace(label, flagged=flagged)
            return Row([label, control, *(cell for part in parts for cell in part)], kind)
        treated, *rest = parts[0]
        rest += [Cell(f"{cells.FLAG} Flagged" if first.flagged else "")] if self.adjusted else []
        return Row([label, treated, control, *rest], kind, first.flagged, first.flagged)

    def _cells(self, event: Event | None, size: float) -> list[Cell]:
        if event is None:
            count = self._affected(0, size) if self.panel.complete else cells.ABSENT
            return [Cell(count), *[Cell()] * (self.width - 1)]
        difference, plot = cells.ABSENT, None
        if not math.isnan(event.difference):
            interval = event.difference, event.low, event.high
            difference = _with_limits(*interval)
            plot = self.panel.forest.interval(
                *interval, event.flagged, f"Risk difference {difference}"
            )
        found = [Cell(self._affected(event.x1, event.n1)), Cell(difference)]
        found += [Cell(plot=plot)] if self.plots else []
        found.append(Cell(cells.p_value(event.p)))
        if self.adjusted:
            p_adj = cells.p_value(event.p_adj, self.panel.alpha)
            mark = f"{cells.FLAG}\u00a0" if event.flagged and not self.single else ""
            found.append(Cell("" if event.is_total and math.isnan(event.p_adj) else mark + p_adj))
        return [replace(cell, flagged=event.flagged and not self.single) for cell in found]

    def _arm(self, name: str, size: float) -> Cell:
        return Cell(name, f"N\u00a0=\u00a0{size:,.0f}; n\u00a0(%)" if self.fixed else "n/N (%)")

    def _affected(self, x: float, n: float) -> str:
        return cells.affected(x, n, with_total=not self.fixed)


def systems_table(systems: Sequence[System]) -> Table:
    """The body systems, ranked by their evidence."""
    combined = any(not math.isnan(system.family_p) for system in systems)
    selects = systems[0].selected is not None
    head = ["Body system", "Events tested", "Smallest raw\u00a0p"]
    head += [*(["Body system's\u00a0p"] if combined else []), "Flagged events"]
    columns: list[ColumnKind] = ["label"]
    columns += ["count"] * (len(head) - 1)
    if selects:
        head.append("Selection")
        columns.append("mark")
    rows = []
    for system in sorted(systems, key=_evidence):
        cut = None if math.isnan(system.cut) else system.cut
        values = [
            system.name,
            f"{sum(not math.isnan(event.p) for event in system.events):,}",
            cells.p_value(system.min_p),
            *([cells.p_value(system.family_p, cut)] if combined else []),
            f"{sum(event.flagged for event in system.events):,}",
            *([_selection(system)] if selects else []),
        ]
        rows.append(Row(list(map(Cell, values)), marked=bool(system.selected)))
    return Table("systems", columns, [list(map(Cell, head))], [rows])


def rates_table(comparison: Comparison, to_onset: bool) -> Table:
    """The rates of the rows that are shown: of subjects `to_onset`, or else of records."""

    def row(name: str, event: Event, kind: RowKind) -> Row:
        records1, records2, t1, t2, rate1, rate2, *difference = event.rates
        values = [name]
        for cases, days, rate in (
            (event.x1 if to_onset else records1, t1, rate1),
            (event.x2 if to_onset else records2, t2, rate2),
        ):
            values += [
                f"{cases:,.0f}",
                *map(cells.one_decimal, (100 * days / DAYS_IN_100_YEARS, rate)),
            ]
        values += [_with_limits(*difference)] if to_onset else []
        return Row(list(map(Cell, values)), kind)

    groups = [[row(event.term, event, "total") for event in comparison.overview]]
    for system in comparison.systems:
        rows = [row(e.term, e, "term" if system.title else "plain") for e in system.shown]
        if system.total:
            rows.insert(0, row(system.title, system.total, "system"))
        elif system.title and rows:
            rows.insert(0, Row([Cell(system.title, span=7 + to_onset)], "system"))
        groups.append(rows)
    each = [Cell("Subjects" if to_onset else "Records"), Cell("Years"), Cell("Rate")]
    head = [
        [Cell(), *(Cell(arm, span=3) for arm in comparison.arms)],
        [Cell("Event"), *each, *each],
    ]
    columns: list[ColumnKind] = ["label"]
    columns += ["number"] * 6
    if to_onset:
        head[0].append(Cell())
        head[1].append(Cell("Rate difference", "(95% CI)"))
        columns.append("interval")
    return Table("rates", columns, head, list(filter(None, groups)))


def _with_limits(estimate: float, low: float, high: float) -> str:
    if abs(estimate) < 0.05 and high - low > 1:  # a further digit would say nothing
        estimate = 0.0
    return "{} ({}, {})".format(*map(cells.one_decimal, (estimate, low, high)))


def _evidence(system: System) -> tuple[float, ...]:
    p_values = (math.inf if math.isnan(p) else p for p in (system.family_p, system.min_p))
    return (not system.selected, *p_values)


def _selection(system: System) -> str:
    return "" if system.selected is None else _SELECTED if system.selected else "Not selected"


def _only(sizes: Iterable[float]) -> float:
    """The one size that all rows have, or else NaN."""
    distinct = set(sizes)
    return distinct.pop() if len(distinct) == 1 else math.nan


def _first(items: Iterable[Item | None]) -> Item:
    return next(item for item in items if item is not None)


def _aligned(lists: Sequence[Sequence[tuple[str, Item]]]) -> list[tuple[str, list[Item | None]]]:
    """Match named items across lists: in alphabetical order if each list is, else as they come."""
    lines: dict[tuple[str, int], list[Item | None]] = {}
    for place, items in enumerate(lists):
        seen: Counter[str] = Counter()
        for name, item in items:
            seen[name] += 1
            lines.setdefault((name, seen[name]), [None] * len(lists))[place] = item

    def alphabetical(line: tuple[str, object]) -> tuple[bool, str]:
        return line[0] == UNCODED, line[0].casefold()

    found = [(name, items) for (name, _), items in lines.items()]
    keys = [list(map(alphabetical, items)) for items in lists]
    return sorted(found, key=alphabetical) if all(one == sorted(one) for one in keys) else found
