"""Cuts a stream of text into batches that can be checked on their own, in any order."""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from typing import Any, NamedTuple

from alnlint.scanning.text import count_newlines

Cutter = Callable[[bytearray, int, Any], tuple[int, Any]]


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
    chunks: Iterable[bytes], cut: Cutter, context: Any, size: int, ending: Callable[[], Ending]
) -> Iterator[RawBatch]:
    """Batches of about `size` bytes, or as long as a block makes them. A torn line is dropped."""
    buffer = bytearray()
    wanted, offset, first_line = size, 0, 1
    for chunk in chunks:
        for start in range(0, len(chunk), size):
            # Cutting only when more text has come keeps the last batch from being empty.
            if len(buffer) >= wanted:
                end = buffer.rfind(b"\n") + 1
                length, following = cut(buffer, end, context) if end else (0, context)
                if length:
                    data, buffer = buffer, buffer[length:]
                    del data[length:]
                    lines = count_newlines(data)
                    yield RawBatch(data, offset, first_line, lines, context, Ending.MORE)
                    del data
                    offset, first_line, context = offset + length, first_line + lines, following
                # Looking again only after some growth keeps a huge block linear.
                wanted = size if length else len(buffer) * 3 // 2 + 1
            buffer += memoryview(chunk)[start : start + size]
    del buffer[buffer.rfind(b"\n") + 1 :]
    yield RawBatch(buffer, offset, first_line, count_newlines(buffer), context, ending())
