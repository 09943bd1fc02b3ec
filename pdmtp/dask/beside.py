"""A result that Dask takes to be co-aligned with its source, and that stays so.

Dask joins two frames partition by partition only if it sees that both come from one source without
a shuffle. Otherwise it matches them by their row labels, which in a folder of files repeat. So to
the optimiser a result is one operation on its source, like a cumulative sum. The shuffles are laid
out last, for the partitions that the source has by then.

This module alone rests on the classes of Dask's optimiser.
"""

from __future__ import annotations

import uuid
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd
from dask._collections import new_collection
from dask.dataframe.dask_expr._cumulative import CumulativeAggregations
from dask.dataframe.dask_expr._expr import Blockwise, Literal, Partitions, _DelayedExpr
from dask.dataframe.dask_expr._repartition import Repartition
from dask.dataframe.dask_expr.io.io import FusedIO
from dask.utils import get_default_shuffle_method

from pdmtp.dask.partitions import sent_once
from pdmtp.dask.running import DaskFrame, closed
from pdmtp.errors import InputError
from pdmtp.table.columns import Label


@dataclass(frozen=True, eq=False)
class Recipe:
    """How to make a result from a table, however it is partitioned."""

    work: Callable[..., pd.DataFrame]  # of a partition, and of its answers if there are any
    answers: Callable[[DaskFrame], DaskFrame] | None  # what each partition needs of the others
    reads: Sequence[Label]  # the columns that `work` and `answers` need
    meta: pd.DataFrame
    size: int = 0  # the bytes that `work` holds, if they may be many
    _token: str = field(init=False, default_factory=lambda: uuid.uuid4().hex)
    _laid_out: dict[tuple[str, str], Any] = field(init=False, default_factory=dict)

    def __dask_tokenize__(self) -> str:
        return self._token

    def answers_for(self, source: Any) -> list[Any]:
        """Dask lowers an expression several times, and must get the same keys each time."""
        if self.answers is None:
            return []
        key = (source._name, get_default_shuffle_method())
        if key not in self._laid_out:
            table = narrowed(new_collection(source), self.reads)
            self._laid_out[key] = closed(self.answers(table)).expr
        return [self._laid_out[key]]


def beside(df: DaskFrame, recipe: Recipe) -> DaskFrame:
    """The lazy result of a recipe, co-aligned with `df`."""
    anchor = Literal("pdmtp")
    work = _Work(sent_once(recipe.work, recipe.size), anchor)
    return new_collection(_Result(df.expr, recipe, work, anchor))


def recipe_of(df: DaskFrame) -> Recipe | None:
    """The recipe of a frame that is a result, with nothing done to it since."""
    return df.expr.recipe if isinstance(df.expr, _Result) else None


def results_within(df: DaskFrame) -> Iterator[DaskFrame]:
    """The results from which a frame is made, the latest first."""
    return (new_collection(step) for step in df.expr.walk() if isinstance(step, _Result))


def narrowed(table: DaskFrame, labels: Sequence[Label]) -> DaskFrame:
    """The same partitions, of which only these columns are read where the source allows it."""
    everything = list(table.columns)
    plain = all(isinstance(label, str) for label in everything) and table.columns.is_unique
    if not plain or len(labels) in (0, len(everything)):
        return table
    narrow = table[list(labels)]
    # A sort or a merge might deal fewer columns out in another way.
    if all(isinstance(step, Blockwise) for step in table.expr.walk()):
        at_source = narrow.simplify()
        if at_source.npartitions == table.npartitions:
            return at_source
    return narrow


class _Work(_DelayedExpr):
    """The function that gives a partition its result.

    The optimiser moves a filter ahead of earlier steps, and its condition with it: the condition
    ``s.mtp.bh()["reject"]`` would then be computed on other rows than those of `s`. It does not if
    something in the condition is also used elsewhere. `anchor` is: the result uses it, and so does
    this expression, into which the optimiser does not look.
    """

    _parameters = ["obj", "anchor"]  # noqa: RUF012


class _Result(CumulativeAggregations):
    _parameters = ["frame", "recipe", "work", "anchor"]  # noqa: RUF012

    @cached_property
    def _meta(self) -> Any:
        return self.recipe.meta

    def _divisions(self) -> Any:
        return self.frame.divisions

    def _lower(self) -> Any:
        answers = self.recipe.answers_for(self.frame)
        return _Finished(self.frame, self.recipe.meta, self.work, self.anchor, *answers)

    def _simplify_up(self, parent: Any, dependents: Any) -> Any:
        if isinstance(parent, Partitions):  # they are counted before any files are merged
            return Partitions(closed(new_collection(self.simplify())).expr, parent.partitions)
        return None

    def _substitute(self, old: Any, new: Any, _seen: Any) -> Any:
        changed = super()._substitute(old, new, _seen)
        same_rows = isinstance(new, FusedIO | Repartition) or changed is new
        if changed._name != self._name and not same_rows:
            raise InputError(
                "Dask's optimiser would compute this result on other rows than those of the call. "
                "Select from the result itself, as in result[result['reject']], or persist() it."
            )
        return changed


class _Finished(Blockwise):
    _parameters = ["frame", "template", "work", "anchor"]  # noqa: RUF012

    @staticmethod
    def operation(part: pd.DataFrame, work: Any, _: str, *answers: pd.DataFrame) -> Any:
        return work(part, *answers)

    @cached_property
    def _name(self) -> str:
        return f"pdmtp-result-{self.deterministic_token}"

    @cached_property
    def _args(self) -> list[Any]:
        return [self.frame, *self.operands[2:]]

    @cached_property
    def _meta(self) -> Any:
        return self.template

    def _divisions(self) -> Any:
        return self.frame.divisions
