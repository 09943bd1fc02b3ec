"""Interim analyses: a graph of hypotheses that is tested as the data accrue."""

from pdmtp.procedures.sequential.protocol import sequential_bounds
from pdmtp.procedures.sequential.testing import group_sequential

__all__ = ["group_sequential", "sequential_bounds"]
