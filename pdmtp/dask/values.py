"""What a stepwise method ranks in a whole table, and the number of tests that it counts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.dask.job import Job
from pdmtp.dask.running import DaskFrame
from pdmtp.dask.survey import survey
from pdmtp.kernels.arrays import FloatArray
from pdmtp.kernels.familywise import over_weights
from pdmtp.kernels.groups import Groups
from pdmtp.table.columns import Label, column
from pdmtp.table.groups import family_sizes
from pdmtp.table.hypotheses import Hypotheses, read_hypotheses
from pdmtp.table.sizes import NUMBER_OF_TESTS, read_m


@dataclass(frozen=True)
class Values:
    """Reads p, or p over its weight as normalised in the whole table."""

    p: Label
    weight: Label | None = None
    by_weight: bool = False  # steps go by weight, and not by count
    largest: float = 1.0
    scale: float = 1.0

    @classmethod
    def for_job(cls, job: Job, table: DaskFrame, shares_weight: bool) -> Values:
        """Weights take a pass over the table."""
        p, weight = job.arguments["p"], job.arguments.get("weight")
        if weight is None:
            return cls(p)
        read = cls(p, weight, shares_weight)
        found, _ = survey(table, read._sum_of_weights)
        largest = max((own for _, own, _ in found), default=0.0) or 1.0
        total = sum(relative * (own / largest) for _, own, relative in found)
        return replace(read, largest=largest, scale=sum(one[0] for one in found) / max(total, 1.0))

    def __call__(self, part: pd.DataFrame) -> tuple[FloatArray, FloatArray | None]:
        values, weights = self.of(read_hypotheses(part, self.p, None))
        return values, weights if self.by_weight else None

    def of(self, tests: Hypotheses) -> tuple[FloatArray, FloatArray | None]:
        if self.weight is None:
            return tests.p, None
        weights = tests.weights(self.weight) / self.largest * self.scale
        return over_weights(tests.p, weights), weights

    def _sum_of_weights(self, part: pd.DataFrame, _: int) -> tuple[int, float, float]:
        """The number of weights, the largest, and their sum over that, which cannot overflow."""
        weights = read_hypotheses(part, self.p, None).weights(self.weight)
        largest = float(weights.max(initial=0.0))
        return weights.size, largest, float((weights / (largest or 1.0)).sum())


def names_a_column(m: object) -> bool:
    """Tell whether `m=` is a column's label."""
    return isinstance(m, str | tuple | list)


def family_size(job: Job, table: DaskFrame, tested: int) -> int:
    """The number of tests in the whole table: `m=`, checked, or else the rows that are `tested`."""
    m = job.arguments.get("m")
    if names_a_column(m):
        found, _ = survey(table, partial(_extremes, m))
        rows = pd.concat(found).to_frame("m") if found else pd.DataFrame({"m": []})
        m = read_m(
            rows.set_axis(pd.Index([m], tupleize_cols=False), axis=1), m, Groups.single(len(rows))
        )
    return int(family_sizes(np.array([tested]), m, "p-values", lambda _: "the table")[0])


def _extremes(m: Label, part: pd.DataFrame, _: int) -> pd.Series[Any]:
    """The cells with the least and the greatest number, which must be one and the same."""
    cells = column(part, m, "m")
    values = NUMBER_OF_TESTS.read(cells).values
    ends = np.nan_to_num(values, nan=np.inf).argmin(), np.nan_to_num(values).argmax()
    return cells.iloc[np.unique(ends)]
