"""Cuts a stream of text into batches that can be checked on their own, in any order."""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

from alnlint.scanning.text import count_newlines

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
    step = min(size, _STEP_BYTES)
    # The text so far is the buffer and then the parts, which are views of what was read.
    buffer, parts = bytearray(), list[memoryview]()
    gathered = lines = 0  # its bytes and its line ends
    least = step  # it must be this long before the next attempt to cut
    last = memoryview(b"")
    for part in _in_steps(chunks, step):
        # Cutting only when more text has come keeps the last batch from being empty.
        if gathered >= least and (
            lines >= MOST_LINES or gathered >= size * scale(bytearray(last[-_SAMPLE_BYTES:]))
        ):
            buffer, parts = _joined(buffer, parts), []
            end = buffer.rfind(b"\n") + 1
            length, following = cut(buffer, end, context) if end else (0, context)
            if length:
                data, buffer = buffer, buffer[length:]
                del data[length:]
                taken = lines - count_newlines(buffer)
                yield RawBatch(data, offset, first_line, taken, context, Ending.MORE)
                del data
                offset, first_line, context = offset + length, first_line + taken, following
                gathered, lines = len(buffer), lines - taken
            # Trying again only after some growth keeps the time for a huge block linear.
            least = step if length else gathered * 3 // 2 + 1
        if len(buffer) < size:
            parts.append(part)
        else:  # a huge block grows in place, so that it is never held twice
            buffer += part
        gathered, lines, last = gathered + len(part), lines + count_newlines(part), part
    buffer, parts = _joined(buffer, parts), []
    del buffer[buffer.rfind(b"\n") + 1 :]
    yield RawBatch(buffer, offset, first_line, lines, context, ending())


def _joined(buffer: bytearray, parts: list[memoryview]) -> bytearray:
    """This copies each byte once. A buffer that grows part by part is moved many times."""
    return bytearray().join([buffer, *parts]) if parts else buffer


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
