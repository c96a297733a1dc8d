"""Cuts a stream of text into batches that can be checked on their own, in any order."""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

from alnlint.scanning.text import count_newlines

Cutter = Callable[[bytearray, int, Any], tuple[int, Any]]
Scaler = Callable[[bytearray], float]

# A batch's tables take memory for each line, so a batch of short lines must have fewer bytes.
MOST_LINES = 100_000
_STEP_BYTES = 1 << 17  # how often the buffer is looked at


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

    `size` is multiplied by what `scale` gives for the batch's text so far.
    The batches do not depend on how the text is divided into chunks. A torn last line is dropped.
    """
    buffer, step = bytearray(), min(size, _STEP_BYTES)
    lines = counted = 0  # the line ends in the first `counted` bytes of the buffer
    least = 0  # the buffer must be this long before the next attempt to cut
    for is_at_step, part in _in_steps(chunks, step):
        # Cutting only when more text has come keeps the last batch from being empty.
        if is_at_step and len(buffer) >= max(least, step):
            lines, counted = lines + count_newlines(buffer, counted), len(buffer)
            if len(buffer) >= size * scale(buffer) or lines >= MOST_LINES:
                end = buffer.rfind(b"\n") + 1
                length, following = cut(buffer, end, context) if end else (0, context)
                if length:
                    data, buffer = buffer, buffer[length:]
                    del data[length:]
                    taken = lines - count_newlines(buffer)
                    yield RawBatch(data, offset, first_line, taken, context, Ending.MORE)
                    del data
                    offset, first_line, context = offset + length, first_line + taken, following
                    lines, counted = lines - taken, len(buffer)
                # Trying again only after some growth keeps the time for a huge block linear.
                least = 0 if length else len(buffer) * 3 // 2 + 1
        buffer += part
    lines += count_newlines(buffer, counted)
    del buffer[buffer.rfind(b"\n") + 1 :]
    yield RawBatch(buffer, offset, first_line, lines, context, ending())


def _in_steps(chunks: Iterable[bytes | memoryview], step: int) -> Iterator[tuple[bool, memoryview]]:
    """The text, split at each multiple of `step`, and whether each part starts at one."""
    done = 0
    for chunk in chunks:
        rest = memoryview(chunk)
        while rest:
            part, rest = rest[: step - done], rest[step - done :]
            yield done == 0, part
            done = (done + len(part)) % step
