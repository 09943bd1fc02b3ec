"""What a method claimed in simulated tables, set against the truth."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.table.columns import Label, column, listing
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.numbers import FINITE, PRESENT, numeric, read_numbers
from pdmtp.table.validation import require

Measured: TypeAlias = NDArray[Any] | Mapping[Hashable, NDArray[Any]]
"""A value for each replicate to which a measure applies; or such values for each family."""

REPLICATE = "replicate"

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


@dataclass(frozen=True, eq=False)
class SelectedFamilies:
    """The families of all replicates, of which a method selected the rows `selected`."""

    truth: Truth
    keys: Sequence[Label]
    selected: BoolArray

    @cached_property
    def members(self) -> Groups:
        return read_groups(self.truth.table, [REPLICATE, *self.keys], "family")

    @cached_property
    def chosen(self) -> BoolArray:
        return self.members.tally(self.selected) > 0

    @cached_property
    def replicates(self) -> Groups:
        """The replicate of each family."""
        return self.truth.replicates.parents(self.members)

    def claims(self, k: int) -> Claims:
        """The selections as claims, which are wrong for a family that holds only true nulls."""
        rows = np.flatnonzero(self.chosen)
        return Claims(self.replicates, rows, (self.members.tally(~self.truth.null) == 0)[rows], k)

    def mean_over_selected(self, values: NDArray[Any]) -> FloatArray:
        """Average a value of each family over those that a replicate selects; 0 if none."""
        selections = self.replicates.subset(self.chosen)
        return share(selections.sum(values[self.chosen].astype(np.float64)), selections.sizes)

    def by_label(self, values: FloatArray) -> Mapping[Hashable, FloatArray]:
        """For each family's label, its values in the replicates that select it."""
        table, keys = self.truth.table, list(self.keys)
        labels = read_groups(table, keys, "family")
        chosen = labels.parents(self.members).subset(self.chosen)
        in_order = values[self.chosen][np.argsort(chosen.codes, kind="stable")]
        names = [pd.NA if pd.isna(key) is True else key for key in group_keys(table, keys, labels)]
        return dict(zip(names, np.split(in_order, chosen.starts[1:]), strict=False))


@dataclass(frozen=True, eq=False)
class Claims:
    """The `rows` that were rejected or given an interval, and which of them are `false`.

    They are counted within `units`, which are the replicates unless stated.
    """

    units: Groups
    rows: IntArray
    false: BoolArray
    k: int = 1
    gamma: float = 0.1
    selection: SelectedFamilies | None = None

    @cached_property
    def claimed(self) -> Groups:
        return self.units.subset(self.rows)

    @property
    def made(self) -> IntArray:
        return self.claimed.sizes

    @cached_property
    def wrong(self) -> IntArray:
        return self.claimed.tally(self.false)

    @property
    def false_share(self) -> FloatArray:
        return share(self.wrong, self.made)

    @property
    def families(self) -> SelectedFamilies:
        if self.selection is None:
            raise InputError("This error rate is defined only for a method that selects families.")
        return self.selection

    @cached_property
    def within_families(self) -> Claims:
        """The same claims, counted within each family of each replicate."""
        return replace(self, units=self.families.members)


def share(part: NDArray[Any], whole: IntArray) -> FloatArray:
    """Divide, with 0 of 0 counting as 0."""
    return np.asarray(part / np.maximum(whole, 1))
