"""What a table of adverse events remembers of its counting, in ``attrs["mtp_study"]``."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.error_rates import FWER, K_FWER, PCER
from pdmtp.catalogue.registry import table_check
from pdmtp.errors import DoubtfulInputWarning, warn
from pdmtp.kernels.arrays import BoolArray
from pdmtp.table.columns import column, labels_of
from pdmtp.table.groups import read_groups
from pdmtp.table.hypotheses import Hypotheses
from pdmtp.table.record import Call

STUDY_KEY = "mtp_study"
TERM, BODY_SYSTEM, ANY = "term", "body_system", "any"  # the values of the column "scope"


def study(df: pd.DataFrame) -> dict[str, Any]:
    """What `adverse_event_table` counted, if the table still says so.

    Tables of the first release have only ``control``, ``population``, ``emergent`` and
    ``min_subjects``.
    """
    found = df.attrs.get(STUDY_KEY)
    if not isinstance(found, dict) or found.get("version") != 1:
        return {}
    return {**found, **found.get("observed", {})}


def in_scope(df: pd.DataFrame, scope: str) -> BoolArray:
    """The rows of one scope. Those that are not marked as totals are terms."""
    if "scope" not in labels_of(df):
        return np.full(len(df), scope == TERM)
    marked = column(df, "scope", "scope").isin([BODY_SYSTEM, ANY] if scope == TERM else [scope])
    return np.not_equal(marked.to_numpy(bool), scope == TERM, dtype=bool)


def missing_terms(df: pd.DataFrame, present: BoolArray) -> tuple[int, int]:
    """The terms that the `present` rows lack, and those counted, for the treatments among them."""
    counted: dict[str, int] = study(df).get("terms", {})
    rows = np.flatnonzero(present & in_scope(df, TERM))
    if not counted or not rows.size:
        return 0, 0
    fewest = min(counted.values())  # stands for a treatment that has been renamed
    then, now = np.array([fewest]), np.array([rows.size])
    if "treatment" in labels_of(df):
        arms = read_groups(df.iloc[rows], ["treatment"])
        names = column(df, "treatment", "treatment").iloc[rows[arms.first_rows]]
        then, now = np.array([counted.get(str(name), fewest) for name in names]), arms.sizes
    return int(np.maximum(then - now, 0).sum()), int(then.sum())


@table_check
def tell_of_the_family(tests: Hypotheses, call: Call) -> None:
    """Warn if the rows that were adjusted are not the terms that were counted."""
    df = tests.df
    if not study(df) or call["error_rate"] == PCER.name:
        return
    present = ~np.isnan(tests.all_p)
    lacking, counted = missing_terms(df, present)
    if lacking and call["arguments"].get("m") is None:
        warn(
            f"{lacking:,} of the {counted:,} terms that adverse_event_table() counted were dropped "
            "before this adjustment. A cut that looks at the arms, such as 5% in some arm, breaks "
            "the guarantee. Choose the terms with min_subjects= or events= instead, or adjust them "
            "all and hide the rare ones with report(min_percent=5).",
            DoubtfulInputWarning,
        )
    terms = in_scope(df, TERM)[present]
    mixed = terms.any() and not terms.all() and "scope" not in tests.by
    if mixed and call["error_rate"] not in (FWER.name, K_FWER.name):
        warn(
            "Rows of totals were adjusted as if they were terms, and count among the discoveries. "
            "Keep the rows whose scope is 'term', or use safety_review(), which sets totals aside.",
            DoubtfulInputWarning,
        )
