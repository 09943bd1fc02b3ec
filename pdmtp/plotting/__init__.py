"""``df.mtp.plot``: pictures of p-values and of decisions. matplotlib is loaded on first use."""

from __future__ import annotations

import pandas as pd

from pdmtp.binding import Bound
from pdmtp.plotting import decisions, distribution, forest, graph, volcano


class Plots:
    """Plots of a table of hypotheses. Each takes ``ax=`` and returns a matplotlib Axes."""

    histogram = Bound(distribution.histogram)
    qq = Bound(distribution.qq)
    thresholds = Bound(decisions.thresholds)
    rejections = Bound(decisions.rejections)
    volcano = Bound(volcano.volcano)
    forest = Bound(forest.forest)
    graph = Bound(graph.graph)

    def __init__(self, df: pd.DataFrame) -> None:
        self._df = df

    def __repr__(self) -> str:
        names = [f"{name}()" for name, plot in vars(Plots).items() if isinstance(plot, Bound)]
        return f"<df.mtp.plot has {', '.join(names)}>"
