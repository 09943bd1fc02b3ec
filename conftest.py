"""What the tests share with the examples of the docstrings and the manual."""

import sys

import pytest


@pytest.fixture(autouse=True)
def _close_figures():
    """pyplot keeps every figure, and warns whichever later test opens the twenty-first."""
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
