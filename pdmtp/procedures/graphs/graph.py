"""`Graph`: a testing strategy, fixed before the data are seen."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from pdmtp.catalogue.docstrings import cites
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs import drawing, figure, text
from pdmtp.procedures.graphs.closure import NameGroups, Tests, check_closure_size
from pdmtp.procedures.graphs.kernels import flow as graph_flow
from pdmtp.procedures.graphs.kernels import strategies as graph_strategies
from pdmtp.procedures.graphs.levels import warn_of_levels
from pdmtp.procedures.graphs.parts import (
    GraphParts,
    Name,
    as_list,
    check_shares,
    per_hypothesis,
    positions,
    read_graph,
    read_names,
    read_tree,
)
from pdmtp.procedures.graphs.power import Success, power_table
from pdmtp.procedures.graphs.steps import GraphSteps, read_steps, without
from pdmtp.procedures.graphs.svg import to_svg
from pdmtp.table import arguments as check
from pdmtp.table.correlation import Corr

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NamesOrCount = int | Iterable[Name]
PerHypothesis = npt.ArrayLike | Mapping[Any, float]


@cites("Bretz et al. (2009); Meinshausen (2008); Yu (2018)")
class Graph:
    """A graph of hypotheses (Bretz et al. 2009), to be tested by `graphical`.

    Each hypothesis starts with a share of alpha, its weight. When it is rejected, its weight
    passes along its edges to the others. A graph never changes: its methods return new ones.

    Parameters
    ----------
    weights : list, dict or Series
        The initial shares of alpha. They sum to at most 1, and are never scaled up. They are not
        levels: of an alpha of 0.025, a level of 0.006 is the weight 0.006 / 0.025.
    transitions : matrix, DataFrame or dict
        The share of a hypothesis's weight (row) that passes to another (column); each row sums
        to at most 1. A dict lists edges as ``{("H1", "H2"): 0.5}`` or ``{"H1": {"H2": 0.5}}``.
    names : list of str or int, optional
        By default, the labels of `weights` or of a `transitions` frame. Without any, the graph
        is unnamed: its hypotheses are called H1, H2, ... and match a table's rows in order.
    requires : dict, optional
        Logical restrictions. With ``{"H4": [["H1"], ["H2", "H3"]]}``, H4 can be rejected only
        with H1 and with one of H2 and H3: every inner list needs one rejected member.

    Raises
    ------
    InputError
        For a sum above 1, a negative or missing entry, a loop, an unknown or repeated name, or
        circular requirements.

    Examples
    --------
    >>> graph = Graph({"pfs": 0.8, "os": 0.2}, {("pfs", "os"): 1, ("os", "pfs"): 1})
    >>> graph
    Graph of 2 hypotheses
      pfs (0.8) -> os: 1
      os (0.2) -> pfs: 1
    >>> graph.remove("pfs")
    Graph of 1 hypothesis
      os (1)
    """

    __slots__ = ("_parts",)

    def __init__(
        self,
        weights: PerHypothesis,
        transitions: npt.ArrayLike | pd.DataFrame | Mapping[Any, Any],
        names: Iterable[Name] | None = None,
        requires: Mapping[Any, Sequence[Sequence[Name]]] | None = None,
    ) -> None:
        self._parts = read_graph(weights, transitions, names, requires)

    @classmethod
    def _of(cls, parts: GraphParts) -> "Graph":
        graph = cls.__new__(cls)
        graph._parts = parts
        return graph

    @classmethod
    def bonferroni(cls, hypotheses: NamesOrCount, weights: PerHypothesis | None = None) -> "Graph":
        """Split alpha, and pass nothing on.

        `hypotheses` are names, or their number for an unnamed graph. `weights` sum to at most 1,
        and are equal by default.
        """
        names, shares = _start(hypotheses, weights)
        return cls(shares, {}, names)

    @classmethod
    def holm(cls, hypotheses: NamesOrCount, weights: PerHypothesis | None = None) -> "Graph":
        """Pass each level to all the others, in proportion to their initial weights.

        The arguments are those of `Graph.bonferroni`.
        """
        names, shares = _start(hypotheses, weights)
        return cls(shares, graph_strategies.holm(shares), names)

    @classmethod
    def fixed_sequence(cls, hypotheses: NamesOrCount) -> "Graph":
        """Test each hypothesis in turn at the full alpha, until one is not rejected."""
        names, shares = _start(hypotheses, None)
        return cls(np.arange(len(shares)) == 0, graph_strategies.chain(len(shares)), names)

    @classmethod
    def fallback(cls, hypotheses: NamesOrCount, weights: PerHypothesis | None = None) -> "Graph":
        """Split alpha, and pass each level to the next hypothesis; the last passes nothing back.

        The arguments are those of `Graph.bonferroni`.
        """
        names, shares = _start(hypotheses, weights)
        return cls(shares, graph_strategies.chain(len(shares)), names)

    @classmethod
    def successive(
        cls,
        primary: Iterable[Name],
        secondary: Iterable[Name],
        weights: PerHypothesis | None = None,
        *,
        gamma: float = 0.0,
    ) -> "Graph":
        """Test each secondary hypothesis only after its own primary one.

        The two lists pair up in order. The primaries share alpha by `weights`, equally by
        default. A primary passes `gamma` of its level to the other primaries and the rest to its
        secondary, which passes all to the other primaries.
        """
        first, second, shares = _two_families(primary, secondary, weights)
        if len(first) != len(second):
            raise InputError(
                f"Each primary hypothesis needs one secondary, but there are {len(first)} and "
                f"{len(second)}. For other shapes, give Graph a dict of edges."
            )
        gamma = check.fraction("gamma", gamma, zero=True, one=True)
        return cls(shares, graph_strategies.successive(len(first), gamma), first + second)

    @classmethod
    def parallel_gatekeeping(
        cls,
        primary: Iterable[Name],
        secondary: Iterable[Name],
        weights: PerHypothesis | None = None,
        *,
        epsilon: float = 0.0,
    ) -> "Graph":
        """Test the secondary hypotheses by Holm's procedure once any primary one is rejected.

        The primaries share alpha by `weights`, equally by default. A small `epsilon`, such as
        1e-9, returns the level to the primaries once all the secondaries are rejected.
        """
        first, second, shares = _two_families(primary, secondary, weights)
        epsilon = check.fraction("epsilon", epsilon, zero=True)
        transitions = graph_strategies.parallel_gatekeeping(len(first), len(second), epsilon)
        return cls(shares, transitions, first + second)

    @classmethod
    def tree(cls, parents: Mapping[Any, Name | None]) -> "Graph":
        """Test a hierarchy from its root down (Meinshausen 2008).

        `parents` maps each child to its parent. The root starts with all of alpha, and a rejected
        node splits its level over its children, in proportion to the leaves below them.

        Examples
        --------
        >>> Graph.tree({"lung": "any", "skin": "any", "left": "lung", "right": "lung"})
        Graph of 5 hypotheses
          any (1) -> lung: 2/3, skin: 1/3
          lung (0) -> left: 0.5, right: 0.5
          skin (0)
          left (0)
          right (0)
        """
        names, places = read_tree(parents)
        return cls(np.arange(len(names)) == 0, graph_strategies.tree(places), names)

    @classmethod
    def from_json(cls, stored: str | bytes, /) -> "Graph":
        """Read, and check, the text that `to_json` wrote."""
        return cls(**text.from_json(stored))

    @property
    def names(self) -> tuple[Name, ...]:
        """The hypotheses, in the graph's order."""
        return self._parts.names

    @property
    def weights(self) -> "pd.Series[float]":
        """A copy of the weights, by name."""
        return pd.Series(self._parts.weights, index=list(self.names), name="weight", copy=True)

    @property
    def transitions(self) -> pd.DataFrame:
        """A copy of the transition matrix: from the row's hypothesis to the column's."""
        names = list(self.names)
        return pd.DataFrame(self._parts.transitions, index=names, columns=names, copy=True)

    @property
    def requires(self) -> dict[Name, list[list[Name]]]:
        """A copy of the logical restrictions."""
        return self._parts.requires()

    def remove(self, hypotheses: Name | Iterable[Name]) -> "Graph":
        """Return the graph that is left when one or several hypotheses are rejected.

        Their order does not matter. The requirements that they meet are dropped.
        """
        several = isinstance(hypotheses, Iterable) and not isinstance(hypotheses, str)
        labels: Any = hypotheses if several else [hypotheses]
        return self._of(without(self._parts, positions(labels, self.names, "remove")))

    def intersection_weights(self) -> pd.DataFrame:
        """Return the weights of the closed test: a row for each of the 2**m - 1 intersections.

        A hypothesis outside the intersection has NaN, and a member whose requirements cannot be
        met there has 0. The limit is 20 hypotheses.

        Examples
        --------
        >>> Graph.fallback(2, [0.8, 0.2]).intersection_weights()
            H1   H2
        0  0.8  0.2
        1  0.8  NaN
        2  NaN  1.0
        """
        check_closure_size(self._parts)
        table = graph_flow.intersection_weights(self._parts.flow, self._parts.requirements)
        for node in range(len(self)):
            table[np.arange(len(table)) & (1 << node) == 0, node] = np.nan
        order = graph_flow.in_printed_order(len(self))
        return pd.DataFrame(table[order], columns=list(self.names), copy=False)

    def steps(self, result: pd.DataFrame) -> GraphSteps:
        """Return the graph as it stood at each step of a test.

        Parameters
        ----------
        result : DataFrame
            What `graphical` returned for this graph; after ``by=``, the rows of one group. Of
            several calls with different prefixes, the one that tested this graph is explained.

        Returns
        -------
        sequence of Graph
            Item 0 is this graph, and item k the graph after step k. The attribute ``rejected``
            names what each of them rejects. A notebook shows a picture of every step.

        Examples
        --------
        >>> graph = Graph.holm(3)
        >>> steps = graph.steps(pd.DataFrame({"p": [0.01, 0.02, 0.3]}).mtp.graphical(graph=graph))
        >>> steps
        Step 1: reject H1
        Step 2: reject H2
        End: not rejected: H3
        >>> steps[1].weights.tolist()
        [0.5, 0.5]
        """
        graphs, rejected = read_steps(self._parts, result)
        return GraphSteps([self._of(parts) for parts in graphs], rejected)

    def power(
        self,
        marginal_power: PerHypothesis,
        *,
        corr: Corr = 0.0,
        alpha: float = 0.05,
        test: Tests = "bonferroni",
        groups: NameGroups | None = None,
        test_corr: Corr | None = None,
        success: Success | None = None,
        draws: int = 100_000,
        seed: int = 0,
    ) -> pd.DataFrame:
        """Estimate the graph's power by simulating one-sided normal test statistics.

        Parameters
        ----------
        marginal_power : number, list, dict or Series
            The power of each hypothesis if it were tested alone at the full `alpha`. A power
            equal to `alpha` makes it a true null hypothesis.
        corr : number, matrix or DataFrame, default 0
            The correlations of the test statistics, in the graph's order or labelled.
        alpha : float, default 0.05
            The one-sided level; confirmatory trials mostly use 0.025.
        test, groups
            As in `graphical`.
        test_corr : number, matrix or DataFrame, optional
            The correlations that parametric tests assume, if they are not `corr`.
        success : function or dict of functions, optional
            Each takes the rejections, as a boolean frame with a row per draw and a column per
            hypothesis, and returns a boolean (or a gain) for each row.
        draws : int, default 100_000
            The default is allowed for up to 100 hypotheses, or 16 in a closed test.
        seed : int, default 0

        Returns
        -------
        DataFrame
            Columns ``estimate`` and ``se``, its Monte Carlo standard error. The index is (kind,
            name): "hypothesis" with each name; "overall" with "at_least_one", "all" and
            "expected_rejections"; and "success" with each rule.

        Examples
        --------
        >>> power = Graph.fixed_sequence(2).power([0.9, 0.8], alpha=0.025)
        >>> power.loc["hypothesis", "estimate"].round(2).tolist()
        [0.9, 0.72]
        """
        return power_table(
            self._parts,
            marginal_power,
            corr=corr,
            alpha=alpha,
            test=test,
            groups=groups,
            test_corr=test_corr,
            success=success,
            draws=draws,
            seed=seed,
        )

    def plot(
        self,
        ax: "Axes | None" = None,
        positions: figure.Positions | None = None,
        alpha: float | None = None,
        colors: figure.Colors | None = None,
    ) -> "Axes":
        """Draw the graph with matplotlib, as a protocol shows it.

        Parameters
        ----------
        ax : Axes, optional
            By default, a new figure that fits a page 6.5 inches wide.
        positions : dict or list of lists, optional
            The (x, y) of every name, with y upwards and in any one unit; or the rows of a grid
            from the top, with None for a gap. A short row is centred.
        alpha : float, optional
            Show each node's level, alpha times its weight, in place of the weight.
        colors : colour, list or dict, optional
            The nodes' fill: one for all, a list in the graph's order, or a dict for some names.

        Examples
        --------
        >>> graph = Graph.successive(["PFS", "OS"], ["ORR", "QoL"], [0.4, 0.6])
        >>> ax = graph.plot(positions=[["PFS", "OS"], ["ORR", "QoL"]], alpha=0.025)
        >>> ax.figure.savefig("graph.pdf")  # doctest: +SKIP
        """
        parts = self._parts
        figure.check_drawable(parts)
        look = figure.read_look(parts, positions, alpha, colors)
        if look.alpha is not None:
            warn_of_levels([parts], np.ones(1), look.alpha)
        return figure.show(drawing.draw(parts, parts, look=look), ax)

    def to_json(self) -> str:
        """Return the graph as versioned JSON text that keeps every digit."""
        return text.to_json(self._parts)

    def to_dot(self) -> str:
        """Return the graph in Graphviz's DOT language."""
        return text.to_dot(self._parts)

    def _repr_svg_(self) -> str | None:
        parts = self._parts
        return to_svg(drawing.draw(parts, parts)) if drawing.drawable(parts) else None

    def __repr__(self) -> str:
        return text.describe(self._parts)

    def __len__(self) -> int:
        return len(self.names)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Graph) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        parts = self._parts
        numbers = parts.weights.tobytes(), parts.transitions.tobytes()
        return parts.names, parts.named, *numbers, frozenset(parts.requirements)


