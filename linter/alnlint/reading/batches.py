"""Cuts a stream of text into batches that can be checked on their own, in any order."""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from alnlint.scanning.arrays import new_ints
from alnlint.scanning.text import Survey, survey_part

Cutter = Callable[[bytearray, int, Any], tuple[int, Any]]
Scaler = Callable[[bytearray], float]

# A batch's tables take memory for each line, so a batch of short lines must have fewer bytes.
MOST_LINES = 100_000
_STEP_BYTES = 1 << 17  # how often the text so far is looked at
_SAMPLE_BYTES = 1 << 16  # how much of it a Scaler sees


class Ending(Enum):
    """What follows a batch."""

    MORE = auto()
    END = auto()
    END_WITHOUT_NEWLINE = auto()
    DAMAGE = auto()


class RawBatch(NamedTuple):
    data: bytes | bytearray
    offset: int  # in the normalised text
    first_line: int
    lines: int
    context: Any
    ending: Ending
    survey: Survey | None = None


def cut_into_batches(
    chunks: Iterable[bytes | memoryview],
    cut: Cutter,
    context: Any,
    size: int,
    ending: Callable[[], Ending],
    offset: int = 0,
    first_line: int = 1,
    scale: Scaler = lambda _: 1,
) -> Iterator[RawBatch]:
    """Batches of about `size` bytes or MOST_LINES lines, or as long as a block makes them.

    `size` is multiplied by what `scale` gives for the last of the batch's text so far.
    The batches do not depend on how the text is divided into chunks. A torn last line is dropped.
    """
    step = least = min(size, _STEP_BYTES)  # `least` bytes must be there before the next attempt
    text = _Gathered(size)
    for part in _in_steps(chunks, step):
        # Cutting only when more text has come keeps the last batch from being empty.
        if text.length >= least and (
            text.lines >= MOST_LINES or text.length >= size * scale(text.sample())
        ):
            length, following = text.ask(cut, context)
            if length:
                raw = text.batch(length, offset, first_line, context, Ending.MORE)
                offset, first_line, context = offset + length, first_line + raw.lines, following
                yield raw
                del raw
            # Trying again only after some growth keeps the time for a huge block linear.
            least = step if length else text.length * 3 // 2 + 1
        text.add(part)
    yield text.batch(text.end_of_lines(), offset, first_line, context, ending())


class _Gathered:
    """The text that is in no batch yet. Each part is surveyed as it comes, and copied once."""

    def __init__(self, usual_length: int) -> None:
        self.length = self.lines = 0
        self._usual_length = usual_length
        self._buffer, self._parts = bytearray(), list[memoryview]()  # the parts follow the buffer
        self._last_part = memoryview(b"")
        self._newlines = [new_ints(0)]
        self._plain_from = 0

    def add(self, part: memoryview) -> None:
        newlines, is_plain = survey_part(part, self.length)
        self._newlines.append(newlines)
        self.length, self.lines = self.length + len(part), self.lines + len(newlines)
        self._plain_from, self._last_part = self._plain_from if is_plain else self.length, part
        if len(self._buffer) < self._usual_length:
            self._parts.append(part)  # a buffer that grew with each would be moved many times
        else:
            self._buffer += part  # a huge block must not be held twice

    def sample(self) -> bytearray:
        return bytearray(self._last_part[-_SAMPLE_BYTES:])

    def end_of_lines(self) -> int:
        return self._joined().rfind(b"\n") + 1

    def ask(self, cut: Cutter, context: Any) -> tuple[int, Any]:
        end = self.end_of_lines()
        return cut(self._joined(), end, context) if end else (0, context)

    def batch(
        self, length: int, offset: int, first_line: int, context: Any, ending: Ending
    ) -> RawBatch:
        """Takes off the first `length` bytes."""
        data, newlines = self._joined(), np.concatenate(self._newlines)
        lines = int(newlines.searchsorted(length))
        survey = Survey(data, newlines[:lines], is_plain=self._plain_from <= 0)
        self._buffer, self._newlines = data[length:], [newlines[lines:] - length]
        del data[length:]
        self.length, self.lines = self.length - length, self.lines - lines
        self._plain_from -= length
        return RawBatch(data, offset, first_line, lines, context, ending, survey)

    def _joined(self) -> bytearray:
        if self._parts:
            self._buffer, self._parts = bytearray().join([self._buffer, *self._parts]), []
        return self._buffer


def _in_steps(chunks: Iterable[bytes | memoryview], step: int) -> Iterator[memoryview]:
    """The text in parts of `step` bytes, but for the last."""
    begun = bytearray()
    for chunk in chunks:
        rest = memoryview(chunk)
        while rest:
            part, rest = rest[: step - len(begun)], rest[step - len(begun) :]
            if len(part) == step:
                yield part
                continue
            begun += part
            if len(begun) == step:
                yield memoryview(begun)
                begun = bytearray()
    if begun:
        yield memoryview(begun)
