"""``df.mtp.plot``: pictures of p-values and of decisions. matplotlib is loaded on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from pdmtp.binding import Bound, bind
from pdmtp.plotting import (
    decisions,
    distribution,
    forest,
    graph,
    manhattan,
    sequential,
    volcano,
    weights,
)

if TYPE_CHECKING:
    from pdmtp._signatures import PlotsMethods
else:
    PlotsMethods = object


class Plots(PlotsMethods):
    """Plots of a table of hypotheses. Each takes ``ax=`` and returns a matplotlib Axes."""

    def __init__(self, df: pd.DataFrame) -> None:
        self._df = df

    def __repr__(self) -> str:
        names = [f"{name}()" for name, plot in vars(Plots).items() if isinstance(plot, Bound)]
        return f"<df.mtp.plot has {', '.join(names)}>"


bind(
    Plots,
    [
        distribution.histogram,
        distribution.qq,
        decisions.thresholds,
        decisions.rejections,
        volcano.volcano,
        manhattan.manhattan,
        weights.weights,
        forest.forest,
        graph.graph,
        sequential.bounds,
    ],
)
