"""Gatekeeping as a closed test: reading its logical restrictions, and building its mixtures."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import IntArray
from pdmtp.procedures.gatekeeping.kernels.mixture import Mixture
from pdmtp.procedures.gatekeeping.strategy import Strategy, uses
from pdmtp.procedures.graphs.closure import MAX_CLOSED
from pdmtp.procedures.graphs.kernels.flow import Requirements
from pdmtp.procedures.graphs.parts import read_requirements
from pdmtp.procedures.graphs.rows import hypothesis_cells
from pdmtp.table.columns import column, listing, shown
from pdmtp.table.groups import read_groups
from pdmtp.table.hypotheses import Hypotheses
from pdmtp.table.validation import require


def is_mixture(arguments: Mapping[str, Any]) -> bool:
    """Tell whether the closed test decides a call of `gatekeeping`."""
    restricted = any(arguments.get(name) is not None for name in ("requires", "sequence"))
    return restricted or bool(arguments.get("exhaustive"))


def check_requires(name: str, value: Any) -> Any:
    """Make plain lists, which the record can hold. They are checked against the table's names."""

    def plain(item: Any) -> Any:
        if isinstance(item, Mapping):
            return {key: plain(each) for key, each in item.items()}
        return list(map(plain, item)) if pd.api.types.is_list_like(item) else item

    return plain(value)


def check_mixture_arguments(arguments: Mapping[str, Any]) -> None:
    """Refuse the arguments that do not go together."""
    if arguments["mixture"] == "modified" and arguments["sequence"] is None:
        raise InputError(
            'mixture="modified" is for sequences of hypotheses. Name the column of their labels '
            "with sequence=, or leave mixture= out."
        )
    if arguments["requires"] is not None and arguments["sequence"] is not None:
        raise InputError("sequence= stands in place of requires=. Give only one of the two.")
    if arguments["retest"] and arguments["graph"] is not None:
        raise InputError(
            "retest=True cannot be combined with graph=. To test a family again, give the graph "
            "an edge that leads back to it."
        )
    if not is_mixture(arguments):
        return
    closed = "With requires=, sequence= or exhaustive=True a closed test decides, which"
    if arguments["retest"]:
        raise InputError(f"{closed} has no retest=True. In its place, exhaustive=True spends all.")
    if arguments["graph"] is not None:
        raise InputError(f"{closed} takes the families in order. Leave graph= out, or these.")
    if uses(arguments, "all", "fallback"):
        raise InputError(
            f"{closed} has no component 'all' or 'fallback'. Use 'holm', 'hochberg', 'hommel' or "
            "'bonferroni'; a hypothesis can require each of several co-primary ones."
        )


@dataclass(frozen=True, eq=False)
class Restrictions:
    """A number for each row's name or label, and what the numbered names require."""

    codes: IntArray
    labels: list[Any]
    requirements: Requirements | None  # None for sequences


def read_restrictions(tests: Hypotheses, arguments: Mapping[str, Any]) -> Restrictions:
    """Read the arguments hypothesis, requires and sequence."""
    df, sequence = tests.df, arguments["sequence"]
    if df.empty or (sequence is None and arguments["requires"] is None):
        return Restrictions(np.zeros(len(df), dtype=np.int64), [], ())
    if sequence is None:
        cells = hypothesis_cells(df, arguments["hypothesis"], tests.by)
    else:
        cells = column(df, sequence, "sequence")
    require(cells, cells.notna().to_numpy(), "have a label in every row", "Fill these cells in.")
    alike = read_groups(cells.to_frame("label"), "label")
    labels = cells.iloc[alike.first_rows].tolist()
    if sequence is not None:
        return Restrictions(alike.codes, labels, None)
    try:
        requirements = read_requirements(arguments["requires"], labels, "The table")
    except InputError as error:
        if arguments["hypothesis"] is not None or not str(error).startswith("Unknown"):
            raise
        raise InputError(f"{error} Name the column of names with hypothesis=.") from None
    return Restrictions(alike.codes, labels, requirements)


