"""Has a file's format draw the first findings of each rule, for the HTML report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from alnlint.checking.collector import FindingCollector
from alnlint.checking.first_batch import FirstBatch
from alnlint.checking.listener import Listener
from alnlint.checking.result import FileResult
from alnlint.checking.task import Task
from alnlint.findings import WHOLE_FILE, Place
from alnlint.framework import registry
from alnlint.framework.format import Format
from alnlint.reading.batches import RawBatch, cut_into_batches
from alnlint.reading.reader import Reader

if TYPE_CHECKING:
    from alnlint.framework.picture import Draw, Picture

PICTURES_PER_RULE = 3

Key = tuple[str, int, int]  # a finding's rule code, line and column


def _draw_function(format: Format[Any]) -> Draw | None:
    """`draw` in the module `picture` of the format's folder, if there is one."""
    modules = registry.optional_modules("picture", of=format)
    return modules[0].draw if modules else None


class Illustrator(Listener):
    """Draws each finding while its batch is at hand.

    A rule that looks across batches may blame a line that is long gone. The file is then read
    again up to that line, unless it is a stream.
    """

    needs_every_byte = True

    def __init__(self, task: Task, first_batch: FirstBatch) -> None:
        self._settings, self._source, self._first_batch = task.settings, task.source, first_batch
        self._draw: Draw | None = None
        self._drawn: dict[Key, Picture | None] = {}
        self._lines = 0

    def begin_text(self, format: Format[Any], context: Any, findings: FindingCollector) -> None:
        self._format, self._first_context, self._findings = format, context, findings
        self._draw = _draw_function(format)

    def note_batch(self, raw: RawBatch) -> None:
        self._lines += raw.lines
        drawn = Counter(code for code, _, _ in self._drawn)
        codes = [code for code in self._findings.counts if drawn[code] < PICTURES_PER_RULE]
        self._draw_in(raw, self._first_findings(codes))

    def finish(self, result: FileResult) -> None:
        if not self._draw:
            return
        wanted = self._first_findings(self._findings.counts)
        if self._first_batch.raw:
            self._draw_in(self._first_batch.raw, wanted)
        if wanted.keys() - self._drawn.keys() and self._source.can_be_read_again:
            self._read_again(wanted)
        result.pictures = {key: picture for key in wanted if (picture := self._drawn.get(key))}

    def _first_findings(self, codes: Iterable[str]) -> dict[Key, Place]:
        return {
            (code, finding.place.line, finding.place.column): finding.place
            for code in (codes if self._draw else ())
            for finding in self._findings.listed(code)[:PICTURES_PER_RULE]
            if finding.place != WHOLE_FILE and finding.place.line <= self._lines
        }

    def _draw_in(self, raw: RawBatch, wanted: dict[Key, Place]) -> None:
        lines = range(raw.first_line, raw.first_line + raw.lines)
        due = [key for key in wanted if key not in self._drawn and wanted[key].line in lines]
        if due and self._draw:
            batch = self._format.parse(raw, self._settings, self._source)
            self._drawn |= {key: self._draw(batch, wanted[key]) for key in due}
            batch.derived.clear()  # views may refer back to the batch

    def _read_again(self, wanted: dict[Key, Place]) -> None:
        settings = self._settings
        with self._source.open() as stream:
            reader = Reader(stream)
            _, chunks = reader.text(settings.max_line_bytes)
            for raw in cut_into_batches(
                chunks,
                self._format.cut_between_sound_lines,
                self._first_context,
                settings.batch_bytes,
                reader.ending,
            ):
                self._draw_in(raw, wanted)
                if wanted.keys() <= self._drawn.keys():
                    break
