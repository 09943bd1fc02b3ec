"""Only the rejected rows of a Dask frame, found without a shuffle where they are few enough."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pdmtp.catalogue.kinds.null_share import WithNullShare
from pdmtp.catalogue.registry import METHODS
from pdmtp.dask.beside import Recipe
from pdmtp.dask.digests import Bins, Cells, Rejections
from pdmtp.dask.job import Job
from pdmtp.dask.partitions import gather, require_unchanged
from pdmtp.dask.ranking import at_level
from pdmtp.dask.results import Pending, with_attrs
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.survey import Rows, survey
from pdmtp.dask.values import Values, family_size, names_a_column
from pdmtp.dask.whole import Adjustment, details_of_factor, first_factor
from pdmtp.errors import held_warnings
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.plans import StepPlan
from pdmtp.table.columns import column
from pdmtp.table.groups import describe_group, family_sizes, group_keys, read_groups
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses
from pdmtp.table.record import KEY, add_details, on_other_rows
from pdmtp.table.sizes import WHOLE_TABLE, count_of_whole_table

MAX_CELLS = 4_000_000
"""The distinct values and bins that the calling process takes in, at about 100 bytes each."""

_FINE, _COARSE = Bins(5), Bins(2)  # each is at most 3% or 25% wider than its lower edge
_SAMPLE = 256  # values of a partition, from which ranges are chosen


class _Digest(NamedTuple):
    """What the first pass finds in one partition, for each of its groups."""

    keys: pd.DataFrame
    tested: IntArray
    missing: IntArray
    counts: IntArray  # those of the plan
    exact: Cells
    binned: Cells
    sample: FloatArray


@dataclass(frozen=True, eq=False)
class _Reader:
    """Reads a partition's values, and finds its groups among those of the whole table."""

    job: Job
    values: Values
    keys: pd.DataFrame | None = None  # a row for each group of the table, once they are known

    def tests(self, part: pd.DataFrame) -> Hypotheses:
        return read_hypotheses(part, self.values.p, self.job.by)

    def keys_of(self, tests: Hypotheses) -> pd.DataFrame:
        first = tests.all_groups.first_rows if tests.by else np.zeros(1, np.int64)
        cells = [column(tests.df, label, "by").iloc[first].array for label in tests.by]
        return pd.DataFrame(dict(enumerate(cells)), index=pd.RangeIndex(first.size))

    def up_to(self, bounds: FloatArray, tests: Hypotheses) -> tuple[IntArray, FloatArray, Groups]:
        """The tested rows up to their groups' bounds: positions, values and groups in the table."""
        values = self.values.of(tests)[0]
        if self.keys is None or not tests.by or not values.size:
            rows = np.flatnonzero(values <= bounds[0])
            return rows, values[rows], Groups.single(rows.size)
        places = _united([self.keys, self.keys_of(tests)])[1].codes[len(self.keys) :]
        require_unchanged(places.max() < len(self.keys))
        rows = np.flatnonzero(values <= tests.groups.spread(bounds[places]))
        return rows, values[rows], Groups(places[tests.groups.codes[rows]], len(self.keys))


