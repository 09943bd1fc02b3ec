"""A section of a report, as a method or a kind of result describes it: no markup but SVG."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from pdmtp.kernels.arrays import BoolArray, FloatArray


@dataclass(frozen=True, eq=False)
class Exhibit:
    """A heading, with a drawing, a table or both.

    Attributes
    ----------
    svg : str
        Put in the page as it is, so whoever draws it escapes the user's text.
    note : str
        Sentences that stand under the heading.
    marked, marked_are : array of bool, and str
        The rows to stress, and what they are, as in "Rejected rows".
    order, first : list of arrays, and str
        Of a table that is too long, the rows that sort first by these keys are shown; `first`
        says which these are.
    levels : dict
        For a column, the level across which rounding must not carry its values.
    """

    title: str
    table: pd.DataFrame | None = None
    svg: str = ""
    note: str = ""
    marked: BoolArray | None = None
    marked_are: str = ""
    order: Sequence[FloatArray | BoolArray] = ()
    first: str = "the first ones"
    levels: Mapping[str, float] = field(default_factory=dict)
