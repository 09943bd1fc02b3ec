"""A result in a row for each family."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.catalogue.kinds.base import given_rows
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.groups import Groups
from pdmtp.table.changes import require_calls, warn_of_changes
from pdmtp.table.columns import column
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import Call, recorded_keys, recorded_label
from pdmtp.table.sizes import only_rejected


@on_accessor
def families(df: pd.DataFrame) -> pd.DataFrame:
    """Summarise the latest call that took `family=`, in a row for each family.

    It warns if rows have been dropped or added since the call, or values edited.

    Returns
    -------
    DataFrame
        Indexed by the `by=` groups and the families, in order of appearance, with ``tests`` (rows
        with a p-value), ``missing``, ``min_p``, then ``family_p`` and ``selected`` if the method
        gives them, and ``rejected``.

    Examples
    --------
    >>> df = pd.DataFrame({"pathway": list("aabb"), "p": [0.001, 0.04, 0.2, None]})
    >>> df.mtp.benjamini_bogomolov(family="pathway").mtp.families()
             tests  missing  min_p  family_p  selected  rejected
    pathway
    a            2        0  0.001     0.002      True         1
    b            1        1  0.200     0.200     False         0
    """
    require_frame(df, "families")
    calls = require_calls(df, "families", lambda call: bool(recorded_keys(df, call, "family")))
    call, *others = calls
    if others or not recorded_keys(df, call, "family"):
        last = "compared several methods" if others else f"was {call['method']}()"
        raise InputError(
            f"families() needs the result of one method that takes family=, but the last call "
            f"{last}. Run one such as conditional_fdr() first, or use summary()."
        )
    warn_of_changes(df, calls)
    if only_rejected(df):
        warn("Only the rejected rows were kept, so these are not the families' whole counts.")
    return summarise_families(df, call)


def summarise_families(df: pd.DataFrame, call: Call) -> pd.DataFrame:
    """The rows of `families` for one call."""
    if not (given := given_rows(df, call)).all():
        df = df.iloc[given]
    by, labels = recorded_keys(df, call), recorded_keys(df, call, "family")
    members = read_groups(df, labels, "family", within=read_groups(df, by))
    results = {role: df[name] for role, name in call["columns"].items()}
    p, _ = read_p(column(df, recorded_label(df, call["arguments"]["p"]), "p"))
    missing = np.isnan(p)
    table: dict[str, NDArray[Any]] = {
        "tests": members.tally(~missing),
        "missing": members.tally(missing),
        "min_p": smallest_present(p, members),
    }
    if "family_p" in results:
        family_p = results["family_p"].to_numpy(np.float64, na_value=np.nan)
        table["family_p"] = smallest_present(family_p, members)
    if "selected" in results:
        table["selected"] = members.tally(results["selected"].to_numpy(bool, na_value=False)) > 0
    table["rejected"] = members.tally(results["reject"].to_numpy(bool, na_value=False))
    return pd.DataFrame(table, index=group_keys(df, list(dict.fromkeys(by + labels)), members))


def smallest_present(values: FloatArray, groups: Groups) -> FloatArray:
    """The smallest value of each group that is not missing; NaN if all are."""
    smallest = groups.min(np.where(np.isnan(values), np.inf, values))
    return np.where(np.isinf(smallest), np.nan, smallest)
