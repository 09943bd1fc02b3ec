"""Making a table of p-values from statistics, logarithms or a matrix, and going back."""

from pdmtp.procedures.inputs.matrices import from_matrix, to_matrix
from pdmtp.procedures.inputs.statistics import p_from

__all__ = ["from_matrix", "p_from", "to_matrix"]
