"""Reading and checking the parts of a graph, in each of the forms that users give them."""

import graphlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.graphs.kernels.flow import Requirements, as_flow
from pdmtp.table.columns import listing

Name = str | int

MAX_HYPOTHESES = 2000
SUM_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class GraphParts:
    """A valid graph. Unless `named`, its names are H1, H2, ... and rows match it by order."""

    names: tuple[Name, ...]
    named: bool
    weights: FloatArray
    transitions: FloatArray
    requirements: Requirements
    flow: FloatArray

    def requires(self) -> dict[Name, list[list[Name]]]:
        """Return the requirements by name, in the graph's order."""
        requires: dict[Name, list[list[Name]]] = {}
        for node, one_of in sorted(self.requirements):
            requires.setdefault(self.names[node], []).append([self.names[i] for i in one_of])
        return requires


def read_graph(weights: Any, transitions: Any, names: Any, requires: Any) -> GraphParts:
    """Check the arguments of `Graph`, and put them in one order."""
    if names is None:
        names = _labels(weights)
    if names is None and isinstance(transitions, pd.DataFrame):
        names = _labels(transitions.index) or _labels(transitions.columns)
    known = read_names(_as_floats(weights, "weights").size if names is None else names)
    vector = per_hypothesis(weights, known, "weights", default=0.0)
    matrix = _read_transitions(transitions, known)
    check_shares(vector, known, "weights")
    _check_transitions(matrix, known)
    requirements = read_requirements({} if requires is None else requires, known)
    flow = as_flow(vector, matrix)
    return GraphParts(known, names is not None, vector, matrix, requirements, flow)


def read_names(names: Any) -> tuple[Name, ...]:
    """Return distinct names, given either these or their number."""
    if _is_integer(names) and names >= 0:
        _check_count(names)
        return tuple(f"H{number}" for number in range(1, names + 1))
    labels = as_list(names, "names", '["H1", "H2"]')
    _check_count(len(labels))
    if wrong := [name for name in labels if not (isinstance(name, str) or _is_integer(name))]:
        raise InputError(f"The names of hypotheses must be text or integers, not {listing(wrong)}.")
    _refuse_repeats(labels, "names")
    return tuple(str(name) if isinstance(name, str) else int(name) for name in labels)


def read_tree(parents: Any) -> tuple[tuple[Name, ...], IntArray]:
    """Return a tree's names, from the root down, and the place of each later one's parent."""
    if not isinstance(parents, Mapping | pd.Series) or not len(parents):
        raise InputError(
            'A tree is a dict from each child to its parent, such as {"b": "a", "c": "a"}.'
        )
    read_names(list(parents.keys()))
    parent_of: dict[Any, Any] = {
        c: p for c, p in parents.items() if not (pd.api.types.is_scalar(p) and pd.isna(p))
    }
    for parent in parent_of.values():
        read_names([parent])
    known = read_names(list(dict.fromkeys([*parent_of.values(), *parents.keys()])))
    names = [name for name in known if name not in parent_of]
    if len(names) > 1:
        raise InputError(
            f"A tree has one root, but {listing(names)} have no parent. Give them a common one, "
            "whose hypothesis is that all of theirs hold."
        )
    for name in names:  # which grows by the children of each
        names.extend(child for child, parent in parent_of.items() if parent == name)
    if circular := [name for name in known if name not in names]:
        raise InputError(
            f"The parents of {listing(circular)} run in a circle. Map each child to its parent."
        )
    return read_names(names), np.array([names.index(parent_of[n]) for n in names[1:]], np.int64)


