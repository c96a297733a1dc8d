"""Each diagnostic with its line, the field underlined, the related lines and help."""

from collections import Counter

from alnlint.checking.result import FileResult
from alnlint.diagnostics import Diagnostic, Related, Severity
from alnlint.reports.summary import Summary
from alnlint.reports.terminal import TerminalReporter, position
from alnlint.reports.text_layout import cells, window
from alnlint.wording import escape

_SHOWN_WARNINGS = 3  # of one rule in one file
_EXCERPT_WIDTH = 116  # where there is no terminal to fit


class Report(TerminalReporter):
    def shown(self, result: FileResult) -> list[Diagnostic]:
        """A sound file can have hundreds of one warning, which would bury everything else."""
        if self.has_max_per_rule(result.path):
            return result.diagnostics
        seen: Counter[str] = Counter()
        shown = []
        for diagnostic in result.diagnostics:
            seen[diagnostic.code] += 1
            if diagnostic.severity is Severity.ERROR or seen[diagnostic.code] <= _SHOWN_WARNINGS:
                shown.append(diagnostic)
        return shown

    def render(self, diagnostic: Diagnostic) -> str:
        digits = len(str(max([diagnostic.line, *(note.line for note in diagnostic.related)])))
        lines = [self.heading(diagnostic), *self._frame(diagnostic, digits)]
        for note in diagnostic.related:
            if note.excerpt and note.path == diagnostic.path:
                lines += self._frame(note, digits)
            else:
                text = f"{position(note)}: {escape(note.message)}"
                lines.append(self._remark("note", text, digits))
        if diagnostic.help:
            lines.append(self._remark("help", escape(diagnostic.help), digits))
        if (fix := diagnostic.fix) and fix.message != diagnostic.help:
            label = "fix" if fix.safe else "unsafe fix"
            lines.append(self._remark(label, escape(fix.message), digits))
        return "".join(line + "\n" for line in lines) + "\n"

    def render_note(self, result: FileResult, sentence: str) -> str:
        return super().render_note(result, sentence) + "\n"

    def _remark(self, label: str, text: str, digits: int) -> str:
        parts = [("plain", f"{'':{digits + 1}} ="), ("help", f"{label}:"), ("", text)]
        return self.wrap(parts, indent=digits + 4)

    def _frame(self, at: Diagnostic | Related, digits: int) -> list[str]:
        """The line, and under it the marks."""
        if not at.excerpt:
            return []
        margin = digits + 4
        room = self.width - margin if self.width else _EXCERPT_WIDTH
        before, field, after = window(at.excerpt, at.column, at.end_column, room)
        gutter = f" {'':>{digits}} | {' ' * cells(before)}"
        marks = max(1, cells(field))
        underline = self.paint("frame", gutter[: margin - 1]) + gutter[margin - 1 :]
        lines = [self.paint("frame", f" {at.line:>{digits}} |") + f" {before}{field}{after}"]
        if isinstance(at, Diagnostic):
            return [*lines, underline + self.paint(at.severity, "^" * marks)]
        label = escape(at.message)
        if not self.width or len(gutter) + marks + 1 + cells(label) <= self.width:
            return [*lines, underline + self.paint("frame", f"{'-' * marks} {label}")]
        lines.append(underline + self.paint("frame", "-" * marks))
        return [*lines, self._remark("note", label, digits)]

    def wants_totals(self, summary: Summary) -> bool:
        """A clean run prints nothing, except to someone who is watching."""
        has_findings = bool(summary.total.errors or summary.total.warnings or summary.left_out)
        return has_findings or (bool(summary.files) and self.stream.isatty())
