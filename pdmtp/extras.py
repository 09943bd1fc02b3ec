"""Optional dependencies."""

from __future__ import annotations

import importlib
import re
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from pdmtp.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def require_extra(module: str, extra: str, oldest: str | None = None) -> ModuleType:
    """Import `module`, or raise an ImportError with the line that installs `extra`.

    `oldest` refuses earlier versions, which may have been installed without the extra.
    """
    package, line = module.partition(".")[0], f'pip install "pdmtp[{extra}]"'
    try:
        imported = importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"This needs {package}, an optional part of pdmtp: {line}", name=package
        ) from error
    if oldest and _release(found := sys.modules[package].__version__) < _release(oldest):
        raise ImportError(
            f"This needs {package} {oldest} or later, not {found}: {line}", name=package
        )
    return imported


def plot_axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """Give `ax`, or else the Axes of a new matplotlib figure of this size in inches."""
    if ax is None:
        pyplot = require_extra("matplotlib.pyplot", "plot")
        new: Axes = pyplot.subplots(figsize=size, layout="constrained")[1]
        new.spines[["top", "right"]].set_visible(False)
        return new
    is_axes = isinstance(ax, require_extra("matplotlib.axes", "plot").Axes)
    if not is_axes:
        raise InputError(f"ax= must be one matplotlib Axes, not a {type(ax).__name__}.")
    return ax


def _release(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)[:3]]
