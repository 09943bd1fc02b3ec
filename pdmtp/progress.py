"""A progress bar on standard error, for simulations, long reads and writes, and Dask."""

from __future__ import annotations

import sys
from time import monotonic

PATIENCE = 2.0  # seconds before a run counts as long
_REDRAW = 0.1  # seconds between drawings, at least
_WIDTH = 30


class Progress:
    """A bar that is always shown, never, or (with None) on a long run that someone watches.

    It counts `unit`, a plural such as ``"rows"``; ``"bytes"`` are shown as megabytes. Without a
    `total` it shows the count alone. As a context manager, it ends its line on leaving.
    """

    def __init__(
        self, total: int | None, unit: str, wanted: bool | None = None, *, label: str = ""
    ) -> None:
        self._total, self._unit, self._label = total, unit, label
        self._start, self._done, self._shown = monotonic(), 0, 0
        self._next = PATIENCE if wanted is None else 0.0
        self._wanted = _watched() if wanted is None else wanted

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def advance(self, count: int = 1) -> None:
        self.update(self._done + count)

    def update(self, done: int) -> None:
        self._done = done
        if self._wanted and monotonic() - self._start >= self._next:
            self._draw()

    def close(self) -> None:
        if self._shown:
            self._draw()
            print(file=sys.stderr, flush=True)
        self._shown, self._wanted = 0, False

    def _draw(self) -> None:
        elapsed = monotonic() - self._start
        scale, unit = (10**6, "MB") if self._unit == "bytes" else (1, self._unit)
        line = f"{self._done // scale:,} {unit}"
        if self._total:
            done = min(self._done, self._total)
            bar = f"[{'#' * (_WIDTH * done // self._total):.<{_WIDTH}}]"
            line = f"{bar} {done // scale:,} of {self._total // scale:,} {unit}"
            if done:
                minutes, seconds = divmod(round(elapsed * (self._total - done) / done), 60)
                line += f", {minutes}:{seconds:02} left"
        line = f"{self._label} {line}".lstrip()
        print(f"\r{line:<{self._shown}}", end="", file=sys.stderr, flush=True)
        self._shown, self._next = len(line), elapsed + _REDRAW


def _watched() -> bool:
    """Whether standard error is a terminal or a notebook, and so not a log file."""
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())
