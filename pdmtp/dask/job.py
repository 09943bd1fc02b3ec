"""One call of a method on a Dask frame: what is known of it before any row is read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

import pandas as pd

from pdmtp.catalogue.registry import METHODS, Method
from pdmtp.dask.running import DaskFrame
from pdmtp.errors import InputError, PdmtpWarning, held_warnings
from pdmtp.kernels.plans import StepPlan
from pdmtp.procedures.discrete.supports import find_support
from pdmtp.table.columns import Label
from pdmtp.table.groups import key_labels
from pdmtp.table.pvalues import find_p
from pdmtp.table.record import KEY, Call, Record, on_other_rows, peek_record


@dataclass(frozen=True, eq=False)
class Job:
    """What the workers need to know of a call. It holds no rows."""

    method: str
    arguments: dict[str, Any]  # all of them, checked, with `p` as it was found and `by` as a list
    source: pd.DataFrame  # the table's columns, and the record of any earlier call
    result: pd.DataFrame  # the result's
    reads: list[Label]  # the columns that the method needs
    warnings: list[PdmtpWarning]  # those that the arguments alone give rise to

    @classmethod
    def of(cls, df: DaskFrame, method: Method, /, **given: Any) -> Job:
        """Rehearse the call without rows, which refuses bad arguments and names at once."""
        source = df._meta
        with held_warnings() as held:
            result = method.function(as_whole(source, peek_record(source)), **given)
        arguments = method.checked(given)
        if "p" in arguments:
            arguments["p"] = find_p(source, arguments["p"])
        if "by" in arguments:
            arguments["by"] = key_labels(source, arguments["by"])
        # Clashes are settled now, and a partition may not carry the record that settles them.
        arguments["overwrite"] = True
        reads = _columns_read(method, arguments, source, result.attrs[KEY]["calls"][0])
        return cls(method.name, arguments, source, result, reads, held)

    @property
    def call(self) -> Call:
        """The record of the rehearsal."""
        return cast("Call", self.result.attrs[KEY]["calls"][0])

    @property
    def details(self) -> dict[str, Any]:
        """The details of the record that need no rows."""
        return details_of(self.call)

    @property
    def columns(self) -> Mapping[str, str]:
        """The name of each result column, by its role."""
        return dict(self.call["columns"])

    @property
    def by(self) -> list[Label]:
        return list(self.arguments.get("by", []))

    @property
    def plan(self) -> StepPlan | None:
        """The method as a stepwise procedure, if it is one."""
        return METHODS[self.method].plan_for(self.arguments)

    @property
    def output(self) -> tuple[float, str, bool]:
        """The last arguments of `Hypotheses.result`."""
        return self.arguments["alpha"], self.arguments["prefix"], True

    def run(self, df: pd.DataFrame) -> pd.DataFrame:
        """Run the pandas method on rows that need no others."""
        whole = as_whole(df, peek_record(self.source))
        return METHODS[self.method].run(whole, self.arguments, doubting=False)


def details_of(call: Call) -> dict[str, Any]:
    """What a method keeps in the record, besides its warnings."""
    return {name: value for name, value in call["details"].items() if name != "warnings"}


def _columns_read(
    method: Method, arguments: dict[str, Any], source: pd.DataFrame, call: Call
) -> list[Label]:
    """The columns that an argument names or the method finds; all, if it misses any other."""
    named: list[object] = [*arguments.values(), *call["arguments"].values()]
    named += [
        item for value in named if isinstance(value, list | tuple | pd.Index) for item in value
    ]
    if {"p", "support"} <= arguments.keys():
        named.append(find_support(source, arguments["support"], arguments["p"]))
    labels = set(filter(pd.api.types.is_hashable, named))
    needed = [label in labels for label in source.columns]
    narrow = as_whole(source.loc[:, needed], peek_record(source))
    try:
        with held_warnings():
            (again,) = method.run(narrow, arguments, doubting=False).attrs[KEY]["calls"]
    except InputError:
        return list(source.columns)
    found = again["arguments"] | {"overwrite": call["arguments"].get("overwrite")}
    same = found == call["arguments"] and again["columns"] == call["columns"]
    return list(source.columns[needed] if same else source.columns)


def as_whole(df: pd.DataFrame, record: Record | None) -> pd.DataFrame:
    """These rows, with the earlier call's record as if it had run on them alone."""
    df = df.copy(deep=False)
    others = {name: value for name, value in df.attrs.items() if name != KEY}
    df.attrs = others
    if record is not None:
        turns = [*record["earlier"], record["calls"]]
        *earlier, calls = [[on_other_rows(call, len(df)) for call in turn] for turn in turns]
        df.attrs[KEY] = {**record, "rows": len(df), "calls": calls, "earlier": earlier}
    return df


def record_only(df: pd.DataFrame, rows: int) -> pd.DataFrame:
    """A frame with this one's record and the whole table's length, but no data."""
    shell = pd.DataFrame(index=pd.RangeIndex(rows))
    shell.attrs = df.attrs
    return shell
