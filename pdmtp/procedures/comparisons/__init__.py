"""Comparisons of the means of groups, and of the coefficients of a model."""

from pdmtp.procedures.comparisons.adjustments import dunnett, shaffer, tukey
from pdmtp.procedures.comparisons.coefficients import contrasts
from pdmtp.procedures.comparisons.display import letters
from pdmtp.procedures.comparisons.means import pairwise

__all__ = ["contrasts", "dunnett", "letters", "pairwise", "shaffer", "tukey"]
