"""``.mtp`` on Dask frames."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, NoReturn

from dask.dataframe.extensions import register_dataframe_accessor

from pdmtp.binding import Bound
from pdmtp.catalogue.registry import FRAME_FUNCTIONS, METHODS
from pdmtp.dask.beside import beside
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.strategies import needs_pandas, recipe_for
from pdmtp.dask.summaries import summary
from pdmtp.procedures.by_name import resolve


def adjust(df: DaskFrame, /, method: str, **arguments: Any) -> DaskFrame:
    """Run a method by its name."""
    return beside(df, recipe_for(df, *resolve(method, arguments)))


def rejected(df: DaskFrame, /, method: str, **arguments: Any) -> DaskFrame:
    """Run a method by its name, and keep the rows that it rejects."""
    return beside(df, recipe_for(df, *resolve(method, arguments), rejected_only=True))


_BESIDES_METHODS: dict[str, Callable[..., Any]] = {
    function.__name__: function for function in (adjust, rejected, summary)
}


def _on_dask(name: str) -> Callable[..., Any]:
    """The function `name` for Dask frames, with the signature and help that it has for pandas."""

    @wraps(FRAME_FUNCTIONS[name])
    def function(df: DaskFrame, /, *positional: Any, **given: Any) -> Any:
        if name in _BESIDES_METHODS:
            return _BESIDES_METHODS[name](df, *positional, **given)
        if name not in METHODS:
            raise needs_pandas(f"{name}()")
        if positional:
            FRAME_FUNCTIONS[name](df._meta, *positional)  # which explains that it takes keywords
        return beside(df, recipe_for(df, METHODS[name], given))

    return function


@register_dataframe_accessor("mtp")  # type: ignore[no-untyped-call]
class Accessor:
    """Multiple testing on a Dask frame, with the arguments and the results of pandas' ``.mtp``."""

    def __init__(self, df: DaskFrame) -> None:
        self._df = df

    @property
    def plot(self) -> NoReturn:
        """The plots are for pandas frames only."""
        raise needs_pandas("A plot")


for _name in FRAME_FUNCTIONS:
    setattr(Accessor, _name, Bound(_on_dask(_name)))
