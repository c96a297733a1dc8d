"""One version of an editor's text, and the step between its positions and byte offsets.

pygls keeps documents too, but it splits the whole text into lines for every change, and it takes a
form feed for a line end, which the protocol does not.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from lsprotocol import types

from alnlint.diagnostics import Diagnostic, Edit, Related
from alnlint.scanning.arrays import Ints
from alnlint.scanning.text import find_newlines

_LONE_CR = re.compile(rb"\r(?!\n)")
# Python's codec for each of the protocol's position encodings, and the bytes in one of its units.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Splice(NamedTuple):
    """Replace the bytes from `start` up to `end`."""

    start: int
    end: int
    data: bytes


def _encoded(text: str) -> bytes:
    """A lone CR ends a line in an editor, whatever it would do in the file."""
    data = text.encode("utf-8", "replace")
    return _LONE_CR.sub(b"\n", data) if b"\r" in data else data


class Buffer:
    """UTF-8 text that never changes, so that threads can share it. Rows count from 0."""

    def __init__(self, data: bytes, position_encoding: str) -> None:
        self.data = data
        self._position_encoding = position_encoding
        self._codec, self._unit_bytes = _UNITS[position_encoding]

    @classmethod
    def of(cls, text: str, position_encoding: str) -> Buffer:
        return cls(_encoded(text), position_encoding)

    @cached_property
    def starts(self) -> Ints:
        """The offset of each line. An empty line follows the last line end."""
        return np.append(0, find_newlines(self.data) + 1)

    @cached_property
    def line_end(self) -> str:
        return "\r\n" if self.data.startswith(b"\r", self.end_of(0)) else "\n"

    def start_of(self, line_index: int) -> int:
        """Where alnlint's columns start, which is after a byte-order mark."""
        if line_index == 0 and self.data.startswith(codecs.BOM_UTF8):
            return len(codecs.BOM_UTF8)
        return int(self.starts[line_index]) if line_index < len(self.starts) else len(self.data)

    def end_of(self, line_index: int) -> int:
        """Where the line's end starts."""
        if line_index + 1 >= len(self.starts):
            return len(self.data)
        newline = int(self.starts[line_index + 1]) - 1
        return newline - 1 if self.data.endswith(b"\r", 0, newline) else newline

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line means that end, as the protocol says."""
        if position.line >= len(self.starts):
            return len(self.data)
        start = int(self.starts[position.line])
        units = self._text(start, self.end_of(position.line), position.character).encode(
            self._codec
        )
        before = units[: position.character * self._unit_bytes].decode(self._codec, "ignore")
        return start + len(before.encode())

    def position(self, offset: int) -> types.Position:
        line_index = int(self.starts.searchsorted(offset, "right")) - 1
        return types.Position(line_index, self.units(int(self.starts[line_index]), offset))

    def units(self, start: int, end: int) -> int:
        """The length of some bytes as the editor counts it."""
        text = self.data[start:end].decode("utf-8", "ignore")
        return len(text.encode(self._codec)) // self._unit_bytes

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def bounds(self, at: Diagnostic | Related | Edit) -> tuple[int, int]:
        """The offsets of a span in alnlint's lines and columns."""
        return self._column(at.line, at.column), self._column(at.end_line, at.end_column)

    def splice_for(self, edit: Edit) -> Splice:
        text = edit.text.replace("\n", self.line_end)
        return Splice(*self.bounds(edit), text.encode("utf-8", "replace"))

    def text_edit(self, splice: Splice) -> types.TextEdit:
        return types.TextEdit(self.range(splice.start, splice.end), splice.data.decode())

    def spliced(self, splices: Iterable[Splice]) -> Buffer:
        """The splices come in the order of the text, and do not overlap."""
        old, done = memoryview(self.data), 0
        parts: list[bytes | memoryview] = []
        for splice in splices:
            parts += [old[done : splice.start], splice.data]
            done = splice.end
        return Buffer(b"".join([*parts, old[done:]]), self._position_encoding) if parts else self

    def changed(self, changes: Sequence[types.TextDocumentContentChangeEvent]) -> Buffer:
        """Each change refers to the text as the one before it left it.

        Editors send the changes of one step from the bottom up. These do not move each other, so
        the text is copied once for all of them.
        """
        buffer, waiting = self, list[Splice]()
        for change in changes:
            if not isinstance(change, types.TextDocumentContentChangePartial):
                buffer, waiting = Buffer.of(change.text, self._position_encoding), []
                continue
            if waiting and change.range.end > buffer.position(waiting[-1].start):
                buffer, waiting = buffer.spliced(reversed(waiting)), []
            start, end = sorted(map(buffer.offset, (change.range.start, change.range.end)))
            waiting.append(Splice(start, end, _encoded(change.text)))
        return buffer.spliced(reversed(waiting))

    def _column(self, line: int, column: int) -> int:
        start = self.start_of(line - 1)
        return start + len(self._text(start, self.end_of(line - 1), column - 1).encode())

    def _text(self, start: int, end: int, characters: int) -> str:
        """The first characters of some bytes. No more is decoded, since a line can be huge."""
        end = min(end, start + 4 * characters)
        return self.data[start:end].decode("utf-8", "ignore")[:characters]
