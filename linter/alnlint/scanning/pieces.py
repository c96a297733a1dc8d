"""A column of byte strings, for building much new text without a loop in Python."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alnlint.scanning.arrays import Array, Ints, Mask, indexes, offsets
from alnlint.scanning.spans import Spans, copy_ranges

_POWERS_OF_TEN = 10 ** np.arange(1, 19)


@dataclass(frozen=True, eq=False, repr=False)
class Pieces:
    """Ranges of one buffer. Unlike `Spans` they are in no file, and may hold line ends."""

    data: Array  # of bytes
    start: Ints
    length: Ints

    @staticmethod
    def in_a_row(data: bytes | Array, length: Ints) -> Pieces:
        return Pieces(np.frombuffer(data, np.uint8), offsets(length), length)

    @staticmethod
    def of(texts: Sequence[bytes]) -> Pieces:
        return Pieces.in_a_row(b"".join(texts), np.fromiter(map(len, texts), np.int64, len(texts)))

    @staticmethod
    def of_spans(spans: Spans) -> Pieces:
        return Pieces(np.frombuffer(spans.source.data, np.uint8), spans.start, spans.length)

    @staticmethod
    def of_numbers(values: Ints) -> Pieces:
        """In decimal. None may be negative."""
        length = _POWERS_OF_TEN.searchsorted(values, "right") + 1
        width = int(length.max(initial=1))
        digits = np.empty((len(values), width), np.uint8)
        for column in reversed(range(width)):
            tens = values // 10
            digits[:, column], values = values - 10 * tens + ord("0"), tens
        return Pieces(digits.ravel(), np.arange(1, len(length) + 1) * width - length, length)

    @staticmethod
    def chosen(texts: Sequence[bytes], choice: Ints | Mask) -> Pieces:
        """For each choice, the text of that number."""
        return Pieces.of(texts).take(choice.astype(np.int64))

    @staticmethod
    def joined(columns: Sequence[Pieces]) -> Pieces:
        """The pieces of several columns, one column after another, in a new buffer."""
        length = np.concatenate([column.length for column in columns])
        result, done = Pieces.in_a_row(np.empty(length.sum(), np.uint8), length), 0
        for column in columns:
            column._copy_to(result.data, result.start[done : done + len(column)])
            done += len(column)
        return result

    def __len__(self) -> int:
        return len(self.start)

    def take(self, which: Ints | Mask | slice) -> Pieces:
        at = indexes(which, len(self))
        return Pieces(self.data, self.start.take(at), self.length.take(at))

    def packed(self) -> Pieces:
        """A copy whose `data` has just these pieces, in a row."""
        return Pieces.joined([self])

    def raws(self) -> list[bytes]:
        data, ends = self.data.data, self.start + self.length
        return [bytes(data[a:b]) for a, b in zip(self.start.tolist(), ends.tolist(), strict=True)]

    def after(self, prefix: bytes) -> Pieces:
        start, packed = offsets(self.length), self.packed()
        prefixes = Pieces.chosen([prefix], np.zeros(len(self), np.int64))
        return Pieces.in_a_row(
            prefixes.put_into(packed.data, start, start), self.length + len(prefix)
        )

    def translated(self, table: bytes) -> Pieces:
        return Pieces.in_a_row(self.packed().data.tobytes().translate(table), self.length)

    def reversed(self) -> Pieces:
        """Each piece, from its last byte to its first."""
        data = self.packed().data[::-1].copy()
        return Pieces(data, len(data) - np.cumsum(self.length), self.length)

    def filtered(self, masks: Pieces) -> Pieces:
        """Of each piece, the bytes at which its mask has a 1. None may be empty."""
        masks = masks.packed()
        length = np.add.reduceat(masks.data, masks.start, dtype=np.int64)
        return Pieces.in_a_row(self.packed().data[masks.data.view(np.bool_)], length)

    def put_into(self, data: bytes | bytearray | Array, start: Ints, end: Ints) -> Array:
        """A copy of `data` with the pieces in place of these ranges, which ascend."""
        kept_start = np.append(0, end)
        kept = Pieces(
            np.frombuffer(data, np.uint8), kept_start, np.append(start, len(data)) - kept_start
        )
        if kept.length.min() < 0:
            raise ValueError("the ranges overlap, or lie outside the data")
        at = offsets(kept.length + np.append(self.length, 0))
        result = np.empty(at[-1] + kept.length[-1], np.uint8)
        kept._copy_to(result, at)
        self._copy_to(result, (at + kept.length)[:-1])
        return result

    def _copy_to(self, target: Array, at: Ints) -> None:
        copy_ranges(self.data.data, self.start, self.length, target.data, at)
