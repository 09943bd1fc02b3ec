"""Choosing a graph's test from `test`, `groups` and `corr`."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray, IntArray
from pdmtp.procedures.graphs.kernels import closure as graph_closure
from pdmtp.procedures.graphs.kernels.flow import intersection_weights, testable_members
from pdmtp.procedures.graphs.parts import GraphParts, Name, as_list, each_once
from pdmtp.table import arguments as check
from pdmtp.table.columns import listing
from pdmtp.table.correlation import Corr, correlation_block, correlation_matrix

LocalTest = Literal["bonferroni", "simes", "hochberg", "parametric"]
Tests = LocalTest | Sequence[LocalTest]
NameGroups = Sequence[Sequence[Name]]

MAX_CLOSED = 20
MAX_INTEGRALS = 4096

_WITHOUT_CORR = {
    "bonferroni": graph_closure.Bonferroni,
    "simes": graph_closure.Simes,
    "hochberg": graph_closure.Hochberg,
}


def read_test_names(test: object) -> str | list[str]:
    """Check `test`: one name for all groups, or a list with one for each."""
    options: tuple[str, ...] = get_args(LocalTest)
    if pd.api.types.is_list_like(test):
        return [check.choice("test", name, options) for name in as_list(test, "test", '["simes"]')]
    return check.choice("test", test, options)


def read_tests(
    test: Tests, groups: NameGroups | None, names: Sequence[Name]
) -> list[tuple[str, IntArray]]:
    """Return each group's test and the positions of its hypotheses."""
    example = '[["H1", "H2"], ["H3"]]'
    given = [names] if groups is None else as_list(groups, "groups", example)
    lists = [as_list(group, "Each of groups", '["H1", "H2"]') for group in given]
    if groups is not None and not all(lists):
        raise InputError("groups has an empty group. Leave it out.")
    places = np.array(each_once([name for group in lists for name in group], names, "groups"))
    members = np.split(places, np.cumsum([len(group) for group in lists])[:-1])
    chosen = read_test_names(test)
    tests = [chosen] * len(lists) if isinstance(chosen, str) else chosen
    if len(tests) != len(lists):
        raise InputError(
            f"There are {len(tests)} tests for {len(lists)} group(s). Give one test, or one for "
            f"each list of names in groups={example}."
        )
    return list(zip(tests, members, strict=True))


def has_shortcut(graph: GraphParts, tests: Sequence[tuple[str, IntArray]]) -> bool:
    """Say whether the sequential shortcut gives the same as the closed test."""
    return not graph.requirements and all(name == "bonferroni" for name, _ in tests)


def closed_test(
    graphs: Sequence[GraphParts],
    shares: FloatArray,
    tests: Sequence[tuple[str, IntArray]],
    corr: Corr | None,
) -> graph_closure.ClosedTest | None:
    """Build the closed test, or return None where it has a shortcut."""
    if has_shortcut(graphs[0], tests):
        return None
    return build_closed_test(graphs, shares, tests, corr)


def bonferroni_test(graph: GraphParts) -> graph_closure.Bonferroni:
    """The weighted Bonferroni test of every intersection."""
    weights = np.ascontiguousarray(intersection_weights(graph.flow).T)
    return graph_closure.Bonferroni(np.arange(len(graph.names)), weights)


def stored_tests(test: graph_closure.ClosedTest, names: Sequence[str]) -> dict[str, Any]:
    """The details of a call for its record: each group's test, members and correlations."""
    groups = []
    for name, one in zip(names, test.tests, strict=True):
        corr = one.corr.tolist() if isinstance(one, graph_closure.Parametric) else None
        groups.append({"test": name, "members": one.members.tolist(), "corr": corr})
    return {"groups": groups}


def restored_tests(
    details: Mapping[str, Any], m: int
) -> tuple[list[tuple[str, IntArray]], FloatArray]:
    """Give the tests that `stored_tests` kept, or else Bonferroni's, and their correlations."""
    groups = details.get("groups", [{"test": "bonferroni", "members": range(m), "corr": None}])
    corr = np.eye(m)
    for group in groups:
        if group["corr"] is not None:
            corr[np.ix_(group["members"], group["members"])] = group["corr"]
    return [(group["test"], np.array(group["members"])) for group in groups], corr


def build_closed_test(
    graphs: Sequence[GraphParts],
    shares: FloatArray,
    tests: Sequence[tuple[str, IntArray]],
    corr: Corr | None,
) -> graph_closure.ClosedTest:
    """Build the test of every intersection."""
    graph = graphs[0]
    check_closure_size(graph)
    blocks = [
        _correlations(corr, graph.names, members) if name == "parametric" else None
        for name, members in tests
    ]
    weights = np.zeros((len(graph.names), 1 << len(graph.names)))
    for share, component in zip(shares, graphs, strict=True):
        weights += share * intersection_weights(component.flow, graph.requirements).T
    local = [
        _WITHOUT_CORR[name](members, weights[members])
        if block is None
        else graph_closure.Parametric(members, weights[members], block)
        for (name, members), block in zip(tests, blocks, strict=True)
    ]
    for one in local:
        if isinstance(one, graph_closure.Hochberg):
            _check_equal_weights(one, graph)
        elif isinstance(one, graph_closure.Parametric):
            _check_integrals(one, graph)
    return graph_closure.ClosedTest(local, graph.requirements)


def check_closure_size(graph: GraphParts) -> None:
    """Refuse a graph with too many intersections, before any is computed."""
    m = len(graph.names)
    if m > MAX_CLOSED:
        raise InputError(
            f"{m} hypotheses have 2**{m} - 1 intersections, and the limit for a closed test is "
            f'{MAX_CLOSED} hypotheses. A larger graph needs test="bonferroni" and no requirements.'
        )


def _correlations(corr: Corr | None, names: Sequence[Name], members: IntArray) -> FloatArray:
    if corr is None:
        raise InputError('test="parametric" needs corr=, the correlations of the test statistics.')
    return correlation_block(correlation_matrix(corr, names), names, members)


def _check_equal_weights(test: graph_closure.Hochberg, graph: GraphParts) -> None:
    testable = testable_members(len(graph.names), graph.requirements)
    unequal = np.flatnonzero(graph_closure.unequal_weights(test, testable))
    if unequal.size:
        members = [name for i, name in enumerate(graph.names) if unequal[-1] >> i & 1]
        raise InputError(
            f"Hochberg's test needs equal weights within its group, but those of "
            f"{listing([graph.names[i] for i in test.members])} differ in the intersection of "
            f'{listing(members, MAX_CLOSED)}. Use test="simes", which allows any weights.'
        )


def _check_integrals(test: graph_closure.Parametric, graph: GraphParts) -> None:
    if len(test.alike) > MAX_INTEGRALS:
        raise InputError(
            f"The parametric test of {listing([graph.names[i] for i in test.members])} needs "
            f"{len(test.alike)} integrals, one for each distinct set of weights, and the limit is "
            f'{MAX_INTEGRALS}. Use smaller groups, or test="simes".'
        )
