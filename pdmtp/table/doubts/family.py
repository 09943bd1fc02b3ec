"""Doubts that the rows are the whole family of tests, each once."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.groups import Groups
from pdmtp.table import names
from pdmtp.table.columns import Label, listing, shown
from pdmtp.table.doubts.evidence import MAX_ROWS, Evidence
from pdmtp.table.doubts.labels import is_text
from pdmtp.table.groups import read_groups

_MIN_ROWS_CUT = 25
_LARGE_P = 0.25
_MIN_AT_THE_EDGE = 6
_SHARE_AT_THE_EDGE = 0.02
_MIN_ROWS_AGREEING = 4
_NAME_NO_ROW = ("support", "strata", "group1", "group2", "row", "column")  # or just half of a pair
# Text such as "3/50", "12 (4.0%)", "<0.05" or "**" follows from the data, and names no row.
_NO_LABEL = r"[^\w]*|[^a-zA-Z]*[/%(<][^a-zA-Z]*|\d*[.,]\d+(?:[eE]-?\d+)?"


def cut_table(evidence: Evidence) -> str:
    """An adjusted column fits a larger number of tests, or the p-values end at a sharp edge."""
    tests, arguments = evidence.tests, evidence.arguments
    if (
        arguments.get("m") is not None
        or evidence.fixed_strategy
        or tests.p.size < _MIN_ROWS_AGREEING
    ):
        return ""
    remedy = "Pass m=" if "m" in arguments else "Use the whole table, or bh() or holm() with m="
    for label in evidence.others(names.is_adjusted):
        rows, made = _tests_revealed(evidence, label)
        if made and made in (rows, tests.p.size):
            return ""
        if made > rows:
            return (
                f"The table seems to be cut: {shown(label)} is adjusted for {made:,} tests, and "
                f"only {rows:,} are here. Too many rows are then rejected. {remedy}{made}, if that "
                "is the number of tests made."
            )
    if not _ends_at_an_edge(evidence):
        return ""
    return (
        f"The table seems to be cut: it has {tests.p.size:,} p-values, which end abruptly at "
        f"{tests.p.max():.2g}. If larger ones were left out, too many rows are rejected. "
        f"{remedy}, the number of tests made{' in each group' if tests.by else ''}."
    )


def _tests_revealed(evidence: Evidence, label: Label) -> tuple[int, int]:
    """The p-values of a group, and the number for which BH or Bonferroni gives `label`; or 0."""
    tests = evidence.tests
    among = np.isin(evidence.rows, evidence.smallest)  # so that their ranks are known
    p, adjusted = evidence.p[among], evidence.numbers(label)[among]
    codes = tests.all_groups.codes[evidence.rows[among]]
    pooled = _tests_fitted(p, adjusted, tests.p.size)
    if not tests.by or pooled == tests.p.size:
        return tests.p.size, pooled
    group = int(np.bincount(codes).argmax())
    rows = int(tests.groups.sizes[group])
    return rows, _tests_fitted(p[codes == group], adjusted[codes == group], rows)


def _tests_fitted(p: FloatArray, adjusted: FloatArray, rows: int) -> int:
    ranks = np.searchsorted(np.sort(p), p, side="right")
    usable = (p > 1e-300) & (adjusted > 0) & (adjusted < 1)
    p, first = np.unique(p[usable], return_index=True)
    ratios, ranks = adjusted[usable][first] / p, ranks[usable][first]
    # Bonferroni's ratio is m in every row. BH's is m over the rank in some, and less in the rest.
    for implied, share in ((ratios, 0.9), (ratios * ranks, 0.05)):
        top = implied[implied >= 0.99 * implied.max(initial=0)]
        if top.size < max(_MIN_ROWS_AGREEING, share * implied.size) or not top.max() < 2**53:
            continue
        top = np.sort(top)
        made = float(top[np.argmin(np.diff(top))])  # where the rows agree best
        yekutieli = rows * (np.log(rows + 0.5) + np.euler_gamma)
        if abs(made / rows - 1) < 0.02 or abs(made / yekutieli - 1) < 0.02:
            return rows
        agreeing = np.count_nonzero(np.abs(top / made - 1) < 2e-3)
        if agreeing >= max(_MIN_ROWS_AGREEING, share * implied.size):
            return round(made)
    return 0


def _ends_at_an_edge(evidence: Evidence) -> bool:
    """Many rows, no large p, and many distinct ones within a factor 2 of the largest.

    Where all effects are strong, the largest p-values thin out instead.
    """
    tests = evidence.tests
    if tests.p.size < _MIN_ROWS_CUT or tests.p[:: tests.p.size // _MIN_ROWS_CUT].max() > _LARGE_P:
        return False
    spread = evidence.spread
    if spread.size < _MIN_ROWS_CUT or spread[-1] > _LARGE_P:
        return False
    at_the_edge = np.unique(spread[spread > spread[-1] / 2]).size
    crowded = at_the_edge >= max(_MIN_AT_THE_EDGE, _SHARE_AT_THE_EDGE * spread.size)
    return bool(crowded and tests.p.max() <= min(_LARGE_P, 2 * spread[-1]))


def repeated_rows(evidence: Evidence) -> str:
    """A text column has several labels, each with one p-value, and one repeats with p < 1."""
    tests = evidence.tests
    whole = tests.all_p.size <= MAX_ROWS
    if (whole and not _has_ties(evidence.spread)) or not _may_have_text(evidence):
        return ""
    if not whole and not _has_ties(np.sort(tests.all_p[evidence.smallest])):
        return ""
    groups = tests.all_groups.subset(evidence.rows)
    for label, cells in _text_columns(evidence):
        named = (cells.notna() & (cells != "")).to_numpy(bool, na_value=False)
        if repeated := _repeated_labels(cells[named], evidence.p[named], groups.subset(named)):
            where = "The index" if label is None else f"Column {shown(label)}"
            return (
                f"{where} repeats {listing(repeated, 3)} with the same p-value, as after a join. "
                "A test that is counted several times changes the others' results, and can get "
                "itself rejected. Use drop_duplicates() first, and join again afterwards."
            )
    return ""


def _has_ties(ascending: FloatArray) -> bool:
    return bool(((ascending[1:] == ascending[:-1]) & (ascending[1:] < 1)).any())


def _may_have_text(evidence: Evidence) -> bool:
    df = evidence.tests.df
    if len(evidence.labels) > df.shape[1] or not isinstance(df.index, pd.RangeIndex):
        return True
    kinds = zip(evidence.labels, df.dtypes.to_numpy(), strict=True)
    return any(t.kind not in "biufmM" and _may_name_rows(evidence, label) for label, t in kinds)


def _may_name_rows(evidence: Evidence, label: Label) -> bool:
    """Tell whether this is a column of the user's that the call does not read."""
    given = [v if isinstance(v, list | tuple) else [v] for v in evidence.arguments.values()]
    named = [one for value in given for one in value if isinstance(one, str)]
    read = label in (evidence.tests.p_label, *_NAME_NO_ROW, *named)
    return not read and evidence.is_users(label)


def _text_columns(evidence: Evidence) -> Iterator[tuple[Label, pd.Series[Any]]]:
    """The sample's columns and index levels that could name its rows."""
    table = evidence.table
    levels = [table.index.get_level_values(level) for level in range(table.index.nlevels)]
    for label, cells in [*table.items(), *((level.name, level.to_series()) for level in levels)]:
        if _may_name_rows(evidence, label) and is_text(cells):
            yield label, cells


def _repeated_labels(cells: pd.Series[Any], p: FloatArray, groups: Groups) -> list[Label]:
    rows = read_groups(cells.to_frame("label"), "label", within=groups)
    if rows.count == len(cells) or p.min() == p.max() or (rows.min(p) != -rows.min(-p)).any():
        return []
    distinct = cells.astype(str).drop_duplicates()
    if len(distinct) < 2 or distinct.str.fullmatch(_NO_LABEL).any():
        return []
    repeats = rows.first_rows[(rows.sizes > 1) & (rows.min(p) < 1)]
    return list(cells.iloc[repeats].drop_duplicates())
