"""A buffer's diagnostics, and their translation into the protocol's terms."""

import re
from pathlib import Path

from lsprotocol import types
from pygls.uris import from_fs_path
from pygls.workspace import PositionCodec

from alnlint.checking.checker import Task, check_file
from alnlint.checking.identify import FormatChoice, expected_format
from alnlint.config.resolver import Resolver
from alnlint.diagnostics import Diagnostic, Edit, Related, Severity
from alnlint.reading.source import TextSource
from alnlint.wording import escape

_LINE_END = re.compile(r"\r\n|\r|\n")  # str.splitlines knows more than the protocol does
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
}


class Checked:
    """One version of a buffer, with what was found in it."""

    def __init__(
        self, uri: str, path: Path | None, text: str, resolver: Resolver, codec: PositionCodec
    ) -> None:
        self.uri, self.text, self._codec = uri, text, codec
        self._lines = _LINE_END.split(text)
        first_end = _LINE_END.search(text)
        self._line_end = first_end[0] if first_end else "\n"
        self._path = str(path or "untitled")
        self.diagnostics: list[Diagnostic] = []
        if not (path and resolver.excludes(path)):
            file = path if path and path.parent.is_dir() else None
            may_skip = not expected_format(self._path, None) or bool(file and file.exists())
            # A lone CR ends a line in an editor, whatever it would do in the file.
            content = re.sub(r"\r(?!\n)", "\n", text).encode("utf-8", "replace")
            source, settings = (
                TextSource(self._path, file, content),
                resolver.settings_for(Path(self._path)),
            )
            self.diagnostics = check_file(
                Task(source, settings, FormatChoice(None, may_skip))
            ).diagnostics

    def position(self, line: int, column: int) -> types.Position:
        if line > len(self._lines):
            line, column = len(self._lines), len(self._lines[-1]) + 2
        text = self._lines[line - 1]
        has_mark = line == 1 and text.startswith("\ufeff")  # which alnlint's columns leave out
        return types.Position(line - 1, self._codec.client_num_units(text[: column - 1 + has_mark]))

    def range(self, at: Diagnostic | Related | Edit) -> types.Range:
        return types.Range(
            self.position(at.line, at.column), self.position(at.end_line, at.end_column)
        )

    def translate(self, found: Diagnostic) -> types.Diagnostic:
        return types.Diagnostic(
            self.range(found),
            "\n".join(map(escape, filter(None, (found.message, found.help)))),
            severity=_SEVERITIES[found.severity],
            code=found.code,
            source="alnlint",
            related_information=[
                types.DiagnosticRelatedInformation(self._location(note), escape(note.message))
                for note in found.related
            ],
        )

    def _location(self, note: Related) -> types.Location:
        if note.path == self._path:
            return types.Location(self.uri, self.range(note))
        start = types.Position(note.line - 1, 0)
        return types.Location(from_fs_path(note.path) or self.uri, types.Range(start, start))

    def edits(self, found: Diagnostic) -> list[types.TextEdit]:
        return [
            types.TextEdit(self.range(edit), edit.text.replace("\n", self._line_end))
            for edit in (found.fix.edits if found.fix else ())
        ]

    def at(self, position: types.Position) -> list[Diagnostic]:
        """A diagnostic with no width counts for its whole line."""
        spans = ((found, self.range(found)) for found in self.diagnostics)
        return [
            found
            for found, span in spans
            if span.start.line == position.line
            and (span.start == span.end or span.start <= position <= span.end)
        ]