def without_the_table(
    table: DaskFrame, job: Job, plan: StepPlan
) -> tuple[Pending, pd.DataFrame] | None:
    """Find the rejections, and count each group's tests; None if it takes the full adjustment."""
    weighted, stated = job.arguments.get("weight") is not None, job.arguments.get("m")
    if (weighted and plan.shares_weight) or (job.by and (weighted or names_a_column(stated))):
        return None
    alpha, bins = job.arguments["alpha"], _COARSE if job.by else _FINE
    room = MAX_CELLS // table.npartitions
    reader = _Reader(job, Values.for_job(job, table, False))
    found, _ = survey(table, partial(_digest, reader, plan, bins, room))
    digests = [digest for digest in found if digest is not None]
    if not found or len(digests) < len(found):
        return None

    keys, groups = _united([digest.keys for digest in digests])
    reader = replace(reader, keys=keys.iloc[groups.first_rows])
    named = keys.set_axis(pd.Index(job.by, tupleize_cols=False), axis=1)
    tested = _added(groups, [one.tested for one in digests])
    missing = _added(groups, [one.missing for one in digests])
    if job.by:
        m = family_sizes(
            tested,
            stated,
            "p-values",
            lambda g: describe_group(named, job.by, groups.first_rows[g]),
        )
    else:
        m = np.array([family_size(job, table, int(tested[0]))])
    lines = zip(*(digest.counts for digest in digests), strict=True)
    counts = np.array([_added(groups, list(line)) for line in lines]).reshape(-1, groups.count)
    with held_warnings():  # until it is known that the full adjustment will not give them
        factor = first_factor(plan, counts, m)

    places = np.split(
        groups.codes, np.cumsum([len(digest.keys) for digest in digests[:-1]], dtype=int)
    )
    exact = _in_table([one.exact for one in digests], places)
    binned = _in_table([one.binned for one in digests], places)
    decide = partial(Rejections.among, plan=plan, alpha=alpha, m=m, factor=factor)
    rejections: Rejections | None = (at_most := decide(Cells.joined([exact, binned])))
    bounds, candidates = at_most.bounds(bins), int(at_most.counts.sum())
    if not at_most.is_exact(binned):
        room = MAX_CELLS if candidates <= MAX_CELLS else room
        pieces = gather(table, partial(_distinct_up_to, reader, bounds, room))
        fitting = [piece for piece in pieces if piece is not None]
        rejections = decide(Cells.joined(fitting)) if len(fitting) == len(pieces) else None

    rows = int(tested.sum() + missing.sum())
    if rejections is not None:
        lookup = _Lookup.of(reader, rejections)
        pending, rejected = Pending(lookup.result, rows, size=lookup.size), rejections.counts
    elif job.by or plan.rule.direction == "single":
        return None
    else:
        adjustment = Adjustment(job, plan, reader.values, tested[0], m[0], factor[0])
        cuts = partial(_range_starts, digests, bounds[0], candidates / tested[0])
        pending, rejected = _by_ranges(table, adjustment, bounds[0], cuts, rows)
    first_factor(plan, counts, m)
    summary = {"tests": m, "missing": missing, "rejected": rejected}
    if isinstance(METHODS[job.method].kind, WithNullShare):
        summary["pi0"] = np.where(tested > 0, factor, np.nan)
    details = details_of_factor(job, factor, tested.sum())
    return replace(pending, details=details), pd.DataFrame(
        summary, group_keys(named, job.by, groups)
    )


def _digest(
    reader: _Reader, plan: StepPlan, bins: Bins, room: int, part: pd.DataFrame, number: int
) -> _Digest | None:
    """None if the partition has too many groups."""
    tests = reader.tests(part)
    values, groups = reader.values.of(tests)[0], tests.groups
    exact, binned = bins.digest(values, groups, reader.job.arguments["alpha"], room)
    if tests.by and groups.count + binned.values.size > room:
        return None
    drawn = np.random.default_rng(number).integers(values.size or 1, size=min(_SAMPLE, values.size))
    missing, counts = tests.all_groups.sizes - groups.sizes, plan.counts(tests.p, groups)
    return _Digest(
        reader.keys_of(tests), groups.sizes, missing, counts, exact, binned, values[drawn]
    )


def _united(keys: list[pd.DataFrame]) -> tuple[pd.DataFrame, Groups]:
    """The keys of several partitions one after another, and their groups."""
    if not keys[0].shape[1]:
        return pd.DataFrame(index=pd.RangeIndex(len(keys))), Groups.single(len(keys))
    joined = Rows.joined([Rows.of_partition(one, 0) for one in keys]).df
    return joined, read_groups(joined, list(joined.columns))


def _added(groups: Groups, counts: list[IntArray]) -> IntArray:
    return groups.sum(np.concatenate(counts).astype(np.float64)).astype(np.int64)


def _in_table(pieces: list[Cells], places: list[IntArray]) -> Cells:
    """Join the cells of the partitions, numbering their groups as the whole table does."""
    pairs = zip(pieces, places, strict=True)
    return Cells.joined([cells._replace(codes=own[cells.codes]) for cells, own in pairs])


