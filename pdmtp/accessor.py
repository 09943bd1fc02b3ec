"""``df.mtp``: the package's functions, with the frame as their first argument."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from pdmtp.binding import bind
from pdmtp.catalogue.registry import FRAME_FUNCTIONS

if TYPE_CHECKING:
    from pdmtp._signatures import AccessorMethods
    from pdmtp.plotting import Plots
else:
    AccessorMethods = object


@pd.api.extensions.register_dataframe_accessor("mtp")
class Accessor(AccessorMethods):
    """Multiple testing on a table with one row for each hypothesis.

    ``df.mtp.holm(...)`` is ``pdmtp.holm(df, ...)``. ``pdmtp.methods()`` lists the methods.

    A type checker cannot see ``df.mtp``, which pandas adds on import. ``pdmtp.Accessor(df)`` is
    the same accessor, with its types.
    """

    def __init__(self, df: pd.DataFrame) -> None:
        self._df = df

    @property
    def plot(self) -> Plots:
        """The plots: histogram, qq, thresholds, rejections, volcano, forest and graph."""
        from pdmtp.plotting import Plots

        return Plots(self._df)


bind(Accessor, FRAME_FUNCTIONS.values())
