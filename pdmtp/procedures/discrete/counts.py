"""Reading the counts, totals, probabilities and exposures of the exact tests."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pdmtp.kernels.arrays import FloatArray
from pdmtp.table.columns import Label, column, shown
from pdmtp.table.numbers import numeric, read_column_or_number, read_numbers
from pdmtp.table.validation import Rule, require

MAX_COUNT = 10**12

COUNT = numeric(
    Rule(
        "hold counts, whole numbers of 0 or more",
        lambda counts: (counts >= 0) & (counts == np.floor(counts)),
        "Give counts, not rates or percentages, and leave an unknown count empty.",
    ),
    Rule(
        f"hold counts of at most {MAX_COUNT:,}",
        lambda counts: counts <= MAX_COUNT,
        "Use a large-sample test for these rows.",
    ),
)
PROBABILITY = numeric(
    Rule(
        "hold probabilities between 0 and 1",
        lambda chances: (chances >= 0) & (chances <= 1),
        "Give the chance of a success under the null hypothesis, not a percentage.",
    )
)
EXPOSURE = numeric(
    Rule(
        "hold finite exposures above 0",
        lambda exposures: (exposures > 0) & (exposures < np.inf),
        "Give the time at risk, in one unit for both counts, or leave the cell empty.",
    )
)


def read_arms(df: pd.DataFrame) -> FloatArray:
    """The columns ``x1``, ``n1``, ``x2`` and ``n2`` of a table of events, a line for each."""
    return np.array([*read_events(df, "x1", "n1", "1"), *read_events(df, "x2", "n2", "2")])


def read_events(
    df: pd.DataFrame, x: Label, n: Label, arm: str = ""
) -> tuple[FloatArray, FloatArray]:
    """The counts and their totals, from the arguments ``x<arm>=`` and ``n<arm>=``."""
    events = read_numbers(df, x, f"x{arm}", COUNT)
    totals = read_column_or_number(df, n, f"n{arm}", COUNT)
    require(
        column(df, x, f"x{arm}"),
        ~(events > totals),
        f"hold counts no larger than their total, n{arm}={shown(n)}",
        "Count each subject once, and check that the count and the total are not swapped.",
    )
    return events, totals
