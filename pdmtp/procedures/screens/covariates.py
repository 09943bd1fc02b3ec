"""Reading a covariate, and the folds that its weights are learnt across."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_any_real_numeric_dtype

from pdmtp.errors import InputError, NoGuaranteeWarning, warn
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.kernels.groups import Groups
from pdmtp.kernels.stepwise import Ranking
from pdmtp.procedures.screens.kernels.folds import Lineup
from pdmtp.table.columns import Label, shown
from pdmtp.table.groups import read_groups
from pdmtp.table.hypotheses import Hypotheses, read_labels
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.ordering import ordered_categorical
from pdmtp.table.validation import require

MAX_LABELS = 1000
MAX_FOLDS = 10_000

# Matched in lower case, without punctuation.
_RESULT_OF_THE_TEST = re.compile(
    "(abs)?((avg)?(log2?)?(fc|foldchanges?)|lfc|estimate|effect(size)?|beta|coef(ficient)?|"
    "(log)?(or|oddsratio)|riskdiff|(test|wald)?stat(istic)?|(t|z|f|lr|chi2|chisq)"
    "(stat(istic)?|score|value)?|padj|adjpval|pvaladj|fdr|q(val(ue)?)?)(abs)?"
)
_ROWS_COMPARED = 1000
_STEPS_AS_EVIDENCE = 20
_VALID = "Use one that says nothing about p under the null, such as a mean count or a sample size."


@dataclass(frozen=True, eq=False)
class Covariate:
    """A value for each row: a number, the place of an ordered label, or the code of another."""

    values: FloatArray
    labels: list[Any] | None  # for the places or codes
    ordered: bool


def parse_covariate(cells: pd.Series[Any]) -> Covariate:
    """Read numbers (as text, dates or durations too), or else labels. NaN marks what is missing."""
    if (ranked := ordered_categorical(cells)) is not None:
        places = np.where(ranked.codes < 0, np.nan, ranked.codes.astype(np.float64))
        return Covariate(places, ranked.categories.tolist(), True)
    if cells.dtype.kind in "mM":
        return Covariate((cells - cells.min()).dt.total_seconds().to_numpy(np.float64), None, True)
    if is_any_real_numeric_dtype(cells):
        return Covariate(parse_numbers(cells).values, None, True)
    groups = read_groups(cells.to_frame("covariate"), "covariate", "covariate")
    distinct = cells.iloc[groups.first_rows]
    numbers = parse_numbers(distinct)
    if not (numbers.unreadable.any() or isinstance(cells.dtype, pd.CategoricalDtype)):
        return Covariate(groups.spread(numbers.values), None, True)
    texts = distinct.astype(object).map(str).to_numpy(str)
    order = np.argsort(texts, kind="stable")  # codes must not depend on the order of the rows
    codes = np.where(distinct.isna().to_numpy() | (texts == ""), np.nan, np.argsort(order))
    return Covariate(groups.spread(codes), distinct.iloc[order].tolist(), False)


def read_covariate(tests: Hypotheses, label: Label) -> Covariate:
    """The covariate of the tested rows."""
    cells = tests.cells(label, "covariate")
    if label == tests.p_label:
        raise _is_p(label)
    covariate = parse_covariate(cells)
    require(
        cells,
        np.isfinite(covariate.values),
        "have a finite number or a label in every row that has a p-value",
        "Fill these cells in, or drop the rows. Only a covariate's ranks matter, so it needs no "
        "logarithm.",
    )
    if not covariate.ordered and (count := len(covariate.labels or ())) > MAX_LABELS:
        stray = cells[parse_numbers(cells).unreadable]
        hint = f" It is not numeric because of {shown(stray.iloc[0])}." if len(stray) else ""
        raise InputError(
            f"Column {shown(label)} has {count:,} different labels, and a covariate may have "
            f"{MAX_LABELS:,}.{hint} Merge rare labels, or use a column of numbers."
        )
    if _follows_p(covariate, tests.p):
        if np.array_equal(covariate.values, tests.p):
            raise _is_p(label)
        _warn_of_dependence(label, "puts the rows in the order of their p-values")
    elif _RESULT_OF_THE_TEST.fullmatch(re.sub(r"[\W_]", "", str(label).lower())):
        _warn_of_dependence(label, "is named like an effect or another result of the test")
    return covariate


def _is_p(label: Label) -> InputError:
    return InputError(f"covariate={shown(label)} holds the p-values themselves. {_VALID}")


def _warn_of_dependence(label: Label, evidence: str) -> None:
    warn(
        f"The covariate {shown(label)} {evidence}. One that comes from the same comparison as the "
        f"p-value gives far too many false rejections. {_VALID}",
        NoGuaranteeWarning,
    )


def _follows_p(covariate: Covariate, p: FloatArray) -> bool:
    """Tell whether, in a sample of the rows, the covariate only rises or only falls with p."""
    some = slice(None, None, p.size // _ROWS_COMPARED + 1)
    order = np.argsort(p[some])
    steps = np.diff(covariate.values[some][order])[np.diff(p[some][order]) > 0]
    fewer, more = sorted([np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)])
    return bool(covariate.ordered and fewer == 0 and more >= _STEPS_AS_EVIDENCE)


def line_up(
    tests: Hypotheses, covariate: Covariate, folds: int, fold: Label | None, seed: int
) -> tuple[Lineup, IntArray]:
    """Rank the rows by the covariate, and give in that order each one's fold, from 0."""
    lineup = Lineup(Ranking.of(covariate.values, tests.groups))
    if fold is None:
        lineup = lineup.with_ties_broken(tests.p, partial(_places_by_label, tests))
        return lineup, lineup.deal(folds, seed)
    return lineup, _named_folds(tests, fold)[lineup.ranking.order]


def _places_by_label(tests: Hypotheses, rows: IntArray) -> FloatArray:
    """Numbers that sort these tested rows by their labels in the index."""
    index = tests.df.index
    if index.is_monotonic_increasing:
        return rows.astype(np.float64)
    labels = index[tests.take(np.arange(len(index)))[rows]]
    try:
        order = labels.argsort()
    except TypeError:
        order = labels.to_flat_index().map(str).argsort()
    return np.argsort(order).astype(np.float64)


def _named_folds(tests: Hypotheses, label: Label) -> IntArray:
    """Number the folds of a column in order of appearance within each group."""
    codes = read_labels(tests, label, "fold")
    parents = tests.groups.parents(Groups(codes, int(codes.max(initial=-1)) + 1))
    most = int(parents.sizes.max(initial=0))
    if most > MAX_FOLDS:
        raise InputError(
            f"Column {shown(label)} names {most:,} folds, and there may be {MAX_FOLDS:,}. Merge "
            "neighbouring ones; five are enough."
        )
    if most == 1 and tests.groups.sizes.max() > 1:
        warn(
            f"Column {shown(label)} names only one fold{' in each group' if tests.by else ''}, so "
            "there are no other rows to learn from, and all weights are equal. Name a column "
            "with several folds, or leave fold= out."
        )
    in_order = Ranking.in_row_order(parents)
    return in_order.unsort(in_order.ranks - 1)[codes]
