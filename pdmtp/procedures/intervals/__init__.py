"""Confidence intervals that allow for multiplicity."""

from pdmtp.procedures.intervals.largest import top_ci
from pdmtp.procedures.intervals.selected import fcp_ci, fcr_ci

__all__ = ["fcp_ci", "fcr_ci", "top_ci"]
