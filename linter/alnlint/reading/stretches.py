"""Divides a text into stretches, whose bounds can be found without reading what comes before.

Stretch n begins at the first restart in the nth `length` bytes of the text, and ends where the next
one begins. If those bytes have no restart, there is no stretch n. No batch spans two stretches,
whoever reads the file, so that the batches are the same for any number of workers.
"""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from alnlint.reading.batches import Cutter, Ending, RawBatch, Scaler, cut_into_batches

RESTART_REACH = 256  # the most bytes that a restart's pattern may look at


class Restart(NamedTuple):
    """A place at which a batch may begin, with the same context whatever came before."""

    pattern: re.Pattern[bytes]  # a match ends there, and must see that more text follows
    context: Any
    rare_byte: bytes = b""  # one that every match looks at, which makes the search quick

    def search(self, text: bytes, start: int) -> re.Match[bytes] | None:
        rare = text.find(self.rare_byte, start)
        return None if rare < 0 else self.pattern.search(text, max(start, rare - RESTART_REACH))


class Stretches:
    """Cuts a text into batches, a stretch at a time. `chunks` has the text from `offset` on."""

    def __init__(
        self,
        chunks: Iterable[bytes],
        *,
        cut: Cutter,
        scale: Scaler,
        context: Any,
        restart: Restart | None,
        batch_bytes: int,
        ending: Callable[[], Ending],
        offset: int = 0,
    ) -> None:
        self._chunks, self._cut, self._context = iter(chunks), cut, context
        self._batch_bytes, self._scale, self._ending = batch_bytes, scale, ending
        self._held = b""  # read, but not handed on
        self.restart = restart
        self.length = 4 * batch_bytes - batch_bytes // 4  # four batches, and no tiny fifth
        self.offset = offset  # of the first byte that has not been handed on
        self.number = 0  # of the stretch that this byte is in
        self.line = 1  # the next batch's first
        self.is_at_end = False

    def batches_of_stretch(self) -> Iterator[RawBatch]:
        def ending() -> Ending:
            return self._ending() if self.is_at_end else Ending.MORE

        text, size = self._rest_of_stretch(), self._batch_bytes
        for raw in cut_into_batches(
            text, self._cut, self._context, size, ending, self.offset, self.line, self._scale
        ):
            self.line += raw.lines
            yield raw
            del raw  # before the next one is read

    def remaining_batches(self) -> Iterator[RawBatch]:
        while not self.is_at_end:
            yield from self.batches_of_stretch()

    def find(self, number: int) -> bool:
        """Passes over the text before a stretch, and says whether there is such a stretch."""
        self.number = number - 1
        for _ in self._rest_of_stretch():
            if self.offset > (number + 1) * self.length + RESTART_REACH:
                return False
        return self.number == number

    def skip_to(self, offset: int, line: int) -> None:
        """Passes over the text before the stretch that is known to begin there."""
        while self.offset < offset and not self.is_at_end:
            deque(self._rest_of_stretch(), maxlen=0)
        self.line = line

    def _rest_of_stretch(self) -> Iterator[bytes | memoryview]:
        """Once this is used up, the next stretch is the present one."""
        if not self.restart:
            yield from self._chunks
            self.is_at_end = True
            return
        is_all_read = False
        while True:
            text, first = self._held, max(0, (self.number + 1) * self.length - self.offset)
            # Whether a match starts in the last bytes that have been read depends on the next.
            decided = len(text) if is_all_read else max(first, len(text) - RESTART_REACH)
            if (match := self.restart.search(text, first)) and match.start() < decided:
                number = (self.offset + match.start()) // self.length
                yield self._hand_on(match.end())
                self.number, self._context = number, self.restart.context
                return
            yield self._hand_on(decided)
            if is_all_read:
                self.is_at_end = True
                return
            chunk = next(self._chunks, None)
            self._held, is_all_read = self._held + (chunk or b""), chunk is None

    def _hand_on(self, count: int) -> memoryview:
        part, self._held = memoryview(self._held)[:count], self._held[count:]
        self.offset += len(part)
        return part