def as_list(values: Any, what: str, example: str) -> list[Any]:
    """Return an ordered collection as a list, but not text's letters or a dict's keys."""
    misread = isinstance(values, str | bytes | set | frozenset | Mapping)
    if misread or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, such as {example}, not {values!r}.")
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def positions(
    labels: Iterable[Any], names: Sequence[Name], what: str, owner: str = "The graph"
) -> list[int]:
    """Return where each label stands among `names`."""
    labels, place = list(labels), {name: i for i, name in enumerate(names)}
    unknown = [x for x in labels if not (isinstance(x, str) or _is_integer(x)) or x not in place]
    if unknown:
        raise InputError(
            f"Unknown hypothesis in {what}: {listing(unknown)}. {owner} has {listing(names)}."
        )
    return [place[label] for label in labels]


def each_once(labels: Sequence[Any], names: Sequence[Name], what: str) -> list[int]:
    """Return the positions of labels that must name every hypothesis exactly once."""
    places = positions(labels, names, what)
    _refuse_repeats(labels, what)
    if absent := [names[i] for i in np.setdiff1d(np.arange(len(names)), places)]:
        raise InputError(f"Missing from {what}: {listing(absent)}. Give every hypothesis once.")
    return places


def per_hypothesis(
    values: Any, names: Sequence[Name], what: str, default: float | None = None
) -> FloatArray:
    """Return one number per hypothesis, from a list in the graph's order or from labelled values.

    Labelled values may leave hypotheses out if there is a `default`.
    """
    labels = _labels(values, names)
    numbers = _as_floats(list(values.values()) if isinstance(values, Mapping) else values, what)
    expected = len(names if labels is None else labels)
    if numbers.shape != (expected,):
        raise InputError(
            f"{what} must hold one number for each of the {len(names)} hypotheses "
            f"({listing(names)}), but has shape {numbers.shape}."
        )
    if labels is None:
        return numbers
    _refuse_repeats(labels, what)
    vector = np.full(len(names), default, dtype=float)
    vector[(each_once if default is None else positions)(labels, names, what)] = numbers
    return vector


def check_shares(shares: FloatArray, names: Sequence[Name], what: str) -> None:
    """Refuse shares of a whole that are missing or negative, or that sum above 1."""
    if wrong := np.flatnonzero(~(shares >= 0)).tolist():
        cases = ", ".join(f"{names[i]!r} has {shares[i]}" for i in wrong[:5])
        raise InputError(f"{what} must be numbers from 0 to 1, but {cases}.")
    if shares.sum() > 1 + SUM_TOLERANCE:
        holders = [names[i] for i in np.flatnonzero(shares).tolist()]
        raise InputError(
            f"{what} sum to {shares.sum():.12g} over {listing(holders)}. "
            "Lower them so that they sum to at most 1."
        )


