"""Graphical tests: the `Graph`, the procedures that test it, and its power."""

from pdmtp.procedures.graphs.combination import combination_test
from pdmtp.procedures.graphs.graph import Graph
from pdmtp.procedures.graphs.testing import graphical

__all__ = ["Graph", "combination_test", "graphical"]
