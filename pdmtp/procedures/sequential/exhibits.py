"""A group sequential test on the page of a report: when, and at which level, each one fell."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.wording import Nouns, Wording
from pdmtp.kernels.arrays import BoolArray, FloatArray, IntArray
from pdmtp.procedures.graphs.exhibits import graph_exhibits
from pdmtp.procedures.sequential.layout import analysis_text
from pdmtp.procedures.sequential.recorded import Outcome
from pdmtp.procedures.sequential.spending import named
from pdmtp.table.columns import column
from pdmtp.table.record import Call

_MAX_TOLD = 12  # hypotheses of which the opening sentences tell one by one


def sequential_wording(df: pd.DataFrame, call: Call, nouns: Nouns) -> Wording:
    """How the hypotheses were tested."""
    outcome = Outcome(df, call)
    names, back = outcome.layout.names, outcome.setting("look_back")
    sentences = [
        "A spending function spreads a hypothesis's level over its analyses, and so gives the "
        "bound that the p-value must meet at each."
    ]
    if outcome.layout.has_graph:
        who = ", ".join(str(name) for name, looks in zip(names, back, strict=True) if looks)
        sentences.append(
            "A rejected hypothesis passes its level on along the graph, and the bounds of those "
            "that receive it are computed again."
        )
        sentences.append(
            f"Earlier p-values{'' if all(back) else f' of {who}'} are then held against their new "
            "bounds too (look-back)."
            if who
            else "Earlier p-values are not tested again (no look-back)."
        )
    return Wording(
        testing=" ".join(sentences),
        p_values="They are taken to be nominal and one-sided, each from all the data so far.",
    )


def story(outcome: Outcome) -> Iterator[str]:
    """Tell of one trial what fell at which analysis, and what is still open."""
    layout = outcome.layout
    if layout.trials.count > 1 or outcome.first.size > _MAX_TOLD:
        return
    names = np.array([str(layout.names[node]) for node in layout.hypothesis[outcome.first]])
    when = np.array(rejected_at(outcome), dtype=object)
    for label in dict.fromkeys(map(analysis_text, layout.labels.iloc[layout.analysis.argsort()])):
        if (when == label).any():
            yield f"Rejected at analysis {label}: {', '.join(names[when == label])}."
    if (still_open := _is_open(outcome)).any():
        yield f"Still open to a later analysis: {', '.join(names[still_open])}."


def sequential_exhibits(df: pd.DataFrame, call: Call) -> Iterator[Exhibit]:
    """The decision on each hypothesis, its spending function, and the graph."""
    outcome = Outcome(df, call)
    yield _decisions(outcome)
    yield _spending(outcome)
    if outcome.layout.has_graph:
        yield from graph_exhibits(df, call)


def _decisions(outcome: Outcome) -> Exhibit:
    layout, rejected = outcome.layout, outcome.fell >= 0
    standing = np.where(rejected, outcome.fell, outcome.verdict)
    shown = np.where(outcome.crossed >= 0, outcome.crossed, standing)
    bound = np.where(
        rejected, _at(outcome.bound_at_rejection, shown), _at(outcome.values("bound"), shown)
    )
    p_adj = _at(outcome.values("p_adj"), outcome.verdict)
    table = pd.DataFrame(
        {
            "decision": decision_words(outcome),
            "rejected at": rejected_at(outcome),
            "level": _at(outcome.values("level"), standing),
            "data of": [analysis_text(layout.labels.iloc[r]) if r >= 0 else None for r in shown],
            "spending time": _at(outcome.time, shown),
            "p": _at(outcome.p, shown),
            "bound": bound,
            "adjusted p": p_adj,
        },
        index=_hypotheses(outcome),
    )
    return Exhibit(
        "Hypotheses",
        table,
        note=(
            'The p-value and its bound are those of the analysis under "data of": the one that met '
            "its bound, or else the latest. The level is the hypothesis's share of alpha at its "
            "rejection, or else at its latest test. The adjusted p-value takes in all analyses."
        ),
        marked=rejected,
        marked_are="Rejected hypotheses",
        order=[~rejected, p_adj],
        first="rejections first, by adjusted p-value",
        levels={"adjusted p": outcome.call["arguments"]["alpha"]},
    )


def _spending(outcome: Outcome) -> Exhibit:
    known = map(named, outcome.setting("spending"))
    table = pd.DataFrame(
        {"spending function": [one[1] if one else "the user's own" for one in known]},
        index=outcome.layout.index,
    )
    if outcome.layout.has_graph:
        table["look-back"] = outcome.setting("look_back")
    return Exhibit("Spending functions", table)


def _hypotheses(outcome: Outcome) -> pd.Index[Any]:
    layout, first = outcome.layout, outcome.first
    names = layout.index[layout.hypothesis[first]]
    if not (by := [key for key in layout.by if key != layout.source]):
        return names
    keys = [column(outcome.df, key, "by").iloc[first].array for key in by]
    return pd.MultiIndex.from_arrays([*keys, names], names=[*by, "hypothesis"])


def decision_words(outcome: Outcome) -> list[str]:
    """Where each hypothesis stands."""
    cases = [outcome.fell >= 0, outcome.verdict < 0, _is_open(outcome)]
    words = np.select(cases, ["rejected", "not yet tested", "not yet rejected"], "not rejected")
    return list(map(str, words))


def rejected_at(outcome: Outcome) -> list[str | None]:
    """The analysis that rejected each hypothesis, as text."""
    labels = outcome.df[outcome.call["columns"]["rejected_at"]].iloc[outcome.first]
    return [
        analysis_text(label) if row >= 0 and pd.notna(label) else None
        for label, row in zip(labels, outcome.fell, strict=True)
    ]


def _is_open(outcome: Outcome) -> BoolArray:
    """Not rejected, with an analysis to come: its own, or if it looks back, another's."""
    layout, standing = outcome.layout, outcome.fell < 0
    unfinished = standing & ((outcome.verdict < 0) | (_at(outcome.time, outcome.verdict) < 1))
    trials = layout.trials.subset(outcome.first)
    looks_back = np.array(outcome.setting("look_back"), bool)[layout.hypothesis[outcome.first]]
    return np.asarray(
        unfinished | standing & looks_back & trials.spread(trials.tally(unfinished) > 0)
    )


def _at(values: FloatArray, rows: IntArray) -> FloatArray:
    return np.append(values, np.nan)[rows]
