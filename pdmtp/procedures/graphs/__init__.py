"""Graphical tests: the `Graph`, the procedure that tests it, and its power."""

from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.testing import graphical

__all__ = ["Graph", "graphical"]
