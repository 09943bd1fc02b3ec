"""What the catalogue knows of a recorded call."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds import ADJUSTMENT, INTERVAL, TEST, Kind
from pdmtp.catalogue.kinds.base import floats
from pdmtp.catalogue.registry import METHODS
from pdmtp.catalogue.wording import Nouns, Wording
from pdmtp.errors import InputError, held_warnings
from pdmtp.table.changes import edited_results, latest_calls
from pdmtp.table.record import Call, is_present, origin, recorded_label

_MAX_ROWS_RETESTED = 1000


def kind_of(call: Call) -> Kind:
    """The kind of a call's result. Its method may be unknown here, or have run in `compare`."""
    method = METHODS.get(call["method"])
    kinds = [*([method.kind] if method else []), ADJUSTMENT, INTERVAL, TEST]
    return next((kind for kind in kinds if call["columns"].keys() >= set(kind.roles)), Kind())


def summary_of(df: pd.DataFrame, call: Call) -> pd.DataFrame:
    """The rows of `summary()` for one call."""
    kind = kind_of(call)
    return kind.whole_summary(df, call, kind.summary(df, call))


def decides(call: Call) -> bool:
    """Tell whether the call rejected hypotheses."""
    return kind_of(call).decides


def title_of(call: Call) -> str:
    """The method's name in prose."""
    method = METHODS.get(call["method"])
    return method.title if method else call["method"].replace("_", "-").title()


def wording_of(df: pd.DataFrame, call: Call, nouns: Nouns) -> Wording:
    """How the method explains this call."""
    method = METHODS.get(call["method"])
    return method.wording(df, call, nouns) if method and method.wording else Wording()


def exhibits_of(df: pd.DataFrame, call: Call) -> list[Exhibit]:
    """The method's own sections of a report."""
    method = METHODS.get(call["method"])
    return list(method.exhibits(df, call)) if method and method.exhibits else []


def tests_before(df: pd.DataFrame, calls: Sequence[Call]) -> list[Call]:
    """The decisions that these calls add to, as intervals do; none for other kinds of result."""
    if not calls or not kind_of(calls[0]).follows_a_test:
        return []
    made = origin(df, recorded_label(df, calls[0]["arguments"].get("selected")))
    if made and is_present(df, made[0]) and decides(made[0]):
        return [made[0]]
    return latest_calls(df, decides)


def raw_test(df: pd.DataFrame, call: Call) -> Call | None:
    """The test that made the p-values which a call read, unless they are no longer its own."""
    made = origin(df, recorded_label(df, call["arguments"].get("p")))
    if made is None or made[1] != "p" or made[0]["columns"]["p"] not in df.columns:
        return None
    test = made[0]
    if test["columns"]["p"] in edited_results(df, test):
        return None
    if not test["arguments"]:  # version 1 of the record kept only the method's name
        return test
    fingerprinted = bool(test["fingerprints"]) and len(df) == test["rows"]
    agrees = _gives_the_same(df, test)
    return test if agrees or (agrees is None and fingerprinted) else None


def _gives_the_same(df: pd.DataFrame, test: Call) -> bool | None:
    """Run a test again on some rows; None if that cannot be done."""
    method = METHODS.get(test["method"])
    if method is None or not method.kind.row_by_row:
        return None
    some = df.iloc[:: len(df) // _MAX_ROWS_RETESTED + 1]
    given = {name: value for name, value in test["arguments"].items() if name in method.parameters}
    try:
        with held_warnings():
            again = floats(*method.run_aside(some, given), "p")
    except InputError:
        return None
    return bool(np.allclose(again, floats(some, test, "p"), atol=0, equal_nan=True))
