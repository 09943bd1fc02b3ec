"""What the edges may ask of any kind of result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd

from pdmtp.catalogue.claims import Claims, Measured, Truth
from pdmtp.catalogue.error_rates import ErrorRate
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.guarantees import PROOF_IN_WORDS, Proof
from pdmtp.catalogue.wording import counted
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import BoolArray, FloatArray
from pdmtp.kernels.groups import Groups
from pdmtp.table.columns import column, labels_of
from pdmtp.table.groups import group_keys, read_groups
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.record import Call, recorded_keys
from pdmtp.table.sizes import WHOLE_TABLE, groups_of_whole_table, places_in_whole_table, tests_made

Measure: TypeAlias = tuple[str, Measured]

ONLY_ROWS = "only_rows"
"""In a call's details: a column, and its value in the rows that were given to the method."""


class Kind:
    """A kind of result. A new one sets `name`, and overrides the answers that do not suit it."""

    name = "result"
    roles: tuple[str, ...] = ()
    """The columns that every result of this kind has."""
    keeps_rows = True
    """The result has the table's rows, and not rows of its own."""
    row_by_row = False
    """A row's result depends on no other row."""
    decides = False
    """It has ``p_adj`` and ``reject``."""
    comparable = False
    """It takes raw p-values and decides, so that `compare` can set it beside others."""
    counts_rows = True
    """`summary` counts rows, so that the counts of a table's parts can be added up."""
    own_plot = ""
    """The plot to use in place of those that count each row as a hypothesis, if these mislead."""
    follows_a_test = False
    """It adds to an earlier call's decisions, which are then still described."""
    ranks_limits = True
    """A forest plot may sort the rows by estimate, since their own order means nothing."""
    headings: Mapping[str, str] = {}
    """The report's words for columns of the summary, where they differ."""

    def __str__(self) -> str:
        return self.name

    def limits(self, call: Call) -> tuple[str, str] | None:
        """The columns of the lower and upper confidence limits, if the call gave any."""
        names = call["columns"]
        return (names["ci_low"], names["ci_high"]) if {"ci_low", "ci_high"} <= set(names) else None

    def limits_in_words(self, call: Call) -> str:
        """What the limits are, such as "95% simultaneous intervals"; empty if a title says it."""
        return ""

    def null_values(self, df: pd.DataFrame, call: Call) -> FloatArray:
        """The value against which each row's limits are read."""
        return np.zeros(len(df))

    def missing(self, df: pd.DataFrame, call: Call) -> BoolArray:
        """The rows that the method could not use."""
        return np.asarray(df[next(iter(call["columns"].values()))].isna())

    def marked(self, df: pd.DataFrame, call: Call) -> BoolArray:
        """The rows that count as findings."""
        return np.zeros(len(df), dtype=bool)

    def groups(self, df: pd.DataFrame, call: Call) -> tuple[Groups, pd.Index[Any]]:
        """The call's `by=` groups, and their labels."""
        by = recorded_keys(df, call)
        groups = read_groups(df, by)
        return groups, group_keys(df, by, groups)

    def summary(self, df: pd.DataFrame, call: Call) -> pd.DataFrame:
        """The rows of `summary()`: one for each `by=` group."""
        groups, keys = self.groups(df, call)
        return pd.DataFrame(self.facts(df, call, groups), index=keys)

    def whole_summary(self, df: pd.DataFrame, call: Call, table: pd.DataFrame) -> pd.DataFrame:
        """Put back in a `summary` what was counted before only the rejected rows were kept."""
        if (whole := call["details"].get(WHOLE_TABLE)) is None:
            return table
        places = places_in_whole_table(call, table.index)
        if (places < 0).any():  # the labels have been changed since
            return table
        keys = groups_of_whole_table(call, recorded_keys(df, call))
        filled = table.set_axis(pd.Index(places)).reindex(range(len(keys)))
        counts = table.select_dtypes("integer").dtypes.to_dict()
        filled = filled.fillna(dict.fromkeys(counts, 0)).astype(counts)
        facts = self.facts(df.iloc[:0], call, Groups.single(0))
        texts = {name: value for name, value in facts.items() if np.ndim(value) == 0}
        estimates = whole["estimates"].items()
        texts |= {name: np.array(values, float) for name, values in estimates if name in table}
        return filled.assign(**texts, tests=whole["tests"], missing=whole["missing"]).set_axis(keys)

    def facts(self, df: pd.DataFrame, call: Call, groups: Groups) -> dict[str, Any]:
        """The columns of `summary`, counted within these groups."""
        missing = self.missing(df, call)
        made = None if WHOLE_TABLE in call["details"] else tests_made(df, call, groups)
        return {
            "method": call["label"],
            "alpha": call["arguments"].get("alpha", np.nan),
            "tests": groups.tally(~missing) if made is None else made,
            "missing": groups.tally(missing & given_rows(df, call)),
            "rejected": groups.tally(self.marked(df, call)),
            "error_rate": call["error_rate"],
            "assumption": assumption_in_full(call),
        }

    def null_shares(self, df: pd.DataFrame, call: Call) -> FloatArray:
        """The share of true nulls in each `by=` group; missing unless the method estimated it."""
        return np.full(self.groups(df, call)[0].count, np.nan)

    def refuse_summary(self, method: str) -> None:
        """Raise if `summary()` has nothing to tell."""

    def outcome(self, summary: pd.DataFrame) -> str:
        """What the command says was found, from the rows of `summary`."""
        return counted(int(summary["tests"].sum()), "row")

    def line(self, summary: pd.DataFrame) -> str:
        """The command's one line on a result, from the rows of `summary`."""
        first, missing = summary.iloc[0], summary["missing"].sum()
        level = "" if pd.isna(first["alpha"]) else f" at alpha {first['alpha']:g}"
        parts = [
            f"{first['method']}: {self.outcome(summary)}{level} "
            f"({first['error_rate']}; {first['assumption'].rstrip('.')})",
            f"{len(summary):,} separate groups" if len(summary) > 1 else "",
            f"{missing:,} missing" if missing else "",
        ]
        return "; ".join(filter(None, parts))

    def finding(self, df: pd.DataFrame, call: Call) -> str:
        """The sentence that opens a report."""
        return f"Results for {self.outcome(self.summary(df, call))}."

    def rows(self, df: pd.DataFrame, calls: Sequence[Call]) -> Exhibit:
        """The report's table of the rows, for one call or for those of a `compare`."""
        return Exhibit("Rows", df)

    def refuse_simulation(self, method: str) -> None:
        """Raise if the simulator has nothing to measure."""
        if type(self).claims is Kind.claims:
            raise InputError(
                f"{method}() gives nothing that simulate() can hold against the truth."
            )

    def claims(self, truth: Truth, result: pd.DataFrame, call: Call) -> Claims:
        """What the result claims in a batch of simulated tables."""
        raise NotImplementedError

    def measures(
        self, claims: Claims, truth: Truth, result: pd.DataFrame, call: Call
    ) -> Iterator[Measure]:
        """What the simulator reports, besides the method's own error rate."""
        return iter(())


