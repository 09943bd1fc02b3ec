"""Comparisons with one control: their design, and max-T for each distinct one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.one_factor import many_to_one
from pdmtp.kernels.stepwise import Ranking
from pdmtp.procedures.comparisons.statistics import unequal_variances
from pdmtp.procedures.correlation.kernels.rules import MaxT
from pdmtp.procedures.correlation.kernels.stepping import Matrix
from pdmtp.procedures.intervals.simultaneous.strategies import law_of, require_one_variance
from pdmtp.table.columns import labels_of, listing, shown
from pdmtp.table.groups import read_groups
from pdmtp.table.hypotheses import Hypotheses
from pdmtp.table.numbers import PRESENT, numeric
from pdmtp.table.pairs import read_pairs
from pdmtp.table.validation import Rule

MAX_EQUAL_GROUPS = 10_000
MAX_UNEQUAL_GROUPS = 200

_SIZE = numeric(
    Rule("hold sizes above 0", lambda n: (n > 0) & (n < np.inf), "Count each group's subjects."),
    PRESENT,
)
_FROM_PAIRWISE = "Make the table with pairwise(control=...), or give max_t() the correlations."
_WELCH = "Use pairwise(equal_var=True), or adjust Welch's tests with holm()."


class Design(NamedTuple):
    """The tested rows of all the `by=` groups that have the same sizes and degrees of freedom."""

    rule: MaxT
    rows: IntArray
    groups: Groups
    corr: float | Matrix
    places: IntArray


def read_designs(
    tests: Hypotheses, dof: FloatArray, sides: Literal[1, 2], *, step_down: bool
) -> Iterator[Design]:
    """Check that each group has one control and one variance, and gather the like groups."""
    n1, n2 = _read_sizes(tests, dof)
    ranking = Ranking.of(n2, tests.groups)
    for _, places in ranking.groups.runs():
        lines, size = ranking.order[places], places.shape[1]
        facts = np.column_stack([dof[lines[:, 0]], n1[lines[:, 0]], n2[lines]])
        distinct, which = np.unique(facts, axis=0, return_inverse=True)
        for number, own in enumerate(distinct):
            rows = lines[which.ravel() == number]
            yield Design(
                MaxT(law_of(sides, own[0]), step_down),
                rows.ravel(),
                Groups.of_sizes(np.full(len(rows), size)),
                _correlation(own[1], own[2:]),
                np.tile(np.arange(size), len(rows)),
            )


def _correlation(control: float, others: FloatArray) -> float | Matrix:
    equal = others[0] == others[-1]
    if others.size > (MAX_EQUAL_GROUPS if equal else MAX_UNEQUAL_GROUPS):
        raise InputError(
            f"dunnett() compares at most {MAX_EQUAL_GROUPS:,} groups of one size with a control, "
            f"or {MAX_UNEQUAL_GROUPS} of unequal sizes, not {others.size:,}. Use holm()."
        )
    return (
        float(others[0] / (others[0] + control)) if equal else Matrix(many_to_one(control, others))
    )


def _read_sizes(tests: Hypotheses, dof: FloatArray) -> tuple[FloatArray, FloatArray]:
    df, labels = tests.df, labels_of(tests.df)
    if absent := [name for name in ("group1", "n1", "n2") if name not in labels]:
        raise InputError(f"dunnett() needs the columns {listing(absent)}. {_FROM_PAIRWISE}")
    controls = tests.all_groups.parents(read_groups(df, "group1", "group1", tests.all_groups))
    if (controls.sizes > 1).any():
        group = int(np.argmax(controls.sizes > 1))
        raise InputError(
            f"dunnett() needs one control in column 'group1', but {tests.describe(group)} has "
            f"{controls.sizes[group]:,}. Make the table with pairwise(control=...); for all pairs, "
            "use tukey()."
        )
    if "group2" in labels:
        read_pairs(df, ("group1", "group2"), tests.by, tests.all_groups)
    n1, n2 = (_SIZE.read(tests.cells(name, name)).values for name in ("n1", "n2"))
    least, most = tests.groups.min(n1), tests.groups.max(n1)
    if (least < most).any():
        group = int(np.argmax(least < most))
        raise InputError(
            f"Column 'n1' must hold the one size of the control, but it runs from "
            f"{shown(least[group])} to {shown(most[group])} in {tests.describe(group)}. "
            + _FROM_PAIRWISE
        )
    require_one_variance(tests, dof, _WELCH)
    if unequal_variances(tests, n1, n2):
        raise InputError(
            "The statistics must share one estimate of the variance, but column 'se' does not "
            f"follow from one and the sizes 'n1' and 'n2'. {_WELCH} For the contrasts of a model, "
            "use contrasts() and max_t()."
        )
    return n1, n2
