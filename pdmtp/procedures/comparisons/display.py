"""`letters`: the decisions on all pairs, in a row for each group."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.catalogue.calls import decides
from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.errors import InputError, warn
from pdmtp.kernels.admissible import pair_members
from pdmtp.kernels.arrays import BoolArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking
from pdmtp.procedures.comparisons.kernels.letters import cover, spelled
from pdmtp.procedures.comparisons.means import MAX_GROUPS
from pdmtp.procedures.intervals.estimates import read_flags
from pdmtp.table.changes import latest_calls, warn_of_changes
from pdmtp.table.columns import Keys, Label, column, labels_of, listing, shown
from pdmtp.table.groups import key_labels, read_groups
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.pairs import Pair, Pairs, check_pair, read_pairs
from pdmtp.table.record import Call, calls_of, recorded_keys, recorded_label
from pdmtp.table.row_names import is_from_pairwise

_PAIR = ("group1", "group2")


@on_accessor
@cites("Piepho (2004)")
def letters(
    df: pd.DataFrame, *, pair: Pair = _PAIR, reject: Label | None = None, by: Keys = None
) -> pd.DataFrame:
    """Give each group letters, so that two share one exactly when their pair is not rejected.

    A shared letter does not show that two groups are equal, only that the test did not tell them
    apart. After `pairwise`, the letters run from the highest mean down; otherwise from the first
    group on. Past z come A to Z, and then a1, b1, ..., with spaces between them.

    Parameters
    ----------
    df : DataFrame
        A row for every pair of groups, with the decision of any method.
    pair : pair of labels, default ("group1", "group2")
        The columns of the two groups that a row compares. If the table lacks the default ones,
        those that the method was given.
    reject : label, optional
        The column of decisions. By default that of the last method, or else ``reject``.
    by : label or list of labels, optional
        Give each group of rows its own letters. By default, as the method was run.

    Returns
    -------
    DataFrame
        The column ``letters``, indexed by the `by` columns and ``group``.

    Examples
    --------
    >>> data = pd.DataFrame({"feed": list("xxyyzz"), "weight": [1, 3, 5, 7, 9, 11]})
    >>> result = data.mtp.pairwise(value="weight", group="feed").mtp.tukey()
    >>> result.mtp.letters()["letters"].to_dict()
    {'x': 'b', 'y': 'ab', 'z': 'a'}
    """
    require_frame(df, "letters")
    call = _deciding_call(df, reject)
    named = check_pair("pair", pair)
    if call is not None:
        reject = call["columns"]["reject"]
        by = recorded_keys(df, call) if by is None else by
        if tuple(named) == _PAIR and _PAIR[0] not in labels_of(df):
            named = [recorded_label(df, one) for one in call["arguments"].get("pair") or named]
    cells = column(df, "reject" if reject is None else reject, "reject")
    rejected, keys = read_flags(cells), key_labels(df, by)
    pairs = read_pairs(df, named, keys, read_groups(df, keys))
    pairs.limit(MAX_GROUPS, "letters()", "Read the table of pairs itself.")
    _require_every_pair(pairs)
    if call is not None:
        warn_of_changes(df, [call])
    adjusted = call["columns"]["p_adj"] if call else "p_adj"
    _warn_of_untested(df, np.asarray(cells.isna() | df.get(adjusted, cells).isna()) & ~rejected)

    owners = Groups(np.repeat(np.arange(pairs.means.size), pairs.means), pairs.means.size)
    ranks = _ranks(pairs, owners, by_mean=tuple(named) == _PAIR and is_from_pairwise(df))
    levels = [column(df, key, "by").array[pairs.groups.first_rows[owners.codes]] for key in keys]
    groups = pd.Index(pairs.cells.array[pairs.origins], name="group", tupleize_cols=False)
    if keys:
        groups = pd.MultiIndex.from_arrays([*levels, groups], names=[*keys, "group"])
    return pd.DataFrame({"letters": _letters(pairs, owners, ranks, rejected)}, groups, dtype=str)


def _deciding_call(df: pd.DataFrame, reject: Label | None) -> Call | None:
    """The call that made the decisions, if the record has it."""
    if reject is not None:
        made = filter(decides, calls_of(df))
        return next((call for call in made if call["columns"]["reject"] == reject), None)
    calls = latest_calls(df, decides)
    if len(calls) > 1:
        columns = [call["columns"]["reject"] for call in calls]
        raise InputError(f"Several methods were compared. Pass reject=, one of {listing(columns)}.")
    if not calls and "reject" not in labels_of(df):
        raise InputError(
            "letters() needs decisions. Run a method such as tukey() or holm() first, or name a "
            "column of True and False with reject=."
        )
    return calls[0] if calls else None


def _require_every_pair(pairs: Pairs) -> None:
    lacking = pairs.means * (pairs.means - 1) // 2 - pairs.groups.sizes
    if lacking.any():
        group = int(np.argmax(lacking > 0))
        labels, (low, high) = pairs.labels(group), pair_members(int(pairs.means[group]))
        place = np.setdiff1d(np.arange(low.size), pairs.places[pairs.groups.codes == group])[0]
        raise InputError(
            f"letters() needs every pair of groups, but {pairs.describe(group)} lacks "
            f"{lacking[group]:,}, such as {shown(labels[low[place]])} with "
            f"{shown(labels[high[place]])}. Compare all pairs, without control=, and keep the "
            "rows that are not rejected."
        )


def _warn_of_untested(df: pd.DataFrame, untested: BoolArray) -> None:
    if untested.any():
        warn(
            f"{untested.sum():,} of the pairs were not tested, such as that in row "
            f"{shown(df.index[int(untested.argmax())])}. Their groups share a letter for lack of a "
            "p-value; drop a group that cannot be compared."
        )


def _ranks(pairs: Pairs, owners: Groups, *, by_mean: bool) -> IntArray:
    """Each group's place in the order of the letters, from 0 within its `by=` group."""
    lowness = np.zeros(owners.codes.size)
    if by_mean:  # the sum of a group's differences from all others falls as its mean rises
        difference = np.nan_to_num(parse_numbers(column(pairs.df, "estimate", "estimate")).values)
        starts = pairs.groups.spread(owners.starts)
        np.add.at(lowness, starts + pairs.first, difference)
        np.add.at(lowness, starts + pairs.second, -difference)
    ranking = Ranking.of(lowness, owners)
    return ranking.unsort(ranking.ranks - 1)


def _letters(pairs: Pairs, owners: Groups, ranks: IntArray, rejected: BoolArray) -> NDArray[Any]:
    """Spell each pattern of decisions once, however many `by=` groups have it."""
    words = np.empty(ranks.size, dtype=object)
    starts = pairs.groups.spread(owners.starts)
    first, second = ranks[starts + pairs.first], ranks[starts + pairs.second]
    for ids, rows in pairs.groups.stacks():
        count, lines = pairs.means[ids[0]], np.arange(ids.size)[:, None]
        alike = np.ones((ids.size, count, count), dtype=bool)
        alike[lines, first[rows], second[rows]] = ~rejected[rows]
        alike &= alike.swapaxes(1, 2).copy()
        patterns = alike.reshape(ids.size, -1).view(f"S{count**2}").ravel()
        _, examples, which = np.unique(patterns, return_index=True, return_inverse=True)
        by_rank = np.array([spelled(cover(one)) for one in alike[examples]], dtype=object)
        members = owners.starts[ids, None] + np.arange(count)
        words[members] = by_rank[which[:, None], ranks[members]]
    return words
