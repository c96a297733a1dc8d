"""A set of bytes in the form that `memory.end_of_run` takes, to test many bytes at once.

It is written down in two ways, since processors differ in their vector instructions:

    128 bytes   four ranges of members: each is its first byte, and its length less one, 16 times
    16 bytes    a bit for each ASCII member: its low four bits pick the byte, and the rest the bit

Either may leave members out. A caller therefore looks at the byte where a run has stopped.
"""

from collections.abc import Sequence
from functools import cache
from itertools import groupby

_RANGES, _VECTOR_BYTES = 4, 16
# Of more than four ranges, those with the most of these bytes are kept.
_COMMON_BYTES = frozenset(b"ACGTNacgtn059-_.~ ")


@cache
def member_table(characters: bytes) -> memoryview:
    """For each of the 256 bytes, 1 if it is among the characters."""
    return memoryview(bytes(byte in characters for byte in range(256)))


@cache
def set_of_others(characters: bytes) -> memoryview:
    return memoryview(byte_set([byte not in characters for byte in range(256)]))


def byte_set(is_member: Sequence[bool]) -> bytes:
    """`is_member` has a value for each of the 256 bytes, and at least one is true."""
    return _as_ranges(is_member) + _as_bits(is_member)


def _as_ranges(is_member: Sequence[bool]) -> bytes:
    ranges = [list(run) for held, run in groupby(range(256), is_member.__getitem__) if held]
    ranges.sort(key=lambda run: -len(_COMMON_BYTES.intersection(run)))
    chosen = (ranges * _RANGES)[:_RANGES]
    return b"".join(bytes([part]) * _VECTOR_BYTES for r in chosen for part in (r[0], len(r) - 1))


def _as_bits(is_member: Sequence[bool]) -> bytes:
    return bytes(sum(is_member[16 * high + low] << high for high in range(8)) for low in range(16))
