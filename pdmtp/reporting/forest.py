"""A forest plot cut into table rows: one axis, and one small SVG for each interval."""

from __future__ import annotations

import math
from dataclasses import dataclass

from pdmtp.reporting.markup import Html, tag

_MARGIN = 7.0  # percent of the width on either side, for the end labels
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

    def axis(self) -> Html:
        """Draw the ticks and their labels."""
        marks = []
        for tick in range(self.first, self.last + 1):
            value = tick * self.step
            x = self._x(value)
            label = f"{value:g}".replace("-", "\N{MINUS SIGN}")
            marks += [tag("text", label, x=x, y=11), tag("line", x1=x, x2=x, y1=14, y2=18)]
        return tag("svg", *marks, class_="axis", aria_hidden="true")

    def interval(self, estimate: float, low: float, high: float, flagged: bool, text: str) -> Html:
        """Draw one interval: a filled square if it is flagged, else an open circle."""
        zero, x = self._x(0), self._x(estimate)
        if flagged:
            marker = tag("rect", x=x, y="50%", width=9, height=9, class_="estimate")
        else:
            marker = tag("circle", cx=x, cy="50%", r=3, class_="estimate")
        return tag(
            "svg",
            tag("line", x1=zero, x2=zero, y1=0, y2="100%", class_="zero"),
            tag("line", x1=self._x(low), x2=self._x(high), y1="50%", y2="50%", class_="interval"),
            marker,
            role="img",
            aria_label=text,
        )

    def _x(self, value: float) -> str:
        share = (value / self.step - self.first) / (self.last - self.first)
        return f"{_MARGIN + share * (100 - 2 * _MARGIN):.2f}%"
