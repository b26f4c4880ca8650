"""A progress bar for a terminal. A short run never sees it."""

from __future__ import annotations

import os
from collections.abc import Callable
from time import monotonic
from typing import TextIO

_DELAY = 0.5  # seconds before the first drawing
_INTERVAL = 0.1  # and between drawings
_BAR_WIDTH = 30


class ProgressBar:
    """Draws the progress of a check on one line, once the check has run for half a second."""

    def __init__(self, stream: TextIO, clock: Callable[[], float] = monotonic) -> None:
        self.stream = stream
        self.clock = clock
        self.next_drawing = clock() + _DELAY
        self.drawn = 0  # columns

    def update(self, done: int, total: int) -> None:
        now = self.clock()
        if now < self.next_drawing or total <= 0:
            return
        self.next_drawing = now + _INTERVAL
        filled = _BAR_WIDTH * min(done, total) // total
        text = f"Checking [{'=' * filled:{_BAR_WIDTH}}] {100 * min(done, total) // total}%"
        # A line that wrapped could not be drawn over.
        text = text[: self._columns() - 1].ljust(self.drawn)
        self.drawn = len(text)
        self._write(f"\r{text}")

    def close(self) -> None:
        """Leaves the line empty."""
        if self.drawn:
            self._write(f"\r{' ' * self.drawn}\r")
            self.drawn = 0

    def _columns(self) -> int:
        try:
            return os.get_terminal_size(self.stream.fileno()).columns or 80
        except (OSError, ValueError):
            return 80

    def _write(self, text: str) -> None:
        try:
            self.stream.write(text)
            self.stream.flush()
        except OSError:  # the terminal is gone, but stdout may still be read
            self.next_drawing = float("inf")
