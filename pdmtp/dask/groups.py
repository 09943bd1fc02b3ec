"""Bringing the rows of each group to one worker, and their results back."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import partial
from itertools import pairwise
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.util import hash_array, hash_pandas_object

from pdmtp.dask.job import Job
from pdmtp.dask.partitions import Found, exchange, opened, require_unchanged
from pdmtp.dask.results import Pending
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.survey import Rows, may_hold_bounds, survey
from pdmtp.errors import PdmtpWarning
from pdmtp.kernels.arrays import IntArray
from pdmtp.table.columns import Label, column
from pdmtp.table.groups import read_groups
from pdmtp.table.pvalues import read_p
from pdmtp.table.results import attach

Hashes: TypeAlias = NDArray[np.uint64]

_MIX = np.uint64(1_000_003)


@dataclass(frozen=True, eq=False)
class Grouped:
    """The columns that a job reads, in `batches` between which no group of `keys` is split."""

    keys: list[Label]
    job: Job
    batches: DaskFrame

    @classmethod
    def by(cls, keys: list[Label], table: DaskFrame, job: Job) -> Grouped:
        count = table.npartitions
        return cls(keys, job, exchange(table, partial(_send, job, keys, count), count))

    def survey(
        self, check: Callable[[pd.DataFrame, int], Found]
    ) -> tuple[list[Found], list[PdmtpWarning]]:
        """Run `check` on every batch now."""
        return survey(self.batches, check, batch_rows)

    def finish(
        self,
        run: Callable[[pd.DataFrame], pd.DataFrame],
        rows: int,
        warnings: Sequence[PdmtpWarning] = (),
    ) -> Pending:
        """Give the table with the result columns that `run` adds to each batch."""
        answers = partial(_answers, self.keys, self.job, run)
        return Pending(partial(_from_answers, self.job), rows, answers, warnings)


def _answers(
    keys: list[Label], job: Job, run: Callable[[pd.DataFrame], pd.DataFrame], table: DaskFrame
) -> DaskFrame:
    batches = Grouped.by(keys, table, job).batches
    return exchange(batches, partial(_answer, job, run), table.npartitions)


def batch_rows(parcels: pd.DataFrame, _: int = 0) -> Rows | None:
    """The rows of a batch, if it has any."""
    pieces = [rows for rows, _ in opened(parcels).values()]
    return Rows.joined(pieces) if pieces else None


def _send(
    job: Job, keys: list[Label], count: int, part: pd.DataFrame, number: int
) -> dict[int, tuple[Rows, Hashes]]:
    df = _columns_read(job, part)
    identities = _identities(df)
    batches = pd.Series(_batch_of_each_row(df, keys, count))
    p = job.arguments.get("p")
    if p is not None and may_hold_bounds(cells := column(df, p, "p")):
        df[p] = read_p(cells)[0]  # bounds are warned of once, for the whole table
    rows = Rows.of_partition(df, number)
    positions: dict[Any, Any] = batches.groupby(batches).indices
    return {
        int(batch): (_compact(rows.take(chosen)), identities[chosen])
        for batch, chosen in positions.items()
    }


def _columns_read(job: Job, part: pd.DataFrame) -> pd.DataFrame:
    """A new frame of the columns that the method needs."""
    df = part.loc[:, [label in job.reads for label in part.columns]].copy(deep=False)
    df.attrs = {}
    return df


def _identities(df: pd.DataFrame) -> Hashes:
    """Hash what a method can see of each row, but not a bare row number, which a merge renews."""
    columns = [cells for _, cells in df.items()]
    if df.index.names != [None] or not pd.api.types.is_integer_dtype(df.index):
        columns += [
            df.index.get_level_values(level).to_series() for level in range(df.index.nlevels)
        ]
    identities = np.zeros(len(df), dtype=np.uint64)
    for cells in columns:
        try:
            hashes = hash_pandas_object(cells, index=False)
        except (TypeError, NotImplementedError):  # lists, as of supports
            hashes = hash_pandas_object(cells.map(repr), index=False)
        identities = identities * _MIX + hashes.to_numpy()
    return identities


def _compact(rows: Rows) -> Rows:
    """Leave behind the categories, such as long supports, that these rows do not use."""
    df = rows.df.copy(deep=False)
    for label, cells in rows.df.items():
        if isinstance(cells.dtype, pd.CategoricalDtype) and not cells.dtype.ordered:
            df[label] = cells.cat.remove_unused_categories().array
    return Rows(df, rows.places)


def _batch_of_each_row(df: pd.DataFrame, keys: list[Label], count: int) -> IntArray:
    groups = read_groups(df, keys)
    hashes = np.zeros(groups.count, dtype=np.uint64)
    for key in keys:
        hashes = hashes * _MIX + _hashes(column(df, key, "by").iloc[groups.first_rows])
    return (hashes % np.uint64(count)).astype(np.int64)[groups.codes]


def _hashes(labels: pd.Series[Any]) -> Hashes:
    """Hash equal labels alike whatever their dtype, which can differ between partitions."""
    if pd.api.types.is_any_real_numeric_dtype(labels):
        numbers = labels.to_numpy(np.float64, na_value=np.nan)
    else:
        numbers = np.array(list(map(_as_number, labels)), dtype=np.float64)
    return hash_array(np.where(labels.isna().to_numpy(), 0.0, numbers + 0.0))


def _as_number(label: object) -> float:
    if isinstance(label, Real | Decimal | np.bool_):
        return float(label)
    if isinstance(label, datetime) and pd.notna(label):  # one instant has many time zones
        return pd.Timestamp(label).timestamp()
    if isinstance(label, tuple):
        return sum(_as_number(item) for item in label if not pd.isna(item))
    return zlib.crc32(str(label).encode(errors="replace"))


def _answer(
    job: Job, run: Callable[[pd.DataFrame], pd.DataFrame], parcels: pd.DataFrame, _: int
) -> dict[int, pd.DataFrame]:
    """For each sender, its rows' identities and results, indexed by their places."""
    received: dict[int, tuple[Rows, Hashes]] = opened(parcels)
    if not received:
        return {}
    pieces, identities = zip(*received.values(), strict=True)
    rows = Rows.joined(pieces)
    result = run(rows.df)
    added = {role: result[name].array for role, name in job.columns.items()}
    answer = pd.DataFrame({"identity": np.concatenate(identities), **added}, index=rows.places)
    bounds = pairwise(np.cumsum([0, *map(len, identities)]))
    return {
        sender: answer.iloc[slice(*span)] for sender, span in zip(received, bounds, strict=True)
    }


def _from_answers(job: Job, part: pd.DataFrame, parcels: pd.DataFrame) -> pd.DataFrame:
    answers: list[pd.DataFrame] = list(opened(parcels).values())
    require_unchanged(sum(map(len, answers)) == len(part))
    if answers:
        answer = _matched(pd.concat(answers).sort_index(), _identities(_columns_read(job, part)))
        columns = {role: answer[role].array for role in job.columns}
    else:
        columns = {role: job.result[name].array for role, name in job.columns.items()}
    return attach(part, columns, job.arguments["prefix"], overwrite=True)


def _matched(answer: pd.DataFrame, identities: Hashes) -> pd.DataFrame:
    """Put the answer in the rows' present order, which after a shuffle differs between readings."""
    sent = answer["identity"].to_numpy()
    if np.array_equal(sent, identities):
        return answer
    positions = np.empty(sent.size, dtype=np.int64)
    positions[np.argsort(identities, kind="stable")] = np.argsort(sent, kind="stable")
    require_unchanged(np.array_equal(sent[positions], identities))
    return answer.iloc[positions]