def read_mixtures(
    tests: Hypotheses, strategy: Strategy, restrictions: Restrictions, arguments: Mapping[str, Any]
) -> Iterator[tuple[IntArray, Mixture]]:
    """Yield the groups of each design, as a matrix of their rows, with the test of that design."""
    sizes, stages = tests.groups.sizes, strategy.stages
    if sizes.max(initial=0) > MAX_CLOSED:
        raise InputError(
            f"A closed test takes up to {MAX_CLOSED} hypotheses, and "
            f"{tests.describe(int(sizes.argmax()))} has {sizes.max():,}. A larger strategy can "
            "have no requires=, sequence= or exhaustive=True."
        )
    in_order = np.lexsort((restrictions.codes, stages.rows.codes))
    keys = strategy.places[stages.rows.codes] * (len(restrictions.labels) + 1) + restrictions.codes
    components = np.broadcast_to(strategy.components, strategy.places.shape)
    for _, places in tests.groups.runs():
        for rows in _by_design(in_order[places], keys):
            first = rows[0]
            own, counts = np.unique(stages.rows.codes[first], return_counts=True)
            design = _Design(
                restrictions.codes[first].tolist(),
                strategy.places[stages.rows.codes[first]].tolist(),
                restrictions.labels,
                strategy.order,
                tests.describe(int(tests.groups.codes[first[0]])),
            )
            requirements: Requirements = ()
            if restrictions.requirements is None:
                requirements = design.in_sequence()
            elif restrictions.labels:
                requirements = design.as_required(restrictions.requirements)
            mixture = Mixture(
                counts,
                components[own].tolist(),
                strategy.truncation[own],
                strategy.passes[own],
                requirements,
                arguments["mixture"] == "modified",
                arguments["exhaustive"],
                None if strategy.graph is None else strategy.graph.flow,
            )
            yield rows, mixture


def _by_design(rows: IntArray, keys: IntArray) -> list[IntArray]:
    """Sort the lines of a matrix of rows into sets with the same keys."""
    rows = rows[np.lexsort(keys[rows].T)]
    return np.split(rows, np.flatnonzero(np.diff(keys[rows], axis=0).any(axis=1)) + 1)


@dataclass(frozen=True)
class _Design:
    """The label and the family of each hypothesis of a group, as places in `labels` and `order`."""

    codes: list[int]
    families: list[int]
    labels: list[Any]
    order: list[Any]
    group: str

    def in_sequence(self) -> Requirements:
        pairs = list(zip(self.families, self.codes, strict=True))
        present = sorted(set(self.families))
        before = dict(zip(present[1:], present, strict=False))
        requirements = []
        for node, (family, code) in enumerate(pairs):
            label = f"{shown(self.labels[code])} in the family {shown(self.order[family])}"
            if pairs.index((family, code)) != node:
                raise InputError(
                    f"sequence= needs each label once in a family, but {self.group} repeats "
                    f"{label}. Give each sequence a label of its own, or use requires=."
                )
            if family not in before:
                continue
            if (before[family], code) not in pairs:
                raise InputError(
                    f"With sequence=, {label} requires the same label in the family before, "
                    f"{shown(self.order[before[family]])}, which {self.group} lacks. Keep a "
                    "hypothesis that was not tested, with a missing p-value, or use requires=."
                )
            requirements.append((node, (pairs.index((before[family], code)),)))
        return requirements

    def as_required(self, requirements: Requirements) -> Requirements:
        node = {code: place for place, code in enumerate(self.codes)}
        if repeated := {code for code in self.codes if self.codes.count(code) > 1}:
            raise InputError(
                f"requires= needs every hypothesis once, but {self.group} repeats "
                f"{self._listing(repeated)}. Name a column of distinct names with hypothesis=."
            )
        for code, one_of in requirements:
            if absent := {code, *one_of} - node.keys():
                raise InputError(
                    f"requires= names {self._listing(absent)}, which {self.group} lacks. Keep a "
                    "hypothesis that was not tested, with a missing p-value."
                )
            if late := {c for c in one_of if self.families[node[c]] >= self.families[node[code]]}:
                raise InputError(
                    f"{shown(self.labels[code])} requires {self._listing(late)}, but requirements "
                    "must point to earlier families. Change the families, or their order."
                )
        return [(node[code], tuple(node[c] for c in one_of)) for code, one_of in requirements]

    def _listing(self, codes: set[int]) -> str:
        return listing(self.labels[code] for code in sorted(codes))
