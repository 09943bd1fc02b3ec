"""Scenarios for `pdmtp.simulate`: ways to draw a table of hypotheses whose truth is known.

Each table has the column ``null``, True where the null hypothesis is true.
"""

from pdmtp.simulation.scenarios import *  # noqa: F403
from pdmtp.simulation.scenarios import __all__ as __all__
