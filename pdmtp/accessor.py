"""``df.mtp``: the package's functions, with the frame as their first argument."""

from __future__ import annotations

from collections.abc import Callable
from types import MethodType
from typing import TYPE_CHECKING, Any

import pandas as pd

from pdmtp.procedures.registry import FRAME_FUNCTIONS

if TYPE_CHECKING:
    from pdmtp.plotting import Plots


class Bound:
    """Binds a function to the accessor's frame, so that its signature and help are its own."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def __get__(self, accessor: Any, owner: type | None = None) -> Callable[..., Any]:
        return self._function if accessor is None else MethodType(self._function, accessor._df)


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
