"""Noticing levels that were given where a graph takes weights, which are shares of alpha."""

import math
from collections.abc import Sequence

from pdmtp.errors import warn
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs.parts import GraphParts

_MAX_LEVEL = 0.3  # a larger sum may well be meant as a share of alpha
_ROUNDING = 0.05  # protocols round their levels, such as a third of 0.025 to 0.008
_USUAL_ALPHAS = (0.025, 0.05)


def warn_of_levels(graphs: Sequence[GraphParts], shares: FloatArray, alpha: float) -> None:
    """Warn if the weights, or the shares of an entangled graph, look like levels."""
    if _is_alpha(shares.sum(), alpha):
        _warn("The shares", shares.sum(), alpha, f"the test has only {shares.sum() * alpha:.4g}")
    totals = [graph.weights.sum() for graph in graphs]
    together = _is_alpha(sum(totals), alpha)  # each graph holds a part of the levels
    for number, (graph, share, total) in enumerate(zip(graphs, shares, totals, strict=True), 1):
        if share * total > 0 and (together or _is_alpha(total, alpha)):
            node = int((graph.weights > 0).argmax())
            name, weight = graph.names[node], graph.weights[node]
            whose = "the graph" if len(graphs) == 1 else f"graph {number}"
            effect = f"it gives {name!r} the level {alpha * share * weight:.4g}, not {weight:.4g}"
            _warn(f"The weights of {whose}", total, alpha, effect)
            return


def _is_alpha(total: float, alpha: float) -> bool:
    """Tell whether a sum is this alpha, or a usual one that the call did not pass."""
    is_usual = any(math.isclose(total, usual) for usual in _USUAL_ALPHAS)
    return is_usual or (total <= _MAX_LEVEL and math.isclose(total, alpha, rel_tol=_ROUNDING))


def _warn(what: str, total: float, alpha: float, effect: str) -> None:
    warn(
        f"{what} sum to {total:.4g}, so they are almost surely levels. They are read as shares of "
        f"alpha = {alpha:g}, so {effect}. Divide the levels by the alpha that they split, so that "
        "they sum to 1, and pass that alpha as alpha=."
    )
