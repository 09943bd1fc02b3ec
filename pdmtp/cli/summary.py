"""The one line that tells what a command did."""

import pandas as pd

from pdmtp.catalogue.calls import kind_of, summary_of
from pdmtp.catalogue.kinds import Kind
from pdmtp.table.changes import require_calls


def describe_result(result: pd.DataFrame) -> str:
    """Describe the last call on a table, or each call of `compare`."""
    calls = require_calls(result, "summary")
    lines = "; ".join(
        describe_summary(call["method"], kind_of(call), summary_of(result, call)) for call in calls
    )
    found = calls[0]["arguments"].get("p")
    return lines if found is None else f"{lines}; p-values from {found!r}"


def describe_summary(method: str, kind: Kind, summary: pd.DataFrame) -> str:
    """Add up the groups of a frame from `summary()`."""
    return f"{method}: no rows" if summary.empty else kind.line(summary)