def assumption_in_full(call: Call) -> str:
    """What a call assumes, and any gap in its proof."""
    caveat = PROOF_IN_WORDS[cast("Proof", call["proof"])]
    return f"{call['assumption']}. {caveat}" if caveat else call["assumption"]


def measured(claims: Claims, *rates: ErrorRate, of: str = "") -> Iterator[Measure]:
    """Measure these error rates, but for one that needs k > 1 where k is 1."""
    for rate in rates:
        if rate.measure is not None and (rate.parameter != "k" or claims.k > 1):
            yield f"{rate} of {of}" if of else rate.name, rate.measure(claims)


def given_rows(df: pd.DataFrame, call: Call) -> BoolArray:
    """The rows that the method was given: all, but for totals that stand beside the hypotheses."""
    label, value = call["details"].get(ONLY_ROWS, (None, None))
    if label is None or label not in labels_of(df):
        return np.ones(len(df), dtype=bool)
    return column(df, label, label).isin([value]).to_numpy(bool)


def floats(df: pd.DataFrame, call: Call, role: str) -> FloatArray:
    """One of the call's columns as numbers."""
    return parse_numbers(df[call["columns"][role]], bounds=True).values


def flags(df: pd.DataFrame, call: Call, role: str) -> BoolArray:
    """One of the call's boolean columns."""
    return df[call["columns"][role]].to_numpy(bool, na_value=False)


def without_p_value(missing: BoolArray) -> str:
    """The sentence, after a space, on the rows that have no p-value."""
    return f" No p-value for {counted(int(missing.sum()), 'more row')}." if missing.any() else ""
