"""Read `pair=`: the two columns that say which two means each row compares."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.admissible import pair_places
from pdmtp.kernels.arrays import IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking
from pdmtp.table.columns import Label, column, shown
from pdmtp.table.groups import describe_group, read_groups
from pdmtp.table.validation import require

Pair: TypeAlias = Sequence[Label]


@dataclass(frozen=True, eq=False)
class Pairs:
    """The two means of every row, numbered from 0 within the row's `by=` group.

    A mean counts even if its rows have no p-value. The numbers follow the order of appearance
    in the first column, and then in the second.
    """

    df: pd.DataFrame
    by: list[Label]
    groups: Groups
    first: IntArray
    second: IntArray
    means: IntArray  # how many there are in each group
    cells: pd.Series[Any]  # the first column, then the second
    origins: IntArray  # for each mean, in order of group, its first place in `cells`

    @cached_property
    def places(self) -> IntArray:
        """Each row's place among all pairs of its group, as `kernels.admissible` numbers them."""
        return pair_places(self.first, self.second)

    def describe(self, group: int) -> str:
        """Name a `by=` group for a message."""
        return describe_group(self.df, self.by, int(self.groups.first_rows[group]))

    def labels(self, group: int) -> list[Any]:
        """The labels of a group's means."""
        start = self.means[:group].sum()
        return self.cells.iloc[self.origins[start : start + self.means[group]]].tolist()

    def limit(self, most: int, what: str, remedy: str) -> None:
        """Refuse a group with more than `most` means."""
        if self.means.max(initial=0) > most:
            group = int(self.means.argmax())
            raise InputError(
                f"The limit for {what} is {most:,} groups to compare, and {self.describe(group)} "
                f"has {self.means[group]:,}. {remedy}"
            )


def check_pair(name: str, value: object) -> list[Label]:
    """Two different labels, as a list or a tuple."""
    if isinstance(value, list | tuple | pd.Index) and len(value) == 2 and value[0] != value[1]:
        return list(value)
    raise InputError(
        f"{name}= must name two different columns, those of the two groups that a row compares, "
        f"such as ('group1', 'group2'), not {shown(value)}."
    )


def read_pairs(df: pd.DataFrame, pair: Pair, by: list[Label], groups: Groups) -> Pairs:
    """Number the labels of all rows, whose `groups` these are, and refuse a repeated pair."""
    one, other = (column(df, label, "pair") for label in check_pair("pair", pair))
    for side in (one, other):
        require(side, side.notna().to_numpy(), "have a label in every row", "Fill these cells in.")
    sides = [one, other] if one.dtype == other.dtype else [one.astype(object), other.astype(object)]
    cells = pd.concat(sides, ignore_index=True)
    twice = Groups(np.tile(groups.codes, 2), groups.count)
    means = read_groups(cells.to_frame("pair"), ["pair"], "pair", within=twice)
    owners = twice.parents(means)
    ranking = Ranking.in_row_order(owners)
    first, second = ranking.unsort(ranking.ranks - 1)[means.codes].reshape(2, -1)
    require(
        other,
        first != second,
        f"name another group than column {shown(one.name)} does",
        "Drop the rows that compare a group with itself.",
    )
    pairs = Pairs(
        df, by, groups, first, second, owners.sizes, cells, means.first_rows[ranking.order]
    )
    _refuse_repeats(pairs, pair_places(*means.codes.reshape(2, -1)))
    return pairs


def _refuse_repeats(pairs: Pairs, keys: IntArray) -> None:
    repeats = np.flatnonzero(pd.Index(keys).duplicated())
    if repeats.size:
        row, index = int(repeats[0]), pairs.df.index
        one, other = pairs.cells.iloc[[row, row + len(index)]]
        raise InputError(
            f"Rows {shown(index[int(np.argmax(keys == keys[row]))])} and {shown(index[row])} both "
            f"compare {shown(one)} with {shown(other)} in "
            f"{describe_group(pairs.df, pairs.by, row)}. Keep each pair once, in either order, "
            "or pass by= if the table holds several sets of comparisons."
        )
