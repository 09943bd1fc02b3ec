"""Simultaneous limits as a forest plot on the page of a report."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

import numpy as np
import pandas as pd

from pdmtp.catalogue.calls import kind_of
from pdmtp.catalogue.exhibits import Exhibit
from pdmtp.catalogue.kinds.base import floats
from pdmtp.errors import InputError
from pdmtp.kernels.arrays import FloatArray
from pdmtp.procedures.graphs.text import printable
from pdmtp.table.columns import column
from pdmtp.table.numbers import parse_numbers
from pdmtp.table.record import Call, recorded_keys, recorded_label
from pdmtp.table.row_names import row_names

MAX_ROWS = 50

_TITLE = "Confidence limits"
_WIDTH, _EDGE, _ROW, _CHARACTER = 420, 24, 20, 7.2  # pixels
_MAX_LABEL_LENGTH = 40
_REJECTED, _OTHER, _GUIDE = "#08519C", "#666666", "#333333"


@dataclass(frozen=True)
class _Scale:
    """Values from `low` to `high`, drawn from the pixel `left`."""

    low: float
    high: float
    left: float

    def x(self, value: float) -> float:
        share = np.clip((value - self.low) / (self.high - self.low), 0, 1)
        return float(self.left + _WIDTH * share)

    def ticks(self) -> FloatArray:
        rough = (self.high - self.low) / 7
        steps = 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 5, 10])
        step = steps[np.argmax(steps >= rough)]
        return np.asarray(step * np.arange(np.ceil(self.low / step), self.high // step + 1) + 0.0)


def forest_exhibit(df: pd.DataFrame, call: Call) -> Iterator[Exhibit]:
    """Draw the limits of a call, if it gave any."""
    kind = kind_of(call)
    if kind.limits(call) is None:
        return
    try:
        label = recorded_label(df, call["arguments"]["estimate"])
        estimate = parse_numbers(column(df, label, "estimate")).values
        null = kind.null_values(df, call)
    except InputError:
        yield Exhibit(_TITLE, note="There is no picture, as a column that it needs is gone.")
        return
    values = np.array([estimate, floats(df, call, "ci_low"), floats(df, call, "ci_high"), null])
    rows = np.flatnonzero(~np.isnan(values).any(axis=0))
    if rows.size > MAX_ROWS:
        yield Exhibit(_TITLE, note=f"There is no picture, as one holds at most {MAX_ROWS} rows.")
    elif rows.size:
        note = (
            f"Estimates with {kind.limits_in_words(call)}. A filled point is rejected, and the "
            "dashed line is the null value."
        )
        if np.isinf(values[1:3, rows]).any():
            note += " An arrow means that there is no limit on that side."
        names, rejected = _names(df.iloc[rows], call), kind.marked(df, call)[rows].tolist()
        yield Exhibit(_TITLE, svg=_svg(names, values[:, rows], rejected, _cut(label)), note=note)


def _names(df: pd.DataFrame, call: Call) -> list[str]:
    by = recorded_keys(df, call)
    parts = [*(column(df, key, "by") for key in by), row_names(df, by, call)]
    return [_cut(": ".join(map(str, words))) for words in zip(*parts, strict=True)]


def _cut(value: object) -> str:
    text = printable(str(value))
    return text if len(text) <= _MAX_LABEL_LENGTH else f"{text[: _MAX_LABEL_LENGTH - 1]}\u2026"


def _svg(names: list[str], values: FloatArray, rejected: list[bool], axis: str) -> str:
    finite = values[np.isfinite(values)]
    margin = 0.08 * np.ptp(finite) or max(1.0, abs(finite[0]))
    left = _CHARACTER * max(map(len, names)) + _EDGE
    scale = _Scale(finite.min() - margin, finite.max() + margin, left)
    bottom = _ROW * len(names) + 4
    parts = [_line(left, left + _WIDTH, bottom, bottom, _GUIDE)]
    for tick in scale.ticks():
        x = scale.x(tick)
        parts.append(_line(x, x, 0, bottom + 4, "#DDDDDD"))
        parts.append(_text(f"{tick:.8g}".replace("-", "\N{MINUS SIGN}"), x, bottom + 17, "middle"))
    parts.append(_text(axis, left + _WIDTH / 2, bottom + 35, "middle"))
    for row, name in enumerate(names):
        y = _ROW * (row + 0.5)
        parts += [_text(name, left - 10, y + 4, "end")]
        parts += _interval(values[:, row], scale, y, rejected[row])
    width, height = round(left + _WIDTH + _EDGE), bottom + 42
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" font-size="12" '
        f'font-family="Helvetica, Arial, sans-serif"><title>{_TITLE}</title>\n'
        '<rect width="100%" height="100%" fill="white"/>\n' + "\n".join(parts) + "\n</svg>"
    )


def _interval(values: FloatArray, scale: _Scale, y: float, rejected: bool) -> Iterator[str]:
    centre, low, high, null = map(scale.x, values)
    colour = _REJECTED if rejected else _OTHER
    yield _line(null, null, y - _ROW / 2, y + _ROW / 2, _GUIDE, 'stroke-dasharray="3 2"')
    yield _line(low, high, y, y, colour, f'stroke-width="{2 if rejected else 1}"')
    for limit, x, back in ((values[1], low, 8), (values[2], high, -8)):
        if np.isinf(limit):
            corners = f"{x - back / 4:.1f},{y} {x + back:.1f},{y - 4} {x + back:.1f},{y + 4}"
            yield f'<polygon points="{corners}" fill="{colour}"/>'
        else:
            yield _line(x, x, y - 4, y + 4, colour, 'stroke-width="1.5"')
    fill = colour if rejected else "white"
    yield f'<circle cx="{centre:.1f}" cy="{y}" r="4" fill="{fill}" stroke="{colour}"/>'


def _line(x1: float, x2: float, y1: float, y2: float, colour: str, more: str = "") -> str:
    return f'<line x1="{x1:.1f}" x2="{x2:.1f}" y1="{y1}" y2="{y2}" stroke="{colour}" {more}/>'


def _text(words: str, x: float, y: float, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y}" text-anchor="{anchor}">{escape(words)}</text>'
