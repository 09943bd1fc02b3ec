"""An adjusted table of adverse events, arranged for a reader."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import raw_test
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.procedures.discrete.counts import read_arms
from pdmtp.procedures.discrete.exact import fisher_exact
from pdmtp.procedures.families.kernels.adjustments import CutRule, selection_cut
from pdmtp.procedures.families.summaries import smallest_present
from pdmtp.procedures.safety.kernels.risk_difference import risk_difference_where_known
from pdmtp.procedures.safety.study import STUDY_KEY
from pdmtp.reporting.cells import text
from pdmtp.table.columns import Label, column, labels_of
from pdmtp.table.groups import read_groups
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import Call, recorded_keys, recorded_label


@dataclass(frozen=True)
class Event:
    """One term in one comparison. The difference and its limits are in percentage points."""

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


@dataclass(frozen=True)
class System:
    """A body system in one comparison.

    `cut` is the largest `family_p` that selects, or NaN where that is not known. `selected` is
    None if the method selects none.
    """

    name: str
    events: list[Event]
    min_p: float
    family_p: float
    cut: float
    selected: bool | None


@dataclass(frozen=True)
class Comparison:
    """One treatment against the control, within one `by=` group."""

    title: str
    arms: tuple[str, str]
    systems: list[System]

    @property
    def events(self) -> list[Event]:
        return [event for system in self.systems for event in system.events]


def study(df: pd.DataFrame) -> dict[str, Any]:
    """What `adverse_event_table` counted, if the table still says so."""
    found = df.attrs.get(STUDY_KEY)
    return found if isinstance(found, dict) and found.get("version") == 1 else {}


def treatments(df: pd.DataFrame) -> int:
    """The number of treatment arms in the table."""
    return read_groups(df, (["treatment"] if "treatment" in labels_of(df) else [])).count


def fisher_alternatives(df: pd.DataFrame, call: Call) -> list[Alternative] | None:
    """The alternatives for which Fisher's test gives the table's p-values from its counts.

    The test is repeated, since the sides must be told for the arms as the page shows them. None
    if the p-values do not come from that test.
    """
    test = raw_test(df, call)
    if test is None or test["method"] != "fisher_exact":
        return None
    counts, p = pd.DataFrame(read_arms(df).T, columns=["x1", "n1", "x2", "n2"]), _raw_p(df, call)
    fitting: list[Alternative] = []
    for side in get_args(Alternative):
        tested = fisher_exact(counts, x1="x1", n1="n1", x2="x2", n2="n2", alternative=side)
        if np.allclose(tested["p"], p, atol=0, equal_nan=True):
            fitting.append(side)
    return fitting


def comparisons(df: pd.DataFrame, call: Call, arms: Sequence[str] | None) -> list[Comparison]:
    """Arrange the rows by comparison and body system, each in order of appearance."""
    if arms is not None and treatments(df) > 1:
        raise InputError(
            "arms= names one treatment, and the table has several. Leave it out, and change the "
            "values of the column 'treatment' instead."
        )
    by = recorded_keys(df, call)
    treated: list[Label] = ["treatment"] if "treatment" in labels_of(df) else []
    others = [key for key in by if key not in ("treatment", "body_system", "term")]
    names = {key: _texts(df, key) for key in ["body_system", *treated, *others]}
    sections = read_groups(df, [*treated, *others])
    systems = read_groups(df, "body_system", within=sections)
    events, results = _events(df, call), call["columns"]

    # A family can reach across sections, so what is said of it comes from all of its rows.
    families = systems
    if "selected" in results:
        families = read_groups(df, [*by, *recorded_keys(df, call, "family")])
    p = np.array([event.p for event in events])
    family_p = _floats(df, results["family_p"]) if "family_p" in results else p * np.nan
    min_p, family_p = smallest_present(p, families), smallest_present(family_p, families)
    selected: list[bool | None] = [None] * families.count
    if "selected" in results:
        selected = (families.tally(_floats(df, results["selected"]) == 1) > 0).tolist()
    cut = np.full(families.count, np.nan)
    if "family_p" in results and len(df) == call["rows"] and set(by) <= {*treated, *others}:
        cut = _cuts(call, read_groups(df, by).parents(families), family_p)

    found = []
    control = text(study(df).get("control", "Control"))
    for row in sections.first_rows:
        first, second = arms or (names["treatment"][row] if treated else "Treatment", control)
        within = "".join(f", {text(key)} {names[key][row]}" for key in others)
        found.append(Comparison(f"{first} against {second}{within}", (f"{first}", f"{second}"), []))
    arranged = []
    for row in systems.first_rows:
        at = families.codes[row]
        arranged.append(
            System(names["body_system"][row], [], min_p[at], family_p[at], cut[at], selected[at])
        )
        found[sections.codes[row]].systems.append(arranged[-1])
    for code, event in zip(systems.codes, events, strict=True):
        arranged[code].events.append(event)
    return found


def _cuts(call: Call, groups: Groups, family_p: FloatArray) -> FloatArray:
    """Each family's cut under Sidak's or Bonferroni's rule. `groups` groups the families."""
    arguments = call["arguments"]
    if arguments.get("threshold") or arguments.get("select") not in get_args(CutRule):
        return np.full(family_p.size, np.nan)
    k, level = arguments["k"], arguments["alpha_select"] or arguments["alpha"]
    m = np.maximum(groups.tally(~np.isnan(family_p)), k)
    return groups.spread(selection_cut(arguments["select"], k, m, level))


def _raw_p(df: pd.DataFrame, call: Call) -> FloatArray:
    return read_p(column(df, recorded_label(df, call["arguments"]["p"]), "p"))[0]


def _events(df: pd.DataFrame, call: Call) -> list[Event]:
    counts = read_arms(df)
    differences = 100 * risk_difference_where_known(counts)
    p = _raw_p(df, call)
    p_adj, reject = (_floats(df, call["columns"][role]) for role in ("p_adj", "reject"))
    fields = [*counts.tolist(), *differences.tolist(), p.tolist(), p_adj.tolist()]
    rows = zip(_texts(df, "term"), *fields, (reject == 1).tolist(), strict=True)
    return [Event(*row) for row in rows]


def _texts(df: pd.DataFrame, label: Label) -> list[str]:
    return [text(value) for value in column(df, label, "by")]


def _floats(df: pd.DataFrame, name: str) -> FloatArray:
    return df[name].to_numpy(np.float64, na_value=np.nan)
