"""A part of a file as numbered lines, and the step from byte offsets to places."""

from typing import NamedTuple, cast

import numpy as np

from alnlint.diagnostics import Excerpt
from alnlint.findings import Place
from alnlint.scanning import kernels
from alnlint.scanning.arrays import Ints, new_ints, previous, view
from alnlint.scanning.byte_sets import member_table, set_of_others
from alnlint.scanning.lazy import lazy
from alnlint.wording import decode

NEWLINE = ord("\n")
EXCERPT_BYTES = 240
# Most batches have none of these, and what looks for one need not go through such a batch.
_RARE_BYTES = bytes((*range(9), *range(11, 32), ord("#"), *range(127, 256)))


class Survey(NamedTuple):
    """What was seen of a text while it was read."""

    data: bytes | bytearray
    newlines: Ints
    is_plain: bool  # it is printable ASCII and tabs, with no `#`. If False, it may still be.


def survey_part(part: memoryview, offset: int) -> tuple[Ints, bool]:
    """The `newlines` and `is_plain` of a small part of a text, which begins at `offset`."""
    found, rare = new_ints(len(part)), new_ints(1)
    count = kernels.find_line_ends(part, offset, view(found))
    sets = member_table(_RARE_BYTES), set_of_others(_RARE_BYTES)
    kernels.find_member(part, *_as_one_span(part), *sets, view(rare))
    return found[:count].copy(), bool(rare[0] < 0)


def find_newlines(data: bytes | bytearray, count: int | None = None) -> Ints:
    """With `count`, no more than so many."""
    count = _count_newlines(data) if count is None else count
    found = new_ints(count + 64 if count else 0)  # the kernel's quick loop needs that room
    return found[: min(count, kernels.find_line_ends(memoryview(data), 0, view(found)))]


def _count_newlines(data: bytes | bytearray) -> int:
    count = new_ints(1)
    kernels.count_byte(memoryview(data), *_as_one_span(data), NEWLINE, view(count))
    return int(count[0])


def _as_one_span(data: bytes | bytearray | memoryview) -> tuple[memoryview, memoryview]:
    bounds = view(np.array([0, len(data)], np.int64))
    return bounds[:1], bounds[1:]


class Text:
    """Whole lines with LF ends. A last line may lack its end."""

    def __init__(
        self,
        data: bytes | bytearray,
        first_line: int = 1,
        newlines: int | None = None,
        survey: Survey | None = None,
    ) -> None:
        self.data = data
        self.view = memoryview(data)
        self.first_line = first_line
        if survey and survey.data is data:
            self.ends, self._is_plain = survey.newlines, survey.is_plain
        else:
            self.ends, self._is_plain = find_newlines(data, newlines), False
        if data and data[-1] != NEWLINE:
            self.ends = np.append(self.ends, len(data))
        self.starts: Ints = previous(self.ends, -1) + 1
        self._last_measured = (-1, 0, 0)

    @lazy
    def line_indexes(self) -> Ints:
        """The index of each line."""
        return np.arange(len(self.starts))

    def line_numbers(self, line_indexes: Ints) -> Ints:
        """The numbers, in the file, of the lines with these indexes."""
        return line_indexes + self.first_line

    @lazy
    def is_ascii(self) -> bool:
        # numpy is faster at this than isascii().
        return self._is_plain or bool(np.frombuffer(self.data, np.uint8).max(initial=0) < 128)

    def holds(self, byte: bytes) -> bool:
        return not (self._is_plain and byte in _RARE_BYTES) and byte in self.data

    def column(self, line_index: int, offset: int) -> int:
        """The column of a byte offset on one line."""
        start = int(self.starts[line_index])
        if self.is_ascii:
            return offset - start + 1
        # Going on from the last answer keeps many places on one long line linear.
        last_index, last_offset, last_column = self._last_measured
        if last_index != line_index or last_offset > offset:
            last_offset, last_column = start, 1
        column = last_column + len(decode(self.view[last_offset:offset]))
        self._last_measured = (line_index, offset, column)
        return column

    def place(self, line_index: int, start: int, end: int, trim: bool = True) -> Place:
        """Blanks at the end of a line are trimmed off, so that they move no position."""
        if trim and end == self.ends[line_index]:
            end = self._trimmed_end(line_index)
            start = min(start, end)
        column = self.column(line_index, start)
        width = end - start if self.is_ascii else len(decode(self.view[start:end]))
        excerpt = self._excerpt(line_index, start, column)
        return Place(
            int(self.line_numbers(cast(Ints, line_index))), column, column + width, excerpt
        )

    def _trimmed_end(self, line_index: int) -> int:
        start, end = int(self.starts[line_index]), int(self.ends[line_index])
        while end > start and self.data[end - 1] in b" \t":
            low = max(start, end - 4096)
            end = low + len(self.data[low:end].rstrip(b" \t"))
        return end

    def excerpt_at(self, line: int, column: int) -> Excerpt | None:
        """The excerpt for a place that was noted without one, if its line is here."""
        line_index = line - self.first_line
        if not 0 <= line_index < len(self.starts):
            return None
        offset = min(int(self.starts[line_index]) + column - 1, int(self.ends[line_index]))
        return self._excerpt(line_index, offset, self.column(line_index, offset))

    def _excerpt(self, line_index: int, offset: int, column: int) -> Excerpt:
        line_start, line_end = int(self.starts[line_index]), int(self.ends[line_index])
        start = max(line_start, offset - EXCERPT_BYTES)
        end = min(line_end, offset + EXCERPT_BYTES)
        before = decode(self.view[start:offset])
        return Excerpt(before + decode(self.view[offset:end]), column - len(before), end < line_end)

    def character_end(self, offset: int) -> int:
        """Where the character that starts at `offset` ends."""
        first = decode(self.view[offset : offset + 4])[:1]
        return offset + len(first.encode("utf-8", "surrogateescape"))


class SelectedLines(Text):
    """Lines that need not follow each other in the file."""

    def __init__(self, data: bytes | bytearray, numbers: Ints) -> None:
        super().__init__(data, newlines=len(numbers))
        self._numbers = numbers

    def line_numbers(self, line_indexes: Ints) -> Ints:
        return self._numbers[line_indexes]

    def __reduce__(self) -> tuple[object, ...]:
        return SelectedLines, (self.data, self._numbers)
