"""Doubts that labels which look alike were meant to differ."""

from __future__ import annotations

from typing import Any

import pandas as pd
from pandas.api.types import infer_dtype

from pdmtp.errors import DoubtfulInputWarning, warn
from pdmtp.table.columns import column, listing, shown
from pdmtp.table.doubts.evidence import Evidence

_MAX_LABELS = 100_000


def is_text(cells: pd.Series[Any]) -> bool:
    """Tell whether a column holds text, or categories that are text."""
    if isinstance(cells.dtype, pd.CategoricalDtype):
        return infer_dtype(cells.cat.categories) == "string"
    return cells.dtype.kind not in "biufmM" and infer_dtype(cells) == "string"


def similar_groups(evidence: Evidence) -> str:
    """Two labels of `by=` differ only in letter case, spacing or Unicode form."""
    tests = evidence.tests
    for label in tests.by:
        cells = column(tests.df, label, "by")
        if cells.dtype.kind in "biufmM":
            continue
        if doubt := _similar(cells.iloc[tests.all_groups.first_rows[:_MAX_LABELS]], "groups"):
            return doubt
    return ""


def tell_of_similar_labels(cells: pd.Series[Any], things: str) -> None:
    """Warn if labels that make separate `things` differ only in case, spacing or Unicode form."""
    if doubt := _similar(cells, things):
        warn(doubt, DoubtfulInputWarning)


def _similar(cells: pd.Series[Any], things: str) -> str:
    import pyarrow as pa
    import pyarrow.compute as pc

    distinct = cells.dropna().drop_duplicates()
    if len(distinct) < 2 or not is_text(distinct):
        return ""
    try:
        texts = pa.array(distinct.to_numpy(object), pa.large_string())
    except UnicodeError:  # a lone surrogate
        return ""
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        texts = pa.array(distinct.astype(object).str.normalize("NFKC").str.casefold())
    plain = pc.replace_substring_regex(pc.utf8_lower(texts), r"[\s\p{Z}\p{Cf}]+", "")
    if pc.count_distinct(plain).as_py() == len(distinct):
        return ""
    folded = plain.to_pandas()
    alike = distinct[(folded == folded[folded.duplicated()].iloc[0]).to_numpy()]
    return (
        f"In column {shown(cells.name)}, the labels {listing(alike)} differ only in letter case, "
        f"spacing or Unicode form, and count as separate {things}. If they are one, spell them "
        "alike."
    )