def _distinct_up_to(
    reader: _Reader, bounds: FloatArray, room: int, part: pd.DataFrame, _: int
) -> Cells | None:
    cells = Cells.exact(*reader.up_to(bounds, reader.tests(part))[1:])
    return cells if cells.values.size <= room else None


@dataclass(frozen=True, eq=False)
class _Lookup:
    """The adjusted value of each rejected value."""

    reader: _Reader
    largest: FloatArray
    known: NDArray[Any]
    p_adj: FloatArray

    @classmethod
    def of(cls, reader: _Reader, found: Rejections) -> _Lookup:
        return cls(reader, found.largest, _sortable(found.cells.values, found.groups), found.p_adj)

    @property
    def size(self) -> int:
        return self.known.nbytes + self.p_adj.nbytes

    def result(self, part: pd.DataFrame) -> pd.DataFrame:
        tests = self.reader.tests(part)
        rows, values, groups = self.reader.up_to(self.largest, tests)
        wanted = _sortable(values, groups)
        order, places = np.argsort(wanted), np.empty(rows.size, np.int64)
        places[order] = np.searchsorted(self.known, wanted[order])  # sorted, it is far quicker
        require_unchanged(np.array_equal(self.known[places], wanted))
        kept = part.take(rows if tests.tested is None else np.flatnonzero(tests.tested)[rows])
        rejected = read_hypotheses(kept, tests.p_label, None)
        return rejected.result(self.p_adj[places], *self.reader.job.output)


def _sortable(values: FloatArray, groups: Groups) -> NDArray[Any]:
    """Numbers that sort by group, then by value, as complex ones do by their two parts."""
    return values if groups.count == 1 else groups.codes + 1j * values


def _range_starts(digests: list[_Digest], bound: float, share: float, count: int) -> FloatArray:
    """Ranges for the `share` of the values up to the bound, each of about half a partition."""
    points = np.concatenate([digest.sample for digest in digests])
    loads = np.concatenate([np.resize(one.tested / _SAMPLE, one.sample.size) for one in digests])
    order = np.argsort(points)[: np.count_nonzero(points <= bound)]
    if not order.size:
        return np.empty(0)
    ranges, reached = min(count, int(2 * share * count) + 1), np.cumsum(loads[order])
    starts = np.searchsorted(reached, reached[-1] * np.arange(1, ranges) / ranges)
    return np.asarray(points[order[starts]], dtype=np.float64)


def _by_ranges(
    table: DaskFrame, adjustment: Adjustment, bound: float, cuts: Any, rows: int
) -> tuple[Pending, IntArray]:
    """Rank on the workers, as the full adjustment does, but only the values up to the bound."""
    steps = adjustment.steps(bound)
    assert steps is not None
    first = 0 if steps.probe is None else steps.passed(cuts, table).rejected
    probe = at_level(adjustment.job.arguments["alpha"], adjustment.second_factor(first))
    rejected = replace(steps, probe=probe).passed(cuts, table).rejected
    pending = Pending(partial(adjustment.result, steps), rows, partial(steps.answers, cuts))
    return pending, np.array([rejected])


def only_rejections(recipe: Recipe, job: Job, summary: pd.DataFrame) -> Recipe:
    """Keep the rejected rows, with a record that remembers the `summary` of all."""
    record, kept = recipe.meta.attrs[KEY], int(summary["rejected"].sum())
    call = on_other_rows(record["calls"][0], kept)
    add_details(call, **{WHOLE_TABLE: count_of_whole_table(summary, record["rows"], job.by)})
    meta = recipe.meta.copy()
    meta.attrs[KEY] = {**record, "rows": kept, "calls": [call]}
    work = partial(_rejected_rows, recipe.work, job.columns["reject"])
    return replace(recipe, work=partial(with_attrs, work, meta.attrs), meta=meta)


def _rejected_rows(work: Any, reject: str, *parts: pd.DataFrame) -> pd.DataFrame:
    result: pd.DataFrame = work(*parts)
    return result.take(np.flatnonzero(result[reject].to_numpy()))
