"""Progress on standard error: a bar on a terminal, and now and then a plain line in a log."""

import time
from collections.abc import Callable
from typing import TextIO

from alnlint.wording import size_in_units

_BAR_WIDTH = 24
_FIRST_BAR_SECONDS, _BAR_SECONDS, _LOG_SECONDS = 0.5, 0.1, 30.0


class Progress:
    def __init__(
        self, stream: TextIO | None, total: int | None, clock: Callable[[], float] = time.monotonic
    ) -> None:
        """`total` is in stored bytes, or None if some come from a stream."""
        self._stream, self._total, self._clock = stream, total, clock
        self._is_terminal = bool(stream and stream.isatty())
        self._started = clock()
        self._due = self._started + (_FIRST_BAR_SECONDS if self._is_terminal else _LOG_SECONDS)
        self._done = 0
        self._is_drawn = False

    def advance(self, count: int) -> None:
        self._done += count
        self.tick()

    def tick(self) -> None:
        now = self._clock()
        if not self._stream or now < self._due:
            return
        self._due = now + (_BAR_SECONDS if self._is_terminal else _LOG_SECONDS)
        amount, bar = size_in_units(self._done), ""
        if self._total:
            share = min(1.0, self._done / self._total)
            amount += f" of {size_in_units(self._total)} ({share:.0%})"
            bar = f"[{'#' * round(share * _BAR_WIDTH):-<{_BAR_WIDTH}}] "
        text = f"{amount}, {size_in_units(self._done / (now - self._started))}/s"
        self._is_drawn = self._is_terminal
        self._stream.write(
            f"\r{bar}{text}\x1b[K" if self._is_terminal else f"alnlint: read {text}\n"
        )
        self._stream.flush()

    def clear(self) -> None:
        """Makes room for other output."""
        if self._stream and self._is_drawn:
            self._stream.write("\r\x1b[K")
            self._stream.flush()
            self._is_drawn = False
