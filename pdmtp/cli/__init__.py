"""The ``pdmtp`` command."""

from pdmtp.cli.program import main

__all__ = ["main"]
