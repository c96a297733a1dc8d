"""A buffer's diagnostics, and their translation into the protocol's terms."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from threading import Event

from lsprotocol import types
from pygls.uris import from_fs_path

from alnlint.checking.checker import check_file
from alnlint.checking.identify import FormatChoice, expected_format
from alnlint.checking.listener import FixListener, FixSink
from alnlint.checking.progress_meter import ProgressMeter
from alnlint.checking.result import FileResult
from alnlint.checking.task import Task
from alnlint.diagnostics import Diagnostic, Related, Severity
from alnlint.framework.settings import Settings
from alnlint.reading.source import TextSource
from alnlint.server.buffer import Buffer
from alnlint.wording import escape

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
}


class OutdatedError(Exception):
    """The text or its config changed while it was being checked."""


def name_of(path: Path | None) -> str:
    return str(path or "untitled")


@dataclass(frozen=True)
class BufferChecker:
    """Checks texts as the content of one file."""

    path: Path | None  # None for a buffer that belongs to no file
    settings: Settings
    outdated: Event  # stops a check under way

    def check(self, buffer: Buffer, on_fixes: FixSink | None = None) -> FileResult:
        name = name_of(self.path)
        file = self.path if self.path and self.path.parent.is_dir() else None
        may_skip = not expected_format(name, None) or bool(file and file.exists())
        source = TextSource(name, file, buffer.data)
        task = Task(source, self.settings, FormatChoice(may_skip=may_skip))
        meter = ProgressMeter(self._stop_if_outdated)
        return check_file(task, [meter, FixListener(on_fixes)] if on_fixes else [meter])

    def _stop_if_outdated(self, _: int) -> None:
        if self.outdated.is_set():
            raise OutdatedError


@dataclass
class Checked:
    """One version of a buffer, with what was found in it."""

    uri: str
    buffer: Buffer
    checker: BufferChecker
    result: FileResult

    @cached_property
    def diagnostics(self) -> list[tuple[Diagnostic, types.Diagnostic]]:
        """Each in alnlint's terms and in the protocol's."""
        return [(found, self._translate(found)) for found in self.result.diagnostics]

    def at(self, position: types.Position) -> list[types.Diagnostic]:
        """A diagnostic with no width counts for its whole line."""
        return [
            shown
            for _, shown in self.diagnostics
            if (span := shown.range).start.line == position.line
            and (span.start == span.end or span.start <= position <= span.end)
        ]

    def _translate(self, found: Diagnostic) -> types.Diagnostic:
        parts = (found.message, found.help, self._not_listed.get(found))
        return types.Diagnostic(
            self.buffer.range(*self.buffer.bounds(found)),
            "\n".join(escape(part) for part in parts if part),
            severity=_SEVERITIES[found.severity],
            code=found.code,
            source="alnlint",
            related_information=[
                types.DiagnosticRelatedInformation(self._location(note), escape(note.message))
                for note in found.related
            ],
        )

    @cached_property
    def _not_listed(self) -> dict[Diagnostic, str]:
        """A note for the last diagnostic of each rule that passed `max-per-rule`."""
        notes = {}
        for code, count in self.result.counts.items():
            listed = [found for found in self.result.diagnostics if found.code == code]
            if more := count.total - len(listed):
                notes[listed[-1]] = f"{more:,} more of this rule not shown; see max-per-rule"
        return notes

    def _location(self, note: Related) -> types.Location:
        if note.path == self.result.path:
            return types.Location(self.uri, self.buffer.range(*self.buffer.bounds(note)))
        start = types.Position(note.line - 1, 0)
        return types.Location(from_fs_path(note.path) or self.uri, types.Range(start, start))
