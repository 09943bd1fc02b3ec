"""One call of a method on a Dask frame, from its arguments to the frame that it returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd

from pdmtp.catalogue.registry import METHODS, Method
from pdmtp.dask.partitions import DaskFrame
from pdmtp.dask.survey import warn_once_each
from pdmtp.errors import PdmtpWarning, held_warnings
from pdmtp.kernels.plans import StepPlan
from pdmtp.table.groups import key_labels
from pdmtp.table.pvalues import find_p
from pdmtp.table.record import (
    KEY,
    Observed,
    Record,
    add_warnings,
    followed_by,
    on_other_rows,
    peek_record,
)


@dataclass(frozen=True, eq=False)
class Job:
    """What the workers need to know of a call. It holds no rows."""

    method: str
    arguments: dict[str, Any]  # all of them, checked, with `p` as it was found and `by` as a list
    source: pd.DataFrame  # the table's columns, and the record of any earlier call
    result: pd.DataFrame  # the result's
    warnings: list[PdmtpWarning]  # those that the arguments alone give rise to
    noted: list[str] = field(default_factory=list)  # all that have been shown, for the record

    @classmethod
    def of(cls, df: DaskFrame, method: Method, *positional: object, **given: Any) -> Job:
        """Rehearse the call without rows, which refuses bad arguments and names at once."""
        source = df._meta
        with held_warnings() as held:
            result = method.function(_as_whole(source, peek_record(source)), *positional, **given)
        arguments = method.checked(given)
        if "p" in arguments:
            arguments["p"] = find_p(source, arguments["p"])
        if "by" in arguments:
            arguments["by"] = key_labels(source, arguments["by"])
        # Clashes are settled now, and a partition may not carry the record that settles them.
        return cls(method.name, arguments | {"overwrite": True}, source, result, held)

    @property
    def columns(self) -> Mapping[str, str]:
        """The name of each result column, by its role."""
        return dict(self.result.attrs[KEY]["calls"][0]["columns"])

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
        return METHODS[self.method].run(
            _as_whole(df, peek_record(self.source)), self.arguments, doubting=False
        )

    def finish(
        self,
        work: Callable[..., pd.DataFrame],
        *frames: DaskFrame,
        rows: int,
        warnings: Iterable[PdmtpWarning] = (),
    ) -> DaskFrame:
        """Give the lazy result: `work` on the matching partitions of the table and other frames."""
        warn_once_each([*warnings, *self.warnings])
        call = on_other_rows(self.result.attrs[KEY]["calls"][0], rows)
        call["details"] = Observed({k: v for k, v in call["details"].items() if k != "warnings"})
        add_warnings(call, self.noted)
        record = followed_by(peek_record(self.source), [call], self.source.columns)
        attrs = {**self.result.attrs, KEY: record}
        meta = self.result.copy()
        meta.attrs = attrs
        table, *others = frames
        result = table.map_partitions(
            partial(_recorded, work, attrs),
            *others,
            meta=meta,
            enforce_metadata=False,
            align_dataframes=False,
        )
        # This moves nothing. Without it Dask sees two sources in the result, and would align its
        # columns by shuffling on the index, as in ``result[result["reject"]]``.
        return result.repartition(npartitions=table.npartitions)


def _recorded(
    work: Callable[..., pd.DataFrame], attrs: dict[Any, Any], *parts: pd.DataFrame
) -> pd.DataFrame:
    """Give each partition the record of the whole call, which ``compute()`` then keeps."""
    with held_warnings():
        result = work(*parts)
    result.attrs = deepcopy(attrs)
    return result


def _as_whole(df: pd.DataFrame, record: Record | None) -> pd.DataFrame:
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
