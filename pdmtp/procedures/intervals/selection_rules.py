"""What the record tells of how the rows were selected, and what follows for their intervals."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import decides
from pdmtp.catalogue.kinds.base import flags, floats
from pdmtp.catalogue.registry import METHODS
from pdmtp.errors import InputError, NoGuaranteeWarning, held_warnings, warn
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.intervals.estimates import Selection, read_flags
from pdmtp.procedures.intervals.kernels.r_min import bky_rejections_at_stake
from pdmtp.procedures.intervals.kernels.same_statistic import follows_from
from pdmtp.table.columns import Keys, Label, column, labels_of, shown
from pdmtp.table.groups import key_labels, read_groups
from pdmtp.table.hypotheses import read_hypotheses
from pdmtp.table.numbers import numeric, read_column_or_number
from pdmtp.table.pvalues import read_p
from pdmtp.table.record import Call, origin, recorded_keys, recorded_label, turns_of
from pdmtp.table.sizes import counted_before, only_rejected

_MAX_ROWS_COMPARED = 500


def selection_count(
    chosen: Selection, selected: Label | None, r_min: Label | int | None, arbitrary: bool
) -> FloatArray:
    """The count that sets each selected row's level: R, or R_min if the rule is not simple.

    The levels for `arbitrary` dependence hold with R after any rule.
    """
    if r_min is not None:
        return chosen.r_min(r_min)
    call = _selecting_call(chosen.df, selected)
    method = METHODS.get(call["method"]) if call else None
    weights = str(selected).removesuffix("reject") + "covariate_weight"
    if call is None and not arbitrary and weights in chosen.df.columns:
        warn(
            f"Column {shown(selected)} seems to come from weighting by a covariate, as the table "
            f"has {shown(weights)}. That rule is not always simple, so these intervals may be too "
            "short. Pass r_min= or dependence='arbitrary', or select with bh() or holm().",
            NoGuaranteeWarning,
        )
    if call is None or method is None or arbitrary:
        return chosen.count
    if method.is_simple(call["arguments"], rejections=selected == call["columns"].get("reject")):
        return chosen.count
    if method.name != "bky":
        reason = ""
    elif (at_stake := _at_stake_after_bky(chosen, call)) is not None:
        return np.maximum(chosen.count - at_stake, 1)
    else:
        reason = (
            ", which is computed only on the whole table as bky() left it, in pandas, and not for "
            "finer by= groups"
        )
    raise InputError(
        f"Column {shown(selected)} comes from {method.name}(), whose rule is not always "
        "simple: a row's p-value can change how many others are picked with it. The "
        f"intervals then need R_min (Benjamini and Yekutieli 2005){reason}. Pass r_min= or "
        "dependence='arbitrary', or select with bh() or holm(). r_min=1 is always safe; after "
        "bky() or qvalue() at level a, so is the number of rows that bh(alpha=a / (1 + a)) rejects."
    )


def _at_stake_after_bky(chosen: Selection, call: Call) -> IntArray | None:
    """R - R_min for the selected rows; None unless the call can be repeated on this table."""
    df, names, alpha = chosen.df, call["columns"], call["arguments"].get("alpha")
    if alpha is None:  # version 1 of the record knows only the name of an earlier call
        return None
    label, by = recorded_label(df, call["arguments"]["p"]), recorded_keys(df, call)
    if not {label, *by} <= set(labels_of(df)) or not set(key_labels(df, chosen.by)) <= set(by):
        return None
    has_p_adj = names.get("p_adj") in df.columns
    if len(df) != call["rows"] or only_rejected(df) or not (has_p_adj or call["fingerprints"]):
        return None
    with held_warnings():  # the call itself has given them
        tests = read_hypotheses(df, label, by)
        again, repeated = METHODS["bky"].run_aside(df, {"p": label, "by": by, "alpha": alpha})
    same = np.array_equal(flags(again, repeated, "reject"), read_flags(df[names["reject"]]))
    if same and has_p_adj:
        p_adj = floats(again, repeated, "p_adj"), floats(df, call, "p_adj")
        same = np.allclose(*p_adj, rtol=1e-6, atol=0, equal_nan=True)
    if not same:
        return None
    return tests.pad(bky_rejections_at_stake(tests.p, tests.groups, alpha), 0)[chosen.rows]


def check_whole_table(df: pd.DataFrame, m: Label | int | None, by: Keys = None) -> None:
    """Warn if earlier calls tell of more rows than these: too small an m shortens the intervals."""
    if m is None and (doubt := _absent_rows(df, key_labels(df, by))):
        warn(
            f"{doubt}, but these intervals count only the rows present, and are too short if the "
            "selection was made among more. Pass m=, the number of estimates made (in each group).",
            NoGuaranteeWarning,
        )


def check_independence(
    df: pd.DataFrame,
    selected: Label | None,
    estimate: Label,
    se: Label | float,
    dof: Label | float | None,
) -> None:
    """Refuse a selection, said to be independent, that was made by the estimates' own p-values."""
    call = _selecting_call(df, selected)
    if call is None:
        return
    label = recorded_label(df, call["arguments"].get("p"))
    if label not in labels_of(df):
        return
    with held_warnings():  # the selecting call has given them
        p = read_p(column(df, label, "p"))[0]
    rows = np.flatnonzero((p > 0) & (p < 1))
    rows = rows[:: rows.size // _MAX_ROWS_COMPARED + 1]

    def read(given: Label | float, argument: str) -> FloatArray:
        return read_column_or_number(df, given, argument, numeric(), rows)

    with np.errstate(all="ignore"):
        statistic = read(estimate, "estimate") / read(se, "se")
    if follows_from(p[rows], statistic, None if dof is None else read(dof, "dof")):
        raise InputError(
            f"independent_selection=True does not hold: {shown(selected)} comes from "
            f"{call['method']}() on {shown(label)}, and those p-values follow from "
            f"{shown(estimate)} and its standard error. Leave conditional= and "
            "independent_selection= out, or give the estimates of a separate replication."
        )


def _selecting_call(df: pd.DataFrame, selected: Label | None) -> Call | None:
    """The call that picked these rows by their p-values, and not by a statistic apart from them."""
    made = None if selected is None else origin(df, selected)
    if made is None:
        return None
    call, role = made
    method = METHODS.get(call["method"])
    by_statistic = role == "selected" and method is not None and "family" not in method.parameters
    return None if by_statistic else call


def _decided(call: Call) -> bool:
    """Tell whether a call made decisions, even if its columns have since been dropped."""
    method = METHODS.get(call["method"])
    return method.kind.decides if method else decides(call)


def _absent_rows(df: pd.DataFrame, by: list[Label]) -> str:
    """Say why the selection may have been made among more rows than these, if it may."""
    if cut := only_rejected(df):
        known = counted_before(df, cut, by, read_groups(df, by)) is not None
        return (
            "" if known else f"Only the rejections of {cut['method']}() were kept, by other groups"
        )
    turns = turns_of(df)
    earlier = [call for turn in turns[:-1] for call in turn if _decided(call)]
    for call in reversed([*earlier, *(turns[-1] if turns else [])]):
        if stated := call["arguments"].get("m"):
            return f"{call['method']}() was given m={stated!r}"
        if len(df) < call["rows"]:
            return f"{call['method']}() ran on {call['rows']:,} rows, and {len(df):,} are left"
        if more := call["details"].get("cut_from"):
            return f"The table was cut from {more:,} rows before {call['method']}()"
    return ""
