"""Ways of reading memory that Python has no syntax for. Compiled, memory.pxd stands in."""

import re
from functools import cache


def prefetch(data: memoryview, index: int) -> None:
    """Asks for an item to be brought into the processor's cache. It need not exist."""


def prefetch_number(numbers: memoryview, index: int) -> None:
    """As `prefetch`, for 64-bit integers."""


def look_ahead(data: memoryview, starts: memoryview, item: int, reach: int) -> None:
    """Prefetches the first bytes of a span that comes soon after `item`.

    Spans lie too far apart for the processor to guess, and a batch outgrows its cache.
    """


def word_at(data: memoryview, position: int) -> int:
    """Eight bytes as one number, of which the first is the lowest."""
    if not 0 <= position <= len(data) - 8:
        raise IndexError(position)
    return int.from_bytes(data[position : position + 8], "little")


def put_word(target: memoryview, position: int, word: int) -> None:
    """The reverse of `word_at`."""
    target[position : position + 8] = word.to_bytes(8, "little")


def bits_between(data: memoryview, position: int, low: int, high: int) -> int:
    """A bit for each of 64 bytes, from the lowest up: whether it is from `low` to `high`."""
    if not 0 <= position <= len(data) - 64:
        raise IndexError(position)
    digits = b"0" * low + b"1" * (high + 1 - low) + b"0" * (255 - high)
    return int(bytes(data[position : position + 64]).translate(digits)[::-1], 2)


def lowest_bit(bits: int) -> int:
    """The index of the lowest bit that is set. There must be one."""
    return (bits & -bits).bit_length() - 1


def end_of_run(data: memoryview, position: int, end: int, sets: memoryview, row: int) -> int:
    """Passes over members of the set at sets[row:], up to `end`. See byte_sets.py.

    The compiled form stops early in the last 32 bytes of `data`, and may return a position past
    `end` if the run reaches that.
    """
    run = _run_pattern(bytes(sets[row : row + 128 : 16])).match(data, position, end)
    return run.end() if run else position


@cache
def _run_pattern(ranges: bytes) -> re.Pattern[bytes]:
    pairs = zip(ranges[::2], ranges[1::2], strict=True)
    members = b"".join(rb"\x%02x-\x%02x" % (first, first + reach) for first, reach in pairs)
    return re.compile(b"[%s]+" % members)


def copy_bytes(data: memoryview, start: int, target: memoryview, offset: int, count: int) -> None:
    """At least one byte, from data[start:] to target[offset:]."""
    target[offset : offset + count] = data[start : start + count]
