"""Puts the records of a plain file in order. Memory follows their number, and not their size.

The records trade places, and the text between them stays where it is.
"""

import os
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from alnlint.fixing.rewrite import BYTES_AT_ONCE, Changes, whole_lines
from alnlint.framework.fixes import SortKeys
from alnlint.scanning.arrays import Ints
from alnlint.scanning.interner import Interner
from alnlint.scanning.pieces import Pieces


class Order(NamedTuple):
    """For each record's place, its offsets, and the number of the record that is to fill it."""

    start: Ints
    end: Ints  # before the line end
    filler: Ints


def sorted_order(file: Path, keys: Iterable[SortKeys], has_cr_ends: bool) -> Order | None:
    """None if the file is in order."""
    # These grow in place, where joining arrays would take twice the memory.
    columns, groups = [bytearray() for _ in range(4)], Interner()
    for some in keys:
        group = (some.tier << 48) + groups.add(some.group)[0]
        own = (some.first_line, some.last_line, some.position, group)
        for column, values in zip(columns, own, strict=True):
            column.extend(values.astype(np.int64).data)
    start, end, position, group = (np.frombuffer(column, np.int64) for column in columns)
    filler = np.lexsort((position, group))
    if (filler[:-1] < filler[1:]).all():
        return None
    _turn_into_offsets(file, start, end, has_cr_ends)
    return Order(start, end, filler)


def _turn_into_offsets(file: Path, first: Ints, last: Ints, has_cr_ends: bool) -> None:
    """Overwrites the numbers of first and last lines."""
    line, offset = 1, 0
    with open(file, "rb") as stream:
        chunks = iter(partial(stream.read, BYTES_AT_ONCE), b"")
        for data, bounds in whole_lines(chunks, has_cr_ends):
            bounds[0] = len(BOM_UTF8) if not offset and data.startswith(BOM_UTF8) else 0
            next_line = line + len(bounds) - 1
            starts, first = np.split(first, [first.searchsorted(next_line)])
            ends, last = np.split(last, [last.searchsorted(next_line)])
            starts[:], ends[:] = offset + bounds[starts - line], bounds[ends - line + 1]
            for line_end in b"\n\r":
                ends -= np.frombuffer(data, np.uint8)[ends - 1] == line_end
            ends += offset
            line, offset = next_line, offset + len(data)


def reordered(file: Path, order: Order) -> Iterator[Changes]:
    with open(file, "rb") as stream, open(file, "rb") as scattered:
        done = offset = 0
        while done < len(order.start):
            most = order.start.searchsorted(order.start[done] + BYTES_AT_ONCE)
            filler = order.filler[done:most]
            length = order.end[filler] - order.start[filler]
            count = max(1, int(length.cumsum().searchsorted(BYTES_AT_ONCE)))
            start, end = (at[done : done + count] - offset for at in (order.start, order.end))
            done += count
            old = stream.read(order.start[done] - offset if done < len(order.start) else -1)
            text = _read(scattered, order.start[filler[:count]], length[:count])
            yield Changes.of(
                old, np.concatenate(([0], start[start > 0], [len(old)])), start, end, text
            )
            offset += len(old)


def _read(stream: IO[bytes], start: Ints, length: Ints) -> Pieces:
    def read_at(count: int, offset: int) -> bytes:
        stream.seek(offset)
        return stream.read(count)

    # This is twice as fast. Windows lacks it, and it stops short of 2 GB.
    is_direct = hasattr(os, "pread") and length.max() < 1 << 30
    read = partial(os.pread, stream.fileno()) if is_direct else read_at
    data = b"".join(map(read, length.tolist(), start.tolist()))
    if len(data) != length.sum():
        raise OSError("the draft changed in the meantime")
    return Pieces.in_a_row(data, length)