def _is_integer(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _check_count(count: int) -> None:
    if count > MAX_HYPOTHESES:
        raise InputError(f"A graph holds at most {MAX_HYPOTHESES} hypotheses, not {count}.")


def _refuse_repeats(labels: Sequence[Any], what: str) -> None:
    if repeated := [label for label, count in Counter(labels).items() if count > 1]:
        raise InputError(f"Repeated in {what}: {listing(repeated)}. Give each only once.")


def _labels(values: Any, names: Sequence[Name] = ()) -> list[Any] | None:
    """Return the labels of a dict, Series or index. A default index has none, unless it fits."""
    if isinstance(values, Mapping):
        return list(values)
    index = values.index if isinstance(values, pd.Series) else values
    if not isinstance(index, pd.Index):
        return None
    is_default = isinstance(index, pd.RangeIndex) and index.equals(pd.RangeIndex(len(index)))
    return None if is_default and set(index) != set(names) else index.tolist()


def _as_floats(values: Any, what: str) -> FloatArray:
    try:
        return np.asarray(np.array(values, dtype=float) + 0.0)  # adding 0 turns -0.0 into 0.0
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must hold numbers only, in a regular shape: {error}") from None


def _read_transitions(transitions: Any, names: Sequence[Name]) -> FloatArray:
    if isinstance(transitions, Mapping):
        return _read_edges(transitions, names)
    m = len(names)
    matrix = _as_floats(transitions, "transitions")
    rows = columns = list(range(m))
    if isinstance(transitions, pd.DataFrame):
        # If only one axis is labelled, the other is in the same order.
        sources, targets = _labels(transitions.index, names), _labels(transitions.columns, names)
        if sources or targets:
            rows = each_once(sources or targets or [], names, "the rows of transitions")
            columns = each_once(targets or sources or [], names, "the columns of transitions")
    if matrix.shape != (m, m) and (m or matrix.size):
        raise InputError(
            f"transitions must be a {m} by {m} matrix, with a row and a column for each "
            f"hypothesis, or a dict of edges, but has shape {matrix.shape}."
        )
    ordered = np.empty((m, m))
    ordered[np.ix_(rows, columns)] = matrix.reshape(m, m)
    return ordered


def _read_edges(edges: Mapping[Any, Any], names: Sequence[Name]) -> FloatArray:
    triples: list[tuple[Any, Any, Any]] = []
    for key, value in edges.items():
        if isinstance(value, Mapping):
            positions([key], names, "transitions")
            triples.extend((key, target, share) for target, share in value.items())
        elif isinstance(key, tuple) and len(key) == 2:
            triples.append((key[0], key[1], value))
        else:
            raise InputError(
                f"The edge {key!r}: {value!r} is not understood. Write transitions as "
                '{("H1", "H2"): 0.5} or as {"H1": {"H2": 0.5}}.'
            )
    sources = positions((source for source, _, _ in triples), names, "transitions")
    targets = positions((target for _, target, _ in triples), names, "transitions")
    _refuse_repeats([triple[:2] for triple in triples], "transitions")
    shares = _as_floats([share for _, _, share in triples], "transitions")
    if shares.ndim != 1:
        raise InputError("Each edge in transitions must have a single number.")
    matrix = np.zeros((len(names), len(names)))
    matrix[sources, targets] = shares
    return matrix


def _check_transitions(matrix: FloatArray, names: Sequence[Name]) -> None:
    if loops := [names[i] for i in np.flatnonzero(matrix.diagonal() > 0).tolist()]:
        raise InputError(
            f"transitions has a loop at {listing(loops)}: a hypothesis cannot pass its level to "
            "itself. Set the diagonal to 0."
        )
    for name, row in zip(names, matrix, strict=True):
        check_shares(row, names, f"The transitions from {name!r}")


def read_requirements(
    requires: Any, names: Sequence[Name], owner: str = "The graph"
) -> Requirements:
    """Check a dict of logical restrictions, and give them by position."""
    example = '{"H3": [["H1"], ["H2"]]} for H1 and H2, or {"H3": [["H1", "H2"]]} for H1 or H2'
    if not isinstance(requires, Mapping):
        raise InputError(f"requires must be a dict, such as {example}.")
    needs: dict[int, set[tuple[int, ...]]] = {}
    for node, name in zip(positions(requires, names, "requires", owner), requires, strict=True):
        what = f"the requirements of {name!r}"
        for one_of in as_list(requires[name], f"requires[{name!r}]", example):
            if not isinstance(one_of, list | tuple | set | frozenset) or not one_of:
                raise InputError(
                    f"Each of {what} must be a list of one or more names, not {one_of!r}. "
                    f"Write {example}."
                )
            places = positions(one_of, names, what, owner)
            needs.setdefault(node, set()).add(tuple(sorted(set(places))))
    before = {node: sorted(set().union(*needs[node])) for node in sorted(needs)}
    try:
        order = list(graphlib.TopologicalSorter(before).static_order())
    except graphlib.CycleError as error:
        circle = " requires ".join(repr(names[node]) for node in reversed(error.args[1]))
        raise InputError(f"The requirements are circular: {circle}. Drop one of them.") from None
    return tuple((node, one_of) for node in order for one_of in sorted(needs.get(node, ())))
