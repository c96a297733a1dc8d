"""Progress on standard error: a bar on a terminal, and now and then a plain line in a log."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TextIO

from alnlint.wording import size_in_units

_BAR_WIDTH = 24
_FIRST_BAR_SECONDS, _BAR_SECONDS, _LOG_SECONDS = 0.5, 0.1, 30.0


@dataclass(eq=False, repr=False)
class _Work:
    label: str
    total: int | None
    started: float
    done: int = 0


class Progress:
    def __init__(
        self, stream: TextIO | None, total: int | None, clock: Callable[[], float] = time.monotonic
    ) -> None:
        """`total` is in stored bytes, or None if some come from a stream."""
        self._stream, self._clock = stream, clock
        self._is_terminal = bool(stream and stream.isatty())
        self._work = _Work("", total, clock())
        self._due = self._work.started + (_FIRST_BAR_SECONDS if self._is_terminal else _LOG_SECONDS)
        self._is_drawn = False

    def advance(self, count: int) -> None:
        self._work.done += count
        self.tick()

    def leave_out(self, count: int) -> None:
        """So many bytes of the total need not be read."""
        if self._work.total:
            self._work.total -= count

    @contextmanager
    def extra_pass(self, label: str, total: int) -> Iterator[None]:
        """A further pass over one file is no part of the run's total, so it gets its own bar."""
        run, self._work = self._work, _Work(f"{label}: ", total, self._clock())
        try:
            yield
        finally:
            self._work = run

    def tick(self) -> None:
        now, work = self._clock(), self._work
        if not self._stream or now < self._due or now <= work.started:
            return
        self._due = now + (_BAR_SECONDS if self._is_terminal else _LOG_SECONDS)
        amount, bar = size_in_units(work.done), ""
        if work.total:
            share = min(1.0, work.done / work.total)
            amount += f" of {size_in_units(work.total)} ({share:.0%})"
            bar = f"[{'#' * round(share * _BAR_WIDTH):-<{_BAR_WIDTH}}] "
        text = f"{amount}, {size_in_units(work.done / (now - work.started))}/s"
        self._is_drawn = self._is_terminal
        if self._is_terminal:
            self._stream.write(f"\r{_within_one_line(bar + work.label + text, self._stream)}\x1b[K")
        else:
            self._stream.write(f"alnlint: {work.label}read {text}\n")
        self._stream.flush()

    def clear(self) -> None:
        """Makes room for other output."""
        if self._stream and self._is_drawn:
            self._stream.write("\r\x1b[K")
            self._stream.flush()
            self._is_drawn = False


def _within_one_line(text: str, terminal: TextIO) -> str:
    """A bar that wraps cannot be drawn over."""
    with suppress(OSError, ValueError):
        if columns := os.get_terminal_size(terminal.fileno()).columns:
            return text[: columns - 1]
    return text
