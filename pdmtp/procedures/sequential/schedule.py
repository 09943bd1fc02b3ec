"""The analyses of each hypothesis, checked: their information, spending times and functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray, at_most
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.parts import GraphParts
from pdmtp.procedures.intervals.estimates import SELECTED, read_flags
from pdmtp.procedures.sequential.kernels.designs import Bounds, Designs
from pdmtp.procedures.sequential.kernels.spending import Spend
from pdmtp.procedures.sequential.layout import Layout, analysis_text
from pdmtp.procedures.sequential.spending import read_spending
from pdmtp.table.columns import Label, column, listing
from pdmtp.table.numbers import PRESENT, numeric, read_column_or_number, read_numbers
from pdmtp.table.validation import Rule

MAX_ANALYSES = 20
_LEAST_RISE = 1e-4  # of the information, in relative terms

INFORMATION = numeric(
    Rule(
        "be finite and above 0",
        lambda values: (values > 0) & (values < np.inf),
        "Give events, subjects or 1 / variance; for a coming analysis, those that are expected.",
    ),
    PRESENT,
)
SPENDING_TIME = numeric(
    Rule(
        "be above 0 and at most 1",
        lambda values: (values > 0) & at_most(values, 1.0),
        "Give the fraction of the trial that has passed, which is 1 at the final analysis.",
    ),
    PRESENT,
)
_FINAL = replace(
    SELECTED,
    rules=tuple(
        replace(rule, remedy="Put True on the final analysis of a hypothesis, and False before it.")
        for rule in SELECTED.rules
    ),
)


@dataclass(frozen=True, eq=False)
class Schedule:
    """A sound design. Each array has a value for each row of the table."""

    layout: Layout
    information: FloatArray
    time: FloatArray
    spending: IntArray  # which of `functions`
    functions: Sequence[Spend]

    def bounds(self, rows: IntArray, level: FloatArray) -> Bounds:
        """The bounds of these rows, which may repeat, each at its own level."""
        found = np.empty((3, rows.size))
        for places, designs in self._designs(rows):
            found[:, places] = designs.bounds(level[places])
        return Bounds(*found)

    def repeated_p(self, p: FloatArray) -> FloatArray:
        """The repeated p-value of each row that has a p-value."""
        found, rows = np.full(p.size, np.nan), np.flatnonzero(~np.isnan(p))
        for places, designs in self._designs(rows):
            found[rows[places]] = designs.repeated_p(p[rows[places]])
        return found

    def _designs(self, rows: IntArray) -> Iterator[tuple[IntArray, Designs]]:
        """Divide the rows by their number of earlier analyses, and give each its history."""
        looks = self.layout.look[rows]
        for look in np.unique(looks):
            places = np.flatnonzero(looks == look)
            chain = [rows[places]]
            for _ in range(look):
                chain.insert(0, self.layout.before[chain[0]])
            past, spending = np.column_stack(chain), self.spending[chain[-1]]
            yield places, Designs(self.information[past], self.time[past], spending, self.functions)


def read_graph(graph: object) -> GraphParts | None:
    """The graph, if there is one and it can be tested at several analyses."""
    if graph is None:
        return None
    if not isinstance(graph, Graph) or not len(graph):
        raise InputError(
            "graph= must be one pdmtp.Graph of one or more hypotheses, such as "
            "Graph.holm(['pfs', 'os']). Leave it out if the rows are all of one hypothesis."
        )
    if requires := graph.requires:
        raise InputError(
            f"The graph has requires= for {listing(requires)}, and logical restrictions cannot be "
            "carried from one analysis to the next. Drop requires=, and let weight reach such a "
            "hypothesis only along edges from those that it needs; for a single analysis, use "
            "graphical()."
        )
    return graph._parts


def read_time(
    df: pd.DataFrame,
    information: Label,
    planned: Label | float | None,
    spending_time: Label | None,
    final: Label | None,
) -> FloatArray:
    """The spending time of each row."""
    if (planned is None) == (spending_time is None):
        given = "neither" if planned is None else "both"
        raise InputError(
            "Pass either planned= (the information at the final analysis, as a column or a number) "
            f"or spending_time= (a column of fractions), not {given}. The last row is never taken "
            "to be final: at an interim analysis that would spend all of alpha."
        )
    if planned is None:
        time = read_numbers(df, spending_time, "spending_time", SPENDING_TIME)
    else:
        so_far = read_numbers(df, information, "information", INFORMATION)
        time = so_far / read_column_or_number(df, planned, "planned", INFORMATION)
    ended = at_most(1.0, time)
    if final is not None:
        ended = ended | read_flags(_FINAL.read(column(df, final, "final")))
    return np.where(ended, 1.0, time)


def read_schedule(
    layout: Layout, information: Label, time: FloatArray, spending: object
) -> Schedule:
    """Check that the rows make a design, and read what it still needs."""
    _check_hypotheses(layout)
    _check_analyses(layout)
    so_far = read_numbers(layout.df, information, "information", INFORMATION)
    _check_progress(layout, so_far, time)
    return Schedule(layout, so_far, time, *read_spending(layout, spending, time))


def _check_hypotheses(layout: Layout) -> None:
    """Each trial has rows for every hypothesis of the graph, or without one, for one alone."""
    counts = layout.trials.parents(layout.series).sizes
    misfits = np.flatnonzero(counts != (len(layout.names) if layout.has_graph else 1))
    if layout.df.empty or not misfits.size:
        return
    rows = np.flatnonzero(layout.trials.codes == misfits[0])
    present, within = np.unique(layout.hypothesis[rows]), layout.within(int(rows[0]))
    if not layout.has_graph:
        raise InputError(
            f"The rows{within} are of several hypotheses, "
            f"{listing(layout.names[node] for node in present)}, and without a graph they would be "
            "tested as one. Pass graph= to divide alpha among them, such as Graph.holm(names)."
        )
    absent = np.setdiff1d(np.arange(len(layout.names)), present)
    firsts = np.unique(layout.analysis[rows], return_index=True)[1]
    analyses = ", ".join(map(analysis_text, layout.labels.iloc[rows[firsts[:MAX_ANALYSES]]]))
    raise InputError(
        f"The graph has {listing(layout.names[node] for node in absent)}, but no analysis{within} "
        f"({analyses}) has a row for {'it' if absent.size == 1 else 'them'}. For a hypothesis that "
        "is not tested yet, add a row for its first coming analysis, with a missing p-value."
    )


def _check_analyses(layout: Layout) -> None:
    repeats = (layout.look > 0) & (layout.analysis == layout.analysis[layout.before])
    if repeats.any():
        row = int(repeats.argmax())
        more = "" if layout.has_graph else ", and several hypotheses with graph= and hypothesis="
        raise InputError(
            f"{layout.name(row)} has more than one row at {layout.when(row)}: rows "
            f"{listing(layout.df.index[[layout.before[row], row]])}. Keep one, or separate several "
            f"trials with by={more}."
        )
    if (beyond := layout.analysis == MAX_ANALYSES).any():
        row = int(beyond.argmax())
        raise InputError(
            f"{layout.name(row)} has a row at {layout.when(row)}, which is the trial's "
            f"{MAX_ANALYSES + 1}st, and the limit is {MAX_ANALYSES} analyses. Give all rows of one "
            "analysis the same label, and separate several trials with by=."
        )


def _check_progress(layout: Layout, information: FloatArray, time: FloatArray) -> None:
    before, later = layout.before, layout.look > 0
    faults = (
        (
            ~at_most(information[before] * (1 + _LEAST_RISE), information),
            "{who} has the information {now} at {when}, after {then} at {earlier}. It must rise by "
            "at least 0.01%: give the total so far, and drop a row that has no new data.",
            information,
        ),
        (
            time[before] == 1,
            "{who} has a row at {when}, but its spending time reached 1 at {earlier}, which was "
            "thus its final analysis and left no error to spend. Drop the later row, or correct "
            "planned=, spending_time= or final=.",
            time,
        ),
        (
            ~at_most(time[before], time),
            "{who} has the spending time {now} at {when}, after {then} at {earlier}. Error that is "
            "spent cannot be taken back: correct spending_time= or planned=, so that it never "
            "falls.",
            time,
        ),
    )
    for wrong, message, values in faults:
        if (rows := np.flatnonzero(later & wrong)).size:
            row = int(rows[layout.look[rows].argmin()])
            raise InputError(
                message.format(
                    who=layout.name(row),
                    when=layout.when(row),
                    earlier=layout.when(before[row]),
                    now=f"{values[row]:.8g}",
                    then=f"{values[before[row]]:.8g}",
                )
            )
