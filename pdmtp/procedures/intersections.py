"""`intersections`: why a closed test decided as it did."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.catalogue.registry import on_accessor, require_frame
from pdmtp.errors import InputError, warn
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.gatekeeping.explaining import gatekeeping_closed
from pdmtp.procedures.graphs.combination import combination_closed
from pdmtp.procedures.graphs.explaining import (
    Closed,
    check_listed,
    graphical_closed,
    reread_hypotheses,
    row_names,
)
from pdmtp.procedures.graphs.kernels import closure
from pdmtp.procedures.graphs.kernels.flow import in_printed_order
from pdmtp.procedures.graphs.marks import present_keys
from pdmtp.table.changes import changes, require_calls, row_change
from pdmtp.table.columns import Label, column, listing, shown
from pdmtp.table.record import Call, recorded_label
from pdmtp.table.results import decide
from pdmtp.table.sizes import only_rejected

_LOCAL_TESTS = {"holm": closure.Bonferroni, "hochberg": closure.Hochberg, "hommel": closure.Simes}
_TIED_BITS = 40  # p-values that agree in these are ordered as equal
_AGREEMENT = 1e-4  # relative; a parametric test's integrals vary with the groups beside it


def _classical_closed(df: pd.DataFrame, call: Call, label: Label | None) -> Iterator[Closed]:
    """Holm's, Hochberg's and Hommel's procedures are shortcuts of closed tests."""
    arguments = call["arguments"]
    for name, plain in {"k": 1, "m": None, "corr": None}.items():
        if arguments.get(name, plain) != plain:
            raise InputError(
                f"intersections() explains {call['method']}() only without {name}=. Run it so on "
                "the whole table, if that is the test you mean."
            )
    tests = reread_hypotheses(df, call, missing_as_one=False)
    check_listed(tests.groups.sizes)
    weight = recorded_label(df, arguments.get("weight"))
    weights = np.ones(tests.p.size) if weight is None else tests.weights(weight)
    names, positions = row_names(df, tests.by, label), tests.take(np.arange(len(df)))
    for _, stack in tests.groups.stacks():
        members = np.arange(stack.shape[1])
        inside = np.arange(1 << members.size) >> members[:, np.newaxis] & 1
        for lines in [stack] if weight is None else stack[:, np.newaxis]:
            held = inside * (weights[lines[0], np.newaxis] / (weights[lines[0]].max() or 1.0))
            total = held.sum(axis=0)
            local = _LOCAL_TESTS[call["method"]](members, held / np.where(total > 0, total, 1.0))
            p = closure.ClosedTest([local], ()).p_values(tests.p[lines])
            yield Closed(positions[lines], names[positions[lines]], p, ())


_READERS: dict[str, Callable[[pd.DataFrame, Call, Label | None], Iterator[Closed]]] = {
    "graphical": graphical_closed,
    "gatekeeping": gatekeeping_closed,
    "combination_test": combination_closed,
    **dict.fromkeys(_LOCAL_TESTS, _classical_closed),
}


@on_accessor
@cites("Marcus, Peritz and Gabriel (1976)")
def intersections(
    df: pd.DataFrame, *, hypothesis: Label | None = None, label: Label | None = None
) -> pd.DataFrame:
    """List the intersections of the last closed test, which shows why it decided as it did.

    A closed test rejects a hypothesis if it rejects every intersection that holds it, so
    ``p_adj`` is the largest of their p-values. This explains `graphical`, `gatekeeping`,
    `combination_test`, `holm`, `hochberg` and `hommel`, for up to 20 hypotheses in a group. It
    runs the test again from the result's record, and so needs all the rows of a group, unedited.

    Parameters
    ----------
    df : DataFrame
        A result, as it was returned or read back from Parquet.
    hypothesis : name, optional
        Keep the intersections that hold this hypothesis, the decisive one first: by falling
        p-value, and the smaller first among equals.
    label : label, optional
        A column that names the rows. By default, the names that the test used, or the index.

    Returns
    -------
    DataFrame
        A row for each intersection, with ``hypotheses`` (a tuple of names), ``p`` and ``reject``.
        Before these stand the `by=` columns, and after `compare` the ``method``.

    Examples
    --------
    >>> df = pd.DataFrame({"p": [0.02, 0.03, 0.3]}, index=["pain", "sleep", "mood"])
    >>> df.mtp.hommel().mtp.intersections(hypothesis="sleep")
                hypotheses      p  reject
    0        (sleep, mood)  0.060   False
    1  (pain, sleep, mood)  0.045    True
    2             (sleep,)  0.030    True
    3        (pain, sleep)  0.030    True
    """
    require_frame(df, "intersections")
    last = require_calls(df, "intersections", lambda call: "reject" in call["columns"])
    calls = [call for call in last if call["method"] in _READERS]
    if not calls:
        raise InputError(
            f"intersections() explains {', '.join(_READERS)}, but this result is from "
            f"{last[0]['method']}(). A fixed sequence or a fallback can be run as a Graph."
        )
    if only_rejected(df):
        raise InputError(
            "intersections() needs all the rows of a test, and this table holds only the rejected "
            "ones. Call it on the method's whole result."
        )
    tables = [_table(df, call, hypothesis, label) for call in calls]
    for change in changes(df, calls):
        if change.text != row_change(df, calls[0]) or not calls[0]["arguments"]["by"]:
            warn(change.text)
    if len(last) > 1:
        for table, call in zip(tables, calls, strict=True):
            table.insert(0, "method", call["label"], allow_duplicates=True)
    return pd.concat(tables, ignore_index=True)


