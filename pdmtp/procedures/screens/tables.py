"""A result that is a table of its own."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pdmtp.table.hypotheses import Hypotheses
from pdmtp.table.record import KEY
from pdmtp.table.results import Values, attach


def table_of_sets(
    tests: Hypotheses,
    index: pd.Index[Any],
    columns: Mapping[str, Values],
    prefix: str,
    overwrite: bool,
) -> pd.DataFrame:
    """A row for each set, with a record of its own and the user's other ``attrs``."""
    if not len(tests.df):
        index, columns = index[:0], {name: values[:0] for name, values in columns.items()}
    table = pd.DataFrame(index=index)
    table.attrs = {name: value for name, value in tests.df.attrs.items() if name != KEY}
    details = {"missing": len(tests.df) - tests.p.size}
    return attach(table, columns, prefix, overwrite, details=details, p=tests.p_label, by=tests.by)
