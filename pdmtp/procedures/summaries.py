"""A result in a row for each group."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pdmtp.catalogue.guarantees import PROOF_IN_WORDS
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.errors import InputError
from pdmtp.table.columns import column
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.record import Call, read_record, recorded_label


@on_accessor
def summary(df: pd.DataFrame) -> pd.DataFrame:
    """Summarise the last call, in a row for each group (and each method of `compare`).

    It warns if rows have been dropped or added since the call.

    Returns
    -------
    DataFrame
        Indexed by the `by=` groups, or "all rows", with ``method``, ``alpha``, ``tests`` (rows
        with a p-value, or `m`), ``missing``, ``rejected``, ``error_rate`` and ``assumption``.
        After intervals, ``rejected`` counts those that exclude zero.

    Examples
    --------
    >>> pd.DataFrame({"p": [0.01, None, 0.3]}).mtp.holm().mtp.summary()
             method  alpha  tests  missing  rejected error_rate      assumption
    all rows   holm   0.05      2        1         1       FWER  any dependence
    """
    require_frame(df, "summary")
    return pd.concat([summarise_call(df, call) for call in read_record(df, "summary")["calls"]])


def summarise_call(df: pd.DataFrame, call: Call) -> pd.DataFrame:
    """The rows of `summary` for one call."""
    arguments, names = call["arguments"], call["columns"]
    if "p_adj" in names:
        missing = df[names["p_adj"]].isna().to_numpy()
        rejected = df[names["reject"]].to_numpy(bool, na_value=False)
    elif "ci_low" in names:
        estimates = column(df, recorded_label(df, arguments["estimate"]), "estimate")
        missing = np.isnan(parse_numbers(estimates).values)
        rejected = ((df[names["ci_low"]] > 0) | (df[names["ci_high"]] < 0)).to_numpy(bool)
    else:
        raise InputError(
            f"The last call, {call['method']}(), gave p-values but adjusted nothing. "
            "Run a procedure such as discrete_holm() first."
        )
    by = [recorded_label(df, key) for key in arguments["by"]]
    groups = read_groups(df, by)
    caveat = {str(proof): words for proof, words in PROOF_IN_WORDS.items()}[call["proof"]]
    return pd.DataFrame(
        {
            "method": call["label"],
            "alpha": arguments["alpha"],
            "tests": arguments.get("m") or groups.tally(~missing),
            "missing": groups.tally(missing),
            "rejected": groups.tally(rejected),
            "error_rate": call["error_rate"],
            "assumption": f"{call['assumption']}. {caveat}" if caveat else call["assumption"],
        },
        index=group_keys(df, by, groups),
    )
