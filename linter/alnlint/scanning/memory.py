"""Ways of reading memory that Python has no syntax for. Compiled, memory.pxd stands in."""

import sys
from typing import cast


def prefetch(data: memoryview, index: int) -> None:
    """Asks for an item to be brought into the processor's cache. It need not exist."""


def word_at(data: memoryview, position: int) -> int:
    """Eight bytes as one number, in the processor's byte order."""
    if not 0 <= position <= len(data) - 8:
        raise IndexError(position)
    return int.from_bytes(data[position : position + 8], sys.byteorder)


def find_byte(data: memoryview, byte: int, start: int) -> int:
    """As `bytes.find`, on a view of all of the bytes."""
    return cast(bytes, data.obj).find(byte, start)


def copy_bytes(data: memoryview, start: int, target: memoryview, offset: int, count: int) -> None:
    """At least one byte, from data[start:] to target[offset:]."""
    target[offset : offset + count] = data[start : start + count]
