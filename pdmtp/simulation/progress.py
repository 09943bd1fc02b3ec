"""A progress bar on standard error."""

from __future__ import annotations

import sys
from time import monotonic

PATIENCE = 2.0  # seconds before a run counts as long
_WIDTH = 30


class Progress:
    """A bar that is always shown, never, or (with None) on a long run that someone watches."""

    def __init__(self, total: int, wanted: bool | None) -> None:
        self._total, self._start, self._shown = total, monotonic(), 0
        self._delay = PATIENCE if wanted is None else 0.0
        self._wanted = _watched() if wanted is None else wanted

    def update(self, done: int) -> None:
        elapsed = monotonic() - self._start
        if not self._wanted or elapsed < self._delay:
            return
        filled = _WIDTH * done // self._total
        minutes, seconds = divmod(round(elapsed * (self._total - done) / done), 60)
        line = (
            f"[{'#' * filled:.<{_WIDTH}}] {done:,} of {self._total:,} replicates, "
            f"{minutes}:{seconds:02} left"
        )
        print(f"\r{line:<{self._shown}}", end="", file=sys.stderr, flush=True)
        self._shown = len(line)

    def close(self) -> None:
        if self._shown:
            print(file=sys.stderr, flush=True)


def _watched() -> bool:
    """Whether standard error is a terminal or a notebook, and so not a log file."""
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())
