"""A result in a row for each group."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import kind_of, summary_of, tests_before
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.table.changes import require_calls, warn_of_changes
from pdmtp.table.record import Call

_OF_THE_TEST = ("method", "alpha", "rejected", "error_rate", "assumption")


@on_accessor
def summary(df: pd.DataFrame) -> pd.DataFrame:
    """Summarise the last call, in a row for each group (and each method of `compare`).

    It warns if rows have been dropped or added since the call, or values edited.

    Returns
    -------
    DataFrame
        Indexed by the `by=` groups, or "all rows", with ``method``, ``alpha``, ``tests`` (rows
        with a p-value, or `m`), ``missing``, ``rejected``, ``error_rate`` and ``assumption``.
        After intervals, ``rejected`` counts those that exclude zero and ``intervals`` all; a test
        that came before them is in ``test_method``, ``test_alpha``, ``test_rejected``,
        ``test_error_rate`` and ``test_assumption``. After a method that estimates the share of
        true null hypotheses, ``pi0`` is that share.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, None, 0.3]}).mtp.holm().mtp.summary()
             method  alpha  tests  missing  rejected error_rate      assumption
    all rows   holm   0.05      2        1         1       FWER  any dependence
    """
    require_frame(df, "summary")
    calls = calls_to_summarise(df)
    tests = tests_before(df, calls)[:1]
    warn_of_changes(df, [*calls, *tests])
    if not tests:
        return pd.concat([summary_of(df, call) for call in calls])
    (call,), (test,), kind = calls, tests, kind_of(calls[0])
    # The test is counted in the groups of the intervals, for which its m= need not hold.
    test = {**test, "arguments": {**test["arguments"], "m": None}}
    facts = kind_of(test).facts(df, test, kind.groups(df, call)[0])
    of_test = {f"test_{name}": facts[name] for name in _OF_THE_TEST}
    table = kind.whole_summary(df, call, kind.summary(df, call).assign(**of_test))
    return table.assign(**{name: value for name, value in of_test.items() if np.ndim(value) == 0})


def calls_to_summarise(df: pd.DataFrame) -> list[Call]:
    """The last call, or the calls of `compare`, if they have something to sum up."""
    calls = require_calls(df, "summary")
    kind_of(calls[0]).refuse_summary(calls[0]["method"])
    return calls
