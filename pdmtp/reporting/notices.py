"""What a reader must know before the results: edits, warnings, and doubts of the guarantee."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from pdmtp.catalogue.calls import raw_test, wording_of
from pdmtp.catalogue.wording import Nouns
from pdmtp.procedures.safety.study import study
from pdmtp.reporting.blocks import Paragraph, Strong
from pdmtp.table.changes import warn_of_changes
from pdmtp.table.record import Call
from pdmtp.table.sizes import WHOLE_TABLE, only_rejected


def notices(df: pd.DataFrame, calls: Sequence[Call], nouns: Nouns) -> list[Paragraph]:
    """The boxes at the head of the page. A change since these calls is also warned of."""
    found: list[tuple[str, str]] = list(warn_of_changes(df, calls))
    if cut := only_rejected(df):
        rows = cut["details"][WHOLE_TABLE]["rows"]
        found.append(("Only the rejected rows were kept.", f"The method ran on {rows:,} rows."))
    found += [("Warning.", text) for text in study(df).get("warnings", [])]
    for call in (*filter(None, (raw_test(df, call) for call in calls)), *calls):
        found += [("Warning.", text) for text in call["details"].get("warnings", [])]
    found += [("The guarantee may fail.", wording_of(df, call, nouns).doubt) for call in calls]
    return [
        Paragraph([Strong(f"{title} "), text], "warning")
        for title, text in dict.fromkeys(found)
        if text
    ]