def _start(
    hypotheses: NamesOrCount, weights: PerHypothesis | None
) -> tuple[tuple[Name, ...] | None, FloatArray]:
    """Return the names (None for a mere count) and the initial weights of a usual strategy."""
    if isinstance(hypotheses, Mapping):
        raise InputError(
            "hypotheses must be a list of names or their number, not a dict. Give weights as the "
            'second argument: Graph.holm(["a", "b"], {"a": 0.8, "b": 0.2}).'
        )
    names = read_names(hypotheses)
    if not names:
        raise InputError("A strategy needs at least one hypothesis.")
    equal = np.full(len(names), 1 / len(names))
    shares = equal if weights is None else per_hypothesis(weights, names, "weights", default=0.0)
    check_shares(shares, names, "weights")
    return names if isinstance(hypotheses, Iterable) else None, shares


def _two_families(
    primary: Iterable[Name], secondary: Iterable[Name], weights: PerHypothesis | None
) -> tuple[list[Name], list[Name], FloatArray]:
    """Return both lists of names, and weights that leave the secondary hypotheses none."""
    first = as_list(primary, "primary", '["H1", "H2"]')
    second = as_list(secondary, "secondary", '["H3", "H4"]')
    if not first or not second:
        raise InputError("primary and secondary each need at least one hypothesis.")
    return first, second, np.append(_start(first, weights)[1], np.zeros(len(second)))
