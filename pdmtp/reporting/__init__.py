"""A result as one self-contained HTML page, and a safety review as a Word file too."""

from pdmtp.reporting.page import report

__all__ = ["report"]
