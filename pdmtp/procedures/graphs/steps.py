"""The graph as it stood at each step of a test."""

from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING, overload

import numpy as np
import pandas as pd

from pdmtp.errors import InputError, warn
from pdmtp.procedures.graphs import drawing
from pdmtp.procedures.graphs.kernels import flow as graph_flow
from pdmtp.procedures.graphs.marks import holds_other_results, present_keys, recorded_rows
from pdmtp.procedures.graphs.parts import GraphParts, Name
from pdmtp.procedures.graphs.recorded import call_that_tested, warn_of_other_graph
from pdmtp.procedures.graphs.svg import to_svg
from pdmtp.procedures.graphs.text import printable
from pdmtp.table.changes import changes, row_change
from pdmtp.table.columns import column
from pdmtp.table.groups import read_groups
from pdmtp.table.record import Call

if TYPE_CHECKING:
    from pdmtp.procedures.graphs.graph import Graph

Stages = tuple[list[GraphParts], list[tuple[Name, ...]]]

MAX_STEPPED = 500  # hypotheses; the graphs of all steps take memory in the cube of their number


def without(graph: GraphParts, removed: Sequence[int], published: bool = False) -> GraphParts:
    """Return the graph that is left when the hypotheses at these positions are rejected."""
    gone = np.isin(np.arange(len(graph.names)), removed)
    if published:
        kept = np.insert(~gone, 0, True)
        flow = graph_flow.remove_as_published(graph.flow, gone)[np.ix_(kept, kept)]
    else:
        flow = graph_flow.remove(graph.flow, removed)
    place = (np.cumsum(~gone) - 1).tolist()
    requirements = tuple(
        (place[node], tuple(place[other] for other in one_of))
        for node, one_of in graph.requirements
        if not gone[[node, *one_of]].any()
    )
    names = tuple(name for name, out in zip(graph.names, gone, strict=True) if not out)
    named = graph.named or len(removed) > 0
    return GraphParts(names, named, flow[0, 1:], flow[1:, 1:], requirements, flow)


def read_steps(graph: GraphParts, result: pd.DataFrame) -> Stages:
    """Replay the call that tested this graph, and warn of what has changed since."""
    call = call_that_tested(graph, result, "steps")
    stages = replay(graph, result, call)
    warn_of_other_test(graph, result, call)
    for change in changes(result, [call]):
        if change.text != row_change(result, call):  # the other groups have to be dropped
            warn(change.text)
    return stages


def warn_of_other_test(graph: GraphParts, result: pd.DataFrame, call: Call) -> None:
    """Warn if the record shows that the rows were not tested with this graph, or cannot tell."""
    if not holds_other_results(result, call):
        warn_of_other_graph(graph, call)
    elif len(result) != call["rows"]:  # else the fingerprints show an edit, which is told
        warn(
            "Some of these rows were edited or come from another call, as after pd.concat, so "
            "they may have been tested with another graph. Use a result as it was returned."
        )


def replay(graph: GraphParts, result: pd.DataFrame, call: Call) -> Stages:
    """Return the graph before each step of the call and after the last, and what each rejects."""
    if len(graph.names) > MAX_STEPPED:
        raise InputError(
            f"steps() is limited to {MAX_STEPPED} hypotheses. For the graph after one step, pass "
            "the hypotheses rejected until then to remove()."
        )
    arguments = call["arguments"]
    if read_groups(result, present_keys(result, call)).count != 1 or result.empty:
        raise InputError("steps() explains one test. Pass it all the rows of one group.")
    (rows,) = recorded_rows(result, graph, call)
    step, level = (
        column(result, call["columns"][role], role).to_numpy(float, na_value=np.nan)[rows]
        for role in ("step", "level")
    )
    if np.isnan(level).any():
        raise InputError(
            "A closed test decided this result, so it has no steps. result.mtp.intersections() "
            "shows why it decided, graph.intersection_weights() its weights, and "
            "graph.remove(names) the graph that is left."
        )
    last = int(np.nan_to_num(step).max()) + 1  # the round that rejects nothing
    step = np.nan_to_num(step, nan=last)
    # Entangled and borrowed levels are more than this graph's weights, so they cannot be checked.
    comparable = arguments["shares"] is None and not graph.requirements
    graphs, rejected = [graph], []
    for number in range(1, last + 1):
        now = step[step >= number] == number
        own = arguments["alpha"] * graphs[-1].weights[now]
        if comparable and not np.allclose(own, level[step == number], rtol=1e-8, atol=0):
            raise InputError(
                "The levels in this result are those of another graph, or have been rounded, or "
                "the rows of an unnamed graph have changed order. Call steps() on the graph that "
                "was tested, with its result as it was returned."
            )
        places = np.flatnonzero(now).tolist() if number < last else []
        rejected.append(tuple(graphs[-1].names[i] for i in places))
        if places:
            graphs.append(without(graphs[-1], places, arguments["published"]))
    return graphs, rejected


def captions(graphs: Sequence[GraphParts], rejected: Sequence[tuple[Name, ...]]) -> list[str]:
    """Say what each step rejects, and what is left at the end."""

    def joined(names: Sequence[Name]) -> str:
        texts = list(map(printable, names))
        return ("; " if "," in "".join(texts) else ", ").join(texts)

    left = graphs[-1].names
    return [
        *(f"Step {k}: reject {joined(names)}" for k, names in enumerate(rejected[:-1], 1)),
        f"End: not rejected: {joined(left)}" if left else "End: all are rejected",
    ]


class GraphSteps(Sequence["Graph"]):
    """The graphs of one test: item 0 is the initial graph, and item k is the graph after step k.

    It prints as an account of the test, and a notebook shows a picture of each step.
    """

    def __init__(self, graphs: Sequence["Graph"], rejected: Sequence[tuple[Name, ...]]) -> None:
        self._graphs = tuple(graphs)
        self._rejected = tuple(rejected)

    @property
    def rejected(self) -> tuple[tuple[Name, ...], ...]:
        """The hypotheses that each of the graphs rejects; the last rejects none."""
        return self._rejected

    @overload
    def __getitem__(self, index: int) -> "Graph": ...
    @overload
    def __getitem__(self, index: slice) -> Sequence["Graph"]: ...
    def __getitem__(self, index: int | slice) -> "Graph | Sequence[Graph]":
        return self._graphs[index]

    def __len__(self) -> int:
        return len(self._graphs)

    def __repr__(self) -> str:
        return "\n".join(self._captions())

    def _repr_html_(self) -> str | None:
        parts = [graph._parts for graph in self._graphs]
        if not all(drawing.drawable(part) for part in parts if part.names):
            return None
        figures = "".join(
            f'<figure style="margin:0 1.5em 1.5em 0"><figcaption>{escape(caption)}</figcaption>'
            f"{to_svg(drawing.draw(part, parts[0], rejected)) if part.names else ''}</figure>"
            for caption, part, rejected in zip(self._captions(), parts, self._rejected, strict=True)
        )
        # The classes keep MathJax 2 and 3 from reading $...$ in a name as mathematics.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="display:flex;flex-wrap:wrap">'
            f"{figures}</div>"
        )

    def _captions(self) -> list[str]:
        return captions([graph._parts for graph in self._graphs], self._rejected)
