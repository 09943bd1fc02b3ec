"""A forest plot cut into table rows: one axis, and one small drawing for each interval."""

from __future__ import annotations

import math
from dataclasses import dataclass

_MARGIN = 0.07  # of the width on either side, for the end labels
_STEPS = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 25, 50)
_MAX_INTERVALS = 5


@dataclass(frozen=True)
class Forest:
    """A shared scale in percentage points, from tick `first` to tick `last`, that includes 0."""

    step: float
    first: int
    last: int

    @classmethod
    def covering(cls, low: float, high: float) -> Forest:
        """Return the finest scale with round ticks that holds `low`, `high` and 0."""
        for step in _STEPS:
            first, last = min(math.floor(low / step), -1), max(math.ceil(high / step), 1)
            if last - first <= _MAX_INTERVALS:
                break
        return cls(step, first, last)

    def ticks(self) -> list[tuple[float, str]]:
        """The place and the label of each tick."""
        values = [tick * self.step for tick in range(self.first, self.last + 1)]
        return [
            (self.place(value), f"{value:g}".replace("-", "\N{MINUS SIGN}")) for value in values
        ]

    def interval(
        self, estimate: float, low: float, high: float, flagged: bool, text: str
    ) -> Interval:
        """Put an estimate and its limits on the scale."""
        zero, centre, left, right = map(self.place, (0, estimate, low, high))
        return Interval(zero, centre, left, right, flagged, text)

    def place(self, value: float) -> float:
        """Where a value lies, as a share of the width."""
        share = (value / self.step - self.first) / (self.last - self.first)
        return _MARGIN + share * (1 - 2 * _MARGIN)


@dataclass(frozen=True)
class Interval:
    """Places as shares of the width. A flagged estimate is a filled square, another a ring."""

    zero: float
    estimate: float
    low: float
    high: float
    flagged: bool
    text: str
