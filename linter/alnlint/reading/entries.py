"""Finds the places in a stored file from which the middle of its text can be read."""

import os
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from alnlint.reading.codecs import BGZIP, BGZIP_HEADER_BYTES, Codec, bgzip_block_size

_TEXT_LENGTH_BYTES = 4  # a bgzip block ends in the length of its text
MOST_TEXT_IN_BLOCK = 1 << 16


class Entry(NamedTuple):
    """Reading the file from `stored_offset` gives the text from `offset`."""

    stored_offset: int
    offset: int


def can_be_entered(codec: Codec | None) -> bool:
    return codec in (None, BGZIP)


def entries(file: Path, codec: Codec | None, length: int) -> Iterator[Entry]:
    """For each multiple of `length` in the text, an entry at it or shortly before it.

    They end early if a bgzip file goes on with something else than bgzip blocks.
    """
    if codec is None:
        yield from (Entry(offset, offset) for offset in range(0, os.path.getsize(file), length))
        return
    multiples = count(0, length)
    wanted = next(multiples)
    for entry, text_end in _bgzip_blocks(file):
        while wanted < text_end:
            yield entry
            wanted = next(multiples)


def _bgzip_blocks(file: Path) -> Iterator[tuple[Entry, int]]:
    """Each block and where its text ends, without unpacking any."""
    with open(file, "rb", buffering=0) as stream:
        entry, header = Entry(0, 0), stream.read(BGZIP_HEADER_BYTES)
        while (size := bgzip_block_size(header) or 0) > BGZIP_HEADER_BYTES:
            stored_end = entry.stored_offset + size
            stream.seek(stored_end - _TEXT_LENGTH_BYTES)
            joint = stream.read(_TEXT_LENGTH_BYTES + BGZIP_HEADER_BYTES)
            text_length = int.from_bytes(joint[:_TEXT_LENGTH_BYTES], "little")
            if text_length > MOST_TEXT_IN_BLOCK:
                return
            yield entry, entry.offset + text_length
            entry, header = (
                Entry(stored_end, entry.offset + text_length),
                joint[_TEXT_LENGTH_BYTES:],
            )
