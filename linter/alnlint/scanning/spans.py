"""A column of located fields, and what rules can ask of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import numpy as np

from alnlint.findings import Finding, Findings, Note, Place
from alnlint.scanning import kernels
from alnlint.scanning.arrays import (
    Array,
    Hashes,
    Ints,
    Mask,
    first_of_runs,
    indexes,
    is_all,
    new_ints,
    offsets,
    view,
)
from alnlint.scanning.byte_sets import member_table, set_of_others
from alnlint.scanning.lazy import lazy
from alnlint.scanning.text import SelectedLines, Text
from alnlint.wording import LONGEST_QUOTE, decode, quote

NOT_ASCII = bytes(range(128, 256))
LOWER_CASE = bytes(range(256)).lower()  # a table for `as_lines`
_VECTOR_BYTES = 16


@lru_cache(maxsize=1024)
def _hash_of(value: bytes) -> np.uint64:
    return np.uint64(Spans.from_texts([value]).hashes[0])


def all_but(characters: bytes) -> bytes:
    return bytes(byte for byte in range(256) if byte not in characters)


def copy_ranges(data: memoryview, start: Ints, length: Ints, target: memoryview, at: Ints) -> None:
    """Copies some ranges of `data` to offsets in `target`. Each must lie within both."""
    kernels.copy_ranges(data, view(start), view(length), target, view(at))


def lines_at(data: memoryview, start: Ints, length: Ints) -> bytearray:
    """A line for each range of `data`."""
    lines = bytearray(b"\n") * (int(length.sum()) + len(start))
    copy_ranges(data, start, length, memoryview(lines), offsets(length + 1))
    return lines


class Spans:
    """Parts of a text's lines, in file order. An absent field has start and end -1.

    Columns share their arrays, so nothing may write to them.
    """

    def __init__(self, source: Text, line_index: Ints, start: Ints, end: Ints) -> None:
        self.source = source
        self.line_index = line_index  # from 0 in the text, unlike `line`
        self.start = start
        self.end = end

    @staticmethod
    def from_texts(texts: Iterable[bytes]) -> Spans:
        """Texts that are in no file, to compare fields with. None may hold a line end."""
        text = Text(b"".join(value + b"\n" for value in texts))
        return Spans(text, text.line_indexes, text.starts, text.ends)

    @staticmethod
    def joined(columns: Sequence[Spans]) -> Spans:
        """The spans of several columns of one text, one column after another."""
        arrays = np.concatenate(
            [(spans.line_index, spans.start, spans.end) for spans in columns], axis=1
        )
        return Spans(columns[0].source, *arrays)

    def __len__(self) -> int:
        return len(self.line_index)

    def take(self, which: Ints | Mask | slice) -> Spans:
        if type(self) is Spans and is_all(which, len(self)):
            return self  # with the integers and hashes that it has worked out
        at = indexes(which, len(self))
        return Spans(self.source, self.line_index.take(at), self.start.take(at), self.end.take(at))

    @property
    def row(self) -> Ints:
        """The former name of `line_index`."""
        return self.line_index

    @lazy
    def length(self) -> Ints:
        return self.end - self.start

    @property
    def present(self) -> Mask:
        return self.start >= 0

    @property
    def line(self) -> Ints:
        """Line numbers in the file."""
        return self.source.line_numbers(self.line_index)

    @property
    def column(self) -> Ints:
        if self.source.is_ascii:
            return self.start - self.source.starts[self.line_index] + 1
        columns = map(self.source.column, self.line_index.tolist(), self.start.tolist())
        return np.fromiter(columns, np.int64, len(self))

    @lazy
    def ints(self) -> Ints:
        """The integer in each field, such as 12 in `12M`. A field without digits has 0.

        Asking this of a field such as `2.5` or `1,000` is a bug in the rule, and raises ValueError.
        """
        return self._ints()

    def _ints(self) -> Ints:
        values = new_ints(len(self))
        if (odd := kernels.parse_integers(*self._arguments(), view(values))) >= 0:
            raise ValueError(f"{self.quoted(odd)} on line {self.line[odd]} is not one integer")
        return values

    @lazy
    def hashes(self) -> Hashes:
        """64 bits for each text, to compare and group by."""
        return self._hashes()

    def _hashes(self) -> Hashes:
        hashes = np.empty(len(self), np.uint64)
        kernels.hash_spans(*self._arguments(), view(hashes))
        return hashes

    def polynomial_hashes(self, base: int) -> Hashes:
        """byte[0] + byte[1] * base + byte[2] * base**2 and so on, modulo 2**64.

        Unlike `hashes`, those of the parts of a text can be added up to that of the whole.
        """
        hashes = np.empty(len(self), np.uint64)
        kernels.polynomial_hashes(*self._arguments(), base, view(hashes))
        return hashes

    def equals(self, *values: bytes) -> Mask:
        result = np.zeros(len(self), np.bool_)
        for value in values:
            result |= self.hashes == _hash_of(value)
        return result & self.present

    def has_prefix(self, prefix: bytes) -> Mask:
        return self.part(self.start, np.minimum(self.start + len(prefix), self.end)).equals(prefix)

    def byte_at(self, offsets: Ints) -> Array:
        return np.frombuffer(self.source.data, np.uint8).take(offsets)

    @lazy
    def first_byte(self) -> Array:
        """0 for an empty span."""
        return self._first_byte()

    def _first_byte(self) -> Array:
        data = np.frombuffer(self.source.data or b"\0", np.uint8)
        first: Array = data.take(self.start, mode="clip") * (self.start < self.end)
        return first

    def first_byte_in(self, characters: bytes) -> Mask:
        """Whether the first byte is any one of `characters`. For a word, see `has_prefix`."""
        return np.frombuffer(member_table(characters), np.bool_).take(self.first_byte)

    def count(self, character: bytes) -> Ints:
        counts = new_ints(len(self))
        kernels.count_byte(*self._arguments(), ord(character), view(counts))
        return counts

    def find(self, characters: bytes) -> Ints:
        """The offset in each span of the first of `characters`, or -1."""
        found = new_ints(len(self))
        kernels.find_member(
            *self._arguments(), member_table(characters), set_of_others(characters), view(found)
        )
        return found

    def find_mismatch(self, other: Spans, character: bytes, wildcard: bytes) -> Ints:
        """The first offset at which just one of a span and its counterpart has `character`."""
        if len(other) != len(self):
            raise ValueError("spans come in pairs")
        found = new_ints(len(self))
        kernels.find_mismatch(
            *self._arguments(),
            view(other.start),
            view(other.end),
            ord(character),
            ord(wildcard),
            view(found),
        )
        return found

    def find_shared_column(self, first: Ints, last: Ints, character: bytes) -> Ints:
        """For each range of spans, the first offset with `character` in all of them, or -1."""
        found = new_ints(len(first))
        if len(first):
            bounds = np.column_stack((first, last)).ravel()
            widths = np.minimum.reduceat(np.append(self.length, 0), bounds)[::2]
            kernels.find_shared_column(
                self.source.view,
                *(view(self.start), view(first), view(last), view(widths)),
                *(ord(character), set_of_others(character)),
                view(found),
            )
        return found

    def count_by_column(self, heights: Ints, widths: Ints, low: bytes, high: bytes) -> Ints:
        """The spans are the rows of some grids. Counts the bytes from `low` to `high` by column.

        The result has the columns of the first grid, then those of the second, and so on.
        """
        if heights.sum() != len(self) or (self.length < widths.repeat(heights)).any():
            raise ValueError("the rows do not fit the grids")
        few = np.zeros(widths.max(initial=0) + _VECTOR_BYTES, np.uint8)
        counts = np.zeros(widths.sum(), np.int64)
        kernels.count_columns(
            self.source.view,
            *(view(self.start), view(heights), view(widths)),
            *(ord(low), ord(high)),
            *(view(few), view(counts)),
        )
        return counts

    def raw(self, index: int) -> bytes:
        return bytes(self.source.view[self.start[index] : self.end[index]])

    def raws(self) -> list[bytes]:
        data = self.source.view
        bounds = zip(self.start.tolist(), self.end.tolist(), strict=True)
        return [bytes(data[start:end]) for start, end in bounds]

    def text(self, index: int) -> str:
        return decode(self.raw(index))

    def quoted(self, index: int) -> str:
        start = int(self.start[index])
        end = min(int(self.end[index]), start + 8 * LONGEST_QUOTE)
        return quote(bytes(self.source.view[start:end]).rstrip(b" "))

    def place(self, index: int, trim: bool = True) -> Place:
        start, end = int(self.start[index]), int(self.end[index])
        return self.source.place(int(self.line_index[index]), start, end, trim)

    def character(self, index: int, offset: int) -> Spans:
        """One character of one span, as a column of one."""
        start = self.start[index : index + 1] + offset
        end = np.array([self.source.character_end(int(start[0]))], np.int64)
        return Spans(self.source, self.line_index[index : index + 1], start, end)

    def as_lines(self, table: bytes | None = None, delete: bytes = b"") -> Spans:
        """A copy in a text of its own, a line for each span, passed through `bytes.translate`.

        It is for comparing and counting. Take places from the original, which has the same order.
        """
        copy = lines_at(self.source.view, self.start, self.length)
        text = SelectedLines(copy.translate(table, delete) if table or delete else copy, self.line)
        return Spans(text, text.line_indexes, text.starts, text.ends)

    def detached(self) -> Spans:
        """The same spans with a copy of just their lines, to keep after the batch is gone."""
        source, is_new = self.source, first_of_runs(self.line_index)
        kept, index = self.line_index[is_new], np.cumsum(is_new) - 1
        text = Spans(source, kept, source.starts[kept], source.ends[kept]).as_lines().source
        shift = np.where(self.present, text.starts[index] - source.starts[self.line_index], 0)
        return Spans(text, index, self.start + shift, self.end + shift)

    def __reduce__(self) -> tuple[object, ...]:
        """A worker sends back only the lines that the spans are on."""
        own = self.detached()
        return Spans, (own.source, own.line_index, own.start, own.end)

    def part(self, start: Ints, end: Ints) -> Spans:
        """Other parts of the same lines. The offsets are into the text."""
        return Spans(self.source, self.line_index, start, end)

    def holding(self, others: Spans) -> Ints:
        """For each of `others`, the index of the span here in which it starts, or -1."""
        if not len(self):
            return np.full(len(others), -1, np.int64)
        index = self.start.searchsorted(others.start, "right") - 1
        return np.where(others.start < self.end[index], index, -1)

    def through(self, other: Spans) -> Spans:
        """From the start of these spans to the end of their counterparts."""
        return Spans(self.source, self.line_index, self.start, other.end)

    def each(
        self, where: Mask | None, explain: Callable[[int], Finding], has_fix: Mask | None = None
    ) -> Findings:
        """A finding for each span at which `where` holds (None: all), worded on demand."""
        if where is not None and len(where) != len(self):
            raise ValueError(f"the mask has {len(where)} values, for {len(self)} spans")
        chosen = np.arange(len(self)) if where is None else where.nonzero()[0]
        lines = self.source.line_numbers(self.line_index.take(chosen)) if len(chosen) else chosen
        fixable = None if has_fix is None else has_fix[chosen]
        return Findings(lines, lambda number: explain(int(chosen[number])), fixable)

    def report(
        self,
        where: Mask | None,
        message: str | Callable[[int], str],
        help: str | None = None,
        *,
        note: Callable[[int], Note] | None = None,
    ) -> Findings:
        """`each`, for findings that point at the span itself. `note` gives a second place."""

        def finding(index: int) -> Finding:
            words = message(index) if callable(message) else message
            return Finding(self.place(index), words, help, (note(index),) if note else ())

        return self.each(where, finding)

    def _arguments(self) -> tuple[memoryview, memoryview, memoryview]:
        return self.source.view, view(self.start), view(self.end)
