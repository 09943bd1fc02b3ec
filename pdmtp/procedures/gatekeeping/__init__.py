"""Hypotheses, or families of them, tested in a fixed order."""

from pdmtp.procedures.gatekeeping.ordered import fallback, fixed_sequence, gatekeeping
from pdmtp.procedures.gatekeeping.subfamilies import (
    SubfamilyDecision,
    SubfamilyTester,
    subfamilywise,
)

__all__ = [
    "SubfamilyDecision",
    "SubfamilyTester",
    "fallback",
    "fixed_sequence",
    "gatekeeping",
    "subfamilywise",
]
