"""Confidence intervals that allow for multiplicity."""

from pdmtp.procedures.intervals.largest import top_ci
from pdmtp.procedures.intervals.selected import fcp_ci, fcr_ci
from pdmtp.procedures.intervals.simultaneous.limits import simultaneous_ci

__all__ = ["fcp_ci", "fcr_ci", "simultaneous_ci", "top_ci"]
