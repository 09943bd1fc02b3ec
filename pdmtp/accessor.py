"""``df.mtp``: the package's functions, with the frame as their first argument."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from pdmtp.binding import Bound
from pdmtp.catalogue.registry import FRAME_FUNCTIONS

if TYPE_CHECKING:
    from pdmtp.plotting import Plots


@pd.api.extensions.register_dataframe_accessor("mtp")
class Accessor:
    """Multiple testing on a table with one row for each hypothesis.

    ``df.mtp.holm(...)`` is ``pdmtp.holm(df, ...)``. ``pdmtp.methods()`` lists the methods.
    """

    def __init__(self, df: pd.DataFrame) -> None:
        self._df = df

    @property
    def plot(self) -> Plots:
        """The plots: histogram, qq, thresholds, rejections, volcano, forest and graph."""
        from pdmtp.plotting import Plots

        return Plots(self._df)


for _name, _function in FRAME_FUNCTIONS.items():
    setattr(Accessor, _name, Bound(_function))
