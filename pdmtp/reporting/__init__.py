"""A result as one self-contained HTML page."""

from pdmtp.reporting.page import report

__all__ = ["report"]
