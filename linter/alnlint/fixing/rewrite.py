"""Streams a file's lines with edits applied. Every other byte stays as it was."""

import io
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import TYPE_CHECKING

from alnlint.diagnostics import Edit
from alnlint.reading.normalise import SavedForm
from alnlint.reading.reader import Reader

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_MARK = "\ufeff"
Change = tuple[str, str]  # a line with its line end, and the text that takes its place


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
    reader: Reader, saved: SavedForm, edits: Iterable[Edit], to_plain: bool
) -> Iterator[Change]:
    """`to_plain` also drops the byte-order mark and turns every line end into LF."""
    has_cr_ends = saved.line_end == b"\r"
    lines = io.TextIOWrapper(
        io.BufferedReader(_ChunkStream(reader.narrowed())),
        "utf-8",
        "surrogateescape",
        newline="" if has_cr_ends else "\n",
    )
    line_end = "\n" if to_plain else saved.line_end.decode()
    mark = _MARK if saved.mark else ""
    by_line = groupby(edits, key=lambda edit: edit.line)
    due, pending = next(by_line, (0, iter(())))
    for number, old in enumerate(chain(lines, [""]), 1):  # an edit may follow the last line
        new = old
        if to_plain and old.endswith(("\r\n", "\r")):
            new = old.removesuffix("\n").removesuffix("\r") + "\n"
        if number == due:
            for edit in reversed(list(pending)):
                text = edit.text.replace("\n", line_end)
                new = new[: edit.column - 1] + text + new[edit.end_column - 1 :]
            due, pending = next(by_line, (0, iter(())))
        if old or new:
            yield mark + old, new if to_plain else mark + new
        mark = ""
