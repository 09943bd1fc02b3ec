"""`pairwise`: from measurements in groups to a table of t tests."""

from __future__ import annotations

from typing import Any, get_args

import numpy as np
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.joint.null_law import Alternative
from pdmtp.kernels.tails import p_values
from pdmtp.procedures.comparisons.kernels.differences import Cells, all_pairs
from pdmtp.procedures.intervals.estimates import ESTIMATE
from pdmtp.table import arguments as check
from pdmtp.table.columns import Keys, Label, column, listing, shown
from pdmtp.table.doubts import tell_of_similar_labels
from pdmtp.table.groups import describe_group, key_labels, read_groups
from pdmtp.table.numbers import read_numbers
from pdmtp.table.ordering import ordered_categorical

MAX_GROUPS = 1000
MAX_PAIRS = 10**8

_COLUMNS = ("group1", "group2", "n1", "n2", "estimate", "se", "t", "dof", "p")


@on_accessor
@cites("Welch (1947)")
def pairwise(
    data: pd.DataFrame,
    value: Label,
    group: Label,
    *,
    control: Label | None = None,
    equal_var: bool = True,
    alternative: Alternative = "two-sided",
    by: Keys = None,
) -> pd.DataFrame:
    """Compare the means of groups by t tests: all pairs, or each group with a control.

    The p-values are not adjusted: follow with `tukey`, `dunnett`, `shaffer` or `holm`. The
    measurements are taken to be independent and normal, so the groups must not share subjects.

    Parameters
    ----------
    data : DataFrame
        One row for each measurement. Rows without a value or a group are left out.
    value : label
        The column of measurements.
    group : label
        The column of groups. They are taken in sorted order, or in that of a categorical.
    control : label, optional
        Compare every other group with this one only.
    equal_var : bool, default True
        Pool the variance over all groups, as an analysis of variance does. False gives Welch's
        tests, each from its two groups alone.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        "greater" says that the mean of ``group2`` is the higher.
    {by}

    Returns
    -------
    DataFrame
        A row for each pair, in the order 1-2, 1-3, ..., 2-3: the `by` columns, ``group1`` (the
        control, if there is one), ``group2``, their counts ``n1`` and ``n2``, ``estimate`` (the
        mean of ``group2`` less that of ``group1``), ``se``, ``t``, ``dof`` and ``p``.

    Examples
    --------
    >>> data = pd.DataFrame({"feed": list("aabbcc"), "weight": [1, 3, 4, 6, 11, 13]})
    >>> pairwise(data, value="weight", group="feed").round(4)
      group1 group2  n1  n2  estimate      se       t  dof       p
    0      a      b   2   2       3.0  1.4142  2.1213  3.0  0.1240
    1      a      c   2   2      10.0  1.4142  7.0711  3.0  0.0058
    2      b      c   2   2       7.0  1.4142  4.9497  3.0  0.0158
    """
    require_frame(data, "pairwise")
    equal_var = check.flag("equal_var", equal_var)
    alternative = check.choice("alternative", alternative, get_args(Alternative))
    keys = _read_keys(data, by, value, group)
    values, cells = read_numbers(data, value, "value", ESTIMATE), column(data, group, "group")
    codes, labels = _in_order(data, cells, group)
    tell_of_similar_labels(labels, "groups")
    used = ~np.isnan(values) & (codes >= 0)
    sets = read_groups(data, keys)

    # A cell is a group within a `by=` group. The control has one in each, even if it is empty.
    width = max(len(labels), 1)
    numbers = sets.codes[used] * width + codes[used]
    controls = np.empty(0, dtype=np.int64)
    if control is not None and len(data):
        controls = np.arange(sets.count) * width + _place_of(control, labels, group)
    members, found = pd.factorize(np.concatenate([numbers, controls]), sort=True)
    families = Groups(found // width, sets.count)
    summary = Cells.of(values[used], Groups(members[: numbers.size], found.size))
    _check_counts(data, keys, sets, families, group, all_with_all=control is None)
    if control is None:
        first, second = all_pairs(families)
    else:
        second = np.flatnonzero(~np.isin(found, controls))
        first = members[numbers.size :][families.codes[second]]

    estimate = summary.difference(first, second)
    se, dof = summary.pooled(families, first, second) if equal_var else summary.welch(first, second)
    se = np.where((se > 0) & (se < np.inf), se, np.nan)
    t = estimate / se
    rows = sets.first_rows[families.codes[first]]
    columns: list[Any] = [column(data, key, "by").array[rows] for key in keys]
    columns += [labels.array[found[side] % width] for side in (first, second)]
    columns += [summary.count[first], summary.count[second], estimate, se, t, dof]
    columns.append(p_values(t, dof, alternative))
    result = pd.DataFrame(dict(zip([*keys, *_COLUMNS], columns, strict=True)))
    _warn_of_untested(result, keys)
    return result


def _read_keys(data: pd.DataFrame, by: Keys, value: Label, group: Label) -> list[Label]:
    keys = key_labels(data, by)
    for argument, label in (("value", value), ("group", group), *(("by", key) for key in keys)):
        column(data, label, argument)
    if len({value, group, *keys}) < len(keys) + 2:
        raise InputError("value=, group= and by= must all name different columns.")
    if clashes := [key for key in keys if key in _COLUMNS]:
        raise InputError(
            f"by= names {listing(clashes)}, as the result names a column of its own. Rename it."
        )
    return keys


def _in_order(
    data: pd.DataFrame, cells: pd.Series[Any], group: Label
) -> tuple[IntArray, pd.Series[Any]]:
    """Number the labels in their order, with -1 for none; and give each number's label."""
    groups = read_groups(data, [group], "group")
    labels = cells.iloc[groups.first_rows]
    stated = ordered_categorical(cells)
    if stated is None and isinstance(cells.dtype, pd.CategoricalDtype):
        stated = pd.Categorical(cells)
    try:
        sortable = labels.astype(object) if stated is None else stated[groups.first_rows]
        places = pd.factorize(sortable, sort=True)[0].astype(np.int64)
    except TypeError:
        raise InputError(
            f"The labels in column {shown(group)} cannot be sorted: {listing(labels)}. Give them "
            "one type, or make the column a categorical."
        ) from None
    return places[groups.codes], labels.iloc[np.argsort(places)[np.count_nonzero(places < 0) :]]


def _place_of(control: Label, labels: pd.Series[Any], group: Label) -> int:
    known = labels.tolist()
    if not pd.api.types.is_hashable(control) or control is pd.NA or control not in known:
        raise InputError(
            f"control={shown(control)} is not among the groups in column {shown(group)}: "
            f"{listing(known)}."
        )
    return known.index(control)


def _check_counts(
    data: pd.DataFrame,
    keys: list[Label],
    sets: Groups,
    families: Groups,
    group: Label,
    *,
    all_with_all: bool,
) -> None:
    """Refuse too many groups or too few, and tell of `by=` groups that have nothing to compare."""
    sizes = families.sizes
    if not len(data):
        return
    if sizes.max() < 2:
        raise InputError(
            f"Column {shown(group)} must hold at least two groups that have values"
            f"{' within a by= group' if keys else ''}. Check group= and value=."
        )
    pairs = int((sizes * (sizes - 1) // 2).sum())
    if all_with_all and (sizes.max() > MAX_GROUPS or pairs > MAX_PAIRS):
        raise InputError(
            f"Column {shown(group)} holds {sizes.max():,} groups, which make {pairs:,} pairs. The "
            f"limits are {MAX_GROUPS:,} groups and {MAX_PAIRS:,} pairs. Check that group= names "
            "labels and not measurements, or pass control=."
        )
    if (lone := np.flatnonzero(sizes < 2)).size:
        warn(
            f"In {lone.size:,} of the {sizes.size:,} by= groups, fewer than two groups have "
            "values, so the result has no rows for them. The first is "
            f"{describe_group(data, keys, int(sets.first_rows[lone[0]]))}."
        )


def _warn_of_untested(result: pd.DataFrame, keys: list[Label]) -> None:
    if (rows := np.flatnonzero(result["p"].isna())).size:
        one, other = (shown(result[side].iloc[rows[0]]) for side in _COLUMNS[:2])
        warn(
            f"There is no p-value for {rows.size:,} of the {len(result):,} pairs, as their groups "
            f"have too few values or do not vary. The first compares {one} with {other} in "
            f"{describe_group(result, keys, int(rows[0]))}."
        )
