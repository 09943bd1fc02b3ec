"""Adverse events in clinical trials."""

from pdmtp.procedures.safety.adverse_events import adverse_event_table
from pdmtp.procedures.safety.review import safety_review
from pdmtp.procedures.safety.spontaneous import disproportionality

__all__ = ["adverse_event_table", "disproportionality", "safety_review"]
