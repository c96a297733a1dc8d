"""A buffer as its format's batches, which are cut and parsed only as far as a request needs."""

from __future__ import annotations

import io
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from lsprotocol import types

from alnlint.checking.identify import identify
from alnlint.framework import registry
from alnlint.framework.batch import Batch, Derived
from alnlint.framework.editor import Cursor, FormatEditor, Location
from alnlint.framework.format import Format
from alnlint.framework.settings import Settings
from alnlint.reading.batches import RawBatch, cut_into_batches
from alnlint.reading.reader import Reader
from alnlint.reading.source import TextSource
from alnlint.scanning.parsed import Parsed
from alnlint.server.buffer import Buffer

BATCH_BYTES = 1 << 18
_KEPT_BATCHES = 4
_NO_RULES = Settings(rules={})


@cache
def _editors() -> dict[Format[Any], FormatEditor[Any]]:
    modules = registry.optional_modules("editor")
    return {editor.format: editor for module in modules for editor in module.EDITORS}


def scan(name: str, buffer: Buffer, batch_bytes: int = BATCH_BYTES) -> Scanned | None:
    """None for a text in no format, such as another kind of file with the same extension."""
    reader = Reader(io.BytesIO(buffer.data))
    head, chunks = reader.text(_NO_RULES.max_line_bytes)
    format, fits, _ = identify(name, None, reader.signature, head)
    if not (format and fits and head.strip() and format in _editors()):
        return None
    context = format.first_context(head)
    batches = cut_into_batches(
        chunks, format.cut_between_sound_lines, context, batch_bytes, reader.ending
    )
    return Scanned(TextSource(name, None, buffer.data), buffer, _editors()[format], batches)


class Scanned:
    """For one thread at a time. Lines count from 1."""

    def __init__(
        self,
        source: TextSource,
        buffer: Buffer,
        editor: FormatEditor[Any],
        uncut: Iterator[RawBatch],
    ) -> None:
        self.buffer, self.editor = buffer, editor
        self._source, self._uncut = source, uncut
        self._cut: list[RawBatch] = []
        self._parsed: dict[int, Batch[Any]] = {}  # by number, the latest to be used last
        self._summaries: dict[object, Any] = {}

    def has(self, number: int) -> bool:
        while number >= len(self._cut):
            if not self._cut_next():
                return False
        return number >= 0

    def batch(self, number: int) -> Batch[Any]:
        batch = self._parsed.pop(number, None)
        batch = batch or self.editor.format.parse(self._cut[number], _NO_RULES, self._source)
        self._parsed[number] = batch
        if len(self._parsed) > _KEPT_BATCHES:
            del self._parsed[next(iter(self._parsed))]
        return batch

    def summary(self, number: int, summarise: Callable[[Batch[Any]], Derived]) -> Derived:
        if (number, summarise) not in self._summaries:
            self._summaries[number, summarise] = summarise(self.batch(number))
        summary: Derived = self._summaries[number, summarise]
        return summary

    def batches(self, first: int = 0) -> Iterator[Batch[Any]]:
        number = first
        while self.has(number):
            yield self.batch(number)
            number += 1

    def lines(self, first: int, last: int) -> Iterator[tuple[Batch[Any], Parsed]]:
        """The lines from `first` to `last`, batch by batch."""
        for batch in self.batches(self._number_holding(first)):
            base = batch.text.first_line
            start, stop = max(first - base, 0), min(last - base + 1, len(batch.all))
            if start < stop:
                yield batch, batch.all.take(slice(start, stop))
            if base + len(batch.all) > last:
                return

    def cursor(self, position: types.Position) -> Cursor[Any] | None:
        number = self._number_holding(position.line + 1)
        text = self.batch(number).text
        line_index = position.line + 1 - text.first_line
        column = self.buffer.offset(position) - self.buffer.start_of(position.line)
        if (
            line_index >= len(text.starts)
            or not 0 <= column <= text.ends[line_index] - text.starts[line_index]
        ):
            return None
        return Cursor(self, number, line_index, int(text.starts[line_index]) + column)

    def range(self, location: Location) -> types.Range:
        line_start = self.buffer.start_of(location.line - 1)
        return self.buffer.range(line_start + location.start, line_start + location.end)

    def _cut_next(self) -> bool:
        raw = next(self._uncut, None)
        if raw:
            self._cut.append(raw)
        return raw is not None

    def _number_holding(self, line: int) -> int:
        """The last batch for a line past the end."""
        while not self._cut or self._cut[-1].first_line + self._cut[-1].lines <= line:
            if not self._cut_next():
                break
        return bisect_right(self._cut, line, key=lambda raw: raw.first_line) - 1
