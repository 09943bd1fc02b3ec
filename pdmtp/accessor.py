"""``df.mtp``: the package's functions, with the frame as their first argument."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from pdmtp.binding import bind
from pdmtp.catalogue.registry import FRAME_FUNCTIONS, METHODS
from pdmtp.table.frames import as_table
from pdmtp.table.names import is_minus_log10

if TYPE_CHECKING:
    from pdmtp._signatures import AccessorMethods, SeriesAccessorMethods
    from pdmtp.plotting import Plots
else:
    AccessorMethods = SeriesAccessorMethods = object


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
        """The plots: histogram, qq, thresholds, rejections, volcano, forest, graph and bounds."""
        from pdmtp.plotting import Plots

        return Plots(self._df)


@pd.api.extensions.register_series_accessor("mtp")
class SeriesAccessor(SeriesAccessorMethods):
    """Multiple testing on a Series of p-values, such as a fitted model's.

    ``p.mtp.holm()`` is ``pdmtp.holm(p)``, and gives a table on the same index.
    """

    def __init__(self, p: pd.Series[Any]) -> None:
        self._df = p

    @property
    def plot(self) -> Plots:
        """The plots of raw p-values: histogram and qq."""
        from pdmtp.plotting import Plots

        table, label = as_table(self._df, "plot", None)
        return Plots(table if is_minus_log10(label) else table.set_axis(["p"], axis=1))


bind(Accessor, FRAME_FUNCTIONS.values())
bind(SeriesAccessor, [method.function for method in METHODS.values() if "p" in method.parameters])
bind(SeriesAccessor, [FRAME_FUNCTIONS[name] for name in ("adjust", "compare", "rejected")])
