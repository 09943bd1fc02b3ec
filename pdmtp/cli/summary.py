"""The one line that tells what a command did."""

import pandas as pd

from pdmtp.procedures.summaries import summarise_call
from pdmtp.table.record import Call, read_record


def describe_result(result: pd.DataFrame) -> str:
    """Describe the last call on a table, or each call of `compare`."""
    calls = read_record(result, "summary")["calls"]
    lines = "; ".join(_describe_call(result, call) for call in calls)
    found = calls[0]["arguments"].get("p")
    return lines if found is None else f"{lines}; p-values from {found!r}"


def _describe_call(result: pd.DataFrame, call: Call) -> str:
    columns = call["columns"]
    if "p_adj" not in columns and "ci_low" not in columns:
        return _describe_tests(call["method"], int(result[columns["p"]].count()))
    summary = summarise_call(result, call)
    if summary.empty:
        return f"{call['method']}: no rows"
    intervals = int(result[columns["ci_low"]].count()) if "ci_low" in columns else None
    return describe_summary(summary, intervals)


def _describe_tests(method: str, count: int) -> str:
    return f"{method}: {count:,} p-values, not adjusted"


def describe_summary(summary: pd.DataFrame, intervals: int | None = None) -> str:
    """Add up the groups of a frame from `summary()`."""
    first = summary.iloc[0]
    rejected, tests, missing = (summary[name].sum() for name in ("rejected", "tests", "missing"))
    if pd.isna(first["alpha"]):  # an exact test on a folder
        return _describe_tests(first["method"], tests)
    outcome = (
        f"{rejected:,} of {tests:,} rejected"
        if intervals is None
        else f"{intervals:,} of {tests:,} selected, {rejected:,} excluding zero,"
    )
    groups = f"; {len(summary):,} separate groups" if len(summary) > 1 else ""
    return (
        f"{first['method']}: {outcome} at alpha {first['alpha']:g} "
        f"({first['error_rate']}; {first['assumption'].rstrip('.')}){groups}"
        + (f"; {missing:,} missing" if missing else "")
    )
