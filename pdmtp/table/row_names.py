"""What to call each row in a picture."""

from __future__ import annotations

from typing import Any

import pandas as pd
from pandas.api.types import is_numeric_dtype

from pdmtp.table.columns import Label, column, labels_of
from pdmtp.table.record import Call, recorded_label

_USUAL_NAMES = ("term", "hypothesis", "endpoint", "symbol", "gene", "names", "name", "snp", "id")
_PAIR = ("group1", "group2")
_OF_PAIRWISE = {*_PAIR, "n1", "n2", "estimate", "se", "t", "dof"}


def is_from_pairwise(df: pd.DataFrame) -> bool:
    """Tell by its columns whether ``estimate`` is ``group2`` less ``group1``, as in `pairwise`."""
    return _OF_PAIRWISE.issubset(labels_of(df))


def row_names(df: pd.DataFrame, by: list[Label], call: Call | None) -> pd.Series[Any]:
    """The call's own hypotheses or pairs, or else a column of a usual name, or the index."""
    labels, arguments = labels_of(df), call["arguments"] if call else {}
    if (hypothesis := recorded_label(df, arguments.get("hypothesis"))) in labels:
        return column(df, hypothesis, "hypothesis")
    folded = {str(name).lower().strip("#"): name for name in reversed(labels)}
    known = next((folded[name] for name in _USUAL_NAMES if name in folded), None)
    pair = [recorded_label(df, label) for label in arguments.get("pair") or _PAIR]
    if all(label in labels for label in pair):
        first, second = (column(df, label, "pair").astype(str) for label in pair)
        names = first + " vs " + second
        if tuple(pair) == _PAIR and is_from_pairwise(df):
            names = second + " \N{MINUS SIGN} " + first
        if known is None or known in by:
            return names
        return column(df, known, "label").astype(str) + ": " + names
    if known is not None:
        return column(df, known, "label")
    if is_numeric_dtype(df.index) and df.index.name is None and df.size:
        first = df.iloc[:, 0]
        if not is_numeric_dtype(first) and df.columns[0] not in by:
            return first
    return pd.Series(df.index.to_flat_index())
