"""An adjusted table of adverse events, arranged for a reader."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import get_args

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import raw_test
from pdmtp.catalogue.kinds.base import given_rows
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, at_most
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.discrete.counts import read_arms
from pdmtp.procedures.discrete.exact import fisher_exact
from pdmtp.procedures.families.adjustments import UNCOUNTED
from pdmtp.procedures.families.kernels.adjustments import CutRule, selection_cut
from pdmtp.procedures.families.summaries import smallest_present
from pdmtp.procedures.safety.kernels.risk_difference import risk_difference_where_known
from pdmtp.procedures.safety.measures import stratified_differences
from pdmtp.procedures.safety.study import ANY, BODY_SYSTEM, TERM, in_scope, study
from pdmtp.reporting.cells import text
from pdmtp.table.columns import Label, column, labels_of
from pdmtp.table.groups import read_groups
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import Call, recorded_keys, recorded_label

_COUNTS = ("x1", "n1", "x2", "n2")
_RATES = ("events1", "events2", "t1", "t2", "rate1", "rate2")
_RATE_DIFFERENCE = ("rate_diff", "rate_diff_low", "rate_diff_high")


@dataclass(frozen=True)
class Event:
    """A term or a total in one comparison. The difference and its limits are in percentage points.

    `note` gives the conditions of a row of the overview, and `rates` the columns of `rate_columns`.
    """

    term: str
    x1: float
    n1: float
    x2: float
    n2: float
    difference: float
    low: float
    high: float
    p: float
    p_adj: float
    flagged: bool
    hidden: bool
    is_total: bool
    is_any: bool
    note: str
    rates: Sequence[float]


@dataclass
class System:
    """A body system in one comparison. Its name is empty if the table has none.

    `cut` is the largest `family_p` that selects, or NaN where that is not known. `selected` is
    None if the method selects none.
    """

    name: str
    min_p: float
    family_p: float
    cut: float
    selected: bool | None
    total: Event | None = None
    events: list[Event] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"Body system {self.name}" if self.name.isdigit() else self.name

    @property
    def shown(self) -> list[Event]:
        return [event for event in self.events if not event.hidden]


@dataclass(frozen=True)
class Comparison:
    """One treatment against the control. `group` names its `by=` group, after a comma."""

    treatment: str
    arms: tuple[str, str]
    group: str
    overview: list[Event] = field(default_factory=list)
    systems: list[System] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"{self.arms[0]} against {self.arms[1]}{self.group}"

    @property
    def events(self) -> list[Event]:
        return [event for system in self.systems for event in system.events]

    @property
    def all_rows(self) -> list[Event]:
        return [*self.overview, *(s.total for s in self.systems if s.total), *self.events]


def treatments(df: pd.DataFrame) -> int:
    """The number of treatment arms in the table."""
    return read_groups(df, (["treatment"] if "treatment" in labels_of(df) else [])).count


def strata_label(df: pd.DataFrame, call: Call) -> Label | None:
    """The column of strata that was tested or counted, if the table still has it."""
    test = raw_test(df, call) if study(df).get("strata") is None else None
    counted = None if study(df).get("strata") is None else "strata"
    label = recorded_label(df, test["arguments"].get("strata")) if test else counted
    return label if label is not None and label in labels_of(df) else None


def rate_columns(df: pd.DataFrame) -> tuple[str, ...]:
    """The columns of the rates that were counted, with their difference if there is one."""
    facts = study(df)
    names = _RATES + (() if facts.get("onset") is None else _RATE_DIFFERENCE)
    return names if facts.get("exposure") is not None and set(names) <= set(df.columns) else ()


def alternatives(df: pd.DataFrame, call: Call) -> list[Alternative] | None:
    """The sides that may have been tested, for the arms as the page shows them; None if unknown.

    Fisher's test is repeated if it read other columns, which may be the two arms exchanged.
    """
    test = raw_test(df, call)
    if test is None:
        return None
    read = [test["arguments"].get(name) == name for name in _COUNTS if name in test["arguments"]]
    if "alternative" in test["arguments"] and all(read) and (read or "strata" in test["arguments"]):
        return [test["arguments"]["alternative"]]
    if test["method"] != "fisher_exact":
        return None
    counts, p = pd.DataFrame(read_arms(df).T, columns=list(_COUNTS)), _raw_p(df, call)
    fitting: list[Alternative] = []
    for side in get_args(Alternative):
        tested = fisher_exact(
            counts, x1="x1", n1="n1", x2="x2", n2="n2", alternative=side, support=False
        )
        if np.allclose(tested["p"], p, atol=0, equal_nan=True):
            fitting.append(side)
    return fitting


def comparisons(
    df: pd.DataFrame, call: Call, arms: Sequence[str] | None, min_percent: float
) -> list[Comparison]:
    """Arrange the rows by comparison and body system, each in order of appearance."""
    if arms is not None and treatments(df) > 1:
        raise InputError(
            "arms= names one treatment, and the table has several. Leave it out, and change the "
            "values of the column 'treatment' instead."
        )
    treated: list[Label] = ["treatment"] if "treatment" in labels_of(df) else []
    own = ("treatment", "scope", "body_system", "term")
    others = [key for key in recorded_keys(df, call) if key not in own]
    names = {key: _texts(df, key) for key in [*treated, *others]}
    sections = read_groups(df, [*treated, *others])
    found = []
    control = text(study(df).get("control", "Control"))
    for row in sections.first_rows:
        treatment = names["treatment"][row] if treated else "Treatment"
        first, second = arms or (treatment, control)
        group = "".join(f", {text(key)} {names[key][row]}" for key in others)
        found.append(Comparison(treatment, (f"{first}", f"{second}"), group))

    groups = read_groups(df, "body_system", within=sections)
    systems = _systems(df, call, groups, [*treated, *others])
    wide, totals = in_scope(df, ANY), in_scope(df, BODY_SYSTEM)
    for row, event in enumerate(_events(df, call, min_percent)):
        comparison, system = found[sections.codes[row]], systems[groups.codes[row]]
        if wide[row]:
            comparison.overview.append(event)
            continue
        if not (system.total or system.events):
            comparison.systems.append(system)
        if totals[row] and system.total is None:
            system.total = event
        else:
            system.events.append(event)
    return found


def _systems(df: pd.DataFrame, call: Call, systems: Groups, sections: list[Label]) -> list[System]:
    """The body systems without their rows, from all rows of a family: it may span sections."""
    by, results = recorded_keys(df, call), call["columns"]
    families = systems
    if "selected" in results:
        families = read_groups(df, [*by, *recorded_keys(df, call, "family")])
    p = np.where(given_rows(df, call), _raw_p(df, call), np.nan)
    family_p = _floats(df, results["family_p"]) if "family_p" in results else p * np.nan
    min_p, family_p = smallest_present(p, families), smallest_present(family_p, families)
    selected: list[bool | None] = [None] * families.count
    if "selected" in results:
        selected = (families.tally(_floats(df, results["selected"]) == 1) > 0).tolist()
    cut = np.full(families.count, np.nan)
    if "family_p" in results and len(df) == call["rows"] and set(by) <= set(sections):
        cut = _cuts(call, read_groups(df, by).parents(families), family_p)
    named = column(df, "body_system", "by").notna().any()
    names = _texts(df, "body_system") if named else [""] * len(df)
    return [
        System(names[row], min_p[at], family_p[at], cut[at], selected[at])
        for row, at in zip(systems.first_rows, families.codes[systems.first_rows], strict=True)
    ]


def _cuts(call: Call, groups: Groups, family_p: FloatArray) -> FloatArray:
    """Each family's cut under Sidak's or Bonferroni's rule. `groups` groups the families."""
    arguments = call["arguments"]
    ruled = not arguments.get("threshold") and arguments.get("select") in get_args(CutRule)
    if not ruled or UNCOUNTED in call["details"]:
        return np.full(family_p.size, np.nan)
    k, level = arguments["k"], arguments["alpha_select"] or arguments["alpha"]
    m = np.maximum(groups.tally(~np.isnan(family_p)), k)
    return groups.spread(selection_cut(arguments["select"], k, m, level))


