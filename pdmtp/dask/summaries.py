"""`summary()` of a Dask frame: the counts of its partitions, added up."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import kind_of, tests_before
from pdmtp.catalogue.kinds.null_share import WithNullShare
from pdmtp.dask.beside import recipe_of, results_within
from pdmtp.dask.job import as_whole, record_only
from pdmtp.dask.partitions import gather, with_fixed_partitions
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.values import names_a_column
from pdmtp.errors import InputError, held_warnings, warn
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.plans import StepPlan
from pdmtp.procedures import summaries
from pdmtp.table import changes
from pdmtp.table.columns import column, labels_of
from pdmtp.table.groups import read_groups
from pdmtp.table.hypotheses import read_hypotheses
from pdmtp.table.record import KEY, Call, Observed, peek_record, recorded_keys, recorded_label
from pdmtp.table.sizes import NUMBER_OF_TESTS, WHOLE_TABLE, tests_made

_COUNTS = ("tests", "missing", "rejected", "intervals")  # they may have gaps
_STATED, _MARKED = "stated m", "marked "  # columns of a tally that are not in a summary


class Tally(NamedTuple):
    """What some partitions add to a summary, and the evidence of edits to them."""

    rows: int
    table: pd.DataFrame
    edited: list[str]
    prints: dict[tuple[int, str, Any], int]  # by call, by what they are of, and by column

    @staticmethod
    def added_up(tallies: list[Tally]) -> Tally:
        tables = pd.concat([one.table for one in tallies if one.rows] or [tallies[0].table])
        keys = tables.index.to_frame(index=False, name=range(tables.index.nlevels))
        groups = read_groups(keys, list(keys))
        counts = tables[[n for n in tables if n in _COUNTS or tables[n].dtype.kind == "i"]]
        totals = counts.groupby(groups.codes).sum(min_count=1)
        if _STATED in tables:
            totals[_STATED] = groups.max(tables[_STATED].to_numpy())
        table = tables.iloc[groups.first_rows].assign(**{str(n): totals[n].array for n in totals})
        edited = list(dict.fromkeys(name for one in tallies for name in one.edited))
        prints = {
            key: sum(one.prints.get(key, 0) for one in tallies) % 2**63 for key in tallies[0].prints
        }
        return Tally(sum(one.rows for one in tallies), table, edited, prints)


@dataclass(frozen=True, eq=False)
class Counter:
    """Sums up one call, partition by partition."""

    meta: pd.DataFrame
    call: Call
    watched: list[Call]  # those whose columns may have been edited

    def tally(self, part: pd.DataFrame, _: int = 0) -> Tally:
        edited = [name for call in self.watched for name in changes.visibly_edited(part, call)]
        return Tally(len(part), self._table(part), edited, _prints(self.watched, part))

    def summary(self, total: Tally) -> pd.DataFrame:
        table, call = total.table, self.call
        marked = table.filter(like=_MARKED)
        if (plan := self._plan) is not None:
            tests, shares = table["tests"].to_numpy(), np.full(len(table), np.nan)
            if plan.factor and total.rows == call["rows"] and WHOLE_TABLE not in call["details"]:
                with held_warnings():
                    shares = plan.factor(marked.to_numpy().T, tests)
            table = table.assign(pi0=np.where(tests > 0, shares, np.nan))
        if _STATED in table:
            table = table.assign(tests=table[_STATED].astype(np.int64))
        table = table.drop(columns=[_STATED, *marked], errors="ignore")
        whole = kind_of(call).whole_summary(self.meta, call, table)
        if len(table) and WHOLE_TABLE in call["details"]:  # the words on an earlier test
            said = table.filter(like="test_").select_dtypes(exclude="integer").iloc[0]
            whole = whole.assign(**{str(name): value for name, value in said.items()})
        return whole

    @property
    def _plan(self) -> StepPlan | None:
        """The plan whose counts give the share of true nulls, unless the record has that."""
        kind, details = kind_of(self.call), self.call["details"]
        if not isinstance(kind, WithNullShare) or "factor" in details:
            return None
        present = recorded_label(self.meta, self.call["arguments"]["p"]) in labels_of(self.meta)
        return kind.plan(self.call["arguments"]) if present else None

    def _table(self, part: pd.DataFrame) -> pd.DataFrame:
        """The summary of these rows alone, with what is needed to add it to others."""
        kind, call, m = kind_of(self.call), self.call, self.call["arguments"].get("m")
        details = {name: value for name, value in call["details"].items() if name != WHOLE_TABLE}
        arguments = {**call["arguments"], "m": None}
        alone: Call = {**call, "arguments": arguments, "details": details, "rows": len(part) + 1}
        if kind.follows_a_test:
            record = peek_record(self.meta)
            assert record is not None
            table = summaries.summary(as_whole(part, {**record, "calls": [alone]}))
        else:
            table = kind.summary(part, alone)
        if m is not None and WHOLE_TABLE not in call["details"]:
            table[_STATED] = self._stated(part, m)
        if (plan := self._plan) is not None:
            p = recorded_label(part, call["arguments"]["p"])
            tests = read_hypotheses(part, p, recorded_keys(part, call))
            for line, counts in enumerate(plan.counts(tests.p, tests.groups)):
                table[f"{_MARKED}{line}"] = counts
        return table

    def _stated(self, part: pd.DataFrame, m: Any) -> Any:
        if not names_a_column(m):
            return float(m)
        tests_made(self.meta, self.call, Groups.single(0))  # the column may have been dropped
        values = NUMBER_OF_TESTS.read(column(part, recorded_label(part, m), "m")).values
        return np.maximum(
            kind_of(self.call).groups(part, self.call)[0].max(np.nan_to_num(values)), 0
        )


def summary(df: DaskFrame) -> pd.DataFrame:
    """Compute the summary of the last call, as a pandas frame."""
    meta = df._meta
    calls = summaries.calls_to_summarise(meta)
    if not kind_of(calls[0]).counts_rows:
        return summaries.summary(df.compute())
    watched = [] if recipe_of(df) and len(calls) == 1 else calls
    watched = [*watched, *tests_before(meta, calls)[:1]]
    counters = [Counter(meta, call, watched) for call in calls]
    totals = [_total(df, counter.tally) for counter in counters]
    for text in dict.fromkeys(filter(None, _changes(df, watched, totals[0]))):
        warn(text)
    return pd.concat(map(Counter.summary, counters, totals))


def counted(result: DaskFrame, before: Callable[..., object] | None = None) -> pd.DataFrame:
    """The summary of a fresh result of any kind. `before` is first given each partition."""
    meta = result._meta
    counter = Counter(meta, meta.attrs[KEY]["calls"][0], [])
    if not kind_of(counter.call).counts_rows:
        if before is not None:
            gather(result, before, label="Writing")
        return summaries.summary(result.compute())
    if before is None:
        return counter.summary(_total(result, counter.tally))
    return counter.summary(_total(result, partial(_after, before, counter), "Writing"))


def _after(before: Callable[..., object], counter: Counter, part: pd.DataFrame, at: int) -> Tally:
    before(part, at)
    return counter.tally(part)


def _total(df: DaskFrame, tally: Callable[..., Tally], label: str = "Counting") -> Tally:
    return gather(with_fixed_partitions(df), tally, Tally.added_up, label)[0]


def _prints(calls: list[Call], part: pd.DataFrame, _: int = 0) -> dict[tuple[int, str, Any], int]:
    """The fingerprints of the calls' columns. Those of the parts of a table add up."""
    prints: dict[tuple[int, str, Any], int] = {}
    for number, call in enumerate(calls):
        p = recorded_label(part, call["arguments"].get("p"))
        try:
            found = changes.fingerprints_anew(part, call)
        except InputError:  # the column no longer holds p-values
            found = Observed(columns={}, inputs={"p": "1"})
        for role, text in found["columns"].items():
            prints[number, "result", call["columns"][role]] = int(text, 16)
        if "p" in found["inputs"]:
            prints[number, "input", p] = int(found["inputs"]["p"], 16)
    return prints


def _changes(df: DaskFrame, calls: list[Call], total: Tally) -> list[str]:
    """What pandas would say has changed. A result that is part of the graph is computed again."""
    texts = [changes.row_change(record_only(df._meta, total.rows), call) for call in calls]
    edited = list(total.edited)
    inputs: list[Any] = []
    for number, call in enumerate(calls):
        made = next((one for one in results_within(df) if _is_of(one, call)), None)
        if made is None or total.rows != call["rows"]:
            continue
        parts = gather(with_fixed_partitions(made), partial(_prints, [call]), label="Comparing")
        for _, what, label in parts[0]:
            then = sum(part[0, what, label] for part in parts) % 2**63
            if total.prints.get((number, what, label), then) != then:
                (edited if what == "result" else inputs).append(label)
    if edited:
        texts.append(changes.results_edited(list(dict.fromkeys(edited))).text)
    return [*texts, *(changes.inputs_edited([label]).text for label in inputs)]


def _is_of(result: DaskFrame, call: Call) -> bool:
    (own,) = result._meta.attrs[KEY]["calls"]
    return all(own[name] == call[name] for name in ("method", "columns", "arguments"))
