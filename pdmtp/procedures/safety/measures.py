"""The columns that compare one treatment with the control: risks, within strata too, and rates."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import DoubtfulInputWarning, InputError, warn
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.procedures.discrete.strata import read_strata, strata_texts
from pdmtp.procedures.safety import adam
from pdmtp.procedures.safety.kernels.risk_difference import risk_difference
from pdmtp.procedures.safety.kernels.score_limits import rate_difference, stratified_risk_difference
from pdmtp.procedures.safety.tally import Tally
from pdmtp.table.columns import Label, listing, shown

MAX_STRATUM_TABLES = 20_000_000
"""The limit on the rows of one treatment, times its strata."""

DAYS_IN_100_YEARS = 36_525.0

Arms = tuple[BoolArray, BoolArray]
"""The subjects under a treatment, and under the control."""


def counts(tally: Tally, arms: Arms) -> dict[str, Any]:
    """The affected subjects of each line, and all subjects, in the two arms."""
    (x1, n1), (x2, n2) = ((tally.total(members), members.sum()) for members in arms)
    return {"x1": x1, "n1": n1, "x2": x2, "n2": n2}


def within_strata(tally: Tally, arms: Arms, strata: adam.Variable, name: Hashable) -> list[str]:
    """The strata text of each line, without the strata that lack one of the arms."""
    count = len(strata.values)
    n1, n2 = (np.bincount(strata.codes[members], minlength=count) for members in arms)
    both, variable = (n1 > 0) & (n2 > 0), shown(strata.cells.name)
    if not both.any():
        raise InputError(
            f"No stratum of ADSL's {variable} has subjects under both {shown(name)} and the "
            "control, so they cannot be compared. Name another variable with strata=."
        )
    if len(tally.lines) * both.sum() > MAX_STRATUM_TABLES:
        raise InputError(
            f"{len(tally.lines):,} rows in the {both.sum():,} strata of {variable} pass the limit "
            f"of {MAX_STRATUM_TABLES:,} tables. Pool the small strata."
        )
    if (lacking := ~both & (n1 + n2 > 0)).any():
        warn(
            f"In ADSL's {variable}, {listing(strata.values[lacking], 5)} "
            f"{'lacks' if lacking.sum() == 1 else 'lack'} subjects under {shown(name)} or under "
            f"the control. These {(n1 + n2)[lacking].sum():,} of the {(n1 + n2).sum():,} subjects "
            "are in the counts, but are left out of the test and the risk difference. To use "
            "them, pool their strata with others.",
            DoubtfulInputWarning,
        )
    places, used = (np.cumsum(both) - 1)[strata.codes], both[strata.codes]
    x1, x2 = (tally.by_stratum(members & used, places, int(both.sum())) for members in arms)
    return strata_texts(np.stack(np.broadcast_arrays(x1, n1[both], x2, n2[both]), axis=-1))


def rates(tally: Tally, arms: Arms, exposure: FloatArray, to_onset: bool) -> dict[str, Any]:
    """Records over exposure; or, `to_onset`, affected subjects over their time at risk."""
    records: list[IntArray] = [
        tally.total(members, tally.records).astype(np.int64) for members in arms
    ]
    days = [np.full(len(tally.lines), exposure[members].sum()) for members in arms]
    cases = records
    if to_onset:
        cases, gained = list(map(tally.total, arms)), tally.first_day - exposure[tally.subject]
        days = [
            all_days + tally.total(members, gained)
            for all_days, members in zip(days, arms, strict=True)
        ]
    columns = {"events1": records[0], "events2": records[1], "t1": days[0], "t2": days[1]}
    columns |= {f"rate{arm + 1}": DAYS_IN_100_YEARS * cases[arm] / days[arm] for arm in (0, 1)}
    if to_onset:
        x1, x2 = (counts.astype(np.float64) for counts in cases)
        lines = rate_difference(x1, days[0], x2, days[1])
        columns |= with_limits("rate_diff", DAYS_IN_100_YEARS * lines)
    return columns


def risks(table: pd.DataFrame) -> dict[str, FloatArray]:
    """The percentages of a table of counts, and its risk differences."""
    x1, n1, x2, n2 = table[["x1", "n1", "x2", "n2"]].to_numpy(np.float64).T
    lines = (
        stratified_differences(table)
        if "strata" in table
        else np.array(risk_difference(x1, n1, x2, n2))
    )
    return {"percent1": 100 * x1 / n1, "percent2": 100 * x2 / n2} | with_limits("risk_diff", lines)


def stratified_differences(table: pd.DataFrame, label: Label = "strata") -> FloatArray:
    """The risk differences and their limits, a line for each, from a strata column."""
    strata = read_strata(table, label)
    lines = stratified_risk_difference(strata.tables.counts, strata.tables.sets)
    return np.array([strata.spread(line) for line in lines])


def with_limits(name: str, lines: FloatArray) -> dict[str, FloatArray]:
    """Name an estimate and its limits."""
    return dict(zip((name, f"{name}_low", f"{name}_high"), lines, strict=True))
