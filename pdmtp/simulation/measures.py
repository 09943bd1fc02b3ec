"""What each replicate contributes to each error rate and each kind of power."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray, floor_of_product
from pdmtp.kernels.groups import Groups
from pdmtp.simulation.drawing import REPLICATE
from pdmtp.table.columns import Label, column, listing
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.numbers import FINITE, PRESENT, numeric, read_numbers
from pdmtp.table.validation import require

Measure: TypeAlias = tuple[str, Hashable, NDArray[Any]]
"""A name, a family or `pd.NA`, and a value for each replicate to which the measure applies."""

_EFFECT = numeric(FINITE, PRESENT)


@dataclass(frozen=True, eq=False)
class Truth:
    """A batch of drawn tables, with the numbers of its replicates."""

    table: pd.DataFrame
    numbers: range

    @cached_property
    def replicates(self) -> Groups:
        return Groups(self.table[REPLICATE].to_numpy() - self.numbers.start, len(self.numbers))

    @cached_property
    def null(self) -> BoolArray:
        self._need("null", "True where the null hypothesis is true")
        cells = column(self.table, "null", "null")
        if cells.dtype != bool:
            valid = cells.astype(object).map(pd.api.types.is_bool).to_numpy(bool)
            require(cells, valid, "hold True or False", "True marks a true null hypothesis.")
        return cells.to_numpy(bool)

    @cached_property
    def false_nulls(self) -> IntArray:
        return self.replicates.tally(~self.null)

    @cached_property
    def effect(self) -> FloatArray:
        self._need("effect", "the true value that an interval should cover")
        return read_numbers(self.table, "effect", "effect", _EFFECT)

    def _need(self, name: str, meaning: str) -> None:
        if name not in self.table.columns:
            raise InputError(
                f"The scenario's table needs a column {name!r}: {meaning}. "
                f"It has {listing(self.table.columns)}."
            )


def of_rejections(truth: Truth, reject: BoolArray, k: int, gamma: float) -> Iterator[Measure]:
    """The error rates and powers over all rows of a replicate."""
    replicates, rows = truth.replicates, np.flatnonzero(reject)
    rejections = replicates.subset(rows)
    made, wrong = rejections.sizes, rejections.tally(truth.null[rows])
    yield "FWER", pd.NA, wrong >= 1
    if k > 1:
        yield "k-FWER", pd.NA, wrong >= k
    yield "FDR", pd.NA, _share(wrong, made)
    yield "P(FDP > gamma)", pd.NA, wrong > floor_of_product(gamma, made)
    yield "per-comparison error rate", pd.NA, _share(wrong, replicates.sizes)
    some = truth.false_nulls > 0
    found, to_find = (made - wrong)[some], truth.false_nulls[some]
    yield "average power", pd.NA, found / to_find
    yield "minimal power", pd.NA, found >= 1
    yield "complete power", pd.NA, found == to_find
    yield "rejections", pd.NA, made


def of_families(
    truth: Truth, keys: list[Label], reject: BoolArray, selected: BoolArray, k: int
) -> Iterator[Measure]:
    """The error rates within the selected families, and those of selecting families."""
    labels = read_groups(truth.table, keys, "family")
    families = read_groups(truth.table, [REPLICATE, *keys], "family")
    chosen = families.tally(selected) > 0
    proportions = _share(families.tally(reject & truth.null), families.tally(reject))[chosen]
    by_label = labels.parents(families).subset(chosen)
    in_order = np.split(proportions[np.argsort(by_label.codes, kind="stable")], by_label.starts[1:])
    for label, values in zip(group_keys(truth.table, keys, labels), in_order, strict=False):
        yield "conditional FDR", pd.NA if pd.isna(label) is True else label, values
    selections = truth.replicates.parents(families).subset(chosen)
    average = _share(selections.sum(proportions), selections.sizes)
    yield "average FDR over selected families", pd.NA, average
    wrong = selections.tally((families.tally(~truth.null) == 0)[chosen])
    yield "FWER of selection", pd.NA, wrong >= 1
    if k > 1:
        yield "k-FWER of selection", pd.NA, wrong >= k
    yield "FDR of selection", pd.NA, _share(wrong, selections.sizes)


def of_intervals(
    truth: Truth, low: FloatArray, high: FloatArray, gamma: float
) -> Iterator[Measure]:
    """The rates of not covering, and the width. Rows that were not selected have no interval."""
    rows = np.flatnonzero(~np.isnan(low))
    intervals = truth.replicates.subset(rows)
    low, high, effect = low[rows], high[rows], truth.effect[rows]
    made, wrong = intervals.sizes, intervals.tally((effect < low) | (effect > high))
    yield "FCR", pd.NA, _share(wrong, made)
    yield "P(FCP > gamma)", pd.NA, wrong > floor_of_product(gamma, made)
    bounded = np.isfinite(high - low)
    widths = intervals.subset(bounded)
    mean_width = _share(widths.sum((high - low)[bounded]), widths.sizes)
    yield "interval width", pd.NA, mean_width[widths.sizes > 0]
    yield "intervals", pd.NA, made


def _share(part: NDArray[Any], whole: IntArray) -> FloatArray:
    """Divide, with 0 of 0 counting as 0."""
    return np.asarray(part / np.maximum(whole, 1))
