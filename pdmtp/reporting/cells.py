"""Values as a reader sees them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from pdmtp.procedures.safety.adam import decoded

ABSENT = "\N{EN DASH}"
FLAG = "\N{BLACK SQUARE}"


def text(value: Any) -> str:
    """Show a label or a cell in full."""
    if isinstance(value, tuple):
        return ", ".join(map(text, value))
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ABSENT
    if isinstance(value, float | np.floating) and value.is_integer() and abs(float(value)) < 1e15:
        return str(int(value))
    return decoded(value) if isinstance(value, bytes) else str(value)


def rounded(value: float, style: str = "g", level: float | None = None) -> str:
    """Show four digits ("g") or decimals ("f"), and more if that would carry it across `level`."""
    if math.isnan(value):
        return ABSENT
    for digits in range(4, 18):
        shown = f"{value:.{digits}{style}}"
        if level is None or (float(shown) <= level) == (value <= level):
            break
    return shown


def p_value(value: float, level: float | None = None) -> str:
    """Show a p-value as clinical tables do."""
    if value < 1e-4:
        return "<0.0001" if level is None or level >= 1e-4 else rounded(value, "g", level)
    return rounded(value, "f", level)


def one_decimal(value: float) -> str:
    """Show a percentage. Halves round away from zero, as in SAS; a rare event is not 0.0."""
    if not math.isfinite(value):
        return ABSENT
    size = abs(value)
    if 0 < size < 0.05:
        shown = np.format_float_positional(size, precision=1, fractional=False)
    else:
        shown = f"{math.floor(size * 10 + 0.5 + 1e-9) / 10:.1f}"
    return ("\N{MINUS SIGN}" if value < 0 else "") + shown


def affected(x: float, n: float, *, with_total: bool = False) -> str:
    """Show x of n subjects as "76 (90.5%)", or as "76/84 (90.5%)"."""
    if math.isnan(x) or not n > 0:
        return ABSENT
    return f"{x:,.0f}{f'/{n:,.0f}' if with_total else ''} ({one_decimal(100 * x / n)}%)"
