"""Means and their Monte Carlo errors, gathered batch by batch."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray


@dataclass
class Average:
    """The mean of one value for each replicate.

    Values are added strictly in order, so that not even rounding depends on the batches.
    """

    count: int = 0
    total: float = 0.0
    origin: float = 0.0  # the first value: squares about it keep a constant's variance at 0
    distance: float = 0.0
    squares: float = 0.0

    def add(self, values: NDArray[Any]) -> None:
        if not values.size:
            return
        values = values.astype(np.float64)
        if not self.count:
            self.origin = float(values[0])
        self.count += values.size
        self.total = _added(self.total, values)
        self.distance = _added(self.distance, values - self.origin)
        self.squares = _added(self.squares, (values - self.origin) ** 2)

    @property
    def mean(self) -> float:
        return self.total / self.count if self.count else math.nan

    @property
    def se(self) -> float:
        if self.count < 2:
            return math.nan
        about_mean = max(self.squares - self.distance**2 / self.count, 0.0)
        return math.sqrt(about_mean / (self.count - 1) / self.count)


def _added(total: float, values: NDArray[np.float64]) -> float:
    return float(np.cumsum(np.concatenate([[total], values]))[-1])


class Averages:
    """An `Average` for each method, measure and family."""

    def __init__(self) -> None:
        self._methods: dict[str, dict[str, dict[Hashable, Average]]] = {}

    def add(self, method: str, measure: str, family: Hashable, values: NDArray[Any]) -> None:
        measures = self._methods.setdefault(method, {})
        measures.setdefault(measure, {}).setdefault(family, Average()).add(values)

    def frame(self) -> pd.DataFrame:
        """A row for each average that applies to at least one replicate."""
        rows = [
            (method, measure, family, average.mean, average.se, average.count)
            for method, measures in self._methods.items()
            for measure, families in measures.items()
            for family, average in families.items()
            if average.count
        ]
        columns = ["method", "measure", "family", "estimate", "se", "replicates"]
        labels = pd.Series([row[2] for row in rows], dtype=object)  # 1 must not become 1.0
        return pd.DataFrame(rows, columns=columns).assign(family=labels)
