"""Adverse events in clinical trials."""

from pdmtp.procedures.safety.adverse_events import adverse_event_table

__all__ = ["adverse_event_table"]
