"""Streams a file's lines with edits applied. Every other byte stays as it was."""

import io
from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from alnlint.fixing.edit_table import EditTable
from alnlint.reading.normalise import SavedForm
from alnlint.reading.reader import Reader

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_MARK = "\ufeff"
_CHARACTERS_AT_ONCE = 1 << 19


class Changes(NamedTuple):
    old: list[str]  # some lines, with their line ends
    new: list[str]  # the text that takes the place of each


class _ChunkStream(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        target = memoryview(buffer)
        self._rest = self._rest or memoryview(next(filter(None, self._chunks), b""))
        count = min(len(target), len(self._rest))
        target[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


def changes(
    reader: Reader, saved: SavedForm, edits: Iterator[EditTable], to_plain: bool
) -> Iterator[Changes]:
    """`to_plain` also drops the byte-order mark and turns every line end into LF."""
    line_end = "\n" if to_plain else saved.line_end.decode()
    mark = _MARK if saved.mark else ""
    waiting, first_line = EditTable.of([]), 1
    for old in chain(_lines(reader, saved), [[""]]):  # an edit may follow the last line
        next_line = first_line + len(old)
        while (
            not (waiting.line[-1:] >= next_line).any() and (more := next(edits, None)) is not None
        ):
            waiting = EditTable.joined([waiting, more])
        count = int(waiting.line.searchsorted(next_line))
        new = list(map(_with_lf, old)) if to_plain else old.copy()
        _apply(waiting.take(slice(count)), new, first_line, line_end)
        if old[0] or new[0]:
            old[0], new[0] = mark + old[0], new[0] if to_plain else mark + new[0]
            yield Changes(old, new)
        waiting, first_line, mark = waiting.take(slice(count, None)), next_line, ""


def _lines(reader: Reader, saved: SavedForm) -> Iterator[list[str]]:
    stream = io.TextIOWrapper(
        io.BufferedReader(_ChunkStream(reader.narrowed())),
        "utf-8",
        "surrogateescape",
        newline="" if saved.line_end == b"\r" else "\n",
    )
    while lines := stream.readlines(_CHARACTERS_AT_ONCE):
        yield lines


def _with_lf(line: str) -> str:
    if line.endswith(("\r\n", "\r")):
        return line.removesuffix("\n").removesuffix("\r") + "\n"
    return line


def _apply(edits: EditTable, lines: list[str], first_line: int, line_end: str) -> None:
    """It goes backwards, so that no edit moves the place of another."""
    columns = (edits.line - first_line, edits.column - 1, edits.end_column - 1, edits.text)
    for index, start, stop, text in zip(*(part[::-1].tolist() for part in columns), strict=True):
        line = lines[index]
        lines[index] = line[:start] + text.replace("\n", line_end) + line[stop:]
