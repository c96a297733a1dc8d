"""Streams a file's lines with edits applied. Every other byte stays as it was."""

from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from alnlint.framework.edit_table import TO_NEXT_LINE, EditTable
from alnlint.reading.normalise import SavedForm
from alnlint.reading.reader import Reader
from alnlint.scanning.arrays import Ints
from alnlint.scanning.pieces import Pieces
from alnlint.scanning.text import find_newlines
from alnlint.wording import decode, encode

BYTES_AT_ONCE = 1 << 20


class Changes(NamedTuple):
    """Some whole lines, before and after. The bounds cut both into parts that correspond."""

    old: bytes
    new: bytes
    old_bounds: Ints
    new_bounds: Ints

    @classmethod
    def of(cls, old: bytes, bounds: Ints, start: Ints, end: Ints, text: Pieces) -> "Changes":
        """With `text` in place of some ranges, none of which crosses a bound."""
        new = text.put_into(old, start, end).tobytes() if len(text) else old
        growth = np.append(0, np.cumsum(text.length - (end - start)))
        new_starts = bounds[:-1] + growth[start.searchsorted(bounds[:-1])]
        return cls(old, new, bounds, np.append(new_starts, len(new)))


def changes(
    reader: Reader, saved: SavedForm, edits: Iterator[EditTable], to_plain: bool
) -> Iterator[Changes]:
    """`to_plain` also drops the byte-order mark and turns every line end into LF."""
    has_cr_ends = saved.line_end == b"\r"
    mark = BOM_UTF8 if saved.mark else b""
    waiting, first_line = EditTable.of([]), 1
    after_last_line = (b"", np.zeros(2, np.int64))  # an edit may stand there
    for old, old_bounds in chain(whole_lines(reader.narrowed(), has_cr_ends), [after_last_line]):
        next_line = first_line + len(old_bounds) - 1
        while (
            not (waiting.line[-1:] >= next_line).any() and (more := next(edits, None)) is not None
        ):
            waiting = EditTable.joined([waiting, more]) if len(waiting) else more
        count = int(waiting.line.searchsorted(next_line))
        own, waiting = waiting.take(slice(count)), waiting.take(slice(count, None))
        data, bounds, text = old, old_bounds, own.text
        if to_plain and b"\r" in old:
            data = _with_lf(old, has_cr_ends)
            bounds = _line_bounds(data, has_cr_ends=False)
        elif not to_plain and saved.line_end != b"\n":
            text = _with_line_end(text, saved.line_end)
        index = own.line - first_line
        start, end = (_offsets(data, bounds, index, at) for at in (own.column, own.end_column))
        _, new, _, new_bounds = Changes.of(data, bounds, start, end, text)
        if old or new:
            old, old_bounds = _after(mark, old, old_bounds)
            new, new_bounds = _after(b"" if to_plain else mark, new, new_bounds)
            yield Changes(old, new, old_bounds, new_bounds)
        first_line, mark = next_line, b""


def whole_lines(chunks: Iterable[bytes], has_cr_ends: bool) -> Iterator[tuple[bytes, Ints]]:
    """The same bytes, cut between lines. With each part come its lines' starts, and its end."""
    held, size = list[bytes](), 0
    for chunk in chunks:
        cut = chunk.rfind(b"\n") + 1
        if has_cr_ends:  # LF may yet follow a CR that comes last
            cut = max(cut, chunk.rfind(b"\r", 0, -1) + 1)
        size += len(chunk)
        if cut and size >= BYTES_AT_ONCE:
            data = b"".join([*held, memoryview(chunk)[:cut]])
            held, size = [chunk[cut:]], len(chunk) - cut
            yield data, _line_bounds(data, has_cr_ends)
        else:
            held.append(chunk)
    if data := b"".join(held):
        yield data, _line_bounds(data, has_cr_ends)


def _line_bounds(data: bytes, has_cr_ends: bool) -> Ints:
    ends = find_newlines(
        data.replace(b"\r\n", b" \n").replace(b"\r", b"\n") if has_cr_ends else data
    )
    return np.concatenate(([0], ends[ends + 1 < len(data)] + 1, [len(data)]))


def _with_lf(data: bytes, has_cr_ends: bool) -> bytes:
    data = data.replace(b"\r\n", b"\n")
    if has_cr_ends:
        return data.replace(b"\r", b"\n")
    return data[:-1] + b"\n" if data.endswith(b"\r") else data


def _with_line_end(text: Pieces, line_end: bytes) -> Pieces:
    text = text.packed()
    data = text.data.tobytes()
    newlines = np.diff(find_newlines(data).searchsorted(np.append(text.start, len(data))))
    length = text.length + newlines * (len(line_end) - 1)
    return Pieces.in_a_row(data.replace(b"\n", line_end), length)


def _offsets(data: bytes, bounds: Ints, line_index: Ints, column: Ints) -> Ints:
    line_start, line_end = bounds[line_index], bounds[line_index + 1]
    offsets: Ints = np.minimum(line_start + column - 1, line_end)
    if not data.isascii():  # columns count characters
        wide = np.flatnonzero(np.frombuffer(data, np.uint8) > 127)
        is_shifted = wide.searchsorted(offsets) > wide.searchsorted(line_start)
        for edit in np.flatnonzero(is_shifted & (column != TO_NEXT_LINE)).tolist():
            line = decode(data[line_start[edit] : line_end[edit]])
            offsets[edit] = line_start[edit] + len(encode(line[: column[edit] - 1]))
    return offsets


def _after(mark: bytes, data: bytes, bounds: Ints) -> tuple[bytes, Ints]:
    return (mark + data, np.append(0, bounds[1:] + len(mark))) if mark else (data, bounds)