def _table(df: pd.DataFrame, call: Call, hypothesis: object, label: Label | None) -> pd.DataFrame:
    stored = column(df, call["columns"]["p_adj"], "p_adj").to_numpy(float, na_value=np.nan)
    blocks = list(_READERS[call["method"]](df, call, label)) if len(df) else []
    pieces: list[tuple[int, list[tuple[Any, ...]], FloatArray]] = []
    raised = []
    for block in blocks:
        _check_agreement(call, block, stored)
        for rows, names, p in zip(block.rows, block.names.tolist(), block.p, strict=True):
            if len(set(names)) < len(names):
                raise InputError(
                    f"intersections() needs distinct names, but a group has {listing(names)}. "
                    "Name a column that tells its rows apart with label=."
                )
            if hypothesis is None:
                chosen = in_printed_order(len(names))
            elif (node := _place(hypothesis, names)) is not None:
                chosen = _decisive_first(p, len(names), node)
                raised.append(stored[rows[node]] > p[chosen[0]] * (1 + _AGREEMENT))
            else:
                continue
            sets = _subsets(names)
            pieces.append((rows.min(), [sets[bits] for bits in chosen.tolist()], p[chosen]))
    if blocks and not pieces:
        raise InputError(
            f"hypothesis={shown(hypothesis)} is none of {listing(blocks[0].names[0])}. Give one "
            "of these, or name the column of the rows' names with label=."
        )
    if any(raised):
        warn(
            f"p_adj of {shown(hypothesis)} is above the p-values of all its intersections: it was "
            "raised to that of a hypothesis which it requires. Look at that one's intersections."
        )
    pieces.sort(key=lambda piece: piece[0])
    p = np.concatenate([np.empty(0), *(piece[2] for piece in pieces)])
    reject = decide(p, call["arguments"]["alpha"])
    members = pd.Series([names for piece in pieces for names in piece[1]], dtype=object)
    table = pd.DataFrame({"hypotheses": members, "p": p, "reject": reject})
    sources = np.repeat([piece[0] for piece in pieces], [len(piece[1]) for piece in pieces] or 0)
    for key in reversed(present_keys(df, call)):
        cells = column(df, key, "by").array.take(sources.astype(np.int64))
        table.insert(0, key, cells, allow_duplicates=True)
    return table


def _check_agreement(call: Call, block: Closed, stored: FloatArray) -> None:
    """Refuse to explain adjusted p-values that these intersections do not give."""
    again, found = closure.adjusted(block.p, block.requirements), stored[block.rows]
    if not (np.isclose(again, found, rtol=_AGREEMENT, atol=1e-300) | np.isnan(found)).all():
        raise InputError(
            f"The adjusted p-values in this table are not those that the recorded call of "
            f"{call['method']}() gives for its rows: rows were dropped, edited or rounded, or "
            "come from another call. Pass whole groups of one result, or run the method again."
        )


def _place(hypothesis: Any, names: list[Any]) -> int | None:
    """Find a name, which may be given as its text, as on a command line."""
    for known in (names, list(map(str, names))):
        if hypothesis in known:
            return known.index(hypothesis)
    return None


def _decisive_first(p: FloatArray, m: int, node: int) -> IntArray:
    chosen = in_printed_order(m)
    chosen = chosen[chosen >> node & 1 == 1]
    sizes = sum(chosen >> other & 1 for other in range(m))
    fraction, exponent = np.frexp(p[chosen])
    rounded = np.ldexp(np.round(fraction * 2.0**_TIED_BITS), exponent)
    return np.asarray(chosen[np.lexsort((sizes, -rounded))])


def _subsets(names: Sequence[Any]) -> list[tuple[Any, ...]]:
    """The members of each intersection, by its number."""
    sets: list[tuple[Any, ...]] = [()]
    for name in names:
        sets += [(*members, name) for members in sets]
    return sets