def _raw_p(df: pd.DataFrame, call: Call) -> FloatArray:
    return read_p(column(df, recorded_label(df, call["arguments"]["p"]), "p"))[0]


def _events(df: pd.DataFrame, call: Call, min_percent: float) -> list[Event]:
    counts, strata = read_arms(df), strata_label(df, call)
    differences = (
        risk_difference_where_known(counts)
        if strata is None
        else stratified_differences(df, strata)
    )
    p_adj, reject = (_floats(df, call["columns"][role]) for role in ("p_adj", "reject"))
    numbers = np.vstack([counts, 100 * differences, _raw_p(df, call), p_adj]).tolist()
    totals, wide = ~in_scope(df, TERM), in_scope(df, ANY)
    unnamed = column(df, "term", "by").isna().to_numpy()
    hidden = ~totals & _rare(df, counts, reject == 1, min_percent)
    flags = np.array([reject == 1, hidden, totals, wide & unnamed]).tolist()
    names = np.where(totals & unnamed, "Any event", np.array(_texts(df, "term"), dtype=object))
    conditions = study(df).get("overview", {})
    notes = [conditions.get(name, "") if own else "" for name, own in zip(names, wide, strict=True)]
    rates = df[list(rate_columns(df))].to_numpy(np.float64, na_value=np.nan).tolist()
    return [Event(*row) for row in zip(names, *numbers, *flags, notes, rates, strict=True)]


def _rare(df: pd.DataFrame, counts: FloatArray, flagged: BoolArray, percent: float) -> BoolArray:
    """The rows of the terms that no comparison flags, and that are below `percent` in every arm."""
    x1, n1, x2, n2 = counts
    below = ~(at_most(percent * n1, 100 * x1) | at_most(percent * n2, 100 * x2))
    terms = read_groups(df, ["body_system", "term"])
    return terms.spread(terms.tally(flagged | ~below | np.isnan(counts).any(axis=0)) == 0)


def _texts(df: pd.DataFrame, label: Label) -> list[str]:
    return [text(value) for value in column(df, label, "by")]


def _floats(df: pd.DataFrame, name: str) -> FloatArray:
    return df[name].to_numpy(np.float64, na_value=np.nan)
